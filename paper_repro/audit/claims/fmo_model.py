"""The FMO model itself: its Hamiltonian, its times and its example operator."""

import itertools

import numpy as np

from ...algorithm.arrays import Complex, Real
from ...algorithm.dilation import dilate
from ...algorithm.kraus import coherent_part, jump_operators, total_rate
from ...experiments.figs1_circuit import GATE_COUNT_SHARE, example_circuit, example_operator
from ...experiments.sensitivity import half_last_digit
from ...paper import fmo, published
from ...paper.units import EV, FS
from ..claim import COUNT, Evidence, Ledger, Measured, Tolerance
from .common import INFERRED

LEDGER = Ledger()
_DIGITS = "Half a unit in the last printed digit."


def _parts(column: Complex) -> Real:
    """Real and imaginary parts in turn."""
    return np.column_stack([column.real, column.imag]).ravel()


_EXAMPLE = (
    published.EXAMPLE_COLUMN.source,
    _parts(np.array(published.EXAMPLE_COLUMN.value)),
    Tolerance(5e-4, "Half a unit in the third decimal."),
)


@LEDGER.claim(
    "s14-inferred",
    _EXAMPLE[0],
    "The entries of U·M₁ at 400 a.u., real and imaginary parts in turn.",
    *_EXAMPLE[1:],
    condition=INFERRED,
    note="This is the evidence for doubling α that does not rest on the term count. It also "
    "fixes the order of a step: M₁·U would fill a row in place of a column.",
)
def _(evidence: Evidence) -> Measured:
    H, _, c_ops = model = evidence.inferred.model
    swapped = jump_operators(c_ops, fmo.TIMES[0])[0] @ coherent_part(H, fmo.TIMES[0])
    details = {"the same entries of M₁·U": _parts(swapped[1:4, 1])}
    return Measured(_parts(example_operator(model)[1:4, 1]), details)


@LEDGER.claim(
    "s14-printed",
    _EXAMPLE[0] + "; Section S2",
    "The tabulated α gives the entries of Eq. S14.",
    *_EXAMPLE[1:],
    note="Every entry is too small by √2. The convention rate·(2LρL† − {L†L, ρ}) would explain it.",
)
def _(evidence: Evidence) -> Measured:
    column = example_operator(evidence.printed.model)[1:4, 1]
    ratio = (np.linalg.norm(published.EXAMPLE_COLUMN.value) / np.linalg.norm(column)) ** 2
    return Measured(_parts(column), {"the factor on α that Eq. S14 implies": ratio})


_UPPER = np.triu_indices(3)


@LEDGER.claim(
    "s8-hamiltonian",
    "Eq. S8",
    "The upper triangle of the sites' Hamiltonian, in eV.",
    fmo.PRINTED_SITES_EV[_UPPER],
    Tolerance(half_last_digit(fmo.PRINTED_SITES_EV[_UPPER]), _DIGITS),
    condition="Eq. S8 was converted from the widely used seven-site matrix in cm⁻¹.",
)
def _(evidence: Evidence) -> Measured:
    return Measured(fmo.sites("inferred")[_UPPER] / EV)


@LEDGER.claim(
    "eq16-couplings",
    "Eq. 16; Eq. S8",
    "Eq. 16 gives the coupling J₁₂ of Eq. S8, in eV.",
    fmo.PRINTED_SITES_EV[0, 1],
    Tolerance(half_last_digit(fmo.PRINTED_SITES_EV)[0, 1], _DIGITS),
    note="The sum over j ≠ i meets each pair twice. Read as i < j, it agrees. Notation only.",
)
def _(evidence: Evidence) -> Measured:
    states, hamiltonian = np.eye(3), np.zeros((3, 3))
    for i, j in itertools.permutations(range(3), 2):
        hop = np.outer(states[i], states[j])
        hamiltonian += fmo.PRINTED_SITES_EV[i, j] * (hop + hop.T)
    return Measured(hamiltonian[0, 1])


@LEDGER.claim(
    "eq18-operators",
    published.KRAUS_OPERATORS.source,
    "A step has eight Kraus operators.",
    published.KRAUS_OPERATORS.value,
    COUNT,
)
def _(evidence: Evidence) -> Measured:
    return Measured(len(evidence.printed.exact.plan.step))


@LEDGER.claim(
    "eq14-step-limit",
    "Eqs. 14 and 18",
    "The root in Eq. 14 exists at the paper's step: δt·‖ΣL†L‖ under inferred and printed.",
    1,
    Tolerance(0, "Above 1, the matrix under the root has a negative eigenvalue."),
    "at most",
    condition="δt·‖ΣL†L‖ ≤ 1, which the paper does not state. Its own step is inside.",
)
def _(evidence: Evidence) -> Measured:
    rates = np.array([total_rate(s.model.c_ops) for s in (evidence.inferred, evidence.printed)])
    return Measured(fmo.DT * rates, {"the largest step in a.u.": 1 / rates})


_PRINTED_FS = np.array(list(published.TIMES_FS.value.values()))


@LEDGER.claim(
    "time-units",
    published.TIMES_FS.source,
    "The 18 times given in both atomic units and femtoseconds agree.",
    _PRINTED_FS,
    Tolerance(half_last_digit(_PRINTED_FS), _DIGITS),
)
def _(evidence: Evidence) -> Measured:
    return Measured(np.array(list(published.TIMES_FS.value)) / FS)


@LEDGER.claim(
    "five-groups",
    published.DATA_POINTS.source,
    "The 30 evenly spaced times fall into five groups of six, by their first step.",
    [published.DATA_POINTS.value // 5] * 5,
    COUNT,
)
def _(evidence: Evidence) -> Measured:
    return Measured([len(group.stops) for group in evidence.printed.exact.plan.groups])


@LEDGER.claim(
    "s5-size",
    published.EXAMPLE_SIZE_AND_QUBITS.source,
    "The example's dilation is 10 × 10, and 4 qubits cover it.",
    published.EXAMPLE_SIZE_AND_QUBITS.value,
    COUNT,
)
def _(evidence: Evidence) -> Measured:
    model = evidence.inferred.model
    size = len(dilate(example_operator(model)))
    return Measured([size, example_circuit(model, "dilation").num_qubits])


@LEDGER.claim(
    "s5-gates",
    published.EXAMPLE_GATES.source,
    '899 gates suffice for the example, and the sequence "may be further optimized".',
    published.EXAMPLE_GATES.value,
    Tolerance(0, "An upper bound."),
    "at most",
    condition="Gates are counted as u and cx. The paper does not name its gate set.",
    drift=(GATE_COUNT_SHARE, 0),
)
def _(evidence: Evidence) -> Measured:
    dilation, compact = evidence.tables("figS1_circuit")[0]["gates"]
    return Measured(dilation, {"with compact synthesis": compact})
