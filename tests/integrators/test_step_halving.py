import numpy as np
import pytest

from paper_repro import solve
from paper_repro.algorithm.beyond.step_size import choose_step
from paper_repro.algorithm.kraus import euler_step
from paper_repro.channels.schedule import Stop
from paper_repro.integrators.step_halving import _add_error_checkpoints
from paper_repro.reference import mesolve
from verification.oracles import states_of, tomography

from ..helpers import DECAY, QUTRIT, SIGMA_X, refuses

EXCITED = np.diag([0, 1]).astype(complex)


@pytest.mark.parametrize(("order", "tol"), [(1, 1e-3), (2, 1e-6)])
@pytest.mark.parametrize("times", [[2.0], [0.3, 1.0, np.pi], [0.01, 0.0137]])
def test_the_estimate_is_the_true_error_with_its_safety_factor(order, tol, times):
    """The factor is 1.25. The next order in δt moves the ratio by a few percent."""
    problem = {**QUTRIT, "tlist": times, "e_ops": tomography(3)}
    result = solve(**problem, order=order, tol=tol)
    errors = states_of(result) - mesolve(**problem).states
    assert 1.2 < result.error_estimate / np.linalg.norm(errors, "nuc", axis=(1, 2)).max() < 1.3


@pytest.mark.parametrize("order", [1, 2])
@pytest.mark.parametrize("tol", [1e-3, 1e-4, 1e-5])
def test_the_step_is_not_needlessly_short(order, tol):
    """Twice the step would have 2^order times the error, which is past tol."""
    assert 0.9 * tol / 2**order < solve(**QUTRIT, order=order, tol=tol).error_estimate <= tol


def test_the_search_goes_straight_to_the_step():
    lengths = []

    def step(H, jumps, dt):
        lengths.append(dt)
        return euler_step(H, jumps, dt)

    dt, _ = choose_step(step, 1, SIGMA_X, DECAY[None], EXCITED, np.array([2.0]), 1e-5)
    assert lengths[0] == 0.125  # The largest 2/2^k under 0.5/(rate 1 + energy range 2).
    assert lengths[-2:] == [dt, dt / 2]
    assert len(lengths) <= 6


@pytest.mark.parametrize("start", [0, 0.3])
def test_evenly_spaced_times_are_whole_steps(start):
    result = solve(SIGMA_X, EXCITED, np.arange(start, 3.1, 0.3), [DECAY])
    assert not any(stop.irregular_steps for stop in result.plan.evolution.schedule.stops)


def test_a_relaxed_state_is_not_trusted_without_its_transient():
    """At t = 256 any step gives the steady state. At t = 1 the trace norm must be within 0.1."""
    dt = solve(0 * SIGMA_X, EXCITED, [256], [DECAY]).dt
    assert 0.1 / 4 < 2 * abs((1 - dt) ** (1 / dt) - np.exp(-1)) < 0.1


def test_without_jumps_one_step_is_enough():
    assert solve(100 * SIGMA_X, EXCITED, [0.7, 3]).dt == 3


@pytest.mark.parametrize(("rate", "dt"), [(0, 1), (4, 0.25)])
def test_time_zero_alone(rate, dt):
    result = solve(SIGMA_X, EXCITED, [0], [rate**0.5 * DECAY])
    assert (result.dt, result.error_estimate) == (dt, 0)


def test_the_estimate_includes_rounding():
    """The ground state is at rest, so both runs agree exactly. 2·10⁹ steps still round."""
    result = solve(0 * SIGMA_X, [1, 0], [1e9], [DECAY])
    assert 2e9 * 1e-16 < result.error_estimate < 2e9 * 1e-14


def test_an_unreachable_tol_is_an_error():
    with refuses("tol=1e-12 cannot be reached with order=1", "steps", "Raise tol, or use order=2"):
        solve(**QUTRIT, tol=1e-12)


def test_the_error_says_how_many_steps_it_would_take():
    """The first trial is half the decay time."""
    with refuses("at least 2.25e+15 steps"):
        solve(0 * SIGMA_X, EXCITED, [2.0**50], [DECAY])


@pytest.mark.parametrize("unit", [2.0**-40, 1, 2.0**40])
def test_a_transient_is_watched_thousands_of_steps_out(unit):
    """A fast drive forces a short first trial. This step's decay rate is still doubled there."""

    def step(H, jumps, dt):
        return euler_step(0 * H, jumps * np.sqrt(1 + 4096 * dt / unit), dt)

    problem = (500 * SIGMA_X / unit, DECAY[None] / unit**0.5, EXCITED)
    dt, _ = choose_step(step, 1, *problem, np.array([256 * unit]), 1e-3)
    assert 4096 * dt / unit < 0.25


def test_the_step_divides_the_spacing_by_a_power_of_two():
    assert np.log2(0.7 / solve(SIGMA_X, EXCITED, [0.7, 1.4, 2.1], [DECAY]).dt).round(9) % 1 == 0


def test_a_phase_too_large_for_tol_is_an_error_even_in_one_step():
    with refuses("tol=1e-09 cannot be reached", "a phase of 1e+13"):
        solve(1e9 * SIGMA_X, EXCITED, [1e4], tol=1e-9)


def test_a_vanishing_first_time():
    assert solve(SIGMA_X, EXCITED, [1e-320, 1], [DECAY]).populations[0, 1] == pytest.approx(1)


@pytest.mark.parametrize("asked", [[3, 5, 40], [1, 2, 3, 6, 12, 24], [1000]])
def test_a_run_is_watched_whenever_its_steps_would_more_than_double(asked):
    gaps = np.diff([0, *asked]).tolist()
    stops = _add_error_checkpoints([Stop(i, range(0), gap) for i, gap in enumerate(gaps)])
    reached = np.cumsum([0, *(stop.n_full_steps for stop in stops)])
    assert reached[1:][[stop.time_index is not None for stop in stops]].tolist() == asked
    for stop, before, after in zip(stops, reached, reached[1:], strict=False):
        assert before < after <= max(2 * before, 1)
        if stop.time_index is None:
            assert min(each for each in asked if each > before) > 2 * before


def test_a_phase_past_rounding_is_left_out_only_if_it_can_never_act():
    fast, plus = np.diag([0, 1e17]), [0.6, 0.8]
    assert solve(fast, EXCITED, [1], [DECAY]).populations[0, 1] == pytest.approx(1 / np.e, abs=1e-3)
    # In the first H turns the state. In the second it turns a coherence that the jump makes.
    for state, jump in ((plus, DECAY), (EXCITED, DECAY + np.diag([0, 1]))):
        with refuses("tol=0.001 cannot be reached"):
            solve(fast, state, [1], [jump])


@pytest.mark.parametrize("tol", [0.1, 1e-3, 2e-8])
@pytest.mark.parametrize("time", [8, 12, 16, 20])
def test_the_tail_of_a_decay_that_both_runs_cut_short_is_in_the_estimate(time, tol):
    result = solve(0 * SIGMA_X, np.diag([0.7, 0.3]), [time], [DECAY], tol=tol)
    assert 2 * abs(result.populations[0, 1] - 0.3 * np.exp(-time)) <= result.error_estimate <= tol
