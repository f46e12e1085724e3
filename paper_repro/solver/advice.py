"""Name the ways out of a limit that a run has not already taken."""

from collections.abc import Iterator
from contextlib import contextmanager

from ..algorithm.limits import TooManySingleSteps, TooManySteps, TooManyTerms
from .route import Route


@contextmanager
def add_advice(route: Route) -> Iterator[None]:
    """Complete the message of a limit that a lower layer reports, which knows no options."""
    try:
        yield
    except TooManyTerms as error:
        raise ValueError(f"{error}. {offer(list_ways_to_fewer_terms(route))}") from None
    except TooManySteps as error:
        ways = list_ways_to_fewer_steps(route)
        if isinstance(error, TooManySingleSteps):
            ways.append("the default method, reduction and threshold")
        raise ValueError(f"{error}. {offer(ways)}") from None


def offer(ways: list[str]) -> str:
    """Return a sentence that offers these ways."""
    *others, last = ways
    return f"Use {', '.join(others)} or {last}" if others else f"Use {last}"


def list_ways_to_fewer_steps(route: Route) -> list[str]:
    """List the changes that would reach the times in fewer steps."""
    options = route.options
    if options.order is None:
        return ["fewer steps"]
    ways = ["a larger dt" if options.tol is None else "a larger tol"]
    if options.max_step is not None:
        ways.append("a larger max_step")
    if options.order == 1:
        ways.append("order=2")
    return [*ways, "earlier times"]


def list_ways_to_fewer_terms(route: Route) -> list[str]:
    """List the changes that would need fewer terms, or none."""
    options = route.options
    to_minimal = []
    if route.method.runs_steps and route.method.forms_terms:
        to_minimal.append("method='terms'")
    if not route.reduction.is_minimal:
        to_minimal.append("reduction='minimal'")
    if options.threshold:
        to_minimal.append("threshold=0")

    ways = [" with ".join(to_minimal)] if to_minimal else []
    ways.append("method='reset'")
    if options.shots and not options.threshold:
        ways += ["method='state'", "no shots"]
    threshold = "a larger threshold" if options.threshold else "a threshold"
    if options.tol is not None:  # The weight that a threshold loses would soon pass tol.
        return [*ways, f"a dt with {threshold}"]
    return [*ways, threshold, "fewer steps"]
