"""The two entry points."""

from collections.abc import Callable
from dataclasses import replace
from typing import Unpack

import numpy as np
from numpy.typing import ArrayLike

from .. import inputs
from ..algorithm.arrays import Complex
from ..algorithm.beyond.minimal import minimal
from ..algorithm.beyond.second_order import midpoint_step
from ..algorithm.beyond.step_size import Step, choose_step
from ..algorithm.kraus import euler_step
from ..algorithm.measurement import Observable
from ..algorithm.terms import Terms
from .capacity import require_countable
from .options import Keywords, Options, checked_options, documented
from .plan import Group, Plan, Stop, group_times
from .result import Result
from .run import run
from .threads import one_blas_thread

STEPS: dict[int, Step] = {1: euler_step, 2: midpoint_step}


@documented
@one_blas_thread()
def solve(
    H: object,
    rho0: object,
    tlist: ArrayLike,
    c_ops: object = None,
    e_ops: object = None,
    *,
    dt: float | None = None,
    tol: float = 1e-3,
    order: int = 1,
    **options: Unpack[Keywords],
) -> Result:
    """Solve dρ/dt = −i[H, ρ] + Σ (LρL† − ½{L†L, ρ}) (Eq. 17) by Kraus steps and dilations.

    Operators and states are arrays or `qutip.Qobj`, constant in time, with ħ = 1.

    Args:
        H: The Hamiltonian.
        rho0: The state at time 0, as a ket or a density matrix.
        tlist: The times to report, in any order. They need not start at 0.
        c_ops: The jump operators L, each carrying the square root of its rate.
        e_ops: Hermitian observables.
        dt: The step. A time is reached by one shorter first step, then whole steps.
        tol: Without `dt`, the step is chosen so that populations and each
            ⟨A⟩/‖A‖ are within `tol`, shot noise apart.
        order: 1 for the paper's step, 2 for a second-order Kraus step.
        **options

    Raises:
        TypeError, ValueError: For bad input, a `tol` that cannot be reached, or a
            run past the limits in docs/your-model.md. No circuit has run by then.

    >>> decay = [[0, 1], [0, 0]]
    >>> result = solve([[0, 0], [0, 0]], [0, 1], [1.0], [decay])
    >>> print(f"{result.populations[0, 1]:.2f}")  # exp(−1)
    0.37
    """
    checked = checked_options(options)
    inputs.choice("order", order, STEPS)
    tol = inputs.number("tol", tol)
    hamiltonian = inputs.hermitian("H", inputs.operator("H", H))
    n = len(hamiltonian)
    jumps = np.array(inputs.operators("c_ops", c_ops, n), complex).reshape(-1, n, n)
    rho = inputs.state("rho0", rho0, n)
    observables = _observables(e_ops, n)
    times = inputs.times("tlist", tlist)

    if dt is None:
        dt, error = choose_step(STEPS[order], order, hamiltonian, jumps, rho, times, tol)
        checked = replace(checked, dt=dt, tol=tol, order=order)
    else:
        dt, error = inputs.number("dt", dt), None
        checked = replace(checked, dt=dt, order=order)
    require_countable(float(times.max()) / dt)

    def step(length: float) -> Complex:
        return _for_circuits(STEPS[order](hamiltonian, jumps, length), checked)

    plan = Plan(rho, observables, times, step(dt), group_times(times, dt, step), checked)
    return run(plan, error)


@documented
@one_blas_thread()
def solve_channel(
    kraus_ops: object | Callable[[float], object],
    rho0: object,
    steps: ArrayLike,
    e_ops: object = None,
    **options: Unpack[Keywords],
) -> Result:
    """Iterate ρ(s) = Σ M_k ρ(s − 1) M_k† (Eq. 8), and report at each of the given step counts.

    Args:
        kraus_ops: A list of Kraus operators with ΣM†M = I. For operators with an
            explicit time dependence (Eqs. 7 and S2), a function from t to that list.
        rho0: The state before the first step, as a ket or a density matrix.
        steps: The step counts to report. For a function, the times t: its
            operators are applied once to `rho0` at each.
        e_ops: Hermitian observables.
        **options

    >>> damping = [[[1, 0], [0, 0.5**0.5]], [[0, 0.5**0.5], [0, 0]]]
    >>> solve_channel(damping, [0, 1], [0, 1, 3]).populations[:, 1].round(3).tolist()
    [1.0, 0.5, 0.125]
    """
    checked = checked_options(options)
    times = inputs.times("steps", steps)
    if callable(kraus_ops) and not hasattr(kraus_ops, "shape"):
        n, groups = None, []
        for position, time in enumerate(times.tolist()):
            kraus = inputs.channel(f"kraus_ops({time:g})", kraus_ops(time), n)
            n = kraus.shape[-1]
            groups.append(Group(_for_circuits(kraus, checked), [Stop(position, 0)]))
        step = Terms.identity(kraus.shape[-1]).operators
    else:
        if (times % 1).any():
            raise ValueError(f"steps must be whole numbers; got {times[times % 1 > 0][0]:g}")
        require_countable(times.max())
        step = _for_circuits(inputs.channel("kraus_ops", kraus_ops), checked)
        groups = group_times(times, 1)
    rho = inputs.state("rho0", rho0, step.shape[-1])
    plan = Plan(rho, _observables(e_ops, len(rho)), times, step, groups, checked)
    return run(plan, None)


def _observables(e_ops: object, dimension: int) -> list[Observable]:
    matrices = inputs.operators("e_ops", e_ops, dimension)
    return [Observable.of(inputs.hermitian(f"e_ops[{i}]", a)) for i, a in enumerate(matrices)]


def _for_circuits(kraus: Complex, options: Options) -> Complex:
    """With resets there are no terms to reduce, but a minimal step needs fewer ancillas."""
    return minimal(kraus) if (options.method, options.reduction) == ("reset", "minimal") else kraus
