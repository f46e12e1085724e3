"""The docs' examples print what they show. Those of one page run in order, as one script."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [
    path
    for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
    if "```python" in path.read_text(encoding="utf-8")
]


@pytest.mark.parametrize("page", PAGES, ids=lambda path: path.name)
def test_examples(page, python, tmp_path):
    content = page.read_text(encoding="utf-8")
    examples = re.findall(r"```python\n(.*?)```\n\n```text\n(.*?)```", content, re.DOTALL)
    assert len(examples) == content.count("```python")
    script = "print('-----')\n".join(code for code, _ in examples)
    (tmp_path / "example.py").write_text(script, encoding="utf-8")
    assert python("example.py").split("-----\n") == [shown for _, shown in examples]
