"""Many equal steps at a cost that grows with the logarithm of their number."""

from ..arrays import Complex
from ..kraus import apply_channel
from ..terms import Terms
from .minimal import complete, compose, minimal


class Powers:
    """A channel's minimal Kraus sets for 1, 2, 4, … steps, each the square of the last."""

    def __init__(self, kraus: Complex) -> None:
        self._squares = [minimal(kraus)]

    def kraus(self, steps: int) -> Complex:
        """A minimal Kraus set for this many steps."""
        factors = self._factors(steps)
        if not factors:
            return Terms.identity(self._squares[0].shape[-1]).operators
        total = factors[0]
        for factor in factors[1:]:
            total = compose(factor, total)
        return total

    def apply(self, rho: Complex, steps: int) -> Complex:
        """The state after this many steps."""
        for factor in self._factors(steps):
            rho = apply_channel(factor, rho)
        return rho

    def reach(self, steps: int) -> None:
        """Form the squares that this many steps take."""
        while len(self._squares) < steps.bit_length():
            last = self._squares[-1]
            # The square is complete but for rounding, which each squaring would double.
            self._squares.append(complete(compose(last, last)))

    def _factors(self, steps: int) -> list[Complex]:
        """The squares that the binary digits of `steps` select."""
        self.reach(steps)
        return [square for bit, square in enumerate(self._squares) if steps >> bit & 1]
