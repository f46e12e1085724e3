"""Past the paper: the population error against the two-qubit error rate."""

from typing import Any

import numpy as np

from ..circuits.aer import depolarizing
from ..paper import fmo
from ..reference import mesolve
from ..solver.run import without_shots
from .study import Study
from .tables import Table, within

_PAPER = {"dt": fmo.DT, "threshold": fmo.THRESHOLD}
BEST: dict[str, Any] = {
    "dt": None,
    "order": 2,
    "threshold": 0,
    "reduction": "minimal",
    "synthesis": "compact",
}
ROUTES: dict[str, dict[str, Any]] = {
    "paper's terms, dilation": _PAPER,
    "paper's terms, compact": {**_PAPER, "synthesis": "compact", "rescale": False},
    "paper's terms, compact, rescaled": {**_PAPER, "synthesis": "compact"},
    "order 2, minimal, compact, rescaled": BEST,
}
ERROR_RATES = (1e-5, 1e-4, 1e-3, 3e-3, 1e-2)
# Three steps keep this figure quick. Later times add terms, and every term adds noise.
TIMES = fmo.DT * np.arange(1, 4)


def compute(study: Study) -> list[Table]:
    """The largest population error of each route, from Aer's density-matrix simulation."""
    H, psi0, c_ops = study.model
    reference = mesolve(H, psi0, TIMES, c_ops).populations
    noises = [depolarizing(rate) for rate in ERROR_RATES]
    rows = []
    for name, options in ROUTES.items():
        noisy = without_shots(study.solve(TIMES, **options), noises)
        for rate, estimates in zip(ERROR_RATES, noisy, strict=True):
            error = np.abs(estimates.populations - reference).max()
            rows.append({"route": name, "cx_error_rate": rate, "population_error": error})
    # Which gates the transpiler picks can change with rounding, and the noise follows them.
    return [Table.of_rows("gate_noise", rows, {"population_error": within(0.3, 1e-4)})]
