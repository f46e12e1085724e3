"""What a run returns."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from ..algorithm.arrays import Integers, Real
from ..display import format_count
from .estimates import Estimates
from .options import Options
from .plan import Plan


class _LazyTermCounts:
    """Lets the field `terms` be given as a function, which runs when the field is first read.

    A run without shots needs no terms, and forming them can take far longer than the run.
    """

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
        populations_stderr: The standard error from the shots alone (Eq. S9). It is 0 without
            shots, with one shot, and for an outcome that never occurred.
        expect_stderr: The same for `expect`.
        terms: The number of terms at each time; 1 with the methods "reset" and "state". A run
            without shots forms them only when this is first read, which can be slow.
        lost_weight: The trace that the threshold removed, at each time.
        error_estimate: With `tol`, the estimated largest error of a population or
            of an ⟨A⟩/‖A‖, shot noise apart. It includes the lost weight, and is not a
            bound. None when `dt` was given.
        circuits: The number of circuits that ran; 0 without shots.
        options: The options that were used.
        plan: What `export_circuits` needs to build the circuits again.
        shots: The shots that ran for each circuit, which a sampler may have changed.

    Example:
        >>> from paper_repro import solve
        >>> print(solve([[0, 1], [1, 0]], [1, 0], [0.5, 1], dt=0.5))
        Result: 2 times from 0.5 to 1, 2 states, 0 observables
          method 'terms', order 1, dt 0.5
          exact probabilities, no shots
          populations at 1: [0.2919, 0.7081]
    """

    terms: Integers
    lost_weight: Real
    error_estimate: float | None
    circuits: int
    options: Options
    plan: Plan
    shots: Integers = field(default_factory=lambda: np.zeros(0, np.int64))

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
        most = int(self.shots.max(initial=options.shots))
        fewest = f"{options.shots:,} to " if options.shots < most else ""
        size = f"{format_count(self.circuits, 'circuit')} of {fewest}{format_count(most, 'shot')}"
        if self.plan.route.executor.is_repeatable:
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


Result.terms = _LazyTermCounts()  # type: ignore[assignment]
