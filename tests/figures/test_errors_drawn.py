"""The figures of errors on logarithmic axes, read back from their artists."""

import numpy as np
from scipy import stats

from paper_repro.figures.catalogue import module

from .readback import assert_in_view, captions, drawn, labelled, legend, rules, stored


def assert_logarithmic_and_in_view(figure):
    assert {(axes.get_xscale(), axes.get_yscale()) for axes in figure.axes} == {("log", "log")}
    assert_in_view(figure)


def test_convergence():
    table = stored("convergence")
    figure = drawn("convergence", [table])
    # The orders of a first-order and a second-order step, from theory.
    orders = {"one_step": (2, 2, 3), "fixed_time": (1, 1, 2)}
    for axes, column in zip(figure.axes, orders, strict=True):
        expected = dict(zip(("Eq. 14", "Eq. 12", "order=2"), orders[column], strict=True))
        shown = labelled(axes)
        assert list(shown) == [f"{name}: slope {order}.00" for name, order in expected.items()]
        for name, one in zip(expected, shown.values(), strict=True):
            rows = table.where(scheme=name)
            one.shows(rows["dt_au"], rows[column])
    assert_logarithmic_and_in_view(figure)
    assert [captions(axes) for axes in figure.axes] == [
        ("After one step", "Step δt (a.u.)", "Error of ρ against mesolve (trace norm)"),
        ("At 12000 a.u. (290 fs)", "Step δt (a.u.)", ""),
    ]
    assert module("convergence").summary([table]) == (
        "slopes a step and at a fixed time: "
        "Eq. 14 2.00, 1.00; Eq. 12 2.00, 1.00; order=2 3.00, 2.00"
    )


def test_shot_scaling():
    table = stored("shot_scaling")
    figure = drawn("shot_scaling", [table])
    routes = {"drawn": "drawn from Aer's probabilities", "measured": "Aer's own sampling"}
    fits = {}
    for axes, sweep in zip(figure.axes, ("shots", "dimension"), strict=True):
        shown = labelled(axes)
        for route, name in routes.items():
            rows = table.where(sweep=sweep, route=route)
            fit = stats.linregress(np.log(rows[sweep]), np.log(rows["rms_error"]))
            fits[sweep, route] = f"{fit.slope:.2f} ± 0.02"
            dots = shown.pop(f"{name}\nslope {fits[sweep, route]}")
            dots.shows(rows[sweep], rows["rms_error"], rows["stderr"])
        shown.pop("σ/√P, Eq. S9").shows(rows[sweep], rows["predicted"])
        assert not shown
    assert_logarithmic_and_in_view(figure)
    assert [captions(axes)[1:] for axes in figure.axes] == [
        ("Shots P (2 qubits)", "Root-mean-square error of ⟨A⟩"),
        ("Dimension n (256 shots)", ""),
    ]
    assert module("shot_scaling").summary([table]) == (
        f"exponent {fits['shots', 'measured']} in the shots, "
        f"{fits['dimension', 'measured']} in the dimension"
    )


def test_gate_noise():
    errors, floors, sums = tables = [stored(f"gate_noise{x}") for x in ("", "_floor", "_sums")]
    figure = drawn("gate_noise", tables)
    left, right = figure.axes
    routes = {"paper's terms, generic decomposition": "paper's terms, dilation"}
    routes |= {name: name for name in floors["route"][1:]}
    key = legend(right)
    assert list(key) == list(routes)
    for axes, table, column in (
        (left, errors, "population_error"),
        (right, sums, "population_sum"),
    ):
        for label, one in labelled(axes, key).items():
            rows = table.where(route=routes[label])
            one.shows(rows["cx_error_rate"], rows[column])
    assert rules(left) == [("y", floor) for floor in floors["population_error"]]
    assert rules(right) == [("y", 1)]
    assert_logarithmic_and_in_view(figure)
    assert left.get_ylabel() == "Population error against mesolve"
    assert right.get_ylabel() == "Sum of the populations"
    assert "None of these circuits is the authors' own" in figure.get_supxlabel()

    heading, *lines = module("gate_noise").summary(tables).splitlines()
    assert heading == "population error of our circuits at a cx error rate of 0.001"
    at_that_rate = slice(2, None, 5)
    assert set(errors["cx_error_rate"][at_that_rate]) == {0.001}
    assert lines == [
        f"{label}: {error:.2g} (perfect gates {floor:.2g}; sum {total:.2f})"
        for label, error, floor, total in zip(
            routes,
            errors["population_error"][at_that_rate],
            floors["population_error"],
            sums["population_sum"][at_that_rate],
            strict=True,
        )
    ]
