"""The numbers that the package carries from outside, against their sources."""

import numpy as np
import pytest
from qiskit_ibm_runtime.fake_provider import FakeMarrakesh

from paper_repro.paper import authors_data, calibration


def test_the_calibration_is_that_of_the_snapshot():
    backend = FakeMarrakesh()
    errors = [gate.error for gate in backend.target["cz"].values() if gate.error < 1]
    assert float(f"{np.median(errors):.2g}") == calibration.MEDIAN_TWO_QUBIT_ERROR
    assert float(f"{min(errors):.2g}") == calibration.LOWEST_TWO_QUBIT_ERROR
    assert str(backend.properties().last_update_date.date()) == calibration.DATE


def test_chi_square_is_a_mean_over_the_dots_that_are_visible():
    dots = authors_data.read_dots()
    assert (dots.shape, np.isfinite(dots).sum()) == ((30, 3), 89)
    populations = np.zeros((30, 5))
    populations[:, [1, 2, 4]] = np.nan_to_num(dots) + 0.005
    # Errors of 0.0015 and 0.002 combine to 0.0025, which is half the distance.
    assert authors_data.compute_chi_square(populations, np.full((30, 5), 0.0015)) == pytest.approx(
        4
    )
