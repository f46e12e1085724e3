"""A released name for `channels.kraus_sets.balance_set`."""

from ...channels.kraus_sets import balance_set as balanced

__all__ = ["balanced"]
