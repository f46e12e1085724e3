"""Import paths of earlier releases. The code is in `channels` and `integrators`."""
