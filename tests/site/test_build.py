"""The build refuses a page that is wrong. Each test builds a small site with our configuration."""

import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest

from tools.site.notebook import run_as_notebook

ROOT = Path(__file__).parents[2]
CONFIGURATION = """
INHERIT: ours.yml
nav: [index.md, tutorial.md, page.md, report.html]
not_in_nav: "*"
plugins: []
extra_css: []
"""


def build_site(folder, page):
    """Build a repository that has this one page, and return the finished process."""
    shutil.copytree(ROOT / "tools", folder / "tools")
    shutil.copy(ROOT / "mkdocs.yml", folder / "ours.yml")
    files = {
        "mkdocs.yml": CONFIGURATION,
        "README.md": "# Home\n\n[A page](docs/page.md#the-step-δt)\n",
        "docs/tutorial.md": "# Tutorial\n",
        "docs/page.md": f"# Page\n\n## The step δt\n\n{page}\n",
        "report/report.html": "The report",
        ".ci/run": "echo '<b>'",
    }
    for name, text in files.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
    (folder / "tools/site/shots.npz").write_bytes(b"\xe0")
    command = [sys.executable, "-m", "mkdocs", "build"]
    return subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8")


def test_links_out_of_docs_lead_to_pages_of_the_site(tmp_path):
    page = "[Home](../README.md#home) [CI](../.ci/run) [Tools](../tools/site)\n\n```\n](no)\n```"
    process = build_site(tmp_path, page)
    assert process.returncode == 0, process.stderr
    html = (tmp_path / "site/page.html").read_text(encoding="utf-8")
    for link in ("index.html#home", "source/dot-ci/run.html", "source/tools/site/files.html"):
        assert f'href="{link}"' in html
    assert "&lt;b&gt;" in (tmp_path / "site/source/dot-ci/run.html").read_text(encoding="utf-8")
    assert (tmp_path / "site/source/tools/site/links.py.html").exists()
    assert (tmp_path / "site/source/tools/site/shots.npz").read_bytes() == b"\xe0"


@pytest.mark.parametrize(
    "page",
    [
        "[A page](missing.md)",
        "[A heading](tutorial.md#missing)",
        "[A source file](../tools/missing.py)",
        '<img src="../figures/missing.png">',
    ],
)
def test_a_broken_link_fails_the_build(tmp_path, page):
    process = build_site(tmp_path, page)
    assert process.returncode != 0
    assert "missing" in process.stderr


def test_the_notebook_has_the_prose_the_code_and_the_outputs():
    page = "See [this](a.md).\n\n```math\nx^2\n```\n\n"
    page += "```python\nprint(6 * 7)\n```\n\n```text\n42\n```\n"
    prose, code = nbformat.reads(run_as_notebook(page).text, as_version=4).cells
    assert prose.source == "See this.\n\n$$\nx^2\n$$"
    assert (code.source, code.outputs[0].text) == ("print(6 * 7)", "42\n")


@pytest.mark.parametrize(
    ("shown", "message"),
    [
        ("```text\n41\n```\n", "prints:\n42"),
        ("```text\n42\n```\n\n![A plot](plot.png)\n", "draws 0 pictures"),
    ],
)
def test_an_example_must_give_what_the_page_shows(shown, message):
    with pytest.raises(ValueError, match=message):
        run_as_notebook(f"```python\nprint(6 * 7)\n```\n\n{shown}")
