"""Circuits against their matrices, and whole runs on Aer against QuTiP's superoperators."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from qiskit.quantum_info import Operator, Statevector

from paper_repro import solve, solve_channel
from paper_repro.algorithm.dilation import dilate
from paper_repro.channels.products import REDUCTIONS
from paper_repro.circuits import block_encode, lower
from paper_repro.circuits.states import prepare
from paper_repro.solver.run import without_shots

from .oracles import GATES, after, assert_close
from .strategies import (
    channels,
    contractions,
    costly,
    dimensions,
    hermitians,
    models,
    redundant_channels,
    small_dimensions,
    states,
    steps,
    unitaries,
)


@given(dimensions.flatmap(contractions))
def test_transpiled_dilation_equals_its_matrix(operator):
    circuit, size = lower(block_encode(operator)), 2 * len(operator)
    assert circuit.count_ops().keys() <= {"u", "cx"}
    assert_close(Operator(circuit).data[:size, :size], dilate(operator), GATES)


@given(dimensions.flatmap(contractions))
def test_compact_block_is_right_for_every_input(operator):
    circuit, n = block_encode(operator, "compact"), len(operator)
    assert circuit.count_ops().keys() <= {"u", "cx"}
    assert circuit.count_ops().get("cx", 0) <= 52
    assert_close(Operator(circuit).data[:n, :n], operator, GATES)


@given(st.data(), dimensions, st.floats(1e-6, 1))
def test_any_rank_one_operator_is_cheap(data, n, norm):
    """Two preparations of 4 cx at most, and a multiplexer of 7."""
    left, right = (data.draw(unitaries(n))[0] for _ in range(2))
    circuit = block_encode(norm * np.outer(left, right), "compact")
    assert circuit.count_ops().get("cx", 0) <= 15


@given(st.integers(2, 16).flatmap(contractions))
def test_prepared_state(operator):
    column = operator[:, 0] if operator[:, 0].any() else np.eye(len(operator), dtype=complex)[-1]
    vector = column / np.linalg.norm(column)
    assert_close(Statevector(prepare(vector)).data[: len(vector)], vector, GATES)


@given(st.data(), dimensions, st.sampled_from([1e-20, 1, 1e20]))
def test_observable_route_gives_the_trace(data, n, scale):
    """Eqs. 5 and 6. With an eigenvalue −‖A‖, which the strategy reaches, Ã is singular."""
    kraus, rho, a = (data.draw(strategy(n)) for strategy in (channels, states, hermitians))
    result = solve_channel(kraus, rho, [1], [scale * a])
    expected = np.trace(a @ after(kraus, rho, 1)).real
    assert_close(result.expect[0, 0] / scale, expected)
    assert_close(without_shots(result)[0].expect[0, 0] / scale, expected, GATES)


@pytest.mark.parametrize("synthesis", ["dilation", "compact"])
@pytest.mark.parametrize("method", ["terms", "higher", "reset"])
@costly(0.25)
@given(st.data(), dimensions, st.booleans(), st.sampled_from(list(REDUCTIONS)))
def test_circuits_on_aer_give_the_channel(method, synthesis, data, n, rescale, reduction):
    kraus, rho, a = (data.draw(s) for s in (redundant_channels(n), states(n), hermitians(n)))
    options = {"method": method, "synthesis": synthesis, "rescale": rescale, "reduction": reduction}
    (measured,) = without_shots(solve_channel(kraus, rho, [0, 2], [a], **options))
    expected = np.array([rho, after(kraus, rho, 2)])
    assert_close(measured.populations, expected.diagonal(axis1=1, axis2=2), GATES)
    assert_close(measured.expect[0], np.trace(a @ expected, axis1=1, axis2=2), GATES)


@pytest.mark.parametrize("method", ["terms", "higher", "reset", "stinespring", "state"])
@costly(0.1)
@given(st.data(), st.integers(2, 5), st.sampled_from(["dilation", "compact"]))
def test_eigenbasis_readout_on_aer_gives_the_trace(method, data, n, synthesis):
    """A and A² share a readout, and the spectra include repeated and nearly equal values."""
    kraus, rho, a, b = (data.draw(s(n)) for s in (channels, states, hermitians, hermitians))
    observables = np.array([a, b, a @ a, np.diag(np.arange(n) / n)])
    options = {"method": method, "synthesis": synthesis, "readout": "eigenbasis"}
    (measured,) = without_shots(solve_channel(kraus, rho, [0, 1], observables, **options))
    expected = np.array([rho, after(kraus, rho, 1)])
    assert_close(measured.populations, expected.diagonal(axis1=1, axis2=2), GATES)
    assert_close(measured.expect, np.einsum("aij,tji->at", observables, expected), GATES)


@pytest.mark.filterwarnings("ignore:observable 0 has values")  # H may be near the identity.
@pytest.mark.parametrize("method", ["terms", "higher", "reset"])
@costly(0.25)
@given(models(small_dimensions, 2), steps, st.sampled_from([1, 2]), st.sampled_from([0, 0.3]))
def test_shots_on_a_lindblad_model_tend_to_the_exact_result(method, model, dt, order, threshold):
    """10¹⁴ shots on up to 200 circuits leave a standard error under 2e-6; we allow ten.

    A false alarm is rarer than 1e-20.
    """
    H, rho, jumps = model
    options = {"dt": dt, "order": order, "threshold": 0 if method == "reset" else threshold}
    exact = solve(H, rho, [1.4 * dt], jumps, [H], **options)
    sampled = solve(H, rho, [1.4 * dt], jumps, [H], **options, method=method, shots=10**14, seed=0)
    assert_close(sampled.populations, exact.populations, 2e-5)
    assert_close(sampled.expect, exact.expect, 2e-5)


@costly(0.2)
@given(st.data(), small_dimensions, st.sampled_from(["dilation", "compact"]))
def test_reset_takes_one_circuit_a_time_with_depth_linear_in_the_steps(data, n, synthesis):
    kraus, counts = data.draw(channels(n)), [1, 2, 10, 40]
    result = solve_channel(kraus, np.eye(n)[0], counts, method="reset", synthesis=synthesis)
    circuits = [lower(each.circuit) for _, each in result.plan.build_circuits()]
    assert len(circuits) == len(counts)
    assert len({circuit.num_qubits for circuit in circuits}) == 1
    for count, circuit in zip(counts, circuits, strict=True):
        assert circuit.size() == count * circuits[0].size()
        assert count <= circuit.depth() <= count * circuits[0].depth()
