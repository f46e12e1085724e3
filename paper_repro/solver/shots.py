"""Run a plan's circuits with shots, and sum their counts."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from qiskit import QuantumCircuit
from qiskit.transpiler import generate_preset_pass_manager

from ..algorithm.arrays import Integers
from ..circuits.aer import drawn_counts
from ..circuits.sampler import measured_counts
from .assembly import Label, weighted_circuits
from .plan import Plan
from .tally import Tally

# A batch closes at this many circuits, or when its gates could hold this many entries.
_BATCH_CIRCUITS = 256
_BATCH_ENTRIES = 2**20


def new_tally(plan: Plan) -> Tally:
    """An empty tally for the plan's times and observables."""
    return Tally(plan.times, plan.dimension, [a.norm for a in plan.observables])


def sampled(plan: Plan, total: int) -> tuple[Tally, int]:
    """The tally of the plan's `total` circuits, and the number that ran."""
    options, tally, circuits = plan.options, new_tally(plan), 0
    assert options.shots is not None
    count = _counter(plan, options.shots)
    for labels, batch in batches(plan):
        for label, counts in zip(labels, count(batch), strict=True):
            tally.add(label, counts / options.shots, options.shots)
        circuits += len(batch)
        if callable(options.progress):
            options.progress(circuits, total)
    return tally, circuits


def _counter(plan: Plan, shots: int) -> Callable[[list[QuantumCircuit]], Integers]:
    """The function that turns a batch into counts. One random stream serves the whole run."""
    options = plan.options
    rng = np.random.default_rng(options.seed)
    if options.sampler is None:
        return partial(drawn_counts, outcomes=plan.dimension, shots=shots, rng=rng)
    manager = options.pass_manager
    if options.backend is not None:
        manager = generate_preset_pass_manager(1, options.backend, seed_transpiler=0)
    return lambda batch: measured_counts(
        batch, plan.dimension, shots, rng, options.sampler, manager
    )


def batches(plan: Plan) -> Iterator[tuple[list[Label], list[QuantumCircuit]]]:
    labels, circuits, entries = [], [], 0
    for label, circuit in weighted_circuits(plan):
        labels.append(label)
        circuits.append(circuit)
        entries += len(circuit) * 4**circuit.num_qubits
        if len(circuits) == _BATCH_CIRCUITS or entries >= _BATCH_ENTRIES:
            yield labels, circuits
            labels, circuits, entries = [], [], 0
    if circuits:
        yield labels, circuits
