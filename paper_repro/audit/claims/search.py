"""How firm our 679 is: the other readings, the printed digits, and rounding."""

from typing import Any

import numpy as np

from ...experiments import Table, multiverse, sensitivity
from ...experiments.margins import margins
from ...experiments.multiverse_choices import WINDOW
from ...paper import fmo, published, quotes
from ...paper.units import FS
from ..claim import COUNT, Change, Ledger, Measured
from ..evidence import Evidence
from .common import INFERRED, repeats

LEDGER = Ledger()
_TERMS, _PLACE = published.REDUCED_TERMS


def _hits(readings: Table) -> int:
    return int(np.count_nonzero(readings["terms"] == _TERMS))


@LEDGER.claim(
    "terms-search",
    _PLACE + "; Eq. S14",
    "Some reading of the paper gives both Eq. S14 and 679. Among the readings that give Eq. "
    "S14, we give the count nearest to 679.",
    weight="result",
    quote=quotes.REDUCED_TERMS,
    published=_TERMS,
    tolerance=COUNT,
    condition=INFERRED,
    note="The choices were listed before they were counted, but we already knew one reading that "
    "gives 679. A search this wide also meets many other numbers of that size, so the exact "
    "match is weak evidence. Which readings are distinct was defined after we had seen the "
    "counts.",
    control=Change("Only readings with β and γ as tabulated.", other_rates="tabulated"),
    aside=repeats("terms-printed"),
    since=2,
)
def nearest_reading(evidence: Evidence, **choices: str) -> Measured:
    tables = evidence.tables("multiverse")
    every, fitting = tables[0], multiverse.giving_example(tables, published.EXAMPLE_COLUMN.value)

    def details() -> dict[str, Any]:
        odds = [multiverse.chance(readings, _TERMS, [WINDOW]) for readings in (every, fitting)]
        shares = multiverse.chance(every, _TERMS)["share"]
        distinct = multiverse.distinct(every)
        proportional = every.where(merge="proportional")["terms"]
        tabulated = every.where(dephasing="tabulated", other_rates="tabulated")
        return {
            "readings": len(every["terms"]),
            "distinct readings": len(distinct["terms"]),
            "readings that give 679": _hits(every),
            "distinct readings that give 679": _hits(distinct),
            "readings that give Eq. S14": len(fitting["terms"]),
            "readings that give both": _hits(fitting),
            "readings with the printed rates that give 679": _hits(tabulated),
            "most terms under any reading with the printed rates": tabulated["terms"].max(),
            "most terms under any reading that merges as the Methods do": proportional.max(),
            "nearby numbers, from and to": [odds[0]["low"][0], odds[0]["high"][0]],
            "share of them that some reading gives": odds[0]["share"][0],
            "share of them that a reading with Eq. S14 gives": odds[1]["share"][0],
            "the first share in other ranges, least and most": [shares.min(), shares.max()],
        }

    counts = (fitting.where(**choices) if choices else fitting)["terms"]
    return Measured(counts[np.abs(counts - _TERMS).argmin()], details)


@LEDGER.claim(
    "terms-rounding",
    _PLACE + "; Section S2",
    "679 is among the counts that we get from random parameters which round to the printed "
    "ones. We give the range of those counts.",
    weight="result",
    quote=quotes.REDUCED_TERMS,
    published=_TERMS,
    tolerance=COUNT,
    relation="spans",
    condition="All three rates are doubled.",
    note="The printed digits of the parameters do not fix the last digit of the count.",
    control=Change("The rates are not doubled.", factor=1),
    aside=repeats("terms-printed"),
)
def counts_within_printed_digits(evidence: Evidence, factor: float = 2) -> Measured:
    readings, doubled = evidence.tables("sensitivity")[:2]
    histogram = doubled if factor == 2 else sensitivity.rounding(factor)
    return Measured(
        [histogram["distinct"].min(), histogram["distinct"].max()],
        lambda: {
            "draws that give 679": histogram.where(distinct=_TERMS)["draws"].sum(),
            "draws": histogram["draws"].sum(),
            "counts in the table of readings": readings["distinct"],
        },
    )


@LEDGER.claim(
    "terms-margins",
    _PLACE,
    "Rounding in the arithmetic cannot change the count. We give the number of steps at "
    "which it could, under “inferred” and under “printed”.",
    weight="method",
    quote=quotes.REDUCED_TERMS,
    published=0,
    tolerance=COUNT,
    condition="Each computed Kraus operator is right to 1e-13.",
    note="No product's norm is near the threshold, and products that algebra does not prove "
    "equal are far apart.",
    control=Change(
        "The threshold equals the norm of M₁ under “inferred”.",
        threshold=np.sqrt(fmo.rates("inferred")[0] * fmo.DT / FS),
    ),
    aside="It certifies our count, and is not a statement of the paper.",
    since=2,
)
def rounding_cannot_move_the_count(
    evidence: Evidence, threshold: float = fmo.THRESHOLD
) -> Measured:
    tables = [margins(evidence.study(reading).model, threshold) for reading in fmo.READINGS]
    inferred = tables[0]
    return Measured(
        [np.count_nonzero(~table["certified"]) for table in tables],
        lambda: {
            "least distance of a norm from the threshold": inferred["to_threshold"].min(),
            "least distance between different products": inferred["distinct_by"].min(),
            "most that rounding can move a product": inferred["rounding_bound"].max(),
        },
    )
