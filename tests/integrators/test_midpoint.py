import numpy as np

from paper_repro.integrators.midpoint import midpoint_step
from verification.oracles import assert_close, superoperator

from ..helpers import DECAY, SIGMA_X, random_complex, refuses


def test_midpoint_step_leaves_out_zero_operators_and_keeps_faint_ones():
    """Two decays in a row give nothing."""
    assert len(midpoint_step(SIGMA_X, np.array([DECAY, 0 * DECAY]), 0.1)) == 2
    assert len(midpoint_step(SIGMA_X, 1e-9 * DECAY[None], 0.1)) == 2


def test_many_jumps_give_the_same_step_with_few_operators():
    jump = random_complex(1, 3, 3) / 3
    H = jump[0] + jump[0].conj().T
    one, many = (midpoint_step(H, np.tile(jump, (k, 1, 1)) / k**0.5, 0.3) for k in (1, 7))
    assert_close(superoperator(many), superoperator(one))
    assert len(many) == 1 + 7 + 1


def test_midpoint_step_has_a_limit():
    with refuses("≤ 10 for order=2", "works is dt=10"):
        midpoint_step(SIGMA_X, DECAY[None], 11)


def test_midpoint_step_keeps_the_jumps_low_rank():
    left, right = random_complex(2, 6, 3)
    jumps = np.einsum("ki,kj->kij", left, right) / 9
    ranks = np.linalg.matrix_rank(midpoint_step(np.eye(3), jumps, 0.1), rtol=1e-12)
    assert ranks.tolist() == [3] + [1] * (6 + 36)
