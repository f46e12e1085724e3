import numpy as np
import pytest

from paper_repro import solve
from paper_repro.algorithm.beyond.second_order import midpoint_step
from paper_repro.algorithm.beyond.step_size import Goal
from paper_repro.algorithm.beyond.survey import Cells
from paper_repro.algorithm.beyond.varying import between, search

from ..helpers import DECAY, SIGMA_X, refuses


@pytest.mark.parametrize(("n", "jumps", "batch"), [(2, 0, 1024), (16, 3, 64), (32, 20, 1)])
def test_steps_are_built_in_batches_that_fit_in_memory(n, jumps, batch):
    asked = []

    def sample(times):
        asked.append(len(times))
        return np.zeros((len(times), n, n)), np.zeros((len(times), jumps, n, n))

    between(lambda H, jumps, dt: H, sample, np.arange(2000.0), np.array([1999]))
    assert asked == [1, batch]


def searched(missed=0.0, tol=1e-3):
    """H = t²·X up to t = 1. The midpoint rule's angle is 1/(12·steps²) short."""

    def sample(times):
        return times[:, None, None] ** 2 * SIGMA_X, np.zeros((len(times), 0, 2, 2), complex)

    tried, cells = [], Cells(np.array([0, 1.0]), np.array([2.0]), missed, 1)
    goal = Goal(2, tol, admit=lambda table: tried.append(table.groups[0].steps))
    return search(midpoint_step, sample, cells, np.diag([1, 0j]), np.array([1.0]), goal), tried


@pytest.mark.parametrize(("missed", "steps"), [(0, 16), (6e-4, 26)])
def test_the_search_goes_straight_to_the_steps_that_leave_room_for_what_was_missed(missed, steps):
    choice, tried = searched(missed)
    assert (tried, choice.dt) == ([4, steps], 1 / steps)
    assert choice.estimate == pytest.approx(1.25 * 2 / (12 * steps**2) + missed)


def test_a_first_trial_that_meets_tol_is_taken():
    assert searched(tol=0.0131)[1] == [4]
    assert searched(tol=0.0129)[1] == [4, 5]


def test_what_was_missed_must_leave_the_steps_a_third_of_tol():
    with refuses("tol=0.001 cannot be reached", "not smooth", "0.0007"):
        searched(missed=7e-4)


def test_a_constant_model_takes_no_step_past_the_widest_gap():
    assert solve(SIGMA_X, [1, 0], [0.25, 0.5, 0.75, 1], [1e-3 * DECAY]).dt == 0.25
