"""A released path to `integrators.midpoint.midpoint_step`."""

from ...integrators.midpoint import midpoint_step

__all__ = ["midpoint_step"]
