"""A whole Kraus set as one unitary on the system and a register of ancillas."""

import numpy as np
from scipy.linalg import null_space

from ..algorithm.arrays import Complex, dagger, effect, with_spectrum


def dilate_channel(kraus: Complex, levels: int, ancilla_levels: int) -> Complex:
    """A unitary that takes |0⟩|φ⟩ to Σ |k⟩·M_k|φ⟩. Discarding |k⟩ leaves Eq. 8.

    The system is padded to `levels` states, and the step leaves the added ones alone.
    """
    count, n, _ = kraus.shape
    blocks = np.zeros((ancilla_levels, levels, levels), complex)
    blocks[0] = np.eye(levels)
    blocks[:count, :n, :n] = kraus
    return extend_to_unitary(blocks.reshape(-1, levels))


def dilate_terms(operators: Complex, levels: int, ancilla_levels: int) -> Complex:
    """The same for operators with ΣM†M ≤ I, defined on the first n states alone.

    As in Eq. 3, the weight that they lack goes to the next n states. Unless the set is
    complete, `levels` must hold those too.
    """
    count, n, _ = operators.shape
    blocks = np.zeros((ancilla_levels, levels, n), complex)
    blocks[:count, :n] = operators
    if levels >= 2 * n:
        lacking, basis = np.linalg.eigh(np.eye(n) - effect(operators))
        blocks[0, n : 2 * n] = with_spectrum(basis, np.sqrt(lacking.clip(0)))
    return extend_to_unitary(blocks.reshape(-1, n))


def extend_to_unitary(isometry: Complex) -> Complex:
    """Add columns to orthonormal columns until they make a unitary."""
    return np.hstack([isometry, null_space(dagger(isometry))])
