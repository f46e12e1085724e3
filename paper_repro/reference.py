"""The classical benchmark: QuTiP's `mesolve`. It shares no numerics with `algorithm`."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import qutip
from numpy.typing import ArrayLike, NDArray

from . import inputs

# By default mesolve renormalises, stops after 2500 steps and works to about 1e-6.
OPTIONS = {"atol": 1e-13, "rtol": 1e-11, "nsteps": 10**8, "normalize_output": False}
# H is checked for Hermiticity at this many times.
_CHECKED_TIMES = 4096


@dataclass(frozen=True, eq=False)
class Reference:
    """States (time × n × n), populations (time × state) and observables (observable × time)."""

    states: NDArray[np.complex128]
    populations: NDArray[np.float64]
    expect: NDArray[np.float64]


def mesolve(
    H: Any,
    rho0: Any,
    tlist: ArrayLike,
    c_ops: Any = (),
    e_ops: Any = (),
    *,
    args: dict[str, Any] | None = None,
    max_step: float | None = None,
    stiff: bool = False,
) -> Reference:
    """Integrate Eq. 17 from time 0. The arguments are read as `paper_repro.solve` reads them.

    Set `stiff` for rates many decades apart, to use an implicit integrator.
    """
    times, space = inputs.times("tlist", tlist), inputs.Space(limit=math.inf)
    model = inputs.read_lindbladian(space, H, c_ops, times, args)
    rho, observables = space.state("rho0", rho0), space.observables("e_ops", e_ops)
    grid = np.union1d(times, [0, *model.breakpoints.clip(0, model.end)])
    # In units of the last time, the integrator meets the same numbers in any units, and the
    # entries under 1e-14 that QuTiP erases have no effect.
    unit = grid[-1] or 1.0
    options = {**OPTIONS, "method": "lsoda" if stiff else "vern9"}
    if max_step is not None:
        options["max_step"] = inputs.number("max_step", max_step) / unit

    def operators(time: float) -> list[qutip.Qobj]:
        (hamiltonian,), (jumps,) = model.sample(np.array([time * unit]))
        return [qutip.Qobj(matrix) for matrix in (hamiltonian * unit, *jumps * np.sqrt(unit))]

    def liouvillian(time: float) -> qutip.Qobj:
        hamiltonian, *jumps = operators(time)
        return qutip.liouvillian(hamiltonian, jumps)

    inputs.check_lindblad_form(model, np.linspace(0, model.end, _CHECKED_TIMES))
    generator, *jumps = operators(0) if model.is_constant else [liouvillian]
    solved = qutip.mesolve(generator, qutip.Qobj(rho), grid / unit, jumps, options=options)
    states = np.array([rho.full() for rho in solved.states])[np.searchsorted(grid, times)]
    expect = [np.einsum("ij,tji->t", matrix, states).real for matrix in observables]
    return Reference(
        states, np.einsum("tii->ti", states).real, np.reshape(expect, (-1, len(times)))
    )
