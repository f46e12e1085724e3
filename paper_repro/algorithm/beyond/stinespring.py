"""A whole Kraus set as one unitary on the system and an ancilla register."""

import numpy as np
from scipy.linalg import null_space

from ..arrays import Complex, dagger, effect, with_spectrum


def stinespring(kraus: Complex, levels: int, ancilla_levels: int) -> Complex:
    """A unitary that takes |0⟩|φ⟩ to Σ |k⟩·M_k|φ⟩. Discarding |k⟩ leaves Eq. 8.

    The system is padded to `levels` states, and the step leaves the added ones alone.
    """
    count, n, _ = kraus.shape
    blocks = np.zeros((ancilla_levels, levels, levels), complex)
    blocks[0] = np.eye(levels)
    blocks[:count, :n, :n] = kraus
    return _unitary(blocks.reshape(-1, levels))


def shared_dilation(operators: Complex, levels: int, ancilla_levels: int) -> Complex:
    """The same for operators with ΣM†M ≤ I, on the first n states alone.

    As in Eq. 3, what they lack goes to the next n states. `levels` must hold those too,
    unless the set is complete.
    """
    count, n, _ = operators.shape
    blocks = np.zeros((ancilla_levels, levels, n), complex)
    blocks[:count, :n] = operators
    if levels >= 2 * n:
        lacking, basis = np.linalg.eigh(np.eye(n) - effect(operators))
        blocks[0, n : 2 * n] = with_spectrum(basis, np.sqrt(lacking.clip(0)))
    return _unitary(blocks.reshape(-1, n))


def _unitary(isometry: Complex) -> Complex:
    return np.hstack([isometry, null_space(dagger(isometry))])
