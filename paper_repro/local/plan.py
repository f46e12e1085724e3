"""All circuits of a run: one for each time and basis. Their counts give the result."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from os import PathLike

import numpy as np
from numpy.typing import ArrayLike
from qiskit import QuantumCircuit

from .. import inputs
from ..algorithm.arrays import Real
from ..circuits.measured import MeasuredCircuit
from ..execution.counts import read_counts
from ..execution.writer import require_unused, write_circuits
from . import model
from .readout import Basis, bases
from .steps import Dynamics, Steps

MAX_STEPS = 10_000


@dataclass(frozen=True, eq=False)
class LocalResult:
    """The outcome of `solve_local`. It is read-only.

    Attributes:
        times: The requested times, in the order given.
        expect: ⟨A⟩, observable × time.
        expect_stderr: The standard error from the shots alone; 0 without shots.
        engine: The method that Aer used, "sampler", or "counts" after `recombine`.
        seed: The seed that was given or drawn. Passing it again repeats the run.
        truncated: Whether `max_bond` cut a bond. None if the circuits ran elsewhere.
        plan: The circuits.
    """

    times: Real
    expect: Real
    expect_stderr: Real
    engine: str
    seed: int | None
    truncated: bool | None
    plan: "LocalPlan" = field(repr=False)

    def __post_init__(self) -> None:
        for array in (self.times, self.expect, self.expect_stderr):
            array.setflags(write=False)

    @property
    def circuits(self) -> int:
        """The number of circuits that ran."""
        return len(self.plan)


@dataclass(frozen=True, eq=False, repr=False)
class LocalPlan:
    """A checked problem. Its length is the number of circuits."""

    start: QuantumCircuit
    dynamics: Dynamics
    times: Real
    constants: Real
    bases: list[Basis]

    def __len__(self) -> int:
        return len(self.times) * len(self.bases)

    def __repr__(self) -> str:
        return f"LocalPlan({len(self)} circuits, {self.dynamics.qubits} qubits)"

    @cached_property
    def _gates(self) -> Steps:
        return Steps(self.dynamics, line=True, decomposed=True)

    @property
    def wires(self) -> list[int]:
        """The wire of each of the model's qubits in `circuits`. The others are ancillas."""
        return self._gates.wires

    def circuits(self) -> list[QuantumCircuit]:
        """The circuits in u, cx and reset, by time and then by basis, laid out for a line."""
        return [
            MeasuredCircuit(circuit, self.wires, barrier=False).to_circuit()
            for circuit in self.unmeasured(self._gates)
        ]

    def export(self, directory: str | PathLike[str]) -> int:
        """Write `circuits` as OpenQASM 3 and QPY, with `layout.json`. Return their number.

        The directory must be new or empty.
        """
        require_unused(directory)
        times = np.repeat(self.times, len(self.bases)).tolist()
        layout = {"format": 1, "wires": self.wires, "times": times}
        return write_circuits(directory, self.circuits(), {"layout.json": layout})

    def recombine(self, counts: object) -> LocalResult:
        """The result from the outcomes of `circuits`, in any form that `recombine` reads."""
        found = read_counts(counts, [self.dynamics.qubits] * len(self))
        return LocalResult(self.times, *self.estimates(found), "counts", None, None, self)

    def unmeasured(self, steps: Steps) -> Iterator[QuantumCircuit]:
        """The circuits as `steps` builds them, up to their measurements."""
        for time in self.times.tolist():
            circuit = QuantumCircuit(steps.width).compose(self.start, steps.wires)
            circuit.compose(steps.evolution(time), inplace=True, copy=False)
            for basis in self.bases:
                yield circuit.compose(basis.rotation, steps.wires)

    def estimates(
        self, counts: Iterable[Mapping[int, float]], *, exact: bool = False
    ) -> tuple[Real, Real]:
        """⟨A⟩ and its standard error from each circuit's counts, or its `exact` probabilities."""
        expect = np.repeat(self.constants[:, None], len(self.times), axis=1)
        variance = np.zeros_like(expect)
        for index, outcomes in enumerate(counts):
            position, basis = divmod(index, len(self.bases))
            mean, spread = self.bases[basis].moments(outcomes)
            expect[:, position] += mean
            if not exact:  # Eq. S9, unbiased. Circuits are independent, so their variances add.
                variance[:, position] += spread / max(sum(outcomes.values()) - 1, 1)
        return expect, np.sqrt(variance)


def plan_local(
    H: object,
    initial: object,
    tlist: ArrayLike,
    c_ops: object = None,
    e_ops: object = None,
    *,
    dt: float,
    order: int = 2,
) -> LocalPlan:
    """Check a problem and lay out its circuits, without running any. See `solve_local`."""
    inputs.choice("order", order, (1, 2))
    dt, times = inputs.number("dt", dt), inputs.times("tlist", tlist)
    if times.max() / dt > MAX_STEPS:
        raise ValueError(
            f"the number of steps must be at most {MAX_STEPS}; got {times.max() / dt:.6g}. "
            "Use a larger dt, or earlier times"
        )
    hamiltonian = model.hamiltonian(H, max(times.max(), dt))
    width = hamiltonian.num_qubits
    jumps, observables = model.jumps(c_ops, width), model.observables(e_ops, width)
    start = model.preparation(initial, width)
    return LocalPlan(start, Dynamics(hamiltonian, jumps, dt, order), times, *bases(observables))
