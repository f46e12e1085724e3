"""The literal route: transpiled gates and measured shots, on any SamplerV2."""

import copy
from collections.abc import Sequence
from dataclasses import replace
from os import PathLike

import numpy as np
from qiskit import QuantumCircuit
from qiskit.primitives import BackendSamplerV2, BaseSamplerV2, BitArray, StatevectorSampler
from qiskit.providers import BackendV2
from qiskit.transpiler import PassManager, generate_preset_pass_manager
from qiskit_aer import AerSimulator
from qiskit_aer.primitives import SamplerV2 as AerSampler

from ..algorithm.arrays import Integers
from ..progress import Progress
from .gates import lower


def measured(circuit: QuantumCircuit) -> QuantumCircuit:
    """The circuit in u and cx gates, with every qubit measured into the register `meas`."""
    result = lower(circuit)
    result.measure_all()
    return result


def measured_counts(
    circuits: Sequence[QuantumCircuit],
    outcomes: int,
    shots: int,
    rng: np.random.Generator,
    sampler: BaseSamplerV2,
    pass_manager: PassManager | None = None,
) -> Integers:
    """Counts of the first `outcomes` outcomes of each circuit, as the sampler measured them.

    A seeded simulator repeats its random numbers from job to job, so each job gets
    a copy with its own seed. Any other sampler is used as it is.
    """
    ready = [measured(circuit) for circuit in circuits]
    if pass_manager is not None:
        ready = [pass_manager.run(circuit) for circuit in ready]
    jobs = [[circuit] for circuit in ready] if _runs_shot_by_shot(sampler, ready) else [ready]
    results = [
        result for job in jobs for result in _reseeded(sampler, rng).run(job, shots=shots).result()
    ]

    counts = np.zeros((len(ready), outcomes), np.int64)
    for row, result in zip(counts, results, strict=True):
        bits = result.data.meas
        if bits.num_shots != shots:
            raise RuntimeError(f"the sampler must return {shots} shots; got {bits.num_shots}")
        # Each shot is a row of bytes, the most significant first.
        values = bits.array @ 256 ** np.arange(bits.array.shape[-1])[::-1]
        row[:] = np.bincount(values[values < outcomes], minlength=outcomes)
    return counts


def sampled_bits(
    circuits: Sequence[QuantumCircuit],
    shots: int,
    rng: np.random.Generator,
    sampler: BaseSamplerV2,
    *,
    backend: BackendV2 | None = None,
    pass_manager: PassManager | None = None,
    folder: str | PathLike[str] | None = None,
    progress: Progress = None,
) -> list[BitArray]:
    """The shots of circuits that measure into the register `meas`."""
    if backend is not None:
        pass_manager = generate_preset_pass_manager(1, backend, seed_transpiler=0)
    ready = [c if pass_manager is None else pass_manager.run(c) for c in circuits]
    return [_reseeded(sampler, rng).run([c], shots=shots).result()[0].data.meas for c in ready]


def own_seed(sampler: BaseSamplerV2 | None) -> int | None:
    """The integer seed that a simulator's sampler was built with, if any."""
    if isinstance(sampler, BackendSamplerV2):
        seed = sampler.options.seed_simulator
    else:
        seed = getattr(sampler, "seed", None)
    return int(seed) if isinstance(seed, int | np.integer) else None


def _aer(sampler: BaseSamplerV2) -> AerSimulator | None:
    """The Aer simulator behind a sampler, if there is one."""
    backend = getattr(sampler, "_backend", None)
    return backend if isinstance(backend, AerSimulator) else None


def _runs_shot_by_shot(sampler: BaseSamplerV2, circuits: Sequence[QuantumCircuit]) -> bool:
    """Whether Aer may simulate each shot apart, as for resets or noise on a state vector.

    It then seeds shot i with seed + i, and the circuits of one job have seeds so
    close that they would share most of their shots. Each needs a job of its own.
    """
    simulator = _aer(sampler)
    if simulator is None:
        return False
    method = (getattr(sampler.options, "run_options", None) or {}).get(
        "method", simulator.options.method
    )
    resets = any("reset" in circuit.count_ops() for circuit in circuits)
    return resets or method not in ("automatic", "density_matrix")


def _reseeded(sampler: BaseSamplerV2, rng: np.random.Generator) -> BaseSamplerV2:
    """A copy of a simulator's sampler with a new seed. None has a public way to change it."""
    seed = int(rng.integers(2**48))
    clone = copy.copy(sampler)
    if isinstance(sampler, StatevectorSampler):
        clone._seed = np.random.default_rng(seed)  # An integer restarts for every circuit.
    elif isinstance(sampler, AerSampler):
        clone._seed = seed
    elif isinstance(sampler, BackendSamplerV2) and (_aer(sampler) or own_seed(sampler) is not None):
        clone._options = replace(sampler.options, seed_simulator=seed)
    else:
        return sampler
    return clone
