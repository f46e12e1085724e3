"""Read a figure back from its Matplotlib artists, as someone who looks at it would."""

import csv
from pathlib import Path
from typing import NamedTuple

import matplotlib.style
import numpy as np
from matplotlib.colors import to_hex
from matplotlib.container import BarContainer, ErrorbarContainer

from paper_repro.experiments import Settings, Study, Table
from paper_repro.figures import style
from paper_repro.figures.catalogue import module

ROOT = Path(__file__).parents[2]
COMMITTED = ROOT / "paper_repro" / "figures" / "committed"


def stored(name):
    """The committed `<name>.csv` as a table."""
    path = COMMITTED / f"{name}.csv"
    header, *rows = csv.reader(path.read_text(encoding="utf-8").splitlines())
    return Table(name, dict(zip(header, map(_typed, zip(*rows, strict=True)), strict=True)))


def _typed(cells):
    for kind in (int, float):
        try:
            return np.array([kind(cell) for cell in cells])
        except ValueError:
            continue
    return np.array(cells)


def drawn(name, tables, **settings):
    """The figure of these tables. Nothing is rendered, so this is quick."""
    with matplotlib.style.context(style.RC, after_reset=True):
        return module(name).draw(Study(Settings(**settings)), tables)


class Look(NamedTuple):
    """What ties a series to its entry in a legend. No marker or no line is ""."""

    colour: str
    marker: str
    line: str


class Series(NamedTuple):
    """A line or a set of dots. `error` is the half-length of its error bars, or None."""

    x: np.ndarray
    y: np.ndarray
    error: np.ndarray | None
    look: Look

    def shows(self, x, y, error=None):
        """Assert that these are the points, and the error bars."""
        assert (self.error is None) == (error is None)
        for seen, data in ((self.x, x), (self.y, y), (self.error, error)):
            if data is not None:
                data = np.asarray(data, float)
                assert seen.shape == data.shape
                np.testing.assert_allclose(seen, data, rtol=1e-9, atol=1e-14)


def _look(line):
    styles = line.get_marker(), line.get_linestyle()
    marker, dashes = ("" if x in ("None", "none") else x for x in styles)
    return Look(to_hex(line.get_color()), marker, dashes)


def series(axes):
    """Everything plotted in the units of the data, in the order drawn."""
    errors = {}
    for container in axes.containers:
        if isinstance(container, ErrorbarContainer):
            dots, _, (whiskers,) = container
            low, high = np.array(whiskers.get_segments()).transpose(1, 0, 2)
            np.testing.assert_allclose((low + high) / 2, dots.get_xydata(), atol=1e-14)
            errors[dots] = (high - low)[:, 1] / 2
    return [
        Series(*line.get_xydata().T, errors.get(line), _look(line))
        for line in axes.lines
        if line.get_transform() is axes.transData and line.get_visible()
    ]


def rules(axes):
    """The lines across a panel, each as ("x" or "y", its place)."""
    kinds = {id(axes.get_xaxis_transform()): 0, id(axes.get_yaxis_transform()): 1}
    found = [(kinds.get(id(line.get_transform())), line) for line in axes.lines]
    return [("xy"[k], line.get_xydata()[0, k]) for k, line in found if k is not None]


def legend(owner):
    """The legend of a panel or a figure, in order: each label, and the look of its key."""
    (box,) = owner.legends if hasattr(owner, "legends") else [owner.get_legend()]
    entries = {}
    for text in box.get_texts():
        # An entry is a row of two boxes: the key, then the text.
        (row,) = box.findobj(lambda a, text=text: _is_row_of(a, text))
        lines = row.get_children()[0].findobj(matplotlib.lines.Line2D)
        looks = [_look(line) for line in lines]
        marker, dashes = (max(look[k] for look in looks) for k in (1, 2))
        entries[text.get_text()] = Look(looks[0].colour, marker, dashes)
    return entries


def _is_row_of(artist, text):
    children = artist.get_children()
    return len(children) == 2 and children[1].get_children() == [text]


def labelled(axes, key=None):
    """Each label of a legend (by default the panel's own), with the one series that looks so."""
    plotted = series(axes)
    found = {}
    for label, look in (key or legend(axes)).items():
        (found[label],) = [one for one in plotted if one.look == look]
    return found


def bars(axes):
    """Each set of bars, as the bars' centres and their lengths."""
    found = []
    for container in axes.containers:
        if isinstance(container, BarContainer):
            along = int(container.orientation == "vertical")
            boxes = np.array([bar.get_bbox().get_points() for bar in container])
            assert not boxes[:, 0, along].any(), "bars start at 0"
            found.append((boxes[:, :, 1 - along].mean(axis=1), boxes[:, 1, along]))
    return found


def captions(axes):
    """A panel's title, and its x and y labels."""
    return axes.get_title(), axes.get_xlabel(), axes.get_ylabel()


def assert_in_view(figure):
    """No point lies outside its panel."""
    for axes in figure.axes:
        for one in series(axes):
            for values, limits in ((one.x, axes.get_xlim()), (one.y, axes.get_ylim())):
                assert min(limits) <= np.nanmin(values) <= np.nanmax(values) <= max(limits)
