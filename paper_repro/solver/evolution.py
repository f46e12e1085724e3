"""The terms, or the state, at each time of a plan. Each yields (position, value) pairs."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import lru_cache, partial

from ..algorithm.arrays import Complex
from ..algorithm.beyond.carry import Meter, carried
from ..algorithm.beyond.minimal import MAX_GRAM_DIMENSION, compose, minimal
from ..algorithm.beyond.squaring import Powers
from ..algorithm.beyond.timetable import Group
from ..algorithm.kraus import apply_channel
from ..algorithm.limits import TooManyTerms
from ..algorithm.reductions import merge_duplicates, merge_proportional
from ..algorithm.terms import Terms, extend
from ..progress import reporter
from .advice import fewer_terms, use
from .capacity import ANY_STINESPRING_DIMENSION, require_capacity, require_single_steps
from .options import Options
from .plan import Plan

# Matrix entries multiplied on the way to one time. This many take a few seconds.
MAX_WORK = 2**27

_REDUCTIONS: dict[str, Callable[[Terms], Terms]] = {
    "none": lambda terms: terms,
    "duplicates": merge_duplicates,
    "proportional": merge_proportional,
    "minimal": lambda terms: Terms.of(minimal(terms.kraus()), terms.dropped),
}


def step_meter(options: Options, unit: str = "steps") -> Meter:
    """A bar for classical work. A `progress` function counts circuits, and hears none of it."""
    return partial(reporter, False if callable(options.progress) else options.progress, unit=unit)


def states_by_time(
    plan: Plan, known: dict[int, Complex] | None = None
) -> Iterator[tuple[int, Complex]]:
    """ρ from Eq. 8, unless it is `known`. With a threshold, what the kept terms make of it."""
    if plan.options.threshold:
        for position, terms in terms_by_time(plan):
            yield position, apply_channel(terms.kraus(), plan.rho)
    elif known is not None:
        yield from known.items()
    else:
        yield from carried(plan.table, plan.rho, step_meter(plan.options))  # type: ignore[misc]


def terms_by_time(plan: Plan) -> Iterator[tuple[int, Terms]]:
    """The reduced terms that feed the circuits."""
    require_single_steps(plan)
    with _advised(plan.options):
        if plan.options.squares:
            yield from _squared(plan)
        else:
            for group in plan.groups:
                yield from group_terms(plan, group)


def foresee_terms(plan: Plan) -> None:
    """Refuse a run whose terms pass a limit within 1, 2, 4, … steps, up to as many as it takes.

    Going from time to time, it would take minutes to meet that limit. If the steps differ,
    the first stands for them all.
    """
    options = plan.options
    safe = ANY_STINESPRING_DIMENSION if options.method == "stinespring" else MAX_GRAM_DIMENSION
    if options.shots and options.squares and plan.dimension > safe:
        powers = Powers(plan.step)
        with _advised(options):
            for bit in range(plan.most_steps.bit_length()):
                require_capacity(plan, terms=len(powers.kraus(1 << bit)))


@contextmanager
def _advised(options: Options) -> Iterator[None]:
    try:
        yield
    except TooManyTerms as error:
        raise ValueError(f"{error}. {use(fewer_terms(options))}") from None


def group_steps(plan: Plan, group: Group) -> Iterator[tuple[int, list[int | None]]]:
    """For each time, the steps since the one before: an index into `own`, or None if whole."""
    for position, own, whole in group.stops:
        assert position is not None
        yield position, [*own, *[None] * whole]


def step_at(plan: Plan, index: int | None) -> Complex:
    """The Kraus operators of one of those steps."""
    return plan.step if index is None else plan.table.own[index]


def group_terms(plan: Plan, group: Group) -> Iterator[tuple[int, Terms]]:
    """The reduced products for the times of one group."""
    threshold, reduction = plan.options.threshold, plan.options.reduction
    # The threshold judges each product by its own norm. Merging anything but identical
    # products would change those norms, so with a threshold it waits until the end.
    early = "duplicates" if threshold and reduction != "none" else reduction
    terms, work = Terms.identity(plan.dimension), 0
    for position, steps in group_steps(plan, group):
        for kraus in (step_at(plan, index) for index in steps):
            work += len(kraus) * (terms.operators.size + terms.words.size)
            if work > MAX_WORK:
                raise TooManyTerms(
                    f"the term count is limited to {MAX_WORK} matrix entries multiplied for one "
                    f"time; this run passes that at step {terms.words.shape[1]} of "
                    f"{plan.most_steps}, with {len(terms)} terms"
                )
            terms = _REDUCTIONS[early](extend(terms, kraus, threshold))
        yield position, terms if early == reduction else _REDUCTIONS[reduction](terms)


def _squared(plan: Plan) -> Iterator[tuple[int, Terms]]:
    # Evenly spaced times are apart by one of two step counts.
    power = lru_cache(maxsize=4)(Powers(plan.step).kraus)
    for group in plan.groups:
        kraus = None
        for position, own, whole in group.stops:
            assert position is not None
            for step in (plan.table.own[index] for index in own):
                kraus = minimal(step) if kraus is None else compose(step, kraus)
            if kraus is None:
                kraus = power(whole)
            elif whole:
                kraus = compose(power(whole), kraus)
            yield position, Terms.of(kraus)
