"""`qutip.mesolve`'s interface, on Kraus steps and circuits."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any, Unpack

import numpy as np
from numpy.typing import ArrayLike

from .. import inputs
from ..algorithm.arrays import Complex, Real
from .evolution import states_by_time
from .options import Keywords, checked_options, documented, with_steps
from .run import run, total_error
from .stepping import planned
from .threads import one_blas_thread

if TYPE_CHECKING:
    import qutip

# A tenth of QuTiP's default relative tolerance, since this one holds for the whole run.
TOL = 1e-7


@documented
@one_blas_thread()
def mesolve(
    H: object,
    rho0: object,
    tlist: ArrayLike,
    c_ops: object = None,
    e_ops: object = None,
    args: dict[str, Any] | None = None,
    options: Mapping[str, Any] | None = None,
    *,
    dt: float | None = None,
    tol: float | None = None,
    order: int | None = None,
    max_step: float | None = None,
    **keywords: Unpack[Keywords],
) -> "qutip.Result":
    """Solve dρ/dt = −i[H, ρ] + Σ (LρL† − ½{L†L, ρ}) as `qutip.mesolve` does, by Kraus steps.

    Args:
        H: The Hamiltonian, or a Liouvillian of Lindblad form, in any form that QobjEvo takes.
        rho0: The state at `tlist[0]`, as a ket or a density matrix.
        tlist: The times to report, in rising order.
        c_ops: The jump operators or dissipators, each in any form that QobjEvo takes.
        e_ops: One operator or function f(t, state), or a list or dict of them.
        args: Arguments for whatever depends on time.
        options: QuTiP's. `store_states`, `store_final_state` and `max_step` count, and a false
            `progress_bar` hides the bar. Those that tune an integrator are ignored.
        dt: The step, as in `solve`.
        tol: As in `solve`. By default 1e-7 with the fourth-order step, and otherwise 1e-3.
        order: 1 or 2, as in `solve`. By default 2 with `shots`, `dt` or a threshold, and
            otherwise a fourth-order Kraus step, whose operators are too many for circuits.
        max_step: As in `solve`.
        **options

    Returns:
        QuTiP's result. With shots it has no states, but `expect_stderr`, and in `run` the
        `Result` that `solve` would give.

    >>> import qutip
    >>> a = qutip.destroy(3)
    >>> result = mesolve(a.dag() * a, qutip.basis(3, 2), [0, 1], [a], e_ops=a.dag() * a)
    >>> print(f"{result.expect[0][1]:.6f}")  # 2·exp(−1)
    0.735759
    """
    from .qutip_side import Recorder, read_options

    settings = read_options(options)
    if not settings.get("progress_bar", True):
        keywords.setdefault("progress", False)
    checked = checked_options(keywords)
    fourth = order is None and dt is None and not (checked.shots or checked.threshold)
    tol = (TOL if fourth else 1e-3) if tol is None else tol
    if max_step is None and settings.get("max_step") not in (None, 0, math.inf):
        max_step = inputs.number("options['max_step']", settings["max_step"])
    checked = with_steps(checked, dt, tol, 2 if order is None else order, max_step)
    if fourth:  # No circuit runs, so the options that shape circuits have no say.
        checked = replace(checked, order=4, method="terms", reduction="minimal")

    times, space = _rising(tlist), inputs.Space()
    model = inputs.read_model(space, H, c_ops, times, args, start=times[0], liouvillians=True)
    state = space.ket_or_matrix("rho0", rho0)
    recorder = Recorder(space, rho0, e_ops, settings)
    observables = recorder.observables() if checked.shots else []
    closed = state.ndim == 1 and not (model.jumps or model.liouvillian or checked.shots)
    if closed:
        # ρ has no global phase. Its coherence with one more, idle level is the ket. The ket
        # keeps its norm, so that the error that `tol` bounds is at least that of |ψ⟩⟨ψ|.
        state = np.append(state, 1 / 2)
    rho = np.outer(state, state.conj()) if state.ndim == 1 else state
    sample = partial(_with_idle_level, model) if closed else None
    plan, choice = planned(model, rho, observables, times, checked, sample)

    if checked.shots:
        measured = run(plan, choice.estimate)
        recorder.add_measured(measured)
        estimate = measured.error_estimate
    else:
        lost = 0.0
        for position, rho in _in_order(states_by_time(plan, choice.states)):
            recorder.add(times[position], 2 * rho[:-1, -1] if closed else rho)
            if checked.threshold:
                lost = max(lost, 1 - rho.diagonal()[: space.dimension].sum().real)
        estimate = total_error(plan, choice.estimate, lost)
    recorder.result.stats |= {
        "solver": f"Kraus steps of order {checked.order}",
        "num_collapse": len(inputs.listed("c_ops", c_ops)),
        "dt": choice.dt,
        "error_estimate": estimate,
    }
    return recorder.result


def _rising(tlist: ArrayLike) -> Real:
    times = inputs.times("tlist", tlist, signed=True)
    for index in np.flatnonzero(np.diff(times) < 0):
        raise ValueError(
            "tlist must not fall, since no Kraus map runs backwards; "
            f"got {times[index + 1]:g} after {times[index]:g}"
        )
    return times


def _with_idle_level(model: inputs.Model, times: Real) -> tuple[Complex, Complex]:
    hamiltonians, jumps = model.sample(times)
    wider = [(0, 0), (0, 0), (0, 1), (0, 1)]
    return np.pad(hamiltonians, wider[1:]), np.pad(jumps, wider)


def _in_order(states: Iterator[tuple[int, Complex]]) -> Iterator[tuple[int, Complex]]:
    """The states by position. Only one that comes before its turn is held."""
    waiting, turn = {}, 0
    for position, state in states:
        waiting[position] = state
        while turn in waiting:
            yield turn, waiting.pop(turn)
            turn += 1
