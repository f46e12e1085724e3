"""Whether a run's numbers match the committed ones.

The committed tables are inside the package, so an installed package has them and no run writes
to them. The repository's figures/ holds only their pictures.
"""

from collections.abc import Mapping
from pathlib import Path

from ..experiments import Settings, Table

COMMITTED = Path(__file__).with_name("committed")
# The seed and the literal route change only the shot noise, which the allowances cover.
_DECISIVE = ("reading", "shots", "dt", "threshold")


def _departures(settings: Settings) -> list[str]:
    """The committed run's options, where these settings have others."""
    committed = vars(Settings())
    return [f"--{k} {committed[k]}" for k in _DECISIVE if getattr(settings, k) != committed[k]]


def committed_drift(settings: Settings, tables: list[Table]) -> list[str]:
    """A line for each column that differs. Other settings are meant to give other numbers."""
    if _departures(settings):
        return []
    # The counts of single circuits come only from a literal run, which the committed one is not.
    shared = [table for table in tables if not table.name.endswith("_counts")]
    return [line for table in shared for line in table.drift(COMMITTED)]


def verdict(settings: Settings, drift: Mapping[str, list[str]]) -> str:
    """The command's last words, from each figure's `committed_drift`."""
    if options := _departures(settings):
        return f"Not compared with the committed numbers, which are for {' '.join(options)}."
    if moved := [name for name, lines in drift.items() if lines]:
        details = "".join(f"drift: {line}\n" for name in moved for line in drift[name])
        return f"{details}The numbers DIFFER from the committed ones in {', '.join(moved)}."
    return "The numbers match the committed ones, within the allowances for noise and rounding."
