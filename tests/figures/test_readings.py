"""Both readings' Fig. 2, read back from its artists."""

import pytest

from paper_repro.figures import readings
from paper_repro.paper import fmo

from .readback import Look, assert_in_view, drawn, labelled, legend, stored


@pytest.fixture(scope="module")
def tables():
    return [stored(name) for name in ("readings", "readings_curves", "readings_values")]


def test_each_panel_shows_its_reading(tables):
    figure = drawn("readings", tables)
    key = legend(figure.axes[0])
    assert tuple(key) == fmo.STATE_NAMES
    lines = {name: Look(look.colour, "", "-") for name, look in key.items()}
    for axes, reading in zip(figure.axes, fmo.TEXT_READINGS, strict=True):
        assert axes.get_title().startswith(f"{reading}: ")
        assert axes.get_xlabel() == "Time (fs)"
        for state, name in enumerate(key):
            dots, curve = (table.where(reading=reading, state=state) for table in tables[:2])
            labelled(axes, key)[name].shows(dots["time_fs"], dots["exact"])
            labelled(axes, lines)[name].shows(curve["time_fs"], curve["reference"])
        values = tables[2].where(reading=reading)
        rings = labelled(axes, {"rings": Look("#000000", "o", "")})["rings"]
        rings.shows(values["time_fs"], values["curve"])
        letters = [(text.get_text(), *text.xy) for text in axes.texts[:2]]
        assert letters == list(zip("AB", rings.x, rings.y, strict=True))
    assert figure.axes[0].get_ylabel() == "Population"
    assert_in_view(figure)


def test_the_two_values_are_written_out(tables):
    figure = drawn("readings", tables, dt=1000, threshold=0.02)
    assert "δt = 1000 a.u., threshold 0.02" in figure.get_supxlabel()
    assert [" ".join(axes.texts[2].get_text().split()) for axes in figure.axes] == [
        "A: site 1 at its first minimum, 81 fs line 0.107, dot 0.128 "
        "B: sink at the end, 290 fs line 0.110, dot 0.126",
        "A: site 1 at its first minimum, 81 fs line 0.057, dot 0.067 "
        "B: sink at the end, 290 fs line 0.065, dot 0.069",
    ]
    assert readings.summary(tables).splitlines()[1:] == [
        "site 1 at its first minimum: 0.107 if inferred, 0.057 if printed",
        "sink at the end: 0.110 if inferred, 0.065 if printed",
    ]
