"""Eq. S7: with decay γ₁ and excitation γ₂, the ground population tends to γ₁/(γ₁ + γ₂).

The paper's step has that limit at any δt (test_identities.py). Another right step need reach it
only as δt → 0, which is all that Eq. S7 claims. So the step here is short.
"""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from ..oracles import ERROR_CONSTANT, after
from ..strategies import rate_pairs, states, units
from .contract import STEP_ACCURACY

TITLE = "4. Damping reaches γ₁/(γ₁ + γ₂)"
# The larger rate is 1. After the time 32, the start is forgotten to 1e-14.
DT, STEPS = 2.0**-14, 2**19
# A step errs by no more than property 3 allows, and the qubit remembers up to 1/δt steps.
BOUND = (ERROR_CONSTANT * DT**2 + STEP_ACCURACY) / DT


def test_damping_reaches_its_steady_state(kraus_step, record):
    record.note = "distance of the ground population"

    @given(states(2), rate_pairs, st.floats(-1, 1), units)
    def check(rho, rates, energy, unit):
        record.examples += 1
        gamma1, gamma2 = np.array(rates) / unit
        jumps = np.sqrt([[[0, gamma1], [0, 0]], [[0, 0], [gamma2, 0]]])
        final = after(kraus_step(np.diag([0, energy / unit]), jumps, DT * unit), rho, STEPS)
        ground = final[0, 0].real / final.trace().real  # The trace is for property 2 to judge.
        record.hold(abs(ground - gamma1 / (gamma1 + gamma2)), BOUND)

    check()
