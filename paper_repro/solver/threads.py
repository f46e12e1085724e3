"""Hold OpenBLAS to one thread while a call lasts, and then leave it as it was.

The wheels of NumPy and SciPy each bring their own OpenBLAS, with its own pool of busy-waiting
threads. A run alternates between the two on small matrices. Together the pools slow it several
times on an idle machine, and a hundredfold on a busy one.

The setting belongs to the whole process. So only one call at a time sets it, and that call puts
it back. A call that overlaps with it touches nothing, and never waits.
"""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

from threadpoolctl import ThreadpoolController

_LIMIT_IS_SET = threading.Lock()


@cache
def _find_thread_pools() -> ThreadpoolController:
    return ThreadpoolController().select(user_api="blas")


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """Run a block, or a function that this decorates, with BLAS on one thread."""
    if not _LIMIT_IS_SET.acquire(blocking=False):
        yield
        return
    try:
        with _find_thread_pools().limit(limits=1):
            yield
    finally:
        _LIMIT_IS_SET.release()
