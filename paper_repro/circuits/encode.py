"""Circuits that hold an operator, or a product of operators, in their top-left block."""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import TypeAlias

import numpy as np
from qiskit import QuantumCircuit
from qiskit.circuit import CircuitInstruction, Gate

from .. import inputs
from ..algorithm.arrays import Complex
from ..algorithm.dilation import NORM_SLACK, dilate
from .compact import compact_block
from .gates import system_qubits, unitary_gate

SYNTHESES = ("dilation", "compact")

Block: TypeAlias = Gate | QuantumCircuit


def block_encode(M: object, synthesis: str = "dilation") -> QuantumCircuit:
    """A circuit whose matrix has the contraction M in its top-left corner, phase included.

    Args:
        M: A square matrix of any dimension n, with ‖M‖ ≤ 1. The circuit has
            ⌈log₂ n⌉ + 1 qubits.
        synthesis: "dilation" gives the unitary of Eq. 3 as one gate, which `lower`
            decomposes. "compact" gives u and cx gates, as few as M's structure allows.

    >>> from qiskit.quantum_info import Operator
    >>> circuit = block_encode([[0, 0.6j], [0, 0]], synthesis="compact")
    >>> print(f"{Operator(circuit).data[0, 1].imag:.6f}", circuit.count_ops()["cx"])
    0.600000 1
    """
    inputs.choice("synthesis", synthesis, SYNTHESES)
    matrix = inputs.Space().operator("M", M)
    norm = float(np.linalg.norm(matrix, 2))
    inputs.tolerate(norm - 1, f"M must be a contraction, ‖M‖ ≤ 1; got ‖M‖ = {norm:.12g}")
    if norm > 1 + NORM_SLACK:
        matrix = matrix / norm
    (block,) = encode(matrix[None], synthesis)
    return Sequencer(QuantumCircuit(1), fresh_ancillas=False).circuit([block])


def encode(operators: Complex, synthesis: str, order: int = 1) -> Iterator[Block]:
    """A block for each operator of a stack, fit for a product of `order` factors."""
    if synthesis == "compact":
        return map(compact_block, operators)
    qubits = sequence_qubits(operators.shape[-1], order, synthesis)
    return (unitary_gate(unitary, qubits) for unitary in dilate(operators, order))


def sequence_qubits(dimension: int, factors: int, synthesis: str) -> int:
    """The qubits that a product of this many factors takes."""
    system = system_qubits(dimension)
    if synthesis == "compact":
        return system + factors
    return max(system + 1, system_qubits((factors + 1) * dimension))


class Sequencer:
    """Builds circuits that apply blocks, earliest first, to one prepared state.

    N-dilations, and steps that end in a reset, share one ancilla register. Compact
    blocks cannot, so in a product each takes a fresh ancilla.
    """

    def __init__(self, start: QuantumCircuit, *, fresh_ancillas: bool) -> None:
        self._system = start.num_qubits
        self._fresh = fresh_ancillas
        # Copying a circuit is several times faster than building one.
        self._widened = cache(lambda width: QuantumCircuit(width).compose(start))

    def circuit(self, blocks: Sequence[Block]) -> QuantumCircuit:
        """The preparation, then the blocks."""
        system = self._system
        if self._fresh:
            wires = [[*range(system), system + index] for index in range(len(blocks))]
        else:
            wires = [list(range(block.num_qubits)) for block in blocks]
        circuit = self._widened(max((w[-1] + 1 for w in wires), default=system)).copy()
        for block, indices in zip(blocks, wires, strict=True):
            qubits = [circuit.qubits[index] for index in indices]
            if isinstance(block, QuantumCircuit):
                circuit.compose(block, qubits, inplace=True, copy=False)
            else:
                circuit._append(CircuitInstruction(block, qubits))  # Qiskit's documented fast path.
        return circuit
