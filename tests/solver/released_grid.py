"""What the public calls return over a grid of models and options, as plain numbers.

Run as a script under an earlier release, it writes the record that `test_released_results`
holds this code to:

    python released_grid.py record.json [--wide]

The committed record has exact results only. Seeded shots and exported gates follow the last bits
of an SVD, which differ between machines, so `--wide` adds them for a comparison on one machine.
"""

import hashlib
import itertools
import json
import sys
import tempfile
import warnings
from pathlib import Path

import numpy as np
import qutip
from qiskit_aer.primitives import SamplerV2

from paper_repro import export_circuits, mesolve, solve, solve_channel
from paper_repro.paper import fmo

X, LOWER = np.array([[0, 1], [1, 0]]), np.array([[0, 1], [0, 0]])
H3 = np.array([[0, 1j, 0.2], [-1j, 0.5, 0.3 - 0.1j], [0.2, 0.3 + 0.1j, -0.4]])
RHO3 = np.array([[0.1, 0, 0], [0, 0.6, 0.3j], [0, -0.3j, 0.3]])
JUMP3 = np.array([[0, 0.5, 0], [0, 0, 0.4j], [0, 0, 0]])
A3 = np.array([[1, 0, 2j], [0, -2, 0], [-2j, 0, 0.5]])
DAMPING = np.array([[[1, 0], [0, 0.8]], [[0, 0.6], [0, 0]]])
TIMES = [0, 0.3, 0.7, 1.0]

MODELS = {
    "qubit": (2 * X, [1, 0], [1.0, 0.3, 0, 0.65], [0.5 * LOWER.T], [X]),
    "closed": (H3, [0.6, 0.48j, 0.64], TIMES, [], [A3]),
    "qutrit": (H3, RHO3, TIMES, [JUMP3, A3 / 5], [A3]),
    "driven": ([H3, [A3, lambda t: np.sin(3 * t)]], RHO3, TIMES, [[JUMP3, lambda t: 1 + t]], [A3]),
    "function": (lambda t: t * X, [0, 1], TIMES, [LOWER], [X]),
    "sampled": ([X, np.array([0, 1, -0.5, 0.2])], [0, 1], TIMES, [LOWER], [X]),
    "switched": ([X, lambda t: 2.0 * (t > 0.45)], [0, 1], TIMES, [LOWER / 2], [X]),
}
STEPS = [
    {"dt": 0.4},
    {"dt": 0.4, "order": 2},
    {"tol": 1e-2},
    {"tol": 1e-4, "order": 2},
    {"tol": 0.1, "order": 2, "max_step": 0.26},
]
ROUTES = [
    {},
    {"reduction": "duplicates", "threshold": 0.01},
    {"reduction": "proportional"},
    {"method": "reset"},
]
WIDE_ROUTES = [
    {"reduction": "none"},
    {"threshold": 0.01},
    {"rescale": False},
    {"synthesis": "compact"},
    {"method": "stinespring"},
    {"method": "stinespring", "threshold": 0.01},
    {"method": "higher"},
    {"method": "higher", "synthesis": "compact"},
    {"method": "reset", "reduction": "none", "synthesis": "compact"},
]
CHANNELS = {
    "repeated": (DAMPING, [0.6, 0.8], [3, 0, 1], [X]),
    "listed": ([DAMPING, [X], DAMPING], [0.6, 0.8], [3, 1], [X]),
    "function": (lambda t: [np.cos(t) * np.eye(2), np.sin(t) * X], [1, 0], [0.2, 0.9], [X]),
}


def describe(result):
    """A result's numbers in one list. The term counts come last, and only where they are quick."""
    if isinstance(result, qutip.Result):
        parts = [*result.expect, *getattr(result, "expect_stderr", [])]
        parts += [result.stats["dt"], result.stats["error_estimate"] or 0]
    else:
        parts = [result.populations, result.expect, result.lost_weight, result.circuits]
        parts += [result.populations_stderr, result.expect_stderr] * bool(result.circuits)
        parts += [result.dt or 0, result.error_estimate or 0]
        if result.options.tol is None:
            parts.append(result.terms)
    return np.concatenate([np.ravel(part) for part in parts]).real.tolist()


def hash_export(result):
    with tempfile.TemporaryDirectory() as folder:
        export_circuits(result, folder)
        texts = [path.read_bytes() for path in sorted(Path(folder).glob("*.[qj][as]*"))]
    return hashlib.sha256(b"".join(texts)).hexdigest()


def list_cases(wide=False):
    """Yield each case's name, and a function that runs it."""

    def case(function, name, model, options, summarise=describe):
        shown = {key: value for key, value in options.items() if key != "sampler"}
        label = f"{function.__name__} {name} {shown} {'sampler' * ('sampler' in options)}"
        return f"{label} {summarise.__name__}", lambda: summarise(function(*model, **options))

    routes = ROUTES + WIDE_ROUTES * wide
    for (name, model), step, route in itertools.product(MODELS.items(), STEPS, routes):
        if "dt" in step or not route or (wide and step["tol"] == 0.1):
            yield case(solve, name, model, step | route)
            if wide and ("dt" in step or not route):
                yield case(solve, name, model, step | route | {"shots": 999, "seed": 1})
    for (name, model), route in itertools.product(CHANNELS.items(), routes):
        yield case(solve_channel, name, model, route)
        if wide:
            shots = route | {"shots": 99, "seed": 1}
            yield case(solve_channel, name, model, shots)
            yield case(solve_channel, name, model, shots | {"sampler": SamplerV2()})
            yield case(solve_channel, name, model, route, hash_export)
    for name, step in itertools.product(("closed", "qutrit", "driven"), STEPS[:2] + STEPS[3:]):
        yield case(mesolve, name, MODELS[name], step)
        if wide:
            yield case(mesolve, name, MODELS[name], step | {"shots": 999, "seed": 1})
    H, start, jumps = fmo.three_sites("inferred")
    paper = {"dt": 2000, "threshold": 0.01, "reduction": "duplicates"}
    model = H, start, [400, 6400, 12000], jumps, [H]
    yield case(solve, "fmo", model, paper)
    if wide:
        yield case(solve, "fmo", model, paper | {"shots": 9216, "seed": 1})
        yield case(solve, "fmo", model, {"shots": 9216, "seed": 1})
        for name, route in itertools.product(("qubit", "function"), routes):
            yield case(solve, name, MODELS[name], STEPS[0] | route, hash_export)
        a = qutip.destroy(36)
        cavity = a.dag() * a, qutip.basis(36, 3), [0, 1, 2], [0.3 * a], [a.dag() * a]
        for options in ({}, {"order": 2}, {"dt": 0.5, "order": 2, "shots": 99, "seed": 1}):
            yield case(solve, "cavity", cavity, options)


def run_case(function):
    """Return a case's numbers, or the start of the message with which it is refused."""
    try:
        return function()
    except ValueError as error:
        return str(error).split(". Use")[0]


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    record = {name: run_case(run) for name, run in list_cases("--wide" in sys.argv)}
    lines = [f"{json.dumps(name)}: {json.dumps(value)}" for name, value in record.items()]
    Path(sys.argv[1]).write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")
