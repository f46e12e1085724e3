"""QuTiP's options on the way into `mesolve`, and its result on the way out."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import qutip

from .. import inputs
from ..algorithm.arrays import Complex, Real, dagger
from ..algorithm.beyond.minimal import rounding
from .result import Result


def read_options(options: object) -> dict[str, Any]:
    """QuTiP's options, with the defaults that its result needs."""
    if not isinstance(options, Mapping | None):
        raise TypeError(f"options must be a dict; got {inputs.show(options)}")
    known = set()
    for solver in (qutip.MESolver, qutip.SESolver):
        known |= set(solver.solver_options)
        known |= {key for i in solver.avail_integrators().values() for key in i.integrator_options}
    for key in (options or {}).keys() - known:
        raise ValueError(
            f"options must hold only keys that qutip.mesolve knows; got {key!r}. "
            "The options of solve are keywords of their own"
        )
    return {"store_states": None, "store_final_state": False, **(options or {})}


class Recorder:
    """Fills a `qutip.Result` from states, or from what circuits measured."""

    def __init__(
        self, space: inputs.Space, rho0: Any, e_ops: object, options: dict[str, Any]
    ) -> None:
        # States take the tensor structure from rho0, unless only the operators have one.
        if not isinstance(rho0, qutip.Qobj) or len(rho0.dims[0]) < len(space.factors):
            rho0 = qutip.basis(space.factors or space.dimension)
        self._ket, self._operator = rho0, rho0.proj() if rho0.isket else rho0
        given = e_ops if isinstance(e_ops, dict) else dict(enumerate(inputs.listed("e_ops", e_ops)))
        self._matrices = {
            key: space.operator(f"e_ops[{key!r}]", value)
            for key, value in given.items()
            if not inputs.is_function(value)
        }
        operators = given | {key: _like(self._operator, a) for key, a in self._matrices.items()}
        self.result = qutip.Result(operators, options, solver="mesolve")

    def add(self, time: float, state: Complex) -> None:
        """Record a flat ket or a density matrix."""
        if state.ndim == 1:
            self.result.add(time, _like(self._ket, state[:, None]))
        else:
            self.result.add(time, _like(self._operator, (state + dagger(state)) / 2))

    def observables(self) -> list[Complex]:
        """What circuits must measure: of each A + iB among the e_ops, A and any B."""
        for name in ("store_states", "store_final_state"):
            if self.result.options[name]:
                raise ValueError(
                    f"options[{name!r}] must not be set with shots, since circuits measure no "
                    f"state; got {self.result.options[name]!r}"
                )
        for key in self.result.e_ops.keys() - self._matrices.keys():
            raise TypeError(
                f"e_ops[{key!r}] must be a constant operator with shots, since circuits give no "
                f"state to call it with; got a {type(self.result.e_ops[key].op).__name__}"
            )
        if not self._matrices:
            raise ValueError(
                "e_ops must hold an operator with shots, since circuits measure no state; got none"
            )
        return [part for matrix in self._matrices.values() for part in _hermitian_parts(matrix)]

    def add_measured(self, run: Result) -> None:
        """Record a run that measured those observables."""
        rows, errors = iter(zip(run.expect, run.expect_stderr, strict=True)), []
        for key, matrix in self._matrices.items():
            values, stderr = _joined([next(rows) for _ in _hermitian_parts(matrix)])
            self.result.e_data[key].extend(values.tolist())
            errors.append(stderr)
        self.result.times.extend(run.times.tolist())
        self.result.expect_stderr, self.result.run = errors, run


def _like(template: qutip.Qobj, array: Complex) -> qutip.Qobj:
    """A Qobj in the template's space, which may be one that `dims` cannot spell out."""
    copy = template.copy()
    copy.data = qutip.data.Dense(array)
    copy.isherm = None
    return copy


def _hermitian_parts(matrix: Complex) -> list[Complex]:
    real, imaginary = (matrix + dagger(matrix)) / 2, (matrix - dagger(matrix)) / 2j
    hermitian = np.abs(imaginary).max() <= rounding(len(matrix)) * np.abs(real).max()
    return [real] if hermitian else [real, imaginary]


def _joined(parts: list[tuple[Real, Real]]) -> Any:
    """Values and standard errors. Of two parts, the second is the imaginary one in both."""
    return np.tensordot([1, 1j] if len(parts) == 2 else [1], parts, 1)
