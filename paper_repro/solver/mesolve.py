"""`qutip.mesolve`'s interface, on Kraus steps and circuits."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any, Unpack

import numpy as np
from numpy.typing import ArrayLike

from .. import inputs
from ..algorithm.arrays import Complex, Real, dagger
from ..algorithm.kraus import apply_channel
from ..integrators import INTEGRATORS
from ..integrators.integrator import Integrator
from ..integrators.lindbladian import FunctionOfTime, Lindbladian, OperatorSum
from ..integrators.runge_kutta import RungeKutta
from .options import Keywords, document_options
from .plan import Plan
from .planning import build_plan
from .route import Route, add_step_options, build_route
from .run import add_lost_weight, run_plan
from .threads import one_blas_thread

if TYPE_CHECKING:
    import qutip

    from .qutip_result import Recorder

# A tenth of QuTiP's default relative tolerance, since this one holds for the whole run.
TOL = 1e-7


@document_options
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
        rho0: The state at `tlist[0]`. The equation is linear, so it may be any ket or square
            matrix, and it is never rescaled. With shots a matrix must be positive.
        tlist: The times to report, in rising order.
        c_ops: The jump operators or dissipators, each in any form that QobjEvo takes.
        e_ops: One operator or function f(t, state), or a list or dict of them.
        args: Arguments for whatever depends on time.
        options: QuTiP's. `store_states`, `store_final_state` and `max_step` count, and a false
            `progress_bar` hides the bar. Those that tune an integrator are ignored.
        dt: The step, as in `solve`.
        tol: As in `solve`, as a share of the trace norm of `rho0`. By default 1e-7 with the
            fourth-order step, and otherwise 1e-3.
        order: 1 or 2, as in `solve`. By default 2 with `shots`, `dt` or a threshold, and
            otherwise a fourth-order Kraus step, whose operators are too many for circuits.
        max_step: As in `solve`.
        **options

    Returns:
        QuTiP's result. With shots it has no states, but `expect_stderr`, and in `run` the
        `Result` that `solve` would give for the normalised state.

    Raises:
        TypeError: If an argument has the wrong type.
        ValueError: For other bad input, such as an equation that is not of Lindblad form, or
            for a run past the limits. No circuit has run by then.

    Example:
        >>> import qutip
        >>> a = qutip.destroy(3)
        >>> result = mesolve(a.dag() * a, qutip.basis(3, 2), [0, 1], [a], e_ops=a.dag() * a)
        >>> print(f"{result.expect[0][1]:.6f}")  # 2·exp(−1)
        0.735759
    """
    from .qutip_result import Recorder, read_options  # QuTiP is slow to import.

    settings = read_options(options)
    if not settings.get("progress_bar", True):
        keywords.setdefault("progress", False)
    if max_step is None and settings.get("max_step") not in (None, 0, math.inf):
        max_step = inputs.number("options['max_step']", settings["max_step"])
    route, integrator = _choose_route(keywords, dt, tol, order, max_step)

    times, space = _read_rising_times(tlist), inputs.Space()
    lindbladian = inputs.read_lindbladian(
        space, H, c_ops, times, args, start=times[0], liouvillians=True
    )
    initial = space.vector_or_matrix("rho0", rho0)
    recorder = Recorder(space, rho0, initial, e_ops, settings)
    record = _record_shots if route.options.shots else _record_states
    dt, error_estimate = record(recorder, route, integrator, lindbladian, initial, times)
    recorder.result.stats |= {
        "solver": f"Kraus steps of order {integrator.order}",
        "num_collapse": len(inputs.listed("c_ops", c_ops)),
        "dt": dt,
        "error_estimate": error_estimate,
    }
    return recorder.result


def _choose_route(
    keywords: Mapping[str, Any],
    dt: float | None,
    tol: float | None,
    order: int | None,
    max_step: float | None,
) -> tuple[Route, Integrator]:
    """Resolve the defaults in which `mesolve` differs from `solve`."""
    route = build_route(keywords)
    if order is None and dt is None and not (route.options.shots or route.options.threshold):
        # No circuit runs, so the options that shape circuits have no say.
        route = build_route({"progress": route.options.progress})
        route = add_step_options(route, None, TOL if tol is None else tol, 2, max_step)
        return route.replace_options(order=RungeKutta.order), RungeKutta()
    order = 2 if order is None else order
    route = add_step_options(route, dt, 1e-3 if tol is None else tol, order, max_step)
    return route, INTEGRATORS[order]


def _read_rising_times(tlist: ArrayLike) -> Real:
    times = inputs.times("tlist", tlist, signed=True)
    for index in np.flatnonzero(np.diff(times) < 0):
        raise ValueError(
            "tlist must not fall, since no Kraus map runs backwards; "
            f"got {times[index + 1]:g} after {times[index]:g}"
        )
    return times


def _record_shots(
    recorder: "Recorder",
    route: Route,
    integrator: Integrator,
    lindbladian: Lindbladian,
    initial: Complex,
    times: Real,
) -> tuple[float, float | None]:
    """Measure the normalised state, and scale the values back. Return the step and its error."""
    observables = recorder.list_observables()
    trace = float((np.vdot(initial, initial) if initial.ndim == 1 else np.trace(initial)).real)
    if trace <= 0:
        raise ValueError(
            f"rho0 must have a positive trace with shots, since circuits prepare it; got {trace:g}"
        )
    rho = _to_matrix(inputs.repair_state("rho0 with shots", initial, trace))
    plan, choice = build_plan(route, integrator, lindbladian, rho, observables, times)
    run = run_plan(plan, choice.error_estimate)
    recorder.add_run(run, trace)
    return choice.dt, run.error_estimate


def _record_states(
    recorder: "Recorder",
    route: Route,
    integrator: Integrator,
    lindbladian: Lindbladian,
    initial: Complex,
    times: Real,
) -> tuple[float, float | None]:
    """Evolve any ket or matrix. Return the step and the error, as a share of its trace norm."""
    stays_ket = initial.ndim == 1 and lindbladian.is_closed
    if stays_ket:
        # A density matrix has no global phase. Its coherence with one more, idle level is the
        # ket. That keeps its norm, so that the error that `tol` bounds is at least that of |ψ⟩⟨ψ|.
        scale = float(np.linalg.norm(initial)) or 1
        rho, lindbladian = _to_matrix(np.append(initial / scale, 0.5)), _add_idle_level(lindbladian)
    else:
        rho = _to_matrix(initial)
        scale = float(np.linalg.norm(rho, "nuc")) or 1
        rho = rho / scale
    plan, choice = build_plan(route, integrator, lindbladian, rho, [], times)

    lost_weights = [0.0]
    if route.options.threshold:
        weighted = _to_matrix(np.append(initial / scale, 0)) if stays_ket else _take_modulus(rho)
        states = _apply_terms(plan, weighted, lost_weights)
    else:
        states = plan.evolution.iterate_states(route.track_progress("steps"))
    for time_index, state in _sort_by_time(states):
        recorder.add_state(times[time_index], scale * (2 * state[:-1, -1] if stays_ket else state))
    return choice.dt, add_lost_weight(choice.error_estimate, max(lost_weights), route.options)


def _to_matrix(state: Complex) -> Complex:
    return np.outer(state, state.conj()) if state.ndim == 1 else state


def _take_modulus(matrix: Complex) -> Complex:
    """Return (|X| + |X†|)/2. What a threshold takes from it bounds what it takes from X."""
    left, singular, right = np.linalg.svd(matrix)
    return ((left * singular) @ dagger(left) + (dagger(right) * singular) @ right) / 2


def _apply_terms(
    plan: Plan, weighted: Complex, lost_weights: list[float]
) -> Iterator[tuple[int, Complex]]:
    """Yield what the kept terms make of the state, and append what `weighted` loses to the list."""
    for time_index, terms in plan.iterate_terms():
        lost_weights.append(terms.lost_weight(weighted))
        yield time_index, apply_channel(terms.kraus(), plan.rho)


def _add_idle_level(lindbladian: Lindbladian) -> Lindbladian:
    hamiltonian = lindbladian.hamiltonian
    varying = tuple(partial(_sample_with_idle_level, part) for part in hamiltonian.varying)
    padded = OperatorSum(np.pad(hamiltonian.constant, (0, 1)), varying)
    return replace(lindbladian, hamiltonian=padded)


def _sample_with_idle_level(part: FunctionOfTime, times: Real) -> Complex:
    return np.pad(part(times), [(0, 0), (0, 1), (0, 1)])


def _sort_by_time(states: Iterator[tuple[int, Complex]]) -> Iterator[tuple[int, Complex]]:
    """Yield the states by time index. Only one that comes before its turn is held."""
    waiting, next_index = {}, 0
    for time_index, state in states:
        waiting[time_index] = state
        while next_index in waiting:
            yield next_index, waiting.pop(next_index)
            next_index += 1
