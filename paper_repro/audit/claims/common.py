"""Tolerances, phrases and examples that several groups of claims use."""

import numpy as np
from numpy.typing import ArrayLike

from ...algorithm.arrays import Complex, dagger
from ...algorithm.kraus import approximate_step
from ...algorithm.terms import Terms
from ...experiments import Study
from ...paper import fmo
from ..claim import Change
from ..comparison import Tolerance

INFERRED = "The reading “inferred”: twice the tabulated rates, and the Hamiltonian before rounding."
BY_CONSTRUCTION = "It is true by construction."

MESOLVE = Tolerance(1e-9, "mesolve runs to a relative tolerance of 1e-11 a step.")
ORDER = Tolerance(0.1, "Orders are integers; 0.1 allows for the next order at a finite step.")
BOUND = Tolerance(0, "A bound is held exactly.")
BY_EYE = Tolerance(
    0.05,
    "The paper gives no number, so this limit is ours: 5% of full scale, as the most that passes "
    "for agreement in a plot.",
)
SHOT_NOISE = Tolerance(
    0.5 / np.sqrt(fmo.SHOTS),
    "The paper gives no number, so this limit is ours: the standard error of a probability of ½ "
    "measured with 9216 shots. A smaller error is lost in the noise that the paper accepts.",
)


def repeats(other: str) -> str:
    """Why a claim is left out of the tally, if another one stands for it."""
    return f"The same statement is counted under {other}."


def distance(a: ArrayLike, b: ArrayLike) -> float:
    """The largest difference between two arrays."""
    return float(np.abs(np.asarray(a) - np.asarray(b)).max())


def mixed_state(dimension: int) -> Complex:
    """A fixed, complex state of full rank, with no symmetry to hide a mistake."""
    root: Complex = np.random.default_rng(0).normal(size=(dimension, dimension, 2)) @ np.array(
        [1, 1j]
    )
    rho: Complex = root @ dagger(root) / np.linalg.norm(root) ** 2
    return rho


def last_terms(study: Study, reduction: str = "duplicates") -> Terms:
    """The terms that feed the circuits after six steps."""
    return next(study.solve(fmo.TIMES[-1:], reduction=reduction).plan.iterate_terms())[1]


def scaled(reading: str, rates: ArrayLike = 1, sites: float = 1) -> fmo.Model:
    """A reading's model, with factors on (α, β, γ) and on the Hamiltonian."""
    return fmo.build(sites * fmo.sites(reading), np.multiply(rates, fmo.rates(reading)))


def _without_the_half(hamiltonian: Complex, jumps: Complex, dt: float) -> Complex:
    kraus = approximate_step(hamiltonian, jumps, dt)
    kraus[0] = approximate_step(hamiltonian, np.sqrt(2) * jumps, dt)[0]
    return kraus


WITHOUT_THE_HALF = Change("M₀ is that of Eq. 12 without its ½.", step=_without_the_half)
