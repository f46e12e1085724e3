"""Bases, and means and errors from counts."""

import numpy as np
import pytest
from qiskit.quantum_info import (
    Operator,
    PauliList,
    SparsePauliOp,
    random_clifford,
    random_statevector,
)

from paper_repro.execution import Outcomes
from paper_repro.local import plan_local
from paper_repro.local.readout import choose_bases, diagonalise

from .models import generic, op


@pytest.mark.parametrize("seed", range(12))
def test_commuting_strings_become_products_of_z(seed):
    paulis = PauliList(["IIIZ", "IZZI", "ZIZZ", "IZIZ", "IZZZ"]).evolve(random_clifford(4, seed))
    circuit, diagonal = diagonalise(paulis)
    C = Operator(circuit).data
    assert not diagonal.x.any()
    np.testing.assert_allclose(
        C @ paulis.to_matrix(array=True) @ C.conj().T, diagonal.to_matrix(array=True), atol=1e-12
    )


@pytest.mark.parametrize(
    ("labels", "circuits", "cx"),
    [
        (["ZZI", "IZZ", "III", "ZZI"], 1, 0),
        (["XYI", "IYZ", "XIZ"], 1, 0),
        (["XXI", "YYI", "ZZI", "IIY"], 1, 1),
        (["XXI", "YYI", "IXX", "IYY"], 2, 0),
        (["IIX", "IIY", "IIZ"], 3, 0),
        (["III"], 0, 0),
    ],
)
def test_commuting_strings_share_a_circuit(labels, circuits, cx):
    _, found = choose_bases([SparsePauliOp(label) for label in labels])
    assert len(found) == circuits
    assert sum(basis.rotation.count_ops().get("cx", 0) for basis in found) == cx


def test_the_bases_give_every_expectation(rng):
    observables = [generic(rng, 3, qubits, hermitian=True) for qubits in ([0, 1, 2], [2, 0])]
    state = random_statevector(8, seed=2)
    total, found = choose_bases(observables)
    for basis in found:
        outcomes = Outcomes(range(8), state.evolve(basis.rotation).probabilities(), None)
        total = total + basis.compute_moments(outcomes)[0]
    np.testing.assert_allclose(total, [state.expectation_value(a) for a in observables], atol=1e-12)


def test_error_bars_hold_covariances_and_add_over_circuits():
    n, high = 70, 69  # An outcome does not fit 64 bits.
    same = op(n, ("Z", [0], 1), ("Z", [high], 1), ("", [], 5))
    opposite = op(n, ("Z", [0], 1), ("Z", [high], -1))
    both = op(n, ("Z", [0], 1), ("X", [0], 3))
    plan = plan_local(same, "0" * n, [0, 1], [], [same, opposite, both], dt=1)
    z, x = {0: 3, 1 + 2**high: 1}, {0: 1, 1: 1}
    expect, stderr = plan.estimates([z, x, {2**high: 1}, {1: 1}])
    np.testing.assert_allclose(expect, [[6, 5], [0, 2], [0.5, -2]])
    shots = np.array([1, 1, 1, -1])
    one = shots.std(ddof=1) / 2
    np.testing.assert_allclose(stderr, [[2 * one, 0], [0, 0], [np.hypot(one, 3), 0]])
