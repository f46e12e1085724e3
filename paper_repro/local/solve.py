"""The entry point."""

from os import PathLike
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from qiskit.primitives import BaseSamplerV2
from qiskit.providers import BackendV2
from qiskit.transpiler import PassManager

from .. import inputs
from ..circuits.options import resolve_sampling
from ..circuits.sampler import sampled_bits
from ..progress import Progress, reporter
from . import engine
from .plan import LocalPlan, LocalResult, plan_local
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
    device: dict[str, Any] = {"backend": backend, "pass_manager": pass_manager, "folder": folder}
    given = {"shots": shots, "seed": seed, "sampler": sampler, "progress": progress, **device}
    resolve_sampling(given)
    shots, seed = given["shots"], given["seed"]
    if max_bond is not None:
        max_bond = inputs.integer("max_bond", max_bond, 1)
        if sampler is not None or shots is None:
            raise ValueError(
                "max_bond needs shots on the default engine; got a sampler or no shots"
            )
    plan = plan_local(H, initial, tlist, c_ops, e_ops, dt=dt, order=order)
    if sampler is None:
        return _on_aer(plan, shots, seed, max_bond, progress)
    assert shots is not None
    engine.warn_of_unseen_truncation(sampler)
    rng = np.random.default_rng(seed)
    sampled = sampled_bits(plan.circuits(), shots, rng, sampler, progress=progress, **device)
    estimates = plan.estimates(bits.get_int_counts() for bits in sampled)
    return LocalResult(plan.times, *estimates, "sampler", seed, None, plan)


def _on_aer(
    plan: LocalPlan, shots: int | None, seed: int | None, max_bond: int | None, progress: Progress
) -> LocalResult:
    steps = Steps(plan.dynamics, line=False, decomposed=False)
    method = engine.choose_method(steps.width, shots, max_bond)
    if method == engine.MPS:
        steps = Steps(plan.dynamics, line=True, decomposed=False)
    rng, truncated = np.random.default_rng(seed), False
    found: list[dict[int, float] | dict[int, int]] = []
    with reporter(progress, len(plan), "circuits") as advance:
        for circuit in plan.unmeasured(steps):
            if shots is None:
                found.append(engine.probabilities(circuit, steps.wires))
            else:
                own = int(rng.integers(2**48))
                counts, cut = engine.counts(circuit, steps.wires, shots, own, method, max_bond)
                found.append(counts)
                truncated |= cut
            advance(1)
    if truncated:
        inputs.warn(
            f"a bond was truncated at max_bond={max_bond}, and the error bars leave that error "
            "out. Raise max_bond until the results settle"
        )
    estimates = plan.estimates(found, exact=shots is None)
    return LocalResult(plan.times, *estimates, method, seed, truncated, plan)
