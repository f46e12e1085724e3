"""Check the options that decide how circuits run, and settle the seed."""

import secrets
from os import PathLike
from typing import Any

from qiskit.passmanager import BasePassManager
from qiskit.primitives import BaseSamplerV2
from qiskit.providers import BackendV2

from .. import inputs
from .folder import recorded
from .seeding import can_seed, own_seed

MAX_SHOTS = 10**15


def resolve_sampling(given: dict[str, Any]) -> None:
    """Check shots, seed, sampler, backend, pass_manager, folder and progress, in place."""
    sampler, progress = given["sampler"], given["progress"]
    for name, kind, label in (
        ("sampler", BaseSamplerV2, "a Qiskit SamplerV2"),
        ("backend", BackendV2, "a Qiskit BackendV2"),
        ("pass_manager", BasePassManager, "a Qiskit PassManager"),
        ("folder", (str, PathLike), "a path"),
    ):
        if given[name] is not None and not isinstance(given[name], kind):
            raise TypeError(f"{name} must be {label}; got {inputs.show(given[name])}")
        if given[name] is not None and sampler is None:
            raise ValueError(f"{name} needs a sampler; got sampler=None")
    if given["backend"] is not None and given["pass_manager"] is not None:
        raise ValueError("give either backend or pass_manager; got both")
    if not isinstance(progress, bool | None) and not callable(progress):
        raise TypeError(
            f"progress must be a function, True, False or None; got {inputs.show(progress)}"
        )
    if given["seed"] is not None:
        given["seed"] = inputs.integer("seed", given["seed"], 0)
    if given["shots"] is not None:
        given["shots"] = inputs.integer("shots", given["shots"], 1, MAX_SHOTS)
        given["seed"] = run_seed(given["seed"], sampler, given["folder"])
    elif sampler is not None:
        raise ValueError("sampler needs a number of shots; got shots=None")


def run_seed(
    seed: int | None, sampler: BaseSamplerV2 | None, folder: str | PathLike[str] | None = None
) -> int:
    """The seed of a run: the one given, or the sampler's, or the folder's, or a new one."""
    if seed is not None and sampler is not None and not can_seed(sampler):
        inputs.warn(
            f"seed={seed} does not fix the shots of this {type(sampler).__name__}, which is not "
            "a simulator whose seed can be set. The same call may give other numbers"
        )
    if seed is None:
        seed = own_seed(sampler)
    if seed is None and folder is not None and (record := recorded(folder)):
        seed = inputs.integer(f"the seed in {str(folder)!r}", record["seed"], 0)
    return secrets.randbits(63) if seed is None else seed
