"""Which steps lead to each time."""

import pickle
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np

from ..arrays import EPSILON, Real
from ..schedule import split_time

S = TypeVar("S")

# First steps that agree to this share of the time differ only by rounding.
_SAME_FIRST_STEP = 1e-14
# The same for a time that is reached from the one before it.
_SAME_TIME = 4 * EPSILON


class Stop(NamedTuple):
    """A time, and the way to it from the stop before.

    Attributes:
        position: Its position in the result, or None if it was not asked for.
        own: First come these entries of `Timetable.own`.
        whole: Then `Timetable.step`, this many times.
    """

    position: int | None
    own: range
    whole: int


class Group(NamedTuple):
    """Times that one evolution passes in turn, like each of the paper's five groups of six."""

    stops: list[Stop]

    @property
    def steps(self) -> int:
        """The steps to the last of them."""
        return sum(len(stop.own) + stop.whole for stop in self.stops)


class Steps(Generic[S]):
    """A long list of steps, built `batch` at a time. Only the latest batch is kept."""

    def __init__(self, build: Callable[[range], Sequence[S]], count: int, batch: int = 1) -> None:
        self._build, self._count, self._batch = build, count, batch
        self._held: tuple[range, Sequence[S]] = range(0), []

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, index: int) -> S:
        if index not in self._held[0]:
            start = index - index % self._batch  # A step comes out the same in any order of use.
            indices = range(start, min(start + self._batch, self._count))
            self._held = indices, self._build(indices)
        return self._held[1][index - self._held[0].start]

    def __reduce__(self) -> tuple[Any, ...]:
        """Steps that come from a lambda, or the like, are pickled as the list that they make."""
        try:
            pickle.dumps(self._build)
        except (pickle.PicklingError, AttributeError, TypeError):
            return list, ([self[index] for index in range(self._count)],)
        return Steps, (self._build, self._count, self._batch)


@dataclass(frozen=True, eq=False)
class Timetable:
    """The step that repeats, the steps that do not, and the groups that take them.

    A step is a Kraus set, or a `fourth_order.Nested`.
    """

    step: Any
    own: Steps[Any] | Sequence[Any]
    groups: list[Group]


# The lengths of the steps that are not whole, and the groups.
Layout = tuple[list[float], list[Group]]


def restarting(times: Real, dt: float) -> Layout:
    """The paper's schedule: from time 0, one shorter first step and then whole steps."""
    firsts: list[float] = []
    members: list[list[tuple[int, int]]] = []
    for (first, steps), position in sorted((split_time(t, dt), i) for i, t in enumerate(times)):
        slack = _SAME_FIRST_STEP * times[position] if firsts and firsts[-1] else 0
        if not firsts or first - firsts[-1] > slack:
            firsts.append(first)
            members.append([])
        members[-1].append((steps, position))
    groups = []
    for index, (first, group) in enumerate(zip(firsts, members, strict=True)):
        own, done, stops = range(index, index + bool(first)), 0, []
        for steps, position in sorted(group):
            stops.append(Stop(position, own, steps - done))
            own, done = range(0), steps
        groups.append(Group(stops))
    return firsts, groups


def marching(times: Real, dt: float) -> Layout:
    """One evolution for all the times: from each to the next, a shorter step and whole steps."""
    lengths: list[float] = []
    stops, short, done = [], 0.0, 0
    for position in np.argsort(times, kind="stable").tolist():
        slack = _SAME_TIME * times[position]
        gap = times[position] - short - done * dt
        whole = max(int((gap + slack) // dt), 0)
        first, own = gap - whole * dt, range(0)
        if first > slack:
            if not lengths or abs(first - lengths[-1]) > slack:
                lengths.append(first)
            own, short = range(len(lengths) - 1, len(lengths)), short + lengths[-1]
        stops.append(Stop(position, own, whole))
        done += whole
    return lengths, [Group(stops)]


def filled(layout: Layout, step: Callable[[float], Any], dt: float, parts: int = 1) -> Timetable:
    """The timetable of a layout, with every step cut into equal parts."""
    lengths, groups = layout
    own = Steps(partial(_equal_parts, step, lengths, parts), parts * len(lengths), parts)
    cut = [
        Group([Stop(at, range(parts * o.start, parts * o.stop), parts * w) for at, o, w in g.stops])
        for g in groups
    ]
    return Timetable(step(dt / parts), own, cut)


def _equal_parts(
    step: Callable[[float], S], lengths: list[float], parts: int, indices: range
) -> list[S]:
    return [step(lengths[indices.start // parts] / parts)] * parts


def in_sequence(own: Steps[Any] | Sequence[Any], counts: Sequence[int]) -> Timetable:
    """The timetable for steps that all differ (Eq. 8's M_sk), with a stop after each count."""
    stops, done = [], 0
    for count, position in sorted((count, i) for i, count in enumerate(counts)):
        stops.append(Stop(position, range(done, count), 0))
        done = count
    return Timetable(own[0], own, [Group(stops)])
