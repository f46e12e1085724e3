"""The ways out of a limit that a run has not yet taken."""

from .options import Options


def use(ways: list[str]) -> str:
    """A sentence that offers these ways."""
    *others, last = ways
    return f"Use {', '.join(others)} or {last}" if others else f"Use {last}"


def fewer_steps(options: Options) -> list[str]:
    """What would reach the times in fewer steps."""
    if options.order is None:
        return ["fewer steps"]
    ways = ["a larger dt" if options.tol is None else "a larger tol"]
    ways += ["a larger max_step"] * (options.max_step is not None)
    return [*ways, *["order=2"] * (options.order == 1), "earlier times"]


def fewer_terms(options: Options) -> list[str]:
    """What would need fewer terms, or none."""
    changes = ["method='terms'"] * (options.method == "higher")
    changes += ["reduction='minimal'"] * (options.reduction != "minimal")
    changes += ["threshold=0"] * bool(options.threshold)
    ways = [" with ".join(changes)] if changes else []
    ways += ["method='reset'", *["no shots"] * bool(options.shots and not options.threshold)]
    threshold = "a larger threshold" if options.threshold else "a threshold"
    if options.tol is not None:  # The weight that a threshold loses would soon pass tol.
        return [*ways, f"a dt with {threshold}"]
    return [*ways, threshold, "fewer steps"]
