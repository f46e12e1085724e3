"""Verdicts, the regression and the report. `tox` also runs the whole command."""

import json
from dataclasses import replace

import numpy as np
import pytest

from paper_repro.audit import cli, regression, report
from paper_repro.audit.claim import Claim, Evidence, Measured, Tolerance
from paper_repro.audit.claims import CLAIMS

EXAMPLE = Claim("x", "Eq. 0", "One.", 1, Tolerance(0.1, "Why."), compute=lambda _: Measured(1.05))
CHECKED = [claim for claim in CLAIMS if claim.compute]


@pytest.mark.parametrize(
    ("relation", "agrees", "differs"),
    [
        ("equals", [0.95, 1.05], [0.8, 1.2, [1, 1.2], np.nan]),
        ("at most", [0, 1.05], [1.2, np.nan]),
        ("at least", [0.95, 9], [0.8, np.nan]),
        ("spans", [[0, 2], [1.05, 3]], [[1.2, 3], [0, 0.8]]),
    ],
)
def test_a_verdict_follows_from_the_comparison(relation, agrees, differs):
    claim = replace(EXAMPLE, relation=relation)
    assert {claim.verdict(value) for value in agrees} == {"reproduced"}
    assert {claim.verdict(value) for value in differs} == {"differs"}
    assert replace(claim, condition="If.").verdict(agrees[0]) == "conditional"


def test_the_ledger_is_whole():
    assert len({claim.id for claim in CLAIMS}) == len(CLAIMS) >= 25
    assert all(claim.source and claim.tolerance.reason for claim in CHECKED)
    assert all(claim.note for claim in CLAIMS if not claim.compute)


@pytest.mark.parametrize("claim", CHECKED, ids=lambda claim: claim.id)
def test_every_claim_can_fail(claim):
    """A computed value that is off by half, and by 0.5 more, has moved."""
    recorded = regression.read_findings()[claim.id]
    value = np.array(recorded["computed"])
    off = (1.5 * value + np.copysign(0.5, value)).tolist()
    assert regression.moved(claim, recorded, recorded) == []
    assert regression.moved(claim, recorded | {"computed": off}, recorded)


@pytest.fixture
def audit(tmp_path, monkeypatch):
    """Run the command on one claim against an edited record, and without its slow page."""
    monkeypatch.setattr(cli, "CLAIMS", [EXAMPLE])
    monkeypatch.setattr(report, "EMBEDDED", ())
    monkeypatch.setattr(report, "page", lambda *parts: "page")

    def run(edit):
        record = tmp_path / "record.json"
        record.write_text(json.dumps({"format": 1, "claims": edit(EXAMPLE.evaluate(None))}))
        return cli.main(["--out", str(tmp_path / "out"), "--recorded", str(record)])

    return run


def test_the_command_writes_its_findings(audit, tmp_path, capsys):
    assert audit(lambda finding: [finding]) == 0
    document = json.loads((tmp_path / "out" / "claims.json").read_text())
    expected = {"id": "x", "source": "Eq. 0", "published": 1, "computed": 1.05, "tolerance": 0.1}
    assert document["format"] == 1
    assert document["claims"][0].items() >= expected.items()
    assert "1 reproduced" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("edit", "phrase"),
    [
        (lambda f: [f | {"computed": 1.0501}], "computed was 1.0501, and is now 1.05"),
        (lambda f: [f | {"verdict": "differs"}], "verdict was differs"),
        (lambda f: [f | {"tolerance": 0.01}], "tolerance was 0.01"),
        (lambda f: [], "x: not recorded"),
        (lambda f: [f, f | {"id": "y"}], "y: recorded, but no longer in the ledger"),
    ],
)
def test_the_command_exits_1_on_a_move(audit, edit, phrase, capsys):
    assert audit(edit) == 1
    assert phrase in capsys.readouterr().out


def test_a_broken_record_is_one_line(audit, capsys):
    assert audit(lambda finding: 5) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert "must hold a list of claims" in line


def test_the_page_escapes_its_text_and_stands_alone(monkeypatch):
    monkeypatch.setattr("paper_repro.experiments.sensitivity.DRAWS", 1)
    evidence = Evidence()
    evidence.inferred.sampled = evidence.inferred.exact
    markup = '<b id="x">&'
    findings = [f | {"statement": markup} for f in regression.read_findings().values()]
    images = dict.fromkeys(report.EMBEDDED, report.figure("term_count", evidence))
    page = report.page(findings, [markup], evidence, images)
    assert markup not in page
    assert page.count("&lt;b id=&quot;x&quot;&gt;&amp;") > len(findings)
    assert page.count('src="') == page.count('src="data:image/png;base64,') == len(images)
    assert page.count('href="') == page.count('href="#')
    assert page.index("<h2") == page.index('<h2 id="section-0">Verdicts')
