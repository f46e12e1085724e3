"""Tell the user how far a long run has come."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeAlias

from tqdm import tqdm

Progress: TypeAlias = Callable[[int, int], None] | bool | None

# A run that ends within this many seconds shows no bar.
DELAY = 2.0


@contextmanager
def reporter(progress: Progress, total: int, unit: str) -> Iterator[Callable[[int], None]]:
    """Yield a function to call with each amount of work that is done.

    A function `progress` receives the work done so far and the total. False shows
    nothing. None and True show a bar, if standard error is a terminal.
    """
    if callable(progress):
        done = 0

        def advance(amount: int) -> None:
            nonlocal done
            done += amount
            progress(done, total)

        yield advance
    else:
        hidden = True if progress is False else None  # None leaves it to the terminal.
        with tqdm(total=total, unit=f" {unit}", delay=DELAY, leave=False, disable=hidden) as bar:
            yield bar.update  # type: ignore[misc]
