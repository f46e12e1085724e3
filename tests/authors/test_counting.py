"""The counting rule on products made by hand, and what `terms` accepts and refuses."""

import numpy as np
import pytest
import qutip

from paper_repro import authors
from paper_repro.authors.counting import keep_above, select_by_entries
from paper_repro.paper import fmo

from ..experiments import by_hand
from ..helpers import refuses

H, PSI0, JUMPS = MODEL = fmo.three_sites("authors")


def matrix(entries):
    result = np.zeros((5, 5), complex)
    for place, value in entries.items():
        result[place] = value
    return result


@pytest.mark.parametrize(
    ("entries", "outcome"),
    [
        ({(1, 2): 0.2, (2, 2): 0.2j, (3, 2): -0.2}, "own"),
        ({(1, 2): 0.2, (2, 2): 0.2, (3, 2): 0.1}, "dropped"),  # At the threshold is not large.
        ({(1, 1): 0.2, (1, 2): 0.2, (1, 3): 0.2}, "dropped"),  # A row of the sites is no column.
        ({(0, 1): 0.2, (0, 2): 0.2, (0, 3): 0.2}, "own"),
        ({(4, 1): 0.2, (4, 2): 0.2, (4, 3): 0.2}, "own"),
        ({(0, 1): 0.3j, (0, 3): 0.4}, (0, 1)),
        ({(0, 1): 0.05, (0, 2): 0.3, (0, 3): 0.4}, (0, 2)),
        ({(4, 1): 0.4, (4, 3): 0.3}, (4, 3)),
        ({(4, 1): 0.3, (4, 2): 0.4}, (4, 1)),
    ],
)
def test_each_rule(entries, outcome):
    selection = select_by_entries(np.array([matrix(entries)] * 2), 0.1)
    pooled = isinstance(outcome, tuple)
    counts = len(selection.own), selection.pooled, selection.dropped, len(selection.units)
    assert counts == (2 * (outcome == "own"), 2 * pooled, 2 * (outcome == "dropped"), 6)
    weighted_units = np.tensordot(selection.unit_weights, selection.units, 1)
    by_hand.close(weighted_units, matrix({outcome: 2 * 0.3**2} if pooled else {}))


@pytest.mark.parametrize(("t", "dt"), [(0.0, 2000), (700, 2000), (2500, 1000), (4500, 1500)])
def test_without_thresholds_the_terms_give_the_steps(t, dt):
    operators, weights = authors.terms(H, JUMPS, t, dt, threshold=0, entry_threshold=1e-12)
    populations = weights @ np.abs(operators @ PSI0) ** 2
    wanted = by_hand.populations(by_hand.stepped(MODEL, [t], dt, 0))[0] if t else np.abs(PSI0)
    by_hand.close(populations, wanted)


def test_the_threshold_is_on_the_spectral_norm():
    """FMO cannot show this: all its products but one have rank one, and so equal norms."""
    products = np.array([0.5 * np.eye(5), 0.51 * np.eye(5)])
    by_hand.close(keep_above(0.5, products), products[1:])


def test_a_single_step_keeps_every_operator_whatever_the_threshold():
    operators, weights = authors.terms(H, JUMPS, 400, threshold=2)
    by_hand.close(operators, by_hand.step(MODEL, 400))
    assert weights.tolist() == [1] * 8
    assert authors.terms(H, JUMPS, 2400, threshold=2)[1].tolist() == [0] * 6


def test_lists_qutip_objects_and_other_units_give_the_same_terms():
    wanted, weights = authors.terms(H, JUMPS, 4400)
    for hamiltonian, jumps, unit in (
        (H.tolist(), JUMPS.tolist(), 1),
        (qutip.Qobj(H), [qutip.Qobj(jump) for jump in JUMPS], 1),
        (1e20 * H, 1e10 * JUMPS, 1e-20),
    ):
        found = authors.terms(hamiltonian, jumps, 4400 * unit, 2000 * unit)
        by_hand.close(found[0], wanted)
        by_hand.close(found[1], weights)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"H": np.eye(9)}, "H must be 5 × 5, for FMO's ground state, three sites and sink; got"),
        ({"H": matrix({(1, 2): 1})}, "H must be Hermitian"),
        ({"H": matrix({(3, 4): 1, (4, 3): 1})}, "H must couple only the sites 1 to 3"),
        ({"jumps": [matrix({(1, 0): 0.01})]}, "jumps[0] must take one site to itself"),
        ({"jumps": [JUMPS[0], matrix({(1, 2): 0.01})]}, "got entries at [(1, 2)]"),
        ({"jumps": [JUMPS[0] + JUMPS[1]]}, "got entries at [(1, 1), (2, 2)]"),
        ({"jumps": None}, "jumps must be a list of operators"),
        ({"t": -1}, "t must be finite and at least 0; got -1"),
        ({"dt": 0}, "dt must be finite and above 0"),
        ({"dt": 3000}, "The largest step that works is dt=2226"),
        ({"threshold": np.nan}, "threshold must be finite"),
        ({"entry_threshold": -1}, "entry_threshold must be finite and at least 0"),
        ({"t": 30000, "threshold": 0}, "the term count is limited"),
    ],
)
def test_bad_input_is_refused(change, message):
    with refuses(message):
        authors.terms(**{"H": H, "jumps": JUMPS, "t": 6000} | change)
