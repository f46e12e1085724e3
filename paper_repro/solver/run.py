"""Carry out a plan, exactly or with shots."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np
from qiskit_aer.noise import NoiseModel

from ..algorithm.arrays import Complex, Integers
from ..algorithm.kraus import apply_channel
from ..algorithm.measurement import populations, pure_states
from ..execution import ExactExecutor
from ..execution.aer import decompose_unitaries
from ..execution.executor import split_into_batches
from .assembly import Label, weighted_circuits
from .capacity import require_capacity
from .evolution import states_by_time, step_meter, terms_by_time
from .plan import Plan
from .result import Result
from .shots import new_tally, sampled
from .tally import Estimates, Tally
from .threads import one_blas_thread


def run(
    plan: Plan, step_error: float | None = None, states: dict[int, Complex] | None = None
) -> Result:
    """Run a plan. The choice of its steps may have found their error, and the states.

    Terms that the run needs are counted first, so that one past the limits stops before
    any circuit is built.
    """
    options, count = plan.options, len(plan.times)
    require_capacity(plan)
    terms, lost, tally = np.ones(count, np.int64), np.zeros(count), new_tally(plan)
    if options.forms_terms:
        with step_meter(options, "times")(count) as advance:
            for position, found in terms_by_time(plan):
                terms[position], lost[position] = len(found), found.lost_weight(plan.rho)
                if options.shots is None:
                    _measure(plan, tally, [(position, apply_channel(found.kraus(), plan.rho))])
                advance(1)
        require_capacity(plan, terms=int(terms.max()))
    elif options.shots is None:
        _measure(plan, tally, states_by_time(plan, states))
    estimate = total_error(plan, step_error, float(lost.max()))

    circuits = 0
    if options.shots is not None:
        each = count if options.method == "stinespring" else int(terms.sum())
        total = each * len(pure_states(plan.rho)[0]) * (1 + len(plan.observables))
        tally, circuits = sampled(plan, total)
    plan = replace(plan, options=replace(options, progress=None))  # It may not survive pickling.
    counted = options.forms_terms or options.method == "reset"
    return Result(
        **vars(tally.estimates(lost)),
        terms=terms if counted else partial(_term_counts, plan),  # type: ignore[arg-type]
        lost_weight=lost,
        error_estimate=estimate,
        circuits=circuits,
        options=plan.options,
        plan=plan,
    )


def total_error(plan: Plan, step_error: float | None, lost: float) -> float | None:
    """The error of the steps plus the weight that the threshold lost, which `tol` must hold."""
    options = plan.options
    if step_error is None or options.tol is None:
        return None
    if step_error + lost > options.tol:
        raise ValueError(
            f"tol={options.tol:g} cannot be reached with threshold={options.threshold:g}, which "
            f"loses a weight of {lost:.3g}. Lower the threshold, or give dt"
        )
    return step_error + lost


def without_shots(result: Result, noises: Sequence[NoiseModel | None] = (None,)) -> list[Estimates]:
    """What a run's circuits give on Aer in the limit of many shots, under each noise model.

    With any noise, the circuits are first decomposed into u and cx gates.
    """
    plan = result.plan
    tallies = [new_tally(plan) for _ in noises]
    noisy = any(noise is not None for noise in noises)
    for labels, batch in split_into_batches(weighted_circuits(plan)):
        # Each batch is decomposed once, for all the noise models.
        circuits = [decompose_unitaries(circuit) for circuit in batch] if noisy else batch
        pairs = partial(zip, labels, circuits)
        for tally, noise in zip(tallies, noises, strict=True):
            for label, outcomes in ExactExecutor(noise).run(pairs, dimension=plan.dimension):
                tally.add(label, outcomes.to_array(plan.dimension))
    return [tally.estimates(result.lost_weight) for tally in tallies]


def _measure(plan: Plan, tally: Tally, states: Iterable[tuple[int, Complex]]) -> None:
    """Add the probabilities that the circuits would have."""
    for position, rho in states:
        tally.add(Label(position, None, 1), populations(rho))
        for index, observable in enumerate(plan.observables):
            tally.add(Label(position, index, 1), np.array([observable.probability(rho)]))


@one_blas_thread()
def _term_counts(plan: Plan) -> Integers:
    counts = {position: len(terms) for position, terms in terms_by_time(plan)}
    return np.array([counts[position] for position in range(len(counts))], np.int64)
