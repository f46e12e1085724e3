"""What scaling each term to norm 1 does to the noise."""

from collections.abc import Iterator

import numpy as np

from paper_repro.execution.aer import build_depolarizing_noise
from paper_repro.experiments.study import Settings, Study
from paper_repro.paper import fmo
from paper_repro.solver.run import without_shots

_ERROR_RATE = 1e-3


def run() -> Iterator[str]:
    """The 679 terms at 12000 a.u., compact. Gate noise: depolarising, 0.001 a cx."""
    study = Study(Settings("inferred"))
    for rescale in (False, True):
        result = study.solve(
            fmo.TIMES[-1:], synthesis="compact", rescale=rescale, shots=fmo.SHOTS, seed=0
        )
        ideal, noisy = without_shots(result, [None, build_depolarizing_noise(_ERROR_RATE)])
        bias = np.abs(noisy.populations - ideal.populations).max()
        yield (
            f"rescale={rescale}: largest standard error {result.populations_stderr.max():.4f}, "
            f"largest shift from gate noise {bias:.4f}"
        )
