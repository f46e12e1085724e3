"""Past the paper: Fig. 2 on a simulation of an IBM device's calibration snapshot.

It needs the `device` extra. No hardware is used, and no error is mitigated.
"""

from matplotlib.figure import Figure

from ..experiments.device_simulation import SNAPSHOT
from ..experiments.study import Study
from ..experiments.tables import Table
from . import fig2_populations

summary = fig2_populations.summary


def draw(study: Study, tables: list[Table]) -> Figure:
    """The layout of Fig. 2."""
    title = f"Fig. 2 on a simulation of an IBM device ({SNAPSHOT}), not on hardware"
    note = (
        f"Reading: {study.settings.reading}.  order=2, minimal Kraus sets, compact circuits, "
        f"no error mitigation.\n{study.settings.shots:,} shots a circuit. Bars: one standard error."
    )
    return fig2_populations.populations_figure(tables, title, note)
