"""`solve` against mesolve: the error has slope p at a fixed time, and p + 1 for one step.

One step of the first order is property 3. The error is c·δt^slope + …, and on every model c is
held to a bound that a step of lower order would exceed many times over. The slope is fitted too
where c is at least `VISIBLE`. Without dissipation, or in a steady state, c is 0.
"""

import numpy as np
import pytest
import qutip
from hypothesis import given

from paper_repro import solve
from paper_repro.integrators import INTEGRATORS
from paper_repro.integrators.gauss import GaussInterpolation
from paper_repro.reference import mesolve

from . import strategies
from .oracles import ERROR_CONSTANT, fitted_slope, states_of, tomography
from .strategies import costly, models

# Rates and energies are at most 1, so the next order's coefficient is below 1. These steps
# keep that order under a tenth of VISIBLE, and the error 100 times above rounding.
STEPS = {1: 2.0 ** -np.arange(12, 15), 2: 2.0 ** -np.arange(9, 12)}
VISIBLE = 3e-3
# Orders are integers. The next order bends the fit by less than this.
SLOPE_TOLERANCE = 0.1


@pytest.mark.parametrize(
    ("order", "fixed_time", "slope"), [(1, True, 1), (2, False, 3), (2, True, 2)]
)
def test_slope(order, fixed_time, slope):
    lengths, fitted = STEPS[order], []
    times = np.ones(3) if fixed_time else lengths

    @costly(0.5)
    @given(models())
    def check(model):
        H, rho, jumps = model
        errors, targets = [], mesolve(H, rho, times, jumps).states
        for dt, time, target in zip(lengths, times, targets, strict=True):
            result = solve(H, rho, [time], jumps, tomography(len(H)), dt=dt, order=order)
            errors.append(np.linalg.norm(states_of(result)[0] - target))
        constants = errors / lengths**slope
        assert constants.max() < ERROR_CONSTANT
        fitted.append(constants[-1] >= VISIBLE)
        if fitted[-1]:
            assert abs(fitted_slope(lengths, errors) - slope) < SLOPE_TOLERANCE

    check()
    print(f"The slope was fitted on {sum(fitted)} of {len(fitted)} models.")
    assert np.mean(fitted) > 1 / 3


@pytest.mark.parametrize("order", [1, 2])
@costly(0.25)
@given(models(), strategies.steps)
def test_without_dissipation_any_step_is_exact(order, model, dt):
    H, rho, _ = model
    result = solve(H, rho, [2.5], [], tomography(len(H)), dt=dt, order=order)
    # Each of up to 2500 steps adds its rounding, and mesolve works to 1e-11.
    np.testing.assert_allclose(states_of(result), mesolve(H, rho, [2.5]).states, atol=1e-10)


@pytest.mark.parametrize(
    ("n_nodes", "step_counts", "tolerance"),
    [
        (2, [32, 48, 64], SLOPE_TOLERANCE),
        (3, [24, 32, 48], SLOPE_TOLERANCE),
        (4, [12, 16, 20], 0.3),
    ],
)
def test_the_gauss_step_has_twice_as_high_an_order_as_it_has_nodes(
    n_nodes, step_counts, tolerance, monkeypatch
):
    """It is exact for constant models, so this one is driven, in H and in its jump.

    At order 8 the error reaches that of the reference while the steps are still long, and the
    next order bends the fit more. The default of twelve nodes falls too steeply to be fitted.
    """
    a = qutip.destroy(3)
    H = [a.dag() * a, [a + a.dag(), lambda t: np.cos(3 * t)]]
    jumps = [[0.5 * a, [0.4 * a.dag(), lambda t: np.exp(2j * t)]]]
    state, options = qutip.fock_dm(3, 1), {"method": "vern9", "atol": 1e-15, "rtol": 1e-15}
    target = qutip.mesolve(H, state, [0, 4], jumps, options=options).final_state.full()

    monkeypatch.setitem(INTEGRATORS, "gauss", GaussInterpolation(n_nodes))
    lengths = 4 / np.array(step_counts)
    runs = (solve(H, state, [4], jumps, tomography(3), dt=dt, order="gauss") for dt in lengths)
    errors = [np.linalg.norm(states_of(run)[0] - target) for run in runs]
    print(f"Slope {fitted_slope(lengths, errors):.2f}, down to an error of {errors[-1]:.0e}.")
    assert abs(fitted_slope(lengths, errors) - 2 * n_nodes) < tolerance
