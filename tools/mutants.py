"""Small edits to a file, by mutmut's operators.

mutmut's own runner passes over decorated functions and module constants. Here they are edited
too. Not edited: types, decorators, `__all__`, the wording of errors and warnings, and the `strict`
of a `zip`, which acts only if other code is wrong.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import libcst as cst
import libcst.matchers as m
from libcst.metadata import MetadataWrapper, PositionProvider
from mutmut.mutation.mutators import mutation_operators

_LEFT_ALONE = (
    m.Annotation()
    | m.Subscript(value=m.Name("Literal"))
    | m.Decorator()
    | m.Raise()
    | m.Call(func=m.Name("TypeVar") | m.Name("warn") | m.Attribute(attr=m.Name("warn")))
    | m.Assign(targets=[m.AssignTarget(m.Name("__all__"))])
    | m.Arg(keyword=m.Name("strict"))
)


@dataclass(frozen=True, eq=False)
class Mutant:
    """One node replaced. `lines` are those that run when the edit does: none for a constant."""

    path: str
    line: int
    lines: range
    module: cst.Module
    old: cst.CSTNode
    new: Any

    def text(self) -> str:
        """The file with the edit in it."""
        return cst.ensure_type(self.module.deep_replace(self.old, self.new), cst.Module).code


def _only_strictness(old: cst.CSTNode, new: Any) -> bool:
    """Whether a call differs from its mutant in nothing but the argument `strict`."""
    if not (isinstance(old, cst.Call) and isinstance(new, cst.Call)):
        return False
    before, after = (
        [call.func, *(a.value for a in call.args if not m.matches(a, _LEFT_ALONE))]
        for call in (old, new)
    )
    return len(before) == len(after) and all(map(cst.CSTNode.deep_equals, before, after))


def mutants(path: str, source: str) -> Iterator[Mutant]:
    """Every mutant of a file."""
    wrapper = MetadataWrapper(cst.parse_module(source))
    places = wrapper.resolve(PositionProvider)

    def visit(node: cst.CSTNode, lines: range) -> Iterator[Mutant]:
        if m.matches(node, _LEFT_ALONE):
            return
        place = places[node]
        if isinstance(node, cst.FunctionDef):  # For its defaults. The `def` itself runs on import.
            lines = range(places[node.body].start.line, place.end.line + 1)
        elif lines and isinstance(node, cst.BaseStatement):
            lines = range(place.start.line, place.end.line + 1)
        for kind, _, operator in mutation_operators:
            if isinstance(node, kind):
                for new in operator(node):
                    if _only_strictness(node, new):
                        continue
                    yield Mutant(path, place.start.line, lines, wrapper.module, node, new)
        for child in node.children:
            yield from visit(child, lines)

    return visit(wrapper.module, range(0))
