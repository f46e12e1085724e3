"""Write docs/findings.md and the README's summary from the audit's record and findings.toml."""

from pathlib import Path

from paper_repro.audit import findings, regression

ROOT = Path(__file__).parents[1]
START, END = "<!-- Written by `python -m tools.write_findings`. -->\n", "<!-- End. -->\n"


def render_pages() -> dict[Path, str]:
    """What each page should hold."""
    found, readme = regression.read_findings(), ROOT / "README.md"
    before, rest = readme.read_text(encoding="utf-8").split(START)
    _, after = rest.split(END)
    return {
        ROOT / "docs" / "findings.md": findings.render("findings.md", found),
        readme: before + START + findings.render("readme.md", found) + END + after,
    }


if __name__ == "__main__":
    for path, content in render_pages().items():
        path.write_text(content, encoding="utf-8", newline="\n")
