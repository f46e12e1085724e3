"""Decide the steps that take a model to the times asked for."""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from ..algorithm.arrays import Complex, Real
from ..algorithm.beyond import varying
from ..algorithm.beyond.fourth_order import runge_kutta_step
from ..algorithm.beyond.second_order import midpoint_step
from ..algorithm.beyond.step_size import Choice, Goal, Step, search
from ..algorithm.beyond.survey import Sample, divided, require_few, survey
from ..algorithm.beyond.timetable import Timetable, filled, marching, restarting
from ..algorithm.kraus import euler_step, total_rate
from ..algorithm.measurement import Observable
from ..inputs import Model
from .capacity import require_capacity, require_countable
from .evolution import foresee_terms, step_meter
from .options import Options
from .plan import Plan

STEPS: dict[int, Step] = {1: euler_step, 2: midpoint_step, 4: runge_kutta_step}


def planned(
    model: Model,
    rho: Complex,
    observables: list[Complex],
    times: Real,
    options: Options,
    sample: Sample | None = None,
) -> tuple[Plan, Choice]:
    """The plan, and how its steps were chosen. `sample` may stand in for the model's own."""
    assert options.order is not None
    plan = partial(Plan, rho, [Observable.of(a) for a in observables], times)

    def admit(table: Timetable) -> None:
        """Refuse a run while its steps are still long, and trying them is cheap."""
        trial = plan(table, options)
        require_capacity(trial)
        foresee_terms(trial)

    longest = options.max_step or math.inf
    goal = Goal(options.order, options.tol or 0, longest, admit, step_meter(options))
    if options.shots and not model.constant:  # The survey of a large model takes seconds.
        foresee_terms(plan(_frozen(model, STEPS[options.order]), options))
    choose = _constant if model.constant else _varying
    choice = choose(model, sample or model.sample, rho, times, options, goal)
    return plan(choice.table, replace(options, dt=choice.dt)), choice


def _frozen(model: Model, step: Step) -> Timetable:
    """Long steps through the whole run, with the operators as they are at its start."""
    (hamiltonian,), (jumps,) = model.sample(np.array([model.start]))
    span = model.end - model.start
    dt = span / max(2 * span * total_rate(jumps), 1)
    return filled(restarting(np.array([span]), dt), partial(step, hamiltonian, jumps), dt)


def _constant(
    model: Model, sample: Sample, rho: Complex, times: Real, options: Options, goal: Goal
) -> Choice:
    (hamiltonian,), (jumps,) = sample(np.array([model.start]))
    model.judge()
    step, elapsed = STEPS[goal.order], times - model.start
    if options.dt is None:
        # Where every step multiplies the products, no time may add a step to later ones.
        schedule = marching if options.squares else restarting
        if options.squares and elapsed.any() and jumps.any():
            # A step past the widest gap would never be taken.
            widest = float(np.diff(np.union1d(elapsed, [0])).max()) * (1 + 1e-9)
            goal = goal._replace(longest=min(goal.longest, widest))
        return search(step, hamiltonian, jumps, rho, elapsed, goal, schedule)
    dt = min(options.dt, goal.longest)
    require_countable(float(elapsed.max()) / dt, options)
    table = filled(restarting(elapsed, dt), partial(step, hamiltonian, jumps), dt)
    if options.method == "stinespring":  # With a dt, the other methods run as far as they can.
        goal.admit(table)
    return Choice(table, dt)


def _varying(
    model: Model, sample: Sample, rho: Complex, times: Real, options: Options, goal: Goal
) -> Choice:
    """No step crosses a time that was asked for, or one at which a coefficient was sampled."""
    inside = model.grid[(model.grid > model.start) & (model.grid < model.end)]
    edges, step = np.unique([model.start, *times, *inside]), STEPS[goal.order]
    longest = min(options.dt or math.inf, goal.longest)
    # A cell that is a whole number of steps but for rounding takes no further one.
    counts = np.ceil(np.diff(edges) / longest * (1 - 1e-9)).clip(1)
    require_few(counts.sum())
    edges = divided(edges, counts.astype(int))
    if options.dt is None:
        cells = survey(sample, len(rho), edges, goal.tol)
        choice = varying.search(step, sample, cells, rho, times, goal)
    else:
        choice = Choice(varying.between(step, sample, edges, edges.searchsorted(times)), longest)
        goal.admit(choice.table)
        for index in range(len(edges) - 1):  # Each step checks its operators as it is built.
            choice.table.own[index]
    model.judge()
    return choice
