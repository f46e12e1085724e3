"""`solve` without shots, beside `qutip.mesolve` with its default options."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
import qutip

from paper_repro import reference, solve

from .measure import cost, in_turns, verdict
from .models import dense_model

Problem = tuple[Any, qutip.Qobj, np.ndarray, list[qutip.Qobj]]


def dense(n: int) -> Problem:
    """A random H and two random jumps, each of norm 1, at the times 0 to 5."""
    return dense_model(n)[:4]


def cavity(start: qutip.Qobj, drive: float = 0, coefficient: Any = None) -> Problem:
    """H = a†a + drive·(a + a†) and L = √0.1·a, at 200 times up to 10."""
    a = qutip.destroy(start.shape[0])
    force = drive * (a + a.dag())
    h = a.dag() * a + force if coefficient is None else [a.dag() * a, [force, coefficient]]
    return h, start, np.linspace(0, 10, 200), [0.1**0.5 * a]


def _beside(name: str, ours: Callable[..., Any], problem: Problem, target: float = 0) -> str:
    (mine, theirs), (found, peer) = in_turns(
        [partial(ours, *problem), partial(qutip.mesolve, *problem)], 5
    )
    exact = reference.mesolve(*problem).populations
    error, their_error = (np.abs(_populations(r[0]) - exact).max() for r in (found, peer))
    met = f" {verdict(f'{target:g}', mine <= target * theirs)}" if target else ""
    return (
        f"{name}: {mine:.3f} s against {theirs:.3f} s, {mine / theirs:.2g} times{met}; "
        f"error {error:.0e} against {their_error:.0e}"
    )


def _populations(result: Any) -> np.ndarray:
    if hasattr(result, "populations"):
        return result.populations
    return np.array([state.diag().real for state in result.states])


def run() -> Iterator[str]:
    """No shots, against qutip.mesolve's defaults. An error is the largest of any population."""
    second, coherent = partial(solve, order=2), qutip.coherent(20, 2)
    yield _beside("cavity of 20, coherent, order=2", second, cavity(coherent), 5)
    yield _beside("the same, with a drive", second, cavity(coherent, 0.3), 5)
    yield _beside("the same, from ten photons", second, cavity(qutip.basis(20, 10)), 5)
    yield _beside("dense, dimension 32, order=2", second, dense(32), 2)
    yield _beside("the same, default options", solve, dense(32), 2)
    for name, problem in (("dense", dense(128)), ("cavity", cavity(qutip.coherent(128, 2)))):
        seconds, peak, _ = cost(partial(solve, *problem))
        yield (
            f"dimension 128, {name}, default options: {seconds:.1f} s, {peak:.0f} MB "
            + verdict("2 GB", peak < 2000)
        )


def cosine(t: float) -> float:
    """A coefficient that can be pickled, and whose signature QuTiP can read."""
    return np.cos(t)
