"""Bad input: each message names the argument, the rule and the value, and no circuit runs."""

import numpy as np
import pytest
import qutip
from qiskit import QuantumCircuit
from qiskit_aer import AerSimulator
from qiskit_aer.primitives import SamplerV2

from paper_repro import solve, solve_channel
from paper_repro.circuits import block_encode, lower
from paper_repro.paper import fmo

from ..helpers import DAMPING, DECAY, QUTRIT, SIGMA_X, random_complex, refuses

GOOD = {"H": SIGMA_X, "rho0": [1, 0], "tlist": [1], "c_ops": [DECAY], "shots": 10}


@pytest.fixture(autouse=True)
def _no_circuit_is_built(monkeypatch):
    monkeypatch.delattr("paper_repro.solver.plan.Plan.build_circuits")


@pytest.mark.parametrize(
    ("change", "phrases"),
    [
        ({"H": np.ones((2, 3))}, ("H must be a square matrix", "(2, 3)")),
        ({"H": [[1, 2], [3]]}, ("H must be a rectangular array",)),
        ({"H": "sigma"}, ("H must hold numbers", "sigma")),
        ({"H": None}, ("H must hold numbers", "None")),
        ({"H": [[np.nan, 0], [0, 0]]}, ("H must be finite", "nan")),
        ({"H": DECAY}, ("H must be Hermitian", "c_ops", "an effect of 1 over")),
        ({"H": 1e-30 * DECAY, "tlist": [2e30], "c_ops": []}, ("H must be Hermitian", "of 2 over")),
        ({"H": qutip.qeye(10**6)}, ("H must have dimension at most 256", "1000000", "Truncate")),
        (
            {"H": qutip.liouvillian(qutip.sigmax())},
            ("H must be an operator", "paper_repro.mesolve"),
        ),
        ({"rho0": QuantumCircuit(1)}, ("rho0 must be", "QuantumCircuit", "Statevector")),
        ({"H": lambda t: t * DECAY}, ("H must be Hermitian", "an effect of 0.5 over")),
        ({"H": lambda t: "sigma"}, ("H must hold numbers", "sigma")),
        ({"H": lambda t, w: w * SIGMA_X}, ("H must be in a form", "args", "'w'")),
        ({"H": lambda t: SIGMA_X * (np.nan if t > 0.5 else 1)}, ("H", "must be finite", "nan")),
        ({"H": [SIGMA_X, lambda t: np.inf if t > 0.5 else 1]}, ("coefficient of H at t=0.5",)),
        ({"H": [SIGMA_X, [SIGMA_X, np.ones(3)]]}, ("coefficient of H[1] must have one", "(3,)")),
        ({"c_ops": [[np.eye(3), lambda t: t]]}, ("c_ops[0] must have the model's shape",)),
        ({"rho0": lambda t: [1, 0]}, ("rho0 must be constant in time",)),
        ({"e_ops": [lambda t: SIGMA_X]}, ("e_ops[0] must be constant in time",)),
        ({"args": [1]}, ("args must be a dict", "[1]")),
        ({"max_step": 0}, ("max_step must be finite and above 0", "got 0")),
        ({"H": [SIGMA_X, lambda t: t], "dt": 1e-7}, ("steps must be at most 1e+06", "1e+07")),
        ({"c_ops": [[DECAY, lambda t: 9 * t]], "dt": 0.5}, ("dt must satisfy", "got dt=0.5")),
        ({"shot": 10}, ("unexpected keyword argument 'shot'",)),
        ({"c_ops": [DECAY, np.eye(3)]}, ("c_ops[1] must have the model's shape", "(3, 3)")),
        ({"H": np.eye(257).tolist()}, ("H must have dimension at most 256", "got 257")),
        ({"c_ops": 3}, ("c_ops must be a list", "3")),
        ({"e_ops": [DECAY]}, ("e_ops[0] must be Hermitian",)),
        ({"e_ops": {"x": SIGMA_X}}, ("e_ops must be a list",)),
        ({"rho0": [1, 1]}, ("rho0 must be a normalised ket", "got 2")),
        ({"rho0": [1, 0, 0]}, ("rho0 must be a ket of shape (2,)", "(3,)")),
        ({"rho0": np.eye(2)}, ("rho0 must have trace 1", "got 2")),
        ({"rho0": np.diag([1.5, -0.5])}, ("rho0 must be positive semidefinite", "-0.5")),
        ({"rho0": [[1, 1], [0, 0]]}, ("rho0 must be Hermitian",)),
        ({"tlist": [1, -2]}, ("tlist must not be negative", "-2")),
        ({"tlist": []}, ("tlist must be a flat list of one or more",)),
        ({"tlist": [np.inf]}, ("tlist must be finite", "inf")),
        ({"tlist": [1j]}, ("tlist must hold real numbers",)),
        ({"dt": 0}, ("dt must be finite and above 0", "got 0")),
        ({"dt": "1"}, ("dt must be a real number", "'1'")),
        ({"dt": 1.5}, ("dt must satisfy", "for Eq. 14; got dt=1.5", "works is dt=1")),
        ({"dt": 1e-300}, ("number of steps must be at most", "Use a larger dt")),
        ({"dt": 0.9e-12}, ("number of steps must be at most 1e+12", "got 1.11e+12")),
        ({"tol": -1}, ("tol must be finite and above 0", "-1")),
        ({"tol": 1e-15}, ("tol=1e-15 cannot be reached",)),
        ({"order": 3}, ("order must be one of 1, 2", "3")),
        ({"order": True}, ("order must be one of 1, 2", "True")),
        ({"threshold": np.nan}, ("threshold must be finite", "nan")),
        ({"threshold": 0.3, "tol": 0.1}, ("tol=0.1 cannot be reached with threshold=0.3",)),
        ({"threshold": 0.1, "method": "reset"}, ("threshold must be 0 with method='reset'",)),
        ({"reduction": "all"}, ("reduction must be one of 'none'", "'all'")),
        ({"method": None}, ("method must be one of", "None")),
        ({"synthesis": "best"}, ("synthesis must be one of", "'best'")),
        ({"rescale": "yes"}, ("rescale must be True, False or None", "'yes'")),
        ({"shots": 0}, ("shots must be at least 1", "0")),
        ({"shots": 1e4}, ("shots must be an integer", "10000.0")),
        ({"seed": -1}, ("seed must be at least 0", "-1")),
        ({"progress": "bar"}, ("progress must be a function", "bar")),
        ({"sampler": AerSimulator()}, ("sampler must be a Qiskit SamplerV2",)),
        ({"sampler": SamplerV2(), "shots": None}, ("sampler needs a number of shots",)),
        ({"backend": AerSimulator()}, ("backend needs a sampler",)),
        (
            {"dt": 1e-5, "method": "reset"},
            ("at most 10000", "got 100000", "Use a larger dt", "or the default method,"),
        ),
        ({"dt": 0.01, "method": "higher", "synthesis": "compact"}, ("16 qubits", "Use method=")),
    ],
)
def test_solve(change, phrases):
    with refuses(*phrases):
        solve(**GOOD | change)


@pytest.mark.parametrize(
    ("kraus", "steps", "phrases"),
    [
        (DAMPING[:1], [1], ("kraus_ops must be a trace-preserving channel", "0.36")),
        ([], [1], ("kraus_ops must hold at least one",)),
        ([np.eye(2), np.eye(3)], [1], ("kraus_ops[1] must have the model's shape",)),
        (DAMPING, [1.5], ("steps must be whole numbers", "1.5")),
        (DAMPING, [-1], ("steps must not be negative", "-1")),
        (lambda t: t * DAMPING, [1, 2], ("kraus_ops(2) must be a trace-preserving channel",)),
    ],
)
def test_solve_channel(kraus, steps, phrases):
    with refuses(*phrases):
        solve_channel(kraus, [1, 0], steps, shots=10)


def test_too_many_terms_names_the_way_out():
    jumps = random_complex(3, 3, 3) / 9
    with refuses("term count is limited", "Use reduction='minimal'"):
        solve(**QUTRIT | {"c_ops": jumps}, dt=0.02, reduction="none", shots=10)


def test_the_limit_on_the_papers_step():
    H, psi0, c_ops = fmo.three_sites()
    with refuses("got dt=2400", "works is dt=2227.32"):
        solve(H, psi0, fmo.TIMES, c_ops, dt=2400)


def test_block_encode():
    with refuses("M must be a contraction", "‖M‖ = 2"):
        block_encode(2 * DECAY, "compact")
    with refuses("synthesis must be one of", "'qsd'"):
        block_encode(DECAY, "qsd")
    with refuses("circuit must be a QuantumCircuit", "ndarray"):
        lower(DECAY)
