import pickle

import numpy as np
import pytest

from paper_repro.algorithm.beyond.timetable import (
    Group,
    Steps,
    Stop,
    filled,
    in_sequence,
    marching,
    restarting,
)


def routes(table):
    """For each position, all the steps that lead to it."""
    found = {}
    for group in table.groups:
        taken = []
        for position, own, whole in group.stops:
            assert whole >= 0
            found[position] = taken = [*taken, *(table.own[i] for i in own), *[table.step] * whole]
        assert group.steps == len(taken)
    return [found[position] for position in range(len(found))]


def lengths(schedule, times, dt, parts=1):
    """The routes, with each step standing as its length."""
    return routes(filled(schedule(np.array(times, float), dt), float, dt, parts))


TIMES = [4.5, 0, 2, 0.5, 5, 4.5, 4]


def test_restarting_takes_one_shorter_step_first():
    expected = [[0.5, 2, 2], [], [2], [0.5], [1, 2, 2], [0.5, 2, 2], [2, 2]]
    assert lengths(restarting, TIMES, 2) == expected
    firsts, groups = restarting(np.array(TIMES), 2)
    assert (firsts, [group.steps for group in groups]) == ([0, 0.5, 1], [2, 3, 3])


def test_marching_goes_on_from_each_time():
    way = [0.5, 1.5, 2, 0.5, 0.5]
    assert lengths(marching, TIMES, 2) == [way[:count] for count in (4, 0, 2, 1, 5, 4, 3)]
    assert lengths(marching, [2.5, 7.5], 2)[1] == [0.5, 2, 1, 2, 2]


@pytest.mark.parametrize("schedule", [restarting, marching])
def test_parts_cut_every_step_alike(schedule):
    whole, cut = (lengths(schedule, TIMES, 2, parts) for parts in (1, 4))
    assert cut == [np.repeat(np.divide(route, 4), 4).tolist() for route in whole]


@pytest.mark.parametrize("unit", [1e-12, 1, 1e12])
@pytest.mark.parametrize(("gap", "groups"), [(0, 1), (1e-12, 2)])
def test_first_steps_are_shared_if_they_differ_by_rounding_alone(unit, gap, groups):
    times = unit * np.array([0.03, 0.13, 0.73, 2.93 + gap])
    assert len(restarting(times, unit * 0.1)[1]) == groups


def test_no_first_step_is_taken_for_none():
    assert restarting(np.array([0, 1e-300]), 1)[0] == [0, 1e-300]


@pytest.mark.parametrize("unit", [1e-12, 1, 1e12])
@pytest.mark.parametrize(("dt", "shorter", "steps"), [(0.1, 0, 1), (0.025, 0, 4), (0.03, 1, 4)])
def test_evenly_spaced_times_march_by_the_same_steps(unit, dt, shorter, steps):
    found, (group,) = marching(unit * np.linspace(0, 3, 31), unit * dt)
    assert (len(found), group.steps) == (shorter, 30 * steps)


def test_marching_keeps_a_difference_just_above_rounding():
    assert lengths(marching, [1, 2 + 2**-47], 1)[1] == [1, 2**-47, 1]


def test_marching_does_not_drift(rng):
    times = np.append(np.linspace(0, 7, 300), rng.uniform(0, 7, 5))
    reached = [sum(route) for route in lengths(marching, times, 0.01)]
    np.testing.assert_allclose(reached, times, rtol=1e-13)  # The rounding of 1,000 additions.


def test_steps_that_all_differ_are_taken_in_turn():
    table = in_sequence("abcd", [3, 0, 1, 3])
    assert ["".join(route) for route in routes(table)] == ["abc", "", "a", "abc"]
    assert table.step == "a"


def test_a_group_counts_steps_of_both_kinds():
    assert Group([Stop(0, range(2), 3), Stop(None, range(2, 3), 10)]).steps == 16


def test_steps_are_built_in_fixed_batches_and_only_the_latest_is_kept():
    built = []
    steps = Steps(lambda indices: built.append(indices) or [10 * i for i in indices], 7, 3)
    assert (len(steps), built) == (7, [])
    assert [steps[i] for i in (4, 3, 5, 6, 0, 4)] == [40, 30, 50, 60, 0, 40]
    assert built == [range(3, 6), range(6, 7), range(3), range(3, 6)]


def test_steps_pickle_as_their_recipe_if_it_can_be_and_else_as_a_list():
    recipe = pickle.dumps(Steps(list, 10**6, 2))
    assert len(recipe) < 200
    assert (len(pickle.loads(recipe)), pickle.loads(recipe)[54321]) == (10**6, 54321)
    assert pickle.loads(pickle.dumps(Steps(lambda i: list(i), 3))) == [0, 1, 2]


@pytest.mark.parametrize("parts", [1, 2])
def test_a_timetable_holds_each_part_of_each_shorter_step(parts):
    own = filled(marching(np.array([0.25, 0.75, 1.5]), 1), float, 1, parts).own
    assert [own[i] for i in range(len(own))] == list(np.repeat([0.25, 0.5, 0.75], parts) / parts)
