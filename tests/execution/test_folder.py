"""A run with a folder loses no measured shot, and the same call goes on from there."""

import json

import numpy as np
import pytest
from qiskit import QuantumCircuit
from qiskit.primitives import BackendSamplerV2
from qiskit.providers.fake_provider import GenericBackendV2
from qiskit.transpiler import generate_preset_pass_manager
from qiskit_aer import AerSimulator
from qiskit_aer.noise import NoiseModel, amplitude_damping_error
from qiskit_aer.primitives import SamplerV2
from qiskit_ibm_runtime import SamplerV2 as RuntimeSampler

from paper_repro import solve_channel
from paper_repro.circuits.sampler import sampled_bits
from paper_repro.execution import jobs

from ..helpers import DAMPING, refuses
from .samplers import Provider, Ticket, Wrapper, coin

# The mock provider returns one shot, however many it is asked for.
pytestmark = pytest.mark.filterwarnings("ignore:the .* ran only")


class Flaky(SamplerV2):
    """Aer, except that the jobs with these numbers fail."""

    def __init__(self, *failing):
        super().__init__()
        self.failing, self.sizes = failing, []

    def run(self, pubs, *, shots=None):
        self.sizes.append(len(pubs))
        if len(self.sizes) - 1 in self.failing:
            return Ticket(0, RuntimeError("the job was lost"), [])
        return super().run(pubs, shots=shots)


def damped(sampler, folder, **changes):
    problem = {"kraus_ops": DAMPING, "rho0": [0.6, 0.8], "steps": [1, 2, 3], "shots": 500}
    return solve_channel(**problem | changes, sampler=sampler, folder=folder)


def one_job_each(provider, folder, circuits=None):
    """For each circuit, the number of the job that measured it."""
    circuits = circuits or [coin(qubits=2)] * 4
    found = sampled_bits(circuits, 5_000_000, np.random.default_rng(3), provider, folder=folder)
    return [bits.array.item() for bits in found]


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize("seed", [4, None])
def test_a_resumed_run_equals_an_unbroken_one(seed, tmp_path, monkeypatch):
    monkeypatch.setattr(jobs, "MAX_EXECUTIONS", 1200)
    folder, reports = tmp_path / "new" / "run", []
    with pytest.raises(RuntimeError, match=r"(?s)was lost.*kept in.*same call") as caught:
        damped(Flaky(1), folder, seed=seed)
    assert "folder=" not in "".join(caught.value.__notes__)
    assert sorted(contents(folder)) == ["run.json", "shots_00000_0.npz", "shots_00004_0.npz"]

    resumed = damped(sampler := Flaky(), folder, seed=seed, progress=lambda *n: reports.append(n))
    assert (sampler.sizes, resumed.circuits, reports) == ([2], 6, [(2, 6), (4, 6), (6, 6)])
    unbroken = damped(Flaky(), None, seed=resumed.seed)
    again = damped(Flaky(0), str(folder), seed=seed)  # Nothing is left to run.
    for other in (unbroken, again):
        assert resumed.populations.tolist() == other.populations.tolist()
        assert resumed.populations_stderr.tolist() == other.populations_stderr.tolist()


def test_jobs_after_a_failed_one_are_awaited_and_kept(tmp_path):
    provider = Provider({0: OSError("first"), 2: OSError("second")}, late=[3])
    with pytest.raises(OSError, match="first"):
        one_job_each(provider, tmp_path)
    assert one_job_each(Provider(), tmp_path) == [0, 1, 1, 3]


def test_jobs_before_a_refused_submission_are_kept(tmp_path):
    with pytest.raises(ConnectionError):
        one_job_each(Provider(quota=3, late=[1]), tmp_path)
    assert one_job_each(Provider(), tmp_path) == [0, 1, 2, 0]


def test_an_interrupt_keeps_the_finished_jobs_and_cancels_the_rest(tmp_path):
    provider = Provider({1: KeyboardInterrupt()}, late=[1, 2])
    with pytest.raises(KeyboardInterrupt):
        one_job_each(provider, tmp_path)
    assert provider.log[4:] == ["wait 0", "wait 1", "cancel 1", "cancel 2", "wait 3"]
    assert one_job_each(Provider(), tmp_path) == [0, 0, 1, 3]


def test_a_write_that_is_cut_short_leaves_no_file(tmp_path, monkeypatch):
    def half(path, **arrays):
        path.write_bytes(b"PK")
        raise OSError("disk full")

    with monkeypatch.context() as patch:
        patch.setattr(np, "savez_compressed", half)
        with pytest.raises(OSError, match="disk full"):
            one_job_each(Provider(), tmp_path)
    assert list(contents(tmp_path)) == ["run.json"]
    assert one_job_each(Provider(), tmp_path) == [0, 1, 2, 3]


def test_the_format(tmp_path):
    (tmp_path / ".DS_Store").touch()
    one_job_each(Provider(), tmp_path)
    record = json.loads((tmp_path / "run.json").read_text())
    assert len(record.pop("circuits")) == 64
    sampler = "tests.execution.samplers.Provider"
    assert set(record.pop("options").values()) == {None}
    unset = dict.fromkeys(["device", "backend", "pass_manager", "noise"])
    assert record == {"format": 2, "shots": 5_000_000, "seed": 3, "sampler": sampler, **unset}
    with np.load(tmp_path / "shots_00002_0.npz") as arrays:
        assert {key: array.tolist() for key, array in arrays.items()} == {"2_0_2": [[2]]}


def damping_noise(rate):
    noise = NoiseModel(["u", "cx"])
    noise.add_all_qubit_quantum_error(amplitude_damping_error(rate), "u")
    return noise


def on_aer(**options):
    return {"sampler": SamplerV2(options={"backend_options": options})}


def noisy(rate):
    return on_aer(noise_model=damping_noise(rate))["sampler"]


@pytest.mark.parametrize(
    ("change", "phrase"),
    [
        ({"steps": [1, 2]}, "other circuits"),
        ({"rho0": [0.8, 0.6]}, "other circuits"),
        ({"steps": [1, 2, 4]}, "other circuits"),
        ({"shots": 501}, "shots=500, not 501"),
        ({"seed": 2}, "seed=1, not 2"),
        ({"sampler": SamplerV2()}, "other noise"),
        ({"sampler": noisy(0.2)}, "other noise"),
        ({"backend": GenericBackendV2(2, seed=0)}, "backend=None, not 'generic_backend_2q"),
    ],
)
def test_the_folder_of_another_run_is_refused_and_left_whole(change, phrase, tmp_path):
    damped(noisy(0.1), tmp_path, seed=1)
    before = contents(tmp_path)
    with refuses("folder must be new, empty, or that of the same run", phrase):
        damped(**{"sampler": noisy(0.1), "folder": tmp_path, "seed": 1} | change)
    damped(noisy(0.1), tmp_path)
    assert contents(tmp_path) == before


def test_circuits_are_known_by_what_they_do(tmp_path):
    def circuits(angle=1, qubit=0, then="x"):
        inner, outer = QuantumCircuit(1), QuantumCircuit(2)
        inner.rx(angle, 0)
        outer.append(inner.to_gate(), [qubit])  # Qiskit numbers such gates as they are made.
        outer.measure_all()
        with outer.if_test((0, 1)):
            getattr(outer, then)(0)
        return [outer]

    one_job_each(Provider(), tmp_path, circuits())
    assert one_job_each(Provider(quota=0), tmp_path, circuits()) == [0]
    for other in (circuits(angle=2), circuits(qubit=1), circuits(then="y")):
        with refuses("other circuits"):
            one_job_each(Provider(), tmp_path, other)


def test_shots_from_another_kind_of_sampler_are_refused(tmp_path):
    one_job_each(Provider(), tmp_path)
    with refuses("same run", "sampler=", "Provider', not", "Wrapper'"):
        one_job_each(Wrapper(Provider(quota=0)), tmp_path)


def on_snapshot(seed, **options):
    device = GenericBackendV2(2, seed=seed)
    return {"sampler": BackendSamplerV2(backend=device, options=options)}


def twirled(**twirling):
    return {"sampler": RuntimeSampler(AerSimulator(), options={"twirling": twirling})}


def by_hand(level=1, **options):
    device = GenericBackendV2(2, seed=0)
    manager = generate_preset_pass_manager(level, device, **options)
    return {"sampler": BackendSamplerV2(backend=device), "pass_manager": manager}


LINE = [[0, 1], [1, 0]]
# Each gives the options of one run for 0, and those of another for 1.
PAIRS = {
    "noise beside a coupling map": (
        lambda i: on_aer(coupling_map=LINE, noise_model=damping_noise([0.001, 0.3][i])),
        "other noise",
    ),
    "noise beside a backend": (
        lambda i: (
            on_aer(noise_model=damping_noise(0.1 + i / 2))
            | {"backend": AerSimulator(coupling_map=LINE, basis_gates=["u", "cx"])}
        ),
        "other noise",
    ),
    "noise with each job": (
        lambda i: {
            "sampler": SamplerV2(options={"run_options": {"noise_model": damping_noise(i)}})
        },
        "other noise",
    ),
    "a snapshot's calibration": (on_snapshot, "other noise"),
    "the coupling map": (lambda i: on_aer(coupling_map=[LINE, [[0, 2], [2, 1]]][i]), "device="),
    "the precision": (lambda i: on_aer(precision=["double", "single"][i]), "precision='double'"),
    "twirling": (lambda i: twirled(enable_measure=bool(i)), "twirling.enable_measure=False"),
    "the passes": (by_hand, "other passes"),
    "the layout": (lambda i: by_hand(initial_layout=[i, 1 - i]), "other passes"),
}


@pytest.mark.filterwarnings("ignore:.*has no QubitProperties")
@pytest.mark.parametrize("kind", PAIRS)
def test_a_run_that_differs_only_in_how_it_is_sampled_is_refused(kind, tmp_path):
    build, phrase = PAIRS[kind]
    used, common = build(0), {"folder": tmp_path, "steps": [1], "shots": 64}
    first = damped(**used, **common)
    for same in (used, build(0)):  # A snapshot and a pass manager change as they are used.
        assert damped(**same, **common).populations.tolist() == first.populations.tolist()
    with refuses("that of the same run", phrase):
        damped(**build(1), **common)


@pytest.mark.parametrize(
    ("name", "content", "phrase"),
    [
        ("run.json", b'{"format": 3}', "run.json must have format 1 or 2; got 3"),
        ("run.json", b'{"format": 1}', "run.json must have the key"),
        ("shots_00001_0.npz", b"PK\x03\x04", "shots_00001_0.npz must be as a run wrote it"),
        ("shots_00001_0.npz", b"", "shots_00001_0.npz must be as a run wrote it"),
    ],
)
def test_a_damaged_folder_is_refused(name, content, phrase, tmp_path):
    one_job_each(Provider(), tmp_path)
    (tmp_path / name).write_bytes(content)
    with refuses(phrase):
        one_job_each(Provider(quota=0), tmp_path)


@pytest.mark.parametrize("name", ["", "notes.txt"])
def test_a_folder_in_other_use_is_refused(name, tmp_path):
    (tmp_path / "notes.txt").write_text("mine")
    with refuses("folder must be new, empty, or that of an earlier run"):
        damped(SamplerV2(), tmp_path / name)
    assert contents(tmp_path) == {"notes.txt": b"mine"}
