"""Every method, readout and integrator keeps its contract. A new entry is tested with the rest."""

import json

import numpy as np
import pytest

from paper_repro import export_circuits, reference, solve
from paper_repro.circuits.methods import METHODS
from paper_repro.circuits.readouts import READOUTS, DilationReadout
from paper_repro.integrators import INTEGRATORS
from paper_repro.solver.run import without_shots
from verification.oracles import GATES, MESOLVE, after, assert_close, assert_complete

from ..helpers import QUTRIT

H, RHO, JUMPS = QUTRIT["H"], QUTRIT["rho0"], np.array(QUTRIT["c_ops"])
OBSERVABLES = [*QUTRIT["e_ops"], np.diag([3.0, 4, 6]), H]
ROUTES = [(name, each) for name, method in METHODS.items() for each in method.readouts or READOUTS]


@pytest.mark.parametrize(("method", "readout"), ROUTES)
def test_the_circuits_give_the_steps_and_have_the_stated_number_and_size(method, readout):
    result = solve(H, RHO, [1, 0], JUMPS, OBSERVABLES, dt=0.5, method=method, readout=readout)
    plan, (measured,) = result.plan, without_shots(result)
    states = np.array([after(plan.step, RHO, 2), RHO])
    assert_close(measured.populations, states.diagonal(axis1=1, axis2=2), GATES)
    assert_close(measured.expect, np.einsum("aij,tji->at", OBSERVABLES, states), GATES)

    labels, circuits = zip(*plan.build_circuits(), strict=True)
    assert min(label.weight for label in labels) >= 0
    assert len(labels) == plan.route.method.count_circuits(
        plan.evolution, plan.readouts, result.terms
    )
    widest = max(each.circuit.num_qubits for each in circuits)
    assert widest == plan.measure_size(int(result.terms.max())).n_qubits


@pytest.mark.parametrize("integrator", INTEGRATORS.values(), ids=map(str, INTEGRATORS))
def test_a_step_preserves_the_trace_and_knows_no_unit_of_time(integrator):
    step = integrator.build_constant_step(H, JUMPS, 0.5)
    assert_complete(step.operators)
    assert_close(step.apply(RHO), after(step.operators, RHO, 1))
    assert_close(integrator.build_constant_step(H / 4, JUMPS / 2, 2).apply(RHO), step.apply(RHO))


@pytest.mark.parametrize("order", INTEGRATORS)
def test_halving_the_step_gains_the_stated_order(order):
    """The next order may cost a tenth of the gain. No error can fall below the reference's."""
    problem = [H, [OBSERVABLES[0], lambda t: np.sin(t)]], RHO, [1], JUMPS
    exact = reference.mesolve(*problem).populations
    coarse, fine = (
        np.abs(solve(*problem, dt=dt, order=order).populations - exact).max() for dt in (0.02, 0.01)
    )
    assert fine <= 1.1 * coarse / 2 ** INTEGRATORS[order].order + MESOLVE


def test_a_readout_derived_from_the_papers_is_exported_with_its_own_values(monkeypatch, tmp_path):
    class Derived(DilationReadout):
        pass

    monkeypatch.setitem(READOUTS, "derived", Derived)
    export_circuits(solve(H, [1, 0, 0], [0], None, [H], readout="derived"), tmp_path)
    assert json.loads((tmp_path / "weights.json").read_text())["format"] == 2
