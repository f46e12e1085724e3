"""A released interface to `estimates.Estimator`, for observables that are read by Eq. 5."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..algorithm.arrays import Real
from ..circuits.methods.method import CircuitLabel
from ..circuits.readouts.dilation import DilationReadout
from .estimates import Estimates, Estimator


class Tally:
    """The weighted sums of Eqs. 4 and 6, for observables with these norms."""

    def __init__(self, times: Real, dimension: int, norms: Sequence[float]) -> None:
        self._estimator = Estimator(times, dimension, DilationReadout.from_norms(norms, dimension))
        self._dimension = dimension

    def add(self, label: Any, frequencies: Real, shots: int | None = None) -> None:
        """Count one circuit. Its label has a `position`, an `observable` and a `weight`."""
        readout_index = 0 if label.observable is None else label.observable + 1
        padded = np.pad(frequencies, (0, self._dimension - len(frequencies)))
        self._estimator.add(
            CircuitLabel(label.position, readout_index, label.weight), padded, shots
        )

    def estimates(self, lost_weight: Real) -> Estimates:
        """Return the totals so far."""
        return self._estimator.build_estimates(lost_weight)
