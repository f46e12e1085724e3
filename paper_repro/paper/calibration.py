"""A real device's two-qubit errors, to set beside the rate that Fig. 2 needs.

They are from the calibration that qiskit-ibm-runtime 0.52.1 ships as `FakeMarrakesh`, over the
CZ gates that were in service. They are copied here because that package is optional.
"""

DEVICE = "ibm_marrakesh"
DATE = "2025-02-26"
MEDIAN_TWO_QUBIT_ERROR = 3.2e-3
LOWEST_TWO_QUBIT_ERROR = 1.0e-3
