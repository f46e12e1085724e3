"""The figures by name, and how one is drawn into files."""

from importlib import import_module
from pathlib import Path
from typing import BinaryIO, Protocol, cast

import matplotlib.style
from matplotlib.figure import Figure

from ..experiments import Study, Table
from . import style


class FigureModule(Protocol):
    """What each figure's module provides."""

    def summary(self, tables: list[Table]) -> str: ...
    def draw(self, study: Study, tables: list[Table]) -> Figure: ...


def module(name: str) -> FigureModule:
    """The module that draws the figure with this name."""
    return cast(FigureModule, import_module(f".{name.lower()}", __package__))


def render(name: str, study: Study, tables: list[Table], **targets: Path | BinaryIO) -> None:
    """Draw a figure to `png=` or `pdf=` targets, whatever the user's Matplotlib settings."""
    with matplotlib.style.context(style.RC, after_reset=True):
        figure = module(name).draw(study, tables)
        for kind, target in targets.items():
            # Without a date, the same data gives the same bytes.
            metadata = {"CreationDate": None} if kind == "pdf" else None
            figure.savefig(target, format=kind, metadata=metadata)
            figure.set_layout_engine("none")  # The layout is done, and serves the next format.
