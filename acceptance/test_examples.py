"""The docs' examples print what they show. Those of one page run in order, as one script."""

from pathlib import Path

import pytest

from tools.site.examples import find_examples

ROOT = Path(__file__).parents[1]
PAGES = [
    path
    for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
    if "```python" in path.read_text(encoding="utf-8")
]


@pytest.mark.parametrize("page", PAGES, ids=lambda path: path.name)
def test_examples(page, python, tmp_path):
    content = page.read_text(encoding="utf-8")
    examples = find_examples(content)
    assert len(examples) == content.count("```python")
    script = "print('-----')\n".join(example.code for example in examples)
    (tmp_path / "example.py").write_text(script, encoding="utf-8")
    (tmp_path / "matplotlibrc").write_text("backend: agg")  # No window waits to be closed.
    assert python("example.py").split("-----\n") == [example.printed for example in examples]
