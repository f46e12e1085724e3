"""QFlux's Sz.-Nagy dilation, for `pytest verification/properties --implementation`."""

from qflux.open_systems.dilation_circuit import dilate_Sz_Nagy as dilate

__all__ = ["dilate"]
