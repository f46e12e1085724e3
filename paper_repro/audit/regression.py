"""Hold findings against the recorded ones, so that a known discrepancy stays pinned."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..files import read_versioned
from .claim import Claim, Finding

FORMAT = 1
# Raised when claims are added or checks change their meaning: see `Claim.since`.
EDITION = 2
RECORDED = Path(__file__).with_name("recorded.json")

_FIXED = (1e-12, 0.0)


class Record(NamedTuple):
    """A claims.json: its findings by id, and the edition of the ledger that wrote it."""

    findings: dict[str, Finding]
    edition: int


def document(findings: Sequence[Finding]) -> dict[str, Any]:
    """What claims.json holds."""
    return {"format": FORMAT, "edition": EDITION, "claims": findings}


def read_record(path: Path = RECORDED) -> Record:
    """Read a claims.json. The first edition did not name itself."""
    stored = read_versioned(path, FORMAT, ["claims"])
    edition, entries = stored.get("edition", 1), stored["claims"]
    if edition not in range(1, EDITION + 1):
        raise ValueError(f"{path} must have an edition from 1 to {EDITION}; got {edition!r}")
    rule = f"{path} must hold a list of claims, each with an id of its own"
    if not isinstance(entries, list):
        raise ValueError(f"{rule}; got {entries!r:.60}")
    findings = {}
    for entry in entries:
        name = entry.get("id") if isinstance(entry, dict) else None
        if not isinstance(name, str) or name in findings:
            raise ValueError(f"{rule}; got {entry!r:.60}")
        findings[name] = entry
    return Record(findings, edition)


def read_findings(path: Path = RECORDED) -> dict[str, Finding]:
    """The findings of a claims.json, by id."""
    return read_record(path).findings


def all_moved(
    claims: Sequence[Claim],
    findings: Sequence[Finding],
    recorded: Mapping[str, Finding],
    edition: int = EDITION,
) -> list[str]:
    """A line for each move, over the claims that the record's edition checked as this one does."""
    lines = [
        line
        for claim, finding in zip(claims, findings, strict=True)
        if claim.since <= edition
        for line in moved(claim, finding, recorded.get(claim.id), edition)
    ]
    gone = sorted(recorded.keys() - {claim.id for claim in claims})
    return lines + [f"{name}: recorded, but no longer in the ledger" for name in gone]


def newer(
    claims: Sequence[Claim],
    findings: Sequence[Finding],
    recorded: Mapping[str, Finding],
    edition: int,
) -> list[str]:
    """A line for each of the other claims, which the record is too old to judge."""
    lines = []
    for claim, finding in zip(claims, findings, strict=True):
        if claim.since > edition:
            history = "is new"
            if claim.id in recorded:
                history = f"has a revised check, and was {recorded[claim.id].get('verdict')}"
            lines.append(f"{claim.id} {history}; its verdict is {finding['verdict']}")
    return lines


def moved(
    claim: Claim, finding: Finding, recorded: Finding | None, edition: int = EDITION
) -> list[str]:
    """A line for each way in which a finding is not the one recorded by that edition."""
    if recorded is None:
        return [f"{claim.id}: not recorded"]
    drifts = dict.fromkeys(("verdict", "relation", "published", "tolerance"), _FIXED)
    drifts["computed"] = claim.drift
    if edition == EDITION:
        drifts |= dict.fromkeys(("weight", "aside", "details", "control", "repair"), claim.drift)
    elif isinstance(known := recorded.get("details"), dict):
        # An older edition had no controls, and other words for some details.
        shared = sorted(known.keys() & finding["details"].keys())
        recorded, finding = (
            entry | {"details": {name: entry["details"][name] for name in shared}}
            for entry in (recorded, finding)
        )
        drifts["details"] = claim.drift
    return [
        f"{claim.id}: {key} was {recorded.get(key)}, and is now {finding[key]}"
        for key, drift in drifts.items()
        if not _same(recorded.get(key), finding[key], *drift)
    ]


def _same(old: Any, new: Any, share: float, floor: float) -> bool:
    if isinstance(old, dict) and isinstance(new, dict):
        return old.keys() == new.keys() and all(_same(old[k], new[k], share, floor) for k in new)
    if isinstance(old, list) and isinstance(new, list):
        return len(old) == len(new) and all(
            _same(a, b, share, floor) for a, b in zip(old, new, strict=True)
        )
    if {type(old), type(new)} <= {int, float}:  # A truth value is held exactly.
        return bool(np.isclose(new, old, rtol=share, atol=floor))
    return bool(old == new)
