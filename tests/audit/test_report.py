"""The report's cells, read back from its HTML and compared with the recorded data."""

import csv
import re
from collections import Counter
from importlib.metadata import version
from xml.etree import ElementTree

import numpy as np
import pytest

from paper_repro.audit import regression, report, summary
from paper_repro.audit.evidence import Evidence
from paper_repro.experiments import Table
from paper_repro.figures.comparison import COMMITTED

FOUND = regression.read_findings()
TABLES = {
    "readings": ("readings", "readings_curves", "readings_values"),
    "sensitivity": ("sensitivity_readings",),
    "error_budget": ("error_budget_populations", "error_budget_energy_ev"),
}
BOUNDS = {"at most": "≤", "at least": "≥", "below": "<", "above": ">"}


def rows_of(name):
    with (COMMITTED / f"{name}.csv").open(encoding="utf-8") as stream:
        return list(csv.DictReader(stream))


def committed(name):
    path = COMMITTED / f"{name}.csv"
    data = np.genfromtxt(path, delimiter=",", names=True, dtype=None, encoding="utf-8")
    return Table(name, {column: data[column] for column in data.dtype.names})


@pytest.fixture(scope="module")
def write():
    """Write the page from the committed tables. One figure stands in for all."""
    evidence = Evidence()
    evidence.tables = lambda figure: [committed(name) for name in TABLES[figure]]
    images = dict.fromkeys(report.EMBEDDED, report.figure("readings", evidence))
    return lambda findings, problems=(): report.page(list(findings), problems, evidence, images)


def parse(html):
    """Once its empty elements are closed, the page must be well-formed XML."""
    return ElementTree.fromstring(re.sub(r"<((?:img|meta) [^>]*)>", r"<\1/>", html))


@pytest.fixture(scope="module")
def page(write):
    return parse(write(FOUND.values()))


def words(element):
    return "".join(element.itertext())


def named(page, name):
    (element,) = page.findall(f".//*[@id='{name}']")
    return element


def cells(page, name):
    """A table's rows, each by the headings of its columns."""
    header, *rows = ([words(c) for c in row] for row in named(page, f"table-{name}").iter("tr"))
    return [dict(zip(header, row, strict=True)) for row in rows]


def facts(element):
    return dict(zip(map(words, element.iter("dt")), map(words, element.iter("dd")), strict=True))


def numbers(text):
    """The numbers in a text, but for those that name a part of the paper."""
    text = re.sub(r"(Fig\.|Eq\.|Section) S?\d+", "", text)
    return [float(x) for x in re.findall(r"-?\d+(?:\.\d+)?(?:e[-+]\d+)?", text)]


def shown(value, share=5e-4):
    """What a cell's numbers must be. Four digits are shown."""
    return pytest.approx(np.ravel(value).tolist(), rel=share, abs=0)


def test_the_page_leads_with_results_and_ends_with_questions_and_the_run(page):
    headings = [words(heading) for heading in page.iter("h2")]
    assert headings[0] == "Results"
    assert headings[-2:] == ["Questions for the authors", "What was run"]
    run = facts(named(page, "run"))
    assert re.match(r"[0-9a-f]{40}|unknown", run["Commit"])
    assert f"qiskit {version('qiskit')}" in run["Versions"]
    assert run["Seed of the shots"] == "1"


def test_each_result_has_its_verdict_and_its_numbers(page):
    value = {name: finding["computed"] for name, finding in FOUND.items()}
    euler, energy, cost, search = (
        FOUND[name]["details"]
        for name in ("euler-error", "fig3-energy", "gates-total", "terms-search")
    )
    chance = 100 * search["share of them that some reading gives"]
    energies = [1e3 * energy["in eV"], 1e3 * energy["the curve's range in eV"]]
    expected = {
        "eq15-products": pytest.approx([0], abs=1e-12),
        "euler-error": pytest.approx([value["euler-error"], euler["at a fixed time"]], abs=0.05),
        "fig2-printed": pytest.approx([value["fig2-printed"], value["fig2-inferred"]], abs=5e-4),
        "fig3-energy": pytest.approx(energies, abs=0.05),
        "terms-printed": [8**6, value["terms-printed"], value["terms-inferred"], round(chance)],
        "gates-total": [cost["CNOT gates in a step"][-1], cost["qubits"][-1]],
        "terms-growth": [4, value["terms-growth"][-1], 8**4],
        "query-example": [],
    }
    rows = cells(page, "results")
    assert {row["Claim"]: numbers(row["What we found"]) for row in rows} == expected
    for row in rows:
        finding = FOUND[row["Claim"]]
        assert (row["Verdict"], "result", "") == tuple(
            finding[key] for key in ("verdict", "weight", "aside")
        )


def test_the_tally_leaves_out_what_is_set_aside(page):
    counts = Counter((f["verdict"], f["weight"]) for f in FOUND.values() if not f["aside"])
    rows = cells(page, "tally")
    for row in rows:
        expected = [counts[row["Verdict"], weight] for weight in ("result", "method", "notation")]
        printed = [int(row[column]) for column in ("Result", "Method", "Notation", "All")]
        assert printed == [*expected, sum(expected)]
    assert sum(int(row["All"]) for row in rows) == counts.total()
    assert f" {len(FOUND) - counts.total()} more claims are shown" in words(page)


def test_every_difference_and_every_open_claim_is_listed(page):
    for verdict in ("differs", "unchecked"):
        expected = {n for n, f in FOUND.items() if f["verdict"] == verdict and not f["aside"]}
        assert {row["Claim"] for row in cells(page, verdict)} == expected
    for row in cells(page, "differs"):
        finding = FOUND[row["Claim"]]
        assert row["Weight"] == finding["weight"]
        assert numbers(row["Paper"]) == shown(finding["published"])
        assert numbers(row["Computed"]) == shown(finding["computed"])


def test_each_result_shows_its_control(page):
    rows = cells(page, "controls")
    assert [row["Claim"] for row in rows] == [row["Claim"] for row in cells(page, "results")]
    for row in rows:
        finding = FOUND[row["Claim"]]
        columns = {"Paper": "published", "Tolerance": "tolerance", "Computed": "computed"}
        for column, key in columns.items():
            assert numbers(row[column]) == shown(finding[key])
        assert row["Wrong input"] == finding["control"]["change"]
        assert numbers(row["It gives"]) == shown(finding["control"]["computed"])


@pytest.mark.parametrize("name", FOUND)
def test_a_claim_shows_its_finding(page, name):
    finding, entry = FOUND[name], named(page, name)
    assert words(entry.find("h4")) == f"{finding['verdict']} · {name} · {finding['source']}"
    assert entry.findtext("blockquote", "") == finding["quote"]
    assert entry.findtext("p") == finding["statement"]
    rows = facts(entry)
    if finding["verdict"] == "unchecked":
        assert rows.pop("Why it is not judged") == finding["reason"]
    else:
        paper = rows.pop("Paper")
        assert numbers(paper) == shown(finding["published"])
        assert re.sub(r"[^≤≥<>]", "", paper) == BOUNDS.get(finding["relation"], "")
        size, reason = rows.pop("Tolerance").split(". ", 1)
        assert (numbers(size), reason) == (shown(finding["tolerance"]), finding["reason"])
    if finding["computed"] is not None:
        assert numbers(rows.pop("Computed")) == shown(finding["computed"])
    trials = (("control", "Control", "disagrees"), ("repair", "What would agree", "agrees"))
    for key, label, outcome in trials:
        if trial := finding[key]:
            change, value = rows.pop(label).split(" This gives ")
            assert (change, numbers(value)) == (trial["change"], shown(trial["computed"]))
            assert value.endswith(f", which {outcome}.")
    for label, value in finding["details"].items():
        assert numbers(rows.pop(f"· {label}")) == shown(value)
    prose = {"Reading": "condition", "Note": "note", "Why it is not counted": "aside"}
    assert rows == {label: finding[key] for label, key in prose.items() if finding[key]}


def test_the_case_for_679_matches_the_table_of_all_readings(page):
    counts = [int(row["terms"]) for row in rows_of("multiverse")]
    both = FOUND["terms-search"]["details"]["readings that give both"]
    near = set(range(612, 747)) - {679}
    share = len(near & set(counts)) / len(near)
    case_for, against = ([words(item) for item in named(page, n)] for n in ("for", "against"))
    assert numbers(case_for[2]) == [len(counts), counts.count(679), 679, both, 679]
    assert against[0].startswith("The exact match is weak evidence.")
    assert numbers(against[0])[:3] == [round(100 * share), min(near), max(near)]
    shares = [
        np.isin([n for n in range(679 - reach, 680 + reach) if n != 679], counts).mean()
        for reach in (13, 33, 67, 135, 339)
    ]
    assert numbers(against[0])[3:7] == [round(100 * min(shares)), round(100 * max(shares)), 2, 50]
    errors = [FOUND[name]["computed"] for name in ("fig2-inferred", "fig2-printed")]
    assert numbers(against[3]) == pytest.approx(errors, abs=5e-4)
    draws = {int(row["distinct"]): int(row["draws"]) for row in rows_of("sensitivity_rounding")}
    assert numbers(against[-1]) == [min(draws), max(draws), 679, draws[679], sum(draws.values())]


def test_the_values_to_read_off_are_those_of_the_curves(page):
    rows = {row["Value"]: row for row in cells(page, "readings")}
    assert len(rows) == 2
    for mark in rows_of("readings_values"):
        row = rows[mark["value"]]
        assert float(row[f"If “{mark['reading']}”"]) == round(float(mark["curve"]), 3)
        assert float(row["Time (fs)"]) == round(float(mark["time_fs"]))


def test_every_embedded_figure_has_a_caption():
    assert set(summary.CAPTIONS) == set(report.EMBEDDED)


def test_the_counts_stand_under_their_headings(page):
    columns = {
        "Hamiltonian": "hamiltonian",
        "Rates": "rates",
        "Above the threshold": "kept",
        "Identical ones merged": "distinct",
        "Proportional ones merged": "proportional",
    }
    rows = rows_of("sensitivity_readings")
    assert cells(page, "counts") == [{k: row[v] for k, v in columns.items()} for row in rows]


@pytest.mark.parametrize(
    ("column", "table"),
    [("Population (Fig. 2)", "populations"), ("Energy in eV (Fig. 3)", "energy_ev")],
)
def test_the_budget_has_the_largest_error_of_each_source(page, column, table):
    sources = {
        "The time step": "time_step",
        "The threshold": "threshold",
        "The shots, in this run": "sampled",
        "The shots, as a standard error": "stderr",
    }
    errors = rows_of(f"error_budget_{table}")
    largest = {name: max(float(row[key]) for row in errors) for name, key in sources.items()}
    printed = {row["Source of error"]: float(row[column]) for row in cells(page, "budget")}
    assert printed == pytest.approx(largest, rel=0.05)  # Two digits are shown.


def test_a_failed_audit_says_so_first_and_shows_the_control(write):
    energy = FOUND["fig3-energy"]
    broken = {
        "fig3-energy": energy | {"control": energy["control"] | {"agrees": True}},
        "fig2-printed": FOUND["fig2-printed"] | {"control": None},
    }
    page = parse(write((FOUND | broken).values(), ["flawed: this"]))
    assert re.match("ResultsThis audit failed.*flawed: this", words(page.find(".//section")))
    assert "nothing that we found invalidates it" not in words(page)
    assert facts(named(page, "fig3-energy"))["Control"].endswith(", which agrees.")
    controls = sum(bool(finding["control"]) for finding in FOUND.values()) - 1
    assert f"Of {controls} controls, {controls - 1} disagree." in words(page)


def test_the_page_escapes_its_text_and_stands_alone(write):
    markup = '<b id="x">&'
    page = parse(write((f | {"statement": markup} for f in FOUND.values()), [markup]))
    assert page.find(".//*[@id='x']") is None
    assert words(page).count(markup) > len(FOUND)
    sources = [element.get("src") for element in page.iterfind(".//*[@src]")]
    assert len(sources) == len(report.EMBEDDED)
    assert all(source.startswith("data:image/png;base64,") for source in sources)
    targets = {f"#{element.get('id')}" for element in page.iterfind(".//*[@id]")}
    assert {element.get("href") for element in page.iterfind(".//*[@href]")} <= targets
