"""The algorithm of Hu et al., Quantum 6, 726 (2022), as its text gives it, in the paper's order.

This file stands alone. Run it to see a small example beside its closed form. Operators are
arrays, ħ = 1, and nothing is renormalised.

Where it departs from the text:

- The Methods merge all products that differ by a constant. This file merges only identical ones,
  which is simpler and gives the same result from more circuits.
- Under Eq. 6 the text takes the trace to be 1. The threshold lowers it, so we use the true trace.

Where the text is silent, it takes the Frobenius norm for the threshold, the spectral norm for
‖A‖, and a 2-dilation of L† in Eq. 5.

The authors' own code (see `paper_repro.authors`) does otherwise. It has the two norms the other
way round, merges by a rule made for FMO with a second threshold, dilates L†M once, takes the trace
to be 1, and decomposes each dilation into gates. Its 679 terms and 899 gates come from that.
"""

from typing import NamedTuple

import numpy as np
from numpy import ndarray as Array
from qiskit import QuantumCircuit
from qiskit_aer import AerSimulator
from scipy.linalg import block_diag, expm, norm

ROUNDING = 1e-12


def pure_states(rho: Array) -> list[tuple[float, Array]]:
    """Eq. 1: the pairs (p, φ) of ρ = Σ p·|φ⟩⟨φ|."""
    p, vectors = np.linalg.eigh(rho)
    if p.min() < -ROUNDING:
        raise ValueError(f"rho0 must have no negative eigenvalue; got {p.min():g}")
    return [(p[i], vectors[:, i]) for i in np.flatnonzero(p > ROUNDING)]


def dilate(M: Array) -> Array:
    """Eq. 3: the unitary [[M, D_M†], [D_M, −M†]], with the defect operator D_M = √(I − M†M)."""
    W, s, Vh = np.linalg.svd(M)  # One SVD gives both roots, so they agree even at ‖M‖ = 1.
    if s.max() > 1 + 1e-9:  # A long product gathers rounding.
        raise ValueError(f"M must be a contraction, ‖M‖ ≤ 1; got ‖M‖ = {s.max():.12g}")
    defect = np.diag(np.sqrt(np.maximum(1 - s**2, 0)))
    return np.block([[M, W @ defect @ dagger(W)], [dagger(Vh) @ defect @ Vh, -dagger(M)]])


def sample(unitary: Array, state: Array, shots: int, seed: int | None) -> Array:
    """The circuit of Eq. 3 on Aer: prepare (state, 0, …, 0), apply, measure. Counts by outcome."""
    qubits = (len(unitary) - 1).bit_length()
    circuit = QuantumCircuit(qubits)
    circuit.initialize(np.pad(state, (0, 2**qubits - len(state))))
    circuit.unitary(block_diag(unitary, np.eye(2**qubits - len(unitary))), circuit.qubits)
    circuit.measure_all()
    counts = AerSimulator().run(circuit, shots=shots, seed_simulator=seed).result().get_counts()
    return np.array([counts.get(f"{i:0{qubits}b}", 0) for i in range(len(unitary))])


def dilate_observed(A: Array, M: Array) -> Array:
    """Eq. 5: U_L†·U_M, where LL† = Ã = (A + I) / 2 for an observable of norm up to 1."""
    one, zero = np.eye(len(M)), np.zeros(np.shape(M))
    # Ã is singular if A has the eigenvalue −1, and Cholesky's method then fails. So we lift Ã by
    # 1e-13 times the identity, which moves ⟨Ã⟩ by as little.
    L = np.linalg.cholesky((A + one) / 2 + 1e-13 * one)

    # U_M leaves D_M·v in the second block. A 1-dilation of L† would mix that back into the first.
    # So its 2-dilation first parks the second block in a third, which it then leaves alone.
    park = np.block([[one, zero, zero], [zero, zero, one], [zero, one, zero]])
    U_M = block_diag(dilate(M), one)
    U_L_dagger = block_diag(dilate(dagger(L)), one) @ park
    return U_L_dagger @ U_M


def kraus_step(H: Array, jumps: Array, dt: float) -> Array:
    """The Kraus operators of one step. As in Eq. 17, each jump carries the root of its rate."""
    M = [np.sqrt(dt) * np.asarray(L) for L in jumps]  # Eq. 11
    leaving = sum((dagger(M_k) @ M_k for M_k in M), np.zeros(np.shape(H)))
    if norm(leaving, 2) > 1 + ROUNDING:
        raise ValueError(f"dt must be at most {dt / norm(leaving, 2):g} for Eq. 14; got {dt:g}")
    M_0 = root(np.eye(len(H)) - leaving)  # Eq. 14
    return expm(-1j * dt * np.asarray(H)) @ np.array([M_0, *M])  # The coherent part, under Eq. 17


def extend(terms: list[tuple[int, Array]], kraus: Array, threshold: float) -> list:
    """Eq. 15, one step further. A term is (multiplicity, product of Kraus operators).

    As in the Methods, a product is dropped unless its norm is above the threshold. Identical
    products become one term, and their multiplicities add up.
    """
    products: dict[tuple, Array] = {}
    multiplicities: dict[tuple, int] = {}
    for multiplicity, term in terms:
        for product in kraus @ term:
            is_zero = norm(product) <= ROUNDING * norm(term)
            if norm(product) > threshold and not is_zero:
                key = describe(product)
                products.setdefault(key, product)
                multiplicities[key] = multiplicities.get(key, 0) + multiplicity
    return [(multiplicities[key], product) for key, product in products.items()]


def describe(product: Array) -> tuple:
    """A product's size and direction to nine digits. Identical products have the same."""
    size = norm(product)
    direction = (product / size).round(9)
    return f"{size:.8e}", tuple(direction.flat)


class Outcome(NamedTuple):
    """diag(ρ), Tr(Aρ) if an observable was given, and the number of distinct products."""

    populations: Array
    expectation: float | None
    terms: int


def simulate(
    H: Array,
    rho0: Array,
    t: float,
    jumps: Array,
    dt: float,
    threshold: float = 0,
    observable: Array | None = None,
    shots: int | None = None,
    seed: int | None = None,
) -> Outcome:
    """Evolve a ket or a density matrix to the time t. Without shots, probabilities are exact."""
    rho = np.outer(rho0, np.conj(rho0)) if np.size(rho0) == len(H) else rho0
    for name, X in (("H", H), ("rho0", rho), ("observable", observable)):
        if X is not None and np.shape(X) != (len(H), len(H)):
            raise ValueError(f"{name} must be {len(H)} × {len(H)}; got the shape {np.shape(X)}")
        if X is not None and norm(X - dagger(X)) > ROUNDING * norm(X):
            raise ValueError(f"{name} must be Hermitian; got {X}")
    if not (t >= 0 and threshold >= 0 and dt > 0):
        raise ValueError(f"t, threshold must be ≥ 0 and dt > 0; got {t=}, {threshold=}, {dt=}")
    if shots is not None and (shots < 1 or shots % 1):
        raise ValueError(f"shots must be a whole number, at least 1; got {shots}")
    n, states, rng = len(H), pure_states(rho), np.random.default_rng(seed)

    # Methods: one step that may be shorter, then whole steps. Products are formed classically.
    steps = int(np.ceil(t / dt * (1 - ROUNDING)))
    terms = [(1, np.eye(n))]
    for step in range(steps):
        length = dt if step else t - (steps - 1) * dt
        terms = extend(terms, kraus_step(H, jumps, length), threshold)

    def measure(unitary: Array) -> Array:
        """The probabilities of the first n outcomes, averaged over the states of Eq. 1."""
        total = np.zeros(n)
        for p, state in states:
            if shots is None:
                total += p * np.abs(unitary[:n, :n] @ state) ** 2
            else:
                total += p * sample(unitary, state, shots, int(rng.integers(2**62)))[:n] / shots
        return total

    populations = sum((count * measure(dilate(M)) for count, M in terms), np.zeros(n))  # Eq. 4
    if observable is None:
        return Outcome(populations, None, len(terms))
    scale = norm(observable, 2)
    A = np.asarray(observable) / (scale or 1)
    shifted = sum(count * measure(dilate_observed(A, M)).sum() for count, M in terms)  # Eq. 6
    # The paper has 1 for the trace, which the threshold lowers.
    return Outcome(populations, scale * (2 * shifted - populations.sum()), len(terms))


def dagger(X: Array) -> Array:
    """The adjoint."""
    return np.conj(X).T


def root(X: Array) -> Array:
    """The square root of a matrix that is positive semidefinite but for rounding."""
    values, V = np.linalg.eigh(X)
    return V @ np.diag(np.sqrt(np.maximum(values, 0))) @ dagger(V)


def print_example() -> None:
    """A qubit decays from its excited state at the rate γ = 1, as in Eq. 9."""
    H, excited, decay = np.zeros((2, 2)), np.array([0, 1]), np.array([[[0, 1], [0, 0]]])
    dt, shots = 0.05, 9216
    print(f"The excited population of a decaying qubit, in steps of dt = {dt}")
    print(f"   t  circuits  {shots} shots  no shots  (1 - dt)^(t/dt)  exp(-t)")
    for t in (0.5, 1.0, 1.5, 2.0):
        sampled = simulate(H, excited, t, decay, dt, shots=shots, seed=1)
        exact = simulate(H, excited, t, decay, dt)
        print(
            f"{t:4}{exact.terms:10}{sampled.populations[1]:12.4f}{exact.populations[1]:10.4f}"
            f"{(1 - dt) ** (t / dt):17.4f}{np.exp(-t):9.4f}"
        )


if __name__ == "__main__":
    print_example()
