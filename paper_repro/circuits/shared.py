"""All of a time's terms on one circuit, so that no shot is wasted. Not in the paper."""

from ..algorithm.arrays import Complex
from ..algorithm.beyond.stinespring import shared_dilation
from .encode import Block
from .gates import synthesize_columns, system_qubits, unitary_gate


def shared_block(operators: Complex, measured: int, synthesis: str) -> Block:
    """A block whose lowest `measured` qubits end in the state Σ MρM†. The others number the M."""
    ancillas = (max(len(operators), 1) - 1).bit_length()
    unitary = shared_dilation(operators, 2**measured, 2**ancillas)
    if synthesis == "compact":
        return synthesize_columns(unitary, 2 ** system_qubits(operators.shape[-1]))
    return unitary_gate(unitary, measured + ancillas)
