"""Use Qiskit's threads, fork, and only then import the package."""

import json
import multiprocessing

from qiskit import QuantumCircuit, transpile


def count_gates():
    from paper_repro.circuits import block_encode, lower

    return sorted(lower(block_encode([[0, 0.6], [0.3, 0]])).count_ops())


if __name__ == "__main__":
    circuit = QuantumCircuit(2)
    circuit.h([0, 1])
    transpile(circuit, basis_gates=["u", "cx"], optimization_level=1)
    method = "fork" if "fork" in multiprocessing.get_all_start_methods() else "spawn"
    with multiprocessing.get_context(method).Pool(1) as pool:
        print(json.dumps(pool.apply_async(count_gates).get(timeout=90)))
