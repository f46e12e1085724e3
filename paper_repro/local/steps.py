"""Each jump's Kraus step as a dilation with a reset, the coherent part, and their wires."""

from collections.abc import Sequence

import numpy as np
from qiskit import QuantumCircuit
from qiskit.circuit.library import PauliEvolutionGate
from qiskit.quantum_info import SparsePauliOp

from ..algorithm.arrays import Complex
from ..algorithm.kraus import coherent_part, euler_step, require_short_step, total_rate
from ..channels.kraus_sets import minimise_set
from ..circuits.gates import lower, system_qubits, to_basis, unitary_gate
from ..circuits.reset import reset_step
from ..integrators.midpoint import MAX_DECAY, midpoint_step
from .model import Jump
from .splitting import BLOCK_QUBITS, COHERENT, layers, product_formula, schedule


def kraus_step(jump: Jump, dt: float, order: int) -> Complex:
    """One jump's own step: Eqs. 14 and 11, or at order 2 up to three operators."""
    still = np.zeros_like(jump.matrix)
    if order == 1:
        return euler_step(still, jump.matrix[None], dt)
    return minimise_set(midpoint_step(still, jump.matrix[None], dt))


class Dynamics:
    """A model's terms in the order of a step, and the ancillas that each jump needs."""

    def __init__(self, H: SparsePauliOp, jumps: Sequence[Jump], dt: float, order: int) -> None:
        if jumps:
            fastest = max(jumps, key=lambda jump: total_rate(jump.matrix[None]))
            bound = 1 if order == 1 else MAX_DECAY
            require_short_step(fastest.matrix[None], dt, bound, f"{fastest.name} at order={order}")
        self.qubits: int = H.num_qubits
        self.dt, self.order, self.jumps = dt, order, jumps
        self.coherent = product_formula(H, order)
        self.jump_layers = layers([jump.qubits for jump in jumps])
        self.ancillas = [system_qubits(len(kraus_step(jump, dt, order))) for jump in jumps]


class Steps:
    """Builds the evolution to any time on one arrangement of wires.

    On a `line`, qubits 2k and 2k + 1 have between them the ancillas of the jumps
    that start on either. The depth of a chain's step then does not depend on its
    length. Otherwise all jumps share the ancillas, which suits a dense simulator.
    With `decomposed` the gates are u and cx; without, each dilation is one gate.

    Attributes:
        wires: The wire of each of the model's qubits.
        width: The number of wires, ancillas included.
    """

    def __init__(self, dynamics: Dynamics, *, line: bool, decomposed: bool) -> None:
        self._dynamics, self._decomposed = dynamics, decomposed
        # Each jump's ancillas follow the wire of this qubit.
        self._hosts = [
            jump.qubits[0] // 2 * 2 if line else dynamics.qubits - 1 for jump in dynamics.jumps
        ]
        room = np.zeros(dynamics.qubits, int)
        np.maximum.at(room, self._hosts, dynamics.ancillas)
        *self.wires, self.width = np.cumsum([0, *(1 + room)]).tolist()
        self._layers: dict[tuple[int, float], QuantumCircuit] = {}
        self._dilations: dict[bytes, QuantumCircuit] = {}

    def evolution(self, time: float) -> QuantumCircuit:
        """The circuit from time 0 to `time`. It leaves every ancilla in 0."""
        dynamics, circuit = self._dynamics, QuantumCircuit(self.width)
        for key in schedule(time, dynamics.dt, len(dynamics.jump_layers), dynamics.order):
            if key not in self._layers:
                layer, length = key
                self._layers[key] = (
                    self._coherent(length) if layer == COHERENT else self._jumps(layer, length)
                )
            circuit.compose(self._layers[key], inplace=True, copy=False)
        return circuit

    def _coherent(self, length: float) -> QuantumCircuit:
        circuit = QuantumCircuit(self.width)
        for qubits, generator in self._dynamics.coherent:
            wires = [self.wires[qubit] for qubit in qubits]
            if len(qubits) <= BLOCK_QUBITS:
                unitary = coherent_part(generator.to_matrix(), length)
                circuit.append(unitary_gate(unitary, len(qubits)), wires)
            else:  # One Pauli string, of any length.
                rotation = to_basis(PauliEvolutionGate(generator, length).definition)
                circuit.compose(rotation, wires, inplace=True)
        return lower(circuit) if self._decomposed else circuit

    def _jumps(self, layer: int, length: float) -> QuantumCircuit:
        dynamics, circuit = self._dynamics, QuantumCircuit(self.width)
        for index in dynamics.jump_layers[layer]:
            jump = dynamics.jumps[index]
            # No step has more operators than a whole one, but for rounding.
            kraus = kraus_step(jump, length, dynamics.order)[: 2 ** dynamics.ancillas[index]]
            key = kraus.tobytes()
            if key not in self._dilations:
                synthesis = "compact" if self._decomposed else "dilation"
                self._dilations[key] = reset_step(kraus, synthesis)
            first = self.wires[self._hosts[index]] + 1
            ancillas = range(first, first + system_qubits(len(kraus)))
            wires = [*(self.wires[qubit] for qubit in jump.qubits), *ancillas]
            circuit.compose(self._dilations[key], wires, inplace=True, copy=False)
        return circuit
