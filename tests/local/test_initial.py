"""An initial circuit means the state that Qiskit's `Statevector` gives for it."""

from functools import reduce

import numpy as np
import pytest
from qiskit import QuantumCircuit, QuantumRegister, transpile
from qiskit.circuit import AnnotatedOperation, ControlModifier, Gate
from qiskit.circuit.library import (
    HamiltonianGate,
    PauliEvolutionGate,
    QFTGate,
    StatePreparation,
    qaoa_ansatz,
)
from qiskit.quantum_info import (
    DensityMatrix,
    SparsePauliOp,
    Statevector,
    random_clifford,
    random_hermitian,
    random_unitary,
)
from qiskit.transpiler import CouplingMap

from paper_repro import solve_local
from paper_repro.local.initial import build_preparation

from .models import op

pytestmark = pytest.mark.filterwarnings(
    "error::UserWarning", "ignore::scipy.sparse.SparseEfficiencyWarning"
)

TILTED = PauliEvolutionGate(SparsePauliOp(["X", "Z"]), 1.0)
MIXED = SparsePauliOp(["XI", "ZZ", "YX"], [1, 0.5, 0.3])


def expect_z(initial):
    """⟨Z⟩ of each qubit at time 0."""
    n = initial.num_qubits
    observables = [op(n, ("Z", [qubit], 1)) for qubit in range(n)]
    return solve_local(op(n), initial, [0], [], observables, dt=1, shots=None).expect[:, 0]


def wrap(operation, width=None):
    """A gate of this width whose definition holds the operation."""
    circuit = QuantumCircuit(width or operation.num_qubits, global_phase=0.4)
    circuit.append(operation, range(operation.num_qubits))
    return circuit.to_gate()


class MatrixOnly(Gate):
    def __init__(self):
        super().__init__("matrix_only", 1, [])

    def __array__(self, dtype=None, copy=None):
        return random_unitary(2, seed=2).data


OPERATIONS = {
    "an evolution": PauliEvolutionGate(MIXED, 0.9),
    "of a list": PauliEvolutionGate([MIXED, SparsePauliOp("IY")], 0.9),
    "in tiny units": PauliEvolutionGate(MIXED * 1e-30, 1e30),
    "controlled": TILTED.control(2),
    "annotated": AnnotatedOperation(wrap(TILTED), ControlModifier(1)),
    "nested": wrap(wrap(TILTED)),
    "nested in a wide gate": wrap(TILTED, 7),
    "wide, in small sets": PauliEvolutionGate(
        op(7, *((pauli, [q], 0.3 + q / 9) for q in range(7) for pauli in "XZ")), 1
    ),
    "wide and commuting": PauliEvolutionGate(
        op(7, *(("ZZ", [q, q + 1], 0.4) for q in range(6))), 1
    ),
    "a Hamiltonian": HamiltonianGate(random_hermitian(4, seed=1), 0.5),
    "nearly the identity": HamiltonianGate(random_hermitian(4, seed=1), 1e-6),
    "a matrix alone": MatrixOnly(),
    "a Fourier transform": QFTGate(3),
    "a Clifford": random_clifford(3, seed=1),
    "an ansatz": qaoa_ansatz(MIXED, flatten=False).assign_parameters([0.3, 0.7]).to_gate(),
    "an undone preparation": StatePreparation([0.6, 0, 0.48j, 0.64]).inverse(),
}


@pytest.mark.parametrize("name", OPERATIONS)
def test_an_operation_does_what_it_does_in_a_statevector(name, rng):
    operation = OPERATIONS[name]
    circuit = QuantumCircuit(operation.num_qubits)
    for qubit in circuit.qubits:
        circuit.u(*rng.uniform(0, 3, 3), qubit)
    circuit.append(operation, circuit.qubits[::-1])
    prepared = build_preparation(circuit, circuit.num_qubits)
    assert set(prepared.count_ops()) <= {"u", "cx"}
    assert Statevector(prepared).equiv(Statevector(circuit), atol=1e-9, rtol=0)


def test_an_evolution_is_not_a_product_formula():
    """A turn by 2√2 about (X + Z)/√2 leaves ⟨Z⟩ = cos²√2 = 0.0243."""
    circuit = QuantumCircuit(1)
    circuit.append(TILTED, [0])
    assert expect_z(circuit) == pytest.approx([np.cos(2**0.5) ** 2])


def test_an_evolution_that_is_too_wide_to_be_exact_brings_a_warning():
    terms = [*(("ZZ", [q, q + 1], 1) for q in range(59)), *(("X", [q], 1) for q in range(60))]
    circuit = QuantumCircuit(60)
    circuit.append(PauliEvolutionGate(op(60, *terms), 0.3), range(60))
    with pytest.warns(UserWarning, match="across 60 qubits.*product formula, LieTrotter"):
        assert build_preparation(circuit, 60).count_ops()["cx"] == 2 * 59


@pytest.mark.parametrize("method", ["prepare_state", "initialize"])
def test_a_product_state_rounded_to_eight_digits_is_prepared(method):
    angles = np.array([1.6, 1, 1.1, 1.1])
    vector = reduce(np.kron, np.transpose([np.cos(angles), np.sin(angles)])).round(8)
    circuit = QuantumCircuit(4)
    getattr(circuit, method)(vector / np.linalg.norm(vector))
    assert expect_z(circuit) == pytest.approx(np.cos(2 * angles[::-1]), abs=1e-7)


def test_a_swap_that_the_transpiler_left_in_the_layout_is_refused():
    circuit = QuantumCircuit(2)
    circuit.x(0)
    circuit.swap(0, 1)
    assert expect_z(circuit) == pytest.approx([1, -1])
    transpiled = transpile(circuit, basis_gates=["u", "cx"], optimization_level=2)
    with pytest.raises(ValueError, match=r"moves them to \[1, 0\].*before transpiling"):
        expect_z(transpiled)
    assert expect_z(QuantumCircuit(2).compose(transpiled)) == pytest.approx([-1, 1])


def test_a_layout_that_is_trivial_or_fills_a_wider_device_is_accepted():
    circuit = QuantumCircuit(2)
    circuit.x(0)
    for size, layout, expected in [(2, [0, 1], [-1, 1]), (3, [2, 1], [1, 1, -1])]:
        placed = transpile(circuit, coupling_map=CouplingMap.from_line(size), initial_layout=layout)
        assert expect_z(placed) == pytest.approx(expected)


def test_labels_mean_what_they_do_in_qiskit():
    assert Statevector(build_preparation("01+-rl", 6)).equiv(Statevector.from_label("01+-rl"))
    assert build_preparation("1" * 60, 60).count_ops() == {"u": 60}


def test_a_circuit_may_have_registers_unitaries_resets_delays_and_idle_bits():
    circuit = QuantumCircuit(QuantumRegister(1, "b"), QuantumRegister(2, "a"))
    circuit.initialize([0.6, 0.8j], 2)
    circuit.unitary(random_unitary(4, seed=1), [2, 0])
    circuit.delay(16, 0)
    circuit.swap(0, 1)
    circuit.reset(2)
    prepared = build_preparation(QuantumCircuit(3, 2).compose(circuit), 3)
    assert set(prepared.count_ops()) == {"u", "cx", "reset"}
    np.testing.assert_allclose(DensityMatrix(prepared), DensityMatrix(circuit), atol=1e-12)
