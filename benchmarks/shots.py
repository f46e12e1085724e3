"""`mesolve` with shots: its time beside QuTiP's, and its noise beside what the shots allow."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
import qutip
from qiskit_aer.primitives import SamplerV2

from paper_repro import mesolve

from .measure import cost, in_turns, verdict

SHOTS = 4000
TIGHT = {"atol": 1e-12, "rtol": 1e-10, "nsteps": 10**7}
Problem = tuple[Any, qutip.Qobj, np.ndarray, list[qutip.Qobj], list[qutip.Qobj]]


def cavity_and_atom(
    photons: int, n_times: int, *, end: float = 20, warm: bool = False, driven: bool = False
) -> Problem:
    """An excited atom in a leaking cavity, with the excitations of both measured."""
    a = qutip.destroy(photons) & qutip.qeye(2)
    s = qutip.qeye(photons) & qutip.destroy(2)
    H: Any = 5 * (a.dag() * a + s.dag() * s) + 0.4 * (a.dag() * s + s.dag() * a)
    if driven:
        H = [H, [0.2 * (a + a.dag()), _resonant_drive]]
    jumps = [0.1 * a, 0.2 * s]
    if warm:  # Thermal photons give the state its full rank.
        jumps += [0.3 * a, 0.2 * a.dag()]
    start = qutip.basis([photons, 2], [0, 1])
    return H, start, np.linspace(0, end, n_times), jumps, [s.dag() * s, a.dag() * a]


def _resonant_drive(t: float) -> float:
    return np.cos(5 * t)


def _compare_time(name: str, problem: Problem, **options: Any) -> str:
    *model, e_ops = problem
    ours = partial(mesolve, *problem, shots=SHOTS, progress=False, **options)
    (mine, theirs), (results, _) = in_turns([ours, partial(qutip.mesolve, *model, e_ops=e_ops)], 5)
    return (
        f"{name}: {results[0].run.circuits} circuits in {mine:.2f} s against {theirs:.3f} s, "
        f"{mine / theirs:.0f} times {verdict('100', mine <= 100 * theirs)}"
    )


def _compare_noise() -> Iterator[str]:
    """The scatter over 40 fresh seeds and 20 times, which fixes each ratio to 2.5%."""
    H, start, times, jumps, (_, photons) = cavity_and_atom(8, 21, warm=True)
    position = qutip.position(8) & qutip.qeye(2)
    observables = {"photons": photons, "photons + 1e6": photons + 1e6, "position": position}
    states = qutip.mesolve(H, start, times, jumps, options=TIGHT).states[1:]
    runs = [mesolve(H, start, times, jumps, observables, shots=SHOTS) for _ in range(40)]
    for name, operator in observables.items():
        means = np.array(qutip.expect(operator, states))
        variances = [
            qutip.expect((operator - mean) ** 2, state)
            for mean, state in zip(means, states, strict=True)
        ]
        errors = np.array([run.e_data[name][1:] for run in runs]) - means
        ratio = np.sqrt(np.mean(errors**2 / variances) * SHOTS)
        yield f"noise of {name}: {ratio:.2f} times √(Var A / shots) {verdict('1.1', ratio <= 1.1)}"


def _measure_growth() -> Iterator[str]:
    base, longer, finer = (
        cost(partial(mesolve, *cavity_and_atom(15, n_times, end=end, warm=True), shots=SHOTS))
        for n_times, end in ((60, 20), (60, 200), (600, 20))
    )
    for name, larger in (("length", longer), ("points", finer)):
        time, memory = larger.seconds / base.seconds, larger.peak_mb / base.peak_mb
        met = verdict("12", max(time, memory) <= 12)
        yield f"ten times the {name}: time × {time:.1f}, memory × {memory:.1f} {met}"


def run() -> Iterator[str]:
    """mesolve with 4,000 shots on Aer, against qutip.mesolve's defaults."""
    yield _compare_time("30 levels, 60 times", cavity_and_atom(15, 60))
    yield _compare_time("30 levels, 100 times", cavity_and_atom(15, 100))
    yield _compare_time("the same, warm", cavity_and_atom(15, 100, warm=True))
    yield _compare_time("the same, driven", cavity_and_atom(15, 100, warm=True, driven=True))
    yield _compare_time("64 levels, 100 times, warm", cavity_and_atom(32, 100, warm=True))
    yield _compare_time(
        "30 levels, 100 times, warm, every shot measured by Aer's sampler",
        cavity_and_atom(15, 100, warm=True),
        sampler=SamplerV2(),
    )
    yield from _compare_noise()
    yield from _measure_growth()
