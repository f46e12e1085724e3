"""What twirling does to a job of IBM's sampler, and the ways round its faults in local mode."""

import copy
from collections.abc import Iterable
from typing import Any

from qiskit import QuantumCircuit, transpile
from qiskit.primitives import BaseSamplerV2

from .. import inputs
from .seeding import AER_SEED_GAP, in_local_mode, shot_by_shot, with_options

# Left to choose, the sampler makes at most 32 copies of a circuit, and adds fewer than 64 shots.
_DEFAULT_COPIES = 32
_ROOM = 64


def is_twirled(sampler: BaseSamplerV2) -> bool:
    """Whether the sampler runs randomised copies of each circuit."""
    return _setting(sampler, "enable_gates") is True or _setting(sampler, "enable_measure") is True


def most_shots(sampler: BaseSamplerV2, shots: int) -> int:
    """The most shots that a circuit may get, once twirling has rounded them up."""
    copies, each = _sizes(sampler)
    return max(copies * each, shots + max(copies, each, _ROOM))


def fit_for_twirling(circuit: QuantumCircuit) -> QuantumCircuit:
    """The circuit with no rotation but those of IBM's devices.

    Of two u gates side by side, samplomatic 0.21 gives both the angles of one.
    """
    rotations = {step.name for step in circuit.data if step.is_standard_gate() and step.params}
    if rotations <= {"rz", "rx", "rzz"}:
        return circuit
    return transpile(circuit, basis_gates=["rz", "sx", "x", "cx"], optimization_level=0)


def without_idle_twirling(
    sampler: BaseSamplerV2, circuits: Iterable[QuantumCircuit]
) -> BaseSamplerV2:
    """In local mode, a copy that does not twirl the gates if there is none to twirl.

    Aer 0.18 would run only the first copy of such a circuit, and return zeros for the rest.
    """
    if not (in_local_mode(sampler) and is_twirled(sampler)):
        return sampler
    if any(circuit.num_nonlocal_gates() for circuit in circuits):
        return sampler
    options = copy.deepcopy(sampler.options)
    options.twirling.enable_gates = False
    return with_options(sampler, options)


def warn_of_shared_shots(sampler: BaseSamplerV2, circuit: QuantumCircuit, shots: int) -> None:
    """In local mode, the twirled copies of a circuit are circuits of one job on Aer."""
    if not (in_local_mode(sampler) and is_twirled(sampler)):
        return
    copies, each = _sizes(sampler)
    each_gets = each or shots / (copies or _DEFAULT_COPIES)
    if each_gets > AER_SEED_GAP and shot_by_shot(sampler, circuit):
        inputs.warn(
            "in local mode the twirled copies of this circuit share their shots, so the error "
            f"bars are too small. Set twirling.shots_per_randomization to at most {AER_SEED_GAP}"
        )


def _setting(sampler: BaseSamplerV2, name: str) -> Any:
    return getattr(getattr(getattr(sampler, "options", None), "twirling", None), name, None)


def _sizes(sampler: BaseSamplerV2) -> list[int]:
    """The number of copies of a circuit and the shots of each, or 0 where not set."""
    sizes = (_setting(sampler, name) for name in ("num_randomizations", "shots_per_randomization"))
    return [size if isinstance(size, int) else 0 for size in sizes]
