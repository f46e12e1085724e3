"""The method for models that are sums of few-qubit terms. No 2^N matrix is formed.

Read it in this order:

1. `model`: the checked input, with each jump as a small matrix on its own qubits.
2. `splitting`: the order in which the terms act.
3. `steps`: each term's gates or dilation, and the wires they sit on.
4. `readout`: the bases to measure in, and from counts to means and errors.
5. `plan`: all circuits of a run. `solve` is the entry, and hands them to an executor.
"""

from .plan import LocalPlan, LocalResult, plan_local
from .solve import solve_local

__all__ = ["LocalPlan", "LocalResult", "plan_local", "solve_local"]
