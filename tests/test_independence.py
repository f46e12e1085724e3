"""The test for shared random numbers: its chances are exact, and it knows a drift from a seed."""

import math
import warnings

import numpy as np
import pytest
from qiskit.primitives import BitArray
from scipy import stats

from paper_repro.circuits.independence import Witness, beyond_chance, surprise, upper_half


def shots(outcomes, width=1):
    return BitArray.from_samples(map(int, outcomes), width)


def accused(*jobs):
    witness = Witness()
    for job in jobs:
        witness.see(map(shots, job))
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        witness.warn("it")
    return bool(caught)


@pytest.mark.parametrize(
    ("outcomes", "upper"),
    [
        ([0, 0, 0, 1], [0, 0, 0, 1]),
        ([1, 0, 1, 1], [1, 0, 1, 1]),
        ([256, 255, 0, 2**70, 1, 257], [1, 0, 0, 1, 0, 1]),
        ([2, 0, 1, 1, 2], [1, 0, 0, 0, 1]),
    ],
)
def test_outcomes_are_cut_as_evenly_as_they_allow(outcomes, upper):
    assert upper_half(shots(outcomes, 72)).tolist() == upper
    assert upper_half(shots([5, 5], 3)) is None


@pytest.mark.parametrize(("ones", "flip"), [(0.5, False), (0.3, False), (0.8, False), (0.3, True)])
def test_surprise_is_the_hypergeometric_tail_at_the_best_shift(ones, flip, rng):
    n = 101
    first = rng.random(n) < ones
    second = np.roll(first ^ flip ^ (rng.random(n) < 0.1), 17)
    law = stats.hypergeom(n, first.sum(), second.sum())
    worst = max(abs((first & np.roll(second, s)).sum() - law.mean()) for s in range(n))
    k = np.arange(n + 1)
    chance = law.pmf(k)[abs(k - law.mean()) > worst - 1e-9].sum()
    longer = np.append(second, [True] * 9)
    assert surprise(first, longer) == pytest.approx(-math.log(n * chance))


def test_two_rare_outcomes_always_meet_at_some_shift():
    assert surprise(np.arange(999) == 3, np.arange(999) == 500) == pytest.approx(0, abs=1e-9)
    assert surprise(np.arange(9) < 1, np.arange(9) < 3) == 0


def test_one_strong_pair_or_many_weak_ones_are_beyond_chance():
    """e^−20.7 is 1e-9, and 100 times less is e^−25.3. For two pairs, (1 + x)·e^−x at x = 23.9."""
    for below, above in (
        ([20.6], [20.8]),
        ([25.2] + [0] * 99, [25.4] + [0] * 99),
        ([11.9] * 2, [12] * 2),
    ):
        assert (beyond_chance(below), beyond_chance(above)) == (False, True)
    assert not beyond_chance([])


def test_a_shared_stream_is_found_wherever_it_sits(rng):
    a, b, c, d = rng.random((4, 300))
    fixed = np.zeros(300)
    assert not accused([a < 0.5, b < 0.5], [c < 0.5, d < 0.5], [fixed, fixed])
    assert accused([a < 0.5, fixed, a < 0.3])
    assert accused([a < 0.5, b < 0.5], [c < 0.5, b < 0.7])
    assert accused([a < 0.5, b < 0.5], [np.roll(b, 99) < 0.5])


def test_a_few_shots_are_enough_when_many_circuits_repeat_them():
    row = [0, 1, 1, 0, 1, 0, 0, 0, 1, 1, 0, 1]
    assert (accused([row] * 2), accused([row] * 30)) == (False, True)


@pytest.mark.parametrize(("swing", "found"), [(0.14, False), (0.18, True)])
def test_a_slow_drift_is_not_taken_for_a_seed(swing, found, rng):
    """A probability of ½ ± swing correlates two circuits by 4·swing²: 0.08 and 0.13."""
    chance = 0.5 + swing * np.repeat([1, -1], 30_000)
    assert accused(rng.random((2, 60_000)) < chance) == found
