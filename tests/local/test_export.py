"""Circuits out to files, and their counts back."""

import json

import numpy as np
import pytest
from qiskit import qasm3, qpy
from qiskit_aer import AerSimulator

from paper_repro.local import plan_local

from .models import lowering, op, reference

H = op(3, ("XY", [0, 1], 0.6), ("YX", [1, 2], 0.9))
OBSERVABLES = [op(3, ("Z", [qubit], 1)) for qubit in range(3)] + [op(3, ("X", [1], 1))]
PROBLEM = H, "0+1", [0.5, 1.0], [0.7 * lowering(3, 0)], OBSERVABLES


def test_exported_circuits_give_the_solution(tmp_path):
    plan = plan_local(*PROBLEM, dt=0.25)
    assert plan.export(tmp_path) == 4
    layout = json.loads((tmp_path / "layout.json").read_text())
    assert layout == {"format": 1, "wires": [0, 2, 3], "times": [0.5, 0.5, 1, 1]}
    with (tmp_path / "circuits.qpy").open("rb") as stream:
        assert qpy.load(stream) == plan.circuits()

    circuits = [qasm3.load(path) for path in sorted(tmp_path.glob("*.qasm"))]
    job = AerSimulator(method="density_matrix", seed_simulator=1).run(circuits, shots=4000)
    for counts in (job.result(), job.result().get_counts()):
        result = plan_local(*PROBLEM, dt=0.25).recombine(counts)
        assert (result.engine, result.truncated) == ("counts", None)
        assert result.shots.tolist() == [4000] * len(result.plan)
        assert (np.abs(result.expect - reference(*PROBLEM)) < 5 * result.expect_stderr).all()
        assert result.expect_stderr.max() < 1.01 / 4000**0.5


def test_a_folder_in_use_and_counts_of_other_circuits_are_refused(tmp_path):
    plan = plan_local(*PROBLEM, dt=1)
    (tmp_path / "notes").write_text("mine")
    with pytest.raises(ValueError, match="directory must be new or empty"):
        plan.export(tmp_path)
    with pytest.raises(ValueError, match="each of the 4 circuits; got 1"):
        plan.recombine([{"000": 1}])
    with pytest.raises(ValueError, match="3 bits"):
        plan.recombine([{"0000": 1}] * 4)
