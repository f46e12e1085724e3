"""What a run returns."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..algorithm.arrays import Integers, Real
from ..display import counted
from .options import Options
from .plan import Plan
from .tally import Estimates


class _WhenRead:
    """A field that may be given as a function, which runs when the field is first read."""

    def __set__(self, result: object, value: Integers | Callable[[], Integers]) -> None:
        vars(result)["terms"] = value

    def __get__(self, result: object, owner: type) -> Integers:
        if result is None:
            raise AttributeError("terms")
        fields = vars(result)
        if callable(fields["terms"]):
            fields["terms"] = fields["terms"]()
            fields["terms"].setflags(write=False)
        return fields["terms"]


@dataclass(frozen=True, eq=False, repr=False)
class Result(Estimates):
    """The outcome of `solve` or `solve_channel`. It is read-only, and nothing is renormalised.

    Attributes:
        times: The requested times or step counts, in the order given.
        populations: Eq. 4, time × state. A row sums to 1 − `lost_weight`, up to shot noise.
        expect: Tr(Aρ) of the kept terms, observable × time.
        populations_stderr: The standard error from the shots alone; 0 without shots.
        expect_stderr: The same for `expect`.
        terms: The number of terms at each time; 1 with `method="reset"`. A run without
            shots needs no terms, and forms them when this is first read, which can be slow.
        lost_weight: The trace that the threshold removed, at each time.
        error_estimate: With `tol`, the estimated largest error of a population or
            of an ⟨A⟩/‖A‖, shot noise apart. None when `dt` was given.
        circuits: The number of circuits that ran; 0 without shots.
        options: The options that were used.
    """

    terms: Integers
    lost_weight: Real
    error_estimate: float | None
    circuits: int
    options: Options
    plan: Plan

    def __post_init__(self) -> None:
        for value in vars(self).values():
            if isinstance(value, np.ndarray):
                value.setflags(write=False)

    def _details(self) -> list[str]:
        """How the run was made. It leaves `terms` unread, since that can be slow."""
        options = self.options
        route = f"method {options.method!r}"
        if options.dt is not None:
            route += f", order {options.order}, dt {options.dt:.4g}"
        if self.error_estimate is not None:
            route += f", error estimate {self.error_estimate:.2g}"
        if options.threshold:
            route += f", lost weight up to {self.lost_weight.max():.3g}"
        if options.shots is None:
            return [route, "exact probabilities, no shots"]
        size = f"{counted(self.circuits, 'circuit')} of {counted(options.shots, 'shot')}"
        if options.executor.is_repeatable:
            size += f", seed {options.seed}"
        return [route, size]

    @property
    def dt(self) -> float | None:
        """The step that was given or chosen. None for `solve_channel`."""
        return self.options.dt

    @property
    def seed(self) -> int | None:
        """The seed that was given or drawn. On a simulator, passing it again repeats the run."""
        return self.options.seed


Result.terms = _WhenRead()  # type: ignore[assignment]
