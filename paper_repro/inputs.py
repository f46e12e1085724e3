"""Turn what the user passes into checked arrays.

Every error names the argument, the rule and the value. Every tolerance is
relative or applies to a dimensionless quantity, so the units do not matter.
"""

import math
import reprlib
import warnings
from collections.abc import Collection
from numbers import Integral, Real
from typing import Any

import numpy as np

from .algorithm import arrays
from .algorithm.arrays import Complex, dagger, effect
from .algorithm.beyond.minimal import complete

MAX_DIMENSION = 256
# Far above rounding, and far below a typing mistake.
TOLERANCE = 1e-9


def show(value: object) -> str:
    """A value, short enough for a one-line message."""
    return " ".join(reprlib.repr(value).split())


def tolerate(defect: float, message: str) -> None:
    """The one rule for a defect that the caller will repair. `message` gives the rule and size."""
    if not defect <= 1e-3:
        raise ValueError(message)
    if defect > 1e-6:
        warnings.warn(f"{message}. It was repaired", stacklevel=3)


def choice(name: str, value: object, allowed: Collection[object]) -> None:
    """Require one of a few strings or integers."""
    if isinstance(value, bool) or not isinstance(value, str | Integral) or value not in allowed:
        raise ValueError(
            f"{name} must be one of {', '.join(map(repr, allowed))}; got {show(value)}"
        )


def number(name: str, value: object, *, zero: bool = False) -> float:
    """A finite positive number, or with `zero`, a non-negative one."""
    if isinstance(value, bool) or not isinstance(value, Real):
        raise TypeError(f"{name} must be a real number; got {show(value)}")
    result = float(value)
    if not math.isfinite(result) or result < 0 or (result == 0 and not zero):
        rule = "at least 0" if zero else "above 0"
        raise ValueError(f"{name} must be finite and {rule}; got {result:g}")
    return result


def integer(name: str, value: object, lowest: int, highest: float = math.inf) -> int:
    """An integer in a closed range."""
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise TypeError(f"{name} must be an integer; got {show(value)}")
    if not lowest <= int(value) <= highest:
        rule = f"at least {lowest}" if int(value) < lowest else f"at most {highest}"
        raise ValueError(f"{name} must be {rule}; got {value}")
    return int(value)


def _depends_on_time(value: object) -> bool:
    """Whether this is a function, a QobjEvo, or in QuTiP's [operator, coefficient] form."""
    if isinstance(value, list | tuple):
        if len(value) == 2 and len(getattr(value[0], "shape", ())) == 2:
            return True
        return any(_depends_on_time(item) for item in value)
    return callable(value) and not hasattr(value, "full")


def _array(name: str, value: Any) -> Complex:
    """A finite complex copy of an array, a nested list, a Qobj or a sparse matrix."""
    if _depends_on_time(value):
        raise TypeError(
            f"{name} must be one constant array; time-dependent operators are not supported; "
            f"got a {type(value).__name__}"
        )
    if getattr(value, "type", None) in ("super", "operator-ket", "operator-bra", "bra"):
        raise TypeError(f"{name} must be an operator or a ket; got a Qobj of type {value.type!r}")
    if max(getattr(value, "shape", ()), default=0) > MAX_DIMENSION:
        _refuse_dimension(name, max(value.shape))  # Before a sparse matrix is made dense.
    for densify in ("full", "toarray"):
        if hasattr(value, densify):
            value = getattr(value, densify)()
    array = _numeric(name, value, "iufcb").astype(complex)
    if max(array.shape, default=0) > MAX_DIMENSION:
        _refuse_dimension(name, max(array.shape))
    return array


def _numeric(name: str, value: Any, kinds: str) -> np.ndarray:
    try:
        array = np.asarray(value)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} must be a rectangular array; got {show(value)}") from error
    if array.dtype.kind not in kinds:
        rule = "numbers" if "c" in kinds else "real numbers"
        raise TypeError(f"{name} must hold {rule}; got {show(value)}")
    if not np.isfinite(array).all():
        raise ValueError(
            f"{name} must be finite, with no NaN or inf; got {array[~np.isfinite(array)][0]}"
        )
    return array


def _refuse_dimension(name: str, dimension: int) -> None:
    raise ValueError(
        f"{name} must have dimension at most {MAX_DIMENSION}; got {dimension}. "
        "Truncate the model, or solve it classically with qutip.mesolve"
    )


def operator(name: str, value: object, dimension: int | None = None) -> Complex:
    """A square matrix, of the given dimension if there is one."""
    array = _array(name, value)
    if array.ndim != 2 or array.shape[0] != array.shape[1] or array.size == 0:
        raise ValueError(f"{name} must be a square matrix; got shape {array.shape}")
    if dimension not in (None, len(array)):
        raise ValueError(
            f"{name} must have the model's shape {(dimension, dimension)}; got shape {array.shape}"
        )
    return array


def hermitian(name: str, matrix: Complex) -> Complex:
    """A Hermitian matrix, with any asymmetry from rounding averaged out."""
    asymmetry, size = np.abs(matrix - dagger(matrix)).max(), np.abs(matrix).max()
    if asymmetry > TOLERANCE * size:
        raise ValueError(
            f"{name} must be Hermitian; it differs from its adjoint by {asymmetry:.3g}, "
            f"with entries up to {size:.3g}"
        )
    return (matrix + dagger(matrix)) / 2


def operators(name: str, values: Any, dimension: int | None = None) -> list[Complex]:
    """A list of square matrices of one dimension. None is an empty list; one matrix, a list."""
    if values is None:
        return []
    if len(getattr(values, "shape", ())) == 2:
        values = [values]
    if isinstance(values, str | dict) or not hasattr(values, "__iter__"):
        raise TypeError(f"{name} must be a list of constant operators; got {show(values)}")
    matrices: list[Complex] = []
    for index, value in enumerate(values):
        matrices.append(operator(f"{name}[{index}]", value, dimension))
        dimension = len(matrices[0])
    return matrices


def channel(name: str, values: object, dimension: int | None = None) -> Complex:
    """Kraus operators with ΣM†M = I. A shortfall within the tolerance is made up."""
    kraus = np.array(operators(name, values, dimension))
    if len(kraus) == 0:
        raise ValueError(f"{name} must hold at least one Kraus operator; got {show(values)}")
    defect = np.linalg.norm(effect(kraus) - np.eye(kraus.shape[-1]), 2)
    if defect > TOLERANCE:
        raise ValueError(
            f"{name} must be a trace-preserving channel, ΣM†M = I; got ‖ΣM†M − I‖ = {defect:.3g}"
        )
    return complete(kraus)


def state(name: str, value: object, dimension: int) -> Complex:
    """A density matrix, from a normalised ket or a density matrix."""
    array = _array(name, value)
    if array.shape in ((dimension,), (dimension, 1)):
        rho = np.outer(array, array.conj())
        rule = "be a normalised ket, ⟨ψ|ψ⟩ = 1"
    elif array.shape == (dimension, dimension):
        rho = hermitian(name, array)
        rule = "have trace 1"
    else:
        raise ValueError(
            f"{name} must be a ket of shape ({dimension},) or a density matrix of shape "
            f"{(dimension, dimension)}; got shape {array.shape}"
        )
    trace = np.trace(rho).real
    if abs(trace - 1) > TOLERANCE:
        raise ValueError(f"{name} must {rule}; got {trace:.12g}")
    lowest = np.linalg.eigvalsh(rho)[0]
    if lowest < -TOLERANCE:
        raise ValueError(f"{name} must be positive semidefinite; got the eigenvalue {lowest:.3g}")
    return rho


def times(name: str, values: object) -> arrays.Real:
    """Non-negative times, in any order."""
    array = np.atleast_1d(_numeric(name, values, "iuf")).astype(float)
    if array.ndim != 1 or array.size == 0:
        raise ValueError(f"{name} must be a flat list of one or more; got shape {array.shape}")
    if array.min() < 0:
        raise ValueError(f"{name} must not be negative; got {array.min():g}")
    return array
