"""Run a plan's circuits with shots, and sum their counts."""

from functools import partial

import numpy as np

from .. import inputs
from ..progress import reporter
from .assembly import weighted_circuits
from .plan import Plan
from .tally import Tally

# An observable's offset is pointed out when its values span less than this share of ±‖A‖. Under
# the second share it is the identity but for rounding, and has nothing to measure.
_NARROW, _FLAT = 0.1, 1e-9


def new_tally(plan: Plan) -> Tally:
    """An empty tally for the plan's times and observables."""
    return Tally(plan.times, plan.dimension, [a.norm for a in plan.observables])


def sampled(plan: Plan, total: int) -> tuple[Tally, int]:
    """The tally of the plan's `total` circuits, and the number that ran."""
    options, tally, circuits = plan.options, new_tally(plan), 0
    assert options.shots is not None
    _point_out_offsets(plan)
    build_circuits = partial(weighted_circuits, plan)
    with reporter(options.progress, total, "circuits") as advance:
        results = options.executor.run(build_circuits, dimension=plan.dimension, advance=advance)
        for label, outcomes in results:
            tally.add(label, outcomes.to_array(plan.dimension), outcomes.shots)
            circuits += 1
    return tally, circuits


def _point_out_offsets(plan: Plan) -> None:
    """Eq. 5 scales the noise by ‖A‖. With a large offset all shots may agree, and hide it."""
    for index, observable in enumerate(plan.observables):
        shifted = np.linalg.svd(observable.factor, compute_uv=False) ** 2  # The spectrum of Ã.
        if _FLAT < np.ptp(shifted) < _NARROW:
            high, low = observable.norm * (2 * shifted[[0, -1]] - 1)
            inputs.warn(
                f"observable {index} has values from {low:.10g} to {high:.10g} only. Its noise "
                "grows with its norm, and its error bar is 0 if all shots agree. Subtract "
                f"{(low + high) / 2:.10g} times the identity, and add that to the result"
            )
