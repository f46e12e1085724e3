"""Choose the step from an estimate of its error that needs no reference solution.

For a method of order p, halving every step removes the share 1 − 2⁻ᵖ of the
error, so the change measures the error (Richardson). The change is taken in the
trace norm, which bounds the error of every population and of every ⟨A⟩/‖A‖.
"""

import math
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ..arrays import EPSILON, Complex, Real
from ..kraus import total_rate
from .carry import Meter, carried, unmetered
from .minimal import rounding
from .pace import turning
from .timetable import Group, Layout, Stop, Timetable, filled, restarting

Step = Callable[[Complex, Complex, float], Any]

# Covers the next order in δt, which the estimate leaves out.
SAFETY = 1.25
# Two runs can agree at a late time because both have relaxed to one wrong state. They
# would have parted on the way, so they must also stay this close at earlier times.
_TRANSIENT = 0.1
# A part of the model that can move the result by this share of tol does not set the step.
NEGLIGIBLE = 0.01
# The states of a trial are kept, to save running it again, up to this many entries: 256 MiB.
_KEPT_ENTRIES = 2**24


class Goal(NamedTuple):
    """What a search for the step must meet.

    Attributes:
        longest: No step may be longer.
        admit: Sees each timetable before it is tried, and raises if it is past a limit.
        meter: Shows the progress of each trial.
    """

    order: int
    tol: float
    longest: float = math.inf
    admit: Callable[[Timetable], None] = lambda table: None
    meter: Meter = unmetered


class Choice(NamedTuple):
    """A timetable, its longest step, its estimated error, and the states by position if known."""

    table: Timetable
    dt: float
    estimate: float | None = None
    states: dict[int, Complex] | None = None


def choose_step(
    step: Step,
    order: int,
    hamiltonian: Complex,
    jumps: Complex,
    rho: Complex,
    times: Real,
    tol: float,
) -> tuple[float, float | None]:
    """Return a step whose estimated error at all `times` is within `tol`, and that estimate."""
    choice = search(step, hamiltonian, jumps, rho, times, Goal(order, tol), restarting)
    return choice.dt, choice.estimate


def search(
    step: Step,
    hamiltonian: Complex,
    jumps: Complex,
    rho: Complex,
    times: Real,
    goal: Goal,
    schedule: Callable[[Real, float], Layout],
) -> Choice:
    """Shorten the step of a constant model until it meets the goal."""
    end = float(times.max())
    radians = float(np.linalg.norm(hamiltonian, 2)) * end
    if EPSILON * radians > NEGLIGIBLE * goal.tol and _is_idle(hamiltonian, jumps, rho):
        hamiltonian, radians = 0 * hamiltonian, 0
    build = partial(step, hamiltonian, jumps)
    dt = _first_trial(hamiltonian, jumps, times, goal)
    while True:
        floor = rounding_floor(goal, len(rho), end / dt, radians)
        lengths, groups = layout = schedule(times, dt)
        table = filled(layout, build, dt)
        goal.admit(table)
        watched = lengths, [_watching(group) for group in groups]
        coarse, fine = (filled(watched, build, dt, parts) for parts in (1, 2))
        asked, anywhere, states = halving_errors(coarse, fine, rho, goal)
        estimate = SAFETY * asked + floor
        excess = max(estimate / goal.tol, anywhere / _TRANSIENT)
        if goal.order == 1:
            estimate += _unseen_tail(total_rate(jumps), times, dt)
        if excess <= 1 and estimate <= goal.tol:
            return Choice(table, dt, estimate, states)
        dt /= 2 ** math.ceil(math.log2(max(excess, 2)) / goal.order)


def halving_errors(
    coarse: Timetable, fine: Timetable, rho: Complex, goal: Goal
) -> tuple[float, float, dict[int, Complex] | None]:
    """The coarse run's largest error at the times asked for and at any stop, and its states."""
    asked = anywhere = 0.0
    keep = sum(len(group.stops) for group in coarse.groups) * rho.size <= _KEPT_ENTRIES
    states = {}
    runs = zip(carried(coarse, rho), carried(fine, rho, goal.meter), strict=True)
    for (position, state), (_, better) in runs:
        error = float(np.abs(np.linalg.eigvalsh(state - better)).sum()) / (1 - 2.0**-goal.order)
        anywhere = max(anywhere, error)
        if position is not None:
            asked = max(asked, error)
            if keep:
                states[position] = state
    return asked, anywhere, states if keep else None


def rounding_floor(goal: Goal, dimension: int, steps: float, radians: float) -> float:
    """What rounding may add to a run. Both runs share it, so halving the step cannot show it."""
    from_steps = rounding(dimension) * steps
    from_phase = 2 * math.sqrt(dimension) * EPSILON * radians
    if 2 * (from_steps + from_phase) > goal.tol:
        if from_phase > from_steps:
            way_out = "or write H in a rotating frame"
        else:
            way_out = (
                "or use order=2 or earlier times" if goal.order == 1 else "or use earlier times"
            )
        raise ValueError(
            f"tol={goal.tol:g} cannot be reached with order={goal.order}: it takes at least "
            f"{steps:.3g} steps through a phase of {radians:.3g}, whose rounding alone may "
            f"add {from_steps + from_phase:.1g}, over half of tol. Raise tol, {way_out}"
        )
    return from_steps + from_phase


def _unseen_tail(rate: float, times: Real, dt: float) -> float:
    """What may be left of a decay that both runs of the paper's step have already finished.

    In n steps, a part that should fall to exp(−x) falls further, by the factor exp(−y) with
    y = x²/4n in the finer run. The error is 1 + exp(y) times the change, and `SAFETY` covers that
    up to y = 0.4. A part with a larger x has a trace norm under 2·exp(−x), and x ≤ 2·rate·t.
    """
    covered = np.sqrt(1.6 * np.ceil(times / dt))
    return float(2 * np.exp(-covered).max(where=covered < 2 * rate * times, initial=0))


def _is_idle(hamiltonian: Complex, jumps: Complex, rho: Complex) -> bool:
    """Whether H can never act: it turns neither the state nor the jump terms."""
    return np.array_equal(hamiltonian @ rho, rho @ hamiltonian) and not turning(
        hamiltonian, jumps, 0
    )


def _first_trial(hamiltonian: Complex, jumps: Complex, times: Real, goal: Goal) -> float:
    """A step that resolves the fastest motion, so that the estimate cannot alias.

    It is the spacing of the times multiplied by a power of two. Evenly spaced
    times then share their first steps and their squares.
    """
    end, rate = float(times.max()), total_rate(jumps)
    if end == 0:
        return min(1 / (rate or 1), goal.longest)
    if rate == 0:
        return min(end, goal.longest)  # Without jumps a step of any length is exact.
    pace = rate + float(turning(hamiltonian, jumps, NEGLIGIBLE * goal.tol / end))
    longest = min(end, 0.5 / pace, goal.longest)
    gap = max(float(np.diff(np.union1d(times, [0])).min()), EPSILON * end)
    spacing = end / round(end / gap)
    return math.ldexp(spacing, math.floor(math.log2(longest / spacing)))


def _watching(group: Group) -> Group:
    """The same steps, with a further stop each time that the whole steps taken have doubled."""
    stops, done = [], 0
    for position, own, whole in group.stops:
        while whole > (leap := 1 << max(done.bit_length() - 1, 0)) and whole > done:
            stops.append(Stop(None, own, leap))
            own, whole, done = range(0), whole - leap, done + leap
        stops.append(Stop(position, own, whole))
        done += whole
    return Group(stops)
