"""What the paper reports for the FMO complex: the term count and Figs. 2 and 3."""

import numpy as np

from ... import solve
from ...algorithm.arrays import frobenius
from ...algorithm.kraus import apply_channel
from ...algorithm.reductions import merge_duplicates
from ...algorithm.terms import Terms
from ...experiments import sensitivity, term_count
from ...experiments.study import Study
from ...paper import fmo, published
from ...paper.units import EV, FS
from ...reference import mesolve
from ...solver.evolution import terms_by_time
from ..claim import COUNT, Evidence, Ledger, Measured
from .common import BY_EYE, INFERRED, distance

LEDGER = Ledger()
_TERMS, _PLACE = published.REDUCED_TERMS


def last_terms(study: Study, reduction: str = "duplicates") -> Terms:
    """The terms that feed the circuits after six steps."""
    return next(terms_by_time(study.solve(fmo.TIMES[-1:], reduction=reduction).plan))[1]


@LEDGER.claim(
    "terms-raw",
    published.RAW_TERMS.source,
    "Eight Kraus operators give 8⁶ = 262144 products after six steps.",
    published.RAW_TERMS.value,
    COUNT,
    note="Here alone all products are formed, to show that the solver's pruning misses none.",
)
def _(evidence: Evidence) -> Measured:
    step = products = evidence.inferred.exact.plan.step
    for _ in range(5):
        products = (step[:, None] @ products).reshape(-1, 5, 5)
    kept = (frobenius(products) > fmo.THRESHOLD).sum()
    return Measured(len(products), {"above the threshold, under inferred": kept})


def _count(study: Study) -> Measured:
    table = term_count.counts(study)
    details = {
        "above the threshold": table["kept"][-1],
        "distinct, by step": table["distinct"],
        "terms over all 30 points": study.exact.terms.sum(),
        "most terms at any of the 30 points": study.exact.terms.max(),
    }
    return Measured(table["distinct"][-1], details)


@LEDGER.claim(
    "terms-inferred",
    _PLACE,
    "Redundancy and a norm threshold of 0.01 leave 679 terms.",
    _TERMS,
    COUNT,
    condition=INFERRED + " The norm is Frobenius's, and identical products count once.",
    note="This reading was found by a search over several hundred variants, so the exact match "
    "is weaker evidence than it looks. The factor 2 has support of its own in Eq. S14.",
)
def _(evidence: Evidence) -> Measured:
    count, details = _count(evidence.inferred)
    products = last_terms(evidence.inferred, "none")
    loose = [len(merge_duplicates(products, tolerance)) for tolerance in (1e-14, 1e-4)]
    rounded_step = sensitivity.count(evidence.inferred.model, dt=48.4 * FS)
    extra = {"with equality to 1e-14 and to 1e-4": loose, "with δt = 48.4 fs": rounded_step}
    return Measured(count, {**details, **extra})


@LEDGER.claim(
    "terms-printed",
    _PLACE + "; Section S2",
    "The parameters as printed leave 679 terms.",
    _TERMS,
    COUNT,
    note="Doubling the tabulated rates brings the count within 1. Halving the threshold would "
    "also come close, but the paper states its threshold, and Eq. S14 would stay unexplained.",
)
def _(evidence: Evidence) -> Measured:
    count, details = _count(evidence.printed)
    halved = sensitivity.count(evidence.printed.model, threshold=fmo.THRESHOLD / 2)
    return Measured(count, {**details, "at half the threshold": halved})


@LEDGER.claim(
    "terms-rounding",
    _PLACE + "; Section S2",
    "679 is within the counts that the parameters' printed digits allow.",
    _TERMS,
    COUNT,
    "spans",
    condition="All three rates are doubled.",
    note="The printed digits do not fix the last digit of the count.",
)
def _(evidence: Evidence) -> Measured:
    readings, histogram = evidence.tables("sensitivity")[:2]
    counts = histogram["distinct"]
    details = {
        "draws that give 679": histogram.where(distinct=_TERMS)["draws"].sum(),
        "draws": histogram["draws"].sum(),
        "counts in the table of readings": readings["distinct"],
    }
    return Measured([counts.min(), counts.max()], details)


@LEDGER.claim(
    "terms-methods-rule",
    "Methods, reduction of terms",
    'Merging terms that are "different by only a constant" leaves 679.',
    _TERMS,
    COUNT,
    note="The rule as written does better than the paper reports. 679 comes from merging "
    "identical products alone.",
)
def _(evidence: Evidence) -> Measured:
    inferred, printed = (
        last_terms(s, "proportional") for s in (evidence.inferred, evidence.printed)
    )
    return Measured(len(inferred), {"under printed": len(printed)})


@LEDGER.claim(
    "threshold-accuracy",
    "Methods, reduction of terms",
    'The reduction keeps "a reasonable accuracy": the largest change in a population.',
    0,
    BY_EYE,
    condition="A merged term carries its multiplicity, which the paper does not mention.",
)
def _(evidence: Evidence) -> Measured:
    inferred, printed = evidence.inferred, evidence.printed
    once = apply_channel(last_terms(inferred).operators, inferred.exact.plan.rho)
    details = {
        "under printed": distance(printed.exact.populations, printed.unpruned.populations),
        "trace lost at 12000 a.u.": inferred.exact.lost_weight[-1],
        "trace lost without multiplicities": 1 - np.trace(once).real,
        "trace lost under printed": printed.exact.lost_weight[-1],
    }
    return Measured(distance(inferred.exact.populations, inferred.unpruned.populations), details)


@LEDGER.claim(
    "ground-state",
    "Section 2.2, on Fig. 2",
    'Fig. 2 shows "all the five states": the largest error of the ground state\'s population.',
    0,
    BY_EYE,
    condition="A population this small may be shown as 0.",
    note="The threshold removes all three dissipation operators, so our dots for the ground state "
    "are exactly 0. The population missed is too small to see.",
)
def _(evidence: Evidence) -> Measured:
    study = evidence.inferred
    ours, reference = study.exact.populations[:, 0], study.reference.populations[:, 0]
    processes = np.count_nonzero(np.unique(last_terms(study, "none").words))
    details = {"our largest value": ours.max(), "jump operators left, of 7": processes}
    return Measured(distance(ours, reference), details)


@LEDGER.claim(
    "shots-9216",
    "Figs. 2 and 3, captions",
    '"9216 measurement results" a point leave small errors: the largest standard error.',
    0,
    BY_EYE,
    condition="9216 shots for each circuit. A point sums the circuits of all its terms.",
    note="Shared evenly among 679 circuits, they would give an error bar √679 times as large.",
    drift=(0.05, 0),  # An error bar estimated from 9216 shots is good to about 1%.
)
def _(evidence: Evidence) -> Measured:
    return Measured(evidence.inferred.sampled.populations_stderr.max())


def _population_error(study: Study) -> Measured:
    reference = study.reference.populations
    details = {
        "from the time step alone": distance(study.unpruned.populations, reference),
        "mesolve at 12000 a.u.: sites 1 to 3, sink": reference[-1, 1:],
    }
    return Measured(distance(study.exact.populations, reference), details)


@LEDGER.claim(
    "fig2-inferred",
    "Fig. 2",
    'Under inferred, the dots "agree well" with the curves: the largest error, without shot noise.',
    0,
    BY_EYE,
    condition=INFERRED,
    note="Our dots follow the oscillation but sit visibly off the curves. The Euler step is the "
    "cause, and a shorter step removes it. We have not seen the published figure.",
)
def _(evidence: Evidence) -> Measured:
    return _population_error(evidence.inferred)


@LEDGER.claim(
    "fig2-printed",
    "Fig. 2",
    'Under printed, the dots "agree well" with the curves: the largest error, without shot noise.',
    0,
    BY_EYE,
    condition="The parameters as printed, starting on site 1, which the paper does not state.",
)
def _(evidence: Evidence) -> Measured:
    return _population_error(evidence.printed)


@LEDGER.claim(
    "fig2-beating",
    "Section 2.2, on Fig. 2",
    "The excitation beats between sites 1 and 2: their populations cross, and cross back.",
    2,
    COUNT,
    "at least",
    condition="The excitation starts on site 1. Either reading will do.",
)
def _(evidence: Evidence) -> Measured:
    leads = [s.exact.populations @ [0, 1, -1, 0, 0] for s in (evidence.inferred, evidence.printed)]
    return Measured(np.count_nonzero(np.diff(np.sign(leads)), axis=1))


@LEDGER.claim(
    "fig3-energy",
    "Fig. 3",
    'The energy dots "agree well" with the curve: the largest error over ‖H‖, without shot noise.',
    0,
    BY_EYE,
    condition=INFERRED + " The lost weight is corrected for (eq6-trace). Full scale is ‖H‖.",
    note="The energy changes little in 290 fs. On an axis that spans that change alone, the error "
    "is about a third of the range, and is plain to see.",
)
def _(evidence: Evidence) -> Measured:
    study = evidence.inferred
    error, printed = (
        distance(s.exact.expect, s.reference.expect) for s in (study, evidence.printed)
    )
    norm = study.exact.plan.observables[0].norm
    biased = study.exact.expect - norm * study.exact.lost_weight
    details = {
        "in eV": error / EV,
        "in eV, under printed": printed / EV,
        "in eV, with the paper's formula": distance(biased, study.reference.expect) / EV,
        "the curve's range in eV": np.ptp(study.reference.expect) / EV,
    }
    return Measured(error / norm, details)


def _three_against_seven(reading: str, end: float) -> float:
    times = np.linspace(0, end, 201)
    three, seven = (
        mesolve(H, psi0, times, c_ops).populations
        for H, psi0, c_ops in (fmo.three_sites(reading), fmo.seven_sites(reading))
    )
    return distance(three, seven[:, [0, 1, 2, 3, -1]])


@LEDGER.claim(
    "three-sites",
    "Section 2.2, above Fig. 1",
    'Sites 1 to 3 "faithfully reproduce" the seven-site dynamics: the largest difference in a '
    "population within 290 fs.",
    0,
    BY_EYE,
    condition=INFERRED + " The seven sites have the same rates, and start on site 1.",
    note="The paper takes this from the literature, which we have not checked, and prints no "
    "seven-site model. In ours the two follow each other at first, and part as sites 4 to 7 fill.",
)
def _(evidence: Evidence) -> Measured:
    details = {
        "within 100 fs": _three_against_seven("inferred", 100 * FS),
        "within 1 ps": _three_against_seven("inferred", 1000 * FS),
        "within 290 fs, under printed": _three_against_seven("printed", fmo.TIMES[-1]),
    }
    return Measured(_three_against_seven("inferred", fmo.TIMES[-1]), details)


@LEDGER.claim(
    "efficiency",
    "Introduction",
    'The complex transfers energy with "nearly 100% efficiency": the sink after 100 ps.',
    1,
    BY_EYE,
    condition="Read as a statement on the paper's model, under either reading.",
)
def _(evidence: Evidence) -> Measured:
    models = (evidence.inferred.model, evidence.printed.model)
    runs = (solve(H, psi0, [1e5 * FS], c_ops, order=2, tol=1e-6) for H, psi0, c_ops in models)
    return Measured([run.populations[0, -1] for run in runs])
