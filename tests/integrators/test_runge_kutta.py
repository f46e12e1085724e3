import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.linalg import expm

from paper_repro.integrators.runge_kutta import RungeKutta
from verification.oracles import (
    after,
    assert_close,
    assert_complete,
    fitted_slope,
    liouvillian,
    superoperator,
)

from ..helpers import DECAY, QUTRIT, random_complex, refuses

H, RHO, DRIVE = QUTRIT["H"], QUTRIT["rho0"], QUTRIT["e_ops"][0] / 2
JUMPS, DRIFT = random_complex(2, 2, 3, 3) / 4
# The next order moves a slope by about the step, and rounding is far below these errors.
STEPS, SLOPE = np.array([0.05, 0.025]), 0.1


def model(t):
    return H + np.sin(2 * t + 1) * DRIVE, JUMPS + (t + t * t) * DRIFT


def step_from_zero(dt):
    hamiltonians, jumps = zip(*map(model, (0, dt / 2, dt)), strict=True)
    return RungeKutta().build_step(np.array(hamiltonians), np.array(jumps), dt)


def test_one_step_errs_in_the_fifth_order():
    exact = [expm(liouvillian(H, JUMPS) * dt) for dt in STEPS]
    steps = [
        superoperator(RungeKutta().build_constant_step(H, JUMPS, dt).operators) for dt in STEPS
    ]
    errors = np.linalg.norm(np.subtract(steps, exact), axis=(1, 2))
    assert fitted_slope(STEPS, errors) == pytest.approx(5, abs=SLOPE)


def test_and_so_does_one_whose_operators_change():
    def slope(t, vector):
        return liouvillian(*model(t)) @ vector

    def error(dt):
        exact = solve_ivp(slope, (0, dt), RHO.ravel("F"), "DOP853", rtol=1e-13, atol=1e-15)
        return np.linalg.norm(step_from_zero(dt).apply(RHO).ravel("F") - exact.y[:, -1])

    assert fitted_slope(STEPS, [error(dt) for dt in STEPS]) == pytest.approx(5, abs=SLOPE)


@pytest.mark.parametrize("dt", [0.1, 0.9])
def test_a_step_long_or_short_is_a_complete_kraus_map(dt):
    step = step_from_zero(dt)
    assert_complete(step.operators)
    assert_close(after(step.operators, RHO, 1), step.apply(RHO))


def test_without_jumps_it_is_one_exact_unitary():
    (kraus,) = RungeKutta().build_constant_step(H, JUMPS[:0], 7).operators
    assert_close(superoperator([kraus]), superoperator([expm(-7j * H)]))


def test_a_decay_is_simpsons_rule_for_the_time_of_the_jump():
    stays, jumps = np.exp(-2), 2 * (1 + 4 * np.exp(-1) + np.exp(-2)) / 6
    state = (
        RungeKutta().build_constant_step(np.zeros((2, 2)), DECAY[None], 2).apply(np.diag([0, 1]))
    )
    assert_close(state, np.diag([jumps, stays]) / (jumps + stays))


def test_steps_built_together_equal_those_built_alone():
    hamiltonians, jumps = (
        np.array([[model(t + u)[k] for u in (0, 0.5)] for t in (0, 0.25, 0.5)]) for k in (0, 1)
    )
    _, second = RungeKutta().build_unit_steps(0.5 * hamiltonians, 0.5**0.5 * jumps)
    assert_close(
        second.apply(RHO), RungeKutta().build_step(hamiltonians[:, 1], jumps[:, 1], 0.5).apply(RHO)
    )


def test_the_step_has_a_limit():
    with refuses("≤ 10 for the fourth-order step; got dt=3", "dt=2.5"):
        RungeKutta().build_constant_step(np.zeros((2, 2)), 2 * DECAY[None], 3)
