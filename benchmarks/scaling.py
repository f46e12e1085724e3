"""How time and memory grow with the steps, the time points and the dimension."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
import qutip

from paper_repro import solve
from paper_repro.algorithm.arrays import Real
from paper_repro.paper import fmo
from paper_repro.reference import mesolve

from .classical import cavity, cosine, dense
from .measure import cost, in_turns, timed, verdict

H, PSI0, C_OPS = fmo.three_sites()
_SHOTS = {"shots": fmo.SHOTS}
_ROUTES: dict[str, dict[str, Any]] = {
    "default": _SHOTS,
    "stinespring": {"method": "stinespring", **_SHOTS},
    "reset": {"method": "reset", **_SHOTS},
    "the paper's": {"threshold": fmo.THRESHOLD, "reduction": "duplicates", **_SHOTS},
}


def length() -> Iterator[str]:
    """Ten times the steps, and ten times the points."""
    for route, options in _ROUTES.items():
        # All points lie inside the last step, so that each takes as many steps as the others.
        few, many = (fmo.TIMES[-1] - np.linspace(0, 199, count) for count in (3, 30))
        run = partial(solve, H, PSI0, c_ops=C_OPS, **options)
        yield from _growth(f"FMO with shots, {route} route", run, few, many, fmo.DT)
    for name, coefficient, points in (("constant", None, 200), ("driven", cosine, 21)):
        hamiltonian, start, times, jumps = cavity(qutip.coherent(20, 2), 0.3, coefficient)
        few = times[:points]
        run = partial(solve, hamiltonian, start, c_ops=jumps, order=2)
        many = np.linspace(0, few[-1], 10 * (len(few) - 1) + 1)
        yield from _growth(f"cavity without shots, {name}", run, few, many, many[1])


def _growth(name: str, run: Callable[..., Any], few: Real, many: Real, dt: float) -> Iterator[str]:
    short = partial(run, few, dt=dt)
    base = cost(short)
    yield f"{name}: {base.seconds:.3f} s, {base.peak_mb:.0f} MB"
    for what, times, step in (("steps", few, dt / 10), ("points", many, dt)):
        long = partial(run, times, dt=step)
        _, *memory = np.divide(cost(long), base)
        (slow, quick), _ = in_turns([long, short], 5)
        ratios = np.array([slow / quick, *memory])
        growth = "time ×{:.1f}, memory ×{:.1f}, heap alone ×{:.1f}".format(*ratios)
        # A fifth over proportion is left for the noise of the clock.
        yield f"  ten times the {what}: {growth} {verdict('12', ratios.max() <= 12)}"


def dimension() -> Iterator[str]:
    """The dense model with shots: order=2, tol=1e-3, 5 times, 9,216 shots a circuit."""
    for n in (2, 4, 8, 16, 32):
        hamiltonian, start, times, jumps = dense(n)
        run = partial(solve, hamiltonian, start, times[1:], jumps, order=2)
        seconds, peak, _ = cost(partial(run, **_SHOTS))
        yield (
            f"n = {n}: {run().terms.max()} terms, {seconds:.2f} s, {peak:.0f} MB "
            + verdict("2 GB", peak <= 2000)
        )


def long_times() -> Iterator[str]:
    """FMO at 30 points up to 29 ps: order=2, tol=1e-5, no shots."""
    problem = (H, PSI0, 100 * fmo.TIMES, C_OPS)
    seconds, (result, *_) = timed(lambda: solve(*problem, order=2, tol=1e-5), 3)
    classical, (reference,) = timed(lambda: mesolve(*problem))
    error, terms = np.abs(result.populations - reference.populations).max(), result.terms.max()
    met = seconds < 5 and error <= 1e-5 and terms <= 25
    yield f"{seconds:.3f} s (mesolve {classical:.3f} s), error {error:.1e}, {terms} terms a point"
    yield verdict("5 s, 1e-5, 25 terms", met)
