"""Run one circuit for terms that are the same (Methods, "Reduction of terms").

Both reductions leave the map unchanged, because the merged terms' weight goes
to the one that stays.
"""

import numpy as np

from .arrays import Complex, Integers, Real, frobenius
from .terms import Terms

# Relative to a term's norm. Equal products differ by rounding, about 1e-16 a factor.
EQUALITY_TOLERANCE = 1e-12


def merge_duplicates(terms: Terms, tolerance: float = EQUALITY_TOLERANCE) -> Terms:
    """Count identical matrices once, and add their multiplicities."""
    norms, directions = _polar(terms)
    leaders = _leaders(np.column_stack([directions, np.log(norms)]), tolerance)
    return _merge(terms, leaders, terms.weights)


def merge_proportional(terms: Terms, tolerance: float = EQUALITY_TOLERANCE) -> Terms:
    """Merge terms "different by only a constant": c·M adds |c|² to the weight of M."""
    norms, directions = _polar(terms)
    phases = np.exp(1j * np.angle(directions @ _probe(directions.shape[1])))
    # The largest of a group stands for it: its circuit succeeds most often.
    by_size = np.argsort(-norms, kind="stable")
    leaders = np.empty_like(by_size)
    leaders[by_size] = by_size[_leaders((directions / phases[:, None])[by_size], tolerance)]
    return _merge(terms, leaders, terms.weights * (norms / norms[leaders]) ** 2)


def _polar(terms: Terms) -> tuple[Real, Complex]:
    """Each term as its norm and a flat unit vector."""
    norms = frobenius(terms.operators)
    return norms, terms.operators.reshape(-1, terms.dropped.size) / norms[:, None]


def _merge(terms: Terms, leaders: Integers, weights: Real) -> Terms:
    kept = np.unique(leaders)
    totals = np.zeros(len(terms))
    np.add.at(totals, leaders, weights)
    return Terms(terms.operators[kept], totals[kept], terms.words[kept], terms.dropped)


def _probe(length: int) -> Complex:
    """A fixed unit vector with no structure that a model's terms could share."""
    real, imaginary = np.random.default_rng(0).normal(size=(2, length))
    vector: Complex = real + 1j * imaginary
    return vector / float(np.linalg.norm(vector))


def _leaders(rows: Complex, tolerance: float) -> Integers:
    """For each row, the index of the earliest row that stands for it.

    Close rows have close projections, so sorting on one projection splits them
    into short runs, and only rows in the same run are compared. Hashing rounded
    entries would separate equal rows that straddle a rounding boundary.
    """
    keys = (rows @ _probe(rows.shape[1])).real
    order = np.argsort(keys)
    runs = np.empty_like(order)
    runs[order] = np.cumsum(np.diff(keys[order], prepend=keys[order[:1]]) > tolerance)
    leaders = np.arange(len(rows))
    waiting = leaders.copy()
    while len(waiting):
        _, first, run = np.unique(runs[waiting], return_index=True, return_inverse=True)
        candidates = waiting[first][run]
        same = np.linalg.norm(rows[waiting] - rows[candidates], axis=1) <= tolerance
        leaders[waiting[same]] = candidates[same]
        waiting = waiting[~same]
    return leaders
