"""The paper's results, each with its place. They are compared against, never computed with."""

from typing import Generic, NamedTuple, TypeVar

T = TypeVar("T")


class Published(NamedTuple, Generic[T]):
    """A value as the paper prints it."""

    value: T
    source: str


RAW_TERMS = Published(262144, "Section 2.2, under Eq. 18")
REDUCED_TERMS = Published(679, "Section 2.2, under Eq. 18")
KRAUS_OPERATORS = Published(8, "Eq. 18")
STEP = Published(2000, "Section 2.2, under Eq. 18")
DATA_POINTS = Published(30, "Figs. 2 and 3, captions")

# Atomic units of time and the femtoseconds printed beside them.
TIMES_FS = Published(
    {
        2000: 48.4, 4000: 96.8, 6000: 145, 8000: 194, 10000: 242, 12000: 290,
        400: 9.68, 2400: 58.1, 4400: 106, 6400: 155, 8400: 203, 10400: 252,
        800: 19.4, 2800: 67.7, 4800: 116, 6800: 164, 8800: 213, 10800: 261,
    },
    "Section 2.2 and Methods",
)  # fmt: skip

# The table of rates, cell by cell, headings first.
RATE_TABLE = Published(
    (
        ("Parameter", "Value", "Symbol"),
        ("Dephasing rate", "α", 3.00e-3),
        ("Dissipation rate", "β", 5.00e-7),
        ("Sink", "γ", 6.28e-3),
    ),
    "Section S2, the table",
)

# The three entries of the example operator that are not zero, from the top.
EXAMPLE_COLUMN = Published((0.219 - 0.09j, 0.017 + 0.042j, 0.001 - 0.003j), "Eq. S14")
EXAMPLE_SIZE_AND_QUBITS = Published((10, 4), "Section S5")
EXAMPLE_GATES = Published(899, "Section S5")
