import numpy as np
import pytest

from paper_repro.algorithm.limits import require_room
from paper_repro.algorithm.reductions import merge_duplicates, merge_proportional
from paper_repro.algorithm.terms import Terms, extend
from verification.oracles import assert_close

from ..helpers import DAMPING, random_complex, refuses

A, B = random_complex(2, 3, 3)


def terms_of(*operators, weights=None):
    count = len(operators)
    weights = np.ones(count) if weights is None else np.array(weights, float)
    return Terms(np.array(operators), weights, np.arange(count)[:, None], np.eye(3) / 7)


def test_the_start_is_one_complex_identity_with_no_word():
    start = Terms.identity(3)
    assert_close(start.kraus(), [np.eye(3)])
    assert (start.operators.dtype, start.dropped.dtype) == (complex, complex)
    assert (start.words.shape, start.words.dtype) == ((1, 0), np.int64)
    assert start.lost_weight(np.eye(3) / 3) == 0


def test_words_list_the_earliest_factor_first_and_zero_products_go():
    terms = extend(extend(Terms.identity(2), DAMPING, 0), DAMPING, 0)
    assert terms.words.tolist() == [[0, 0], [1, 0], [0, 1]]
    assert_close(terms.operators[1:, 0, 1], [0.6, 0.48])


@pytest.mark.parametrize("scale", [1e-30, 1, 1e30])
def test_a_product_that_is_zero_but_for_rounding_goes_and_a_small_one_stays(scale):
    left, right = np.linalg.qr(A)[0].T[:2]
    terms = Terms.of(scale * np.outer(left, left.conj())[None])
    orthogonal = scale * np.outer(right, right.conj())
    assert len(extend(terms, orthogonal[None], 0)) == 0
    assert len(extend(terms, orthogonal[None] + 1e-13 * scale * np.eye(3), 0)) == 1


def test_a_norm_at_the_threshold_is_dropped_with_its_weight():
    terms = Terms(
        np.eye(2, dtype=complex)[None], np.array([3.0]), np.zeros((1, 0)), np.zeros((2, 2))
    )
    pruned = extend(terms, DAMPING, 0.6)
    assert pruned.weights.tolist() == [3]
    assert_close(pruned.lost_weight(np.diag([0.5, 0.5])), 3 * 0.36 * 0.5)


def test_duplicates_add_their_multiplicities_and_keep_the_first_word():
    merged = merge_duplicates(terms_of(A, B, A, 2 * A, -A, B, weights=[1, 2, 3, 4, 5, 6]))
    assert merged.weights.tolist() == [4, 8, 4, 5]
    assert merged.words.ravel().tolist() == [0, 1, 3, 4]
    assert_close(merged.dropped, np.eye(3) / 7)


def test_the_largest_of_proportional_terms_stands_for_them():
    merged = merge_proportional(terms_of(A, B, 2j * A, -A, A / 2, weights=[1, 2, 3, 4, 16]))
    assert_close(merged.operators, [B, 2j * A])
    assert_close(merged.weights, [2, 3 + (1 + 4 + 4) / 4])


@pytest.mark.parametrize("merge", [merge_duplicates, merge_proportional])
@pytest.mark.parametrize("scale", [1e-20, 1, 1e20])
def test_equality_is_relative_to_the_norm(merge, scale):
    near = terms_of(*(scale * (A + gap * B) for gap in (0, 1e-14, 1e-10, 1e-10 + 1e-14)))
    assert len(merge(near)) == 2
    assert len(merge(near, 1e-8)) == 1


@pytest.mark.parametrize("merge", [merge_duplicates, merge_proportional])
def test_many_near_neighbours_are_told_apart(merge):
    """Their projections overlap, so several rounds of comparison are needed."""
    others = A + 1e-3 * random_complex(60, 3, 3, seed=1)
    nudged = others + 1e-5 * random_complex(60, 3, 3, seed=2)
    assert merge(terms_of(*others, *nudged), 1e-4).weights.round(2).tolist() == [2] * 60


@pytest.mark.parametrize("merge", [merge_duplicates, merge_proportional])
def test_no_terms(merge):
    assert len(merge(extend(Terms.identity(2), DAMPING, 5))) == 0


@pytest.mark.parametrize(("dimension", "limit"), [(2, 100_000), (32, 4096)])
def test_room(dimension, limit):
    require_room(limit, dimension)
    with refuses(f"limited to {limit} at dimension {dimension}", f"reaches {limit + 1}"):
        require_room(limit + 1, dimension)


def test_growth_stops_at_the_limit():
    terms = Terms.of(np.tile(np.eye(2, dtype=complex), (60_000, 1, 1)))
    with refuses("at dimension 2", "reaches 120000"):
        extend(terms, DAMPING, 0)


def test_duplicates_just_inside_the_tolerance_merge_in_any_direction():
    terms, turns = random_complex(2, 100, 3, 3, seed=3)
    turns *= np.linalg.norm(terms, axis=(1, 2), keepdims=True) / np.linalg.norm(
        turns, axis=(1, 2), keepdims=True
    )
    assert len(merge_duplicates(terms_of(*terms, *(terms + 0.9e-6 * turns)), 1e-6)) == 100
