"""How many operators may be held at once."""

MAX_TERMS = 100_000
MAX_ENTRIES = 2**22  # 64 MiB of complex numbers


class TooManyTerms(ValueError):
    """The way out depends on the run's options, so the solver adds it."""


def require_room(count: int, dimension: int) -> None:
    """Refuse to hold `count` operators of this dimension if that is past the limits."""
    limit = min(MAX_TERMS, MAX_ENTRIES // dimension**2)
    if count > limit:
        raise TooManyTerms(
            f"the term count is limited to {limit} at dimension {dimension}; "
            f"this run reaches {count}"
        )
