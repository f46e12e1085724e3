"""Minimal Kraus sets: any map on dimension n needs at most n² operators.

A map depends on its operators only through the Gram matrix Σ vec(M)·vec(M)†.
Any other factorisation of that n² × n² matrix is the same map.
"""

import math
from functools import reduce

import numpy as np

from ..arrays import EPSILON, Complex, dagger, with_spectrum
from ..limits import require_room
from ..measurement import pivoted_cholesky

# A Gram matrix takes 16 MiB at dimension 32 and 256 MiB at 64.
MAX_GRAM_DIMENSION = 32
# An operator this much smaller than the largest carries a weight far below rounding.
_AMPLITUDE = 1e-10


def rounding(dimension: int) -> float:
    """The relative size below which an entry of a product is taken for rounding."""
    return 4 * dimension * EPSILON


def minimal(kraus: Complex) -> Complex:
    """The fewest operators with the same map, from an SVD of the stacked operators."""
    n = kraus.shape[-1]
    _, singular, rows = np.linalg.svd(kraus.reshape(-1, n * n), full_matrices=False)
    present = singular > rounding(n) * np.linalg.norm(singular)
    operators: Complex = (singular[present, None] * rows[present]).reshape(-1, n, n)
    return operators


def products(later: Complex, earlier: Complex) -> Complex:
    """Every product of an operator in `later` with one in `earlier`."""
    n = later.shape[-1]
    require_room(later.shape[-3] * earlier.shape[-3], n)
    pairs = later[..., :, None, :, :] @ earlier[..., None, :, :, :]
    return pairs.reshape(*later.shape[:-3], -1, n, n)


def compose(later: Complex, earlier: Complex) -> Complex:
    """A minimal Kraus set for one map followed by another.

    Two full sets have n⁴ products. Their Gram matrix is a contraction of the two
    sets' own Gram matrices, so the products are formed only when they are few.
    """
    n = later.shape[-1]
    if len(later) * len(earlier) <= n:
        return minimal(products(later, earlier))
    if n > MAX_GRAM_DIMENSION:
        return minimal(_mixed_products(later, earlier))
    return from_gram(_regroup(_regroup(_gram(later), n) @ _regroup(_gram(earlier), n), n))


def from_gram(gram: Complex) -> Complex:
    """A minimal Kraus set for the map with this Gram matrix."""
    n = math.isqrt(len(gram))
    cutoff = rounding(n) * gram.diagonal().real.max()
    return pivoted_cholesky(gram, cutoff).T.reshape(-1, n, n)


def complete(kraus: Complex) -> Complex:
    """M_k·(ΣM†M)^(−1/2): the nearest set that preserves the trace."""
    triangle = np.linalg.qr(kraus.reshape(*kraus.shape[:-3], -1, kraus.shape[-1]), mode="r")
    _, singular, right = np.linalg.svd(triangle)
    return kraus @ with_spectrum(dagger(right), 1 / singular)[..., None, :, :]


def _mixed_products(later: Complex, earlier: Complex) -> Complex:
    """The same map as all the products, from about as many mixtures of them as are needed.

    The numbers u†·M·v for a few arbitrary u and v reveal which mixtures of the products
    M vanish, and they cost far less than the products do.
    """
    n, count = later.shape[-1], len(later) * len(earlier)
    require_room(count, n)
    rng, tests = np.random.default_rng(0), len(later) + len(earlier)
    while True:
        tests *= 2
        left, right = rng.normal(size=(2, n, tests, 2)) @ [1, 1j]
        sketch = (left.T @ later).transpose(1, 0, 2) @ (earlier @ right).T
        mixtures, singular, _ = np.linalg.svd(sketch.reshape(tests, count).T, full_matrices=False)
        rank = np.sum(singular > _AMPLITUDE * singular[0])
        if 1.25 * rank <= tests:  # The spare tests show that no mixture was missed.
            shares = mixtures[:, :rank].T.conj().reshape(rank, len(later), len(earlier))
            parts = (m @ np.tensordot(shares[:, k], earlier, 1) for k, m in enumerate(later))
            return reduce(np.add, parts)


def _gram(kraus: Complex) -> Complex:
    rows = kraus.reshape(len(kraus), -1)
    return rows.T @ rows.conj()


def _regroup(matrix: Complex, n: int) -> Complex:
    """Exchange the index pairs (ij)(kl) and (ik)(jl)."""
    return matrix.reshape(n, n, n, n).swapaxes(1, 2).reshape(matrix.shape)
