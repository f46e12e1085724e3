"""The authors' circuits against their matrices, and against the counts that their code gives."""

import numpy as np
import pytest
from qiskit_aer import AerSimulator

from paper_repro import authors, minimal
from paper_repro.authors.energy import factor_hamiltonian
from paper_repro.paper import fmo

from ..helpers import random_complex, refuses

H, _, JUMPS = fmo.three_sites("authors")
FIRST_STEP, _ = authors.terms(H, JUMPS, 400)
# A rotation is left out if its cosine is within 1e-5 of 1, which moves an entry by up to this.
LEFT_OUT = np.sqrt(2e-5)


def simulate_unitaries(operators):
    """Each circuit's columns for ancillas in 0, with the X that prepares site 1 undone."""
    circuits = [authors.circuit(M).remove_final_measurements(inplace=False) for M in operators]
    for circuit in circuits:
        circuit.save_unitary()
    result = AerSimulator(method="unitary").run(circuits).result()
    return [np.asarray(result.get_unitary(i))[:, np.arange(16) ^ 1] for i in range(len(circuits))]


def pad_dilation(M):
    padded = np.eye(64, 16, dtype=complex)
    padded[:10, :10] = minimal.dilate(M)
    return padded


def assert_circuits_hold(operators):
    for M, found in zip(operators, simulate_unitaries(operators), strict=True):
        wanted = pad_dilation(M)
        assert np.abs(found - wanted).max() < LEFT_OUT
        # A rotation that is left out could have moved a probability by its sine squared.
        assert np.abs(np.abs(found[:5, 1]) ** 2 - np.abs(M[:, 1]) ** 2).max() < LEFT_OUT**2


def test_fmo_circuits_hold_their_dilations(rng):
    last, _ = authors.terms(H, JUMPS, 12000)
    operators = np.concatenate([FIRST_STEP, last[rng.choice(673, 6)], last[-6:]])
    assert_circuits_hold([*operators, *factor_hamiltonian(H).factor @ operators[::3]])


@pytest.mark.deep
def test_every_circuit_of_the_last_point_holds_its_dilation():
    operators, _ = authors.terms(H, JUMPS, 12000)
    assert_circuits_hold([*operators, *factor_hamiltonian(H).factor @ operators])


def test_with_no_small_rotation_a_circuit_is_exact_phase_included():
    dense = random_complex(5, 5)
    cycle = np.roll(np.diag(np.exp(1j * np.arange(5))), 1, axis=0)
    operators = [0.8 * dense / np.linalg.norm(dense, 2), 0.6 * cycle, 0 * dense, 1j * np.eye(5)]
    for M, found in zip(operators, simulate_unitaries(operators), strict=True):
        assert np.abs(found - pad_dilation(M)).max() < 1e-12


@pytest.mark.parametrize(
    ("k", "theirs"),
    [
        (0, [468, 277, 128, 33, 18, 11]),
        (1, [460, 273, 122, 21, 10, 7]),
        (2, [348, 185, 92, 15, 10, 5]),
        (3, [428, 229, 114, 21, 10, 7]),
        (4, [308, 193, 78, 2, 2, 1]),
        (7, [300, 177, 76, 2, 2, 1]),
    ],
)
def test_the_tally_is_that_of_their_code_but_for_rz_gates_of_rounding(k, theirs):
    circuit = authors.circuit(FIRST_STEP[k])
    ours = dict(circuit.count_ops())
    theirs = dict(zip(("ccx", "x", "cx", "rz", "ry", "p"), theirs, strict=True), measure=6)
    assert 0 <= theirs.pop("rz") - ours.pop("rz") <= 2
    assert (ours, circuit.num_qubits) == (theirs, 6)


def test_rounding_does_not_change_the_count(rng):
    noisy = FIRST_STEP[1] + 1e-16 * rng.normal(size=(4, 5, 5, 2)) @ [1, 1j]
    assert {authors.circuit(M).size() for M in noisy} == {898}


def test_changing_one_circuit_leaves_the_next_alone():
    first = authors.circuit(FIRST_STEP[4])
    untouched = first.copy()
    first.data.clear()
    assert authors.circuit(FIRST_STEP[4]) == untouched


@pytest.mark.parametrize(
    ("M", "message"), [(np.eye(4), "M must be 5 × 5"), (2 * np.eye(5), "M must be a contraction")]
)
def test_bad_input_is_refused(M, message):
    with refuses(message):
        authors.circuit(M)
