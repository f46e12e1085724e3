"""How fast a model moves, as far as the error of a step is concerned.

A step applies exp(−iHδt) exactly, so H matters only by how fast it turns the jump terms.
Seen from the frame that turns with H, the entry of L between the energies a and b turns at
E_a − E_b, and LρL† at the differences of these. A jump with one frequency, such as a cavity's
decay, does not turn at all, however large H is.
"""

import numpy as np

from ..arrays import Complex, Real, dagger, frobenius


def turning(hamiltonian: Complex, jumps: Complex, negligible: float) -> Real:
    """The fastest frequency of the jump terms, for one model or for each of a stack.

    Entries of L that change the rates by less than `negligible` altogether are left out.
    """
    energies, basis = np.linalg.eigh(hamiltonian[..., None, :, :])
    effects = np.abs(dagger(basis) @ jumps @ basis) * frobenius(jumps)[..., None, None]
    present = 2 * jumps.shape[-3] * jumps.shape[-1] * effects > negligible
    frequencies = np.broadcast_to(energies[..., :, None] - energies[..., None, :], present.shape)
    highest = frequencies.max(axis=(-2, -1), where=present, initial=-np.inf)
    lowest = frequencies.min(axis=(-2, -1), where=present, initial=np.inf)
    return np.minimum((highest - lowest).max(axis=-1, initial=0), spread(hamiltonian))


def spread(hamiltonian: Complex) -> Real:
    """The range of the energies: the fastest frequency that H can give anything."""
    return np.ptp(np.linalg.eigvalsh(hamiltonian), axis=-1)
