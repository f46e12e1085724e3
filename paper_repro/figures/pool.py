"""Run a job for each figure, on two cores where there are two.

This process takes one share and a pool of one worker takes the other. A third process would
hold a third copy of Qiskit, QuTiP and Matplotlib, and bring the memory close to 1 GB.
"""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import Future, ProcessPoolExecutor
from contextlib import contextmanager
from multiprocessing.connection import Connection
from types import ModuleType
from typing import TypeVar

from tqdm import tqdm

from ..command import progress_bar
from ..experiments import Settings, Study
from ..files import uninterrupted

T = TypeVar("T")

# About half the work, and it shares no run with the other figures.
SHARE = ("sensitivity", "seven_sites", "gate_noise")


def for_each(job: Callable[[str, Study], T], studies: Mapping[str, Study]) -> dict[str, T]:
    """`job(name, study)` for each figure, in their order. The job and its result must pickle."""
    share = {name: studies[name].settings for name in share_of(list(studies))}
    results = {}
    with progress_bar(len(studies)) as bar, _worker(job, share) as futures:
        for name in sorted(studies, key=share.__contains__):

            def report(detail: str, name: str = name) -> None:
                bar.set_description_str(f"{name} {detail}", refresh=False)
                bar.update(0)

            report("")
            for other, future in futures.items():
                # Wait for this figure, and stop early if the worker has failed on any other.
                if (other == name or future.done()) and (error := future.exception()):
                    raise RuntimeError(f"could not make {other}: {error}") from error
            studies[name].report = report
            results[name] = futures[name].result() if name in share else job(name, studies[name])
            bar.update()
    return {name: results[name] for name in studies}


def share_of(names: list[str]) -> list[str]:
    """The figures to hand over: none, unless both processes would have work and a core."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    if (cores or 1) < 2 or multiprocessing.current_process().daemon:  # A daemon has no children.
        return []
    share = [name for name in names if name in SHARE]
    return share if len(share) < len(names) else []


@contextmanager
def _worker(
    job: Callable[[str, Study], T], share: Mapping[str, Settings]
) -> Iterator[dict[str, Future[T]]]:
    """Start on these figures in another process. When the block ends, so has that process."""
    if not share:
        yield {}
        return
    # A forked process would inherit the locks of Aer's and Qiskit's threads, without the threads.
    context = multiprocessing.get_context("spawn")
    line, held = context.Pipe(duplex=False)
    with line, ProcessPoolExecutor(1, context, _follow, (line,)) as pool, held:
        # The worker inherits the deafness to Ctrl-C, which a terminal sends to both processes.
        with uninterrupted(), _script_hidden():
            futures = {name: pool.submit(job, name, Study(s)) for name, s in share.items()}
        yield futures


def _follow(line: Connection) -> None:
    """In the worker: exit as soon as the command closes its end of the line, or is killed."""

    def watch() -> None:
        try:
            line.poll(None)
        finally:
            os._exit(1)

    # tqdm's own lock is a semaphore, which that exit would leak, with a warning.
    tqdm.set_lock(threading.RLock())
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    threading.Thread(target=watch, daemon=True).start()


@contextmanager
def _script_hidden() -> Iterator[None]:
    """A spawned process first runs the caller's script again, which may call this command."""
    script = sys.modules["__main__"]
    sys.modules["__main__"] = ModuleType("__main__")
    try:
        yield
    finally:
        sys.modules["__main__"] = script
