"""Which observables share a readout, and what a readout makes of frequencies."""

import numpy as np
import pytest
from qiskit.quantum_info import Pauli
from scipy.stats import unitary_group

from paper_repro.circuits.readouts import DilationReadout, EigenbasisReadout
from verification.oracles import assert_close


def group(*observables):
    matrices = [Pauli(a).to_matrix() if isinstance(a, str) else a + 0j for a in observables]
    return [readout.observables for readout in EigenbasisReadout.plan(matrices, len(matrices[0]))]


def test_commuting_observables_share_a_readout_and_diagonal_ones_that_of_the_populations():
    assert group("XX", "ZI", "YY", "XI", "II", "IX", "ZZ") == [(1, 4, 6), (0, 2), (3, 5)]


@pytest.mark.parametrize("scale", [1e-30, 1, 1e30])
def test_degenerate_observables_of_any_size_find_their_common_basis(scale):
    basis = unitary_group.rvs(6, random_state=0)
    spectra = [0, 0, 0, 1, 1, 1], [0, 1, 2, 0, 1, 2], [5, 5, 5, 5, 5, 7]
    a, b, c = ((basis * spectrum) @ basis.conj().T for spectrum in spectra)
    assert group(a, scale * b, c + 1e3 * np.eye(6)) == [(), (0, 1, 2)]


def test_observables_that_only_nearly_commute_are_read_apart():
    x, z = Pauli("X").to_matrix(), Pauli("Z").to_matrix()
    assert group(x, x + 1e-8 * z, z + 1e-8 * x) == [(), (0,), (1,), (2,)]


def test_a_zero_observable_needs_no_circuit():
    assert group(np.zeros((3, 3))) == [(0,)]


def test_outcomes_outside_the_system_count_as_zero_in_the_variance():
    """Eq. 5 gives 2‖A‖ = 6 with the probability 0.25, and otherwise 0."""
    _, readout = DilationReadout.plan([np.diag([3.0, -1])], 2)
    frequencies = np.array([0.1, 0.15])
    assert_close(readout.compute_moments(frequencies), [[1.5], [np.var([6, 0, 0, 0])]])
