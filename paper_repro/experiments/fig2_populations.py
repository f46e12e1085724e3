"""Fig. 2: the populations of the five states."""

from .dynamics import population_table
from .study import Study
from .tables import Table


def compute(study: Study) -> list[Table]:
    """The 30 points for each state."""
    reference = study.reference.populations
    return [population_table("fig2_populations", reference, study.exact, study.sampled)]
