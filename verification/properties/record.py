"""What a property has seen."""

from dataclasses import dataclass


@dataclass
class Record:
    """The number of examples, and the worst value beside its bound. The note names the value."""

    title: str = ""
    examples: int = 0
    worst: float = 0
    bound: float = 0
    note: str = ""

    def hold(self, value, bound):
        """Note a value, and fail unless it is within the bound."""
        __tracebackhide__ = True
        if not value <= self.worst:  # NaN is the worst of all.
            self.worst = float(value)
        self.bound = float(bound)
        assert value <= bound, f"{self.note} is {value:.3g}, above {bound:.3g}"
