"""HTML elements whose text is always escaped."""

from collections.abc import Iterable, Mapping
from html import escape


class Markup(str):
    """Text that is HTML already. Everything else is escaped."""


def tag(name: str, *children: object, **attributes: str) -> Markup:
    """An element. `class_` stands for `class`."""
    written = "".join(f' {key.rstrip("_")}="{escape(value)}"' for key, value in attributes.items())
    inner = "".join(c if isinstance(c, Markup) else escape(str(c)) for c in children)
    return Markup(f"<{name}{written}>" + ("" if name == "img" else f"{inner}</{name}>"))


def table(name: str, header: Iterable[str], rows: Iterable[Iterable[object]]) -> Markup:
    """A table, whose id is "table-" and its name."""
    lines = (tag("tr", *(tag("td", cell) for cell in row)) for row in rows)
    head = tag("thead", tag("tr", *(tag("th", title) for title in header)))
    return tag("table", head, tag("tbody", *lines), id=f"table-{name}")


def items(kind: str, entries: Iterable[object], **attributes: str) -> Markup:
    """A list of the kind "ul" or "ol"."""
    return tag(kind, *(tag("li", entry) for entry in entries), **attributes)


def facts(pairs: Mapping[str, str], **attributes: str) -> Markup:
    """Names beside their values. Empty values are left out."""
    parts = (part for k, v in pairs.items() if v for part in (tag("dt", k), tag("dd", v)))
    return tag("dl", *parts, **attributes)
