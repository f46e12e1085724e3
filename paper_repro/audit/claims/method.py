"""The general algorithm: dilations, Kraus steps and their products (Eqs. 1 to 4, 10 to 15)."""

import numpy as np
import qutip

from ... import solve
from ...algorithm.arrays import dagger, effect
from ...algorithm.dilation import dilate
from ...algorithm.kraus import approximate_step
from ...experiments.convergence import slope
from ...experiments.tables import log_slope
from ...paper import fmo
from ...solver.run import without_shots
from ..claim import COUNT, Evidence, Ledger, Measured
from .common import ORDER, distance, mixed_state
from .fmo_results import last_terms

LEDGER = Ledger()


def _against_qutip(evidence: Evidence, steps: int, method: str) -> Measured:
    """Circuits on a mixed state, against QuTiP's superoperator for the same step."""
    H, _, c_ops = evidence.inferred.model
    rho = mixed_state(5)
    reduction = "none" if method == "terms" else "proportional"
    run = solve(H, rho, [steps * fmo.DT], c_ops, dt=fmo.DT, reduction=reduction, method=method)
    channel = qutip.kraus_to_super([qutip.Qobj(operator) for operator in run.plan.step])
    return Measured(
        distance(without_shots(run)[0].populations[0], (channel**steps)(qutip.Qobj(rho)).diag())
    )


@LEDGER.claim(
    "eq3-dilation",
    "Eq. 3",
    "The 1-dilation is unitary and holds M: the largest residual over the 679 terms.",
    0,
)
def _(evidence: Evidence) -> Measured:
    operators = last_terms(evidence.inferred).operators
    unitaries = dilate(operators)
    unitarity = distance(dagger(unitaries) @ unitaries, np.eye(10))
    return Measured(max(unitarity, distance(unitaries[:, :5, :5], operators)))


@LEDGER.claim(
    "eq4-populations",
    "Eqs. 1, 2 and 4",
    "A circuit for each Kraus operator and each pure state gives a mixed state's populations.",
    0,
)
def _(evidence: Evidence) -> Measured:
    return _against_qutip(evidence, 1, "terms")


@LEDGER.claim(
    "eq12-convergence",
    "Eqs. 10 to 12",
    "The step of Eq. 12 agrees with the Lindblad equation to O(δt²): the fitted order.",
    2,
    ORDER,
    drift=(1e-4, 0),
)
def _(evidence: Evidence) -> Measured:
    return Measured(slope(evidence.tables("convergence")[0], "Eq. 12", "one_step"))


@LEDGER.claim(
    "eq13-completeness",
    "Eq. 13",
    "With the M₀ of Eq. 12, ΣM†M = I + O(δt²): the fitted order.",
    2,
    ORDER,
)
def _(evidence: Evidence) -> Measured:
    H, _, c_ops = evidence.inferred.model
    steps = fmo.DT / 2.0 ** np.arange(5)
    defects = [distance(effect(approximate_step(H, c_ops, dt)), np.eye(5)) for dt in steps]
    return Measured(log_slope(steps, np.array(defects)), {"at the paper's step": defects[0]})


@LEDGER.claim("eq14-completeness", "Eq. 14", "With the M₀ of Eq. 14, ΣM†M = I: the residual.", 0)
def _(evidence: Evidence) -> Measured:
    return Measured(distance(effect(evidence.inferred.exact.plan.step), np.eye(5)))


@LEDGER.claim(
    "eq15-products",
    "Eqs. 8 and 15",
    "The circuits for the products M_i·M_j·M_k give the state after three steps.",
    0,
)
def _(evidence: Evidence) -> Measured:
    return _against_qutip(evidence, 3, "terms")


@LEDGER.claim(
    "higher-dilations",
    "Under Eq. 15; Methods",
    "Higher dilations multiply the factors on the circuit, with the same result.",
    0,
    note="The paper's own demonstration multiplies them classically, as its Methods say.",
)
def _(evidence: Evidence) -> Measured:
    return _against_qutip(evidence, 2, "higher")


@LEDGER.claim(
    "three-dilation-size",
    "Methods, products of Kraus operators",
    "A 3-dilation has four times the dimension of M.",
    4,
    COUNT,
)
def _(evidence: Evidence) -> Measured:
    operator = evidence.inferred.exact.plan.step[0]
    return Measured(len(dilate(operator, 3)) / len(operator))
