"""The paper's Euler steps in one circuit, with no resets and nothing multiplied classically.

Each step is one unitary on the system and on fresh ancillas that number its Kraus operators.
The ancillas hold all Kˢ products in superposition, so the cost is linear in the steps.
"""

import numpy as np
from qiskit import QuantumCircuit

from ..algorithm.arrays import Complex, Real
from ..channels.stinespring import dilate_channel
from ..circuits.gates import system_qubits, unitary_gate
from ..circuits.states import prepare
from ..execution.aer import compute_probabilities


def circuit(kraus: Complex, state: Complex, steps: int) -> QuantumCircuit:
    """Prepare the pure state on the lowest qubits, and apply Eq. 8 this many times."""
    system, ancillas = system_qubits(len(state)), system_qubits(len(kraus))
    step = unitary_gate(dilate_channel(kraus, 2**system, 2**ancillas), system + ancillas)
    whole = QuantumCircuit(system + steps * ancillas).compose(prepare(state))
    for start in range(system, whole.num_qubits, ancillas):
        whole.append(step, [*range(system), *range(start, start + ancillas)])
    return whole


def populations(whole: QuantumCircuit, dimension: int) -> Real:
    """The system's populations from Aer, whatever the ancillas hold."""
    (outcomes,) = compute_probabilities([whole], 2**whole.num_qubits)
    return np.sum(outcomes.reshape(-1, 2 ** system_qubits(dimension)), axis=0)[:dimension]
