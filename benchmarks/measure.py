"""Time, memory and verdicts."""

import resource
import statistics
import sys
import time
import tracemalloc
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from typing import NamedTuple, TypeVar

T = TypeVar("T")


def timed(work: Callable[[], T], repeats: int = 1) -> tuple[float, list[T]]:
    """The median seconds of some runs, and their results."""
    seconds, results = [], []
    for _ in range(repeats):
        start = time.perf_counter()
        results.append(work())
        seconds.append(time.perf_counter() - start)
    return statistics.median(seconds), results


def in_turns(works: Sequence[Callable[[], T]], repeats: int) -> tuple[list[float], list[list[T]]]:
    """The same for works that are compared. A machine's speed drifts, so they take turns.

    Each runs once beforehand, so that imports and caches are not timed.
    """
    for work in works:
        work()
    rounds = [[timed(work) for work in works] for _ in range(repeats)]
    runs = list(zip(*rounds, strict=True))
    return (
        [statistics.median(seconds for seconds, _ in each) for each in runs],
        [[result for _, (result,) in each] for each in runs],
    )


class Cost(NamedTuple):
    """Seconds, the process's peak memory, and the peak of the Python and NumPy heap alone."""

    seconds: float
    peak_mb: float
    heap_mb: float


def _peak_mb() -> float:
    """The peak resident memory, which macOS counts in bytes and Linux in KiB."""
    return (
        resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        / 1e6
        * (1 if sys.platform == "darwin" else 1024)
    )


def cost(work: Callable[[], object]) -> Cost:
    """What the work costs in a process of its own, after one run to warm up."""
    # A plain fork would inherit this process's peak memory.
    with ProcessPoolExecutor(1, get_context("forkserver")) as pool:
        return pool.submit(_cost, work).result()


def _cost(work: Callable[[], object]) -> Cost:
    work()
    seconds, _ = timed(work)
    peak = _peak_mb()
    tracemalloc.start()
    work()
    return Cost(seconds, peak, tracemalloc.get_traced_memory()[1] / 1e6)


def verdict(target: str, met: bool) -> str:
    """A target, and whether it holds."""
    return f"[target {target}: {'met' if met else 'MISSED'}]"
