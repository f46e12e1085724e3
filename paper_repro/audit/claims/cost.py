"""How the cost grows with the size of the system and with the steps (Section 3.1)."""

from collections.abc import Callable
from functools import cache, reduce
from itertools import product
from typing import Any

import numpy as np

from ... import solve_channel
from ...algorithm.arrays import Complex, Integers, Real
from ...experiments import fmo_by_entry, local_scaling, one_circuit
from ...experiments.figs1_circuit import GATE_COUNT_SHARE
from ...experiments.gate_growth import (
    Operator,
    Synthesis,
    count_no_jump_cx,
    cx_counts,
    degree,
    dense,
    entry_by_entry,
    general,
    single_column,
    single_entry,
    structured,
)
from ...experiments.tables import log_slope
from ...paper import published, quotes
from ..claim import COUNT, ROUNDING, Change, Ledger, Measured
from ..comparison import Tolerance
from ..evidence import Evidence
from .common import distance

LEDGER = Ledger()
_CHAIN_QUBITS = (5, 100)

_GROWTH: dict[str, Any] = {
    "tolerance": Tolerance(
        0,
        "The degree is a whole number, judged on all sizes. It is d if the d-th differences of "
        "the counts are no larger, to within 5%, over the second half of the sizes than over the "
        "first. If no degree fits, as for exponential growth, we give the number of sizes less "
        "one. A finite range of sizes can support an order, and cannot prove it.",
    ),
    "relation": "at most",
    "drift": (GATE_COUNT_SHARE, 0),
    "since": 2,
}
_SPARSE: dict[str, Any] = {
    "condition": "The circuit uses the operator's structure, and leaves out the coherent part.",
    "control": Change(
        "A dense exp(−iHδt) is multiplied in, as in Eq. S14, which fills a column. With ten sizes, "
        "a degree of 9 means that no polynomial fits.",
        operator=single_column,
    ),
}


@cache
def _cx(operator: Operator, synthesis: Synthesis, most: int) -> tuple[Integers, Integers]:
    """1 to `most` qubits, and the cx count on each."""
    qubits = np.arange(1, most + 1)
    return qubits, cx_counts(operator, synthesis, qubits.tolist())


@LEDGER.claim(
    "gates-dense",
    "Section 3.1",
    "An arbitrary operator's dilation costs O(n²). We count its CNOT gates for n = 2 to 32, and "
    "give the degree of the polynomial in n that bounds them.",
    weight="method",
    quote=quotes.DENSE_COST,
    published=2,
    **_GROWTH,
    note="A straight line fitted to the logarithms is steeper, because the count has a negative "
    "term of first order in n.",
    control=Change("The operator is built one entry at a time.", synthesis=entry_by_entry),
)
def cost_of_a_dense_operator(evidence: Evidence, synthesis: Synthesis = general) -> Measured:
    qubits, counts = _cx(dense, synthesis, 5)
    details = {"CNOT gates": counts, "slope fitted to all sizes": log_slope(2**qubits, counts)}
    return Measured(degree(2**qubits, counts), details)


@LEDGER.claim(
    "gates-single-entry",
    "Section 3.1",
    "An operator with one entry costs O(log² n). We count its CNOT gates for n = 2 to 1024, and "
    "give the degree of the polynomial in log n that bounds them.",
    weight="method",
    quote=quotes.SPARSE_COST,
    published=2,
    **_GROWTH,
    **_SPARSE,
    note="The count doubles with each of the first five qubits, which steepens a fitted slope. "
    "After that, no qubit adds more gates than the one before it.",
)
def cost_of_a_single_entry(evidence: Evidence, operator: Operator = single_entry) -> Measured:
    qubits, counts = _cx(operator, structured, 10)
    return Measured(
        degree(qubits, counts),
        lambda: {
            "CNOT gates for n = 2, 4, … 1024": counts,
            "slope fitted to all sizes": log_slope(qubits, counts),
            "CNOT gates with a dense coherent part": _cx(single_column, structured, 10)[1],
            "CNOT gates by a general decomposition, n = 2 … 32": _cx(operator, general, 5)[1],
        },
    )


@LEDGER.claim(
    "gates-logarithmic",
    "Section S4, last paragraph",
    "Such an operator typically costs only O(log n). We give the same degree as in "
    "gates-single-entry.",
    weight="method",
    quote=quotes.LOGARITHMIC_COST,
    published=1,
    **_GROWTH,
    **_SPARSE,
    note="This is stronger than the O(log² n) of Section 3.1.",
    aside="The same counts are judged under gates-single-entry.",
)
def cost_is_logarithmic(evidence: Evidence, operator: Operator = single_entry) -> Measured:
    qubits, counts = _cx(operator, structured, 10)
    return Measured(degree(qubits, counts), {"CNOT gates added by each qubit": np.diff(counts)})


@LEDGER.claim(
    "gates-total",
    "Section 3.1",
    "A whole step costs O(K log² n) when each Kraus operator has its own circuit, as in the "
    "paper. We take one transition and its M₀, add up their CNOT gates for n = 2 to 1024, and "
    "give the degree of the polynomial in log n that bounds them.",
    weight="result",
    quote=quotes.TOTAL_COST,
    published=2,
    **_GROWTH | {"since": 3},
    condition="There is no coherent part, as in Eq. 10, and each circuit uses its operator's "
    "structure.",
    note="The FMO demonstration meets neither condition. It multiplies exp(−iHδt) into every "
    "operator, which makes M₀ dense, and decomposes with no regard to structure. That costs O(n²) "
    "(gates-dense). Our own construction keeps the bound with a coherent part, if H is a sum of "
    "operators on a few qubits: it splits the step into small pieces, and resets its ancillas "
    "(docs/local.md). That is not the paper's construction, and shows no quantum advantage.",
    control=Change(
        "A dense exp(−iHδt) is multiplied into the transition, as in Eq. S14. With ten sizes, a "
        "degree of 9 means that no polynomial fits.",
        operator=single_column,
    ),
)
def cost_of_a_whole_step(evidence: Evidence, operator: Operator = single_entry) -> Measured:
    qubits, jump_counts = _cx(operator, structured, 10)
    counts = jump_counts + _cx(single_entry, count_no_jump_cx, 10)[1]
    return Measured(
        degree(qubits, counts),
        lambda: {
            "CNOT gates for n = 2, 4, … 1024": counts,
            "qubits of a spin chain": _CHAIN_QUBITS,
            "CNOT gates of its dense M₀ alone, on the first": local_scaling.dense_cx(
                _CHAIN_QUBITS[0]
            ),
            "CNOT gates of its whole step by our construction": [
                local_scaling.local_cx(size) for size in _CHAIN_QUBITS
            ],
        },
    )


# From a step, a pure state and a number of steps: the unitaries applied, and the populations.
Route = Callable[[Complex, Complex, int], tuple[int, Real]]
_STEPS = (1, 2, 3, 4)


def _in_one_circuit(kraus: Complex, state: Complex, steps: int) -> tuple[int, Real]:
    circuit = one_circuit.circuit(kraus, state, steps)
    return circuit.count_ops()["unitary"], one_circuit.populations(circuit, len(state))


def _by_every_product(kraus: Complex, state: Complex, steps: int) -> tuple[int, Real]:
    every = np.array([reduce(np.matmul, factors) for factors in product(kraus, repeat=steps)])
    return len(every), np.sum(np.abs(every @ state) ** 2, axis=0)


def _by_merged_products(kraus: Complex, state: Complex, steps: int) -> tuple[int, Real]:
    run = solve_channel(kraus, state, [steps], reduction="proportional")
    return run.terms[0], run.populations[0]


@LEDGER.claim(
    "terms-growth",
    "Section 3.1",
    "The growth as Kˢ comes from Euler's method, and not from this algorithm. We run the same 1 "
    "to 4 Euler steps of FMO by another circuit, with no term dropped or merged, and count its "
    "unitaries.",
    weight="result",
    quote=quotes.NO_ARTIFACT,
    published=np.power(published.KRAUS_OPERATORS.value, _STEPS),
    tolerance=COUNT,
    note="Written out, s Euler steps do have Kˢ products (terms-raw), and the paper is right that "
    "its count after simplifying depends on the case. But one circuit gives the same populations "
    "with one unitary and three more qubits for each step, with no reset and no classical "
    "product. So the cost grows as Kˢ only when each product has a circuit of its own. In "
    "return, the paper's circuits are narrower and can run in parallel.",
    control=Change(
        "Products have their own circuits, but proportional ones are merged.",
        route=_by_merged_products,
    ),
    repair=Change("Every product has a circuit of its own.", route=_by_every_product),
    since=2,
)
def growth_with_the_steps(evidence: Evidence, route: Route = _in_one_circuit) -> Measured:
    kraus, state = evidence.kraus, evidence.authors.model.psi0
    costs, populations = zip(*(route(kraus, state, s) for s in _STEPS), strict=True)
    wanted = [fmo_by_entry.evolve("authors", evidence.rho, s).diagonal() for s in _STEPS]
    error = distance(populations, wanted)
    if not error <= np.asarray(ROUNDING.size):
        raise RuntimeError(f"a route must give the Euler steps' populations; it is off by {error}")
    return Measured(costs, lambda: {"largest error against the Euler steps": error})
