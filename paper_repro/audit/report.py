"""`report.html`: one self-contained page for a referee."""

import base64
import io
from collections.abc import Iterable, Sequence
from html import escape
from pathlib import Path

from ..figures import error_budget, manifest
from ..figures.catalogue import module, render
from . import text
from .claim import VERDICTS, Evidence, Finding

_PAPER_FIGURES = ("fig1_fmo", "fig2_populations", "fig3_energy", "figS1_circuit")
_SUPPORTING = ("convergence", "thermal_damping", "shot_scaling")
EMBEDDED = (*_PAPER_FIGURES, "term_count", "sensitivity", "error_budget", *_SUPPORTING)


class Markup(str):
    """Text that is HTML already. Everything else is escaped."""


def tag(name: str, *children: object, **attributes: str) -> Markup:
    """An element. `class_` stands for `class`."""
    written = "".join(f' {key.rstrip("_")}="{escape(value)}"' for key, value in attributes.items())
    inner = "".join(c if isinstance(c, Markup) else escape(str(c)) for c in children)
    return Markup(f"<{name}{written}>" + ("" if name == "img" else f"{inner}</{name}>"))


def figure(name: str, evidence: Evidence) -> Markup:
    """A figure, embedded, with its summary as the caption."""
    image, tables = io.BytesIO(), evidence.tables(name)
    render(name, evidence.inferred, tables, png=image)
    source = "data:image/png;base64," + base64.b64encode(image.getvalue()).decode()
    caption = f"{name}: " + module(name).summary(tables).replace("\n", "; ").rstrip() + "."
    return tag("figure", tag("img", src=source, alt=caption), tag("figcaption", caption))


def page(
    findings: Sequence[Finding], drift: Sequence[str], evidence: Evidence, images: dict[str, Markup]
) -> str:
    """The whole report. `images` holds the `EMBEDDED` figures."""
    sections = {
        "Verdicts": _verdicts(findings, drift),
        "The case for 679": _case(findings, evidence, images),
        "Error budget": _budget(evidence, images),
        "Figures": [images[name] for name in (*_PAPER_FIGURES, *_SUPPORTING)],
        "Ledger": [_entry(finding) for finding in findings],
    }
    title = "Audit of Hu et al., Quantum 6, 726 (2022)"
    versions = ", ".join(f"{name} {version}" for name, version in manifest.versions().items())
    body = [
        tag("h1", title),
        tag(
            "p",
            "“A general quantum algorithm for open quantum dynamics demonstrated with the "
            "Fenna-Matthews-Olson complex”, by Hu, Head-Marsden, Mazziotti, Narang and Kais. "
            "An independent reproduction, made without the authors.",
        ),
        tag("nav", *(tag("a", name, href=f"#section-{i}") for i, name in enumerate(sections))),
    ]
    for index, (name, parts) in enumerate(sections.items()):
        body.append(tag("section", tag("h2", name, id=f"section-{index}"), *parts))
    body.append(tag("footer", f"Made by python -m paper_repro.audit, with {versions}."))
    style = Markup(Path(__file__).with_name("report.css").read_text(encoding="utf-8"))
    head = tag(
        "head",
        Markup('<meta charset="utf-8"><meta name="viewport" content="width=device-width">'),
        tag("title", title),
        tag("style", style),
    )
    return "<!DOCTYPE html>\n" + tag("html", head, tag("body", *body), lang="en") + "\n"


def _table(header: Iterable[str], rows: Iterable[Iterable[object]]) -> Markup:
    lines = (tag("tr", *(tag("td", cell) for cell in row)) for row in rows)
    head = tag("thead", tag("tr", *(tag("th", name) for name in header)))
    return tag("table", head, tag("tbody", *lines))


def _verdicts(findings: Sequence[Finding], drift: Sequence[str]) -> list[Markup]:
    totals = (
        tag("p", tag("strong", f"{count} {verdict}"), VERDICTS[verdict], class_=verdict)
        for verdict, count in text.tally(findings).items()
    )
    parts = [tag("div", *totals, class_="totals")]
    if drift:
        warning = tag("p", "These findings have moved from the record. The notes may be outdated.")
        parts.append(tag("div", warning, tag("ul", *(tag("li", d) for d in drift)), class_="drift"))
    else:
        parts.append(
            tag(
                "p",
                "The algorithm works as the paper describes it. Its term count and its example "
                "operator are reproduced only with rates twice those it prints: the reading "
                "“inferred”, as against “printed”. The other differences are approximations that "
                "are coarser than the text suggests, or slips of notation and wording. None of "
                "them invalidates the method. Every value and verdict matches the recorded one.",
            )
        )
    rows = (
        (
            tag("a", f["id"], href=f"#{f['id']}"),
            tag("div", f["statement"], tag("div", f["note"], class_="note")),
            text.published(f, 2),
            text.computed(f, 2),
            text.number(f["tolerance"], 1),
        )
        for f in findings
        if f["verdict"] == "differs"
    )
    header = ("Claim", "Statement, and what it means", "Published", "Computed", "Tolerance")
    zero = (
        "A published 0 stands for an identity, or for agreement that the paper states in words. "
        "For the latter the tolerance is our own choice, which each entry of the ledger explains."
    )
    return [*parts, tag("h3", "What differs"), tag("p", zero), _table(header, rows)]


def _case(
    findings: Sequence[Finding], evidence: Evidence, images: dict[str, Markup]
) -> list[Markup]:
    found = {finding["id"]: finding for finding in findings}
    rounding = found["terms-rounding"]
    readings = evidence.tables("sensitivity")[0]
    factor = found["s14-printed"]["details"]["the factor on α that Eq. S14 implies"]
    printed, inferred = (text.computed(found[f"terms-{name}"]) for name in ("printed", "inferred"))
    paragraphs = (
        "Form the products step by step, keep each whose Frobenius norm is above 0.01, and count "
        f"identical matrices once. The printed parameters then give {printed} terms. With all "
        "rates doubled, and the Hamiltonian in cm⁻¹ before its rounding to Eq. S8, they give "
        f"{inferred}.",
        "This reading is an inference, not the authors' word. The counting rule and the matrix in "
        "cm⁻¹ were found by a search over several hundred variants of the norm, the operator "
        "order, the merge rule, the first step and the rates. A search that wide can meet a number "
        f"by chance. The doubling has evidence of its own: Eq. S14 implies a factor {factor:.2f} "
        "on α. For γ the only evidence is the count, and for β there is none.",
        "The last digit is fragile. Parameters drawn inside their printed rounding, with the rates "
        f"doubled, give {text.computed(rounding)} terms, and 679 in "
        f"{rounding['details']['draws that give 679']} of {rounding['details']['draws']} draws. "
        "The count also moves steeply with the threshold.",
    )
    header = (
        "Hamiltonian",
        "Rates",
        "Above the threshold",
        "Distinct",
        "Distinct up to a constant",
    )
    table = _table(header, zip(*readings.columns.values(), strict=True))
    return [*(tag("p", p) for p in paragraphs), table, images["sensitivity"], images["term_count"]]


def _budget(evidence: Evidence, images: dict[str, Markup]) -> list[Markup]:
    tables = evidence.tables("error_budget")
    sources = {**error_budget.SOURCES, "stderr": "shots, standard error"}
    rows = (
        (label, *(f"{table[source].max():.2g}" for table in tables))
        for source, label in sources.items()
    )
    method = (
        "Each source is the difference between two runs that differ only by it: mesolve, the "
        "paper's step, the step with the threshold, and circuits with 9,216 shots. The table has "
        "the largest over the 30 points, under the reading “inferred”."
    )
    header = ("Source", "Population (Fig. 2)", "Energy in eV (Fig. 3)")
    return [tag("p", method), _table(header, rows), images["error_budget"]]


def _entry(finding: Finding) -> Markup:
    if finding["verdict"] == "unchecked":
        facts = {"Why": finding["reason"]}
    else:
        facts = {
            "Published": text.published(finding),
            "Computed": text.computed(finding),
            "Tolerance": f"{text.number(finding['tolerance'])}. {finding['reason']}",
            "Reading": finding["condition"],
            **{f"· {name}": text.number(value) for name, value in finding["details"].items()},
            "Note": finding["note"],
        }
    pairs = [part for k, v in facts.items() if v for part in (tag("dt", k), tag("dd", v))]
    verdict, source = tag("span", finding["verdict"]), tag("small", finding["source"])
    return tag(
        "article",
        tag("h3", verdict, f" · {finding['id']} · ", source),
        tag("p", finding["statement"]),
        tag("dl", *pairs),
        id=finding["id"],
        class_=finding["verdict"],
    )
