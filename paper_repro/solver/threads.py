"""Hold OpenBLAS to one thread while any call lasts, and then leave it as it was.

The wheels of NumPy and SciPy each bring their own OpenBLAS, with its own pool of busy-waiting
threads. A run alternates between the two on small matrices. Together the pools slow it several
times on an idle machine, and a hundredfold on a busy one.

The setting belongs to the whole process, so calls that overlap share one limit: the first to
start sets it, and the last to end lifts it.
"""

import os
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cache

from threadpoolctl import ThreadpoolController


@cache
def _find_thread_pools() -> ThreadpoolController:
    return ThreadpoolController().select(threading_layer="pthreads")


class _SharedLimit:
    """The limit, with the thread of each call that holds it."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._holders: list[int] = []
        self._limit = ExitStack()

    def acquire(self) -> None:
        with self._lock:
            if not self._holders:
                self._limit.enter_context(_find_thread_pools().limit(limits=1))
            self._holders.append(threading.get_ident())

    def release(self) -> None:
        with self._lock:
            self._holders.remove(threading.get_ident())
            if not self._holders:
                self._limit.close()

    def forget_other_threads(self) -> None:
        """In a forked process only the forking thread lives on, and the others never release."""
        self._lock = threading.Lock()
        self._holders = [holder for holder in self._holders if holder == threading.get_ident()]
        if not self._holders:
            self._limit.close()


_SHARED_LIMIT = _SharedLimit()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_SHARED_LIMIT.forget_other_threads)


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """Run a block, or a function that this decorates, with OpenBLAS on one thread."""
    _SHARED_LIMIT.acquire()
    try:
        yield
    finally:
        _SHARED_LIMIT.release()
