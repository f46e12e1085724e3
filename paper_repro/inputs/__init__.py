"""Turn what the user passes into checked numbers and arrays.

Every error names the argument, the rule and the value. A defect is always judged by a
dimensionless size, so the units do not matter.
"""

from .channels import channel, is_sequence
from .kinds import is_function, listed
from .model import Model, read_model
from .space import Space
from .values import choice, integer, number, show, times, tolerate, warn

__all__ = [
    "Model",
    "Space",
    "channel",
    "choice",
    "integer",
    "is_function",
    "is_sequence",
    "listed",
    "number",
    "read_model",
    "show",
    "times",
    "tolerate",
    "warn",
]
