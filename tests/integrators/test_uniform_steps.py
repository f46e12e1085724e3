import numpy as np
import pytest

from paper_repro.integrators.uniform_steps import (
    build_uniform_schedule,
    place_marching_stops,
    place_restarting_stops,
)


def build(place_stops, times, dt, parts=1):
    """A schedule in which each step stands as its length."""
    return build_uniform_schedule(float, dt, *place_stops(np.array(times, float), dt), parts)


def lengths(*arguments):
    """For each time, the lengths of all the steps that lead to it."""
    paths = dict(build(*arguments).walk_from_start())
    return [paths[index] for index in range(len(paths))]


TIMES = [4.5, 0, 2, 0.5, 5, 4.5, 4]


def test_restarting_takes_one_shorter_step_first():
    expected = [[0.5, 2, 2], [], [2], [0.5], [1, 2, 2], [0.5, 2, 2], [2, 2]]
    assert lengths(place_restarting_stops, TIMES, 2) == expected
    schedule = build(place_restarting_stops, TIMES, 2)
    assert list(schedule.irregular_steps) == [0, 0.5, 1]
    assert [sum(stop.n_steps for stop in group) for group in schedule.groups] == [2, 3, 3]


def test_marching_goes_on_from_each_time():
    way = [0.5, 1.5, 2, 0.5, 0.5]
    assert lengths(place_marching_stops, TIMES, 2) == [
        way[:count] for count in (4, 0, 2, 1, 5, 4, 3)
    ]
    assert lengths(place_marching_stops, [2.5, 7.5], 2)[1] == [0.5, 2, 1, 2, 2]


@pytest.mark.parametrize("schedule", [place_restarting_stops, place_marching_stops])
def test_parts_cut_every_step_alike(schedule):
    whole, cut = (lengths(schedule, TIMES, 2, parts) for parts in (1, 4))
    assert cut == [np.repeat(np.divide(route, 4), 4).tolist() for route in whole]


@pytest.mark.parametrize("unit", [1e-12, 1, 1e12])
@pytest.mark.parametrize(("gap", "groups"), [(0, 1), (1e-12, 2)])
def test_first_steps_are_shared_if_they_differ_by_rounding_alone(unit, gap, groups):
    times = unit * np.array([0.03, 0.13, 0.73, 2.93 + gap])
    assert len(place_restarting_stops(times, unit * 0.1)[1]) == groups


def test_no_first_step_is_taken_for_none():
    assert place_restarting_stops(np.array([0, 1e-300]), 1)[1] == [0, 1e-300]


@pytest.mark.parametrize("unit", [1e-12, 1, 1e12])
@pytest.mark.parametrize(("dt", "shorter", "steps"), [(0.1, 0, 1), (0.025, 0, 4), (0.03, 1, 4)])
def test_evenly_spaced_times_march_by_the_same_steps(unit, dt, shorter, steps):
    stops, found = place_marching_stops(unit * np.linspace(0, 3, 31), unit * dt)
    assert (len(found), sum(stop.n_steps for stop in stops)) == (shorter, 30 * steps)


def test_marching_keeps_a_difference_just_above_rounding():
    assert lengths(place_marching_stops, [1, 2 + 2**-47], 1)[1] == [1, 2**-47, 1]


def test_marching_does_not_drift(rng):
    times = np.append(np.linspace(0, 7, 300), rng.uniform(0, 7, 5))
    reached = [sum(route) for route in lengths(place_marching_stops, times, 0.01)]
    np.testing.assert_allclose(reached, times, rtol=1e-13)  # The rounding of 1,000 additions.


@pytest.mark.parametrize("parts", [1, 2])
def test_a_schedule_holds_each_part_of_each_shorter_step(parts):
    own = build(place_marching_stops, [0.25, 0.75, 1.5], 1, parts).irregular_steps
    assert list(own) == list(np.repeat([0.25, 0.5, 0.75], parts) / parts)
