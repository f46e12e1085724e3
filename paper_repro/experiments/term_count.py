"""The number of terms by step: 262144 → 679. The counts come from `solve` itself."""

from dataclasses import replace

import numpy as np

from ..algorithm.schedule import split_time
from ..paper import fmo
from .study import Study
from .tables import Table


def counts(study: Study) -> Table:
    """The counts after each step on the way to the last point of Fig. 2."""
    dt = study.settings.dt
    first, whole = split_time(fmo.TIMES[-1], dt)
    times = first + dt * np.arange(0 if first else 1, whole + 1)
    kept, distinct, proportional = (
        study.solve(times, reduction=name) for name in ("none", "duplicates", "proportional")
    )
    steps = range(1, len(times) + 1)
    columns = {
        "step": np.array(steps),
        "raw": np.array([len(distinct.plan.step) ** step for step in steps], object),
        "kept": kept.terms,
        "distinct": distinct.terms,
        "proportional": proportional.terms,
        "lost_weight": distinct.lost_weight,
    }
    return Table("term_count", columns)


def compute(study: Study) -> list[Table]:
    """The counts under the chosen reading, and under both readings side by side."""
    both = {name: counts(Study(replace(study.settings, reading=name))) for name in fmo.READINGS}
    rows = [
        {"reading": name, **dict(zip(table.columns, row, strict=True))}
        for name, table in both.items()
        for row in zip(*table.columns.values(), strict=True)
    ]
    return [both[study.settings.reading], Table.of_rows("term_count_readings", rows)]
