"""Check the operators and the initial state, term by term."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from qiskit import QuantumCircuit
from qiskit.exceptions import QiskitError
from qiskit.quantum_info import Pauli, PauliList, SparsePauliOp

from .. import inputs
from ..algorithm.arrays import Complex
from ..circuits.gates import STRUCTURE_TOLERANCE, lower, to_basis

# The dilation of a jump on k qubits takes about 4^k gates.
MAX_JUMP_QUBITS = 4


class Jump(NamedTuple):
    """A jump operator L as a matrix on its own qubits, the lowest first."""

    name: str
    qubits: tuple[int, ...]
    matrix: Complex


def pauli_sum(name: str, value: object, width: int | None = None) -> SparsePauliOp:
    """A sum of distinct Pauli strings with finite coefficients, on `width` qubits."""
    if not isinstance(value, SparsePauliOp | Pauli):
        raise TypeError(f"{name} must be a SparsePauliOp; got a {type(value).__name__}")
    operator = SparsePauliOp(value)
    if width not in (None, operator.num_qubits):
        raise ValueError(f"{name} must act on H's {width} qubits; got {operator.num_qubits}")
    try:
        coefficients = operator.coeffs.astype(complex)
    except (TypeError, RuntimeError) as error:
        raise TypeError(f"{name} must have numbers as coefficients; {error}") from error
    if not np.isfinite(coefficients).all():
        raise ValueError(f"{name} must have finite coefficients; got NaN or inf")
    # By default Qiskit drops coefficients below 1e-8, which in some units is all of them.
    return SparsePauliOp(operator.paulis, coefficients).simplify(atol=0)


def hamiltonian(value: object, duration: float) -> SparsePauliOp:
    """H, without imaginary parts that are too small to matter over the run."""
    operator = pauli_sum("H", value)
    imaginary = np.abs(operator.coeffs.imag).sum()
    inputs.tolerate(
        2 * imaginary * duration,
        f"H must be Hermitian, with any loss in c_ops; its coefficients have imaginary parts "
        f"that sum to {imaginary:.3g}, over a time of {duration:g}",
    )
    return SparsePauliOp(operator.paulis, operator.coeffs.real)


def observables(values: object, width: int) -> list[SparsePauliOp]:
    """One or more Hermitian observables."""
    found = []
    for name, operator in _pauli_sums("e_ops", values, width):
        imaginary, size = np.abs(operator.coeffs.imag).sum(), np.abs(operator.coeffs).sum()
        inputs.tolerate(
            imaginary / (size or 1),
            f"{name} must be Hermitian; its coefficients have imaginary parts that sum to "
            f"{imaginary:.3g}, and sizes that sum to {size:.3g}",
        )
        found.append(SparsePauliOp(operator.paulis, operator.coeffs.real))
    if not found:
        raise ValueError(f"e_ops must hold at least one observable; got {inputs.show(values)}")
    return found


def jumps(values: object, width: int) -> list[Jump]:
    """The jumps, without multiples of the identity, which do nothing."""
    found = []
    for name, operator in _pauli_sums("c_ops", values, width):
        # Terms that cancel up to rounding do not widen the jump.
        terms = operator.simplify(atol=STRUCTURE_TOLERANCE * np.abs(operator.coeffs).max())
        qubits = np.flatnonzero((terms.paulis.x | terms.paulis.z).any(axis=0)).tolist()
        if len(qubits) > MAX_JUMP_QUBITS:
            raise ValueError(
                f"{name} must act on at most {MAX_JUMP_QUBITS} qubits; got {len(qubits)}: "
                f"{inputs.show(qubits)}. Independent processes are separate jumps, not one sum"
            )
        if qubits:
            matrix = restricted(terms.to_sparse_list(), qubits).to_matrix()
            found.append(Jump(name, tuple(qubits), matrix))
    return found


def restricted(terms: Iterable[tuple[str, list[int], complex]], qubits: list[int]) -> SparsePauliOp:
    """A sum of sparse Pauli terms, as an operator on these qubits alone."""
    moved = [(label, [qubits.index(q) for q in where], c) for label, where, c in terms]
    return SparsePauliOp.from_sparse_list(moved, len(qubits))


def preparation(initial: object, width: int) -> QuantumCircuit:
    """A circuit of u and cx gates and resets that prepares the initial state."""
    if isinstance(initial, str):
        if not initial or not set(initial) <= set("01+-rl"):
            raise ValueError(f"initial must consist of 0 1 + - r l; got {initial!r}")
        labelled = QuantumCircuit(len(initial))
        labelled.prepare_state(initial)
        initial = labelled
    if not isinstance(initial, QuantumCircuit):
        raise TypeError(
            f"initial must be a label like '0010' or a QuantumCircuit; got {inputs.show(initial)}"
        )
    if initial.num_qubits != width:
        raise ValueError(f"initial must have H's {width} qubits; got {initial.num_qubits}")
    if initial.parameters:
        raise ValueError(f"initial must have no free parameters; got {initial.parameters[0]}")
    circuit = QuantumCircuit(width)
    for instruction in initial.data:
        if instruction.clbits:
            raise ValueError(f"initial must use no classical bits; got a {instruction.name}")
        qubits = [initial.find_bit(qubit).index for qubit in instruction.qubits]
        circuit.append(instruction.operation, qubits)
    try:
        return to_basis(lower(circuit))
    except QiskitError as error:
        raise ValueError(f"initial must consist of gates and resets; {error}") from error


def _pauli_sums(name: str, values: object, width: int) -> list[tuple[str, SparsePauliOp]]:
    """Named operators from a list. None is an empty list, and one operator a list of one."""
    if values is None:
        return []
    if isinstance(values, SparsePauliOp | Pauli):
        values = [values]
    if isinstance(values, str | dict) or not isinstance(values, Iterable | PauliList):
        raise TypeError(f"{name} must be a list of SparsePauliOps; got {inputs.show(values)}")
    named = {f"{name}[{index}]": value for index, value in enumerate(values)}
    return [(key, pauli_sum(key, value, width)) for key, value in named.items()]
