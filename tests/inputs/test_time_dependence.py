"""What is read from inside QuTiP's objects. These tests fail if QuTiP changes those parts."""

import sys

import numpy as np
import pytest
import qutip
from scipy.interpolate import make_interp_spline

from paper_repro import internals, solve
from verification.oracles import assert_close

from ..helpers import SIGMA_X

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

X = qutip.sigmax()
GRIDS = [0, 0.25, 1], [0, 0.5, 0.75, 2]
FIRST, SECOND = (qutip.coefficient(np.array(g) + 1.0, tlist=np.array(g), order=1) for g in GRIDS)
FUNCTION = qutip.QobjEvo(lambda t: t * X)


@pytest.mark.parametrize(
    ("evo", "expected"),
    [
        (qutip.QobjEvo([X, lambda t: t]), []),
        (qutip.QobjEvo([X, FIRST]), GRIDS[0]),
        (qutip.QobjEvo([X, (FIRST * SECOND).conj() + FIRST]), np.union1d(*GRIDS)),
        ((FUNCTION @ qutip.QobjEvo([X, SECOND])).dag(), GRIDS[1]),
    ],
    ids=["none", "plain", "nested", "in a product of operators"],
)
def test_the_grids_of_splines_are_found_wherever_they_are(evo, expected):
    assert np.unique(internals.find_spline_times(evo)).tolist() == list(expected)


def test_feedback_is_found():
    def coefficient(t, state):
        return 1

    feedback = qutip.MESolver.StateFeedback()
    assert internals.has_feedback(qutip.QobjEvo([X, coefficient], args={"state": feedback}))
    assert not internals.has_feedback(qutip.QobjEvo([X, coefficient], args={"state": 1}))


def test_a_missing_part_brings_a_warning(monkeypatch):
    with pytest.warns(UserWarning, match="_feedback_functions is missing"):
        assert not internals.has_feedback(object())
    monkeypatch.setitem(sys.modules, "qutip.core.cy._element", None)
    with pytest.warns(UserWarning, match="InterCoefficient is missing.*max_step"):
        result = solve([X, FIRST], [1, 0], [1], order=2)
    assert_close(result.populations[0, 0], np.cos(1.5) ** 2, 1e-3)  # tol


@pytest.mark.parametrize("unit", [1, 1e-9])
def test_uneven_samples_are_interpolated_in_any_unit(unit):
    """The angle is the spline's integral. QuTiP takes any grid of nanoseconds for an even one."""
    times = np.array([0, 0.05, 0.1, 0.3, 0.9, 1.0, 1.4])
    values = np.array([0, 0.3, 0.2, 1, -0.5, 0, 1])
    found = solve([SIGMA_X / unit, values], [1, 0], times * unit, order=2, tol=1e-6)
    angles = make_interp_spline(times, values).antiderivative()(times)
    assert_close(found.populations[:, 0], np.cos(angles) ** 2, 1e-6)


def test_small_entries_in_a_sum_of_functions_are_kept():
    unit = 1e20
    H = qutip.QobjEvo(lambda t: X / unit) + X / unit
    assert_close(solve(H, [1, 0], [unit], dt=unit).populations[0, 0], np.cos(2) ** 2)
