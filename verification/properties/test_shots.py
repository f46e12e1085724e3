"""Eq. S9: P shots estimate the probabilities without bias, and with the error σ/√P.

Each circuit runs several times at each P. Less scatter than Eq. S9 gives fails just as more does.
A comparison has the false-alarm rate `FALSE_ALARM`, in the normal approximation to the counts.
"""

import zlib

import numpy as np
from hypothesis import Phase, given, settings
from scipy import stats

from ..oracles import FALSE_ALARM, ROUNDING, fitted_slope
from ..strategies import circuits, costly

TITLE = "5. The shot error falls as 1/√P"
SHOTS, RUNS = np.array([256, 2048, 16384]), 8


def test_the_shot_error_falls_as_one_over_root_p(sample, record, seed):
    scatters = {}
    record.note = "distance of the slope from −½"

    # The smallest example that fails a statistical test is a marginal one, so none is sought.
    @settings(costly(0.25), phases=[Phase.generate])
    @given(circuits())
    def check(circuit):
        record.examples += 1
        unitary, state = circuit
        p = np.abs(unitary[:, : len(state)] @ state) ** 2
        first = zlib.crc32(unitary.tobytes() + state.tobytes(), seed) // 4
        seeds = iter(range(first, 2**31))
        counts = [[sample(*circuit, P, next(seeds)) for _ in range(RUNS)] for P in SHOTS]
        assert_unbiased(np.sum(counts, axis=(0, 1)), p)
        scatters[first] = scatter(np.array(counts), p)  # A circuit drawn twice counts once.

    check()
    squares, freedom = np.sum(list(scatters.values()), axis=0)
    size = np.sqrt(squares / freedom)
    for total, degrees in (*zip(squares, freedom, strict=True), (squares.sum(), freedom.sum())):
        lowest, highest = stats.chi2.interval(1 - FALSE_ALARM, degrees)
        assert lowest < total < highest, f"at P = {SHOTS}, the error is {size} times σ/√P"
    # The logarithm of an RMS with f degrees of freedom has the variance 1/2f.
    stderr = 1 / np.sqrt(2 * freedom.sum() * np.var(np.log(SHOTS)))
    slope = fitted_slope(SHOTS, size / np.sqrt(SHOTS))
    record.hold(abs(slope + 0.5), stats.norm.isf(FALSE_ALARM / 2) * stderr)


def assert_unbiased(counts, p):
    """Each outcome's count, over all runs, is one that its binomial distribution can give."""
    shots = counts.sum()
    lowest, highest = stats.binom.interval(1 - FALSE_ALARM, shots, p.clip(ROUNDING, 1 - ROUNDING))
    assert ((lowest <= counts) & (counts <= highest)).all(), f"{counts / shots} estimates {p}"


def scatter(counts, p):
    """Pearson's χ² of the runs about their mean at each P, and its degrees of freedom."""
    # Outcomes too rare for the normal approximation join the likeliest one.
    cell = np.where(p * SHOTS[0] < 10, p.argmax(), np.arange(len(p)))
    merge = cell[:, None] == np.unique(cell)
    counts, p = counts @ merge, p @ merge
    squares = (RUNS * counts.var(axis=1) / p).sum(axis=1) / SHOTS
    return squares, np.full(len(SHOTS), (RUNS - 1) * (len(p) - 1))
