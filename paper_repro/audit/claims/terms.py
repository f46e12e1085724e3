"""The number of terms: 262144 products, cut to 679 (Section 2.2 and the Methods)."""

from typing import Any

import numpy as np

from ...algorithm.arrays import frobenius
from ...algorithm.kraus import apply_channel
from ...algorithm.measurement import populations
from ...algorithm.reductions import merge_duplicates
from ...algorithm.terms import Terms
from ...experiments import Study, term_count
from ...experiments.sensitivity import count
from ...paper import fmo, published, quotes
from ...paper.units import FS
from ..claim import COUNT, Change, Ledger, Measured
from ..evidence import Evidence
from .common import BY_CONSTRUCTION, INFERRED, SHOT_NOISE, distance, last_terms, repeats, scaled

LEDGER = Ledger()
_TERMS, _PLACE = published.REDUCED_TERMS
_ONLY_ALPHA = Change("Only α is doubled.", model=scaled("printed", (2, 1, 1)))


def _counts(study: Study) -> dict[str, Any]:
    table = term_count.counts(study)
    return {
        "above the threshold": table["kept"][-1],
        "distinct, by step": table["distinct"],
        "terms over all 30 points": study.exact.terms.sum(),
        "most terms at any of the 30 points": study.exact.terms.max(),
    }


@LEDGER.claim(
    "terms-printed",
    _PLACE + "; Section S2",
    "With the parameters as printed, 679 terms are left after six steps. We keep products "
    "whose Frobenius norm is above 0.01, and count identical ones once.",
    weight="result",
    quote=quotes.REDUCED_TERMS,
    published=_TERMS,
    tolerance=COUNT,
    note="None of the ways of counting that we listed gives 679 with the printed rates "
    "(terms-search). With the rates doubled, the printed Hamiltonian comes within 1. "
    "Halving the threshold also comes close, but the paper states its threshold, and Eq. "
    "S14 would stay unexplained. The reduction itself works, and with the printed rates it "
    "leaves fewer terms than the paper reports.",
    control=_ONLY_ALPHA,
    repair=Change(INFERRED, model=scaled("inferred")),
)
def count_as_printed(evidence: Evidence, model: fmo.Model | None = None) -> Measured:
    model = model or evidence.printed.model
    return Measured(
        count(model),
        lambda: {
            **_counts(evidence.printed),
            "at half the threshold": count(model, threshold=fmo.THRESHOLD / 2),
        },
    )


@LEDGER.claim(
    "terms-inferred",
    _PLACE,
    "Redundancy and a norm threshold of 0.01 leave 679 terms after six steps.",
    weight="result",
    quote=quotes.REDUCED_TERMS,
    published=_TERMS,
    tolerance=COUNT,
    condition=INFERRED + " We take the Frobenius norm, and count identical products once.",
    note="We found this reading by searching, so the exact match is weak evidence "
    "(terms-search). The factor 2 on α has support of its own in Eq. S14.",
    control=_ONLY_ALPHA,
    aside=repeats("terms-printed"),
)
def count_as_inferred(evidence: Evidence, model: fmo.Model | None = None) -> Measured:
    model = model or evidence.inferred.model

    def details() -> dict[str, Any]:
        products = last_terms(evidence.inferred, "none")
        loose = [len(merge_duplicates(products, tolerance)) for tolerance in (1e-14, 1e-4)]
        return {
            **_counts(evidence.inferred),
            "with equality to 1e-14 and to 1e-4": loose,
            "with δt = 48.4 fs": count(model, dt=48.4 * FS),
        }

    return Measured(count(model), details)


@LEDGER.claim(
    "terms-methods-rule",
    "Methods, reduction of terms",
    "Merging all terms that differ only by a constant leaves the reported 679. We count "
    "them under the reading “inferred”.",
    weight="method",
    quote=quotes.PROPORTIONAL_TERMS,
    published=_TERMS,
    tolerance=COUNT,
    note="This is in the paper's favour: its rule does better than it reports, under every "
    "reading that we listed (terms-search). The authors may have merged only some of the "
    "proportional terms. If we merge only identical ones, we get 679.",
    control=Change("No terms are merged.", reduction="none"),
    repair=Change("Only identical products are merged.", reduction="duplicates"),
)
def count_by_the_methods(evidence: Evidence, reduction: str = "proportional") -> Measured:
    return Measured(
        count(evidence.inferred.model, reduction),
        lambda: {"under printed": count(evidence.printed.model, reduction)},
    )


def _change_in_populations(study: Study, multiplicities: bool) -> float:
    plan = study.exact.plan
    return max(
        distance(
            populations(apply_channel(_operators(terms, multiplicities), plan.rho)),
            study.unpruned.populations[position],
        )
        for position, terms in plan.iterate_terms()
    )


def _operators(terms: Terms, multiplicities: bool) -> np.ndarray:
    return terms.kraus() if multiplicities else terms.operators


@LEDGER.claim(
    "threshold-accuracy",
    "Methods, reduction of terms",
    "The reduction changes the populations little. We give the largest change over the 30 "
    "points, under the reading “inferred”.",
    weight="method",
    quote=quotes.REASONABLE_ACCURACY,
    published=0,
    tolerance=SHOT_NOISE,
    condition="A term that stands for several products is weighted by their number, which the "
    "paper does not mention.",
    control=Change("Each merged term is counted only once.", multiplicities=False),
    since=2,
)
def threshold_changes_little(evidence: Evidence, multiplicities: bool = True) -> Measured:
    inferred, printed = evidence.inferred, evidence.printed

    def details() -> dict[str, Any]:
        once = apply_channel(last_terms(inferred).operators, inferred.exact.plan.rho)
        return {
            "under printed": _change_in_populations(printed, multiplicities),
            "trace lost at 12000 a.u.": inferred.exact.lost_weight[-1],
            "trace lost without multiplicities": 1 - np.trace(once).real,
            "trace lost under printed": printed.exact.lost_weight[-1],
        }

    return Measured(_change_in_populations(inferred, multiplicities), details)


@LEDGER.claim(
    "terms-raw",
    published.RAW_TERMS.source,
    "Eight Kraus operators give 262144 products after six steps.",
    weight="method",
    quote=quotes.RAW_TERMS,
    published=published.RAW_TERMS.value,
    tolerance=COUNT,
    note="This check forms all the products. Dropping the small ones only at the end leaves as "
    "many as dropping them at each step (terms-inferred).",
    control=Change("M₀ is left out.", first=1),
    aside=BY_CONSTRUCTION,
)
def all_products(evidence: Evidence, first: int = 0) -> Measured:
    step = products = evidence.inferred.exact.plan.step[first:]
    for _ in range(5):
        products = (step[:, None] @ products).reshape(-1, 5, 5)
    kept = (frobenius(products) > fmo.THRESHOLD).sum()
    return Measured(len(products), lambda: {"above the threshold, under inferred": kept})
