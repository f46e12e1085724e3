"""All that the properties assume of an implementation, and the code that reads its answers.

    pytest verification/properties --implementation MODULE

The module has up to three functions. Arguments are passed by position. Matrices arrive as
complex NumPy arrays, which the function may overwrite. They may come back as arrays, nested
lists, sparse matrices, QuTiP's `Qobj` or Qiskit's `Operator`.

kraus_step(H, jumps, dt)
    Kraus operators for a step dt of Eq. 17, with ħ = 1. `jumps` has the shape (K, n, n), each
    jump carries the root of its rate, and dt·‖ΣL†L‖ < 1. Only the channel is judged, to
    `STEP_ACCURACY`. So the operators may come in any number, order or mixture, some may be
    zero, and the step may be of a higher order, or exact.
dilate(M)
    A unitary with M in its top-left corner, to `DILATION_ACCURACY`. Its size and its other
    blocks are free. ‖M‖ ≤ 1 but for rounding: the paper's M₀ has norm 1.
sample(unitary, state, shots, seed)
    The counts of independent measurements of unitary·(state, 0, …, 0). The dimension need not
    be a power of 2. Counts are a sequence, or a mapping from integers, bit strings or hex
    strings. Different seeds, consecutive ones too, give independent runs. The same seed need
    not repeat a run.
"""

from collections.abc import Mapping

import numpy as np
from qiskit.quantum_info import Kraus

# Room for a step that drops up to 64 Kraus operators of weight 1e-9, as QuTiP's `to_kraus` does.
STEP_ACCURACY = 1e-7
# At ‖M‖ = 1, a square root turns a rounding of 1e-15 into 3e-8. This leaves 30-fold room.
DILATION_ACCURACY = 1e-6


def kraus_step(module, H, jumps, dt):
    """The module's step, as an array of shape (K, n, n)."""
    answer = module.kraus_step(H.astype(complex), jumps.astype(complex), float(dt))
    kraus = np.array([_matrix(m) for m in (answer.data if isinstance(answer, Kraus) else answer)])
    assert kraus.shape[1:] == H.shape, f"kraus_step gave the shape {kraus.shape} for n = {len(H)}"
    return kraus


def dilate(module, operator):
    """The module's dilation, as an array."""
    unitary = _matrix(module.dilate(operator.astype(complex)))
    square = unitary.shape == (len(unitary),) * 2
    assert square, f"dilate gave the shape {unitary.shape}"
    return unitary


def sample(module, unitary, state, shots, seed):
    """The module's counts, as an array with an entry for each row of the unitary."""
    answer = module.sample(unitary.astype(complex), state.astype(complex), int(shots), int(seed))
    counts = np.zeros(len(unitary))
    for key, count in answer.items() if isinstance(answer, Mapping) else enumerate(answer):
        if count:
            assert _outcome(key) < len(counts), f"sample gave the outcome {key} of {len(counts)}"
            counts[_outcome(key)] += count
    assert counts.sum() == shots, f"sample gave {counts.sum():g} counts for {shots} shots"
    return counts


def _matrix(value):
    for method in ("full", "toarray", "to_matrix"):
        if hasattr(value, method):
            value = getattr(value, method)()
    return np.array(value, complex)


def _outcome(key):
    if isinstance(key, str):
        return int(key.replace(" ", ""), 16 if key.startswith("0x") else 2)
    return int(key)
