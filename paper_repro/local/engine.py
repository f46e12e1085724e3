"""The default engine: Aer runs the dilations and their resets."""

from collections.abc import Mapping
from typing import Any

from qiskit import ClassicalRegister, QuantumCircuit
from qiskit.primitives import BaseSamplerV2
from qiskit.quantum_info import Pauli
from qiskit_aer import AerSimulator
from qiskit_aer.library import SaveExpectationValue, SaveProbabilities

from .. import inputs
from ..circuits.seeding import aer_option

MPS = "matrix_product_state"
# In wires. A density matrix then takes 256 MiB, and serves all shots at once.
MAX_DENSITY_MATRIX = 12
# Each reset makes a state vector run shot by shot. Past this, one shot takes seconds.
MAX_STATEVECTOR = 16
# Aer's SVD is good to about 1e-10, and it drops Schmidt coefficients below 1e-8.
_ROUNDING = 1e-7


def choose_method(width: int, shots: int | None, max_bond: int | None) -> str:
    """Aer's method for circuits that take `width` wires with shared ancillas."""
    if shots is None:
        if width > MAX_DENSITY_MATRIX:
            raise ValueError(
                f"shots=None needs a density matrix, of at most {MAX_DENSITY_MATRIX} qubits and "
                f"ancillas; got {width}. Give a number of shots"
            )
        return "density_matrix"
    if max_bond is not None or width > MAX_STATEVECTOR:
        return MPS
    return "density_matrix" if width <= MAX_DENSITY_MATRIX and 2**width <= shots else "statevector"


def probabilities(circuit: QuantumCircuit, wires: list[int]) -> dict[int, float]:
    """The probability of each outcome on these wires."""
    saved = circuit.copy()
    saved.append(SaveProbabilities(len(wires)), wires)
    return dict(enumerate(_run(saved, 1, method="density_matrix")["probabilities"]))


def counts(
    circuit: QuantumCircuit,
    wires: list[int],
    shots: int,
    seed: int,
    method: str,
    max_bond: int | None,
) -> tuple[dict[int, int], bool]:
    """The counts of each outcome on these wires, and whether `max_bond` truncated a bond.

    Aer's own log cannot tell: it keeps the entries of earlier runs, and has none for
    gates on three qubits. So the shots run twice, with the same random numbers and
    a limit that is higher by one. Only a truncation makes the two runs differ.
    """
    ready = circuit.copy()
    if max_bond is not None:
        for wire in wires:
            ready.append(SaveExpectationValue(Pauli("Z"), label=f"z{wire}"), [wire])
    measure(ready, wires)
    options = {"method": method, "seed_simulator": seed}
    data = _run(ready, shots, matrix_product_state_max_bond_dimension=max_bond, **options)
    truncated = False
    if max_bond is not None:
        wider = _run(ready, shots, matrix_product_state_max_bond_dimension=max_bond + 1, **options)
        shift = max(abs(data[f"z{wire}"] - wider[f"z{wire}"]) for wire in wires)
        truncated = bool(shift > _ROUNDING) or data["counts"] != wider["counts"]
    return {int(outcome, 16): count for outcome, count in data["counts"].items()}, truncated


def measure(circuit: QuantumCircuit, wires: list[int]) -> QuantumCircuit:
    """Measure the model's qubit i into bit i of the register `meas`, in place."""
    circuit.add_register(ClassicalRegister(len(wires), "meas"))
    circuit.measure(wires, range(len(wires)))
    return circuit


def _run(circuit: QuantumCircuit, shots: int, **options: Any) -> Mapping[str, Any]:
    """One circuit a job: Aer seeds shot i with seed + i, so those of one job would share shots."""
    # Aer's estimate of the memory takes every gate to raise the bond dimension, and would refuse.
    simulator = AerSimulator(fusion_enable=False, max_memory_mb=-1, **options)
    result = simulator.run(circuit, shots=shots).result()
    if not result.success:
        raise RuntimeError(f"Aer could not run the circuit: {result.status}")
    return result.data()


def warn_of_unseen_truncation(sampler: BaseSamplerV2) -> None:
    """Say so if a sampler is an Aer that is set to truncate bonds, which it would not report."""
    limit = aer_option(sampler, f"{MPS}_max_bond_dimension")
    threshold = aer_option(sampler, f"{MPS}_truncation_threshold") or 0
    if limit is not None or threshold > _ROUNDING**2:
        inputs.warn(
            f"the sampler may truncate bonds (limit {limit}, threshold {threshold:g}) and does not "
            "report it. The default engine with max_bond does"
        )
