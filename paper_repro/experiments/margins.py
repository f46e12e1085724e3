"""A certificate that rounding in the arithmetic cannot move the count of terms.

The count is the number of different matrices among the products whose Frobenius norm is
above the threshold. It is the count of exact arithmetic if, at every step,

- no product's norm is within the rounding bound of the threshold, and
- products that algebra does not prove equal lie more than twice that bound apart.

This says nothing about the rounding of the printed parameters; `sensitivity` treats that.
"""

from itertools import pairwise

import numpy as np
from scipy.spatial.distance import pdist

from ..algorithm.arrays import EPSILON, Complex, Integers, frobenius
from ..algorithm.kraus import euler_step
from ..algorithm.terms import Terms, extend
from ..paper import fmo
from .tables import Table

# The error allowed in one computed Kraus operator, in Frobenius norm. This is the one
# assumption. The tests hold the FMO operators to a tenth of it, against 40-digit arithmetic.
OPERATOR_ERROR = 1e-13


def rounding_bound(factors: int, dimension: int) -> float:
    """The largest error of a computed product of contractions, in Frobenius norm.

    A contraction does not enlarge the error so far. To first order, each factor adds its
    own error and that of one complex multiplication, at most (n + 2)·ε·‖A‖·‖B‖, where
    ‖A‖·‖B‖ ≤ n.
    """
    return factors * (OPERATOR_ERROR + (dimension + 2) * EPSILON * dimension)


def margins(model: fmo.Model, threshold: float = fmo.THRESHOLD, steps: int = 6) -> Table:
    """For each step of 2000 a.u. of a model from `fmo.build`, the count and its margins.

    Columns:
        kept, distinct: The products above the threshold, and the different ones among them.
        to_threshold: The least distance of any product's norm from the threshold.
        equal_within: The largest computed distance between products that are equal.
        distinct_by: The least computed distance between the others.
        rounding_bound: The most by which rounding can move a product.
        certified: Whether rounding cannot change this step's count.
    """
    kraus = euler_step(model.H, model.c_ops, fmo.DT)
    terms = Terms.identity(len(model.H))
    rows = []
    for step in range(1, steps + 1):
        margin = np.abs(frobenius(kraus[:, None] @ terms.operators) - threshold).min()
        terms = extend(terms, kraus, threshold)
        labels = _equal_by_algebra(terms.words, model.c_ops)
        distances = pdist(terms.operators.reshape(len(terms), -1).view(float))
        equal = pdist(labels[:, None]) == 0
        within, gap = distances[equal].max(initial=0), distances[~equal].min(initial=np.inf)
        bound = rounding_bound(step, len(model.H))
        rows.append(
            {
                "step": step,
                "kept": len(terms),
                "distinct": labels.max() + 1,
                "to_threshold": margin,
                "equal_within": within,
                "distinct_by": gap,
                "rounding_bound": bound,
                "certified": margin > bound and within <= 2 * bound < gap,
            }
        )
    return Table.of_rows("margins", rows)


def _equal_by_algebra(words: Integers, jumps: Complex) -> Integers:
    """Labels from 0 up, shared by products that are equal whatever the parameters' values.

    Each jump is c·|a⟩⟨b|. So a product is the column that follows its last jump, times the
    row that precedes its first, times the c's and a number ⟨b|(U·M₀)ᵍ·U|a⟩ for each g steps
    between two jumps. Numbers commute. With H real and M₀ diagonal, a and b may also swap.
    """
    index, to, source = np.nonzero(jumps)
    size = jumps[index, to, source]
    known: dict[object, int] = {}
    labels = []
    for word in words:
        times = np.flatnonzero(word)
        taken = word[times] - 1
        ends = (*times[:1], *source[taken[:1]], *times[-1:], *to[taken[-1:]])
        links = zip(np.diff(times), pairwise(taken), strict=True)
        numbers = sorted((gap, *sorted((to[j], source[k]))) for gap, (j, k) in links)
        key = (ends, tuple(numbers), tuple(np.sort(size[taken])))
        labels.append(known.setdefault(key, len(known)))
    return np.array(labels)
