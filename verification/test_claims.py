"""The paper's claims, as the audit defines them, against the recorded findings.

A known discrepancy is pinned like any other finding: it fails if it moves. Plain `tox` runs the
audit's command in place of this file.
"""

import pytest

from paper_repro.audit import regression
from paper_repro.audit.claim import flaws
from paper_repro.audit.claims import CLAIMS
from paper_repro.audit.evidence import Evidence

RECORDED = regression.read_findings()


@pytest.fixture(scope="module")
def evidence():
    return Evidence()


@pytest.mark.parametrize("claim", CLAIMS, ids=lambda claim: claim.id)
def test_claim(claim, evidence):
    finding = claim.evaluate(evidence)
    assert regression.moved(claim, finding, RECORDED.get(claim.id)) == []
    assert flaws(finding) == []
