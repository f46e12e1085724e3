"""`report.html`: one self-contained page for a referee."""

import base64
import io
from collections.abc import Mapping, Sequence
from pathlib import Path

from ..experiments.multiverse_choices import CHOICES
from ..figures import manifest
from ..figures.catalogue import render
from . import summary, text
from .claim import VERDICTS, WEIGHTS, Finding
from .commit import commit
from .evidence import Evidence
from .markup import Markup, facts, items, table, tag
from .summary import Findings

_PAPER_FIGURES = ("fig1_fmo", "fig2_populations", "fig3_energy", "figS1_circuit")
_SUPPORTING = ("convergence", "thermal_damping", "shot_scaling")
_ON_679 = ("readings", "multiverse", "sensitivity", "term_count")
EMBEDDED = (*_ON_679, "error_budget", *_PAPER_FIGURES, *_SUPPORTING)

Images = Mapping[str, Markup]


def figure(name: str, evidence: Evidence) -> Markup:
    """A figure, embedded, with its caption."""
    image, tables = io.BytesIO(), evidence.tables(name)
    render(name, evidence.inferred, tables, png=image)
    source = "data:image/png;base64," + base64.b64encode(image.getvalue()).decode()
    caption = f"{summary.CAPTIONS[name]} (Its name in the figures command is {name}.)"
    return tag("figure", tag("img", src=source, alt=caption), tag("figcaption", caption))


def page(
    findings: Sequence[Finding], problems: Sequence[str], evidence: Evidence, images: Images
) -> str:
    """The whole report. `images` holds the `EMBEDDED` figures."""
    found = {finding["id"]: finding for finding in findings}
    sections = {
        "Results": _results(found, problems),
        "Verdicts": _verdicts(findings),
        "Controls": _controls(found),
        "Which reading gives 679?": _case(found, evidence, images),
        "Error budget": _budget(evidence, images),
        "Figures": [images[name] for name in (*_PAPER_FIGURES, *_SUPPORTING)],
        "All claims": _ledger(findings),
        "Questions for the authors": [items("ol", summary.QUESTIONS)],
        "What was run": [_run(evidence)],
    }
    title = "Audit of Hu et al., Quantum 6, 726 (2022)"
    body = [
        tag("h1", title),
        tag(
            "p",
            "“A general quantum algorithm for open quantum dynamics demonstrated with the "
            "Fenna-Matthews-Olson complex”, by Hu, Head-Marsden, Mazziotti, Narang and Kais. "
            "This is an independent reproduction, made without the authors. We had the paper's "
            "text, but not its images, data or code.",
        ),
        tag("nav", *(tag("a", name, href=f"#section-{i}") for i, name in enumerate(sections))),
    ]
    for index, (name, parts) in enumerate(sections.items()):
        body.append(tag("section", tag("h2", name, id=f"section-{index}"), *parts))
    style = Markup(Path(__file__).with_name("report.css").read_text(encoding="utf-8"))
    head = tag(
        "head",
        Markup('<meta charset="utf-8"><meta name="viewport" content="width=device-width">'),
        tag("title", title),
        tag("style", style),
    )
    return "<!DOCTYPE html>\n" + tag("html", head, tag("body", *body), lang="en") + "\n"


def _link(finding: Finding) -> Markup:
    return tag("a", finding["id"], href=f"#{finding['id']}")


def _verdict(name: str) -> Markup:
    return tag("strong", name, class_=name)


def _tested(finding: Finding, label: str, outcome: str) -> Markup:
    """The paper's statement, marked so that it is not taken for our finding."""
    parts = (("Claim", finding["statement"]), (label, outcome))
    return tag("div", *(tag("div", tag("b", f"{name}: "), words) for name, words in parts))


def _results(found: Findings, problems: Sequence[str]) -> list[Markup]:
    opening = tag("p", summary.OVERALL)
    if problems:
        warning = "This audit failed, for the reasons below. Its sentences may no longer be true."
        opening = tag("div", tag("p", warning), items("ul", problems), class_="drift")
    rows = (
        (sentence, _verdict(found[name]["verdict"]), _link(found[name]))
        for name, sentence in summary.results(found).items()
    )
    return [
        opening,
        table("results", ("What we found", "Verdict", "Claim"), rows),
        tag("p", summary.TWO_READINGS),
        tag("h3", "Words used here"),
        facts(summary.WORDS),
    ]


def _verdicts(findings: Sequence[Finding]) -> list[Markup]:
    tallies = [*(text.tally(findings, weight) for weight in WEIGHTS), text.tally(findings)]
    counts = (
        (_verdict(verdict), meaning, *(tally[verdict] for tally in tallies))
        for verdict, meaning in VERDICTS.items()
    )
    weights = " ".join(f"“{name.capitalize()}” is {meaning}." for name, meaning in WEIGHTS.items())
    aside = (
        f"{sum(bool(f['aside']) for f in findings)} more claims are shown, and not counted. They "
        "repeat another claim, are true by construction, or test something that the paper does "
        "not claim."
    )
    ordered = [f for weight in WEIGHTS for f in findings if f["weight"] == weight]
    differing = (
        (
            _link(f),
            f["weight"],
            _tested(f, "Found", f["note"]),
            text.published(f),
            text.computed(f),
        )
        for f in ordered
        if f["verdict"] == "differs"
    )
    unchecked = (
        (_link(f), _tested(f, "Why it is not judged", f["reason"]))
        for f in ordered
        if f["verdict"] == "unchecked" and not f["aside"]
    )
    header = ("Claim", "Weight", "Evidence", "Paper", "Computed")
    return [
        table("tally", ("Verdict", "Meaning", *map(str.capitalize, WEIGHTS), "All"), counts),
        tag("p", f"{weights} {aside}"),
        tag("h3", "What differs"),
        table("differs", header, differing),
        tag("h3", "What we cannot judge"),
        table("unchecked", ("Claim", "Statement, and why"), unchecked),
    ]


def _controls(found: Findings) -> list[Markup]:
    controls = [finding["control"] for finding in found.values() if finding["control"]]
    method = (
        "A check proves something only if it can fail. So every check of a result or a method "
        "also runs on a plausibly wrong input, its control, and the audit fails if that agrees "
        f"with the paper. Of {len(controls)} controls, {sum(not c['agrees'] for c in controls)} "
        "disagree. The table has those of the results above, and each claim below shows its own. "
        "Where a claim differs, we also show an input that makes the same check agree."
    )
    rows = (
        (
            _link(f),
            text.published(f),
            text.number(f["tolerance"]),
            text.computed(f),
            f["control"]["change"],
            text.computed(f, trial="control"),
        )
        for f in map(found.__getitem__, summary.results(found))
        if f["control"]
    )
    header = ("Claim", "Paper", "Tolerance", "Computed", "Wrong input", "It gives")
    return [tag("p", method), table("controls", header, rows)]


def _case(found: Findings, evidence: Evidence, images: Images) -> list[Markup]:
    rule = (
        "We form the products step by step, keep each whose Frobenius norm is above 0.01, and "
        "count identical matrices once. The reading “printed” then gives "
        f"{found['terms-printed']['computed']} terms, and the reading “inferred” gives "
        f"{found['terms-inferred']['computed']}. That reading is our inference, and not the "
        "authors' word."
    )
    settle = (
        "Anyone who has the published Fig. 2 can settle the rates in a minute. Read these two "
        "values off its curves. The first mainly shows α, and the second mainly γ. Both assume a "
        "start on site 1."
    )
    values = evidence.tables("readings")[2]
    marks = (
        (name, f"{rows['time_fs'][0]:.0f}", *(f"{y:.3f}" for y in rows["curve"]))
        for name in dict.fromkeys(values["value"].tolist())
        for rows in [values.where(value=name)]
    )
    readings = (f"If “{name}”" for name in dict.fromkeys(values["reading"]))
    options = (
        (choice.replace("_", " "), name, why)
        for choice, reasons in CHOICES.items()
        for name, why in reasons.items()
    )
    counts = zip(*evidence.tables("sensitivity")[0].columns.values(), strict=True)
    stages = ("Above the threshold", "Identical ones merged", "Proportional ones merged")
    return [
        tag("p", rule),
        tag("h3", "For our reading"),
        items("ul", summary.case_for(found), id="for"),
        tag("h3", "Against it"),
        items("ul", summary.case_against(found), id="against"),
        tag("h3", "How to settle it"),
        tag("p", settle),
        table("readings", ("Value", "Time (fs)", *readings), marks),
        images["readings"],
        tag("h3", "Every reading that we counted"),
        tag("p", "A reading takes one option from each of the groups under the curve."),
        images["multiverse"],
        table("choices", ("Choice", "Option", "Why a reader of the paper might take it"), options),
        tag("h3", "How the count moves"),
        table("counts", ("Hamiltonian", "Rates", *stages), counts),
        images["sensitivity"],
        images["term_count"],
    ]


def _budget(evidence: Evidence, images: Images) -> list[Markup]:
    tables = evidence.tables("error_budget")
    sources = {
        "time_step": "The time step",
        "threshold": "The threshold",
        "sampled": "The shots, in this run",
        "stderr": "The shots, as a standard error",
    }
    rows = (
        (label, *(f"{errors[source].max():.2g}" for errors in tables))
        for source, label in sources.items()
    )
    method = (
        "We make four runs: the classical solution, the paper's steps, the steps with the "
        "threshold, and their circuits with 9216 shots. Each error is the difference between one "
        "run and the next. The table has the largest over the 30 points, under the reading "
        "“inferred”."
    )
    header = ("Source of error", "Population (Fig. 2)", "Energy in eV (Fig. 3)")
    return [tag("p", method), table("budget", header, rows), images["error_budget"]]


def _ledger(findings: Sequence[Finding]) -> list[Markup]:
    guide = (
        "Each claim has the paper's words, and then the statement that we test, true or not. "
        "“Paper” is the paper's number, or the one that its words imply: 0 stands for an identity "
        "or for agreement stated in words. Where the paper gives no number, the tolerance is ours, "
        "and we set it knowing the computed value. That value lets you apply your own. In a "
        "quotation, square brackets stand for a displayed formula."
    )
    groups = {weight: f"{weight.capitalize()}: {meaning}" for weight, meaning in WEIGHTS.items()}
    parts = [tag("p", guide)]
    for group, heading in (groups | {"aside": "Shown, and not counted"}).items():
        parts.append(tag("h3", heading))
        parts += [_entry(f) for f in findings if ("aside" if f["aside"] else f["weight"]) == group]
    return parts


def _trial(finding: Finding, kind: str) -> str:
    if not (trial := finding[kind]):
        return ""
    outcome = "agrees" if trial["agrees"] else "disagrees"
    return f"{trial['change']} This gives {text.computed(finding, trial=kind)}, which {outcome}."


def _entry(finding: Finding) -> Markup:
    judged = finding["verdict"] != "unchecked"
    tolerance = f"{text.number(finding['tolerance'])}. {finding['reason']}"
    rows = {
        "Paper": text.published(finding) if judged else "",
        "Computed": "" if finding["computed"] is None else text.computed(finding),
        "Tolerance": tolerance if judged else "",
        "Reading": finding["condition"],
        "Control": _trial(finding, "control"),
        "What would agree": _trial(finding, "repair"),
        **{f"· {name}": text.number(value) for name, value in finding["details"].items()},
        "Note": finding["note"],
        "Why it is not judged": "" if judged else finding["reason"],
        "Why it is not counted": finding["aside"],
    }
    heading = (_verdict(finding["verdict"]), f" · {finding['id']} · ")
    return tag(
        "article",
        tag("h4", *heading, tag("small", finding["source"])),
        tag("blockquote", finding["quote"]) if finding["quote"] else "",
        tag("p", finding["statement"]),
        facts(rows),
        id=finding["id"],
        class_=finding["verdict"],
    )


def _run(evidence: Evidence) -> Markup:
    settings = evidence.inferred.settings
    versions = ", ".join(f"{name} {version}" for name, version in manifest.versions().items())
    record = {
        "Command": "python -m paper_repro.audit",
        "Commit": commit(),
        "Versions": versions,
        "Seed of the shots": str(settings.seed),
    }
    return facts(record, id="run")
