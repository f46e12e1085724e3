"""The master equation is linear, so `mesolve` evolves any operator and never rescales it."""

import numpy as np
import pytest
import qutip
from qutip import piqs

from paper_repro import mesolve
from verification.oracles import MESOLVE, assert_close, assert_within_noise

from ..helpers import random_complex, refuses

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

TIGHT = {"atol": 1e-13, "rtol": 1e-12, "nsteps": 10**6, "normalize_output": False}
LOWER, NUMBER = qutip.destroy(2), qutip.num(2)
PLUS = qutip.Qobj([1, 1]).unit()
ATOM = 0.7 * qutip.sigmax() + 0.3 * NUMBER
STEADY = qutip.steadystate(ATOM, [LOWER])
TIMES = np.linspace(0, 2, 5)
OPERATORS = {
    "for g2": LOWER * STEADY * LOWER.dag(),
    "for a spectrum": LOWER * STEADY,
    "traceless": qutip.sigmaz(),
    "any": qutip.Qobj(random_complex(2, 2)),
    "a long ket": 3 * PLUS,
    "zero": 0 * STEADY,
    "a zero ket": 0 * PLUS,
}


@pytest.mark.parametrize("c_ops", [[], [LOWER]], ids=["closed", "open"])
@pytest.mark.parametrize("H", [ATOM, [ATOM, [NUMBER, lambda t: t]]], ids=["constant", "driven"])
@pytest.mark.parametrize("start", OPERATORS.values(), ids=OPERATORS)
def test_any_operator_evolves_as_in_qutip(start, H, c_ops):
    e_ops, stored = [LOWER.dag(), NUMBER], {"store_states": True}
    ours = mesolve(H, start, TIMES, c_ops, e_ops, options=stored)
    theirs = qutip.mesolve(H, start, TIMES, c_ops, e_ops=e_ops, options=TIGHT | stored)
    size = start.norm() ** 2 if start.isket else start.norm("tr")
    tolerance = 1e-7 * size + MESOLVE
    assert [each.dtype for each in ours.expect] == [each.dtype for each in theirs.expect]
    assert_close(ours.expect, theirs.expect, tolerance)
    assert_close(ours.final_state.full(), theirs.final_state.full(), tolerance)


@pytest.mark.parametrize("options", [{"order": 1}, {"order": 2}, {"threshold": 1e-4, "tol": 1e-2}])
@pytest.mark.parametrize("scale", [1e-30, 1e30])
def test_the_estimate_is_a_share_of_the_trace_norm(scale, options):
    start = OPERATORS["any"]
    result = mesolve(ATOM, scale * start.full(), [0, 1], [LOWER], **options)
    exact = qutip.mesolve(ATOM, start, [0, 1], [LOWER], options=TIGHT).final_state
    error = np.linalg.norm(result.final_state.full() / scale - exact.full(), "nuc")
    assert 0.3 < error / start.norm("tr") / result.stats["error_estimate"] <= 1


def test_a_correlation_function():
    expected = qutip.correlation_2op_1t(
        ATOM, None, TIMES, [LOWER], LOWER.dag(), LOWER, options=TIGHT
    )
    found = mesolve(ATOM, LOWER * STEADY, TIMES, [LOWER], LOWER.dag()).expect[0]
    assert_close(found, expected, 1e-7)


def test_a_truncated_coherent_state_keeps_its_norm():
    a, start = qutip.destroy(12), qutip.coherent(12, 1.9, method="analytic")
    photons = qutip.expect(a.dag() * a, start)
    assert start.norm() ** 2 < 0.9997
    found = mesolve(a.dag() * a, start, [0, 1], [a], a.dag() * a).expect[0]
    assert_close(found, [photons, photons / np.e], 11e-7)  # tol × ‖a†a‖


@pytest.mark.parametrize("method", ["state", "terms"])
@pytest.mark.parametrize("name", ["for g2", "a long ket"])
def test_shots_take_any_positive_operator(name, method, seed):
    problem = ATOM, OPERATORS[name], [0.5, 1.5], [LOWER], [NUMBER + 3]
    run = mesolve(*problem, shots=10**5, seed=seed, method=method)
    exact = qutip.mesolve(*problem[:4], e_ops=problem[4], options=TIGHT).expect[0]
    trace = OPERATORS[name].norm() ** 2 if name == "a long ket" else OPERATORS[name].tr()
    step_error = 4 * trace * run.stats["error_estimate"]
    assert_within_noise((abs(run.expect[0] - exact) - step_error).clip(0), run.expect_stderr[0])
    assert_close(run.expect_stderr[0], trace * run.run.expect_stderr[0])


@pytest.mark.parametrize("shots", [None, 10**14])
def test_a_small_observable_keeps_its_imaginary_part(shots):
    """⟨σ₋⟩ = ½·exp(−it − t/2). The shots leave an error of 5e-8."""
    found = mesolve(NUMBER, PLUS, [0, 1], [LOWER], [2.5e-29 * LOWER], shots=shots, seed=0)
    assert_close(found.expect[0][1] / 2.5e-29, np.exp(-1j - 0.5) / 2, 1e-6)


@pytest.mark.parametrize("c_ops", [0, 1], ids=["closed", "open"])
@pytest.mark.parametrize("form", [lambda ket: ket.full().ravel(), lambda ket: ket.proj().full()])
def test_a_plain_state_takes_the_restricted_space_of_the_operators(form, c_ops):
    a, b, *_ = qutip.enr_destroy([2] * 4, 1)
    start = qutip.enr_fock([2] * 4, 1, [1, 0, 0, 0])
    H, jumps, e_ops = a.dag() * b + b.dag() * a, [a] * c_ops, [b.dag() * b]
    stored = {"store_final_state": True}
    found = mesolve(H, form(start), [0, 1], jumps, e_ops, options=stored)
    expected = qutip.mesolve(H, start, [0, 1], jumps, e_ops=e_ops, options=TIGHT).expect
    assert_close(found.expect, expected, 1e-7)
    assert_close(qutip.expect(e_ops[0], found.final_state), expected[0][1], 1e-7)


def test_a_liouvillian_for_some_states_only_is_refused_for_that_reason():
    with refuses("must be of Lindblad form", "holds only for states without that", "qutip.piqs"):
        mesolve(piqs.Dicke(2, emission=1).liouvillian(), piqs.excited(2), [0, 1])
