import numpy as np
import pytest
from scipy.linalg import sqrtm

from paper_repro.channels.stinespring import dilate_channel, dilate_terms
from verification.oracles import assert_close

from ..helpers import random_complex

# Three operators on a qutrit, cut from an isometry.
KRAUS = np.linalg.qr(random_complex(9, 3))[0].reshape(3, 3, 3)


def blocks_of(unitary, levels, columns):
    """What the unitary makes of the first states, for each state of the ancillas."""
    assert_close(unitary.conj().T @ unitary, np.eye(4 * levels))
    return unitary[:, :columns].reshape(4, levels, columns)


@pytest.mark.parametrize("levels", [3, 4])
def test_a_step_leaves_added_levels_alone(levels):
    expected = np.pad(KRAUS, [(0, 1), (0, levels - 3), (0, levels - 3)])
    expected[0, 3:, 3:] = 1
    assert_close(blocks_of(dilate_channel(KRAUS, levels, 4), levels, levels), expected)


@pytest.mark.parametrize("levels", [3, 4, 5])
def test_a_complete_set_needs_no_room(levels):
    blocks = blocks_of(dilate_terms(KRAUS, levels, 4), levels, 3)
    assert_close(blocks, np.pad(KRAUS, [(0, 1), (0, levels - 3), (0, 0)]))


@pytest.mark.parametrize("levels", [6, 8])
@pytest.mark.parametrize("kept", [0, 1, 2])
def test_what_a_set_lacks_goes_to_the_next_states(levels, kept):
    expected = np.pad(KRAUS[:kept], [(0, 4 - kept), (0, levels - 3), (0, 0)])
    expected[0, 3:6] = sqrtm(sum(m.conj().T @ m for m in KRAUS[kept:]))
    assert_close(blocks_of(dilate_terms(KRAUS[:kept], levels, 4), levels, 3), expected)


def test_a_set_that_rounding_takes_past_complete_lacks_nothing():
    blocks = blocks_of(dilate_terms((1 + 1e-14) * KRAUS, 6, 4), 6, 3)
    assert not blocks[:, 3:].any()
