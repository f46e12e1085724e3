"""From the circuits' outcome frequencies to populations, observables and their errors."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from .. import inputs
from ..algorithm.arrays import Real
from ..algorithm.measurement import expectation
from ..display import counted, curves, latest, span
from .assembly import Label

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, eq=False, repr=False)
class Estimates:
    """Populations (time × state), observables (observable × time) and their standard errors."""

    times: Real
    populations: Real
    expect: Real
    populations_stderr: Real
    expect_stderr: Real

    def __repr__(self) -> str:
        states, observables = self.populations.shape[1], len(self.expect)
        lines = [
            f"{type(self).__name__}: {span(self.times)}, {counted(states, 'state')}, "
            f"{counted(observables, 'observable')}",
            *self._details(),
            *latest("populations", self.times, self.populations.T, self.populations_stderr.T),
            *latest("expect", self.times, self.expect, self.expect_stderr),
        ]
        return "\n  ".join(lines)

    def _details(self) -> list[str]:
        return []

    def plot(self, what: str | None = None, ax: "Axes | None" = None) -> "Axes":
        """Draw the values against time, with bars of one standard error. Return the axes.

        Args:
            what: "populations" or "expect". By default the observables, if there are any.
            ax: The axes to draw on. By default, those of a new pyplot figure.
        """
        allowed = ("expect", "populations") if len(self.expect) else ("populations",)
        what = allowed[0] if what is None else what
        inputs.choice("what", what, allowed)
        if what == "expect":
            names = "expectation value", "observable"
            return curves(self.times, self.expect, self.expect_stderr, *names, ax)
        names = "population", "state"
        return curves(self.times, self.populations.T, self.populations_stderr.T, *names, ax)


class Tally:
    """The weighted sums of Eqs. 4 and 6. Circuits are independent, so their variances add."""

    def __init__(self, times: Real, dimension: int, norms: Sequence[float]) -> None:
        self._times = times
        self._norms = np.array(norms, float).reshape(-1, 1)
        # The first index is 0 for the sum and 1 for its variance.
        self._populations = np.zeros((2, len(times), dimension))
        self._shifted = np.zeros((2, len(norms), len(times)))

    def add(self, label: Label, frequencies: Real, shots: int | None = None) -> None:
        """Count one circuit's first n outcomes. Without `shots` they are exact probabilities."""
        if label.observable is None:
            sums = self._populations[:, label.position]
        else:
            sums = self._shifted[:, label.observable, label.position, None]
            frequencies = np.minimum(frequencies.sum(keepdims=True), 1)
        sums[0] += label.weight * frequencies
        if shots is not None:
            # Eq. S9, with the unbiased estimate of σ².
            sums[1] += label.weight**2 * frequencies * (1 - frequencies) / max(shots - 1, 1)

    def estimates(self, lost_weight: Real) -> Estimates:
        """The totals so far. The kept terms have the trace 1 − `lost_weight`."""
        return Estimates(
            self._times,
            self._populations[0],
            expectation(self._shifted[0], self._norms, 1 - lost_weight),
            np.sqrt(self._populations[1]),
            2 * self._norms * np.sqrt(self._shifted[1]),
        )
