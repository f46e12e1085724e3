"""Run a job for each figure, on two cores where there are two.

This process takes one share and one worker takes the other. A third process would hold a third
copy of Qiskit, QuTiP and Matplotlib, and bring the memory close to 1 GB.
"""

from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import Future
from contextlib import contextmanager
from functools import partial
from typing import TypeVar

from threadpoolctl import threadpool_limits

from ..command import progress_bar
from ..experiments import Settings, Study, workers

T = TypeVar("T")

# About half the work, and it shares no run with the other figures.
SHARE = ("figS1_circuit", "sensitivity", "seven_sites", "gate_noise")


def for_each(job: Callable[[str, Study], T], studies: Mapping[str, Study]) -> dict[str, T]:
    """`job(name, study)` for each figure, in their order. The job and its result must pickle."""
    share = {name: studies[name].settings for name in share_of(list(studies))}
    results = {}
    with progress_bar(len(studies)) as bar, _hand_over(job, share) as futures:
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
    share = [name for name in names if name in SHARE]
    return share if workers.count_cores() > 1 and len(share) < len(names) else []


@contextmanager
def _hand_over(
    job: Callable[[str, Study], T], share: Mapping[str, Settings]
) -> Iterator[dict[str, Future[T]]]:
    """Start on these figures in another process, and leave it a core meanwhile."""
    if not share:
        yield {}
        return
    jobs = [partial(job, name, Study(settings)) for name, settings in share.items()]
    with workers.start_jobs(jobs, 1) as futures, threadpool_limits(1):
        yield dict(zip(share, futures, strict=True))
