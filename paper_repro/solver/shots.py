"""Run a plan's circuits with shots, and sum their counts."""

from collections import deque
from collections.abc import Callable, Iterator
from itertools import repeat

import numpy as np
from qiskit import QuantumCircuit

from .. import inputs
from ..algorithm.arrays import Integers
from ..circuits.aer import drawn_counts
from ..circuits.device import Device
from ..circuits.folder import Folder
from ..circuits.sampler import histogram, measured, stream_bits
from ..progress import reporter
from .assembly import Label, weighted_circuits
from .plan import Plan
from .tally import Tally

# A batch closes at this many circuits, or when its gates could hold this many entries.
_BATCH_CIRCUITS = 256
_BATCH_ENTRIES = 2**20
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
    route = _drawn if options.sampler is None else _measured
    rng = np.random.default_rng(options.seed)  # One random stream serves the whole run.
    with reporter(options.progress, total, "circuits") as advance:
        for label, counts, shots in route(plan, options.shots, rng, advance):
            tally.add(label, counts / shots, shots)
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


# For each circuit: its label, the counts of its first n outcomes, and its shots.
_Counts = Iterator[tuple[Label, Integers, int]]


def _drawn(
    plan: Plan, shots: int, rng: np.random.Generator, advance: Callable[[int], None]
) -> _Counts:
    for labels, batch in batches(plan):
        rows = drawn_counts(batch, plan.dimension, shots, rng)
        yield from zip(labels, rows, repeat(shots))
        advance(len(batch))


def _measured(
    plan: Plan, shots: int, rng: np.random.Generator, advance: Callable[[int], None]
) -> _Counts:
    """The shots that count are those that come back: twirling rounds them up."""
    options, folder = plan.options, None
    assert options.seed is not None
    device = Device(options.sampler, options.backend, options.pass_manager)
    if options.folder is not None:
        circuits = (circuit for _, circuit in weighted_circuits(plan))
        folder = Folder(options.folder, circuits, shots, options.seed, device)
    waiting: deque[Label] = deque()

    def ready() -> Iterator[Iterator[QuantumCircuit]]:
        for labels, batch in batches(plan):
            waiting.extend(labels)
            yield (measured(circuit, device) for circuit in batch)

    for bits in stream_bits(ready(), shots, rng, device, folder, advance):
        yield waiting.popleft(), histogram(bits, plan.dimension), bits.num_shots


def batches(plan: Plan) -> Iterator[tuple[list[Label], list[QuantumCircuit]]]:
    """The plan's circuits and their labels, in portions that fit in memory."""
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
