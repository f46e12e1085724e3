"""The analysis of error and complexity (Sections 3 and S3)."""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from scipy.stats import unitary_group

from ...algorithm.arrays import Complex, Integers
from ...circuits import block_encode, lower
from ...circuits.compact import compact_block
from ...experiments import convergence, shot_scaling
from ...experiments.figs1_circuit import GATE_COUNT_SHARE
from ...experiments.tables import log_slope
from ..claim import Evidence, Ledger, Measured, Tolerance
from .common import ORDER

LEDGER = Ledger()

_SAMPLED: dict[str, Any] = {
    "tolerance": Tolerance(
        0.12, "Five standard errors of the fit: a false alarm less than once in a million runs."
    ),
    "drift": (0, 0.17),  # The same for the difference of two runs.
}
_GROWTH: dict[str, Any] = {
    "tolerance": Tolerance(0.25, "Lower-order terms steepen a fit at small sizes."),
    "relation": "at most",
    "drift": (GATE_COUNT_SHARE, 0),
}
_STRUCTURED = "The circuit uses the operator's structure, and leaves out the coherent part."


@LEDGER.claim(
    "euler-error",
    "Section 3.2",
    "The Euler error is O(δt²): the fitted order.",
    2,
    ORDER,
    condition="The error of one step. At a fixed time, as in Figs. 2 and 3, it is O(δt).",
    drift=(1e-4, 0),  # The shortest steps' errors are within 1e4 of mesolve's own.
)
def _(evidence: Evidence) -> Measured:
    table = evidence.tables("convergence")[0]
    details = {"at a fixed time": convergence.slope(table, "Eq. 14", "fixed_time")}
    return Measured(convergence.slope(table, "Eq. 14", "one_step"), details)


def _exponents(evidence: Evidence, sweep: str) -> Measured:
    table = evidence.tables("shot_scaling")[0]
    return Measured([shot_scaling.slope(table, sweep, route)[0] for route in shot_scaling.ROUTES])


@LEDGER.claim(
    "s9-shots",
    "Eq. S9",
    "The shot error is σ/√P: the exponent in P, with drawn and with measured shots.",
    -0.5,
    **_SAMPLED,
)
def _(evidence: Evidence) -> Measured:
    return _exponents(evidence, "shots")


@LEDGER.claim(
    "shots-inversely",
    "Section 3.2",
    'The shot error scales "inversely with the number of measurements": the exponent in P.',
    -1,
    **_SAMPLED,
    note="Loose wording. Eq. S9, to which the sentence points, is right.",
)
def _(evidence: Evidence) -> Measured:
    return _exponents(evidence, "shots")


@LEDGER.claim(
    "shots-dimension",
    "Sections 3.2 and S3; Eq. S10",
    "The shot error does not grow with the dimension: the exponent in n, from 1 to 12 qubits.",
    0,
    **_SAMPLED,
    note="This holds for one circuit. The variances of a run's many terms add.",
)
def _(evidence: Evidence) -> Measured:
    return _exponents(evidence, "dimension")


def _cx(operator: Callable[[int], Complex], qubits: Integers, *, compact: bool) -> Integers:
    """The cx count of an operator's block, at each size."""
    matrices = (operator(2 ** int(q)) for q in qubits)
    circuits = (compact_block(m) if compact else lower(block_encode(m)) for m in matrices)
    return np.array([circuit.count_ops().get("cx", 0) for circuit in circuits])


def _single_entry(n: int) -> Complex:
    operator = np.zeros((n, n), complex)
    operator[n - 1, 1] = 0.3
    return operator


@cache
def _single_entry_cx() -> Integers:
    """The compact block's cx count on 1 to 10 qubits."""
    return _cx(_single_entry, np.arange(1, 11), compact=True)


def _haar(n: int, seed: int = 0) -> Complex:
    unitary: Complex = unitary_group.rvs(n, random_state=seed)
    return unitary


@LEDGER.claim(
    "gates-dense",
    "Section 3.1",
    "An arbitrary operator's dilation costs O(n²): the exponent of its cx count, n = 8 to 32.",
    2,
    **_GROWTH,
)
def _(evidence: Evidence) -> Measured:
    qubits = np.arange(3, 6)
    counts = _cx(lambda n: (_haar(n) + _haar(n, 1)) / 2, qubits, compact=False)
    return Measured(log_slope(2**qubits, counts), {"cx": counts})


@LEDGER.claim(
    "gates-single-entry",
    "Section 3.1",
    "A single-entry operator costs O(log² n): the exponent of its cx count in log n, "
    "n = 64 to 1024.",
    2,
    **_GROWTH,
    condition=_STRUCTURED,
    note="A general decomposition of the dilation grows about as n². A dense exp(−iHδt), "
    "multiplied in as in Eq. S14, fills a column, and the count then grows about as n. The total "
    "O(K log² n) also needs a cheap M₀, which has more than one entry.",
)
def _(evidence: Evidence) -> Measured:
    qubits = np.arange(1, 11)
    counts = _single_entry_cx()
    details = {
        "cx for n = 2, 4, … 1024": counts,
        "by a general decomposition, n = 2 … 32": _cx(_single_entry, qubits[:5], compact=False),
        "with a dense coherent part, n = 2 … 256": _cx(
            lambda n: _haar(n) @ _single_entry(n), qubits[:8], compact=True
        ),
    }
    return Measured(log_slope(qubits[5:], counts[5:]), details)


@LEDGER.claim(
    "gates-logarithmic",
    "Section S4, last paragraph",
    "Such an operator typically costs O(log n): the largest rise in the cx that one more qubit "
    "adds, n = 64 to 1024.",
    0,
    Tolerance(0, "A count that is linear in the qubits adds no more with each than with the last."),
    "at most",
    condition=_STRUCTURED,
    note="This is stronger than the O(log² n) of Section 3.1.",
    drift=(GATE_COUNT_SHARE, 0),
)
def _(evidence: Evidence) -> Measured:
    added = np.diff(_single_entry_cx()[5:])
    return Measured(np.diff(added).max(), {"cx added by each qubit": added})
