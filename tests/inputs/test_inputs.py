"""Inputs as people and other libraries produce them, and the one rule for their defects."""

import math
import warnings

import numpy as np
import pytest
import qutip
import scipy.sparse
import sympy
from qiskit import quantum_info as qi
from qiskit_aer.noise import thermal_relaxation_error

from paper_repro import mesolve, reference, solve, solve_channel
from verification.oracles import ROUNDING, assert_close

from ..helpers import DAMPING, DECAY, SIGMA_X, random_complex, refuses

# An input that is good to 1e-6 must not warn.
pytestmark = pytest.mark.filterwarnings("error::UserWarning")

SIGMA_Z = np.diag([1.0, -1.0])
STEP = {"dt": 0.05, "order": 2}


def by_qutip(H, state, time, c_ops):
    options = {"atol": 1e-12, "rtol": 1e-10}
    return qutip.mesolve(H, state, [0, time], c_ops, options=options).states[-1].diag().real


@pytest.mark.parametrize(
    "X",
    [
        qi.SparsePauliOp("X"),
        qi.Pauli("X"),
        qi.Operator(SIGMA_X),
        scipy.sparse.csr_matrix(SIGMA_X),
        scipy.sparse.coo_array(SIGMA_X),
        sympy.Matrix([[0, sympy.sqrt(2) ** 2 / 2], [1, 0]]),
        SIGMA_X.astype(np.complex64),
        SIGMA_X.real.astype(bool),
        [qutip.sigmax() / 4, 0.75 * SIGMA_X],
        [qutip.sigmax() + qutip.sigmaz(), qi.Pauli("-Z")],
    ],
    ids=lambda value: type(value).__name__,
)
def test_a_hamiltonian_of_any_library(X):
    found = solve(X, [0, 1], [1], [DECAY], order=2, tol=1e-6).populations[0]
    assert_close(found, [0.78817, 0.21183], 1e-6 + 5e-6)  # tol, and five printed decimals


@pytest.mark.parametrize("kind", [qi.Operator, qi.SparsePauliOp.from_operator, sympy.Matrix])
def test_complex_jumps_and_observables_are_not_transposed(kind):
    H, jump, A = random_complex(3, 4, 4) / 4
    H, A, ket = H + H.conj().T, A + A.conj().T, np.array([0.6, 0, 0.8j, 0])
    plain = solve(H, ket, [1], [jump], [A], **STEP)
    found = solve(kind(H), ket, [1], kind(jump), kind(A), **STEP)
    assert_close(found.populations, plain.populations, ROUNDING)
    assert_close(found.expect, plain.expect, ROUNDING)


@pytest.mark.parametrize("kind", [qi.Statevector, qi.DensityMatrix, qutip.Qobj, sympy.Matrix])
def test_a_state_of_any_library(kind):
    found = solve(0 * SIGMA_X, kind([0.6, 0.8j]), [1], e_ops=qutip.sigmay())
    assert_close(found.expect, [[2 * 0.6 * 0.8]], ROUNDING)


def test_each_library_keeps_its_own_qubit_order():
    flips = qi.SparsePauliOp("XI", np.pi / 2), np.pi / 2 * (qutip.sigmax() & qutip.qeye(2))
    for H in flips:
        assert_close(solve(H, [1, 0, 0, 0], [1]).populations, [[0, 0, 1, 0]], ROUNDING)


@pytest.mark.parametrize(
    "kind",
    [
        qi.Kraus,
        *(lambda k, kind=kind: kind(qi.Kraus(k)) for kind in (qi.SuperOp, qi.Choi, qi.Stinespring)),
        *(lambda k, kind=kind: kind(qi.Kraus(k)) for kind in (qi.Chi, qi.PTM)),
        lambda k: qutip.kraus_to_super([qutip.Qobj(m) for m in k]),
        lambda k: qutip.kraus_to_choi([qutip.Qobj(m) for m in k]),
        lambda k: [qi.Operator(m) for m in k],
    ],
)
def test_a_channel_of_any_library(kind):
    kraus = list(np.linalg.qr(random_complex(6, 2))[0].reshape(3, 2, 2))
    state = qi.DensityMatrix([0.6, 0.8j])
    found = solve_channel(kind(kraus), state, [3], [qi.Pauli("Y")])
    final = state.evolve(qi.Kraus(kraus).power(3))
    assert_close(found.populations[0], final.probabilities(), ROUNDING)
    assert_close(found.expect[0], [final.expectation_value(qi.Pauli("Y")).real], ROUNDING)


def test_a_weak_decay_in_a_superoperator_is_kept():
    weak = [np.diag([1, math.sqrt(1 - 1e-10)]), 1e-5 * DECAY]
    found = solve_channel(qi.SuperOp(qi.Kraus(weak)), [0, 1], [10**10]).populations[0, 1]
    assert found == pytest.approx(math.exp(-1), abs=1e-5)  # 10¹⁰ steps, each rounded to 1e-15


def test_an_error_of_aer_does_not_drift():
    first, second = (thermal_relaxation_error(t1, 1.4 * t1, 0.1) for t1 in (50, 80))
    found = solve_channel(first.expand(second), [0, 0, 0, 1], [1000]).populations[0]
    high, low = math.exp(-100 / 80), math.exp(-100 / 50)
    assert_close(found, np.kron([1 - high, high], [1 - low, low]), 1e-5)  # Aer drops 1e-8 a step.
    assert found.sum() == pytest.approx(1, abs=1e-11)


def test_rounded_states():
    assert_close(solve(SIGMA_Z, [0.70710678] * 2, [1]).populations, [[0.5, 0.5]], ROUNDING)
    coherent, a = qutip.coherent(20, 2, method="analytic"), qutip.destroy(20)
    assert coherent.norm() < 1 - 1e-9
    found = solve(a.dag() * a, coherent, [1], [a], [a.dag() * a], order=2, tol=1e-6)
    assert found.expect[0, 0] == pytest.approx(4 / math.e, abs=19e-6)  # tol × ‖a†a‖


def test_a_slightly_negative_state_can_be_measured():
    found = solve(SIGMA_Z, np.diag([1 + 8e-8, -8e-8]), [1], shots=100, seed=0)
    assert_close(found.populations, [[1, 0]], ROUNDING)


def _norm(size):
    return solve(SIGMA_Z, [math.sqrt(1 + size), 0], [1])


def _trace(size):
    return solve(SIGMA_Z, np.diag([1 - size, 0]), [1])


def _positivity(size):
    return solve(SIGMA_Z, np.diag([1 + size, -size]), [1])


def _hermitian_state(size):
    return solve(SIGMA_Z, [[1, size / 2], [-size / 2, 0]], [1])


def _hermitian_observable(size):
    return solve(SIGMA_Z, [1, 0], [1], e_ops=[1e9 * (SIGMA_Z + size * DECAY)])


def _loss_over_the_run(size):
    return solve(np.diag([-0.5j * size / 1e3, 1e6]), [1, 0], [1e3])


def _completeness(size):
    return solve_channel(DAMPING * math.sqrt(1 + size), [1, 0], [1000])


@pytest.mark.parametrize(
    "run",
    [
        _norm,
        _trace,
        _positivity,
        _hermitian_state,
        _hermitian_observable,
        _loss_over_the_run,
        _completeness,
    ],
)
def test_one_rule_for_defects(run):
    assert_close(run(9e-7).populations, [[1, 0]], 1e-11)
    for size in (1.1e-6, 9e-4):
        with pytest.warns(UserWarning, match=f"{size:.3g}.*repaired") as caught:
            assert_close(run(size).populations, [[1, 0]], 1e-11)
        assert [warning.filename for warning in caught] == [__file__]
    with refuses("must", "0.0011", kind=ValueError):
        run(1.1e-3)


def test_a_map_that_is_not_completely_positive_is_refused():
    with refuses("kraus_ops must be completely positive"):
        solve_channel(qi.SuperOp(np.eye(4)[[0, 2, 1, 3]]), [1, 0], [1])  # The transpose.


def test_the_inputs_are_left_as_they_were():
    H, rho, kraus = SIGMA_X + 1e-8 * DECAY, np.diag([1 + 1e-8, -2e-8 + 0j]), DAMPING * (1 + 1e-8)
    before = [value.copy() for value in (H, rho, kraus)]
    solve(H, rho, [1]), solve_channel(kraus, rho, [1])
    assert all(map(np.array_equal, before, (H, rho, kraus)))


@pytest.mark.parametrize("solver", [solve, mesolve, reference.mesolve])
def test_a_small_loss_beside_a_large_energy_is_refused(solver):
    with refuses("H must be Hermitian", "c_ops", "an effect of 1 over"):
        solver(np.diag([0, 2.4e15 - 0.5e6j]), [0, 1], [0, 1e-6])


@pytest.mark.parametrize("order", [1, 2])
def test_slow_decay_under_a_fast_hamiltonian_that_commutes_with_it(order):
    found = solve(np.diag([0, 2 * np.pi * 4e14]), [0, 1], [1e-4], [100 * DECAY], order=order)
    assert abs(found.populations[0, 1] - math.exp(-1)) <= found.error_estimate <= 1e-3


@pytest.mark.parametrize("solver", [solve, mesolve, reference.mesolve])
@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("c_ops", [qutip.destroy(3) & qutip.qeye(2)]),
        ("c_ops", [[qutip.destroy(3) & qutip.qeye(2), lambda t: t]]),
        ("c_ops", [qi.Operator(np.eye(6), (2, 3), (2, 3))]),  # Qiskit lists the rightmost first.
        ("e_ops", [qutip.num(3) & qutip.qeye(2)]),
        ("rho0", qutip.basis([3, 2], [1, 0])),
    ],
)
def test_tensor_structures_must_agree(solver, name, value):
    given = {"H": qutip.sigmax() & qutip.num(3), "rho0": np.eye(6)[0], "tlist": [0, 1]}
    with refuses(name, "must have the tensor structure of H, [2, 3]; got [3, 2]"):
        solver(**given | {name: value})


def test_tensor_structures_that_agree_or_are_absent():
    H, jump = qutip.sigmax() & qutip.num(3), qutip.qeye(2) & qutip.destroy(3)
    state = qutip.basis([2, 3], [0, 2])
    expected = by_qutip(H, state, 1, [jump])
    for form in (jump, jump.full(), qi.Operator(jump.full(), (3, 2), (3, 2))):
        assert_close(solve(H, state, [1], [form], order=2).populations[0], expected, 1e-3)


def test_the_reference_reads_one_observable_as_solve_does():
    for solver in (solve, reference.mesolve):
        found = solver(SIGMA_X, [1, 0], [1.0], [DECAY.T], SIGMA_Z).expect
        assert_close(found, [[-0.576]], 1e-3 + 5e-4)  # tol, and three printed decimals


def test_a_repeated_channel_warns_once():
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        solve_channel([DAMPING * (1 + 1e-5)] * 50, [0, 1], [50])
    assert len(caught) == 1


def test_a_list_of_paulis_is_a_list_of_observables():
    found = solve(0 * SIGMA_X, [0.6, 0.8], [1], e_ops=qi.PauliList(["Z", "X"]))
    assert_close(found.expect, [[0.36 - 0.64], [2 * 0.6 * 0.8]], ROUNDING)


def test_samples_that_start_after_the_state_are_pointed_out():
    with pytest.warns(UserWarning, match="sampled from t=1 on.*given at t=0.*first value is held"):
        found = solve([SIGMA_X, np.array([0.5, 0.7])], [1, 0], [1, 2], order=2)
    assert found.populations[0, 0] == pytest.approx(math.cos(0.5) ** 2, abs=1e-3)  # tol
    solve([SIGMA_X, np.array([0.5, 0.7])], [1, 0], [0, 2])
    solve([SIGMA_X, lambda t: t], [1, 0], [1, 2])
    mesolve([SIGMA_X, np.array([0.5, 0.7])], [1, 0], [1, 2])


@pytest.mark.parametrize("offset", [-1000, 9.1])
def test_an_offset_that_drowns_an_observable_is_pointed_out(offset):
    def run(*offsets, **options):
        e_ops = [np.eye(2), *(SIGMA_X + each * np.eye(2) for each in offsets)]
        solve(SIGMA_Z, [1, 0], [1], e_ops=e_ops, **options)

    message = f"observable 2 has values from {offset - 1:g} to {offset + 1:g}.*Subtract {offset} "
    with pytest.warns(UserWarning, match=message) as caught:
        run(0, offset, shots=10)
    assert [warning.filename for warning in caught] == [__file__]
    run(offset)
    run(8.9, shots=10)


def test_a_superoperator_must_agree_on_the_tensor_structure():
    H, jump = qutip.sigmax() & qutip.num(3), qutip.destroy(3) & qutip.qeye(2)
    with refuses("c_ops[0] must have the tensor structure of H, [2, 3]; got [3, 2]"):
        mesolve(H, np.eye(6)[0], [0, 1], [qutip.lindblad_dissipator(jump)])
    with refuses("rho0 must have the tensor structure of kraus_ops, [3, 2]"):
        solve_channel(qutip.to_super(qutip.qeye([3, 2])), qutip.basis([2, 3]), [1])


@pytest.mark.parametrize("entry", ["one", sympy.Symbol("x")])
def test_an_entry_that_is_no_number_is_refused(entry):
    with refuses("H must hold numbers"):
        solve(np.array([[sympy.Integer(1), 0], [0, entry]], object), [1, 0], [1])
