"""The steps that lead to each time, when a run is asked for many times at once."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from paper_repro import solve
from paper_repro.algorithm.kraus import euler_step

from .oracles import after, assert_close, states_of, tomography
from .strategies import costly, models, small_dimensions, steps

# Shorter first steps that are equal but for rounding, or that differ by little more.
shares = st.sampled_from([0, 0.3, 0.3, 0.3 + 1e-9, 0.3 + 1e-6, 0.7])
stops = st.lists(st.tuples(shares, st.integers(0, 4)), min_size=2, max_size=6)
# Terms within 1e-12 of each other are merged, at each of up to five steps.
MERGING = 1e-11


@pytest.mark.parametrize("reduction", ["none", "minimal"])
@costly(0.5)
@given(models(small_dimensions, 2), steps, stops)
def test_each_of_many_times_has_its_own_shorter_step_first(reduction, model, dt, stops):
    """Both in the exact states, and in the terms that the circuits would run."""
    H, rho, jumps = model
    times = [(share + whole) * dt for share, whole in stops]
    result = solve(H, rho, times, jumps, tomography(len(H)), dt=dt, reduction=reduction)
    terms = dict(result.plan.iterate_terms())
    for position, (share, whole) in enumerate(stops):
        started = after(euler_step(H, jumps, share * dt), rho, 1)
        expected = after(euler_step(H, jumps, dt), started, whole)
        assert_close(states_of(result)[position], expected)
        assert_close(after(terms[position].kraus(), rho, 1), expected, MERGING)


@costly(0.5)
@given(st.lists(st.floats(0.01, 5), min_size=2, max_size=6))
def test_chosen_steps_add_up_to_each_time(times):
    """Decay commutes with this H, so the phase of the coherence is a clock that no step errs in."""
    H, decay = np.diag([0, 0.5]), [[0, 1], [0, 0]]
    result = solve(H, [0.6, 0.8], times, [decay], tomography(2), tol=0.05)
    assert_close(np.angle(states_of(result)[:, 0, 1]) / 0.5, times)
