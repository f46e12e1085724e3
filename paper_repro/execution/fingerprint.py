"""Describe a run, so that a folder can tell whether its shots belong to it."""

import hashlib
import json
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
from qiskit import QuantumCircuit
from qiskit.circuit.library import get_standard_gate_name_mapping
from qiskit.primitives import BaseSamplerV2
from qiskit.providers import BackendV2
from qiskit.transpiler.passes import SetLayout
from qiskit_aer import AerSimulator
from qiskit_aer.noise import NoiseModel

from ..circuits.measured import MeasuredCircuit
from .device import Device
from .samplers import get_aer_option, get_backend, get_job_option, is_simulator, is_snapshot

# The options of Aer, and the groups of IBM's options, that can change a distribution.
_AER_OPTIONS = (
    "method",
    "precision",
    "matrix_product_state_max_bond_dimension",
    "matrix_product_state_truncation_threshold",
)
_IBM_OPTION_GROUPS = ("twirling", "dynamical_decoupling", "execution")


def describe_run(
    circuits: Iterable[QuantumCircuit | MeasuredCircuit], shots: int, seed: int, device: Device
) -> dict[str, Any]:
    """Return what must be equal in two runs that share a folder, as run.json holds it."""
    whole = (
        c if isinstance(c, QuantumCircuit) else c.to_circuit(decompose=False) for c in circuits
    )
    return {
        "circuits": _hash_circuits(whole),
        "shots": shots,
        "seed": seed,
        "sampler": _name_class(device.sampler),
        "device": _describe_backend(get_backend(device.sampler)),
        "backend": _describe_backend(device.backend),
        "pass_manager": _describe_pass_manager(device.pass_manager),
        "noise": _describe_noise(device.sampler),
        "options": _describe_options(device.sampler),
    }


def describe_run_in_format_1(
    circuits: Iterable[QuantumCircuit | MeasuredCircuit], shots: int, seed: int, device: Device
) -> dict[str, Any]:
    """Return the smaller description that format 1 of run.json holds."""
    backend, noise = device.target_backend, get_aer_option(device.sampler, "noise_model")
    name = None
    if backend is not None and (backend.coupling_map or not is_simulator(backend)):
        name = str(backend.name)
    elif noise is not None:
        name = f"noise model {_hash(_list_errors(noise))}"
    return {
        "circuits": _hash_circuits(map(_choose_circuit_in_format_1, circuits)),
        "shots": shots,
        "seed": seed,
        "sampler": _name_class(device.sampler),
        "device": name,
    }


def _choose_circuit_in_format_1(circuit: QuantumCircuit | MeasuredCircuit) -> QuantumCircuit:
    """Format 1 includes the measurements for `solve_local`, whose circuits have no barrier."""
    if isinstance(circuit, QuantumCircuit):
        return circuit
    return circuit.circuit if circuit.barrier else circuit.to_circuit(decompose=False)


def _name_class(value: object) -> str:
    return f"{type(value).__module__}.{type(value).__name__}"


def _describe_backend(backend: BackendV2 | None) -> str | None:
    """Return a backend's name. A simulator's name says little, so its gates and wiring follow."""
    if backend is None:
        return None
    if not is_simulator(backend):
        return str(backend.name)
    gates = sorted(get_standard_gate_name_mapping().keys() & set(backend.operation_names))
    edges = sorted(backend.coupling_map.get_edges()) if backend.coupling_map else []
    return f"{backend.name} {_hash([gates, edges])}"


def _describe_pass_manager(manager: Any) -> str | None:
    """Hash the names of the passes, and any layout that was chosen by hand.

    The transpiled circuits would not do: they vary with the seed and with a device's calibration.
    """
    return None if manager is None else _hash(list(_list_passes(manager.to_flow_controller())))


def _list_passes(task: Any) -> Iterator[object]:
    yield type(task).__name__
    if isinstance(task, SetLayout) and task.layout is not None:
        is_list = isinstance(task.layout, list)
        yield task.layout if is_list else list(task.layout.get_physical_bits())
    for inner in getattr(task, "tasks", ()):
        yield from _list_passes(inner)


def _describe_noise(sampler: BaseSamplerV2) -> str | None:
    """Hash a simulator's noise. That of a real device drifts, and is left out."""
    backend, sources = get_backend(sampler), []
    noise = get_job_option(sampler, "noise_model")
    if noise is None and isinstance(backend, AerSimulator):
        noise = backend.options.noise_model
    if noise is not None:
        sources.append(sorted(map(_hash, _list_errors(noise))))
    elif backend is not None and is_snapshot(backend):
        # It has a noise model only after its first job, and builds that from its calibration.
        sources.append(_list_calibration(backend))
    simulator = getattr(getattr(sampler, "options", None), "simulator", None)
    for _, layer_noise in getattr(simulator, "layer_noise_model", None) or ():
        sources.append(layer_noise.to_sparse_list())
    return _hash(sources) if sources else None


def _list_errors(noise: NoiseModel) -> list[dict[str, Any]]:
    """Return a noise model's errors, without the identifiers that Aer draws for them."""
    return [error | {"id": None} for error in noise.to_dict()["errors"]]


def _list_calibration(backend: BackendV2) -> list[str]:
    target = backend.target
    gates = [
        f"{name} {qubits} {properties.error} {properties.duration}"
        for name in target.operation_names
        for qubits, properties in target[name].items()
        if properties is not None
    ]
    qubits = [f"{qubit.t1} {qubit.t2}" for qubit in target.qubit_properties or () if qubit]
    return sorted(gates) + qubits


def _describe_options(sampler: BaseSamplerV2) -> dict[str, Any]:
    options = {name: get_aer_option(sampler, name) for name in _AER_OPTIONS}
    for group in _IBM_OPTION_GROUPS:
        settings = getattr(getattr(sampler, "options", None), group, None)
        for name, value in getattr(settings, "__dict__", {}).items():
            options[f"{group}.{name}"] = value
    return json.loads(json.dumps(options, default=str))


def _hash(value: object) -> str:
    text = json.dumps(value, default=lambda array: repr(np.asarray(array).tolist()))
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def _hash_circuits(circuits: Iterable[QuantumCircuit]) -> str:
    """Hash what the circuits do. Qiskit's own names for them differ from call to call."""
    digest = hashlib.sha256()
    for circuit in circuits:
        digest.update(f"circuit {circuit.num_qubits}".encode())
        for step in circuit.data:
            wires = [circuit.find_bit(bit).index for bit in (*step.qubits, *step.clbits)]
            is_plain = step.is_standard_gate() or step.name == "unitary"
            definition = None if is_plain else getattr(step.operation, "definition", None)
            words = [wires, step.name if definition is None else _hash_circuits([definition])]
            for value in step.operation.params:  # step.params leaves out a unitary's matrix.
                if isinstance(value, np.ndarray):
                    value = hashlib.sha256(value.tobytes()).hexdigest()
                elif isinstance(value, QuantumCircuit):
                    value = _hash_circuits([value])
                words.append(value)
            digest.update(repr(words).encode())
    return digest.hexdigest()
