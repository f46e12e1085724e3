"""QFlux as a peer. Only this benchmark needs it."""

import contextlib
import io
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
from qiskit_aer import AerSimulator
from qiskit_aer.primitives import SamplerV2

from paper_repro import solve
from paper_repro.algorithm.arrays import Real
from paper_repro.execution.device import Device
from paper_repro.paper import fmo
from paper_repro.reference import mesolve

from .measure import in_turns, verdict

RUNS = 25
H, PSI0, C_OPS = fmo.three_sites()
_solve = partial(solve, H, PSI0, fmo.TIMES, C_OPS)


def _qflux() -> Real:
    """One circuit a time, on the vectorised state, padded to dimension 8."""
    from qflux.open_systems import QubitDynamicsOS

    h, rho, *jumps = (np.pad(m, (0, 3)) for m in (H, np.outer(PSI0, PSI0.conj()), *C_OPS))
    dynamics = QubitDynamicsOS(rep="Density", Nsys=8, Hsys=h, rho0=rho, c_ops=jumps)
    dynamics.set_count_str([f"{8 * state + state:07b}" for state in range(5)])
    with contextlib.redirect_stdout(io.StringIO()):
        run = dynamics.qc_simulation_vecdens(fmo.TIMES, shots=fmo.SHOTS, backend=AerSimulator())
    return run["data"]


def _ours(shots: int = fmo.SHOTS, **options: Any) -> Callable[[], Real]:
    return lambda: _solve(shots=shots, **options).populations


def run() -> Iterator[str]:
    """FMO populations at 30 times. A run's error is its largest. Fresh seeds."""
    reference = mesolve(H, PSI0, fmo.TIMES, C_OPS).populations
    times, circuits = len(fmo.TIMES), int(_solve().terms.sum())
    equal = fmo.SHOTS * times // circuits
    rows = {
        f"QFlux, {times} circuits, measured": _qflux,
        f"stinespring, {times} circuits, measured": _ours(
            method="stinespring", sampler=SamplerV2()
        ),
        f"stinespring, {times} circuits, drawn": _ours(method="stinespring"),
        f"terms, {circuits} circuits of {equal} shots, drawn": _ours(equal),
        f"terms, {circuits} circuits of {fmo.SHOTS} shots, drawn": _ours(),
    }
    (*seconds, floor), (*results, _) = in_turns([*rows.values(), _sampler_alone()], RUNS)
    errors = np.abs(np.array(results) - reference).max(axis=(2, 3))
    for name, each, error in zip(rows, seconds, errors, strict=True):
        spread = f"{error.min():.4f} to {error.max():.4f} in {RUNS} runs"
        yield f"{name}: {each:.2f} s, error {error.mean():.4f} ({spread})"
    speed, share = seconds[0] / seconds[1], errors[1].mean() / errors[0].mean()
    yield f"measured on both sides: {speed:.1f} times faster {verdict('2', speed >= 2)}"
    yield f"  Aer's SamplerV2 alone on our finished circuits: {floor:.2f} s"
    yield f"  {share:.2f} of its error {verdict('0.65', share <= 0.65)}"


def _sampler_alone() -> Callable[[], Any]:
    plan, device = _solve(method="stinespring").plan, Device(SamplerV2())
    circuits = [device.add_measurements(circuit) for _, circuit in plan.build_circuits()]
    return lambda: SamplerV2().run(circuits, shots=fmo.SHOTS).result()
