"""Tables of populations against time, for the figures that hold them against mesolve."""

import numpy as np

from .. import Result
from ..algorithm.arrays import Real
from ..paper.fmo import Model
from ..paper.units import EV, FS
from ..reference import mesolve
from .tables import Table, shot_rules

_CURVE_POINTS = 151


def _by_time_and_state(times: Real, **values: Real) -> dict[str, np.ndarray]:
    states = values["reference"].shape[1]
    return {
        "time_fs": np.repeat(times / FS, states),
        "state": np.tile(np.arange(states), len(times)),
        **{name: value.ravel() for name, value in values.items()},
    }


def population_table(name: str, reference: Real, exact: Result, sampled: Result) -> Table:
    """mesolve, the algorithm without shot noise, and with it: by time, then by state."""
    columns = _by_time_and_state(
        exact.times,
        reference=reference,
        exact=exact.populations,
        sampled=sampled.populations,
        stderr=sampled.populations_stderr,
    )
    return Table(name, columns, shot_rules(1 / (sampled.options.shots or 1)))


def curves(model: Model, end: float) -> tuple[Table, Table]:
    """Smooth mesolve curves for drawing: the populations, and the energy in eV."""
    times = np.linspace(0, end, _CURVE_POINTS)
    solved = mesolve(model.H, model.psi0, times, model.c_ops, [model.H])
    return (
        Table("populations", _by_time_and_state(times, reference=solved.populations)),
        Table("energy", {"time_fs": times / FS, "reference": solved.expect[0] / EV}),
    )


def largest_error(table: Table, column: str) -> float:
    """The largest distance of a column from mesolve."""
    return float(np.abs(table[column] - table["reference"]).max())
