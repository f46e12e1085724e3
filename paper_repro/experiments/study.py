"""The settings of the figures, and the FMO runs that several of them share."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from qiskit_aer.primitives import SamplerV2

from .. import Result, inputs, solve
from ..execution.build import MAX_SHOTS
from ..paper import fmo
from ..reference import Reference, mesolve


@dataclass(frozen=True)
class Settings:
    """What the command's options set. The defaults are the paper's."""

    reading: str = "inferred"
    shots: int = fmo.SHOTS
    seed: int = 1
    dt: float = fmo.DT
    threshold: float = fmo.THRESHOLD
    literal: bool = False

    def __post_init__(self) -> None:
        inputs.choice("reading", self.reading, fmo.READINGS)
        inputs.integer("shots", self.shots, 1, MAX_SHOTS)
        inputs.integer("seed", self.seed, 0)
        inputs.number("dt", self.dt)
        inputs.number("threshold", self.threshold, zero=True)


def _silent(detail: str) -> None:
    """Report no progress."""


class Study:
    """One set of settings, and the results computed under them so far."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.model = fmo.three_sites(settings.reading)
        self.report: Callable[[str], None] = _silent

    def solve(
        self, times: ArrayLike = fmo.TIMES, *, energy: bool = False, **options: Any
    ) -> Result:
        """Run the FMO model by the paper's route, except where `options` say otherwise."""
        H, psi0, c_ops = self.model
        route: dict[str, Any] = {"dt": self.settings.dt, "threshold": self.settings.threshold}
        route |= {"reduction": "duplicates", **options}
        return solve(H, psi0, times, c_ops, [H] if energy else [], **route)

    def sampling(self, stream: int = 0) -> dict[str, Any]:
        """Options for a run with shots. Runs with different `stream` get independent noise."""
        seed = self.settings.seed
        if stream:
            seed = int(np.random.SeedSequence([seed, stream]).generate_state(1)[0])
        sampler = SamplerV2() if self.settings.literal else None
        return {
            "shots": self.settings.shots,
            "seed": seed,
            "sampler": sampler,
            "progress": lambda done, total: self.report(f"{done}/{total} circuits"),
        }

    @cached_property
    def reference(self) -> Reference:
        """mesolve at the 30 times."""
        H, psi0, c_ops = self.model
        return mesolve(H, psi0, fmo.TIMES, c_ops, [H])

    @cached_property
    def exact(self) -> Result:
        """Figs. 2 and 3 without shot noise."""
        return self.solve(energy=True)

    @cached_property
    def unpruned(self) -> Result:
        """The same without the threshold, so that only the time step's error is left."""
        return self.solve(energy=True, threshold=0, reduction="minimal")

    @cached_property
    def sampled(self) -> Result:
        """Figs. 2 and 3 from circuits on Aer."""
        return self.solve(energy=True, **self.sampling())
