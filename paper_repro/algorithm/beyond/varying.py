"""Steps for operators that depend on time: other Kraus operators at every step (Eq. 8).

The steps of order 1 and 2 take the operators at their midpoint, which keeps their order.
"""

import zlib
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ..arrays import Complex, Integers, Real
from .fourth_order import Nested, runge_kutta_step, varying_step
from .step_size import SAFETY, Choice, Goal, Step, halving_errors, rounding_floor
from .survey import Cells, Sample, divided, require_few, sliver
from .timetable import Steps, Timetable, in_sequence

# Matrix entries in the steps that are built at once, and the most steps.
_BATCH_ENTRIES, _BATCH_STEPS = 2**18, 1024


@dataclass(frozen=True, eq=False)
class _Builder:
    """Builds a batch of the steps between consecutive edges."""

    step: Step
    sample: Sample
    edges: Real
    seen: dict[range, int] = field(default_factory=dict)

    def __call__(self, indices: range) -> Sequence[Any]:
        edges = self.edges[indices.start : indices.stop + 1]
        lengths, middles = np.diff(edges), (edges[:-1] + edges[1:]) / 2
        if self.step is runge_kutta_step:
            reach = np.maximum(lengths / 2 - sliver(self.edges[[0, -1]]), 0)
            times = np.array([middles - reach, middles, middles + reach])
            step = varying_step(*self._scaled(indices, times, lengths), 1)
            return list(map(Nested, step[0], step[1].swapaxes(0, 1), step[2].swapaxes(0, 1)))
        try:
            return self.step(*self._scaled(indices, middles, lengths), 1)
        except ValueError:  # One step alone says what is wrong in the user's units.
            for operators in zip(*self.sample(middles), lengths, strict=True):
                self.step(*operators)
            raise

    def _scaled(self, indices: range, times: Real, lengths: Real) -> tuple[Complex, Complex]:
        """The operators in units of each step's length, so that one call builds all steps."""
        hamiltonians, jumps = (
            part.reshape(*times.shape, *part.shape[1:]) for part in self.sample(times.ravel())
        )
        # Steps are built again when terms are read or circuits exported, perhaps much later.
        checksum = zlib.crc32(hamiltonians.tobytes() + jumps.tobytes())
        if self.seen.setdefault(indices, checksum) != checksum:
            raise ValueError(
                "H and c_ops must give the same operators whenever they are asked for the same "
                f"time; they have changed between t={times.min():g} and t={times.max():g}"
            )
        return hamiltonians * lengths[:, None, None], jumps * np.sqrt(lengths)[:, None, None, None]


def between(step: Step, sample: Sample, edges: Real, stops: Integers) -> Timetable:
    """The timetable with a step between each two edges, and stops at some of them."""
    _, count, n, _ = sample(edges[:1] / 2 + edges[1:2] / 2)[1].shape
    batch = int(np.clip(_BATCH_ENTRIES // ((count + 1) * n) ** 2, 1, _BATCH_STEPS))
    return in_sequence(Steps(_Builder(step, sample, edges), len(edges) - 1, batch), stops.tolist())


def search(
    step: Step, sample: Sample, cells: Cells, rho: Complex, times: Real, goal: Goal
) -> Choice:
    """Cut the cells, each by how much happens in it, until the goal is met at every edge."""
    edges, density = cells.edges, 2.0
    while True:
        counts = np.ceil(density * cells.sizes).clip(1)
        floor = rounding_floor(goal, len(rho), counts.sum(), cells.radians) + cells.missed
        if 1.5 * floor > goal.tol:
            raise ValueError(
                f"tol={goal.tol:g} cannot be reached: H and c_ops are not smooth in time, which "
                f"alone may add {cells.missed:.1g}. Raise tol, or give dt"
            )
        require_few(counts.sum())
        parts = counts.astype(int)
        coarse = _table(step, sample, edges, parts, times)
        table = in_sequence(coarse.own, np.cumsum([0, *parts])[edges.searchsorted(times)].tolist())
        goal.admit(table)
        fine = _table(step, sample, edges, 2 * parts, times)
        _, error, states = halving_errors(coarse, fine, rho, goal)
        excess = SAFETY * error / (goal.tol - floor)
        if excess <= 1:
            longest = float((np.diff(edges) / parts).max())
            return Choice(table, longest, SAFETY * error + floor, states)
        # Cells that rounding up has cut finer than they asked for count at their real density.
        density = max(density, counts.sum() / cells.sizes.sum()) * 1.1 * excess ** (1 / goal.order)


def _table(step: Step, sample: Sample, edges: Real, counts: Integers, times: Real) -> Timetable:
    """Stops at every edge. Those that are among the times have a position."""
    marks = np.cumsum([0, *counts])
    asked = marks[np.searchsorted(edges, times)]
    stops = np.append(asked, np.setdiff1d(marks, asked))
    table = between(step, sample, divided(edges, counts), stops)
    (group,) = table.groups
    asked_for = range(len(times))
    named = [s if s.position in asked_for else s._replace(position=None) for s in group.stops]
    return replace(table, groups=[group._replace(stops=named)])
