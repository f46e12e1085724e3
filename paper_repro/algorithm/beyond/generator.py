"""Read a Hamiltonian and jump operators from a Liouvillian.

With G = −iH − ½ΣL†L, the Lindblad equation is dρ/dt = Gρ + ρG† + ΣLρL†. Its Gram matrix is
vec(G)·vec(I)† + vec(I)·vec(G)† + Σ vec(L)·vec(L)†. The jumps may be taken traceless. Applying
the matrix to vec(I) then gives G, and projecting vec(I) out leaves the jumps.
"""

import math

import numpy as np

from ..arrays import Complex, Real, dagger, effect, frobenius
from .minimal import rounding


def lindblad_form(liouvillians: Complex) -> tuple[Complex, Complex, Real]:
    """For a stack that acts on stacked columns: each H, its jumps, and the rate of the rest.

    The rest is what no Lindblad equation has: a negative rate, or a change of the trace or
    of Hermiticity.
    """
    count, n = len(liouvillians), math.isqrt(liouvillians.shape[-1])
    gram = (
        liouvillians.reshape(count, n, n, n, n).transpose(0, 2, 4, 1, 3).reshape(count, n * n, -1)
    )
    # Only the entries that some operator has take part, and in most models these are few.
    identity = np.eye(n).ravel()
    used = np.flatnonzero(gram.any(axis=(0, 1)) | gram.any(axis=(0, 2)) | (identity > 0))
    gram, identity = gram[:, used[:, None], used], identity[used]
    rest = frobenius(gram - dagger(gram))
    gram = (gram + dagger(gram)) / 2

    def operators(vectors: Complex) -> Complex:
        full = np.zeros((*vectors.shape[:-1], n * n), complex)
        full[..., used] = vectors
        return full.reshape(*vectors.shape[:-1], n, n)

    drift = gram @ identity / n
    drift -= (drift @ identity / (2 * n))[:, None] * identity
    outer = drift[:, :, None] * identity
    rates, vectors = np.linalg.eigh(gram - outer - dagger(outer))
    rest -= rates.clip(max=0).sum(axis=1)
    rates[rates <= rounding(n) * np.abs(gram).max(axis=(1, 2))[:, None]] = 0
    jumps = operators((vectors * np.sqrt(rates)[:, None]).swapaxes(1, 2)[:, rates.any(axis=0)])
    drift = operators(drift)
    rest += np.linalg.norm(drift + dagger(drift) + effect(jumps), 2, axis=(1, 2))
    return 0.5j * (drift - dagger(drift)), jumps, rest
