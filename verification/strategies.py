"""Hypothesis strategies: complex, non-normal models of dimension 2 to 8, with their edges.

Hypothesis chooses the spectra and the rates, where the edges are. A drawn seed supplies
the eigenvectors. test_strategies.py shows that every edge is reached.
"""

from typing import NamedTuple

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.stats import unitary_group

dimensions = st.integers(2, 8)
small_dimensions = st.integers(2, 4)
_seeds = st.integers(0, 2**32 - 1)
_tiny = st.integers(3, 16).map(lambda decades: 10.0**-decades)
_unit_interval = st.one_of(
    st.floats(0.1, 1), st.sampled_from([0.0, 1.0]), _tiny, _tiny.map(lambda x: 1 - x)
)


class Model(NamedTuple):
    """‖H‖ ≤ 1, and ‖ΣL†L‖ is 1 unless every rate is 0. So dt = 1 is the limit of Eq. 14."""

    H: np.ndarray
    rho: np.ndarray
    jumps: np.ndarray


steps = st.one_of(st.floats(1e-3, 1), st.just(1.0))
# The unit of time, so that nothing can rely on rates of 1.
units = st.sampled_from([1.0, 0.03, 50.0])
rates = st.one_of(st.floats(0.05, 1), st.sampled_from([1e-9, 1e-4]))
# Decay and excitation. The larger rate is 1, and the smaller may be 0.
rate_pairs = st.one_of(rates, st.just(0.0)).flatmap(lambda r: st.permutations([1.0, r]))


@st.composite
def unitaries(draw, n):
    """Mostly a Haar-random basis, and sometimes a permutation, which keeps exact zeros."""
    rng = np.random.default_rng(draw(_seeds))
    if draw(st.integers(0, 4)) == 4:
        return np.eye(n, dtype=complex)[rng.permutation(n)]
    return unitary_group.rvs(n, random_state=rng)


@st.composite
def spectra(draw, n):
    """n numbers in [0, 1]: any, all equal, or all but one zero."""
    kind = draw(st.sampled_from(["any", "any", "any", "equal", "single"]))
    if kind == "any":
        return np.array(draw(st.lists(_unit_interval, min_size=n, max_size=n)))
    return draw(_unit_interval) * (np.ones(n) if kind == "equal" else np.eye(n)[0])


@st.composite
def contractions(draw, n):
    return (draw(unitaries(n)) * draw(spectra(n))) @ draw(unitaries(n))


@st.composite
def hermitians(draw, n):
    basis = draw(unitaries(n))
    matrix = (basis * (2 * draw(spectra(n)) - 1)) @ basis.conj().T
    return (matrix + matrix.conj().T) / 2


@st.composite
def states(draw, n):
    weights, basis = draw(spectra(n)), draw(unitaries(n))
    weights[0] = 1
    return (basis * weights / weights.sum()) @ basis.conj().T


@st.composite
def models(draw, sizes=dimensions, most_jumps=3):
    n = draw(sizes)
    weights = st.one_of(st.floats(0.1, 1), st.floats(0.1, 1), st.just(0.0), _tiny)
    count = draw(st.integers(1, most_jumps))
    jumps = np.array([np.sqrt(draw(weights)) * draw(contractions(n)) for _ in range(count)])
    return Model(draw(hermitians(n)), draw(states(n)), jumps / (np.sqrt(total_rate(jumps)) or 1))


@st.composite
def circuits(draw):
    """A unitary of a dilation's size, 2n, and a state of n entries."""
    n = draw(small_dimensions)
    return draw(unitaries(2 * n)), draw(unitaries(n))[:, 0]


@st.composite
def channels(draw, n, most_operators=3):
    """Kraus operators cut from a unitary on a larger space, so they owe nothing to Eq. 14."""
    count = draw(st.integers(1, most_operators))
    return draw(unitaries(count * n))[:, :n].reshape(count, n, n)


@st.composite
def redundant_channels(draw, n):
    """A channel with one operator split into copies and multiples, so that terms do merge."""
    first, *rest = draw(channels(n, 2))
    shares = draw(st.sampled_from([[1], [0.5**0.5] * 2, [0.6, -0.8j], [0.5, 0.5, 0.5j**0.5]]))
    return np.array([share * first for share in shares] + rest)


def total_rate(jumps):
    return np.linalg.norm(np.vstack(jumps), 2) ** 2


def examples(strategy, count):
    """The examples that a seeded property with this strategy would meet."""
    found = []
    settings(max_examples=count, derandomize=True)(given(strategy)(lambda x: found.append(x)))()
    return found


def costly(share):
    """Settings for a slow property: this share of the profile's examples."""
    return settings(max_examples=round(settings().max_examples * share))
