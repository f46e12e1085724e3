"""Figs. 2 and 3: our points against the authors', and against the classical solution."""

from typing import Any

import numpy as np

from ... import Result, solve
from ...authors import parameters
from ...experiments import Study
from ...experiments.authors_points import AuthorsPoints
from ...paper import authors_data, fmo, quotes
from ...paper.units import EV
from ..claim import Change, Ledger, Measured
from ..comparison import Tolerance
from ..evidence import Evidence
from .common import AUTHORS, BY_EYE, PRINTED_DIGITS, distance, repeats, scaled

LEDGER = Ledger()
_MEV = EV / 1000
_DOTS = int(np.isfinite(authors_data.read_dots()).sum())


def _solve_unpruned(study: Study, model: fmo.Model | None, dt: float = fmo.DT) -> Result:
    """The 30 points with no threshold. Another model replaces the dynamics, not the observable."""
    H, psi0, c_ops = model or study.model
    return solve(H, psi0, fmo.TIMES, c_ops, [study.model.H], dt=dt, reduction="minimal")


@LEDGER.claim(
    "figures-as-the-code",
    "Figs. 2 and 3",
    "Without shot noise, our points are those of the authors' code. We give the largest "
    "difference in the number of circuits, in a population, and in the energy over its own size.",
    weight="result",
    quote=quotes.POPULATIONS_AGREE,
    published=0,
    tolerance=Tolerance(1e-9, "The table of their results has 12 digits."),
    condition=AUTHORS,
    note="Their two scripts were run whole, with exact probabilities in place of the counts. "
    "Ours is a second implementation.",
    control=PRINTED_DIGITS,
    since=3,
)
def points_match_the_code(evidence: Evidence, model: fmo.Model | None = None) -> Measured:
    points = AuthorsPoints(model) if model else evidence.points
    circuits, populations, energy = authors_data.read_exact()
    return Measured(
        [
            distance(points.terms, circuits),
            distance(points.populations, populations),
            distance(points.expect[0] / energy, 1),
        ]
    )


def _compute_chi_square(points: AuthorsPoints) -> float:
    noise = points.predict_population_noise(parameters.SHOTS)
    return authors_data.compute_chi_square(points.populations, noise)


@LEDGER.claim(
    "fig2-dots",
    "Fig. 2; Section S2",
    "The algorithm gives the dots that the authors plotted in their run of 2024, which is not "
    "the published figure. We give χ² for each dot, with their shot noise and the error of "
    "reading a dot off the plot.",
    weight="result",
    quote=quotes.FIVE_STATES,
    published=1,
    relation="at most",
    tolerance=Tolerance(3 * np.sqrt(2 / _DOTS), "Three standard deviations of that mean."),
    condition=AUTHORS,
    control=Change("Only α is doubled.", model=scaled("authors", (1, 0.5, 0.5))),
    since=3,
)
def dots_fit(evidence: Evidence, model: fmo.Model | None = None) -> Measured:
    def details() -> dict[str, Any]:
        printed = AuthorsPoints(fmo.build(fmo.sites("authors"), fmo.rates("printed")))
        return {
            "dots": _DOTS,
            "with the printed rates": _compute_chi_square(printed),
            "most that the printed rates move a population": distance(
                printed.populations, evidence.points.populations
            ),
        }

    points = AuthorsPoints(model) if model else evidence.points
    return Measured(_compute_chi_square(points), details)


@LEDGER.claim(
    "fig2-authors",
    "Fig. 2",
    "The populations agree well with the classical solution. We give the largest difference "
    "over the 30 points, by the authors' route and without shot noise.",
    weight="result",
    quote=quotes.POPULATIONS_AGREE,
    condition=AUTHORS,
    note="The paper gives no number for “agree well”, and the code for its curves is not public. "
    "The dots follow every beat, but they sit visibly off our curves: further than the 0.05 that "
    "we accept as agreement elsewhere. The Euler step causes nearly all of it.",
    since=3,
)
def populations_as_the_authors(evidence: Evidence) -> Measured:
    study = evidence.authors
    curves = study.reference.populations
    halved = _solve_unpruned(study, None, fmo.DT / 2)
    details = {
        "from the time step alone": distance(study.unpruned.populations, curves),
        "the same with half the step": distance(halved.populations, curves),
    }
    return Measured(distance(evidence.points.populations, curves), details)


@LEDGER.claim(
    "fig2-printed",
    "Fig. 2",
    "The populations agree with the classical solution. We give the largest difference over "
    "the 30 points, with the printed parameters and without shot noise.",
    weight="result",
    quote=quotes.POPULATIONS_AGREE,
    published=0,
    tolerance=BY_EYE,
    condition="The parameters as printed, starting on site 1, which the paper does not state.",
    note="Slower rates only make the step's error smaller. This says nothing about which rates "
    "are behind the published figure.",
    control=Change("The dots have half the rates of the curves.", model=scaled("printed", 0.5)),
    aside=repeats("fig2-authors"),
)
def populations_as_printed(evidence: Evidence, model: fmo.Model | None = None) -> Measured:
    H, psi0, c_ops = model or evidence.printed.model
    route: dict[str, Any] = {"dt": fmo.DT, "threshold": fmo.THRESHOLD, "reduction": "duplicates"}
    dots = solve(H, psi0, fmo.TIMES, c_ops, **route).populations
    return Measured(distance(dots, evidence.printed.reference.populations))


@LEDGER.claim(
    "fig3-energy",
    "Fig. 3",
    "The energy agrees with the classical solution. Without shot noise, we give the largest "
    "error of the authors' points as a share of 2‖H‖, the range that their measurement spans. "
    "That would pass a flat line. So we also give the error with steps 16 times shorter and no "
    "threshold, as a share of the curve's own change.",
    weight="result",
    quote=quotes.ENERGY_AGREES,
    published=0,
    tolerance=BY_EYE,
    condition=AUTHORS + " The figure is read on the scale of the whole measurement. To measure "
    "the energy's change it would need shorter steps, the correction of eq6-trace, and more shots.",
    note="The plot stored with the authors' code runs from 0 to 0.1 eV. On such an axis the dots "
    "do lie on the curve.",
    control=Change("The dots have half the γ of the curve.", model=scaled("authors", (1, 1, 0.5))),
    drift=(1e-5, 1e-9),
    since=3,
)
def energy_as_the_authors(evidence: Evidence, model: fmo.Model | None = None) -> Measured:
    study = evidence.authors
    points, curve = AuthorsPoints(model) if model else evidence.points, study.reference.expect
    error = distance(points.expect, curve)
    short_step_error = distance(_solve_unpruned(study, model, fmo.DT / 16).expect, curve)
    return Measured(
        [error / (2 * points.energy.norm), short_step_error / np.ptp(curve)],
        lambda: {
            "the error in meV": error / _MEV,
            "the curve's change in meV": np.ptp(curve) / _MEV,
            "fall of a fitted line in meV, for the points and the curve": [
                -np.polyfit(fmo.TIMES, energy[0], 1)[0] * fmo.TIMES[-1] / _MEV
                for energy in (points.expect, curve)
            ],
            "standard error in meV, at the paper's shots and at the code's": [
                points.predict_energy_noise(shots).max() / _MEV
                for shots in (fmo.SHOTS, parameters.SHOTS)
            ],
            "Frobenius norm over spectral norm": (
                points.energy.norm / np.linalg.norm(study.model.H, 2)
            ),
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
    note="The threshold removes all three dissipation operators, so from the second step on the "
    "ground state's dots are exactly 0. The population missed is too small to see in Fig. 2.",
    control=Change("The dots have twice the β of the curve.", model=scaled("authors", (1, 2, 1))),
    since=3,
    aside="The paper claims no accuracy for this population beyond that of Fig. 2.",
)
def ground_population(evidence: Evidence, model: fmo.Model | None = None) -> Measured:
    reference = evidence.authors.reference.populations[:, 0]
    dots = _solve_unpruned(evidence.authors, model).populations[:, 0]
    details = {
        "largest value of the classical solution": reference.max(),
        "largest dot after the first step": evidence.points.populations[5:, 0].max(),
    }
    return Measured(distance(dots, reference) / reference.max(), details)


@LEDGER.claim(
    "shots-9216",
    "Figs. 2 and 3, captions",
    "The shots leave a small error. We give the largest standard error of a population at "
    "290 fs, by the authors' route.",
    weight="method",
    quote=quotes.SHOTS,
    published=0,
    tolerance=BY_EYE,
    condition="Each circuit gets 9216 shots. A data point adds up one circuit for each term.",
    note="The authors' code gives each circuit a ninth of that. The paper may have averaged nine "
    "runs, but that is a guess.",
    control=Change("The circuits of a data point share the 9216 shots equally.", shared=True),
    since=3,
)
def shot_error_of_a_point(evidence: Evidence, shared: bool = False) -> Measured:
    points = evidence.points
    shots = fmo.SHOTS / points.terms[-1] if shared else fmo.SHOTS
    return Measured(
        points.predict_population_noise(shots)[-1].max(),
        {"with the code's shots": points.predict_population_noise(parameters.SHOTS)[-1].max()},
    )
