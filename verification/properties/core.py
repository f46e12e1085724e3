"""The core of `paper_repro.solve`, in the form of contract.py."""

import numpy as np
from qiskit import QuantumCircuit

from paper_repro.algorithm.dilation import dilate
from paper_repro.algorithm.kraus import euler_step as kraus_step
from paper_repro.circuits.gates import unitary_gate
from paper_repro.circuits.states import prepare
from paper_repro.execution.aer import draw_counts

__all__ = ["dilate", "kraus_step", "sample"]


def sample(unitary, state, shots, seed):
    qubits, preparation = (len(unitary) - 1).bit_length(), prepare(state)
    circuit = QuantumCircuit(qubits).compose(preparation, range(preparation.num_qubits))
    circuit.append(unitary_gate(unitary, qubits), circuit.qubits)
    return draw_counts([circuit], len(unitary), shots, np.random.default_rng(seed))[0]
