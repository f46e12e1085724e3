"""Noise that the user configured acts on the gates, or the user is told that it does not."""

import numpy as np
import pytest
from qiskit import QuantumCircuit
from qiskit.primitives import BackendSamplerV2
from qiskit.quantum_info import PauliLindbladMap
from qiskit_aer import AerSimulator
from qiskit_aer.noise import NoiseModel, ReadoutError, depolarizing_error
from qiskit_aer.primitives import SamplerV2 as AerSampler
from qiskit_ibm_runtime import SamplerV2 as RuntimeSampler
from qiskit_ibm_runtime import server_side
from qiskit_ibm_runtime.fake_provider import FakeManilaV2

from paper_repro.circuits.sampler import measured, measured_counts
from verification.oracles import assert_within_noise

pytestmark = [
    pytest.mark.filterwarnings("error::UserWarning:paper_repro|tests"),
    pytest.mark.filterwarnings("ignore:.*has no QubitProperties"),
    pytest.mark.filterwarnings("ignore::DeprecationWarning"),
]

SHOTS = 4096
TWIRLING = {"twirling": {"enable_gates": True}}
WAYS = {
    "backend_options": lambda noise: AerSampler(
        options={"backend_options": {"noise_model": noise}}
    ),
    "run_options": lambda noise: AerSampler(options={"run_options": {"noise_model": noise}}),
    "from_backend": lambda noise: AerSampler.from_backend(AerSimulator(noise_model=noise)),
    "a backend's": lambda noise: BackendSamplerV2(backend=AerSimulator(noise_model=noise)),
    "a backend's run_options": lambda noise: BackendSamplerV2(
        backend=AerSimulator(), options={"run_options": {"noise_model": noise}}
    ),
    "IBM's": lambda noise: RuntimeSampler(AerSimulator(noise_model=noise)),
    "IBM's older": lambda noise: server_side.Sampler(
        AerSimulator(), options={"simulator": {"noise_model": noise}}
    ),
}


def depolarize(gates, size=1, qubits=None):
    noise, error = NoiseModel(), depolarizing_error(0.2, size)
    if qubits is None:
        noise.add_all_qubit_quantum_error(error, gates)
    else:
        noise.add_quantum_error(error, gates, qubits)
    return noise


def flip(entangle=True):
    circuit = QuantumCircuit(2)
    circuit.u(np.pi, 0, np.pi, 0)
    if entangle:
        circuit.cx(0, 1)
    return circuit


def count(sampler, rng, entangle=True):
    return measured_counts([flip(entangle)], 4, SHOTS, rng, sampler)[0]


@pytest.mark.parametrize("way", WAYS)
def test_noise_on_other_gates_than_ours_acts_however_it_is_given(way, rng):
    """The flip becomes one x gate, which then fails with the probability 0.2 / 2."""
    sampler = WAYS[way](depolarize(["sx", "x"]))
    assert_within_noise(count(sampler, rng)[0] / SHOTS - 0.1, (0.1 * 0.9 / SHOTS) ** 0.5)


def test_the_users_backend_does_not_take_on_the_noise_of_the_jobs(rng):
    sampler = WAYS["a backend's run_options"](depolarize(["x"]))
    count(sampler, rng)
    assert sampler.backend.options.noise_model is None


@pytest.mark.parametrize(
    ("sampler", "message"),
    [
        (WAYS["run_options"](depolarize("cz", 2)), "on cz never acted: the 2-qubit .* were cx"),
        (WAYS["backend_options"](depolarize("cx", 2, [1, 0])), "on cx never acted"),
        (WAYS["backend_options"](depolarize("h")), "on h never acted"),
        (WAYS["backend_options"](depolarize("my label")), "on my label never acted"),
        (
            RuntimeSampler(AerSimulator(noise_model=depolarize("u")), options=TWIRLING),
            "on u never acted: the 1-qubit gates that ran were rz, sx",
        ),
        (
            AerSampler.from_backend(
                AerSimulator(), options={"backend_options": {"noise_model": depolarize("u")}}
            ),
            "backend_options does not act",
        ),
    ],
)
def test_noise_that_does_not_act_brings_a_warning(sampler, message, rng):
    with pytest.warns(UserWarning, match=message):
        assert count(sampler, rng).tolist() == [0, 0, 0, SHOTS]


def test_noise_on_layers_needs_twirling(rng):
    sampler = RuntimeSampler(AerSimulator(), options=TWIRLING)
    circuit = QuantumCircuit(2)
    circuit.x(0)
    circuit.cx(0, 1)
    layer = sampler.find_unique_layers([measured(circuit)])[0]
    sampler.options.simulator.layer_noise_model = [(layer, PauliLindbladMap.from_list([("XX", 1)]))]
    sampler.options.twirling.enable_gates = False
    with pytest.warns(UserWarning, match="layer_noise_model does not act"):
        assert count(sampler, rng).tolist() == [0, 0, 0, SHOTS]


def test_nothing_is_amiss_without_gates_of_that_size_or_without_noise_on_gates(rng):
    assert count(WAYS["backend_options"](depolarize("cz", 2)), rng, entangle=False)[1] == SHOTS
    readout = NoiseModel()
    readout.add_all_qubit_readout_error(ReadoutError([[0, 1], [1, 0]]))
    assert count(WAYS["backend_options"](readout), rng)[0] == SHOTS
    assert 0.8 < count(AerSampler.from_backend(FakeManilaV2()), rng)[3] / SHOTS < 1
