"""Figs. 2 and 3: how near the dots lie to the curves."""

from typing import Any

import numpy as np

from ... import Result, solve
from ...experiments import Study
from ...paper import fmo, quotes
from ...paper.units import EV
from ..claim import Change, Ledger, Measured
from ..comparison import Tolerance
from ..evidence import Evidence
from .common import BY_EYE, INFERRED, SHOT_NOISE, distance, last_terms, scaled

LEDGER = Ledger()
_PRINTED = "The parameters as printed, starting on site 1, which the paper does not state."
_UNSEEN = "We have not seen the published figure, so these are our dots and curves."


def _dots(study: Study, model: fmo.Model | None, threshold: float = fmo.THRESHOLD) -> Result:
    """The 30 points without shot noise. Another model replaces the dynamics, not the observable."""
    H, psi0, c_ops = model or study.model
    route: dict[str, Any] = {"dt": fmo.DT, "threshold": threshold}
    route["reduction"] = "duplicates" if threshold else "minimal"
    return solve(H, psi0, fmo.TIMES, c_ops, [study.model.H], **route)


def _population_error(study: Study, model: fmo.Model | None = None) -> Measured:
    reference = study.reference.populations
    return Measured(
        distance(_dots(study, model).populations, reference),
        lambda: {
            "from the time step alone": distance(study.unpruned.populations, reference),
            "classical solution at 290 fs: sites 1 to 3, sink": reference[-1, 1:],
        },
    )


@LEDGER.claim(
    "fig2-printed",
    "Fig. 2",
    "The populations agree with the classical solution. We give the largest difference over "
    "the 30 points, without shot noise.",
    weight="result",
    quote=quotes.POPULATIONS_AGREE,
    published=0,
    tolerance=BY_EYE,
    condition=_PRINTED,
    note="The Euler step causes nearly all of the error. " + _UNSEEN,
    control=Change("The dots have half the rates of the curves.", model=scaled("printed", 0.5)),
)
def populations_as_printed(evidence: Evidence, model: fmo.Model | None = None) -> Measured:
    return _population_error(evidence.printed, model)


@LEDGER.claim(
    "fig2-inferred",
    "Fig. 2",
    "The populations agree with the classical solution. We give the same difference as in "
    "fig2-printed, under the reading “inferred”.",
    weight="result",
    quote=quotes.POPULATIONS_AGREE,
    condition=INFERRED,
    note="This is no fault of the paper, which never states this reading. Our dots lie twice as "
    "far from the curves as with the printed rates, so it is evidence against our reading. The "
    "published Fig. 2 would settle it.",
    aside="It tests our reading, and is not a statement of the paper.",
    since=2,
)
def populations_as_inferred(evidence: Evidence) -> Measured:
    return _population_error(evidence.inferred)


@LEDGER.claim(
    "fig3-energy",
    "Fig. 3",
    "The energy agrees with the classical solution. We give the largest difference over the "
    "30 points, without shot noise. It is divided by 2‖H‖, which makes it the error of the "
    "probability that the circuits measure.",
    weight="result",
    quote=quotes.ENERGY_AGREES,
    published=0,
    tolerance=SHOT_NOISE,
    condition=_PRINTED + " The energy is Tr(Hρ) of the terms kept (eq6-trace).",
    note="The energy changes little in 290 fs, so the limit must be tight enough to reject a flat "
    "line. With the paper's formula for ⟨A⟩ the error would be outside it, because the threshold "
    "removes some of the trace. It is also outside under the reading “inferred”, which is "
    "evidence against that reading. " + _UNSEEN,
    control=Change(
        "The dots have 0.3 times the rates of the curve, and −H.", model=scaled("printed", 0.3, -1)
    ),
    since=2,
)
def energy_as_printed(evidence: Evidence, model: fmo.Model | None = None) -> Measured:
    study, inferred = evidence.printed, evidence.inferred
    dots, curve = _dots(study, model), study.reference.expect
    error, norm = distance(dots.expect, curve), float(np.linalg.norm(study.model.H, 2))
    return Measured(
        error / (2 * norm),
        lambda: {
            "in eV": error / EV,
            "in eV, with the paper's formula": (
                distance(dots.expect - norm * dots.lost_weight, curve) / EV
            ),
            "the same measure for a flat line at the starting energy": (
                distance(_dots(study, scaled("printed", 0)).expect, curve) / (2 * norm)
            ),
            "the curve's range in eV": np.ptp(curve) / EV,
            "in eV, under inferred": distance(inferred.exact.expect, inferred.reference.expect)
            / EV,
        },
    )


@LEDGER.claim(
    "ground-state",
    "Section 2.2, on Fig. 2",
    "The steps also give the ground state's small population. We give the largest error, as "
    "a share of that population's largest value.",
    weight="method",
    quote=quotes.FIVE_STATES,
    published=0,
    tolerance=Tolerance(
        BY_EYE.size, "5% of full scale, as for Fig. 2, but of this population's own scale."
    ),
    condition="There is no threshold.",
    note="The paper's threshold removes all three dissipation operators, so with it the ground "
    "state's dots are exactly 0. The population missed is too small to see in Fig. 2.",
    control=Change("The dots have twice the β of the curve.", model=scaled("inferred", (1, 2, 1))),
    since=2,
    aside="The paper claims no accuracy for this population beyond that of Fig. 2.",
)
def ground_population(evidence: Evidence, model: fmo.Model | None = None) -> Measured:
    study = evidence.inferred
    reference = study.reference.populations[:, 0]
    return Measured(
        distance(_dots(study, model, 0).populations[:, 0], reference) / reference.max(),
        lambda: {
            "largest value of the classical solution": reference.max(),
            "our largest value, with the threshold": study.exact.populations[:, 0].max(),
            "jump operators left, of 7": np.count_nonzero(
                np.unique(last_terms(study, "none").words)
            ),
        },
    )


@LEDGER.claim(
    "shots-9216",
    "Figs. 2 and 3, captions",
    "The shots leave a small error. We give the largest standard error of a population at "
    "290 fs, from simulated circuits under the reading “inferred”.",
    weight="method",
    quote=quotes.SHOTS,
    published=0,
    tolerance=BY_EYE,
    condition="Each circuit gets 9216 shots. A data point adds up one circuit for each term.",
    control=Change("The circuits of a data point share the 9216 shots equally.", shared=True),
    drift=(0.15, 0),  # The control's error bar rests on 13 shots a circuit.
    since=2,
)
def shot_error_of_a_point(evidence: Evidence, shared: bool = False) -> Measured:
    study = evidence.inferred
    shots = fmo.SHOTS // int(study.exact.terms[-1]) if shared else fmo.SHOTS
    run = study.solve(fmo.TIMES[-1:], shots=shots, seed=study.settings.seed)
    return Measured(run.populations_stderr.max())
