"""Results depend neither on the units nor on the form of the input."""

import numpy as np
import pytest
import qutip
from hypothesis import given
from hypothesis import strategies as st
from qiskit.quantum_info import SparsePauliOp

from paper_repro import mesolve, solve, solve_local

from .oracles import assert_close
from .strategies import contractions, costly, hermitians, models, steps, unitaries

TIMES = np.array([0.5, 1.0, 2.7])


@pytest.mark.parametrize("order", [1, 2])
@costly(0.5)
@given(models(), st.floats(0.01, 0.99), st.floats(-30, 30).map(lambda decades: 10**decades))
def test_units_with_a_given_step(order, model, dt, unit):
    H, rho, jumps = model
    plain, scaled = (
        solve(H / u, rho, TIMES * dt * u, jumps / u**0.5, [H / u], dt=dt * u, order=order)
        for u in (1, unit)
    )
    assert_close(scaled.populations, plain.populations)
    assert_close(scaled.expect * unit, plain.expect)


@costly(0.3)
@given(models(), st.sampled_from([2.0**-60, 2.0**60]))
def test_units_with_a_chosen_step(model, unit):
    """A power of two rescales without rounding, so the very same step must be chosen."""
    H, rho, jumps = model
    plain, scaled = (solve(H / u, rho, TIMES * u, jumps / u**0.5) for u in (1, unit))
    assert scaled.dt == plain.dt * unit
    assert_close(scaled.populations, plain.populations, 1e-10)  # Rounding of up to 10⁵ steps.


@costly(0.5)
@given(models(), steps, st.data())
def test_arrays_against_qobj_and_kets_against_density_matrices(model, dt, data):
    H, _, jumps = model
    ket = data.draw(unitaries(len(H)))[0]
    arrays = solve(H, np.outer(ket, ket.conj()), TIMES * dt, jumps, [H], dt=dt)
    H, ket, *jumps = map(qutip.Qobj, [H, ket, *jumps])
    objects = solve(H, ket, TIMES * dt, jumps, [H], dt=dt)
    assert_close(objects.populations, arrays.populations)
    assert_close(objects.expect, arrays.expect)


# Powers of two rescale without rounding, so that the very same steps and shots must come out.
# 2¹⁰⁰ is 1.3e30.
scales = st.sampled_from([2.0**-100, 2.0**100])
FORMS = {
    "constant": lambda H, unit: H / unit,
    "coefficient": lambda H, unit: [H / unit, lambda t: np.cos(t / unit)],
    "function": lambda H, unit: lambda t: H * np.cos(t / unit) / unit,
    "samples": lambda H, unit: [H / unit, np.array([1, -0.5, 0.3, 0.8])],
}


@pytest.mark.filterwarnings("ignore:observable 0 has values")  # It may be near the identity.
@pytest.mark.parametrize("solver", [solve, mesolve])
@costly(0.2)
@given(st.data(), models(st.integers(2, 3), 2), scales, scales, st.sampled_from([None, 100]))
def test_no_tolerance_of_a_matrix_solver_is_absolute(solver, data, model, scale, unit, shots):
    """Scaling an observable, or changing the unit of time, scales the answer and nothing else."""
    H, rho, jumps = model
    observable = data.draw((hermitians if solver is solve else contractions)(len(H)))
    form = FORMS[data.draw(st.sampled_from(list(FORMS)))]
    options = {"shots": shots, "seed": 0} | ({"order": 2} if solver is solve else {})

    def run(scale, unit):
        times = np.array([0, 0.1, 0.3, 1]) * unit
        result = solver(
            form(H, unit), rho, times, jumps / unit**0.5, [scale * observable], **options
        )
        errors = result.expect_stderr if shots else []
        return np.concatenate([*result.expect, *errors]) / scale

    assert_close(run(scale, unit), run(1, 1), 1e-10)  # Rounding of the steps.


@costly(0.1)
@given(models(st.just(4), 2), hermitians(4), scales, scales, st.sampled_from([None, 100]))
def test_no_tolerance_of_the_local_solver_is_absolute(model, observable, scale, unit, shots):
    H, A, *jumps = (SparsePauliOp.from_operator(m) for m in (model.H, observable, *model.jumps))

    def run(scale, unit):
        c_ops = [jump * unit**-0.5 for jump in jumps]
        options = {"dt": unit / 2, "shots": shots, "seed": 0}
        result = solve_local(H * (1 / unit), "0+", [unit], c_ops, [A * scale], **options)
        return np.array([result.expect, result.expect_stderr]) / scale

    assert_close(run(scale, unit), run(1, 1), 1e-10)  # Rounding of the gates.
