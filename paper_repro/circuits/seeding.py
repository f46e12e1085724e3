"""What lies behind a sampler, and how to give a simulator's jobs independent noise."""

import copy
from typing import Any

import numpy as np
from qiskit import QuantumCircuit
from qiskit.primitives import BackendSamplerV2, BaseSamplerV2, StatevectorSampler
from qiskit.providers import BackendV2
from qiskit.providers.basic_provider import BasicSimulator
from qiskit_aer.primitives import SamplerV2 as AerSampler

# Aer seeds each circuit of a job this much above the last. When it simulates shot by shot,
# as for a reset, it seeds shot i with seed + i, so that longer runs share their shots.
AER_SEED_GAP = 2113
# Noise on more qubits than this may make Aer go shot by shot, though it was not asked to.
_DENSITY_MATRIX_QUBITS = 11


def own_backend(sampler: BaseSamplerV2) -> BackendV2 | None:
    """The backend that a sampler is bound to, if it shows one."""
    # Aer's sampler has no public name for it.
    backend = getattr(sampler, "_backend" if isinstance(sampler, AerSampler) else "backend", None)
    if callable(backend):
        backend = backend()
    return backend if isinstance(backend, BackendV2) else None


def is_simulator(backend: BackendV2 | None) -> bool:
    """Whether a backend simulates on this machine. Fake devices carry Aer's own options."""
    return isinstance(backend, BasicSimulator) or hasattr(_options(backend), "fusion_enable")


def aer_option(sampler: BaseSamplerV2, name: str) -> Any:
    """The value of a simulator's option in the sampler's jobs, or None."""
    given = getattr(_options(sampler), "run_options", None) or {}
    if value := getattr(getattr(_options(sampler), "simulator", None), name, None):
        return value  # IBM's older sampler takes a noise model there.
    return given.get(name, getattr(_options(own_backend(sampler)), name, None))


def own_seed(sampler: BaseSamplerV2 | None) -> int | None:
    """The integer seed that a simulator or its sampler was built with, if any."""
    options = getattr(_options(sampler), "simulator", _options(sampler))
    for seed in (
        getattr(sampler, "seed", None),
        getattr(options, "seed_simulator", None),
        aer_option(sampler, "seed_simulator"),
    ):
        if isinstance(seed, int | np.integer):
            return int(seed)
    return None


def can_seed(sampler: BaseSamplerV2) -> bool:
    """Whether `reseeded` knows how to set this sampler's seed."""
    if isinstance(sampler, BackendSamplerV2) and sampler.options.seed_simulator is not None:
        return True
    if isinstance(sampler, BackendSamplerV2) or _is_runtime(sampler):
        return is_simulator(own_backend(sampler))
    return isinstance(sampler, StatevectorSampler | AerSampler)


def reseeded(sampler: BaseSamplerV2, seed: int) -> BaseSamplerV2:
    """A copy of a simulator's sampler with this seed. Any other sampler is used as it is."""
    if not can_seed(sampler):
        return sampler
    if isinstance(sampler, StatevectorSampler | AerSampler):
        clone = copy.copy(sampler)
        if isinstance(sampler, AerSampler):
            clone._seed = seed  # Its constructor would drop a backend that from_backend set.
        else:  # An integer seed would start again for every circuit.
            StatevectorSampler.__init__(clone, seed=np.random.default_rng(seed))
        return clone
    options = copy.copy(sampler.options)
    if _is_runtime(sampler):
        options.simulator = copy.copy(options.simulator)
    getattr(options, "simulator", options).seed_simulator = seed
    return with_options(sampler, options)


def with_options(sampler: BaseSamplerV2, options: object) -> BaseSamplerV2:
    """A copy of a sampler with other options, under whichever name it keeps them."""
    clone = copy.copy(sampler)
    vars(clone).update({k: options for k, v in vars(sampler).items() if v is sampler.options})
    return clone


def in_local_mode(sampler: BaseSamplerV2) -> bool:
    """Whether it is IBM's sampler on a simulator or a calibration snapshot."""
    return _is_runtime(sampler) and can_seed(sampler)


def needs_own_job(sampler: BaseSamplerV2, circuit: QuantumCircuit, shots: int) -> bool:
    """Whether the circuit could share its random numbers with the others of a job."""
    backend = own_backend(sampler)
    if not can_seed(sampler):
        # Aer may lie behind it, unless it is IBM's service. Separate jobs draw separate seeds.
        resets = "reset" in circuit.count_ops()
        return resets and shots > AER_SEED_GAP and not hasattr(backend, "service")
    # In local mode, IBM's sampler gives every circuit the seed of the job.
    return _is_runtime(sampler) or (backend is not None and shot_by_shot(sampler, circuit))


def shot_by_shot(sampler: BaseSamplerV2, circuit: QuantumCircuit) -> bool:
    """Whether the simulator may run each shot apart, and not sample one final state."""
    if "reset" in circuit.count_ops():
        return True
    method = aer_option(sampler, "method")
    if method == "automatic" and aer_option(sampler, "noise_model") is not None:
        used = {qubit for step in circuit.data if step.name != "barrier" for qubit in step.qubits}
        return len(used) > _DENSITY_MATRIX_QUBITS
    return method not in ("automatic", "density_matrix")


def has_queue(sampler: BaseSamplerV2) -> bool:
    """Whether jobs may have to wait their turn, so that all should be submitted at once.

    The simulators that we know take one job at a time. That bounds the memory, and
    BackendSamplerV2 would run them in threads that share one backend's state.
    """
    if isinstance(sampler, BackendSamplerV2):
        return not is_simulator(sampler.backend)
    library = str(type(sampler).run.__module__).partition(".")[0]
    return not (can_seed(sampler) and library in ("qiskit", "qiskit_aer", "qiskit_ibm_runtime"))


def _options(owner: object) -> Any:
    return getattr(owner, "options", None)


def _is_runtime(sampler: BaseSamplerV2) -> bool:
    """Whether it is one of qiskit-ibm-runtime's, which need not be installed."""
    return any("qiskit_ibm_runtime." in str(kind) for kind in type(sampler).mro())
