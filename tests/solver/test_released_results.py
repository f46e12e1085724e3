"""The public calls give what 6f2dc5b gave, and its names are where they were."""

import json
from pathlib import Path
from pkgutil import resolve_name
from types import SimpleNamespace

import numpy as np
import pytest
import qutip

from paper_repro import inputs
from paper_repro.algorithm.beyond.squaring import Powers
from paper_repro.solver.tally import Tally
from verification.oracles import assert_close

from ..helpers import DAMPING, DECAY, SIGMA_X, refuses
from .released_grid import list_cases, run_case

RECORD = json.loads((Path(__file__).parents[1] / "released/results.json").read_text("utf-8"))
CASES = dict(list_cases())
RELEASED_NAMES = {
    "": "Estimates Options Result export_circuits mesolve recombine solve solve_channel "
    "solve_local",
    ".algorithm.beyond.balancing": "balanced",
    ".algorithm.beyond.minimal": "minimal",
    ".algorithm.beyond.second_order": "midpoint_step",
    ".algorithm.beyond.squaring": "Powers",
    ".algorithm.beyond.step_size": "choose_step",
    ".algorithm.dilation": "dilate",
    ".algorithm.kraus": "apply_channel approximate_step euler_step jump_operators",
    ".algorithm.measurement": "Observable expectation pure_states",
    ".algorithm.reductions": "merge_duplicates merge_proportional",
    ".algorithm.schedule": "split_time",
    ".algorithm.terms": "extend",
    ".circuits": "block_encode lower",
    ".circuits.compact": "compact_block",
    ".circuits.reset": "reset_step",
    ".circuits.sampler": "histogram measured measured_counts own_seed run_seed sampled_bits "
    "stream_bits",
    ".experiments.figs1_circuit": "example_circuit",
    ".experiments.shot_scaling": "rms_error",
    ".inputs": "Model Space channel choice integer is_function is_sequence listed number "
    "read_model show times tolerate warn",
    ".minimal": "dilate dilate_observed extend kraus_step pure_states sample simulate",
    ".paper.damping": "amplitude_damping naive_thermal_damping thermal_step",
    ".paper.fmo": "three_sites",
    ".reference": "mesolve",
    ".solver.tally": "Tally",
}


@pytest.mark.parametrize("name", RECORD)
def test_exact_results(name):
    """Rounding over some thousand steps stays far below 1e-10."""
    assert_close(run_case(CASES[name]), RECORD[name], 1e-10)


@pytest.mark.parametrize(("module", "names"), RELEASED_NAMES.items())
def test_names(module, names):
    for name in names.split():
        assert callable(resolve_name(f"paper_repro{module}:{name}"))


def test_powers_of_plain_arrays():
    powers = Powers(DAMPING)
    assert_close(powers.apply(np.diag([0, 1]), 2)[1, 1], 0.64**2)
    assert_close(np.sum(abs(powers.kraus(9)[:, 1, 1]) ** 2), 0.64**9)


def test_a_tally_sums_by_eqs_4_and_6():
    tally = Tally(np.array([0.0]), 2, [3])
    tally.add(SimpleNamespace(position=0, observable=None, weight=0.5), np.array([0.2, 0.6]), 17)
    tally.add(SimpleNamespace(position=0, observable=0, weight=1), np.array([0.8]), 17)
    estimates = tally.estimates(np.array([0.1]))
    assert_close(estimates.populations, [[0.1, 0.3]])
    assert_close(estimates.expect, [[3 * (2 * 0.8 - 0.9)]])
    assert_close(estimates.expect_stderr, [[6 * 0.1]])


def test_a_model_is_sampled_and_judged():
    H = [SIGMA_X, [DECAY, lambda t: t]]
    model = inputs.read_model(inputs.Space(), H, [DECAY], np.array([2.0]), None)
    assert (model.constant, model.dimension, model.end, len(model.grid)) == (False, 2, 2, 0)
    assert_close(model.sample(np.array([2.0]))[0], [2 * SIGMA_X])
    with refuses("H must be Hermitian", "an effect of 2 over"):
        model.judge()
    with refuses("H must be an operator; got a superoperator"):
        inputs.read_model(inputs.Space(), qutip.spre(qutip.sigmax()), [], np.array([2.0]), None)
