"""Measure observables in their own eigenbasis. Not in the paper."""

from collections.abc import Sequence

import numpy as np

from ...algorithm.arrays import Complex, Real, dagger
from .readout import Readout

# An observable counts as diagonal in a basis if the rest is this share of the spread of its
# values. Computed eigenvectors are usually better. Where they are not, it gets its own readout.
_OFF_DIAGONAL_SHARE = 1e-11


class EigenbasisReadout(Readout):
    """Turn the observable's eigenvectors into the basis states, and read off its eigenvalues.

    When one circuit holds the whole state, the standard error is then √(Var A / shots), whatever
    the norm or the offset of A. Observables that commute share a readout, and diagonal ones
    share that of the populations.
    """

    @classmethod
    def plan(cls, observables: Sequence[Complex], dimension: int) -> list[Readout]:
        # An offset changes no eigenvector, and left in it would drown the rest in rounding.
        offsets = np.array([np.trace(each).real / dimension for each in observables])
        centred = [
            each - offset * np.eye(dimension)
            for each, offset in zip(observables, offsets, strict=True)
        ]
        groups: list[list[int]] = [[]]
        bases = [np.eye(dimension, dtype=complex)]
        for index, matrix in enumerate(centred):
            if _is_diagonal(matrix):
                groups[0].append(index)
                continue
            for position, group in enumerate(groups[1:], start=1):
                basis = _find_common_basis([centred[member] for member in (*group, index)])
                if basis is not None:
                    group.append(index)
                    bases[position] = basis
                    break
            else:
                groups.append([index])
                bases.append(np.linalg.eigh(matrix)[1])

        readouts: list[Readout] = []
        for group, basis in zip(groups, bases, strict=True):
            values = np.reshape([_take_diagonal(centred[i], basis) for i in group], (-1, dimension))
            operator = dagger(basis) if readouts else None
            readouts.append(
                cls(operator, tuple(group), values, offsets[group], reads_populations=not readouts)
            )
        return readouts


def _find_common_basis(matrices: list[Complex]) -> Complex | None:
    """Return eigenvectors, as columns, that all the matrices share, or None if they share none.

    If they commute, a generic combination has a repeated eigenvalue only where all of them do.
    """
    weights = np.random.default_rng(0).uniform(1, 2, len(matrices))
    scaled = [matrix / np.linalg.norm(matrix) for matrix in matrices]
    _, basis = np.linalg.eigh(np.tensordot(weights, scaled, 1))
    is_shared = all(_is_diagonal(dagger(basis) @ matrix @ basis) for matrix in scaled)
    return basis if is_shared else None


def _take_diagonal(matrix: Complex, basis: Complex) -> Real:
    return np.einsum("ji,ji->i", basis.conj(), matrix @ basis).real


def _is_diagonal(matrix: Complex) -> bool:
    off_diagonal = matrix - np.diag(matrix.diagonal())
    return bool(
        np.linalg.norm(off_diagonal) <= _OFF_DIAGONAL_SHARE * np.ptp(matrix.diagonal().real)
    )
