"""Tell the user how far a long run has come."""

import os
import reprlib
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeAlias

from tqdm import tqdm

Progress: TypeAlias = Callable[[int, int], None] | bool | None

# A run that ends within this many seconds shows no bar.
DELAY = 2.0


class _Bar(tqdm):
    """A bar that leaves the process as it was.

    tqdm's own starts a thread that never ends, and takes a lock from `multiprocessing`, after
    which the user could no longer choose a start method.
    """

    monitor_interval = 0


def _renew_lock() -> None:
    _Bar.set_lock(threading.RLock())


_renew_lock()
if hasattr(os, "register_at_fork"):  # The thread that held the lock does not survive a fork.
    os.register_at_fork(after_in_child=_renew_lock)


def check_progress(progress: object) -> None:
    """Refuse anything but a function, a bool or None."""
    if not isinstance(progress, bool | None) and not callable(progress):
        raise TypeError(
            f"progress must be a function, True, False or None; got {reprlib.repr(progress)}"
        )


@contextmanager
def reporter(progress: Progress, total: int, unit: str) -> Iterator[Callable[[int], None]]:
    """Yield a function to call with each amount of work that is done.

    A function `progress` receives the work done so far and the total. True shows a bar,
    None shows it only if standard error is a terminal, and False shows nothing.
    """
    if callable(progress):
        done = 0

        def advance(amount: int) -> None:
            nonlocal done
            done += amount
            progress(done, total)

        yield advance
    else:
        with _bar(total, unit, hidden=None if progress is None else not progress) as advance_bar:
            yield advance_bar


@contextmanager
def _bar(total: int, unit: str, *, hidden: bool | None) -> Iterator[Callable[[int], Any]]:
    """A bar that appears and keeps time even while one job takes all the wait."""
    style: dict[str, Any] = {"leave": False, "miniters": 0, "smoothing": 0, "delay": DELAY}
    # With disable=None, tqdm draws only on a terminal.
    with _Bar(total=total, unit=f" {unit}", disable=hidden, **style) as bar:
        over = threading.Event()

        def tick() -> None:
            while not over.wait(DELAY / 2):
                bar.update(0)

        clock = threading.Thread(target=tick, daemon=True)
        if not bar.disable:
            clock.start()
        try:
            yield bar.update
        finally:
            over.set()
            if clock.is_alive():
                clock.join()
