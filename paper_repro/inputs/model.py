"""A released interface to `read_lindbladian` and `check_lindblad_form`."""

from ..algorithm.arrays import Real
from ..integrators.lindbladian import Lindbladian
from ..integrators.scan import place_probes
from .equation import read_lindbladian
from .lindblad_form import check_lindblad_form
from .space import Space


class Model(Lindbladian):
    """A `Lindbladian` that also has the names of earlier releases.

    Example:
        >>> import numpy as np
        >>> read_model(Space(), np.eye(2), None, np.array([1.0]), None).constant
        True
    """

    @property
    def constant(self) -> bool:
        """The same as `is_constant`."""
        return self.is_constant

    @property
    def grid(self) -> Real:
        """The same as `breakpoints`."""
        return self.breakpoints

    def judge(self) -> None:
        """Run `check_lindblad_form` at times that are spread over the run."""
        check_lindblad_form(self, place_probes(self.start, self.end))


def read_model(
    space: Space,
    H: object,
    c_ops: object,
    tlist: Real,
    args: object,
    *,
    start: float = 0,
    liouvillians: bool = False,
) -> Model:
    """Read the equation as `read_lindbladian` does, which describes the errors.

    Args:
        space: Receives the dimension and the tensor structure.
        H: The Hamiltonian, or a list of parts to sum.
        c_ops: The jump operators.
        tlist: The times to which a sampled coefficient belongs.
        args: Arguments for whatever depends on time.
        start: The time of the initial state.
        liouvillians: Whether parts may be superoperators.

    Returns:
        The equation, as a `Model`.

    Example:
        >>> import numpy as np
        >>> read_model(Space(), np.eye(3), None, np.array([1.0]), None).dimension
        3
    """
    read = read_lindbladian(space, H, c_ops, tlist, args, start=start, liouvillians=liouvillians)
    return Model(**vars(read))
