"""Make circuits fit for a sampler, or refuse those that it cannot run."""

import math
from functools import cached_property

from qiskit import QuantumCircuit
from qiskit.primitives import BackendSamplerV2, BaseSamplerV2
from qiskit.providers import BackendV2
from qiskit.transpiler import PassManager, TranspilerError, generate_preset_pass_manager
from qiskit_aer import AerSimulator

from .seeding import aer_option, can_seed, is_simulator, own_backend, reseeded
from .twirling import fit_for_twirling, is_twirled

# A sampler with true resets gives this many equal bits once in 2⁶³ probes.
_PROBE_SHOTS = 64


class Device:
    """A sampler, with what its circuits are transpiled for. By default, its own backend."""

    def __init__(
        self,
        sampler: BaseSamplerV2,
        backend: BackendV2 | None = None,
        pass_manager: PassManager | None = None,
    ) -> None:
        self.sampler = sampler
        own = own_backend(sampler)
        self.backend = own if backend is None else backend
        self._given = pass_manager
        # The operations that run as they are. None stands for all, on a sampler with no backend.
        self._native: set[str] | None = None
        if backend is not None or pass_manager is not None:
            self._native = set()
        elif own is not None:
            self._native = set() if own.coupling_map else {*own.operation_names, "barrier"}
        # A backend's list of operations can be trusted if the jobs really go to that backend.
        direct = isinstance(sampler, BackendSamplerV2) or can_seed(sampler)
        self._resets_known = own is not None and (direct or not is_simulator(own))

    @cached_property
    def takes_unitaries(self) -> bool:
        """Whether it is Aer without noise, for which a decomposition changes nothing."""
        return (
            isinstance(self.backend, AerSimulator)
            and can_seed(self.sampler)
            and "unitary" in (self._native or ())
            and aer_option(self.sampler, "noise_model") is None
            and not is_twirled(self.sampler)
        )

    @cached_property
    def _manager(self) -> PassManager:
        if self._given is not None:
            return self._given
        return generate_preset_pass_manager(1, self.backend, seed_transpiler=0)

    def transpiled(self, circuit: QuantumCircuit) -> QuantumCircuit:
        """The circuit as the sampler takes it."""
        ready = self._for_backend(circuit)
        return fit_for_twirling(ready) if is_twirled(self.sampler) else ready

    def _for_backend(self, circuit: QuantumCircuit) -> QuantumCircuit:
        operations = circuit.count_ops()
        if "reset" in operations and self.backend and "reset" not in self.backend.operation_names:
            raise _no_resets(f"the device {self.backend.name}, which has no reset instruction")
        if self._native is None or (self._native and self._native.issuperset(operations)):
            return circuit
        try:
            return self._manager.run(circuit)
        except TranspilerError as error:
            if "reset" in operations and "reset" in str(error):
                raise _no_resets("a pass_manager that cannot transpile a reset") from error
            if self.backend and circuit.num_qubits > (self.backend.num_qubits or math.inf):
                raise ValueError(
                    f"the device must have the {circuit.num_qubits} qubits of these circuits; "
                    f"got {self.backend.name}, which has {self.backend.num_qubits}"
                ) from error
            raise

    def require_true_resets(self, circuit: QuantumCircuit) -> None:
        """Refuse a sampler that draws one outcome of a reset for all the shots.

        Unless its backend vouches for it, the sampler runs one small probe, as wide as
        `circuit`: half of a Bell pair is reset, which must leave the other half random.
        """
        if self._resets_known or "reset" not in circuit.count_ops():
            return
        probe = QuantumCircuit(max(circuit.num_qubits, 2))
        probe.u(math.pi / 2, 0, 0, 0)
        probe.cx(0, 1)
        probe.reset(0)
        probe.measure_all()
        job = reseeded(self.sampler, 0).run([self.transpiled(probe)], shots=_PROBE_SHOTS)
        if len(job.result()[0].data.meas.slice_bits(1).get_counts()) == 1:
            name = type(self.sampler).__name__
            raise _no_resets(f"a {name}, which draws one outcome of a reset for all shots")
        self._resets_known = True


def _no_resets(culprit: str) -> ValueError:
    return ValueError(
        f"sampler must be able to reset a qubit in each shot, as these circuits do; got {culprit}. "
        "Use a sampler that can, or with solve a method without resets, such as 'terms'"
    )
