"""The entry point."""

from collections.abc import Iterator
from os import PathLike

from numpy.typing import ArrayLike
from qiskit.primitives import BaseSamplerV2
from qiskit.providers import BackendV2
from qiskit.transpiler import PassManager

from ..circuits.measured import MeasuredCircuit
from ..execution import build_executor
from ..execution.aer_shots import MPS
from ..progress import Progress, check_progress, reporter
from .plan import LocalResult, plan_local
from .steps import Steps


def solve_local(
    H: object,
    initial: object,
    tlist: ArrayLike,
    c_ops: object = None,
    e_ops: object = None,
    *,
    dt: float,
    order: int = 2,
    shots: int | None = 1024,
    seed: int | None = None,
    max_bond: int | None = None,
    sampler: BaseSamplerV2 | None = None,
    backend: BackendV2 | None = None,
    pass_manager: PassManager | None = None,
    folder: str | PathLike[str] | None = None,
    progress: Progress = None,
) -> LocalResult:
    """Solve dρ/dt = −i[H, ρ] + Σ (LρL† − ½{L†L, ρ}) (Eq. 17) for sums of few-qubit terms.

    Each jump's own Kraus step is dilated on its qubits and an ancilla, which is then
    reset. Operators are `SparsePauliOp`s on the same N qubits, with ħ = 1.

    Args:
        H: The Hamiltonian.
        initial: The state at time 0: a `QuantumCircuit`, or a label of 0 1 + - r l
            with qubit 0 on the right.
        tlist: The times to report, in any order. They need not start at 0.
        c_ops: The jump operators L, each carrying the square root of its rate and
            acting on at most 4 qubits.
        e_ops: Hermitian observables. Pauli strings that commute share a circuit.
        dt: The step. A time is reached by one shorter first step, then whole steps.
        order: 1 for the paper's step, 2 for a symmetric sequence of second-order steps.
        shots: Shots for each circuit. None gives the circuits' exact means, on up to
            12 qubits and ancillas.
        seed: Fixes the shot noise. By default one is drawn, and the result holds it.
        max_bond: Run Aer's matrix-product-state method with this limit on the bond
            dimension, and warn if it truncates a bond. By default there is no limit.
        sampler: A Qiskit SamplerV2 that can reset a qubit, to run in place of Aer.
        backend: A backend to transpile the sampler's circuits for.
        pass_manager: A pass manager to transpile them with instead.
        folder: Keeps a sampler's counts as they arrive, so that the same call resumes.
        progress: Called with the circuits done and their total. False hides the bar.

    Raises:
        TypeError, ValueError: For bad input. No circuit has run by then.

    >>> from qiskit.quantum_info import SparsePauliOp
    >>> decay = SparsePauliOp(["IX", "IY"], [0.5, 0.5j])  # |0⟩⟨1| on qubit 0
    >>> Z = SparsePauliOp("IZ")
    >>> result = solve_local(SparsePauliOp("ZZ"), "01", [1.0], [decay], [Z], dt=0.1, shots=None)
    >>> print(f"{(1 - result.expect[0, 0]) / 2:.2f}")  # exp(−1)
    0.37
    """
    check_progress(progress)
    plan = plan_local(H, initial, tlist, c_ops, e_ops, dt=dt, order=order)
    executor = build_executor(
        shots=shots,
        seed=seed,
        sampler=sampler,
        backend=backend,
        pass_manager=pass_manager,
        folder=folder,
        width=Steps(plan.dynamics, line=False, decomposed=False).width,
        max_bond=max_bond,
    )
    on_sampler = executor.engine == "sampler"
    steps = Steps(plan.dynamics, line=on_sampler or executor.engine == MPS, decomposed=on_sampler)

    def build_circuits() -> Iterator[tuple[None, MeasuredCircuit]]:
        for circuit in plan.unmeasured(steps):
            yield None, MeasuredCircuit(circuit, steps.wires, barrier=False)

    with reporter(progress, len(plan), "circuits") as advance:
        found = [outcomes for _, outcomes in executor.run(build_circuits, advance=advance)]
    counts = [dict(zip(o.values, o.frequencies * (o.shots or 1), strict=True)) for o in found]
    estimates = plan.estimates(counts, exact=shots is None)
    truncated = None if on_sampler else any(outcomes.truncated for outcomes in found)
    return LocalResult(plan.times, *estimates, executor.engine, executor.seed, truncated, plan)
