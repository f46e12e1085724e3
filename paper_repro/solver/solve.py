"""The entry points for a Lindblad equation and for a channel."""

from collections.abc import Callable
from typing import Any, Unpack

from numpy.typing import ArrayLike

from .. import inputs
from ..algorithm.arrays import Complex, Real
from ..algorithm.beyond.timetable import Group, Stop, Timetable, in_sequence, restarting
from ..algorithm.measurement import Observable
from ..algorithm.terms import Terms
from .capacity import require_countable
from .options import Keywords, checked_options, documented, with_steps
from .plan import Plan
from .result import Result
from .run import run
from .stepping import planned
from .threads import one_blas_thread


@documented
@one_blas_thread()
def solve(
    H: object,
    rho0: object,
    tlist: ArrayLike,
    c_ops: object = None,
    e_ops: object = None,
    *,
    args: dict[str, Any] | None = None,
    dt: float | None = None,
    tol: float = 1e-3,
    order: int = 1,
    max_step: float | None = None,
    **options: Unpack[Keywords],
) -> Result:
    """Solve dρ/dt = −i[H, ρ] + Σ (LρL† − ½{L†L, ρ}) (Eq. 17) by Kraus steps and dilations.

    Operators and states are arrays, or objects of QuTiP, Qiskit, SciPy or SymPy, with ħ = 1.
    H and each jump may depend on time, in any form that `qutip.QobjEvo` takes.

    Args:
        H: The Hamiltonian, or a list of parts to sum.
        rho0: The state at time 0, as a ket or a density matrix.
        tlist: The times to report, in any order. They need not start at 0.
        c_ops: The jump operators L, each carrying the square root of its rate.
        e_ops: Hermitian observables.
        args: Arguments for whatever depends on time.
        dt: The step. A time is reached by one shorter first step, then whole steps. If the
            model depends on time, each time is reached from the last by equal steps up to dt.
        tol: Without `dt`, the step is chosen so that populations and each
            ⟨A⟩/‖A‖ are within `tol`, shot noise apart.
        order: 1 for the paper's step, 2 for a second-order Kraus step.
        max_step: No step is longer. Give the width of a pulse that lasts less than a
            thousandth of the run.
        **options

    Raises:
        TypeError, ValueError: For bad input, a `tol` that cannot be reached, or a
            run past the limits in docs/your-model.md. No circuit has run by then.

    >>> decay = [[0, 1], [0, 0]]
    >>> result = solve([[0, 0], [0, 0]], [0, 1], [1.0], [decay])
    >>> print(f"{result.populations[0, 1]:.2f}")  # exp(−1)
    0.37
    """
    checked = with_steps(checked_options(options), dt, tol, order, max_step)
    times, space = inputs.times("tlist", tlist), inputs.Space()
    model = inputs.read_model(space, H, c_ops, times, args)
    rho, observables = space.state("rho0", rho0), space.observables("e_ops", e_ops)
    plan, choice = planned(model, rho, observables, times, checked)
    return run(plan, choice.estimate, choice.states)


@documented
@one_blas_thread()
def solve_channel(
    kraus_ops: object | Callable[[float], object],
    rho0: object,
    steps: ArrayLike,
    e_ops: object = None,
    **options: Unpack[Keywords],
) -> Result:
    """Iterate ρ(s) = Σ M_sk ρ(s − 1) M_sk† (Eq. 8), and report at each of the given step counts.

    Args:
        kraus_ops: One channel for all steps: a list of Kraus operators with ΣM†M = I, a
            channel of Qiskit or Aer, or a QuTiP superoperator. Or a list of channels, one for
            each step. For operators with an explicit time dependence (Eqs. 7 and S2), a
            function from t to a channel.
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
    times, space = inputs.times("steps", steps), inputs.Space()
    if inputs.is_function(kraus_ops):
        table = _once_at_each(space, kraus_ops, times)
    elif (times % 1).any():
        raise ValueError(f"steps must be whole numbers; got {times[times % 1 > 0][0]:g}")
    elif inputs.is_sequence(kraus_ops):
        table = _one_for_each_step(space, kraus_ops, times)
    else:
        require_countable(times.max(), checked)
        table = Timetable(
            inputs.channel(space, "kraus_ops", kraus_ops), [], restarting(times, 1)[1]
        )
    rho = space.state("rho0", rho0)
    observables = [Observable.of(matrix) for matrix in space.observables("e_ops", e_ops)]
    return run(Plan(rho, observables, times, table, checked))


def _once_at_each(space: inputs.Space, function: Any, times: Real) -> Timetable:
    own = [inputs.channel(space, f"kraus_ops({t:g})", function(t)) for t in times.tolist()]
    groups = [Group([Stop(index, range(index, index + 1), 0)]) for index in range(len(own))]
    return Timetable(Terms.identity(space.dimension).operators, own, groups)


def _one_for_each_step(space: inputs.Space, channels: Any, counts: Real) -> Timetable:
    channels = list(channels)
    if counts.max() > len(channels) or not channels:
        raise ValueError(
            f"steps must be at most {len(channels)}, the number of channels in kraus_ops; "
            f"got {counts.max():g}"
        )
    read: dict[int, Complex] = {}  # A cycle such as [a, b] * 500 is read, and warned of, once.
    for index, value in enumerate(channels):
        if id(value) not in read:
            read[id(value)] = inputs.channel(space, f"kraus_ops[{index}]", value)
    return in_sequence([read[id(value)] for value in channels], counts.astype(int).tolist())
