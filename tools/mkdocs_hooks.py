"""The hooks of mkdocs.yml. They add the README, the report, the notebook and the API reference."""

import sys
from pathlib import Path
from typing import Any

from mkdocs.exceptions import PluginError
from mkdocs.structure.files import File

# MkDocs loads this file by its path. The repository comes last, so an installed package wins.
sys.path.append(str(Path(__file__).parents[1]))

from tools.site.equations import typeset_equation
from tools.site.links import LinkedFiles
from tools.site.notebook import run_as_notebook
from tools.site.reference import build_reference_pages


def on_config(config: Any) -> None:
    """Typeset each `math` block."""
    fence = {"name": "math", "class": "equation", "format": typeset_equation}
    config.mdx_configs["pymdownx.superfences"] = {"custom_fences": [fence]}


def on_files(files: Any, config: Any) -> None:
    """Add all that is not a file of `docs/`, and rewrite the pages' links."""
    root = Path(config.config_file_path).parent
    try:
        contents = _build_contents(root, [page.src_uri for page in files.documentation_pages()])
    except (FileNotFoundError, ValueError) as error:
        raise PluginError(str(error)) from error
    for place, content in contents.items():
        if existing := files.get_file_from_path(place):
            files.remove(existing)
        files.append(File.generated(config, place, content=content))


def _build_contents(root: Path, page_names: list[str]) -> dict[str, str | bytes]:
    report = root / "report" / "report.html"
    if not report.exists():
        raise FileNotFoundError(f"{report} is missing; run `python -m paper_repro.audit` first")

    linked = LinkedFiles(root)
    sources = {"index.md": root / "README.md"} | {name: root / "docs" / name for name in page_names}
    pages = {
        name: linked.rewrite_page(path, path.read_text(encoding="utf-8"))
        for name, path in sources.items()
    }

    notebook = run_as_notebook(pages["tutorial.md"])
    pages["tutorial.md"] = pages["tutorial.md"].replace(
        "`site/tutorial.ipynb`", '<a href="tutorial.ipynb" download>tutorial.ipynb</a>'
    )
    return {
        **pages,
        **linked.contents,
        **build_reference_pages(),
        **notebook.pictures,
        "tutorial.ipynb": notebook.text,
        "report.html": report.read_bytes(),
    }
