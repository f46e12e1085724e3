"""The released names of the sampler route. They forward to `paper_repro.execution`.

Nothing else in `circuits` imports this module.
"""

from collections.abc import Sequence
from os import PathLike

import numpy as np
from qiskit import QuantumCircuit
from qiskit.primitives import BaseSamplerV2, BitArray
from qiskit.providers import BackendV2
from qiskit.transpiler import PassManager

from ..algorithm.arrays import Integers
from ..execution.build import choose_seed as run_seed
from ..execution.device import Device
from ..execution.folder import Folder
from ..execution.sampler import count_outcomes, sample_batches
from ..execution.sampler import sample_batches as stream_bits
from ..execution.samplers import get_seed as own_seed
from ..progress import Progress, reporter
from .measured import MeasuredCircuit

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
    """Return the circuit in u and cx gates, with its qubits measured into the register `meas`.

    Args:
        circuit: A circuit without measurements. The metadata {"measure": k} measures only the
            lowest k qubits, and {"decompose": False} leaves unitary gates whole for a `device`
            that takes them.
        device: The sampler that will run it.
    """
    qubits = range(circuit.metadata.get("measure", circuit.num_qubits))
    value = MeasuredCircuit(circuit, qubits, not circuit.metadata.get("decompose", True))
    return value.to_circuit() if device is None else device.add_measurements(value)


def histogram(bits: BitArray, outcomes: int) -> Integers:
    """Return the counts of the outcomes 0 to `outcomes` − 1 among the shots."""
    counts = count_outcomes(bits)
    return np.array([counts.get(outcome, 0) for outcome in range(outcomes)], np.int64)


def measured_counts(
    circuits: Sequence[QuantumCircuit],
    outcomes: int,
    shots: int,
    rng: np.random.Generator,
    sampler: BaseSamplerV2,
    pass_manager: PassManager | None = None,
) -> Integers:
    """Measure the circuits on a sampler. Row c holds circuit c's first `outcomes` counts."""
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
    """Return the shots of circuits that measure into the register `meas`.

    A sampler may return more or fewer shots than it was asked for. With a `folder`, `rng` must
    come from the seed that `run_seed` gave. The keywords are those of `solve`.
    """
    device, store = Device(sampler, backend, pass_manager), None
    if folder is not None:
        seed = rng.bit_generator.seed_seq.entropy  # type: ignore[attr-defined]
        store = Folder(folder, circuits, shots, int(seed), device)
    with reporter(progress, len(circuits), "circuits") as advance:
        return list(sample_batches([circuits], shots, rng, device, store, advance))
