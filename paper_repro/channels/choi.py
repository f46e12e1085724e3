"""The Choi matrix of a map, C = Σ vec(M)·vec(M)†, where vec joins the rows of M.

A map depends on its Kraus operators only through this n² × n² matrix, so any other
factorisation of C gives the same map.
"""

import math

from ..algorithm.arrays import Complex, rounding_level
from ..algorithm.measurement import pivoted_cholesky

# A Choi matrix takes 16 MiB at dimension 32, and 256 MiB at dimension 64.
MAX_CHOI_DIMENSION = 32


def choi_from_kraus(operators: Complex) -> Complex:
    """The Choi matrix of a set of Kraus operators."""
    rows = operators.reshape(len(operators), -1)
    return rows.T @ rows.conj()


def kraus_from_choi(choi: Complex) -> Complex:
    """The fewest Kraus operators that have this Choi matrix."""
    n = math.isqrt(len(choi))
    cutoff = rounding_level(n) * choi.diagonal().real.max()
    return pivoted_cholesky(choi, cutoff).T.reshape(-1, n, n)


def choi_from_superoperator(superoperators: Complex) -> Complex:
    """The Choi matrix of a superoperator, or of each in a stack.

    The superoperator acts on the stacked columns of ρ, as those of QuTiP and Qiskit do.
    """
    n = math.isqrt(superoperators.shape[-1])
    by_index = superoperators.reshape(-1, n, n, n, n)
    return by_index.transpose(0, 2, 4, 1, 3).reshape(superoperators.shape)


def compose_choi(later: Complex, earlier: Complex) -> Complex:
    """The Choi matrix of one map followed by another."""
    return _reshuffle(_reshuffle(later) @ _reshuffle(earlier))


def _reshuffle(matrix: Complex) -> Complex:
    """Turn a Choi matrix into the superoperator on the joined rows of ρ, or back again."""
    n = math.isqrt(len(matrix))
    return matrix.reshape(n, n, n, n).swapaxes(1, 2).reshape(matrix.shape)
