"""Take many equal steps at a cost that grows with the logarithm of their number."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import reduce
from itertools import islice

from ..algorithm.arrays import Complex
from .channel import Channel, KrausChannel


def iterate_squares(step: Channel) -> Iterator[KrausChannel]:
    """Yield the channels of 1, 2, 4, … steps, each with its fewest operators."""
    square = step.minimise()
    while True:
        yield square
        square = square.square()


@dataclass(frozen=True, eq=False)
class ChannelPowers:
    """The channels of 1, 2, 4, … steps. The binary digits of a step count select among them."""

    squares: tuple[KrausChannel, ...]

    @classmethod
    def build(cls, step: Channel, max_steps: int) -> "ChannelPowers":
        """Square `step` until any count up to `max_steps` can be reached."""
        return cls(tuple(islice(iterate_squares(step), max(max_steps.bit_length(), 1))))

    def compose(self, n_steps: int) -> KrausChannel:
        """Return the channel of this many steps."""
        if n_steps == 0:
            return KrausChannel.identity(self.squares[0].dimension)
        return reduce(KrausChannel.then, self._select(n_steps))

    def apply(self, rho: Complex, n_steps: int) -> Complex:
        """Return the state after this many steps."""
        for square in self._select(n_steps):
            rho = square.apply(rho)
        return rho

    def _select(self, n_steps: int) -> list[KrausChannel]:
        return [self.squares[bit] for bit in range(n_steps.bit_length()) if n_steps >> bit & 1]
