"""Folders in format 1 still resume, and say what could not be compared."""

import json
import shutil

import pytest
from qiskit_aer.primitives import SamplerV2

from ..helpers import refuses
from .released_runs import FOLDERS, RELEASED, make_noisy_sampler, run_channel
from .samplers import Wrapper

RESULTS = json.loads((RELEASED / "folders/results.json").read_text())


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize("name", FOLDERS)
def test_a_finished_run_gives_its_result_without_a_job(name, tmp_path, monkeypatch):
    folder = shutil.copytree(RELEASED / "folders" / name, tmp_path / name)
    monkeypatch.delattr("paper_repro.execution.sampler.run_jobs")
    noise = "the noise, " if name == "device" else ""
    with pytest.warns(UserWarning, match=f"so {noise}the sampler's options .* not be compared"):
        assert FOLDERS[name](folder) == RESULTS[name]
    assert contents(folder) == contents(RELEASED / "folders" / name)


@pytest.mark.parametrize("name", ["channel", "device"])
def test_missing_shots_are_measured_and_the_record_stays_as_it_was(name, tmp_path):
    folder = shutil.copytree(RELEASED / "folders" / name, tmp_path / name)
    before = contents(folder)
    max(folder.glob("shots_*")).unlink()
    with pytest.warns(UserWarning, match="earlier format"):
        assert FOLDERS[name](folder) == RESULTS[name]
    assert contents(folder).keys() == before.keys()
    assert contents(folder)["run.json"] == before["run.json"]


@pytest.mark.parametrize(
    ("change", "phrase"),
    [
        ({"shots": 51}, "shots=50, not 51"),
        ({"sampler": make_noisy_sampler(0.5)}, "device='noise model"),
        ({"sampler": Wrapper(SamplerV2())}, "sampler="),
        ({"synthesis": "compact"}, "other circuits"),
    ],
)
def test_what_format_1_records_is_compared(change, phrase, tmp_path):
    folder = shutil.copytree(RELEASED / "folders/channel", tmp_path / "channel")
    with refuses("that of the same run", phrase):
        run_channel(folder, **change)
