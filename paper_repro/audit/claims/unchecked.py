"""What cannot be checked, and why."""

from ...paper import quotes
from ..claim import Claim

LEDGER = [
    Claim(
        "original-figures",
        "Figs. 1 to 3 and S1",
        "The published images show the dots and curves that we compute.",
        weight="result",
        note="We had the paper's text without its images. Our figures follow the authors' code, "
        "and agree with the plot that is stored with it (fig2-dots).",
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
