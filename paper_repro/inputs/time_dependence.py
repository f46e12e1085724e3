"""Read an operator that depends on time. QuTiP parses it, and gives its values."""

import functools
import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import qutip

from .. import internals
from ..algorithm.arrays import Complex, Real
from ..integrators.lindbladian import FunctionOfTime, ModulatedOperator
from .values import numeric, show

# Takes the name of an argument and one constant value. Checks it, and returns its matrix.
MatrixReader = Callable[[str, Any], Complex]


class VaryingPart(NamedTuple):
    """One summand of H or of a jump that was given as a function of time.

    Attributes:
        evaluate: Takes times, and returns the matrix at each.
        is_constant: Whether it turned out to have only constant parts.
        breakpoints: The times at which any of its coefficients was sampled.
    """

    evaluate: FunctionOfTime
    is_superoperator: bool
    is_constant: bool
    breakpoints: Real


def read_sampled_part(
    name: str, operator: Any, samples: Any, tlist: Real, read_matrix: MatrixReader
) -> VaryingPart:
    """Read an operator whose coefficient is given by its value at each time of `tlist`."""
    values = numeric(f"the coefficient of {name}", samples, complex)
    gaps = np.diff(tlist)
    if values.shape != tlist.shape or (gaps <= 0).any():
        raise ValueError(
            f"the coefficient of {name} must have one value for each time of a rising tlist; got "
            f"shape {values.shape} for tlist={show(tlist.tolist())} of length {len(tlist)}. "
            "For another grid, give qutip.coefficient(values, tlist=grid)"
        )
    # QuTiP takes a grid for even if its gaps agree to 1e-8, which all do in seconds. So it
    # gets the times in a unit near the smallest gap. A power of two rescales without rounding.
    time_unit = 2.0 ** math.floor(math.log2(gaps.min())) if len(gaps) else 1.0
    spline = qutip.coefficient(values, tlist=tlist / time_unit)
    coefficients = _Coefficients(name, (spline,), time_unit)
    part = ModulatedOperator(read_matrix(name, operator)[None], coefficients)
    return VaryingPart(part, getattr(operator, "issuper", False), False, tlist)


def read_varying_part(
    name: str, form: Any, tlist: Real, args: dict[str, Any] | None, read_matrix: MatrixReader
) -> VaryingPart:
    """Read a function, a QobjEvo, or a pair of a matrix and its coefficient."""
    evo = _parse(name, form, tlist, args, read_matrix)
    if internals.has_feedback(evo):
        raise ValueError(
            f"{name} must not depend on the state, since a Kraus map is linear; "
            f"got feedback among the args {show(args)}"
        )
    pairs = [part if isinstance(part, list) else [part, _one] for part in evo.to_list()]
    operators, coefficients = zip(*pairs, strict=True)
    evaluate: FunctionOfTime
    if all(isinstance(operator, qutip.Qobj) for operator in operators):
        matrices = np.array([read_matrix(name, operator) for operator in operators])
        evaluate = ModulatedOperator(matrices, _Coefficients(name, coefficients))
    else:
        read_matrix(name, evo(tlist[0]))
        # QuTiP erases the small entries of a sparse sum, and those may be rates in SI units.
        evaluate = _OperatorFunction(name, evo.to("dense") if len(pairs) > 1 else evo)
    return VaryingPart(evaluate, evo.issuper, evo.isconstant, internals.find_spline_times(evo))


def _parse(
    name: str, form: Any, tlist: Real, args: dict[str, Any] | None, read_matrix: MatrixReader
) -> qutip.QobjEvo:
    """Hand the form to QuTiP, which wants every matrix as a Qobj."""

    def to_qobj(value: Any) -> qutip.Qobj:
        return value if isinstance(value, qutip.Qobj) else qutip.Qobj(read_matrix(name, value))

    @functools.wraps(form)  # QuTiP reads the signature, to know how to pass args.
    def return_qobj(*given: Any, **named: Any) -> qutip.Qobj:
        return to_qobj(form(*given, **named))

    converted: Any
    if isinstance(form, tuple):
        converted = [to_qobj(form[0]), form[1]]
    else:
        converted = form if isinstance(form, qutip.QobjEvo) else return_qobj
    try:
        evo = qutip.QobjEvo(converted, args=args, tlist=tlist, compress=False)
        evo(tlist[0])
    except Exception as error:
        if str(error).startswith(name):
            raise
        kind = TypeError if isinstance(error, TypeError) else ValueError
        rule = f"{name} must be in a form that qutip.QobjEvo takes, with its args"
        raise kind(f"{rule}; got {type(error).__name__}: {error}") from error
    return evo


@dataclass(frozen=True, eq=False)
class _Coefficients:
    """Evaluates scalar functions at many times. They take their time in `time_unit`."""

    name: str
    functions: tuple[Callable[[float], complex], ...]
    time_unit: float = 1

    def __call__(self, times: Real) -> Complex:
        arguments = (times / self.time_unit).tolist()
        values = np.array([list(map(function, arguments)) for function in self.functions], complex)
        return _check_finite(f"the coefficient of {self.name}", times, values.T)


@dataclass(frozen=True, eq=False)
class _OperatorFunction:
    """Evaluates a whole QobjEvo at many times."""

    name: str
    evo: qutip.QobjEvo

    def __call__(self, times: Real) -> Complex:
        matrices = np.array([self.evo(time).full() for time in times.tolist()])
        return _check_finite(self.name, times, matrices)


def _check_finite(name: str, times: Real, values: Complex) -> Complex:
    """Return the values, or refuse them by the first time at which one is not finite."""
    for index in np.flatnonzero(~np.isfinite(values.reshape(len(times), -1)).all(axis=1)):
        numeric(f"{name} at t={times[index]:g}", values[index], complex)
    return values


def _one(time: float) -> float:
    return 1
