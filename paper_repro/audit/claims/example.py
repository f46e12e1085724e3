"""The worked example of Section S5: the operator of Eq. S14, and its circuit."""

from typing import Any

import numpy as np

from ...algorithm.arrays import Complex, Real
from ...algorithm.dilation import dilate
from ...algorithm.kraus import coherent_part, jump_operators
from ...circuits.gates import system_qubits
from ...experiments import gate_growth, textbook
from ...experiments.figs1_circuit import GATE_COUNT_SHARE, example_operator
from ...paper import fmo, published, quotes
from ..claim import COUNT, Change, Ledger, Measured
from ..comparison import Tolerance
from ..evidence import Evidence
from .common import BOUND, BY_CONSTRUCTION, INFERRED, repeats, scaled

LEDGER = Ledger()


def _parts(column: Complex) -> Real:
    """Real and imaginary parts in turn."""
    return np.column_stack([column.real, column.imag]).ravel()


def _entries(operator: Complex) -> Real:
    return _parts(operator[1:4, 1])


def _coherent_part_first(model: fmo.Model) -> Complex:
    operator: Complex = jump_operators(model.c_ops, fmo.TIMES[0])[0]
    return operator @ coherent_part(model.H, fmo.TIMES[0])


_COLUMN, _PLACE = published.EXAMPLE_COLUMN
_S14: dict[str, Any] = {
    "quote": quotes.EXAMPLE_OPERATOR,
    "published": _parts(np.array(_COLUMN)),
    "tolerance": Tolerance(5e-4, "Half a unit in the third decimal."),
    "control": Change(
        "α is doubled, but the coherent part acts first: M₁·U.",
        operator=_coherent_part_first(scaled("inferred")),
    ),
}


@LEDGER.claim(
    "s14-printed",
    _PLACE + "; Section S2",
    "The tabulated α gives the three entries of Eq. S14. We list the real and the imaginary "
    "part of each.",
    weight="method",
    **_S14,
    note="With the tabulated α, every entry is smaller than the printed one by a factor √2. So "
    "the product α·δt under the root is twice what the text says. Rates in the convention "
    "rate·(2LρL† − {L†L, ρ}) would explain that. So would the tabulated α with 800 a.u. "
    "under the root and 400 a.u. in the coherent part.",
    repair=Change("α is doubled.", operator=example_operator(scaled("printed", (2, 1, 1)))),
)
def example_as_printed(evidence: Evidence, operator: Complex | None = None) -> Measured:
    H, _, c_ops = model = evidence.printed.model
    entries = _entries(example_operator(model) if operator is None else operator)
    longer = coherent_part(H, fmo.TIMES[0]) @ jump_operators(c_ops, fmo.TIMES[1])[0]
    factor = (np.linalg.norm(_COLUMN) / np.linalg.norm(entries)) ** 2
    return Measured(
        entries,
        lambda: {
            "the factor on α that Eq. S14 implies": factor,
            "with the tabulated α and 800 a.u. under the root": _entries(longer),
        },
    )


@LEDGER.claim(
    "s14-inferred",
    _PLACE,
    "M₁ at 400 a.u., followed by the coherent part U, has the three entries of Eq. S14. We "
    "list the real and the imaginary part of each.",
    weight="method",
    **_S14,
    condition=INFERRED,
    note="This evidence for a factor 2 does not rest on the count of terms. It also fixes the "
    "order within a step: M₁·U would fill a row in place of a column.",
    aside=repeats("s14-printed"),
)
def example_as_inferred(evidence: Evidence, operator: Complex | None = None) -> Measured:
    model = evidence.inferred.model
    return Measured(
        _entries(example_operator(model) if operator is None else operator),
        lambda: {"the same entries of M₁·U": _entries(_coherent_part_first(model))},
    )


@LEDGER.claim(
    "s5-size",
    published.EXAMPLE_SIZE_AND_QUBITS.source,
    "The example's dilation is 10 × 10, and 4 qubits cover it.",
    weight="notation",
    quote=quotes.EXAMPLE_SIZE,
    published=published.EXAMPLE_SIZE_AND_QUBITS.value,
    tolerance=COUNT,
    control=Change("A 2-dilation is used.", order=2),
    aside=BY_CONSTRUCTION,
)
def example_size(evidence: Evidence, order: int = 1) -> Measured:
    size = len(dilate(example_operator(evidence.inferred.model), order))
    return Measured([size, system_qubits(size)])


@LEDGER.claim(
    "s5-gates",
    published.EXAMPLE_GATES.source,
    "899 gates suffice for the example. We count the gates of the textbook decomposition, "
    "on the paper's 4 qubits and 2 ancillas.",
    weight="method",
    quote=quotes.EXAMPLE_GATES,
    published=published.EXAMPLE_GATES.value,
    tolerance=BOUND,
    relation="at most",
    condition="A Toffoli or a controlled one-qubit gate counts as one gate. The paper's text "
    "does not name its gate set, and we lack the figure that draws the gates.",
    note="The textbook decomposition (two-level unitaries, Gray codes, Toffolis) needs exactly "
    "the paper's 6 qubits, so it is the fair comparison. Its count depends on what is "
    "called a gate, and 899 lies inside that range. Only its count in CNOT and one-qubit "
    "gates compares with Qiskit's, which can move by a few gates with rounding. The last "
    "circuit is another unitary that holds the same operator, so it does not compare with 899.",
    control=Change(
        "An operator with no zero entry fills the same qubits.", operator=gate_growth.dense(8)
    ),
    drift=(GATE_COUNT_SHARE, 0),
    since=2,
)
def example_gates(evidence: Evidence, operator: Complex | None = None) -> Measured:
    operator = example_operator(evidence.inferred.model) if operator is None else operator

    def details() -> dict[str, Any]:
        ours, _, counts = evidence.tables("figS1_circuit")
        kept, cancelled = (counts.where(inverse_pairs=x)["gates"] for x in ("kept", "cancelled"))
        general, compact = ours["gates"]
        return {
            "in Toffoli, CNOT and one-qubit gates": kept[1],
            "in CNOT and one-qubit gates": kept[2],
            "these three counts, without neighbouring gates that undo each other": cancelled,
            "the same unitary by Qiskit, in CNOT and one-qubit gates on 4 qubits": general,
            "another unitary that holds the same operator, in those gates": compact,
        }

    return Measured(textbook.textbook_circuit(dilate(operator)).size(), details)
