"""A released name for `channels.kraus_sets.minimise_set`."""

from ...channels.kraus_sets import minimise_set as minimal

__all__ = ["minimal"]
