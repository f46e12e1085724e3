"""The 50-qubit figure, read back from its artists."""

import pytest

from paper_repro.experiments import Table
from paper_repro.figures import local_scaling

from .readback import Look, assert_in_view, captions, drawn, labelled, legend, stored


@pytest.fixture(scope="module")
def tables():
    return [stored(f"local_scaling_{name}") for name in ("transport", "models", "gates")]


@pytest.fixture(scope="module")
def figure(tables):
    return drawn("local_scaling", tables)


def panel(figure, label):
    return next(axes for axes in figure.axes if axes.get_label() == label)


def test_the_transport_and_its_residuals(figure, tables):
    main, residual = panel(figure, "A"), panel(figure, "B")
    key = legend(main)
    assert list(key) == ["t = 8", "t = 16", "t = 32"]
    for (label, look), time in zip(key.items(), (8, 16, 32), strict=True):
        dots, curve = tables[0].where(time=time), tables[1].where(model="as simulated", time=time)
        site, exact = curve["site"], curve["exact"]
        above = labelled(main, {label: look, "line": Look(look.colour, "", "-")})
        above[label].shows(dots["site"], dots["sampled"], dots["stderr"])
        above["line"].shows(site, exact)
        below = labelled(residual, {label: look, "line": Look(look.colour, "", ":")})
        below[label].shows(dots["site"], dots["sampled"] - exact[dots["site"] - 1], dots["stderr"])
        below["line"].shows(site, curve["stepped"] - exact)
    assert main.get_ylabel() == "Probability of having passed site k"
    assert captions(residual)[1:] == ("Site k (past the last is the sink)", "Minus exact")
    assert "220 shots" in figure.get_supxlabel()
    assert "not a quantum advantage" in figure.get_supxlabel()
    assert_in_view(figure)


def test_the_gates_of_both_routes(figure, tables):
    axes = panel(figure, "C")
    lines = {label.partition(":")[0]: line for label, line in labelled(axes).items()}
    assert list(lines) == ["dense", "local"]
    for route, line in lines.items():
        rows = tables[2].where(route=route)
        line.shows(rows["qubits"], rows["cx"])
    assert captions(axes)[1:] == ("Qubits N", "cx gates, before routing")
    assert (axes.get_xscale(), axes.get_yscale()) == ("log", "log")


def test_the_summary_says_whether_the_shots_agree(tables):
    data, *rest = tables
    assert local_scaling.summary(tables).startswith("50 qubits agree with")
    assert local_scaling.summary(tables).endswith("local 502 on 100 qubits")
    halved = Table(data.name, {**data.columns, "sampled": data["sampled"] / 2})
    assert local_scaling.summary([halved, *rest]).startswith("50 qubits DISAGREE with")
