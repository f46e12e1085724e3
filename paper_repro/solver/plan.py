"""A checked problem: which channels lead to each time, and what is measured there."""

from dataclasses import dataclass

from ..algorithm.arrays import Complex, Real
from ..algorithm.beyond.timetable import Group, Timetable
from ..algorithm.measurement import Observable
from .options import Options


@dataclass(frozen=True, eq=False)
class Plan:
    """Everything that determines a run's terms and circuits."""

    rho: Complex
    observables: list[Observable]
    times: Real
    table: Timetable
    options: Options

    @property
    def dimension(self) -> int:
        """The number of states of the system."""
        return len(self.rho)

    @property
    def step(self) -> Complex:
        """The Kraus operators of a whole step. If all steps differ, those of the first."""
        return self.table.step

    @property
    def groups(self) -> list[Group]:
        """The times, grouped by the evolution that passes them."""
        return self.table.groups

    @property
    def most_steps(self) -> int:
        """The steps to the latest time, shorter ones included."""
        return max(group.steps for group in self.groups)
