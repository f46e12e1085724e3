"""The circuits of a run, each with the weight that its counts carry."""

import math
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np

from ..algorithm.arrays import Complex
from ..algorithm.beyond.balancing import balanced
from ..algorithm.beyond.minimal import minimal
from ..algorithm.beyond.timetable import Group
from ..algorithm.measurement import pure_states
from ..algorithm.terms import Terms
from ..circuits.encode import Block, Sequencer, encode
from ..circuits.gates import system_qubits
from ..circuits.measured import MeasuredCircuit
from ..circuits.reset import reset_step
from ..circuits.shared import shared_block
from ..circuits.states import prepare
from .evolution import group_steps, group_terms, step_at, terms_by_time
from .plan import Plan


class Label(NamedTuple):
    """Where a circuit's counts go.

    Attributes:
        position: The position of its time in the result.
        observable: The position of its observable, or None for the populations.
        weight: The factor on its outcome frequencies: the term's weight, times
            p_i of Eq. 1, times the squared norms that rescaling took out.
    """

    position: int
    observable: int | None
    weight: float


def weighted_circuits(plan: Plan) -> Iterator[tuple[Label, MeasuredCircuit]]:
    """Every circuit of the plan, without measurements: one a term, pure state and readout."""
    probabilities, vectors = pure_states(plan.rho)
    method = plan.options.method
    if method in ("terms", "stinespring"):
        sequences = _multiplied(plan) if method == "terms" else _shared(plan)
    else:
        build = _with_resets if method == "reset" else _factor_by_factor
        sequences = (sequence for group in plan.groups for sequence in build(plan, group))
    fresh = method == "higher" and plan.options.synthesis == "compact"
    starts = [Sequencer(prepare(vector), fresh_ancillas=fresh) for vector in vectors]
    for label, blocks in sequences:
        for probability, start in zip(probabilities, starts, strict=True):
            circuit = start.circuit(blocks)
            shared = method == "stinespring"
            width = _measured(plan, label.observable) if shared else circuit.num_qubits
            measured = MeasuredCircuit(circuit, range(width), keep_unitaries=shared)
            yield label._replace(weight=float(label.weight * probability)), measured


_Sequences = Iterator[tuple[Label, list[Block]]]


def _readouts(plan: Plan) -> list[tuple[int | None, Complex]]:
    """What follows the evolution, as a stack: nothing for the populations, L† for an observable."""
    nothing = plan.step[:0]
    return [(None, nothing), *((i, a.factor[None]) for i, a in enumerate(plan.observables))]


def _blocks(plan: Plan, operators: Complex, order: int = 1) -> Iterator[tuple[float, Block]]:
    """For each operator, the weight that makes up for rescaling it, and its block."""
    norms = np.ones(len(operators))
    if plan.options.rescale:
        norms = np.linalg.norm(operators, 2, axis=(1, 2))
        norms[norms == 0] = 1
    blocks = encode(operators / norms[:, None, None], plan.options.synthesis, order)
    return zip(norms**2, blocks, strict=True)


def _multiplied(plan: Plan) -> _Sequences:
    """The paper's route: one 1-dilation of each product, multiplied classically (Methods).

    L† is part of that product. Eq. 5 as printed multiplies two 1-dilations, which
    lets the first one's defect block leak back into the measured space.
    """
    options = plan.options
    # Mixing operators would destroy the low rank that makes compact circuits small.
    mix = options.rescale and (options.reduction, options.synthesis) == ("minimal", "dilation")
    for position, terms in terms_by_time(plan):
        if mix:
            terms = Terms.of(balanced(terms.kraus()))
        for observable, last in _readouts(plan):
            operators = last @ terms.operators if len(last) else terms.operators
            for (scale, block), weight in zip(_blocks(plan, operators), terms.weights, strict=True):
                yield Label(position, observable, weight * scale), [block]


def _shared(plan: Plan) -> _Sequences:
    """One Stinespring dilation of all of a time's terms, multiplied classically."""
    for position, terms in terms_by_time(plan):
        for observable, last in _readouts(plan):
            operators = last @ terms.kraus() if len(last) else terms.kraus()
            block = shared_block(operators, _measured(plan, observable), plan.options.synthesis)
            yield Label(position, observable, 1), [block]


def _measured(plan: Plan, observable: int | None) -> int:
    """The qubits read from a shared circuit: one more than the system's if any weight leaves it."""
    return system_qubits(plan.dimension) + (observable is not None or plan.options.threshold > 0)


def _factor_by_factor(plan: Plan, group: Group) -> _Sequences:
    """A product's N factors in sequence, each as an N-dilation (the text under Eq. 15)."""
    taken: list[int | None] = []
    stops = zip(group_terms(plan, group), group_steps(plan, group), strict=True)
    for (position, terms), (_, steps) in stops:
        taken += steps
        for observable, last in _readouts(plan):
            order = max(len(taken) + len(last), 1)
            factors = {
                i: list(_blocks(plan, step_at(plan, i), order)) for i in dict.fromkeys(taken)
            }
            closing = list(_blocks(plan, last, order))
            for word, weight in zip(terms.words, terms.weights, strict=True):
                chosen = [factors[i][k] for i, k in zip(taken, word, strict=True)] + closing
                scale = math.prod(scale for scale, _ in chosen)
                yield Label(position, observable, weight * scale), [block for _, block in chosen]


def _with_resets(plan: Plan, group: Group) -> _Sequences:
    """Every step on the circuit, so that no product is formed."""

    @cache
    def step(index: int | None) -> Block:
        # There are no terms to reduce, but a minimal step needs fewer ancillas.
        kraus, options = step_at(plan, index), plan.options
        fewest = minimal(kraus) if options.reduction == "minimal" else kraus
        return reset_step(fewest, options.synthesis)

    evolution: list[Block] = []
    for position, steps in group_steps(plan, group):
        evolution += map(step, steps)
        for observable, last in _readouts(plan):
            closing = list(_blocks(plan, last))
            scale = math.prod(scale for scale, _ in closing)
            yield Label(position, observable, scale), evolution + [block for _, block in closing]
