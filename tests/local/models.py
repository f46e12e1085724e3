"""Small models for the tests of `paper_repro.local`."""

from itertools import product

import numpy as np
import qutip
from qiskit.quantum_info import SparsePauliOp, Statevector

from paper_repro.reference import OPTIONS


def op(width, *terms):
    """A sum of terms such as ("XY", [0, 2], 0.5)."""
    return SparsePauliOp.from_sparse_list(terms, width)


def lowering(width, qubit):
    return op(width, ("X", [qubit], 0.5), ("Y", [qubit], 0.5j))


def generic(rng, width, qubits, *, hermitian=False):
    """Every Pauli string on these qubits, with random coefficients. Its norm is near 1."""
    labels = ["".join(letters) for letters in product("IXYZ", repeat=len(qubits))]
    real, imaginary = rng.normal(size=(2, len(labels)))
    weights = (real if hermitian else (real + 1j * imaginary) / 2) / 2 ** len(qubits)
    return op(width, *((label, qubits, w) for label, w in zip(labels, weights, strict=True)))


def reference(H, initial, times, c_ops, e_ops):
    """⟨A⟩ from QuTiP's mesolve, with the arguments of `solve_local`."""
    state = Statevector.from_label(initial) if isinstance(initial, str) else Statevector(initial)

    def sparse(operator):  # Dense, the Liouvillian of 6 qubits takes minutes to integrate.
        return qutip.Qobj(operator.to_matrix(sparse=True))

    solved = qutip.mesolve(
        sparse(H),
        qutip.Qobj(state.data),
        [0, *times],
        [sparse(jump) for jump in c_ops],
        e_ops=[sparse(observable) for observable in e_ops],
        options=OPTIONS,
    )
    return np.real(solved.expect)[:, 1:]
