"""A second-order step that is still a Kraus map.

With G(t) = exp(−iHt − ½t·ΣL†L) for the evolution between jumps, the exact step
is a sum over the number of jumps and an integral over their times. Each term is
completely positive, and j jumps contribute O(δtʲ). Keeping up to two jumps, all
at the midpoint, leaves an error of O(δt³):

    no jump     G(δt)
    one jump    √δt · G(δt/2) L_k G(δt/2)
    two jumps   (δt/√2) · G(δt/2) L_j L_k G(δt/2)

ΣM†M is then I + O(δt³), so completing the set preserves the trace exactly at no
cost in order. Cao and Lu study schemes of this family (arXiv:2103.01194).
"""

import numpy as np
from scipy.linalg import expm

from ..arrays import Complex, effect, frobenius
from ..kraus import jump_operators, require_short_step
from .minimal import complete, compose, products

# Completion divides by singular values of at least exp(−δt·‖ΣL†L‖/2). Up to this
# bound, that leaves the set complete to 1e-12.
MAX_DECAY = 10


def midpoint_step(hamiltonian: Complex, jumps: Complex, dt: float) -> Complex:
    """Kraus operators for one step, with the no-jump operator first."""
    require_short_step(jumps, dt, MAX_DECAY, "order=2")
    n = hamiltonian.shape[-1]
    half = expm((-1j * hamiltonian - effect(jumps) / 2) * (dt / 2))[..., None, :, :]
    single = jump_operators(jumps, dt)
    # Plain products keep the jumps' low rank. Many of them are cheaper as a minimal set.
    pairs = compose if jumps.ndim == 3 and len(jumps) > 2 * n else products
    stay = np.broadcast_to(np.eye(n), half.shape)
    middle: Complex = np.concatenate([stay, single, pairs(single, single) / 2**0.5], axis=-3)
    present = np.atleast_2d(frobenius(middle)).any(axis=0)
    return complete(half @ middle[..., present, :, :] @ half)
