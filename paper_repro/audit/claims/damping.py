"""Amplitude damping at zero and finite temperature (Eqs. 7, 9 and S1 to S7)."""

from functools import partial

import numpy as np

from ... import solve_channel
from ...experiments.thermal_damping import GAMMA1, GAMMA2
from ...paper import damping
from ...reference import mesolve
from ..claim import Evidence, Ledger, Measured, Tolerance
from .common import MESOLVE, distance, mixed_state

LEDGER = Ledger()

_RHO = mixed_state(2)
_GROUND = _RHO[0, 0].real
_TIMES = np.linspace(0, 4, 9)
# Populations and these two fix the whole state.
_COHERENCES = [[[0, 1], [1, 0]], [[0, -1j], [1j, 0]]]
_FINE_STEP = 2.0**-20
_LIMIT = Tolerance(1e-5, "The limit is taken at γδt ≈ 1e-6, which leaves an error of that order.")


def _against_mesolve(kraus: object, steps: np.ndarray, gamma2: float) -> Measured:
    jumps = damping.thermal_jumps(GAMMA1, gamma2)
    reference = mesolve(np.zeros((2, 2)), _RHO, _TIMES, jumps, _COHERENCES)
    result = solve_channel(kraus, _RHO, steps, _COHERENCES)
    populations = distance(result.populations, reference.populations)
    return Measured(max(populations, distance(result.expect, reference.expect)))


@LEDGER.claim(
    "eq7-damping",
    "Eqs. 7 and S1",
    "The time-dependent operators give amplitude damping: the error of the state.",
    0,
    MESOLVE,
)
def _(evidence: Evidence) -> Measured:
    return _against_mesolve(partial(damping.amplitude_damping, GAMMA1), _TIMES, 0)


@LEDGER.claim(
    "eq9-limit",
    "Eq. 9",
    "Iterated steps tend to exponential decay, in every entry of ρ: the error of the state.",
    0,
    _LIMIT,
)
def _(evidence: Evidence) -> Measured:
    return _against_mesolve(damping.thermal_step(GAMMA1 * _FINE_STEP, 0), _TIMES / _FINE_STEP, 0)


@LEDGER.claim(
    "s3-naive",
    "Eqs. S2 and S3",
    "The naive operators follow Eq. S3 to the wrong limit ρ₁₁(0): the residual.",
    0,
)
def _(evidence: Evidence) -> Measured:
    times = np.append(_TIMES, 1000)
    naive = solve_channel(partial(damping.naive_thermal_damping, GAMMA1, GAMMA2), _RHO, times)
    ground = naive.populations[:, 0]
    details = {
        "its limit": ground[-1],
        "ρ₁₁(0)": 1 - _GROUND,
        "Eq. S4's": GAMMA1 / (GAMMA1 + GAMMA2),
    }
    closed = damping.naive_ground_population(GAMMA1, GAMMA2, _GROUND, times)
    return Measured(distance(ground, closed), details)


@LEDGER.claim(
    "s4-textbook", "Eq. S4", "Eq. S4 solves the Lindblad equation: the residual.", 0, MESOLVE
)
def _(evidence: Evidence) -> Measured:
    solved = mesolve(np.zeros((2, 2)), _RHO, _TIMES, damping.thermal_jumps(GAMMA1, GAMMA2))
    closed = damping.exact_ground_population(GAMMA1, GAMMA2, _GROUND, _TIMES)
    return Measured(distance(solved.populations[:, 0], closed))


@LEDGER.claim("s6-iterated", "Eqs. S5 and S6", "Iterating Eq. S5 gives Eq. S6: the residual.", 0)
def _(evidence: Evidence) -> Measured:
    p1, p2, steps = GAMMA1 / 10, GAMMA2 / 10, np.arange(40.0)
    result = solve_channel(damping.thermal_step(p1, p2), _RHO, steps)
    closed = damping.iterated_ground_population(p1, p2, _GROUND, steps)
    return Measured(distance(result.populations[:, 0], closed))


@LEDGER.claim(
    "s7-limit",
    "Eq. S7",
    "The iteration tends to the exact solution: the error of the state.",
    0,
    _LIMIT,
)
def _(evidence: Evidence) -> Measured:
    step = damping.thermal_step(GAMMA1 * _FINE_STEP, GAMMA2 * _FINE_STEP)
    return _against_mesolve(step, _TIMES / _FINE_STEP, GAMMA2)
