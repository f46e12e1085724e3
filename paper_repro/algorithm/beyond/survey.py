"""Cut a run into cells on which its operators are smooth functions of time.

Halving a step measures its error only if the operators are smooth over it. Across a switch,
or around a short pulse, both runs can be wrong alike. So each cell is sampled at 13 Chebyshev
points, and halved until a polynomial describes those samples, and any of the run's evenly
spread probes that lie in it. This costs no Kraus step.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.polynomial.chebyshev import chebpts2, chebvander

from ..arrays import EPSILON, Complex, Integers, Real, effect
from .pace import spread, turning
from .step_size import NEGLIGIBLE

# From T times, the Hamiltonians (T, n, n) and the jump operators (T, K, n, n).
Sample = Callable[[Real], tuple[Complex, Complex]]

PROBES = 4096
MAX_STEPS = 10**6
_NODES = chebpts2(13)
_FIT = np.linalg.inv(chebvander(_NODES, len(_NODES) - 1))
# A unit switch anywhere in a cell leaves last coefficients of about a tenth.
_SWITCH = 10
# A cell around a switch is small enough once it can cost this share of tol.
_ROUGH = 1e-5
# Matrix entries sampled at once.
_ENTRIES = 2**18


class Cells(NamedTuple):
    """What a survey finds.

    Attributes:
        edges: The cells' boundaries.
        sizes: How much happens in each cell, in radians or decay times.
        missed: The effect of what the polynomials leave out.
        radians: The whole phase of the run.
    """

    edges: Real
    sizes: Real
    missed: float
    radians: float


def probes(start: float, end: float) -> Real:
    """Times spread evenly over a run, and off any round number."""
    return start + (end - start) * (np.arange(PROBES) + 2**-0.5) / PROBES


def sliver(edges: Real) -> float:
    """How far inside a cell its ends are sampled, which puts a switch on an edge outside."""
    return 16 * EPSILON * float(np.abs(edges).max())


def divided(edges: Real, counts: Integers) -> Real:
    """The edges after cutting each cell into its count of equal parts."""
    marks = np.cumsum([0, *counts])
    return np.interp(np.arange(marks[-1] + 1), marks, edges)


def require_few(steps: float) -> None:
    """Refuse more steps than can be built one by one."""
    if steps > MAX_STEPS:
        raise ValueError(
            f"the number of steps must be at most {MAX_STEPS:.0e} when H or c_ops depend on time; "
            f"this run takes at least {steps:.3g}. Ask for less accuracy or earlier times, or "
            "write H in a rotating frame"
        )


def survey(sample: Sample, dimension: int, edges: Real, tol: float) -> Cells:
    """Refine the given edges until the operators are smooth between them."""
    signal = _Signal(sample, dimension, edges)
    *_, rough = _refined(signal, edges, tol)
    if len(rough):  # Halving leaves a trail of cells on its way to a switch. Keep only the last.
        edges = np.union1d(edges, rough)
    edges, amplitudes, missed, _ = _refined(signal, edges, tol)

    widths, negligible = np.diff(edges), NEGLIGIBLE * tol / np.ptp(edges)
    points = signal.nodes(edges[:-1], edges[1:])[:, ::3]
    found = [
        (
            np.linalg.norm(effect(jumps), 2, axis=(1, 2)),
            turning(hamiltonians, jumps, negligible),
            spread(hamiltonians),
            np.linalg.norm(hamiltonians, 2, axis=(1, 2)),
        )
        for hamiltonians, jumps in signal.sampled(points.ravel())
    ]
    rates, turns, spreads, norms = np.hstack(found).reshape(4, *points.shape).max(axis=2)
    steady = amplitudes[:, 1:, 0].max(axis=1) <= negligible + _noise(amplitudes[:, 0, 0])
    # A wiggle of degree k and area a leaves an error of about a·(k/m)² after m steps.
    areas = widths[:, None] * np.maximum(amplitudes - _noise(amplitudes[:, :1]), 0).sum(axis=2)
    wiggles = (np.arange(len(_NODES)) * np.cbrt(areas)).max(axis=1)
    sizes = widths * (rates + np.where(steady, turns, spreads)) + wiggles
    return Cells(edges, sizes, missed, float(widths @ norms))


class _Signal:
    """The two parts of the Lindblad equation, seen through a few fixed vectors.

    It is linear in H and in the rates, and does not depend on how the jumps are mixed.
    """

    def __init__(self, sample: Sample, dimension: int, edges: Real) -> None:
        self._sample, self._batch = sample, max(_ENTRIES // dimension**2, 1)
        self._vectors = np.exp(2j * np.pi * np.random.default_rng(0).random((3, dimension)))
        self.sliver, self.probes = sliver(edges), probes(edges[0], edges[-1])
        self.probed = self(self.probes)

    def sampled(self, times: Real) -> Iterator[tuple[Complex, Complex]]:
        for start in range(0, len(times), self._batch):
            yield self._sample(times[start : start + self._batch])

    def nodes(self, left: Real, right: Real) -> Real:
        """The Chebyshev points of each cell."""
        return ((left + right) / 2)[:, None] + self.reach(right - left)[:, None] * _NODES

    def reach(self, widths: Real) -> Real:
        """How far each cell's outermost points lie from its middle."""
        return np.maximum(widths / 2 - self.sliver, 0)

    def __call__(self, times: Real) -> Complex:
        """For each time: the coherent part, ΣL†L and the jump term, each as one vector."""
        u, v, w = self._vectors
        parts = [
            (h @ v, effect(jumps) @ v, np.einsum("tki,tk->ti", jumps @ v, (jumps @ w @ u).conj()))
            for h, jumps in self.sampled(times.ravel())
        ]
        return np.concatenate(parts, axis=1).swapaxes(0, 1).reshape(*times.shape, 3, -1)


def _refined(signal: _Signal, edges: Real, tol: float) -> tuple[Real, Real, float, Real]:
    """The edges, each cell's amplitudes by degree and part, the effect missed, the rough edges."""
    left, right = edges[:-1], edges[1:]
    starts: list[Real] = []
    amplitudes, rough, missed = [], [], 0.0
    while len(left):
        require_few(len(left) + sum(map(len, starts)))
        widths = right - left
        series = np.einsum("kj,cjpi->ckpi", _FIT, signal(signal.nodes(left, right)))
        sizes = np.linalg.norm(series, axis=3)
        residuals = sizes[:, -2:].sum(axis=1)

        cell = np.searchsorted(left, signal.probes) - 1
        offsets, reach = signal.probes - (left + right)[cell] / 2, signal.reach(widths)[cell]
        inside = np.abs(offsets) < reach
        cell, terms = cell[inside], chebvander(offsets[inside] / reach[inside], len(_NODES) - 1)
        fitted = sum(term[:, None, None] * series[cell, k] for k, term in enumerate(terms.T))
        np.maximum.at(residuals, cell, np.linalg.norm(fitted - signal.probed[inside], axis=2))

        errors = _SWITCH * widths * np.maximum(residuals - _noise(sizes[:, 0]), 0).sum(axis=1)
        # Rounding a time moves a value by its slope, and no halving takes that away.
        jitter = _SWITCH * signal.sliver / 4 * (sizes.sum(axis=2) @ np.arange(len(_NODES)))
        smooth = errors <= tol / 16 * widths / np.ptp(edges) + jitter
        done = smooth | (errors <= _ROUGH * tol) | (widths <= 8 * signal.sliver)
        starts.append(left[done])
        amplitudes.append(sizes[done])
        rough += [left[done & ~smooth], right[done & ~smooth]]
        missed += float(errors[done].sum())
        left, middle, right = left[~done], (left + right)[~done] / 2, right[~done]
        left, right = (np.column_stack(pair).ravel() for pair in ((left, middle), (middle, right)))
    order = np.argsort(np.concatenate(starts))
    edges = np.append(np.concatenate(starts)[order], edges[-1])
    return edges, np.concatenate(amplitudes)[order], missed, np.concatenate(rough)


def _noise(size: Real) -> Real:
    """What rounding alone leaves in a fit to values of this size."""
    return 64 * EPSILON * size
