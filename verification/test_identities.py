"""Eqs. 9, 12, 13 and S3 to S7, proved with SymPy for symbolic rates, steps and states.

Operators are typed from the paper, and so are the results that they must give. Nothing here
imports the package.
"""

import sympy as sp
from sympy import Matrix, exp, oo, sqrt

gamma, gamma1, gamma2, t, dt = sp.symbols("gamma gamma1 gamma2 t dt", positive=True)
p, p1, p2 = sp.symbols("p p1 p2", positive=True)
S = sp.Symbol("S", integer=True, nonnegative=True)
ground, coherence = sp.Symbol("rho00", real=True), sp.Symbol("rho01")
RHO = Matrix([[ground, coherence], [coherence.conjugate(), 1 - ground]])

# Eq. S4 and Eq. S6, as printed.
TEXTBOOK = exp(-(gamma1 + gamma2) * t) * ground + gamma1 / (gamma1 + gamma2) * (
    1 - exp(-(gamma1 + gamma2) * t)
)
ITERATED = (1 - p1 - p2) ** S * ground + p1 / (p1 + p2) * (1 - (1 - p1 - p2) ** S)


def assert_identity(left, right):
    assert sp.simplify(sp.expand(left - right)) == 0


def damped(rho, decay, excitation):
    """The step of Eq. S5. Probabilities are in [0, 1], so the roots are real and † is ᵀ."""
    kraus = (
        Matrix([[sqrt(1 - excitation), 0], [0, sqrt(1 - decay)]]),
        Matrix([[0, sqrt(decay)], [0, 0]]),
        Matrix([[0, 0], [sqrt(excitation), 0]]),
    )
    return sum((M * rho * M.T for M in kraus), sp.zeros(2))


def test_eq9_by_induction_and_its_limit():
    excited = (1 - ground) * (1 - p) ** S
    assert_identity(excited.subs(S, 0), RHO[1, 1])
    assert_identity(damped(RHO.subs(ground, 1 - excited), p, 0)[1, 1], excited.subs(S, S + 1))
    limit = sp.limit(excited.subs({p: gamma * dt, S: t / dt}), dt, 0)
    assert_identity(limit, (1 - ground) * exp(-gamma * t))


# Symbols that do not commute stand for operators of any dimension. Two jumps show every kind
# of term that a sum over k and its square can have.
rho = sp.Symbol("rho", commutative=False)
JUMPS = list(zip((gamma1, gamma2), sp.symbols("L1 L2", commutative=False), strict=True))
LEAVING = sum(rate * L.adjoint() * L for rate, L in JUMPS)
KRAUS = [1 - dt * LEAVING / 2, *(sqrt(rate * dt) * L for rate, L in JUMPS)]  # Eq. 11 and under it


def test_eq12_is_eq10_with_a_remainder_of_second_order():
    after = sum(M * rho * M.adjoint() for M in KRAUS)
    eq10 = sum(
        rate * (L * rho * L.adjoint() - (L.adjoint() * L * rho + rho * L.adjoint() * L) / 2)
        for rate, L in JUMPS
    )
    assert sp.expand(after - rho - dt * eq10 - dt**2 * LEAVING * rho * LEAVING / 4) == 0


def test_eq13_has_a_remainder_of_second_order():
    total = sum(M.adjoint() * M for M in KRAUS)
    assert sp.expand(total - 1 - dt**2 * LEAVING**2 / 4) == 0


def test_eq_s3_follows_from_eq_s2_and_has_the_wrong_limit():
    found = damped(RHO, 1 - exp(-gamma1 * t), 1 - exp(-gamma2 * t))[0, 0]
    assert_identity(found, (1 - exp(-gamma1 * t)) * RHO[1, 1] + exp(-gamma2 * t) * RHO[0, 0])
    assert_identity(sp.limit(found, t, oo), RHO[1, 1])


def test_eq_s4_solves_eq10():
    state, lower = RHO.subs(ground, TEXTBOOK), Matrix([[0, 1], [0, 0]])
    change = sp.zeros(2)
    for rate, L in ((gamma1, lower), (gamma2, lower.T)):
        change += rate * (L * state * L.H - (L.H * L * state + state * L.H * L) / 2)
    assert_identity(TEXTBOOK.diff(t), change[0, 0])
    assert_identity(TEXTBOOK.subs(t, 0), ground)
    assert_identity(sp.limit(TEXTBOOK, t, oo), gamma1 / (gamma1 + gamma2))


def test_eq_s5_keeps_the_trace_and_the_steady_state_at_any_step():
    assert_identity(damped(RHO, p1, p2).trace(), 1)
    (fixed,) = sp.solve(damped(RHO, gamma1 * dt, gamma2 * dt)[0, 0] - ground, ground)
    assert_identity(fixed, gamma1 / (gamma1 + gamma2))


def test_eq_s6_by_induction():
    """Both of its lines start at ρ₀₀(0), and follow Eq. S5 from S to S + 1."""
    assert_identity(ITERATED.subs(S, 0), ground)
    assert_identity(damped(RHO.subs(ground, ITERATED), p1, p2)[0, 0], ITERATED.subs(S, S + 1))
    # From ρ₀₀(0) = 0, the second line grows by the next term of the first line's sum.
    total = ITERATED.subs(ground, 0)
    assert_identity(total.subs(S, S + 1) - total, p1 * (1 - p1 - p2) ** S)


def test_eq_s7_follows_from_eq_s6_and_tends_to_eq_s4():
    steps = sp.Symbol("steps", positive=True)
    found = ITERATED.subs(S, steps).subs({p1: gamma1 * t / steps, p2: gamma2 * t / steps})
    memory = (1 - (gamma1 + gamma2) * t / steps) ** steps
    assert_identity(found, memory * ground + gamma1 / (gamma1 + gamma2) * (1 - memory))
    assert_identity(sp.limit(found, steps, oo), TEXTBOOK)
