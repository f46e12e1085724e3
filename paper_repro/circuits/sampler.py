"""The literal route: transpiled gates and measured shots, on any SamplerV2."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain
from os import PathLike

import numpy as np
from qiskit import ClassicalRegister, QuantumCircuit
from qiskit.primitives import BaseSamplerV2, BitArray
from qiskit.providers import BackendV2
from qiskit.transpiler import PassManager

from ..algorithm.arrays import Integers
from ..progress import Progress, reporter
from .device import Device
from .folder import Folder
from .gates import lower
from .independence import Witness
from .jobs import Job, Part, Shots, packed, run_jobs, shares
from .options import run_seed
from .seeding import has_queue, own_seed

__all__ = [
    "histogram",
    "measured",
    "measured_counts",
    "own_seed",
    "run_seed",
    "sampled_bits",
    "stream_bits",
]


def measured(circuit: QuantumCircuit, device: Device | None = None) -> QuantumCircuit:
    """The circuit in u and cx gates, with its qubits measured into the register `meas`.

    The metadata {"measure": k} measures only the lowest k qubits. {"decompose": False}
    leaves unitary gates whole, for a `device` that takes them.
    """
    whole = not circuit.metadata.get("decompose", True) and device and device.takes_unitaries
    result = circuit.copy() if whole else lower(circuit)
    register = ClassicalRegister(circuit.metadata.get("measure", circuit.num_qubits), "meas")
    result.add_register(register)
    result.barrier()
    result.measure(range(register.size), register)
    return result


def histogram(bits: BitArray, outcomes: int) -> Integers:
    """The counts of the first `outcomes` outcomes."""
    # Each shot is a row of bytes, the most significant first.
    values = bits.array @ 256 ** np.arange(bits.array.shape[-1])[::-1]
    return np.bincount(values[values < outcomes], minlength=outcomes)


def measured_counts(
    circuits: Sequence[QuantumCircuit],
    outcomes: int,
    shots: int,
    rng: np.random.Generator,
    sampler: BaseSamplerV2,
    pass_manager: PassManager | None = None,
) -> Integers:
    """Counts of the first `outcomes` outcomes of each circuit, as the sampler measured them."""
    ready = [measured(circuit) for circuit in circuits]
    found = sampled_bits(ready, shots, rng, sampler, pass_manager=pass_manager, progress=False)
    return np.array([histogram(bits, outcomes) for bits in found])


def sampled_bits(
    circuits: Sequence[QuantumCircuit],
    shots: int,
    rng: np.random.Generator,
    sampler: BaseSamplerV2,
    *,
    backend: BackendV2 | None = None,
    pass_manager: PassManager | None = None,
    folder: str | PathLike[str] | None = None,
    progress: Progress = None,
) -> list[BitArray]:
    """The shots of circuits that measure into the register `meas`.

    A sampler may return more shots than it was asked for. With a `folder`, `rng` must
    come from the seed that `run_seed` gave. The keywords are those of `solve`.
    """
    device, kept = Device(sampler, backend, pass_manager), None
    if folder is not None:
        seed = rng.bit_generator.seed_seq.entropy  # type: ignore[attr-defined]
        kept = Folder(folder, circuits, shots, int(seed), device)
    with reporter(progress, len(circuits), "circuits") as advance:
        return list(stream_bits([circuits], shots, rng, device, kept, advance))


def stream_bits(
    batches: Iterable[Iterable[QuantumCircuit]],
    shots: int,
    rng: np.random.Generator,
    device: Device,
    folder: Folder | None,
    advance: Callable[[int], None],
) -> Iterator[BitArray]:
    """The shots of each circuit in turn. A simulator needs only one batch in memory.

    Every job draws a seed, also one whose shots the folder has, so that a run which
    goes on from a folder equals one that never stopped.
    """
    sampler, parts, start = device.sampler, range(len(shares(shots))), 0
    queue, witness = has_queue(sampler), Witness()
    found: Shots = {} if folder is None else dict(folder.shots)

    def arrived(new: Shots) -> None:
        witness.see(new.values())
        advance(sum(part.number == parts[-1] for part in new))

    def receive(new: Shots) -> None:
        if folder is not None:
            folder.keep(new)
        found.update(new)
        arrived(new)

    for batch in [chain.from_iterable(batches)] if queue else batches:
        ready, resetting = {}, None
        for index, circuit in enumerate(batch, start):
            ready[index] = device.transpiled(circuit)
            resetting = circuit if "reset" in circuit.count_ops() else resetting
        start += len(ready)
        jobs = []
        for circuits, share in packed(ready, shots, sampler):
            seed = int(rng.integers(2**48))
            if old := {part: found[part] for part in circuits if part in found}:
                arrived(old)
            if missing := {part: c for part, c in circuits.items() if part not in old}:
                jobs.append(Job(missing, share, seed))
        if jobs and resetting is not None:
            device.require_true_resets(resetting)
        if jobs and folder is not None:
            folder.open()
        try:
            for wave in [jobs] if queue else [[job] for job in jobs]:
                run_jobs(wave, sampler, receive, keep=folder is not None)
        except BaseException as error:
            if folder is not None:
                error.add_note(
                    f"The shots measured so far are kept in {str(folder.path)!r}. "
                    "The same call goes on from there."
                )
            elif found:
                error.add_note("Give folder= to keep the shots that were measured before a stop.")
            raise
        for index in ready:
            yield BitArray.concatenate_shots([found.pop(Part(index, number)) for number in parts])
    witness.warn(f"the {type(sampler).__name__}")
