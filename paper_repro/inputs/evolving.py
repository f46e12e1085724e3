"""The parts of an operator that depend on time. QuTiP parses them, and gives their values."""

import functools
import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
import qutip
from qutip.core.cy._element import _BaseElement
from qutip.core.cy.coefficient import Coefficient, InterCoefficient

from ..algorithm.arrays import Complex, Real
from .values import numeric, show


class Evolving:
    """An operator, or a superoperator, in one of the forms that `QobjEvo` takes.

    Args:
        form: A function, a QobjEvo, or a pair of a matrix and its coefficient.
        read: Checks one constant value, and gives its matrix.
        tlist: The times to which a sampled coefficient belongs.
    """

    def __init__(
        self,
        name: str,
        form: Any,
        read: Callable[[str, Any], Complex],
        tlist: Real,
        args: dict[str, Any] | None,
    ) -> None:
        self._name, self._read = name, read
        if isinstance(form, tuple):
            operator, coefficient = form
            if np.ndim(coefficient):
                coefficient = _samples(name, coefficient, tlist)
            form = [self._qobj(operator), coefficient]
        elif not isinstance(form, qutip.QobjEvo):
            form = self._giving_qobj(form)
        try:
            self._evo = qutip.QobjEvo(form, args=args, tlist=tlist, compress=False)
            self._evo(tlist[0])
        except Exception as error:
            if str(error).startswith(name):
                raise
            kind = TypeError if isinstance(error, TypeError) else ValueError
            rule = f"{name} must be in a form that qutip.QobjEvo takes, with its args"
            raise kind(f"{rule}; got {type(error).__name__}: {error}") from error
        if ", feedback = " in repr(self._evo):
            raise ValueError(
                f"{name} must not depend on the state, since a Kraus map is linear; "
                f"got feedback among the args {show(args)}"
            )
        self.issuper: bool = self._evo.issuper
        # Sums of matrix × coefficient are evaluated without a Qobj for each time.
        parts = [p if isinstance(p, list) else [p, _one] for p in self._evo.to_list()]
        self._pairs = None
        if all(isinstance(operator, qutip.Qobj) for operator, _ in parts):
            self._pairs = [(read(name, operator), coefficient) for operator, coefficient in parts]
        else:
            read(name, self._evo(tlist[0]))

    @property
    def constant(self) -> bool:
        """Whether it is a QobjEvo of constant parts."""
        return bool(self._evo.isconstant)

    @property
    def grid(self) -> Real:
        """The times at which any of its coefficients was sampled."""
        return np.concatenate([[], *_grids(self._evo.to_list())])

    def __call__(self, times: Real) -> Complex:
        """The matrix at each time."""
        if self._pairs is None:
            with untidied():
                return _finite(self._name, times, [self._evo(t).full() for t in times.tolist()])
        matrices, coefficients = zip(*self._pairs, strict=True)
        factors = np.array([list(map(c, times.tolist())) for c in coefficients], complex).T
        factors = _finite(f"the coefficient of {self._name}", times, factors)
        return np.tensordot(factors, matrices, 1)

    def _qobj(self, value: Any) -> qutip.Qobj:
        return value if isinstance(value, qutip.Qobj) else qutip.Qobj(self._read(self._name, value))

    def _giving_qobj(self, function: Callable[..., Any]) -> Callable[..., qutip.Qobj]:
        @functools.wraps(function)  # QuTiP reads the signature, to know how to pass args.
        def wrapped(*given: Any, **named: Any) -> qutip.Qobj:
            return self._qobj(function(*given, **named))

        return wrapped


@contextmanager
def untidied() -> Iterator[None]:
    """Keep QuTiP from erasing small entries, which may be rates. `CoreOptions` takes 50 ms."""
    before, qutip.settings.core["auto_tidyup"] = qutip.settings.core["auto_tidyup"], False
    try:
        yield
    finally:
        qutip.settings.core["auto_tidyup"] = before


def _finite(name: str, times: Real, values: Any) -> Complex:
    array = np.asarray(values)
    for index in np.flatnonzero(~np.isfinite(array.reshape(len(times), -1)).all(axis=1)):
        numeric(f"{name} at t={times[index]:g}", array[index], complex)
    return array


def _one(time: float) -> float:
    return 1


def _samples(name: str, values: Any, tlist: Real) -> Complex:
    """A coefficient that is given by its value at each of the run's times."""
    samples = numeric(f"the coefficient of {name}", values, complex)
    if samples.shape != tlist.shape or (np.diff(tlist) <= 0).any():
        raise ValueError(
            f"the coefficient of {name} must have one value for each time of a rising tlist; got "
            f"shape {samples.shape} for tlist={show(tlist.tolist())} of length {len(tlist)}. "
            "For another grid, give qutip.coefficient(values, tlist=grid)"
        )
    return samples


def _grids(part: object) -> Iterator[Real]:
    """Find splines inside sums and products of coefficients, which show no parts of their own."""
    if isinstance(part, InterCoefficient):
        yield part.__reduce__()[1][0]
    elif isinstance(part, Coefficient | _BaseElement | qutip.QobjEvo | list):
        for inner in gc.get_referents(part):
            yield from _grids(inner)
