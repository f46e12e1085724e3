"""A fourth-order step that is still a Kraus map, for states as accurate as QuTiP's.

Take the evolution between jumps, G, as given, and apply the classical Runge-Kutta rule
to the jump term J(ρ) = δt·ΣLρL†. With G₁ and G₂ for the two halves of the step, and J
taken at its start, its middle and its end:

    k₁ = J(ρ)      k₂ = J(G₁(ρ + k₁/2))      k₃ = J(G₁ρ + k₂/2)      k₄ = J(G₂(G₁ρ + k₃))
    ρ′ = G₂(G₁(ρ + k₁/6) + (k₂ + k₃)/3) + k₄/6

No weight is negative, so this is a sum of terms MρM†. They number about K⁴ for K jumps,
too many for circuits, and are applied in the nested form above. ΣM†M is I + O(δt⁵), and
completing the set makes it I.
"""

from functools import partial
from typing import NamedTuple

import numpy as np
from scipy.linalg import expm

from ..arrays import Complex, dagger, effect, with_spectrum
from ..kraus import require_short_step
from .minimal import from_gram
from .second_order import MAX_DECAY


class Nested(NamedTuple):
    """One step, in the nested form.

    Attributes:
        completion: (ΣM†M)^(−1/2), which acts first.
        halves: G₁ and G₂.
        jumps: √δt·L at the start, the middle and the end.
    """

    completion: Complex
    halves: Complex
    jumps: Complex

    def apply(self, rho: Complex) -> Complex:
        """The state after the step."""
        first, second = (partial(_between, half) for half in self.halves)
        start, middle, end = (partial(_summed, jumps) for jumps in self.jumps)
        rho = _between(self.completion, rho)
        free, k1 = first(rho), first(start(rho))
        k2 = middle(free + k1 / 2)
        k3 = middle(free + k2 / 2)
        k4 = end(second(free + k3))
        return second(free + k1 / 6 + (k2 + k3) / 3) + k4 / 6

    def kraus(self) -> Complex:
        """A minimal Kraus set for the step, from what it does to each |k⟩⟨l|."""
        n = len(self.completion)
        images = self.apply(np.eye(n * n, dtype=complex).reshape(-1, n, n))
        return from_gram(images.reshape(n, n, n, n).transpose(2, 0, 3, 1).reshape(n * n, n * n))


def runge_kutta_step(hamiltonian: Complex, jumps: Complex, dt: float) -> Nested:
    """The step for operators that are constant."""
    return varying_step(np.array([hamiltonian] * 3), np.array([jumps] * 3), dt)


def varying_step(hamiltonians: Complex, jumps: Complex, dt: float) -> Nested:
    """The step for operators given, along the first axis, at its start, middle and end."""
    require_short_step(jumps, dt, MAX_DECAY, "the fourth-order step")
    jumps = np.sqrt(dt) * jumps
    start, middle, end = -1j * dt * hamiltonians - effect(jumps) / 2
    # Each half's exponent is Magnus's, for the parabola through the three generators.
    first, second = (
        expm((5 * near + 8 * middle - far) / 24 + sign * (middle @ near - near @ middle) / 48)
        for near, far, sign in ((start, end, 1), (end, start, -1))
    )
    values, basis = np.linalg.eigh(_effect(dagger(first), dagger(second), dagger(jumps)))
    return Nested(with_spectrum(basis, values**-0.5), np.array([first, second]), jumps)


def _effect(first: Complex, second: Complex, jumps: Complex) -> Complex:
    """ΣM†M: the nested form read backwards from I, given the adjoints of its operators."""
    start, middle = (partial(_summed, each) for each in jumps[:2])
    direct = second @ dagger(second)
    fourth = _between(second, effect(dagger(jumps[2])) / 6)
    third = middle(direct / 3 + fourth)
    later = middle(direct / 3 + third / 2)
    free = _between(first, direct + fourth + third + later)
    return free + start(_between(first, direct / 6 + later / 2))


def _between(operator: Complex, rho: Complex) -> Complex:
    return operator @ rho @ dagger(operator)


def _summed(operators: Complex, rho: Complex) -> Complex:
    return _between(operators, rho[..., None, :, :]).sum(axis=-3)
