"""Cut a run into steps that are long where the equation is smooth, and short only where not."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..algorithm.arrays import Real
from .scan import Scan, measure_margins, number_within_groups
from .time_grid import check_grid_size

# The steps share half of tol by their lengths. A step across a switch has an error however short
# it is, so any step may also take this share of tol.
_SWITCH_SHARE = 5e-6
# An interval is cut into at most this many parts at once.
_MAX_PARTS = 4
# Past this many intervals, an error that is small and has stopped falling is taken for noise in
# a function, such as that of single precision.
_MANY_INTERVALS, _SMALL_ERROR = 2**14, 1e-3
# This many intervals are judged at once.
_BATCH_INTERVALS = 2**12


class AdaptiveGrid(NamedTuple):
    """The steps of a run.

    Attributes:
        times: Where the steps begin and end.
        errors: A bound of each step's error, by step and by operator of the equation.
        is_rough: Whether a step has more than its share of the error, as one across a switch has.
    """

    times: Real
    errors: Real
    is_rough: NDArray[np.bool_]


def choose_grid(scan: Scan, likely_switches: Real, tol: float) -> AdaptiveGrid:
    """Cut a run until the errors of its steps add up to at most `tol`, or can fall no further.

    Args:
        scan: Judges the steps.
        likely_switches: Rising times at which an interval is cut by preference. The first is
            the start of the run, and the last is its end.
        tol: The error allowed over the whole run, in the trace norm.
    """
    whole_run = likely_switches[[0, -1]]
    found = _refine(scan, whole_run, likely_switches, tol)
    if not found.is_rough.any() or found.is_rough.mean() > 1 / 2:
        return found
    # Cutting leaves a trail of intervals on its way to a switch. Only the last is needed.
    switches = np.append(found.times[:-1][found.is_rough], found.times[1:][found.is_rough])
    return _refine(scan, np.union1d(whole_run, switches), likely_switches, tol)


def _refine(scan: Scan, grid: Real, likely_switches: Real, tol: float) -> AdaptiveGrid:
    duration = grid[-1] - grid[0]
    left, right = grid[:-1], grid[1:]
    starts, errors, is_rough = [], [], []
    n_steps, previous_error = 0, np.inf
    while len(left):
        check_grid_size(n_steps + len(left))
        shares = tol / 2 * (right - left) / duration
        allowed = np.maximum(shares, _SWITCH_SHARE * tol)
        by_operator, noise = _bound_errors(scan, left, right, allowed)
        error = by_operator.sum(axis=1)
        excess = error / (allowed + noise)

        is_done = (excess <= 1) | (right - left <= 32 * measure_margins(left, right, duration))
        if (~is_done).sum() > _MANY_INTERVALS and previous_error / 2 < error.sum() < _SMALL_ERROR:
            is_done[:] = True
        n_steps, previous_error = n_steps + is_done.sum(), error[~is_done].sum()
        starts.append(left[is_done])
        errors.append(by_operator[is_done])
        is_rough.append((error > shares)[is_done])

        # The error of a smooth function's step, for its length, falls as length^n_terms.
        counts = np.ceil(excess[~is_done] ** (1 / scan.n_terms)).clip(2, _MAX_PARTS)
        left, right = _cut(left[~is_done], right[~is_done], counts, likely_switches)
    order = np.argsort(np.concatenate(starts))
    times = np.append(np.concatenate(starts)[order], grid[-1])
    return AdaptiveGrid(times, np.concatenate(errors)[order], np.concatenate(is_rough)[order])


def _bound_errors(scan: Scan, left: Real, right: Real, allowed: Real) -> tuple[Real, Real]:
    batches = (slice(i, i + _BATCH_INTERVALS) for i in range(0, len(left), _BATCH_INTERVALS))
    bounds = [scan.bound_errors(left[each], right[each], allowed[each]) for each in batches]
    errors, noise = map(np.concatenate, zip(*bounds, strict=True))
    return errors, noise


def _cut(left: Real, right: Real, counts: Real, likely_switches: Real) -> tuple[Real, Real]:
    """Cut each interval into its count of equal parts, or at the nearest likely switches in it."""
    n_cuts = counts.astype(int) - 1
    low, high, n_parts = (np.repeat(each, n_cuts) for each in (left, right, counts))
    cuts = low + (high - low) * (number_within_groups(n_cuts) + 1) / n_parts
    halfway = (likely_switches[:-1] + likely_switches[1:]) / 2
    nearest = likely_switches[halfway.searchsorted(cuts)]
    cuts = np.unique(np.where((low < nearest) & (nearest < high), nearest, cuts))
    return np.sort(np.append(left, cuts)), np.sort(np.append(cuts, right))
