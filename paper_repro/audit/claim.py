"""A claim of the paper, and how a verdict follows from comparing it with a computed value."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..experiments import compute
from ..experiments.study import Settings, Study
from ..experiments.tables import Table

VERDICTS = {
    "reproduced": "agrees as printed",
    "conditional": "agrees under a stated reading",
    "differs": "does not agree as printed",
    "unchecked": "cannot be checked",
}

# An entry of claims.json.
Finding = dict[str, Any]


class Evidence:
    """The runs that claims share, each made once, at the paper's settings."""

    def __init__(self) -> None:
        self.inferred = Study(Settings("inferred"))
        self.printed = Study(Settings("printed"))
        self._tables: dict[str, list[Table]] = {}

    def tables(self, figure: str) -> list[Table]:
        """The data of one figure."""
        if figure not in self._tables:
            self._tables[figure] = compute(figure, self.inferred)
        return self._tables[figure]


class Measured(NamedTuple):
    """The value that decides a verdict, and further numbers that explain it."""

    value: ArrayLike
    details: Mapping[str, Any] = {}


class Tolerance(NamedTuple):
    """How far the computed value may lie from the published one, and why."""

    size: ArrayLike
    reason: str


ROUNDING = Tolerance(1e-12, "An identity: only rounding is allowed.")
COUNT = Tolerance(0, "A count must match exactly.")


@dataclass(frozen=True)
class Claim:
    """One statement of the paper.

    Attributes:
        source: Its place in the paper.
        published: The paper's value. For an identity, the residual 0.
        relation: How the computed value must stand to it. With "spans", the
            computed value is a range that must hold the published one.
        condition: The reading that agreement rests on, if any.
        note: What the outcome means, or why the claim cannot be checked.
        drift: The share of a computed number by which it may move between runs, and
            an absolute allowance on top. The default covers rounding and mesolve.
        compute: None for a claim that cannot be checked.
    """

    id: str
    source: str
    statement: str
    published: ArrayLike | None = None
    tolerance: Tolerance = ROUNDING
    relation: Literal["equals", "at most", "at least", "spans"] = "equals"
    condition: str = ""
    note: str = ""
    drift: tuple[float, float] = (1e-6, 1e-9)
    compute: Callable[[Evidence], Measured] | None = field(default=None, repr=False)

    def verdict(self, computed: ArrayLike) -> str:
        """The verdict on a computed value."""
        excess = np.asarray(computed, float) - np.asarray(self.published, float)
        miss = {
            "equals": np.abs(excess),
            "at most": excess,
            "at least": -excess,
            "spans": np.maximum(excess.min(), -excess.max()),
        }[self.relation]
        if not np.all(miss <= np.asarray(self.tolerance.size)):
            return "differs"
        return "conditional" if self.condition else "reproduced"

    def evaluate(self, evidence: Evidence) -> Finding:
        """Compute the value, and judge it."""
        measured = None if self.compute is None else self.compute(evidence)
        details = {} if measured is None else measured.details
        return {
            "id": self.id,
            "source": self.source,
            "statement": self.statement,
            "published": _plain(self.published),
            "relation": self.relation,
            "computed": _plain(measured and measured.value),
            "tolerance": _plain(measured and self.tolerance.size),
            "reason": self.note if measured is None else self.tolerance.reason,
            "verdict": "unchecked" if measured is None else self.verdict(measured.value),
            "condition": self.condition,
            "note": "" if measured is None else self.note,
            "details": {name: _plain(value) for name, value in details.items()},
        }


def _plain(value: object) -> Any:
    """Numbers and lists as JSON holds them."""
    return np.asarray(value).tolist()


class Ledger(list[Claim]):
    """Claims in the order of their definition."""

    def claim(
        self, *arguments: Any, **options: Any
    ) -> Callable[[Callable[[Evidence], Measured]], None]:
        """Decorate the function that computes a claim's value, with the arguments of `Claim`."""
        return lambda compute: self.append(replace(Claim(*arguments, **options), compute=compute))
