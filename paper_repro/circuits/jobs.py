"""Pack circuits into jobs within a provider's limits, and lose nothing when one fails."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from qiskit import QuantumCircuit
from qiskit.primitives import BaseSamplerV2, BitArray

from .seeding import needs_own_job, own_backend, reseeded
from .twirling import most_shots, warn_of_shared_shots, without_idle_twirling

# IBM's guide "Job limits": circuits × shots, and control instructions on one qubit.
MAX_EXECUTIONS = 10_000_000
MAX_INSTRUCTIONS = 26_800_000
# What that guide counts for each operation. A two-qubit gate, or any other, takes 5.
_INSTRUCTIONS = {"rz": 1, "delay": 1, "sx": 2, "x": 2, "measure": 10, "reset": 17}
_INITIALISATION = 50


class Part(NamedTuple):
    """Shots of one circuit that run together. Only a great many shots make several parts."""

    circuit: int
    number: int


class Job(NamedTuple):
    """What goes to a sampler in one call."""

    circuits: dict[Part, QuantumCircuit]
    shots: int
    seed: int


Shots = dict[Part, BitArray]


def shares(shots: int) -> list[int]:
    """The shots of each part of a circuit: nearly equal, and far within a job's limit."""
    count = -(-2 * shots // MAX_EXECUTIONS)
    return [(shots + number) // count for number in range(count)]


def packed(
    circuits: dict[int, QuantumCircuit], shots: int, sampler: BaseSamplerV2
) -> Iterator[tuple[dict[Part, QuantumCircuit], int]]:
    """The parts of each job, and their shots."""
    most = getattr(own_backend(sampler), "max_circuits", None) or len(circuits)
    for number, share in enumerate(shares(shots)):
        room = min(most, MAX_EXECUTIONS // most_shots(sampler, share))
        job: dict[Part, QuantumCircuit] = {}
        load = 0
        for index, circuit in circuits.items():
            warn_of_shared_shots(sampler, circuit, share)
            if needs_own_job(sampler, circuit, share):
                yield {Part(index, number): circuit}, share
                continue
            size = _instructions(circuit)
            if job and (len(job) >= room or load + size > MAX_INSTRUCTIONS):
                yield job, share
                job, load = {}, 0
            job[Part(index, number)] = circuit
            load += size
        if job:
            yield job, share


def _instructions(circuit: QuantumCircuit) -> int:
    """A bound on the control instructions of any one qubit: those of all the qubits."""
    counts = circuit.count_ops().items()
    return _INITIALISATION + sum(_INSTRUCTIONS.get(name, 5) * count for name, count in counts)


def run_jobs(
    jobs: Iterable[Job], sampler: BaseSamplerV2, receive: Callable[[Shots], None], *, keep: bool
) -> None:
    """Submit all the jobs, then hand the shots of each to `receive`.

    If the shots are kept, the jobs after a failed one are still awaited, and an interrupt
    still collects those that have finished. Whatever nobody will collect is cancelled.
    """
    pending: list[tuple[Job, Any]] = []
    failures: list[Exception] = []

    def failed(error: Exception) -> None:
        if not keep:
            raise error
        failures.append(error)

    try:
        try:
            for job in jobs:
                circuits = list(job.circuits.values())
                runner = without_idle_twirling(reseeded(sampler, job.seed), circuits)
                pending.append((job, runner.run(circuits, shots=job.shots)))
        except Exception as error:
            failed(error)
        while pending:
            try:
                shots = _shots(*pending[0])
            except Exception as error:
                failed(error)
            else:
                receive(shots)
            del pending[0]
    finally:
        for job, handle in pending:
            # The first error is the one to report, and `receive` may be what was interrupted.
            with suppress(Exception, KeyboardInterrupt):
                if not handle.done():
                    handle.cancel()
                elif keep:
                    receive(_shots(job, handle))
    if failures:
        raise failures[0]


def _shots(job: Job, handle: Any) -> Shots:
    """Wait for a job, and check what it returns."""
    results: Sequence[Any] = handle.result()
    if len(results) != len(job.circuits):
        raise RuntimeError(
            f"sampler must return a result for each of {len(job.circuits)} circuits; "
            f"got {len(results)}"
        )
    found = {}
    for (part, circuit), result in zip(job.circuits.items(), results, strict=True):
        bits = getattr(result.data, "meas", None)
        width = next(register.size for register in circuit.cregs if register.name == "meas")
        if not isinstance(bits, BitArray) or bits.num_bits != width or not bits.array.size:
            raise RuntimeError(
                f"sampler must return shots of {width} bits in the register 'meas'; "
                f"got {result.data!r}"
            )
        found[part] = BitArray(bits.array.reshape(-1, bits.array.shape[-1]), width)
    return found
