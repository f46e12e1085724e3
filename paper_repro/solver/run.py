"""Carry out a plan, exactly or with shots."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from qiskit_aer.noise import NoiseModel

from ..algorithm.arrays import Complex, Integers, Real
from ..algorithm.kraus import apply_channel
from ..algorithm.measurement import populations, pure_states
from ..circuits.aer import probabilities
from ..circuits.gates import lower
from .assembly import Label
from .capacity import require_capacity
from .evolution import states_by_time, terms_by_time
from .plan import Plan
from .result import Result
from .shots import batches, new_tally, sampled
from .tally import Estimates, Tally


def run(plan: Plan, step_error: float | None) -> Result:
    """Run a plan whose step has the given estimated error.

    The exact pass comes first even with shots. It finds the term counts and the
    lost weight, so a run past the limits stops before any circuit is built.
    """
    options = plan.options
    decomposed = options.sampler is not None or options.synthesis == "compact"
    require_capacity(plan, decomposed=decomposed and options.shots is not None)
    tally, terms, lost = _exact(plan)

    estimate = None if step_error is None else step_error + float(lost.max())
    if estimate is not None and options.tol is not None and estimate > options.tol:
        raise ValueError(
            f"tol={options.tol:g} cannot be reached with threshold={options.threshold:g}, which "
            f"loses a weight of {lost.max():.3g}. Lower the threshold, or give dt"
        )

    circuits = 0
    if options.shots is not None:
        total = int(terms.sum()) * len(pure_states(plan.rho)[0]) * (1 + len(plan.observables))
        tally, circuits = sampled(plan, total)
    options = replace(options, progress=None)  # A function may not survive pickling.
    return Result(
        **vars(tally.estimates(lost)),
        terms=terms,
        lost_weight=lost,
        error_estimate=estimate,
        circuits=circuits,
        options=options,
        plan=replace(plan, options=options),
    )


def without_shots(result: Result, noises: Sequence[NoiseModel | None] = (None,)) -> list[Estimates]:
    """What a run's circuits give on Aer in the limit of many shots, under each noise model.

    With any noise, the circuits are first decomposed into u and cx gates.
    """
    plan = result.plan
    tallies = [new_tally(plan) for _ in noises]
    noisy = any(noise is not None for noise in noises)
    for labels, batch in batches(plan):
        circuits = [lower(circuit) for circuit in batch] if noisy else batch
        for tally, noise in zip(tallies, noises, strict=True):
            rows = probabilities(circuits, plan.dimension, noise)
            for label, row in zip(labels, rows, strict=True):
                tally.add(label, row)
    return [tally.estimates(result.lost_weight) for tally in tallies]


def _exact(plan: Plan) -> tuple[Tally, Integers, Real]:
    """The exact probabilities, and the term count and lost weight at each time."""
    tally = new_tally(plan)
    counts = np.ones(len(plan.times), np.int64)
    lost = np.zeros(len(plan.times))

    def measure(position: int, rho: Complex) -> None:
        tally.add(Label(position, None, 1), populations(rho))
        for index, observable in enumerate(plan.observables):
            tally.add(Label(position, index, 1), np.array([observable.probability(rho)]))

    if plan.options.method == "reset":
        for position, rho in states_by_time(plan):
            measure(position, rho)
    else:
        for position, terms in terms_by_time(plan):
            measure(position, apply_channel(terms.kraus(), plan.rho))
            counts[position], lost[position] = len(terms), terms.lost_weight(plan.rho)
    return tally, counts, lost
