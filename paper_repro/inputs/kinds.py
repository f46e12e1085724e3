"""Tell apart the objects of NumPy, SciPy, SymPy, QuTiP, Qiskit and Aer.

QuTiP's are known by their attributes, so that only those who use it pay for its import.
"""

from collections.abc import Iterable
from typing import Any

from qiskit.quantum_info import PauliList
from qiskit.quantum_info.operators.base_operator import BaseOperator
from qiskit.quantum_info.operators.channel.quantum_channel import QuantumChannel
from qiskit.quantum_info.states.quantum_state import QuantumState

from .values import show


def is_qutip(value: object) -> bool:
    """Whether this is a Qobj or a QobjEvo."""
    return hasattr(value, "issuper")


def is_function(value: object) -> bool:
    """Whether this is a function of time. A Qobj and Qiskit's operators can be called too."""
    return callable(value) and not hasattr(value, "full") and not isinstance(value, BaseOperator)


def is_channel(value: object) -> bool:
    """Whether this is a superoperator, or a whole channel in one object."""
    return (
        isinstance(value, QuantumChannel)
        or hasattr(value, "to_quantumchannel")
        or getattr(value, "issuper", False)
    )


def depth(value: Any) -> int:
    """The number of indices: 2 for an operator of any kind, and one more for each list."""
    if isinstance(value, list | tuple | PauliList):
        return 1 + max(map(depth, value), default=0)
    if getattr(value, "dtype", None) == "object" and getattr(value, "ndim", 0) == 1:
        return depth(list(value))
    if isinstance(value, BaseOperator) or callable(value) or is_channel(value):
        return 2
    return len(value.shape) if hasattr(value, "shape") else 2 * hasattr(value, "to_matrix")


def listed(name: str, values: Any) -> list[Any]:
    """The items of a list of operators. None is an empty list, and one operator a list of one."""
    if values is None:
        return []
    if depth(values) == 2:
        return [values]
    if isinstance(values, str | dict) or not isinstance(values, Iterable | PauliList):
        raise TypeError(f"{name} must be a list of operators; got {show(values)}")
    return list(values)


def side(value: Any) -> int:
    """The longest side, where it is known before a dense copy is made."""
    if isinstance(value, BaseOperator):
        return max(value.dim)
    if isinstance(value, QuantumState):
        return int(value.dim)
    return int(max(getattr(value, "shape", ()), default=0))


def structures(value: Any) -> list[list[int]]:
    """The tensor structures that an object claims, each with the leftmost factor first.

    Qiskit calls any dimension 2ᵏ a set of qubits, so with that it claims nothing.
    """
    if is_qutip(value):
        found = [*value.dims[0], *value.dims[1]] if value.issuper else value.dims
    elif isinstance(value, BaseOperator | QuantumState):
        state = isinstance(value, QuantumState)
        both = [value.dims()] if state else [value.output_dims(), value.input_dims()]
        found = [dims[::-1] for dims in both if set(dims) != {2}]
    else:
        found = []
    factors = ([int(size) for size in dims if size != 1] for dims in found)
    return [dims for dims in factors if len(dims) > 1]
