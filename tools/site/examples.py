"""Read a Markdown page as prose and examples.

An example is a `python` block. A `text` block right after it is what it must print, and an image
right after that is the picture that it draws.
"""

import re
from dataclasses import dataclass

_EXAMPLE = re.compile(
    r"^```python\n(?P<code>.*?)^```\n"
    r"(?:\n```text\n(?P<printed>.*?)^```\n)?"
    r"(?:\n!\[[^\]]*\]\((?P<picture>[^)]*)\)\n)?",
    re.DOTALL | re.MULTILINE,
)


@dataclass(frozen=True)
class Example:
    """Code, what the page says that it prints, and the path of its picture if it has one."""

    code: str
    printed: str
    picture: str | None


def split_page(markdown: str) -> list[str | Example]:
    """The page's examples and the prose between them, in order."""
    parts: list[str | Example] = []
    end = 0
    for match in _EXAMPLE.finditer(markdown):
        parts.append(markdown[end : match.start()].strip())
        parts.append(Example(match["code"], match["printed"] or "", match["picture"]))
        end = match.end()
    parts.append(markdown[end:].strip())
    return [part for part in parts if part]


def find_examples(markdown: str) -> list[Example]:
    """The page's examples, in order."""
    return [part for part in split_page(markdown) if isinstance(part, Example)]
