"""The numbers in the authors' code, in atomic units."""

import numpy as np

# Sites 1 to 3. They round to Eq. S8.
SITES = np.array(
    [
        [9.79612027522062e-4, -4.74314474721147e-4, 2.32373085598257e-5],
        [-4.74314474721147e-4, 1.00239370258071e-3, 1.48536521382415e-4],
        [2.32373085598257e-5, 1.48536521382415e-4, 0.0],
    ]
)

# Dephasing α, dissipation β and sink γ. The table of Section S2 has them without the factor 2.
RATES = 2 * np.array([7.25665297951499e-5, 1.20944216325250e-8, 1.51978502234310e-4])

# The second threshold, on the modulus of an entry. The paper does not mention it.
ENTRY_THRESHOLD = 0.001

# For each circuit. The paper's captions give 9216 for each data point, which is nine times this.
SHOTS = 1024
