"""Keep a run's shots on disk as they arrive, so that the same call can go on after a stop."""

import hashlib
import json
import zipfile
import zlib
from collections.abc import Iterable
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
from qiskit import QuantumCircuit
from qiskit.primitives import BitArray

from .. import inputs
from ..circuits.measured import MeasuredCircuit
from ..files import read_versioned, staged
from .device import Device
from .jobs import Part, Shots
from .samplers import get_aer_option, is_simulator

FORMAT = 1
_RECORD = "run.json"
_IDENTITY = ("circuits", "shots", "device", "seed")


def read_record(folder: str | PathLike[str]) -> dict[str, Any] | None:
    """What a folder says of its run. None if it is new or empty."""
    path = Path(folder)
    if (path / _RECORD).exists():
        return read_versioned(path / _RECORD, FORMAT, [*_IDENTITY, "sampler"])
    # Hidden entries are a file manager's, or the scratch of a write that was cut short.
    if path.exists() and (not path.is_dir() or any(path.glob("[!.]*"))):
        raise ValueError(
            f"folder must be new, empty, or that of an earlier run; got {str(path)!r}, "
            "which holds something else"
        )
    return None


class Folder:
    """The shots that a run has measured. A folder of another run is refused, and left whole."""

    def __init__(
        self,
        path: str | PathLike[str],
        circuits: Iterable[QuantumCircuit | MeasuredCircuit],
        shots: int,
        seed: int,
        device: Device,
    ) -> None:
        self.path = Path(path)
        self._record = {
            "format": FORMAT,
            "circuits": _digest(map(_as_recorded, circuits)),
            "shots": shots,
            "device": _device_name(device),
            "seed": seed,
            "sampler": f"{type(device.sampler).__module__}.{type(device.sampler).__name__}",
        }
        self.stored_shots: Shots = {}
        if (earlier := read_record(path)) is not None:
            self._require_same_run(earlier)
            for file in sorted(self.path.glob("shots_*.npz")):
                self.stored_shots |= _read(file)
        if self.stored_shots:
            self._mention_another_sampler(earlier)

    def write_record(self) -> None:
        """Claim the folder. This comes before the first job, in case it cannot be written."""
        if not self.stored_shots:
            with staged(self.path) as stage:
                (stage / _RECORD).write_text(json.dumps(self._record, indent=1), encoding="utf-8")

    def write_shots(self, shots: Shots) -> None:
        """Write one job's shots, whole or not at all."""
        arrays: dict[str, Any] = {
            f"{part.circuit}_{part.number}_{bits.num_bits}": bits.array
            for part, bits in shots.items()
        }
        with staged(self.path) as stage:
            np.savez_compressed(stage / "shots_{:05d}_{}.npz".format(*min(shots)), **arrays)

    def _require_same_run(self, earlier: dict[str, Any]) -> None:
        for key in _IDENTITY:
            if earlier[key] != self._record[key]:
                difference = f"{key}={earlier[key]!r}, not {self._record[key]!r}"
                raise ValueError(
                    f"folder must be new, empty, or that of the same run; got {str(self.path)!r}, "
                    f"whose run has {'other circuits' if key == 'circuits' else difference}"
                )

    def _mention_another_sampler(self, earlier: Any) -> None:
        if earlier["sampler"] != self._record["sampler"]:
            inputs.warn(
                f"the shots in {str(self.path)!r} were measured by a {earlier['sampler']}, and "
                f"are used although the sampler is a {self._record['sampler']}"
            )


def _read(file: Path) -> Shots:
    found = {}
    try:
        with file.open("rb") as stream, np.load(stream) as arrays:
            for key, array in arrays.items():
                circuit, number, width = map(int, key.split("_"))
                found[Part(circuit, number)] = BitArray(array, width)
    except (ValueError, TypeError, EOFError, zipfile.BadZipFile, zlib.error) as error:
        raise ValueError(
            f"{file} must be as a run wrote it; got {error!r}. Without that file, its circuits "
            "are measured again"
        ) from error
    return found


def _device_name(device: Device) -> str | None:
    """What tells one source of noise from another. A device's calibration may drift."""
    backend = device.target_backend
    if backend is not None and (backend.coupling_map or not is_simulator(backend)):
        return str(backend.name)
    noise = get_aer_option(device.sampler, "noise_model")
    if noise is None:
        return None
    errors = [error | {"id": None} for error in noise.to_dict()["errors"]]
    text = json.dumps(errors, default=lambda value: repr(np.asarray(value).tolist()))
    return f"noise model {hashlib.sha256(text.encode()).hexdigest()[:16]}"


def _as_recorded(circuit: QuantumCircuit | MeasuredCircuit) -> QuantumCircuit:
    """Format 1 hashes the measurements only where no barrier sets them apart."""
    if isinstance(circuit, QuantumCircuit):
        return circuit
    return circuit.circuit if circuit.barrier else circuit.to_circuit(decompose=False)


def _digest(circuits: Iterable[QuantumCircuit]) -> str:
    """A hash of what the circuits do. Qiskit's own names for them differ from call to call."""
    digest = hashlib.sha256()
    for circuit in circuits:
        digest.update(f"circuit {circuit.num_qubits}".encode())
        for step in circuit.data:
            wires = [circuit.find_bit(bit).index for bit in (*step.qubits, *step.clbits)]
            plain = step.is_standard_gate() or step.name == "unitary"
            inner = None if plain else getattr(step.operation, "definition", None)
            words = [wires, step.name if inner is None else _digest([inner])]
            for value in step.operation.params:  # step.params leaves out a unitary's matrix.
                if isinstance(value, np.ndarray):
                    value = hashlib.sha256(value.tobytes()).hexdigest()
                words.append(_digest([value]) if isinstance(value, QuantumCircuit) else value)
            digest.update(repr(words).encode())
    return digest.hexdigest()
