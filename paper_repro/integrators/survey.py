"""Cut a run into intervals on which its operators are smooth functions of time.

Halving a step measures its error only if the operators are smooth over it. Across a switch, or
around a short pulse, both runs can be wrong alike. So each interval is sampled at 13 Chebyshev
points. It is halved until one polynomial describes those samples, and also any of the run's
evenly spread probes that lie in it. This costs no Kraus step.

Scalar coefficients are also scanned, which is five times as dense. That has a say only where it
finds something that the samples and the probes have missed.
"""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.polynomial.chebyshev import chebpts2, chebvander

from ..algorithm.arrays import EPSILON, Complex, Real, effect
from .error_estimate import NEGLIGIBLE_SHARE
from .frequencies import energy_range, max_jump_frequency
from .lindbladian import Lindbladian, ModulatedOperator
from .scan import Signal, check_repeatable, place_probes, probe_part
from .time_grid import check_grid_size, endpoint_offset

_NODES = chebpts2(13)
_DEGREES = np.arange(len(_NODES))
_VALUES_TO_SERIES = np.linalg.inv(chebvander(_NODES, _DEGREES[-1]))
# A switch anywhere in an interval is about this many times as high as the series' last terms.
_SWITCH_HEIGHT = 10
# An interval around a switch is short enough once it can cost only this share of tol.
_SWITCH_SHARE = 1e-5
# The scan has found something new where it shows this many times the error that was seen.
_NEW_FINDING = 10
# This many matrix entries are sampled at once.
_BATCH_ENTRIES = 2**18


class Survey(NamedTuple):
    """What a survey finds.

    Attributes:
        grid: The times between which the operators are smooth.
        activity: How much happens in each interval, in radians or decay times.
        roughness_error: The effect on the state of what the polynomials leave out.
        radians: The whole phase of the run, ∫‖H‖dt.
    """

    grid: Real
    activity: Real
    roughness_error: float
    radians: float


class _Fit(NamedTuple):
    """Polynomials that describe the operators on a grid.

    Attributes:
        amplitudes: The size of each term, by interval, degree and part of the sketch.
        switches: The ends of the short intervals that no polynomial describes.
    """

    grid: Real
    amplitudes: Real
    roughness_error: float
    switches: Real


def survey_model(lindbladian: Lindbladian, grid: Real, tol: float) -> Survey:
    """Refine a grid until the operators are smooth between its times."""
    probes = place_probes(grid[0], grid[-1])
    probe_values = _sketch_operators(lindbladian, probes)
    check_repeatable(partial(_sketch_operators, lindbladian), probes, probe_values)
    signals = [
        probe_part(part, lindbladian, np.empty(0))
        for operator in lindbladian.operators
        for part in operator.varying
        if isinstance(part, ModulatedOperator)
    ]
    fit = _fit_polynomials(lindbladian, grid, probe_values, signals, tol)
    if len(fit.switches):
        # Halving leaves a trail of intervals on its way to a switch. Only the last is needed.
        grid = np.union1d(grid, fit.switches)
        fit = _fit_polynomials(lindbladian, grid, probe_values, signals, tol)

    grid, amplitudes = fit.grid, fit.amplitudes
    widths, negligible_rate = np.diff(grid), NEGLIGIBLE_SHARE * tol / np.ptp(grid)
    points = _place_nodes(grid[:-1], grid[1:], endpoint_offset(grid))[:, ::3]
    batches = [
        (
            np.linalg.norm(effect(jumps), 2, axis=(1, 2)),
            max_jump_frequency(hamiltonians, jumps, negligible_rate),
            energy_range(hamiltonians),
            np.linalg.norm(hamiltonians, 2, axis=(1, 2)),
        )
        for hamiltonians, jumps in _sample_in_batches(lindbladian, points.ravel())
    ]
    largest = np.hstack(batches).reshape(4, *points.shape).max(axis=2)
    rates, jump_frequencies, energy_ranges, norms = largest

    # A constant H is applied exactly. One that changes has to be resolved in full.
    change_of_h, mean_of_h = amplitudes[:, 1:, 0].max(axis=1), amplitudes[:, 0, 0]
    h_is_constant = change_of_h <= negligible_rate + _rounding_noise(mean_of_h)
    frequencies = np.where(h_is_constant, jump_frequencies, energy_ranges)
    # A term of degree k and area a leaves an error of about a·(k/m)² after m steps.
    above_noise = np.maximum(amplitudes - _rounding_noise(amplitudes[:, :1]), 0)
    areas = widths[:, None] * above_noise.sum(axis=2)
    modulation = (_DEGREES * np.cbrt(areas)).max(axis=1)
    activity = widths * (rates + frequencies) + modulation
    return Survey(grid, activity, fit.roughness_error, float(widths @ norms))


def _fit_polynomials(
    lindbladian: Lindbladian, grid: Real, probe_values: Complex, signals: list[Signal], tol: float
) -> _Fit:
    """Halve every interval until a polynomial fits it, or until it is too short to matter."""
    offset, probes = endpoint_offset(grid), place_probes(grid[0], grid[-1])
    left, right = grid[:-1], grid[1:]
    starts: list[Real] = []
    amplitudes, switches, roughness_error = [], [], 0.0
    while len(left):
        check_grid_size(len(left) + sum(map(len, starts)))
        widths = right - left
        values = _sketch_operators(lindbladian, _place_nodes(left, right, offset))
        series = np.einsum("kj,cjpi->ckpi", _VALUES_TO_SERIES, values)
        sizes = np.linalg.norm(series, axis=3)

        # The misfit is the size of the last two terms, or the miss at a probe if that is larger.
        misfits = sizes[:, -2:].sum(axis=1)
        interval = np.searchsorted(left, probes) - 1
        from_middle = probes - (left + right)[interval] / 2
        half_span = np.maximum(widths / 2 - offset, 0)[interval]
        inside = np.abs(from_middle) < half_span
        interval = interval[inside]
        basis = chebvander(from_middle[inside] / half_span[inside], _DEGREES[-1])
        fitted = sum(basis[:, k, None, None] * series[interval, k] for k in _DEGREES)
        np.maximum.at(misfits, interval, np.linalg.norm(fitted - probe_values[inside], axis=2))

        above_noise = np.maximum(misfits - _rounding_noise(sizes[:, 0]), 0)
        errors = _SWITCH_HEIGHT * widths * above_noise.sum(axis=1)
        # Rounding a time moves a value by its slope, and no halving takes that away.
        jitter = _SWITCH_HEIGHT * offset / 4 * (sizes.sum(axis=2) @ _DEGREES)
        smooth_limits = tol / 16 * widths / np.ptp(grid) + jitter
        limits = np.maximum(smooth_limits, _SWITCH_SHARE * tol)
        is_smooth, is_done = errors <= smooth_limits, errors <= limits

        kept = np.flatnonzero(is_done & (widths > 8 * offset))
        for signal in signals if len(kept) else []:
            inner_ends = left[kept] + offset, right[kept] - offset
            found = _bound_scanned_errors(lindbladian, signal, *inner_ends, series[kept])
            is_done[kept] &= found <= np.maximum(limits, _NEW_FINDING * errors)[kept]
        is_done |= widths <= 8 * offset

        starts.append(left[is_done])
        amplitudes.append(sizes[is_done])
        switches += [left[is_done & ~is_smooth], right[is_done & ~is_smooth]]
        roughness_error += float(errors[is_done].sum())
        left, right = _halve_intervals(left[~is_done], right[~is_done])
    order = np.argsort(np.concatenate(starts))
    grid = np.append(np.concatenate(starts)[order], grid[-1])
    return _Fit(grid, np.concatenate(amplitudes)[order], roughness_error, np.concatenate(switches))


def _bound_scanned_errors(
    lindbladian: Lindbladian, signal: Signal, left: Real, right: Real, series: Complex
) -> Real:
    """Judge the sketch's series where a scanned coefficient strays most from its own series."""
    _, times = signal.find_worst_probes(left, right, signal.interpolate(left, right, len(_NODES)))
    basis = chebvander((2 * times - left - right) / (right - left), _DEGREES[-1])
    fitted = np.einsum("ck,ckpi->cpi", basis, series)
    misses = np.linalg.norm(fitted - _sketch_operators(lindbladian, times), axis=2)
    above_noise = np.maximum(misses - _rounding_noise(np.linalg.norm(series[:, 0], axis=2)), 0)
    return _SWITCH_HEIGHT * (right - left) * above_noise.sum(axis=1)


def _sketch_operators(lindbladian: Lindbladian, times: Real) -> Complex:
    """At each time, reduce H, ΣL†L and the jump term to one vector each.

    The sketch is linear in H and in the rates, and does not depend on how the jumps are mixed.
    """
    u, v, w = np.exp(2j * np.pi * np.random.default_rng(0).random((3, lindbladian.dimension)))
    batches = []
    for hamiltonians, jumps in _sample_in_batches(lindbladian, times.ravel()):
        jump_term = np.einsum("tki,tk->ti", jumps @ v, (jumps @ w @ u).conj())
        batches.append((hamiltonians @ v, effect(jumps) @ v, jump_term))
    return np.concatenate(batches, axis=1).swapaxes(0, 1).reshape(*times.shape, 3, -1)


def _sample_in_batches(lindbladian: Lindbladian, times: Real) -> Iterator[tuple[Complex, Complex]]:
    batch_size = max(_BATCH_ENTRIES // lindbladian.dimension**2, 1)
    for start in range(0, len(times), batch_size):
        yield lindbladian.sample(times[start : start + batch_size])


def _place_nodes(left: Real, right: Real, offset: float) -> Real:
    """Return the Chebyshev points of each interval, with the outermost `offset` inside it."""
    half_spans = np.maximum((right - left) / 2 - offset, 0)
    return ((left + right) / 2)[:, None] + half_spans[:, None] * _NODES


def _halve_intervals(left: Real, right: Real) -> tuple[Real, Real]:
    middle = (left + right) / 2
    return np.column_stack([left, middle]).ravel(), np.column_stack([middle, right]).ravel()


def _rounding_noise(size: Real) -> Real:
    """What rounding alone leaves in a fit to values of this size."""
    return 64 * EPSILON * size
