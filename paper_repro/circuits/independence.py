"""Find out, from the shots themselves, whether circuits shared their random numbers.

Each circuit's shots are reduced to one bit a shot. If two circuits are independent, the
ones that they have in common are hypergeometric, however far one is shifted along the other.
"""

import math
from collections.abc import Iterable
from itertools import islice, pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray
from qiskit.primitives import BitArray
from scipy.special import gammaincc, gammaln, logsumexp

from .. import inputs

Marks = NDArray[np.bool_]

FALSE_ALARM = 1e-9
# A device that drifts correlates its circuits a little. A shared seed does so strongly.
MIN_CORRELATION = 0.1
# The pairs of each kind, and the shots of each circuit, that are examined.
MAX_PAIRS = 64
MAX_SHOTS = 2**16


class Witness:
    """Compares each circuit with the one before it, and with its place in the job before."""

    def __init__(self) -> None:
        self._last: dict[int | None, Marks] = {}
        self._neighbours: list[float] = []
        self._across_jobs: list[float] = []

    def see(self, job: Iterable[BitArray]) -> None:
        """Examine the shots of one job."""
        for place, bits in enumerate(islice(job, MAX_PAIRS)):
            kinds = [(None, self._neighbours), (place, self._across_jobs)]
            kinds = [(key, found) for key, found in kinds if len(found) < MAX_PAIRS]
            if not kinds or (marks := upper_half(bits)) is None:
                continue
            for key, found in kinds:
                if key in self._last:
                    found.append(surprise(self._last[key], marks))
                self._last[key] = marks

    def warn(self, source: str) -> None:
        """Warn if the shots so far were not independent."""
        if any(map(beyond_chance, (self._neighbours, self._across_jobs))):
            _warn(source)


def check_aer_seeds(experiments: Iterable[Any]) -> None:
    """Warn if the seeds that Aer reports in a backend's result overlap.

    Sampling one final state takes one seed. Going shot by shot takes one for each shot.
    """
    spans = sorted(
        (run.seed_simulator, 1 if run.metadata["measure_sampling"] else run.shots)
        for run in experiments
        if "measure_sampling" in getattr(run, "metadata", ())
    )
    if any(seed + taken > later for (seed, taken), (later, _) in pairwise(spans)):
        _warn("Aer")


def _warn(source: str) -> None:
    inputs.warn(
        f"{source} gave different circuits the same random numbers, as a simulator does with a "
        "fixed seed, and Aer with resets in one job. The error bars assume independent shots, so "
        "they cannot be trusted"
    )


def upper_half(bits: BitArray) -> Marks | None:
    """Which shots lie above the cut that splits the outcomes most evenly. None if all agree."""
    rows = np.ascontiguousarray(bits.array[:MAX_SHOTS])
    # Integers sort many times faster than strings of bytes, which hold any width.
    values = rows[:, 0].astype(int) if rows.shape[1] == 1 else rows.view(f"S{rows.shape[1]}")[:, 0]
    middle = np.partition(values, len(values) // 2)[len(values) // 2]
    marks = max(values > middle, values >= middle, key=np.var)
    return marks if marks.var() else None


def surprise(first: Marks, second: Marks) -> float:
    """−ln of a bound on the chance that independent shots agree this well, at any shift."""
    n = min(len(first), len(second))
    first, second = first[:n], second[:n]
    a, b = int(first.sum()), int(second.sum())
    common = np.fft.irfft(np.fft.rfft(first) * np.fft.rfft(second).conj(), n).round()
    excess = np.abs(n * common - a * b).max()
    if excess <= MIN_CORRELATION * math.sqrt(a * (n - a) * b * (n - b)):
        return 0
    k = np.arange(max(a + b - n, 0), min(a, b) + 1)
    k = k[np.abs(n * k - a * b) >= excess]
    tail = logsumexp(_log_choose(a, k) + _log_choose(n - a, b - k)) - _log_choose(n, b)
    return max(-float(tail) - math.log(n), 0)


def beyond_chance(surprises: list[float]) -> bool:
    """Whether one pair is too alike, or all together are (Fisher's method)."""
    if not surprises:
        return False
    alone = len(surprises) * math.exp(-max(surprises))
    return bool(min(alone, gammaincc(len(surprises), sum(surprises))) < FALSE_ALARM)


def _log_choose(n: int, k: int | NDArray[np.integer]) -> NDArray[np.floating]:
    return gammaln(n + 1) - gammaln(k + 1) - gammaln(n - k + 1)
