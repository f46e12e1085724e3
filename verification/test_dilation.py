"""Eq. 3 and the text under Eq. 15: dilations as matrices."""

from functools import reduce

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from paper_repro.algorithm.dilation import dilate

from .oracles import assert_close
from .strategies import contractions, dimensions


@given(dimensions.flatmap(contractions))
def test_blocks_are_those_of_eq3(operator):
    """A defect operator is the one positive matrix whose square is I − M†M."""
    unitary, n, adjoint = dilate(operator), len(operator), operator.conj().T
    assert_close(unitary[n:, n:], -adjoint)
    for defect, gram in (
        (unitary[n:, :n], adjoint @ operator),
        (unitary[:n, n:], operator @ adjoint),
    ):
        assert_close(defect, defect.conj().T)
        assert_close(defect @ defect + gram, np.eye(n))
        assert_close(np.minimum(np.linalg.eigvalsh(defect), 0), 0)


@given(dimensions.flatmap(lambda n: st.lists(contractions(n), min_size=2, max_size=5)))
def test_n_dilations_multiply(factors):
    n = len(factors[0])
    unitaries = dilate(np.array(factors), len(factors))
    product = reduce(np.matmul, unitaries)
    assert_close(product[:n, :n], reduce(np.matmul, factors))
    assert_close(product.conj().T @ product, np.eye((len(factors) + 1) * n))


@given(st.floats(0, 1), st.floats(0, 1))
def test_one_dilations_do_not_multiply(a, b):
    """Why Eq. 5 needs a 2-dilation: for numbers, the corner is cos(θa − θb) and not ab."""
    corner = (dilate(np.array([[a]], complex)) @ dilate(np.array([[b]], complex)))[0, 0]
    # arccos turns a rounding of 1e-16 next to 1 into one of 1e-8.
    assert_close(corner, np.cos(np.arccos(a) - np.arccos(b)), 1e-7)
