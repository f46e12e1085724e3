"""Every use of a library's private parts.

Each function says why no public interface serves. If the part is missing, it warns and takes
a safe route. tests/test_internals.py fails when a library changes one of them, and
pyproject.toml bounds those libraries to the versions that are tested.
"""

import copy
from collections.abc import Iterable
from typing import Any

from qiskit import QuantumCircuit
from qiskit.circuit import CircuitInstruction
from qiskit.primitives import BaseSamplerV2
from qiskit_aer.primitives import SamplerV2 as AerSampler


def warn_of_missing_part(part: str, consequence: str) -> None:
    """Tell the user that a library lacks a private part, and what follows from that."""
    from .inputs import warn  # The inputs use this module too.

    warn(f"{part} is missing from the installed version, so {consequence}")


def append_unchecked(circuit: QuantumCircuit, instructions: Iterable[CircuitInstruction]) -> None:
    """Append instructions that are known to fit the circuit, without copying their gates.

    `QuantumCircuit.append` checks and broadcasts its arguments, which for a small circuit
    takes a good part of the time that Aer needs to run it.
    """
    append = getattr(circuit, "_append", None)
    if append is None:
        warn_of_missing_part("Qiskit's QuantumCircuit._append", "circuits take longer to build")
        append = circuit.append
    for instruction in instructions:
        append(instruction)


def get_aer_backend(sampler: AerSampler) -> Any:
    """Return the simulator behind Aer's sampler, or None if it cannot be found.

    The sampler has no public name for it, and after `from_backend` its options do not
    describe it. Without it, we know neither the gates nor the noise that the sampler runs.
    """
    backend = getattr(sampler, "_backend", None)
    if backend is None:
        warn_of_missing_part(
            "Aer's SamplerV2._backend",
            "the circuits are not transpiled for its noise model or device. Give backend=",
        )
    return backend


def copy_aer_sampler(sampler: AerSampler, seed: int) -> AerSampler:
    """Return a copy of Aer's sampler with another seed.

    The seed is read-only, and the constructor would drop both a subclass's own state and a
    backend that `from_backend` has set.
    """
    return _copy_with(sampler, "seed", seed)


def copy_with_options(sampler: BaseSamplerV2, options: object) -> BaseSamplerV2:
    """Return a copy of a sampler with other options.

    They are read-only in `BackendSamplerV2` and in IBM's older sampler, and the constructor
    would drop a subclass's own state.
    """
    return _copy_with(sampler, "options", options)


def _copy_with(sampler: Any, name: str, value: object) -> Any:
    """Copy a sampler, and set its attribute of this name, or the private one behind a property."""
    clone = copy.copy(sampler)
    setattr(clone, name if name in vars(sampler) else f"_{name}", value)
    if getattr(clone, name) is value:
        return clone
    warn_of_missing_part(
        f"{type(sampler).__name__}._{name}",
        "the sampler runs as it is, and seed does not fix the shots. They are still checked for "
        "shared random numbers",
    )
    return sampler
