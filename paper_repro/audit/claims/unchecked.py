"""What cannot be checked, and why."""

from ...paper import published, quotes
from ..claim import Claim
from .common import repeats

LEDGER = [
    Claim(
        "original-figures",
        "Figs. 1 to 3 and S1",
        "The published images show the dots and curves that we compute.",
        weight="result",
        note="We had the paper's text without its images, and found no data or code by its "
        "authors. Our figures follow the text.",
    ),
    Claim(
        "gate-decomposition",
        "Section S5",
        "The example decomposes into exactly 899 gates, on 4 qubits and 2 ancillas.",
        weight="method",
        quote=quotes.EXAMPLE_GATES,
        published=published.EXAMPLE_GATES.value,
        note="The decomposition is not described; the authors offer it on request. The count can "
        "be compared (s5-gates) but not matched.",
        aside=repeats("s5-gates"),
    ),
    Claim(
        "parameter-source",
        "Section S2",
        "The parameters of Section S2 are those of the FMO literature.",
        weight="method",
        quote=quotes.PARAMETERS,
        note="Section S2 cites no source. The FMO example of the package Dynamo "
        "(github.com/smite/Dynamo) has the same Hamiltonian, credited to Adolphs and Renger "
        "(2006), and the same β to within 1%. It also doubles its rates in the jump operators. "
        "We have not read that paper, and found no source for α or γ.",
        aside="The paper lists its parameters, and makes no claim about their source.",
    ),
]
