"""What the findings come to, in plain sentences. Every computed number is read from them."""

from collections.abc import Mapping

from ..experiments.multiverse_choices import WINDOWS
from .claim import Finding

Findings = Mapping[str, Finding]

OVERALL = (
    "The algorithm works as the paper describes it, and nothing that we found invalidates it. "
    "The paper rests on these results."
)

TWO_READINGS = (
    "No single reading of the parameters passes every check. The printed rates keep our dots "
    "nearer to the curves of Figs. 2 and 3, while Eq. S14 and 679 fit twice those rates."
)

WORDS = {
    "term": "One product of Kraus operators, as in Eq. 15. Each needs a circuit of its own.",
    "classical solution": "The Lindblad equation, integrated by QuTiP's mesolve. The figures "
    "label it mesolve.",
    "simulator": "Qiskit Aer, the successor of the paper's QASM simulator. No hardware was used.",
    "“printed”": "The reading that takes Eq. S8 and the rates of Section S2 as they stand.",
    "“inferred”": "Our reading: twice those rates, and a widely used Hamiltonian in cm⁻¹ that "
    "rounds to Eq. S8. The figures use it, unless they say otherwise.",
}

CAPTIONS = {
    "readings": "Fig. 2 under each reading. A and B mark the two values to read off the paper.",
    "multiverse": "The count of terms under every reading, sorted. The ticks under a point of the "
    "curve mark the options that it takes. The last panel shows which numbers near 679 are hit.",
    "sensitivity": "How the count moves with the rates, with the digits that the paper does not "
    "print, and with the threshold.",
    "term_count": "The terms after each step: all of them, those above the threshold, and those "
    "left after merging.",
    "error_budget": "The error from each source, at each of the 30 points.",
    "fig1_fmo": "Our version of Fig. 1, with the energies and couplings of our seven-site model.",
    "fig2_populations": "Our version of Fig. 2, under the reading “inferred”. The lower panel "
    "shows how far the dots lie from the curves.",
    "fig3_energy": "Our version of Fig. 3, under the reading “inferred”. The lower panel shows "
    "how far the dots lie from the curve.",
    "figS1_circuit": "Qiskit's circuit for the unitary of Section S5, and a shorter one for "
    "another unitary that holds the same operator. The claim s5-gates compares them with 899.",
    "convergence": "The error against the length of the step, after one step and at a fixed time.",
    "thermal_damping": "Section S1: repeated steps follow the exact solution, and the naive "
    "operators do not.",
    "shot_scaling": "Section S3: the shot error against the number of shots, and against the "
    "dimension.",
}

QUESTIONS = (
    "Did the simulation use the rates of Section S2 as printed, or twice them? If they were "
    "doubled, was it α alone, or β and γ too?",
    "Which norm was held against 0.01, and which terms were merged to reach 679: identical ones, "
    "or all that differ by a constant? Was a merged term weighted by the number of its members?",
    "Was the Hamiltonian entered in cm⁻¹ or as Eq. S8, and where do α and γ come from?",
    "Did the excitation start on site 1, and did each circuit get 9216 shots, or each data point?",
    "Was the energy in Fig. 3 corrected for the trace that the threshold removes?",
    "Which gates does the count of 899 allow, and how was the unitary decomposed into them?",
    "In Section S4, may the classical method draw samples of the state, or only read its "
    "coefficients?",
)


def results(found: Findings) -> dict[str, str]:
    """A sentence on each result that the paper rests on, by the id of its claim."""
    value = {name: finding["computed"] for name, finding in found.items()}
    energy, cost = found["fig3-energy"]["details"], found["gates-total"]["details"]
    growth = found["terms-growth"]
    energy_range = energy["the curve's range in eV"]
    chance = found["terms-search"]["details"]["share of them that some reading gives"]
    return {
        "eq15-products": "Circuits of dilated Kraus operators give the populations of the "
        f"paper's Euler steps, to within rounding ({value['eq15-products']:.0e}).",
        "euler-error": "The steps converge to the Lindblad equation: the error falls as δt to the "
        f"power {value['euler-error']:.1f} in one step, and "
        f"{found['euler-error']['details']['at a fixed time']:.1f} at a fixed time.",
        "fig2-printed": "With the printed parameters and no shot noise, our populations for Fig. 2 "
        f"lie within {value['fig2-printed']:.3f} of the classical solution "
        f"({value['fig2-inferred']:.3f} with twice the printed rates).",
        "fig3-energy": "With the printed parameters and no shot noise, our energy for Fig. 3 lies "
        f"within {1e3 * energy['in eV']:.1f} meV of a classical solution that changes by "
        f"{1e3 * energy_range:.1f} meV, if we correct for the trace that the threshold removes.",
        "terms-printed": f"The {value['terms-raw']} terms reduce to {value['terms-printed']} with "
        f"the printed rates, and to the paper's {value['terms-inferred']} with twice those rates, "
        f"but that match is weak evidence: our search also hits {chance:.0%} of the numbers "
        "near it.",
        "gates-total": "A step stays within O(K log² n) gates if the model is made of operators "
        f"on a few qubits ({cost['CNOT gates in a step'][-1]} CNOT gates for our chain of "
        f"{cost['qubits'][-1]} qubits), but a chain that Aer can simulate shows the scaling, and "
        "not a quantum advantage.",
        "terms-growth": "The growth as Kˢ comes from giving each product its own circuit, and not "
        f"from Euler's method: one wider circuit runs the same {len(growth['computed'])} steps "
        f"with {growth['computed'][-1]} larger unitaries in place of {growth['published'][-1]}.",
        "query-example": "The query advantage of Section S4 holds against a classical method that "
        "can only read coefficients, and vanishes if that method can also sample the state.",
    }


def case_for(found: Findings) -> list[str]:
    """The evidence for the reading “inferred”."""
    search, margins = found["terms-search"]["details"], found["terms-margins"]["details"]
    factor = found["s14-printed"]["details"]["the factor on α that Eq. S14 implies"]
    return [
        f"Eq. S14 implies {factor:.2f} times the tabulated α, and twice α gives all its printed "
        "digits. This does not depend on the count of terms.",
        "Doubling every rate is what a common convention for the Lindblad equation does: "
        "rate·(2LρL† − {L†L, ρ}).",
        f"Of {search['readings']} readings of the paper, {search['readings that give 679']} give "
        f"679, and {search['readings that give both']} of those also give Eq. S14. With the "
        f"printed rates, {search['readings with the printed rates that give 679'] or 'none'} "
        "give 679.",
        "Rounding in our arithmetic cannot change the count. It can move a product by "
        f"{margins['most that rounding can move a product']:.1e}, but no norm is within "
        f"{margins['least distance of a norm from the threshold']:.1e} of the threshold, and "
        f"different products are {margins['least distance between different products']:.1e} apart "
        "or more.",
    ]


def case_against(found: Findings) -> list[str]:
    """The evidence against it, and the weaknesses of the evidence for it."""
    search, rounding = found["terms-search"]["details"], found["terms-rounding"]
    low, high = search["nearby numbers, from and to"]
    fewest, most = rounding["computed"]
    lowest, highest = search["the first share in other ranges, least and most"]
    return [
        "The exact match is weak evidence. The same search hits "
        f"{search['share of them that some reading gives']:.0%} of the other numbers from {low} to "
        f"{high} ({lowest:.0%} to {highest:.0%} in ranges from ±{min(WINDOWS):.0%} to "
        f"±{max(WINDOWS):.0%}). The readings that give Eq. S14 hit "
        f"{search['share of them that a reading with Eq. S14 gives']:.0%} of them.",
        "We listed the choices before counting them, but we already knew one reading that gives "
        "679, from an earlier search.",
        "The hits do not confirm one another. If options that never change a count are taken as "
        f"one, {search['distinct readings that give 679']} of {search['distinct readings']} "
        "distinct readings gives 679. We refined what counts as distinct after seeing the counts.",
        "The paper says that its dots agree well with its curves. Under our reading they are up to "
        f"{found['fig2-inferred']['computed']:.3f} apart, against "
        f"{found['fig2-printed']['computed']:.3f} with the printed rates. The energy of Fig. 3 is "
        "further off too.",
        "Eq. S14 shows only the product α·δt, so a slip in δt would explain it as well. For "
        "doubling γ the count is the only evidence, and for β there is none.",
        "We merge only identical products. The Methods merge all that differ by a constant, which "
        f"leaves {found['terms-methods-rule']['computed']}.",
        "The last digit is fragile. With the rates doubled, parameters that round to the printed "
        f"ones give {fewest} to {most} terms, and 679 in "
        f"{rounding['details']['draws that give 679']} of {rounding['details']['draws']} draws.",
    ]
