"""An extension of Griffe, which reads the docstrings for mkdocstrings without running the code."""

import inspect
import re
from pkgutil import resolve_name
from typing import Any

import griffe

from paper_repro.solver.options import Keywords

_DOCTEST = re.compile(r"^( *)>>> .*(?:\n\1\S.*|\n\1 .*)*", re.MULTILINE)


class Docstrings(griffe.Extension):  # type: ignore[misc]
    """Shows the solvers' shared options, and sets doctests as code."""

    def on_instance(self, *, obj: griffe.Object, **_: Any) -> None:
        """Griffe calls this for each module, class, function and attribute."""
        if isinstance(obj, griffe.Function) and _has_shared_options(obj):
            _spell_out_options(obj)
        if obj.docstring:
            obj.docstring.value = _DOCTEST.sub(r"\1```pycon\n\g<0>\n\1```", obj.docstring.value)


def _has_shared_options(function: griffe.Function) -> bool:
    return any(str(decorator.value) == "document_options" for decorator in function.decorators)


def _spell_out_options(function: griffe.Function) -> None:
    """Take what `document_options` adds on import from the imported function."""
    imported = resolve_name(function.path)
    function.docstring.value = imported.__doc__
    *own, _ = function.parameters  # The last one gathers the shared keywords.
    shared = [
        griffe.Parameter(
            name,
            annotation=re.sub(r"\w+\.", "", inspect.formatannotation(given.annotation)),
            kind=griffe.ParameterKind.keyword_only,
            default=repr(given.default),
        )
        for name, given in inspect.signature(imported).parameters.items()
        if name in Keywords.__annotations__
    ]
    function.parameters = griffe.Parameters(*own, *shared)
