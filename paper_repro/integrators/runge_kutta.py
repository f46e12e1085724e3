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

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy.linalg import expm

from ..algorithm.arrays import Complex, dagger, effect, with_spectrum
from ..algorithm.limits import TooManyTerms
from ..channels.channel import CALL_COST, Channel
from ..channels.choi import MAX_CHOI_DIMENSION, choi_from_superoperator, kraus_from_choi
from .integrator import Integrator
from .midpoint import MAX_DECAY


@dataclass(frozen=True, eq=False)
class RungeKuttaChannel(Channel):
    """One step, in the nested form above.

    Attributes:
        completion: (ΣM†M)^(−1/2), which acts first.
        half_steps: G₁ and G₂.
        jumps: √δt·L at the start, the middle and the end.
    """

    completion: Complex
    half_steps: Complex
    jumps: Complex

    @property
    def dimension(self) -> int:
        return len(self.completion)

    @property
    def operators(self) -> Complex:
        """A minimal Kraus set, from what the step does to each |k⟩⟨l|."""
        n = self.dimension
        if n > MAX_CHOI_DIMENSION:
            raise TooManyTerms(
                f"the terms of the fourth-order step are limited to dimension "
                f"{MAX_CHOI_DIMENSION}; got {n}"
            )
        units = np.eye(n * n, dtype=complex).reshape(-1, n, n).swapaxes(1, 2)
        superoperator = self.apply(units).swapaxes(1, 2).reshape(n * n, n * n).T
        return kraus_from_choi(choi_from_superoperator(superoperator))

    @property
    def cost(self) -> int:
        n_operators = 4 * self.jumps.shape[1] + 5
        return int(2 * n_operators * self.dimension**3 + 20 * CALL_COST)

    def build_action(self) -> Callable[[Complex], Complex]:
        return self.apply

    def apply(self, rho: Complex) -> Complex:
        first, second = (partial(_conjugate, half) for half in self.half_steps)
        start, middle, end = (partial(_apply_jumps, jumps) for jumps in self.jumps)
        rho = _conjugate(self.completion, rho)
        free, k1 = first(rho), first(start(rho))
        k2 = middle(free + k1 / 2)
        k3 = middle(free + k2 / 2)
        k4 = end(second(free + k3))
        return second(free + k1 / 6 + (k2 + k3) / 3) + k4 / 6


class RungeKutta(Integrator):
    """The fourth-order step, with the operators taken at its start, middle and end."""

    name = "the fourth-order step"
    order = 4
    max_decay = MAX_DECAY
    nodes = (0, 0.5, 1)

    def build_step(self, hamiltonians: Complex, jumps: Complex, dt: float) -> Channel:
        return self.build_unit_steps(dt * hamiltonians[:, None], np.sqrt(dt) * jumps[:, None])[0]

    def build_unit_steps(self, hamiltonians: Complex, jumps: Complex) -> Sequence[Channel]:
        start, middle, end = -1j * hamiltonians - effect(jumps) / 2
        # Each half's exponent is Magnus's, for the parabola through the three generators.
        first, second = (
            expm((5 * near + 8 * middle - far) / 24 + sign * (middle @ near - near @ middle) / 48)
            for near, far, sign in ((start, end, 1), (end, start, -1))
        )
        values, basis = np.linalg.eigh(_sum_effects(dagger(first), dagger(second), dagger(jumps)))
        completions = with_spectrum(basis, values**-0.5)
        half_steps = np.stack([first, second], axis=1)
        return list(map(RungeKuttaChannel, completions, half_steps, jumps.swapaxes(0, 1)))


def _sum_effects(first: Complex, second: Complex, jumps: Complex) -> Complex:
    """ΣM†M, as the nested form read backwards from I. It takes the adjoints of the operators."""
    start, middle = (partial(_apply_jumps, each) for each in jumps[:2])
    direct = second @ dagger(second)
    fourth = _conjugate(second, effect(dagger(jumps[2])) / 6)
    third = middle(direct / 3 + fourth)
    later = middle(direct / 3 + third / 2)
    free = _conjugate(first, direct + fourth + third + later)
    return free + start(_conjugate(first, direct / 6 + later / 2))


def _conjugate(operator: Complex, rho: Complex) -> Complex:
    return operator @ rho @ dagger(operator)


def _apply_jumps(operators: Complex, rho: Complex) -> Complex:
    return _conjugate(operators, rho[..., None, :, :]).sum(axis=-3)
