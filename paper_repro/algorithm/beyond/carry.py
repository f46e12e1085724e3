"""Carry a state through a timetable by Eq. 8, without forming any product of Eq. 15."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, nullcontext, suppress

from scipy.sparse import csr_array

from ..arrays import Complex, dagger
from .fourth_order import Nested
from .minimal import MAX_GRAM_DIMENSION
from .squaring import Powers
from .timetable import Timetable

# From a number of steps, a block in which a function is told of the steps done.
Meter = Callable[[int], AbstractContextManager[Callable[[int], None]]]

# Complex multiplications in the steps that are taken one by one: about an hour of one core.
MAX_WORK = 2**44
# A call into NumPy takes about as long as this many.
_CALL = 2**13
# Sparse products win on large operators with fewer entries than this share.
_SPARSE = 0.05


def unmetered(steps: int) -> AbstractContextManager[Callable[[int], None]]:
    """A `Meter` that tells nobody."""
    return nullcontext(lambda done: None)


def carried(
    table: Timetable, rho: Complex, meter: Meter = unmetered
) -> Iterator[tuple[int | None, Complex]]:
    """Each stop's position and state."""
    repeat, powers = _action(table.step), _powers(table, len(rho))
    with meter(sum(group.steps for group in table.groups)) as advance:
        for group in table.groups:
            state = rho
            for position, own, whole in group.stops:
                for index in own:
                    state = _action(table.own[index])(state)
                    advance(1)
                if powers is None:
                    for _ in range(whole):
                        state = repeat(state)
                        advance(1)
                else:
                    state = powers.apply(state, whole)
                    advance(whole)
                yield position, state


def _action(step: Complex | Nested) -> Callable[[Complex], Complex]:
    """ρ → ΣMρM† as two matrix products, on operators that are laid out for them once."""
    if isinstance(step, Nested):
        return step.apply
    n = step.shape[-1]
    rows, adjoints = step.swapaxes(0, 1).reshape(-1, n), dagger(step).reshape(-1, n)
    if n > MAX_GRAM_DIMENSION and (step != 0).mean() < _SPARSE:
        rows, adjoints = csr_array(rows), csr_array(adjoints)
    return lambda rho: (rows @ rho).reshape(n, -1) @ adjoints


def _powers(table: Timetable, n: int) -> Powers | None:
    """The step's squares, if they are possible and cheaper than one step after another."""
    leaps = [stop.whole for group in table.groups for stop in group.stops]
    nested = isinstance(table.step, Nested)
    count = 4 * table.step.jumps.shape[1] + 5 if nested else len(table.step)
    looped = sum(leaps) * (2 * count * n**3 + _CALL * (20 if nested else 2))
    # Up to dimension 32 a square may have n² operators. Above, it is given up when it grows.
    rank = 1 if count == 1 else n * n if n <= MAX_GRAM_DIMENSION else n
    squared = max(leaps).bit_length() * (3 * n**3 * rank * min(rank, n) + 50 * _CALL)
    squared += sum(leap.bit_count() for leap in leaps) * (2 * rank * n**3 + 5 * _CALL)
    if squared < looped and (not nested or n <= MAX_GRAM_DIMENSION):
        with suppress(ValueError):
            powers = Powers(table.step.kraus() if nested else table.step)
            powers.reach(max(leaps))
            return powers
    if looped > MAX_WORK:
        raise ValueError(
            f"the number of steps must be at most {MAX_WORK * sum(leaps) / looped:.2g} for this "
            f"model of dimension {n}, which takes them one by one; got {sum(leaps):.3g}. "
            "Ask for less accuracy or earlier times"
        )
    return None
