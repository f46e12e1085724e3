"""The default route: Aer computes each circuit's outcome probabilities, and shots are drawn."""

from collections.abc import Sequence

import numpy as np
from qiskit import QuantumCircuit
from qiskit.circuit import CircuitInstruction
from qiskit_aer import AerSimulator
from qiskit_aer.library import SaveProbabilities
from qiskit_aer.noise import NoiseModel, depolarizing_error

from ..algorithm.arrays import Integers, Real

# Up to this width, starting threads costs more than they save.
_SERIAL_QUBITS = 6


def probabilities(
    circuits: Sequence[QuantumCircuit], outcomes: int, noise: NoiseModel | None = None
) -> Real:
    """Run the circuits as one Aer job. Row c holds circuit c's first `outcomes` probabilities."""
    # A state vector would follow just one random branch of each reset or error.
    mixed = noise is not None or any("reset" in circuit.count_ops() for circuit in circuits)
    read = [circuit.metadata.get("measure", circuit.num_qubits) for circuit in circuits]
    saves = {width: SaveProbabilities(width) for width in set(read)}
    simulator = AerSimulator(
        method="density_matrix" if mixed else "statevector",
        noise_model=noise,
        fusion_enable=False,
        max_parallel_threads=1 if max(c.num_qubits for c in circuits) <= _SERIAL_QUBITS else 0,
    )
    # Copying a small circuit takes half as long as running it, so each is lent the instruction.
    distinct = {id(circuit): (circuit, k) for circuit, k in zip(circuits, read, strict=True)}
    for circuit, width in distinct.values():
        circuit._append(CircuitInstruction(saves[width], circuit.qubits[:width]))
    try:
        result = simulator.run(list(circuits), shots=1).result()
    finally:
        for circuit, _ in distinct.values():
            del circuit.data[-1]
    if not result.success:
        raise RuntimeError(f"Aer could not run the circuits: {result.status}")
    return np.array([run.data.probabilities[:outcomes] for run in result.results])


def drawn_counts(
    circuits: Sequence[QuantumCircuit], outcomes: int, shots: int, rng: np.random.Generator
) -> Integers:
    """Counts of the first `outcomes` outcomes, with the distribution of measured shots."""
    inside = np.maximum(probabilities(circuits, outcomes), 0)
    inside /= np.maximum(inside.sum(axis=1, keepdims=True), 1)  # Rounding may pass 1.
    # The last category of a multinomial takes whatever probability is left.
    return rng.multinomial(shots, np.pad(inside, [(0, 0), (0, 1)]))[:, :outcomes]


def depolarizing(error_rate: float) -> NoiseModel:
    """Depolarising noise with this average gate infidelity on cx, and a tenth of it on u."""
    noise = NoiseModel(basis_gates=["u", "cx"])
    # On d levels, an infidelity r is the depolarising parameter r·d/(d − 1).
    noise.add_all_qubit_quantum_error(depolarizing_error(error_rate * 4 / 3, 2), "cx")
    noise.add_all_qubit_quantum_error(depolarizing_error(error_rate / 10 * 2, 1), "u")
    return noise
