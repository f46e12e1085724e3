"""Eq. 15 and the Methods: products, the threshold and the four reductions."""

import itertools
from functools import reduce

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from paper_repro import solve, solve_channel
from paper_repro.algorithm.kraus import euler_step
from paper_repro.channels.kraus_sets import balance_set
from paper_repro.channels.products import REDUCTIONS

from .oracles import ROUNDING, after, assert_close, states_of, superoperator, tomography
from .strategies import dimensions, models, redundant_channels, states, steps

# Terms within 1e-12 of each other are merged, at each of up to five steps.
MERGING = 1e-11
thresholds = st.floats(0.001, 0.8)


@st.composite
def problems(draw):
    """A channel and a state."""
    if draw(st.booleans()):
        model = draw(models())
        return euler_step(model.H, model.jumps, draw(steps)), model.rho
    n = draw(dimensions)
    return draw(redundant_channels(n)), draw(states(n))


@pytest.mark.parametrize("reduction", REDUCTIONS)
@given(problems(), st.integers(1, 5))
def test_reduction_preserves_the_channel(reduction, problem, count):
    kraus, rho = problem
    ((_, terms),) = solve_channel(kraus, rho, [count], reduction=reduction).plan.iterate_terms()
    expected = np.linalg.matrix_power(superoperator(kraus), count)
    assert_close(superoperator(terms.kraus()), expected, MERGING)


@given(problems())
def test_balancing_preserves_the_channel(problem):
    kraus, _ = problem
    assert_close(superoperator(balance_set(kraus)), superoperator(kraus))


@given(problems(), st.integers(1, 5), st.one_of(st.just(0.0), thresholds))
def test_each_reduction_needs_no_more_terms_than_the_last(problem, count, threshold):
    kraus, rho = problem
    none, duplicates, proportional, minimal = (
        solve_channel(kraus, rho, [count], threshold=threshold, reduction=name).terms[0]
        for name in REDUCTIONS
    )
    assert len(kraus) ** count >= none >= duplicates >= proportional
    assert minimal <= min(none, len(rho) ** 2)


@pytest.mark.parametrize("reduction", REDUCTIONS)
@given(problems(), st.integers(1, 5), thresholds)
def test_threshold_error_is_within_the_lost_weight(reduction, problem, count, threshold):
    """What is dropped is a positive matrix, so its trace norm is the lost weight itself."""
    kraus, rho = problem
    result = solve_channel(
        kraus, rho, [count], tomography(len(rho)), threshold=threshold, reduction=reduction
    )
    dropped = after(kraus, rho, count) - states_of(result)[0]
    assert_close(np.linalg.norm(dropped, "nuc"), result.lost_weight[0], MERGING)
    assert_close(result.populations.sum() + result.lost_weight[0], 1, MERGING)


@given(problems(), st.integers(1, 4), thresholds)
def test_pruning_as_we_go_equals_filtering_all_products(problem, count, threshold):
    kraus, rho = problem
    result = solve_channel(kraus, rho, [count], threshold=threshold, reduction="none")
    ((_, terms),) = result.plan.iterate_terms()
    kept = dict(zip(map(tuple, terms.words), terms.operators, strict=True))
    for word in itertools.product(range(len(kraus)), repeat=count):
        product = reduce(lambda earlier, k: kraus[k] @ earlier, word, np.eye(len(rho)))
        margin = np.linalg.norm(product) - threshold
        assert (word in kept) == (margin > 0) or abs(margin) < ROUNDING
        if word in kept:
            assert_close(kept[word], product)


@given(models(), steps, st.floats(0.01, 0.99), st.integers(0, 3))
def test_a_time_is_one_shorter_step_and_then_whole_steps(model, dt, share, whole):
    H, rho, jumps = model
    result = solve(H, rho, [(share + whole) * dt], jumps, tomography(len(H)), dt=dt)
    started = after(euler_step(H, jumps, share * dt), rho, 1)
    assert_close(states_of(result)[0], after(euler_step(H, jumps, dt), started, whole))
