"""Section S1: amplitude damping at finite temperature, from any state and for any rates."""

from functools import partial

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from paper_repro import solve, solve_channel
from paper_repro.paper import damping

from . import strategies
from .oracles import assert_close
from .strategies import rate_pairs, states

NO_HAMILTONIAN = np.zeros((2, 2))


def test_at_the_limit_of_eq14_equal_rates_never_settle():
    """Eq. S6 forgets the start as (1 − p₁ − p₂)^S. Only p₁ = p₂ = 1 makes that a bit flip."""
    jumps, start = damping.thermal_jumps(1, 1), np.diag([0.9, 0.1])
    flipping = solve(NO_HAMILTONIAN, start, [1000, 1001], jumps, dt=1)
    assert_close(flipping.populations[:, 0], [0.9, 0.1])
    settled = solve(NO_HAMILTONIAN, start, [0.98 * 1000], jumps, dt=0.98)
    assert_close(settled.populations[0], [0.5, 0.5])


@given(states(2), rate_pairs, st.floats(0.001, 1))
def test_steps_follow_eq_s6(rho, rates, dt):
    """Both from the operators of Eq. S5, and from the Lindblad equation through Eq. 14.

    Steps go up to the limit of Eq. 14. Each of 10⁴ steps adds a few 1e-16 of rounding.
    """
    steps, (p1, p2) = np.array([0, 1, 2, 7, 30, 10**4]), dt * np.array(rates)
    closed = damping.iterated_ground_population(p1, p2, rho[0, 0].real, steps)
    for result in (
        solve_channel(damping.thermal_step(p1, p2), rho, steps),
        solve(NO_HAMILTONIAN, rho, dt * steps, damping.thermal_jumps(*rates), dt=dt),
    ):
        assert_close(result.populations[:-1, 0], closed[:-1])
        assert_close(result.populations[-1, 0], closed[-1], 1e-10)


@given(states(2), rate_pairs, st.sampled_from([1e-2, 1e-4, 1e-6]))
def test_short_steps_follow_eq_s4(rho, rates, dt):
    """For x = (γ₁ + γ₂)·δt ≤ ½, (1 − x)^s is within x/2 of exp(−xs) at every s."""
    times = np.array([0.1, 0.5, 1, 3])
    result = solve(NO_HAMILTONIAN, rho, times, damping.thermal_jumps(*rates), dt=dt)
    closed = damping.exact_ground_population(*rates, rho[0, 0].real, times)
    assert_close(result.populations[:, 0], closed, sum(rates) * dt / 2)


@given(states(2), strategies.rates, strategies.rates)
def test_naive_operators_follow_eq_s3_to_the_wrong_limit(rho, gamma1, gamma2):
    """The populations end up exchanged, whatever the rates."""
    times = np.array([0, 0.3, 2, 100 / min(gamma1, gamma2)])
    result = solve_channel(partial(damping.naive_thermal_damping, gamma1, gamma2), rho, times)
    closed = damping.naive_ground_population(gamma1, gamma2, rho[0, 0].real, times)
    assert_close(result.populations[:, 0], closed)
    assert_close(result.populations[-1], rho.diagonal()[::-1])
