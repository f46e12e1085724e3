"""Run the tutorial as a Jupyter notebook.

`python -m tools.site.notebook` renews the pictures that are committed beside the tutorial, for
those who read it as a plain file. The site always shows those of its own run.
"""

import base64
import re
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import nbformat
from nbclient import NotebookClient
from traitlets.config import Config

from .examples import Example, split_page

TUTORIAL = Path(__file__).parents[2] / "docs" / "tutorial.md"


@dataclass(frozen=True)
class ExecutedNotebook:
    """The text of the .ipynb file, and each picture by the path that the page gives it."""

    text: str
    pictures: dict[str, bytes]


def run_as_notebook(markdown: str) -> ExecutedNotebook:
    """Run a page's examples in a fresh kernel and an empty folder.

    Raises:
        ValueError: If an example prints or draws something other than the page shows.
    """
    parts = split_page(markdown)
    notebook = nbformat.v4.new_notebook(cells=[_build_cell(part) for part in parts])
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    config = Config({"KernelManager": {"transport_encryption": "auto"}})
    with tempfile.TemporaryDirectory() as folder:
        NotebookClient(notebook, config=config, record_timing=False).execute(cwd=folder)
    pictures: dict[str, bytes] = {}
    for part, cell in zip(parts, notebook.cells, strict=True):
        if isinstance(part, Example):
            _check_printed(part, cell.outputs)
            pictures |= _collect_picture(part, cell.outputs)
    return ExecutedNotebook(nbformat.writes(notebook), pictures)


def _build_cell(part: str | Example) -> Any:
    if isinstance(part, Example):
        return nbformat.v4.new_code_cell(part.code.rstrip())
    # Jupyter writes equations between dollar signs. A notebook travels alone, so a link to
    # another page keeps only its words.
    prose = re.sub(r"```math\n(.*?)```", r"$$\n\1$$", part, flags=re.DOTALL)
    prose = re.sub(r"\[([^\[\]]*)\]\((?!https:)[^)]*\)", r"\1", prose)
    return nbformat.v4.new_markdown_cell(prose)


def _check_printed(example: Example, outputs: list[Any]) -> None:
    printed = "".join(output.text for output in outputs if output.get("name") == "stdout")
    if printed != example.printed:
        raise ValueError(
            f"This example:\n{example.code}\nprints:\n{printed}\n"
            f"but the page shows:\n{example.printed}"
        )


def _collect_picture(example: Example, outputs: list[Any]) -> dict[str, bytes]:
    drawn = [out.data["image/png"] for out in outputs if "image/png" in out.get("data", {})]
    shown = [example.picture] if example.picture else []
    if len(drawn) != len(shown):
        raise ValueError(
            f"This example:\n{example.code}\ndraws {len(drawn)} pictures, "
            f"but the page shows {len(shown)}"
        )
    return {path: base64.b64decode(data) for path, data in zip(shown, drawn, strict=True)}


if __name__ == "__main__":
    for path, picture in run_as_notebook(TUTORIAL.read_text(encoding="utf-8")).pictures.items():
        (TUTORIAL.parent / path).write_bytes(picture)
        print(f"Wrote docs/{path}")
