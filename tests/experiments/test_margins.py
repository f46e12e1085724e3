"""The certificate: its one assumption, its margins, and inputs on which it must fail."""

import mpmath
import numpy as np
import pytest

from paper_repro.algorithm.kraus import euler_step
from paper_repro.experiments import Settings, Study
from paper_repro.experiments.margins import OPERATOR_ERROR, margins, rounding_bound
from paper_repro.paper import fmo
from paper_repro.paper.units import FS


def exact_step(model):
    """The eight operators, in the working precision of mpmath."""
    U = mpmath.expm(mpmath.matrix(model.H.tolist()) * -2000j)
    jumps = [mpmath.matrix(jump.tolist()) * mpmath.sqrt(2000) for jump in model.c_ops]
    staying = mpmath.eye(5) - sum((M.H * M for M in jumps), mpmath.zeros(5))
    return [U * M for M in (mpmath.diag([mpmath.sqrt(staying[i, i]) for i in range(5)]), *jumps)]


@pytest.mark.parametrize("reading", fmo.READINGS)
def test_the_bound_holds_against_40_digits(reading):
    model = fmo.three_sites(reading)
    kraus = euler_step(model.H, model.c_ops, fmo.DT)
    with mpmath.workdps(40):
        exact = exact_step(model)

        def error(word):
            computed, true = np.eye(5), mpmath.eye(5)
            for k in word:
                computed, true = kraus[k] @ computed, exact[k] * true
            return mpmath.mnorm(true - mpmath.matrix(computed.tolist()), "f")

        assert max(error([k]) for k in range(8)) < OPERATOR_ERROR / 10
        for word in ([0] * 6, [0, 1, 0, 2, 3, 7], [1, 2, 1, 2, 0, 0]):
            assert 0 < error(word) < rounding_bound(6, 5)


def test_the_bound_has_its_stated_size():
    assert rounding_bound(6, 5) == pytest.approx(6.4663e-13, rel=1e-4, abs=0)


@pytest.mark.parametrize("reading", fmo.READINGS)
def test_the_solvers_counts_are_certified(reading):
    study, times = Study(Settings(reading=reading)), 2000 * np.arange(1, 7)
    table = margins(study.model)
    assert table["step"].tolist() == [1, 2, 3, 4, 5, 6]
    assert table["kept"].tolist() == study.solve(times, reduction="none").terms.tolist()
    assert table["distinct"].tolist() == study.solve(times).terms.tolist()
    assert table["rounding_bound"].tolist() == [rounding_bound(s, 5) for s in range(1, 7)]
    assert table["equal_within"].max() < 1e-15
    assert table["certified"].all()


def test_the_first_steps_margins_in_closed_form():
    alpha, beta, _ = fmo.rates("printed") * fmo.DT / FS
    table = margins(fmo.three_sites("printed"), steps=1)
    # Dissipation is nearest to the threshold, and two dephasing operators to each other.
    assert table["to_threshold"] == pytest.approx([0.01 - np.sqrt(beta)])
    assert table["distinct_by"] == pytest.approx([np.sqrt(2 * alpha)])
    assert table["equal_within"] == [0]


def test_the_count_moves_at_the_margin_and_not_before():
    study = Study(Settings())
    table = margins(study.model)
    margin, times = table["to_threshold"].min(), 2000 * table["step"]

    def moves(shift):
        counts = study.solve(times, threshold=0.01 + shift).terms
        return counts.tolist() != table["distinct"].tolist()

    assert not any(map(moves, (-0.99 * margin, 0.99 * margin)))
    assert any(map(moves, (-1.01 * margin, 1.01 * margin)))


@pytest.mark.parametrize(("bounds", "certified"), [(-0.9, False), (0.9, False), (1.1, True)])
def test_a_threshold_within_the_bound_of_a_norm_is_not_certified(bounds, certified):
    norm = np.sqrt(fmo.rates("inferred")[1] * fmo.DT / FS)
    table = margins(fmo.three_sites(), norm + bounds * rounding_bound(1, 5), steps=1)
    assert table["certified"].tolist() == [certified]


@pytest.mark.parametrize(("bounds", "certified"), [(1.9, False), (2.1, True)])
def test_products_within_twice_the_bound_are_not_certified(bounds, certified):
    H, psi0, jumps = fmo.three_sites()
    norm = np.linalg.norm(jumps[0]) * np.sqrt(fmo.DT)
    twin = jumps[0] * (1 + bounds * rounding_bound(1, 5) / norm)
    table = margins(fmo.Model(H, psi0, np.array([jumps[0], twin])), steps=1)
    assert table["distinct"].tolist() == [3]
    assert table["certified"].tolist() == [certified]


def test_a_complex_hamiltonian_breaks_the_algebra_and_is_not_certified():
    sites = fmo.sites("inferred") * np.exp(1j * np.array([[0, 0, 1], [0, 0, 0], [-1, 0, 0]]))
    table = margins(fmo.build(sites, fmo.rates("inferred")), steps=5)
    assert table["equal_within"][-1] > 1e-6
    assert not table["certified"][-1]
