"""What the tables are held against: plain matrix algebra, and units typed from CODATA."""

import numpy as np
from scipy.linalg import expm, sqrtm

AU_IN_FS, HARTREE_IN_EV = 0.024188843265864, 27.211386245981
TIMES = np.arange(400.0, 12001, 400)


def close(actual, expected, tolerance=1e-9):
    """Equal in shape and in value. The default is ten times mesolve's own error."""
    assert np.shape(actual) == np.shape(expected)
    np.testing.assert_allclose(actual, expected, rtol=0, atol=tolerance, equal_nan=False)


def lindblad(model, times):
    """ρ at each time, from the exponential of Eq. 17 as a matrix."""
    H, psi0, jumps = model
    one, drift = np.eye(len(H)), -1j * H - sum(L.conj().T @ L for L in jumps) / 2
    generator = np.kron(drift, one) + np.kron(one, drift.conj())
    generator += sum(np.kron(L, L.conj()) for L in jumps)
    rho = np.outer(psi0, psi0.conj())
    return np.array([(expm(generator * t) @ rho.ravel()).reshape(rho.shape) for t in times])


def step(model, dt):
    """The operators of Eq. 18, each followed by the coherent part."""
    H, _, jumps = model
    rest = sqrtm(np.eye(len(H)) - dt * sum(L.conj().T @ L for L in jumps))
    return expm(-1j * H * dt) @ np.array([rest, *(np.sqrt(dt) * jumps)])


def products(model, time, dt, threshold):
    """Every product above the threshold, for one shorter step and then whole ones."""
    whole = int(np.ceil(time / dt)) - 1
    kept = np.eye(len(model.H))[None]
    for length in [time - whole * dt] + whole * [dt]:
        kept = np.concatenate([M @ kept for M in step(model, length)])
        kept = kept[np.linalg.norm(kept, axis=(1, 2)) > threshold]
    return kept


def stepped(model, times, dt, threshold):
    """ρ at each time, summed over those products."""
    kets = (products(model, time, dt, threshold) @ model.psi0 for time in times)
    return np.array([ket.T @ ket.conj() for ket in kets])


def populations(states):
    return np.einsum("tii->ti", states).real


def energy_ev(model, states):
    return np.einsum("ij,tji->t", model.H, states).real * HARTREE_IN_EV
