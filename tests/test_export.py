"""Exported circuits and weights give the run back."""

import json

import numpy as np
import pytest
from qiskit import qasm3, qpy
from qiskit.quantum_info import DensityMatrix
from qiskit_aer import AerSimulator

from paper_repro import export_circuits, recombine, solve, solve_channel
from verification.oracles import GATES, assert_close, assert_within_noise

from .helpers import DAMPING, QUTRIT, refuses


def from_qasm(folder):
    return [qasm3.loads(path.read_text()) for path in sorted(folder.glob("*.qasm"))]


def from_qpy(folder):
    with (folder / "circuits.qpy").open("rb") as stream:
        return qpy.load(stream)


def ideal_counts(circuit):
    """From Qiskit's own simulator, which shares nothing with Aer."""
    state = DensityMatrix(circuit.remove_final_measurements(inplace=False))
    return {str(bits): round(p * 1e14) for bits, p in state.probabilities_dict().items()}


@pytest.mark.parametrize("load", [from_qasm, from_qpy])
@pytest.mark.parametrize(
    "options",
    [
        {"threshold": 0.2, "reduction": "duplicates"},
        {"synthesis": "compact"},
        {"method": "higher", "synthesis": "compact"},
        {"method": "reset", "synthesis": "compact"},
    ],
    ids=lambda options: "-".join(map(str, options.values())),
)
def test_round_trip(load, options, tmp_path):
    problem = QUTRIT | {"rho0": np.diag([0, 0.25, 0.75]), "tlist": [0.8, 0]}
    result = solve(**problem, dt=0.5, **options)
    count = export_circuits(result, tmp_path)
    circuits = load(tmp_path)
    assert len(circuits) == count == result.terms.sum() * 2 * 2
    again = recombine(tmp_path, [ideal_counts(circuit) for circuit in circuits])
    assert again.times.tolist() == [0.8, 0]
    assert_close(again.populations, result.populations, GATES)
    assert_close(again.expect, result.expect, GATES)


@pytest.fixture
def exported(tmp_path):
    export_circuits(solve_channel(DAMPING, [0, 1], [1], rescale=False), tmp_path)
    return tmp_path


def test_measured_counts_recombine_with_error_bars(exported):
    """False-alarm rate: 1e-7."""
    counts = AerSimulator(seed_simulator=0).run(from_qpy(exported), shots=10_000).result()
    again = recombine(exported, counts.get_counts())
    assert_within_noise(again.populations - [0.36, 0.64], again.populations_stderr)
    assert_close(again.populations_stderr, 0.0048, 1e-4)  # √(0.36·0.64/10⁴), from counts.


def test_a_folder_in_use_is_left_alone(exported):
    before = {path: path.read_bytes() for path in exported.iterdir()}
    with refuses("directory must be new or empty"):
        export_circuits(solve(**QUTRIT), exported)
    assert {path: path.read_bytes() for path in exported.iterdir()} == before


@pytest.mark.parametrize(
    ("counts", "phrases"),
    [
        ([{"00": 1}], ("one entry for each of the 2 circuits", "got 1")),
        ([{"00": 1}, {"0x4": 1}], ("counts[1] must have bit strings", "0x4")),
        ([{"00": 1}, {"01": 0.5}], ("counts[1]['01'] must be an integer", "0.5")),
        ([{"00": 1}, {}], ("the sum of counts[1] must be at least 1",)),
        ([{"00": 1}, {"001": 1}], ("counts[1] must have", "2 bits", "'001'")),
        (None, ("counts must be a list", "None")),
    ],
)
def test_bad_counts(exported, counts, phrases):
    with refuses(*phrases):
        recombine(exported, counts)


@pytest.mark.parametrize(
    ("change", "phrases"),
    [
        ({"format": 2}, ("weights.json must have format 1", "got 2")),
        ({"circuits": [{}, {}]}, ("weights.json must be as export_circuits wrote it",)),
        ({"times": []}, ("weights.json must be as export_circuits wrote it",)),
    ],
)
def test_bad_weights(exported, change, phrases):
    path = exported / "weights.json"
    path.write_text(json.dumps(json.loads(path.read_text()) | change))
    with refuses(*phrases):
        recombine(exported, [{"00": 1}] * 2)
