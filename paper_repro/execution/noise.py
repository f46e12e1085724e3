"""Tell the user when noise that they have configured does not act on the circuits."""

from collections.abc import Iterable
from typing import NamedTuple

from qiskit import QuantumCircuit
from qiskit.circuit.library import get_standard_gate_name_mapping
from qiskit.primitives import BaseSamplerV2
from qiskit_aer.noise import NoiseModel
from qiskit_aer.primitives import SamplerV2 as AerSampler

from .. import inputs
from .samplers import get_aer_option
from .twirling import is_twirled

# Noise on these says nothing about the noise on gates.
_NOT_GATES = frozenset({"barrier", "delay", "measure", "reset"})


class PlacedGate(NamedTuple):
    """A gate's name and its qubits. In a noise model, None stands for any qubits."""

    name: str
    qubits: tuple[int, ...] | None


class NoiseCheck:
    """Compares the gates of a run with those on which the sampler's noise model has errors.

    Gates on one qubit and gates on two are judged apart. Noise on `cz` and `sx` is only half
    applied to circuits of `cx` and `sx`, but nothing is amiss if they have no two-qubit gate.
    """

    def __init__(self, sampler: BaseSamplerV2) -> None:
        self._sampler = sampler
        self._noise: NoiseModel | None = get_aer_option(sampler, "noise_model")
        self._gates_by_size: dict[int, set[PlacedGate]] = {}

    def add_circuits(self, circuits: Iterable[QuantumCircuit]) -> None:
        """Take note of the gates of transpiled circuits."""
        if self._noise is None:
            return
        twirled = is_twirled(self._sampler)
        for circuit in circuits:
            indices = {qubit: index for index, qubit in enumerate(circuit.qubits)}
            for name, wires in {(step.name, step.qubits) for step in circuit.data}:
                if name in _NOT_GATES:
                    continue
                qubits = tuple(indices[wire] for wire in wires)
                # Twirling makes every rotation anew, from rz and sx.
                names = ("rz", "sx") if twirled and len(qubits) == 1 else (name,)
                gates = self._gates_by_size.setdefault(len(qubits), set())
                gates.update(PlacedGate(each, qubits) for each in names)

    def warn_if_unused(self) -> None:
        """Warn of each size of gate that has noise in the model, but had none in the run."""
        if self._noise is None:
            return
        noisy = _list_noisy_gates(self._noise)
        standard = get_standard_gate_name_mapping()
        for size, gates in sorted(self._gates_by_size.items()):
            if any(gate in noisy or PlacedGate(gate.name, None) in noisy for gate in gates):
                continue
            # A name that is not standard is a label, which may stand for a gate of any size.
            unused = {
                name
                for name, _ in noisy
                if name not in standard or standard[name].num_qubits == size
            }
            used = {gate.name for gate in gates}
            if unused and used != {"rz"}:  # A device's rz is free of noise.
                inputs.warn(
                    f"the noise model's errors on {', '.join(sorted(unused))} never acted: the "
                    f"{size}-qubit gates that ran were {', '.join(sorted(used))}, on qubits where "
                    "those have no error. Put the noise on these gates, or give a pass_manager "
                    "that produces the noisy ones"
                )


def warn_of_ignored_noise(sampler: BaseSamplerV2) -> None:
    """Warn of a noise model that the sampler accepts among its options, but never applies."""
    if isinstance(sampler, AerSampler):
        given = sampler.options.backend_options.get("noise_model")
        if given is not None and given is not get_aer_option(sampler, "noise_model"):
            inputs.warn(
                "the noise model in backend_options does not act. Aer's sampler ignores it after "
                "from_backend, beside one in run_options, or if it is added later. Give it in "
                "run_options alone"
            )
    simulator = getattr(getattr(sampler, "options", None), "simulator", None)
    if getattr(simulator, "layer_noise_model", None) and not is_twirled(sampler):
        inputs.warn(
            "simulator.layer_noise_model does not act, because circuits have layers only when "
            "they are twirled. Enable twirling"
        )


def _list_noisy_gates(noise: NoiseModel) -> set[PlacedGate]:
    gates: set[PlacedGate] = set()
    for error in noise.to_dict()["errors"]:
        places = list(map(tuple, error["gate_qubits"])) if "gate_qubits" in error else [None]
        for name in set(error["operations"]) - _NOT_GATES:
            gates.update(PlacedGate(name, qubits) for qubits in places)
    return gates
