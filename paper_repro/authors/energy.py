"""The energy of Fig. 3, as the authors' code measures it (Eqs. 5 and 6).

The norm is the Frobenius norm. L†M is multiplied classically, and dilated once. The trace that
the thresholds remove is not corrected for, which lowers the energy by ‖H‖ times that loss.
"""

import numpy as np

from ..algorithm.arrays import Complex, Real, dagger
from ..algorithm.measurement import Observable, cholesky


def factor_hamiltonian(H: Complex) -> Observable:
    """‖H‖ and L†, where LL† = (H + ‖H‖) / 2‖H‖."""
    norm = float(np.linalg.norm(H, "fro"))
    shifted = (H + norm * np.eye(len(H))) / (2 * norm)
    return Observable(norm, dagger(cholesky(shifted)))


def compute_energy(norm: float, probability: Real) -> Real:
    """2‖H‖·p − ‖H‖, where p is the weighted probability of the first five outcomes after L†M."""
    return 2 * norm * probability - norm
