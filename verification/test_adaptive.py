"""The adaptive steps of plain `mesolve`, against closed forms and against QuTiP's integrator."""

import warnings

import numpy as np
import pytest
import qutip

from paper_repro import mesolve, solve
from paper_repro.integrators import adaptive_grid
from paper_repro.solver.run import without_shots
from tests.helpers import random_complex, refuses

from .oracles import GATES, assert_close, assert_complete, states_of, tomography

X, Z, LOWER, NUMBER = qutip.sigmax(), qutip.sigmaz(), qutip.destroy(2), qutip.num(2)
GROUND, EXCITED = qutip.basis(2, 0), qutip.basis(2, 1)
PLUS = (GROUND + EXCITED).unit()
TOL = 1e-7
# QuTiP's ninth-order method, whose own error on these models is below REFERENCE_ERROR.
TIGHT = {"method": "vern9", "atol": 1e-14, "rtol": 1e-14, "nsteps": 10**7}
REFERENCE_ERROR = 1e-11


def to_matrices(result):
    return np.array([(s.proj() if s.isket else s).full() for s in result.states])


def measure_error(result, *model, **options):
    """The largest trace norm of the difference from QuTiP's states."""
    exact = qutip.mesolve(*model, options=TIGHT | options)
    return np.linalg.norm(to_matrices(result) - to_matrices(exact), "nuc", axis=(1, 2)).max()


def draw_model(rng):
    """Up to five levels, with waves, pulses and kinks in H and in up to two jumps."""
    n = int(rng.integers(2, 6))

    def draw_operator():
        return qutip.Qobj(random_complex(n, n, seed=rng.integers(2**32)) / n)

    def draw_coefficient():
        frequency, centre, width = rng.uniform([0.5, 0, 0.1], [12, 3, 1])
        shapes = [
            lambda t: np.cos(frequency * t + centre),
            lambda t: np.exp(-(((t - centre) / width) ** 2)) / width,
            lambda t: abs(t - centre) ** 2.5,
            lambda t: np.tanh((t - centre) / width),
        ]
        return shapes[rng.integers(len(shapes))]

    static, drive, phase = draw_operator(), draw_operator(), draw_coefficient()
    H = [
        static + static.dag(),
        [drive, lambda t: np.exp(1j * phase(t))],
        [drive.dag(), lambda t: np.exp(-1j * phase(t))],
    ]
    c_ops = [
        [draw_operator(), [draw_operator(), draw_coefficient()]] for _ in range(rng.integers(3))
    ]
    times = np.sort([0, 3, *rng.uniform(0, 3, 6)])
    return H, qutip.rand_ket(n, seed=rng), times, c_ops


@pytest.mark.parametrize("model_seed", range(12))
def test_the_error_is_within_its_estimate_and_that_within_tol(model_seed):
    model = draw_model(np.random.default_rng(model_seed))
    exact = to_matrices(qutip.mesolve(*model, options=TIGHT))
    for tol in (1e-1, 1e-4, TOL):
        result = mesolve(*model, tol=tol)
        error = np.linalg.norm(to_matrices(result) - exact, "nuc", axis=(1, 2)).max()
        assert error - REFERENCE_ERROR <= result.stats["error_estimate"] <= tol


OPERATOR_FUNCTIONS = {
    "H": (lambda t: Z + np.cos(3 * t) * X + t * qutip.sigmay(), [0.5 * LOWER]),
    "closed": (lambda t: Z + np.cos(3 * t) * X, []),
    "jump": (Z, [qutip.QobjEvo(lambda t: np.cos(t) * LOWER + 1j * np.sin(2 * t) * Z)]),
    "Liouvillian": (lambda t: qutip.liouvillian(t * X, [np.exp(-t) * LOWER + 0.2j * Z]), []),
}


@pytest.mark.parametrize(("H", "c_ops"), OPERATOR_FUNCTIONS.values(), ids=OPERATOR_FUNCTIONS)
def test_functions_that_return_operators(H, c_ops):
    model = H, PLUS, [0, 0.4, 3], c_ops
    result = mesolve(*model)
    assert measure_error(result, *model) - REFERENCE_ERROR <= result.stats["error_estimate"] <= TOL


def test_a_given_step_is_refused_for_a_liouvillian_that_changes():
    with refuses("dt must be None with order='adaptive'", "got 0.5"):
        mesolve(OPERATOR_FUNCTIONS["Liouvillian"][0], PLUS, [0, 1], order="adaptive", dt=0.5)


@pytest.mark.parametrize("unit", [1e-15, 1e12])
@pytest.mark.parametrize("size", [1e-200, 1e200])
def test_neither_the_unit_of_time_nor_the_size_of_the_state_matters(unit, size):
    def run(u, matrix):
        H = [u * Z.full(), [X, lambda t: u * np.cos(u * t) * (u * t > 0.7)]]
        return mesolve(H, matrix, [0, 2 / u], [[LOWER, lambda t: u * t**0.5]])

    scaled, plain = run(unit, size * random_complex(2, 2)), run(1, random_complex(2, 2))
    assert_close(scaled.final_state.full() / size, plain.final_state.full(), 1e-10)
    assert scaled.stats["error_estimate"] < TOL


class TestAShortPulse:
    TIMES = np.linspace(0, 200, 101)

    @staticmethod
    def build_pulse(start, width, height):
        return lambda t: height * (start <= t < start + width)

    @pytest.mark.parametrize(
        ("call", "keywords", "tolerance"),
        [
            (mesolve, {}, TOL),
            (mesolve, {"max_step": 0.02}, TOL),
            (mesolve, {"order": 2}, 1e-3),
            (mesolve, {"shots": 100, "seed": 1}, 1e-3),  # Every shot finds the qubit flipped.
            (mesolve, {"shots": 100, "seed": 1, "method": "terms"}, 1e-3),
            (solve, {}, 1e-3),
        ],
        ids=["plain", "max_step", "order 2", "shots", "terms", "solve"],
    )
    def test_flips_a_qubit(self, call, keywords, tolerance):
        H = [[X / 2, self.build_pulse(71.3, 0.02, np.pi / 0.02)]]
        result = call(H, GROUND, self.TIMES[::20], e_ops=[NUMBER], **keywords)
        assert_close(result.expect[0][-1], 1, tolerance)

    @pytest.mark.parametrize(("call", "keywords"), [(mesolve, {}), (solve, {"order": 2})])
    def test_is_found_anywhere_if_it_lasts_a_20000th_of_the_run(self, call, keywords, rng):
        tolerance = 1e-3 if keywords else TOL
        for start in rng.uniform(0, 199, 2):
            H = [[X, self.build_pulse(start, 0.01, 100)], [X, lambda t: np.cos(t / 9) / 90]]
            turned = call(H, GROUND, [0, 200], e_ops=[NUMBER], **keywords)
            assert_close(turned.expect[0][-1], np.sin(1 + np.sin(200 / 9) / 10) ** 2, tolerance)
            jump = [LOWER, self.build_pulse(start, 0.01, 10)]
            decayed = call(0 * Z, EXCITED, [0, 200], [jump], [NUMBER], **keywords)
            assert_close(decayed.expect[0][-1], np.exp(-1), tolerance)

    @pytest.mark.parametrize(
        ("times", "keywords"),
        [([0, 71.3, 71.301, 200], {}), ([0, 71.3004, 200], {}), ([0, 200], {"max_step": 0.004})],
        ids=["its ends", "a time inside it", "max_step"],
    )
    def test_that_is_shorter_can_be_pointed_out(self, times, keywords):
        H = [X, self.build_pulse(71.3, 0.001, 1000)]
        result = mesolve(H, GROUND, times, e_ops=NUMBER, **keywords)
        assert_close(result.expect[0][-1], np.sin(1) ** 2, TOL)

    def test_costs_steps_only_where_it_is(self):
        """There is a step before it, one in it, one after it, and one across each edge."""
        H = [Z, [X, self.build_pulse(71.3, 0.02, 50)]]
        result = solve(H, GROUND, [200], [0.1 * LOWER], order="adaptive", tol=TOL)
        assert len(result.plan.evolution.schedule.irregular_steps) == 5


@pytest.mark.parametrize(
    ("amplitude", "populations"),
    [
        (lambda t: (1 - t) ** -0.5 if t < 1 else 0, [1, 0.5, 0]),
        (lambda t: (1 - t) ** -0.25 if t < 1 else 0, np.exp([0, 2**0.5 - 2, -2])),
        (lambda t: t ** (-1 / 3) if t > 0 else 0, np.exp([0, -3 * 0.5 ** (1 / 3), -3])),
    ],
    ids=["empties the level", "at the end", "at the start"],
)
def test_a_singular_rate(amplitude, populations):
    result = mesolve(Z, EXCITED, [0, 0.5, 1], [[LOWER, amplitude]], NUMBER)
    assert np.abs(result.expect[0] - populations).max() <= result.stats["error_estimate"] <= TOL


def test_a_fast_cavity_that_is_slowly_tuned():
    a, s = qutip.destroy(12) & qutip.qeye(2), qutip.qeye(12) & LOWER
    tuning = [s.dag() * s, lambda t: 15 + 4.5 * (np.tanh(t - 8) - np.tanh(t - 22))]
    H = [24 * a.dag() * a + 0.1 * (a.dag() * s + s.dag() * a), tuning]
    model = H, qutip.basis([12, 2], [0, 1]), np.linspace(0, 30, 151)
    ours, exact = mesolve(*model).states, qutip.mesolve(*model, options=TIGHT).states
    assert max((ket - other).norm() for ket, other in zip(ours, exact, strict=True)) < TOL


def test_stiff_decay_under_a_smooth_pump():
    ground, upper, target = (qutip.basis(3, level) for level in range(3))
    pump = [ground * upper.dag() + upper * ground.dag(), lambda t: 100 * np.sin(np.pi * t) ** 2]
    model = [pump], ground, np.linspace(0, 1, 5), [100 * target * upper.dag()]
    assert measure_error(mesolve(*model), *model) < TOL


class TestWhereTolIsOutOfReach:
    FREQUENCY = 2 * np.pi * 5e9

    def run_and_compare(self, expected, *model, **keywords):
        """The result comes with a warning of its accuracy, and has that accuracy."""
        with pytest.warns(UserWarning, match="cannot be reached") as caught:
            result = mesolve(*model, **keywords)
        estimate = result.stats["error_estimate"]
        assert f"up to {estimate:.2g}" in str(caught[0].message)
        assert abs(result.expect[0][-1] - expected) <= estimate < 1e-4

    def test_a_fast_phase_over_a_long_run(self):
        expected = np.exp(-0.5 - 1j * self.FREQUENCY * 0.01) / 2
        self.run_and_compare(expected, self.FREQUENCY * NUMBER, PLUS, [0, 0.01], 10 * LOWER, LOWER)

    def test_the_same_with_a_rate_that_changes(self):
        jump = [10 * LOWER, lambda t: (200 * t) ** 0.5]
        expected = np.exp(-0.5 - 1j * self.FREQUENCY * 0.01) / 2
        self.run_and_compare(expected, self.FREQUENCY * NUMBER, PLUS, [0, 0.01], [jump], LOWER)

    def test_a_phase_that_the_state_does_not_have_costs_nothing(self):
        with warnings.catch_warnings(action="error"):
            result = mesolve(self.FREQUENCY * NUMBER, EXCITED, [0, 0.01], 10 * LOWER, NUMBER)
        assert_close(result.expect[0][-1], np.exp(-1))

    def test_a_singularity_that_the_rounding_of_times_hides(self):
        H = [X, lambda t: abs(1 - t) ** -0.5]
        self.run_and_compare(np.sin(4) ** 2, H, GROUND, [0, 1, 2], e_ops=NUMBER)

    def test_a_coefficient_in_single_precision(self, monkeypatch):
        monkeypatch.setattr(adaptive_grid, "_MANY_INTERVALS", 2**6)
        H = [X, lambda t: float(np.float32(np.cos(t)))]
        self.run_and_compare(np.sin(np.sin(10)) ** 2, H, GROUND, [0, 10], e_ops=NUMBER)

    def test_a_run_that_leaves_no_digit_is_refused(self):
        with refuses("at most 1e+15 radians", "rotating frame"):
            mesolve(X, GROUND, [0, 1e20], [LOWER])


@pytest.mark.parametrize(
    ("call", "keywords"),
    [(mesolve, {}), (mesolve, {"shots": 10}), (solve, {}), (solve, {"dt": 0.1})],
    ids=["plain", "shots", "tol", "dt"],
)
def test_what_is_no_function_of_time_is_refused(call, keywords, rng):
    forms = [[X, lambda t: rng.normal()], lambda t: rng.normal() * X]
    if "dt" not in keywords:  # Steps of a given length never come near this one.
        forms.append([X, lambda t: rng.normal() * (0.5 < t < 0.501)])
    for H in forms:
        with refuses("must give the same operators whenever they are asked for the same time"):
            call(H, GROUND, [0, 1], e_ops=[NUMBER], **keywords)


@pytest.mark.parametrize("method", ["terms", "reset"])
@pytest.mark.parametrize(
    "H", [Z + X, [Z, [X, lambda t: np.cos(4 * t)]]], ids=["constant", "driven"]
)
def test_circuits_can_run_the_adaptive_steps(H, method):
    times, c_ops = [2, 0, 0.7], [0.6 * LOWER]
    result = solve(H, PLUS, times, c_ops, tomography(2), order="adaptive", tol=TOL, method=method)
    exact = to_matrices(qutip.mesolve(H, PLUS, sorted(times), c_ops, options=TIGHT))
    assert_close(states_of(result), exact[[2, 0, 1]], TOL)
    for step in result.plan.evolution.schedule.irregular_steps:
        assert_complete(step.operators)
    assert_close(without_shots(result)[0].expect, result.expect, TOL + GATES)
