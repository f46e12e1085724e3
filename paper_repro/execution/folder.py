"""Keep a run's shots on disk as they arrive, so that the same call can go on after a stop.

A folder holds these files, each of which is written whole or not at all:

- `run.json` has `format`, and the keys that `fingerprint.describe_run` returns. Format 1 has only
  those of `fingerprint.describe_run_in_format_1`. It is still read, and is left as it is.
- `shots_00000_0.npz`, … each hold one job, and are named after its first circuit and part. An
  array `c_p_b` is part p of the shots of circuit c, which measures b bits. It is laid out as
  Qiskit's `BitArray.array`, with a row of bytes for each shot.
"""

import json
import zipfile
import zlib
from collections.abc import Iterable, Iterator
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
from .fingerprint import describe_run, describe_run_in_format_1
from .jobs import Part, Shots

FORMAT = 2
_RECORD = "run.json"
# These hold hashes, whose values would tell the user nothing.
_HASHED = {"circuits": "other circuits", "noise": "other noise", "pass_manager": "other passes"}


def read_record(folder: str | PathLike[str]) -> dict[str, Any] | None:
    """Return what a folder says of its run, or None if it is new or empty."""
    path = Path(folder)
    if (path / _RECORD).exists():
        keys = ["circuits", "shots", "seed", "sampler", "device"]
        return read_versioned(path / _RECORD, (1, FORMAT), keys)
    # Hidden entries are a file manager's, or the scratch of a write that was cut short.
    if path.exists() and (not path.is_dir() or any(path.glob("[!.]*"))):
        raise ValueError(
            f"folder must be new, empty, or that of an earlier run; got {str(path)!r}, "
            "which holds something else"
        )
    return None


class Folder:
    """The shots that a run has measured. A folder of another run is refused, and left whole.

    Attributes:
        path: Where the files are.
        stored_shots: The shots that the folder held when it was opened.
    """

    def __init__(
        self,
        path: str | PathLike[str],
        circuits: Iterable[QuantumCircuit | MeasuredCircuit],
        shots: int,
        seed: int,
        device: Device,
    ) -> None:
        self.path = Path(path)
        self.stored_shots: Shots = {}
        earlier = read_record(path)
        is_format_1 = earlier is not None and earlier["format"] == 1
        describe = describe_run_in_format_1 if is_format_1 else describe_run
        self._description = describe(circuits, shots, seed, device)
        if earlier is None:
            return
        if differences := list(_list_differences(earlier, self._description)):
            raise ValueError(
                f"folder must be new, empty, or that of the same run; got {str(self.path)!r}, "
                f"whose run has {'; '.join(differences)}"
            )
        for file in sorted(self.path.glob("shots_*.npz")):
            self.stored_shots |= _read_shots(file)
        if is_format_1:
            unrecorded = "the sampler's options and how the circuits were transpiled"
            if not str(earlier["device"] or "noise model").startswith("noise model"):
                unrecorded = f"the noise, {unrecorded}"
            inputs.warn(
                f"{str(self.path)!r} was written in an earlier format, so {unrecorded} could not "
                "be compared. Its shots are used. If any of these has changed, give a new folder"
            )

    def write_record(self) -> None:
        """Claim the folder. This comes before the first job, in case it cannot be written."""
        if not (self.path / _RECORD).exists():
            text = json.dumps({"format": FORMAT, **self._description}, indent=1)
            with staged(self.path) as stage:
                (stage / _RECORD).write_text(text, encoding="utf-8")

    def write_shots(self, shots: Shots) -> None:
        """Write one job's shots, whole or not at all."""
        arrays: dict[str, Any] = {
            f"{part.circuit}_{part.number}_{bits.num_bits}": bits.array
            for part, bits in shots.items()
        }
        first = min(shots)
        with staged(self.path) as stage:
            np.savez_compressed(stage / f"shots_{first.circuit:05d}_{first.number}.npz", **arrays)


def _list_differences(earlier: dict[str, Any], current: dict[str, Any]) -> Iterator[str]:
    """Yield a phrase for each way in which the earlier run differs from the current one."""
    for key, value in current.items():
        if key not in earlier:
            yield f"no record of its {key}"
        elif key == "options" and isinstance(earlier[key], dict):
            # Another version of a library may know other options.
            common = {name: value[name] for name in value if name in earlier[key]}
            yield from _list_differences(earlier[key], common)
        elif earlier[key] != value:
            yield _HASHED.get(key, f"{key}={earlier[key]!r}, not {value!r}")


def _read_shots(file: Path) -> Shots:
    shots = {}
    try:
        with file.open("rb") as stream, np.load(stream) as arrays:
            for key, array in arrays.items():
                circuit, number, width = map(int, key.split("_"))
                shots[Part(circuit, number)] = BitArray(array, width)
    except (ValueError, TypeError, EOFError, zipfile.BadZipFile, zlib.error) as error:
        raise ValueError(
            f"{file} must be as a run wrote it; got {error!r}. Without that file, its circuits "
            "are measured again"
        ) from error
    return shots
