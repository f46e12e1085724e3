"""The computing behind each figure: settings in, tables out.

Each figure has a module here, whose `compute(study)` returns its tables. Nothing here draws,
and nothing here reads a number that the paper publishes as a result.
"""

from importlib import import_module

from .study import Settings, Study
from .tables import Table

__all__ = ["DEFAULT", "NAMES", "Settings", "Study", "Table", "compute"]

DEFAULT = (
    "fig1_fmo",
    "fig2_populations",
    "fig3_energy",
    "figS1_circuit",
    "term_count",
    "readings",
    "convergence",
    "thermal_damping",
    "shot_scaling",
    "error_budget",
    "sensitivity",
    "seven_sites",
    "gate_noise",
)
# These are slow or need an optional package, so they run only when named.
NAMES = (*DEFAULT, "device_simulation", "multiverse", "local_scaling")


def compute(name: str, study: Study) -> list[Table]:
    """The tables of the figure with this name."""
    tables: list[Table] = import_module(f".{name.lower()}", __name__).compute(study)
    return tables
