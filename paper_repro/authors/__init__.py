"""What the authors' code does, and the paper does not say.

The code is github.com/saurabhshivpuje/Qasm-simulation-FMO, commit 43305f6. It was uploaded in
2024, and the paper does not cite it. That it made the paper's results is an inference: it gives
the 679 terms, the 899 gates and every digit of Eq. S14. This package is written from a
description of that code, and shares no line with it.

1. `parameters`: the Hamiltonian, the rates, the second threshold and the shots.
2. `counting`: which products get a circuit (Eq. 15), and so the 679.
3. `energy`: the observable of Fig. 3 (Eqs. 5 and 6).
4. `gates`: from a dilation to gates on six qubits, and so the 899 (Section S5).
"""

from .counting import terms
from .gates import circuit

__all__ = ["circuit", "terms"]
