import numpy as np
import pytest

from paper_repro.integrators.frequencies import energy_range, max_jump_frequency
from verification.oracles import assert_close

from ..helpers import random_complex

H = np.diag([1.0, 2, 5, 11])


def jump(*entries):
    matrix = np.zeros((4, 4), complex)
    for row, column, value in entries:
        matrix[row, column] = value
    return matrix


LADDER = jump((0, 1, 1), (1, 2, 1))  # Its frequencies are −1 and −3.


@pytest.mark.parametrize(
    ("jumps", "expected"),
    [
        ([], 0),
        ([jump()], 0),
        ([jump((0, 3, 1))], 0),
        ([jump((0, 3, 1)), jump((2, 1, 1))], 0),
        ([LADDER], 2),
        ([LADDER.T], 2),
        ([LADDER, jump((1, 2, 1), (2, 1, 1j))], 6),
        ([jump((0, 3, 1), (3, 0, 1))], 10),  # Not 20: H itself has no faster frequency.
    ],
)
def test_jump_terms_turn_at_the_differences_of_a_jumps_frequencies_in_any_basis(jumps, expected):
    basis, jumps = np.linalg.qr(random_complex(4, 4))[0], np.reshape(jumps, (-1, 4, 4))
    assert_close(max_jump_frequency(H, jumps, 0), expected)
    turned = (basis @ each @ basis.conj().T for each in (H, jumps))
    assert_close(max_jump_frequency(*turned, 1e-9), expected)


def test_a_cavitys_decay_does_not_turn():
    assert (
        max_jump_frequency(1e6 * np.diag(np.arange(4.0)), np.diag(np.sqrt([1, 2, 3]), 1)[None], 0)
        == 0
    )


@pytest.mark.parametrize(("negligible", "expected"), [(0.0479, 2), (0.0481, 0)])
def test_a_faint_entry_counts_by_its_product_with_the_whole_jump(negligible, expected):
    """Two jumps of dimension 4 allow each entry a sixteenth of what is negligible."""
    jumps = np.array([jump((0, 1, 3), (1, 2, 1e-3)), jump((0, 1, 50))])
    assert max_jump_frequency(H, jumps, negligible) == expected


def test_each_model_of_a_stack_has_its_own_pace():
    hamiltonians, jumps = np.array([H, -3 * H, H]), np.array([[LADDER], [LADDER], [jump()]])
    assert_close(max_jump_frequency(hamiltonians, jumps, 0), [2, 6, 0])
    assert_close(energy_range(hamiltonians), [10, 30, 10])
    faint = np.array([[jump((0, 1, 3), (1, 2, 1e-3)), jump((0, 1, 50))]] * 3)
    assert_close(max_jump_frequency(hamiltonians, faint, 0.0479), [2, 6, 2])
