"""`report.html`: one self-contained page for a referee."""

import base64
import io
from collections.abc import Mapping, Sequence

from ..figures import manifest
from ..figures.catalogue import render
from . import findings
from .claim import Finding
from .commit import commit
from .evidence import Evidence

EMBEDDED = tuple(findings.SOURCE["captions"])


def embed_figure(name: str, evidence: Evidence) -> str:
    """A figure as a data URL."""
    image = io.BytesIO()
    render(name, evidence.authors, evidence.tables(name), png=image)
    return "data:image/png;base64," + base64.b64encode(image.getvalue()).decode()


def render_page(
    results: Sequence[Finding], problems: Sequence[str], images: Mapping[str, str], seed: int
) -> str:
    """The whole report. `images` holds the `EMBEDDED` figures."""
    return findings.render(
        "report.html",
        {finding["id"]: finding for finding in results},
        problems=problems,
        images=images,
        commit=commit(),
        versions=manifest.versions(),
        seed=seed,
    )
