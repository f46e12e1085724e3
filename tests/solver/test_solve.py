"""The interface of `solve` and `solve_channel`."""

import copy
import dataclasses
import inspect

import numpy as np
import pytest
import qutip
import scipy.sparse
from qiskit.providers.fake_provider import GenericBackendV2
from qiskit.transpiler import generate_preset_pass_manager
from qiskit_aer.primitives import SamplerV2

from paper_repro import mesolve, solve, solve_channel
from paper_repro.execution import aer
from paper_repro.solver.route import build_route
from verification.oracles import assert_close, assert_within_noise

from ..helpers import DAMPING, DECAY, QUTRIT, SIGMA_X


def test_shapes_and_defaults():
    result = solve(**QUTRIT)
    assert result.populations.shape == result.populations_stderr.shape == (2, 3)
    assert result.expect.shape == result.expect_stderr.shape == (1, 2)
    assert result.terms.shape == result.lost_weight.shape == (2,)
    assert not result.populations_stderr.any()
    assert (result.circuits, result.seed, result.options.tol) == (0, None, 1e-3)
    assert (result.options.order, result.options.reduction) == (1, "minimal")


def test_result_is_frozen():
    result = solve(**QUTRIT, dt=0.5)
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.populations = None
    with pytest.raises(ValueError, match="read-only"):
        result.populations[0, 0] = 1


def test_input_is_left_as_it_was():
    problem = {**copy.deepcopy(QUTRIT), "tlist": np.array([1.0, 0.3])}
    before = copy.deepcopy(problem)
    solve(**problem, dt=0.5, shots=5)
    np.testing.assert_equal(problem, before)
    assert problem["tlist"].flags.writeable


@pytest.mark.parametrize("options", [{}, {"reduction": "none"}, {"method": "reset"}])
def test_times_in_any_order_give_what_each_gives_alone(options):
    times = [1.3, 0, 0.3, 2.0, 1.3, 0.8]
    together = solve(**QUTRIT | {"tlist": times}, dt=0.5, **options)
    alone = [solve(**QUTRIT | {"tlist": [t]}, dt=0.5).populations[0] for t in times]
    assert together.times.tolist() == times
    assert_close(together.populations, alone)
    assert_close(together.populations[1], QUTRIT["rho0"].diagonal())


@pytest.mark.parametrize("form", [np.ndarray.tolist, qutip.Qobj, scipy.sparse.csr_array])
def test_forms_of_a_matrix(form):
    result = solve(form(SIGMA_X), [1, 0], [1], [form(DECAY)], [form(SIGMA_X)], dt=0.5)
    assert_close(result.populations, solve(SIGMA_X, [1, 0], [1], DECAY, dt=0.5).populations)


def test_dimension_one():
    assert_close(solve([[2]], [1], [1], [[[0.5]]], [[[3]]], shots=10).expect, 3)


def test_a_circuit_runs_for_each_term_pure_state_and_readout(monkeypatch):
    sizes, reports, run = [], [], aer.run_on_aer
    monkeypatch.setattr(aer, "run_on_aer", lambda c, n, **k: sizes.append(len(c)) or run(c, n, **k))
    options = {"dt": 0.15, "reduction": "none", "progress": lambda *now: reports.append(now)}
    result = solve(**QUTRIT, **options, shots=10)
    assert sum(sizes) == result.circuits == result.terms.sum() * 3 * 2
    assert 1 < len(sizes) < result.circuits / 100
    assert reports[-1] == (result.circuits, result.circuits)


@pytest.mark.parametrize("sampler", [lambda: None, SamplerV2])
def test_the_recorded_seed_repeats_a_run(sampler):
    def run(seed):
        return solve_channel(
            DAMPING, [0.6, 0.8], [1, 2, 3], shots=999, seed=seed, sampler=sampler()
        )

    first = run(None)
    assert run(first.seed).populations.tolist() == first.populations.tolist()
    assert run(1).populations.tolist() != run(2).populations.tolist()
    assert run(None).seed != first.seed


def test_a_samplers_own_seed_is_used_and_left_alone():
    sampler = SamplerV2(seed=5)
    assert solve_channel(DAMPING, [0, 1], [1], shots=10, sampler=sampler).seed == sampler.seed == 5


@pytest.mark.parametrize("given", ["backend", "pass_manager"])
def test_circuits_are_transpiled_for_a_device(given):
    """The layout moves the qubits, and the counts must follow. False-alarm rate: 1e-7."""
    line = [[i, i + 1] for i in range(4)] + [[i + 1, i] for i in range(4)]
    backend = GenericBackendV2(5, coupling_map=line, noise_info=False, seed=0)
    manager = generate_preset_pass_manager(1, backend, initial_layout=[4, 0, 2], seed_transpiler=0)
    seen = set()

    class Watched(SamplerV2):
        def run(self, pubs, **options):
            seen.update(*(circuit.count_ops() for circuit in pubs))
            return super().run(pubs, **options)

    target = {given: backend if given == "backend" else manager}
    result = solve(**QUTRIT, dt=0.5, shots=4000, seed=0, sampler=Watched(), **target)
    assert seen <= {*backend.operation_names, "barrier"}
    exact = solve(**QUTRIT, dt=0.5)
    assert_within_noise(result.populations - exact.populations, result.populations_stderr)


def test_outcomes_past_one_byte_are_read_in_order():
    """Nine qubits: eight ancillas, each of which marks a failed factor."""
    options = {"method": "higher", "synthesis": "compact", "shots": 2000, "seed": 0}
    result = solve_channel(DAMPING, [0, 1], [8], sampler=SamplerV2(), **options)
    assert_within_noise(result.populations - [1 - 0.64**8, 0.64**8], result.populations_stderr)


def test_nothing_is_renormalised_when_every_term_is_dropped():
    result = solve(**QUTRIT, dt=0.5, threshold=9, shots=10)
    assert (result.circuits, result.terms.tolist()) == (0, [0, 0])
    assert_close(result.lost_weight, 1)
    assert_close(result.populations, 0)
    assert_close(result.expect, 0)


def test_reset_forms_no_product(monkeypatch):
    monkeypatch.delattr("paper_repro.channels.evolution.Evolution.iterate_terms")
    assert solve_channel(DAMPING, [0, 1], [5, 9], method="reset", shots=10).circuits == 2


@pytest.mark.parametrize("method", ["terms", "higher", "reset", "stinespring", "state"])
def test_progress_ends_at_the_circuits_that_ran(method):
    reports = []
    options = {"dt": 0.5, "method": method, "progress": lambda *now: reports.append(now)}
    result = solve(**QUTRIT, **options, shots=10)
    assert reports[-1] == (result.circuits, result.circuits)


def test_with_tol_one_evolution_passes_uneven_times():
    plan = solve(**QUTRIT | {"tlist": np.sqrt([2, 3, 5, 7])}).plan
    assert len(plan.evolution.schedule.groups) == 1


@pytest.mark.parametrize("function", [solve, solve_channel, mesolve])
def test_the_shared_options_show_in_the_signature_and_the_help(function):
    parameters = inspect.signature(function).parameters
    for name, kind, default in [("shots", int | None, None), ("method", str, "terms")]:
        shown = parameters[name]
        assert (shown.annotation, shown.default, shown.kind) == (kind, default, shown.KEYWORD_ONLY)
        assert function.__annotations__[name] == kind
    assert '\n    synthesis: "dilation" for Eq. 3' in function.__doc__
    assert "**options" not in function.__doc__


def test_a_backend_or_a_pass_manager_but_not_both():
    backend = GenericBackendV2(3, seed=0)
    both = {"backend": backend, "pass_manager": generate_preset_pass_manager(1, backend)}
    run = {"sampler": SamplerV2(), "shots": 1}
    for name, value in both.items():
        assert getattr(build_route(run | {name: value}).options, name) is value
    with pytest.raises(ValueError, match="either backend or pass_manager; got both"):
        build_route(run | both)


def test_a_channel_has_no_step_options():
    options = solve_channel(DAMPING, [0, 1], [1]).options
    assert (options.dt, options.tol, options.order, options.max_step) == (None,) * 4


@pytest.mark.parametrize(("synthesis", "whole"), [("dilation", True), ("compact", False)])
def test_a_shared_circuit_is_one_unitary_unless_it_is_compact(synthesis, whole):
    plan = solve_channel(DAMPING, [0, 1], [1], method="stinespring", synthesis=synthesis).plan
    ((_, measured),) = plan.build_circuits()
    assert ("unitary" in measured.circuit.count_ops()) == whole
