"""Past the paper: the population error against the two-qubit error rate."""

from matplotlib.figure import Figure

from ..experiments.gate_noise import ROUTES
from ..experiments.study import Study
from ..experiments.tables import Table
from . import style


def summary(tables: list[Table]) -> str:
    """The two ends of the range of routes, at one error rate."""
    paper, *_, best = tables[0].where(cx_error_rate=1e-3)["population_error"]
    return f"error at a cx error rate of 0.001: paper's circuits {paper:.2f}, best {best:.4f}"


def draw(study: Study, tables: list[Table]) -> Figure:
    """A line for each route."""
    figure = style.canvas(
        "Gate noise (simulated; not in the paper)",
        f"Reading: {study.settings.reading}.  Depolarising noise, a tenth as strong on one-qubit "
        "gates. No shots.\nLargest error at 2000, 4000 and 6000 a.u. Nothing is renormalised.",
        4.6,
    )
    axes = figure.subplots()
    for index, name in enumerate(ROUTES, 1):
        rows = tables[0].where(route=name)
        axes.loglog(
            rows["cx_error_rate"], rows["population_error"], label=name, **style.look(index)
        )
    axes.set(
        xlabel="Two-qubit error rate (average gate infidelity)",
        ylabel="Population error against mesolve",
    )
    axes.legend(loc="lower right")
    return figure
