"""The public way to turn one matrix into a circuit."""

import numpy as np
from qiskit import QuantumCircuit

from .. import inputs
from ..algorithm.dilation import NORM_SLACK
from .block_encoding import CircuitAssembler
from .synthesis import SYNTHESES


def block_encode(M: object, synthesis: str = "dilation") -> QuantumCircuit:
    """Return a circuit whose matrix U has a contraction in its top-left corner (Eq. 3).

    That is ⟨i|U|j⟩ = M_ij for all i and j below n, phase included.

    Args:
        M: A square matrix of any dimension n, with ‖M‖ ≤ 1.
        synthesis: "dilation" gives the unitary of Eq. 3 as one gate, which `lower`
            decomposes. "compact" gives u and cx gates, as few as M's structure allows.

    Returns:
        A circuit on ⌈log₂ n⌉ + 1 qubits, of which the highest is the ancilla.

    Raises:
        TypeError: If M does not hold numbers.
        ValueError: If M is not square or not a contraction, or `synthesis` is unknown.

    Example:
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
    (block,) = SYNTHESES[synthesis].encode(matrix[None])
    empty = QuantumCircuit(block.operation.num_qubits - block.n_ancillas)
    return CircuitAssembler(empty).assemble([block])
