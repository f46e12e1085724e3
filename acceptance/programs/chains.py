"""The example of docs/local.md, on chains of several lengths and with several steps."""

import json

from qiskit.quantum_info import SparsePauliOp
from qiskit_aer.primitives import SamplerV2

from paper_repro import solve_local


def run(qubits, dt, shots, **options):
    def op(*terms):
        return SparsePauliOp.from_sparse_list(terms, qubits)

    H = op(*((pair, [i, i + 1], 0.5) for i in range(qubits - 1) for pair in ("XX", "YY")))
    loss = [0.5**0.5 * op(("X", [i], 0.5), ("Y", [i], 0.5j)) for i in range(qubits)]
    excitations = op(("", [], qubits / 2), *(("Z", [i], -0.5) for i in range(qubits)))
    problem = H, "11".zfill(qubits), [1.0], loss, [excitations]
    result = solve_local(*problem, dt=dt, shots=shots, seed=1, **options)
    found = {"engine": result.engine, "excitations": result.expect[0, 0]}
    return {"qubits": qubits, "dt": dt, "shots": shots, **found}


if __name__ == "__main__":
    mps = SamplerV2(options={"backend_options": {"method": "matrix_product_state"}})
    runs = [
        run(2, 0.01, None),
        run(6, 0.1, 1000),
        run(10, 0.25, 100),
        run(8, 0.05, 40, max_bond=16),
        run(16, 0.05, 40),
        run(30, 0.25, 50),
        run(100, 0.1, 20),
        run(30, 0.25, 30, sampler=mps),
    ]
    print(json.dumps(runs))
