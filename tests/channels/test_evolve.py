import pickle
from contextlib import contextmanager

import numpy as np
import pytest

from paper_repro import export_circuits, solve, solve_channel
from paper_repro.channels import channel as channel_module
from paper_repro.channels.channel import Channel, KrausChannel
from paper_repro.channels.evolution import Evolution
from paper_repro.channels.evolve import evolve_state
from paper_repro.channels.schedule import Schedule, StepSequence, Stop
from paper_repro.integrators.gauss import GaussInterpolation
from verification.oracles import after, assert_close

from ..helpers import DAMPING, DECAY, QUTRIT, SIGMA_X, random_complex, refuses

RHO = QUTRIT["rho0"]


def channel(count, n, seed=0):
    return np.linalg.qr(random_complex(count * n, n, seed=seed))[0].reshape(count, n, n)


def repeated(step, count):
    step = step if isinstance(step, Channel) else KrausChannel(step)
    return Schedule(step, StepSequence.from_list([]), [Stop(0, range(0), count, restarts=True)])


def watched(schedule, rho):
    """The stops, the total that the meter was given, and each advance."""
    heard = []

    @contextmanager
    def meter(total):
        heard.append(total)
        yield heard.append

    return list(evolve_state(schedule, rho, meter)), heard[0], heard[1:]


@pytest.mark.parametrize(("whole", "advances"), [(2, [1] * 6), (900, [1, 1, 900, 0, 1, 1])])
def test_each_group_starts_afresh_and_takes_its_own_steps_first(whole, advances):
    step = np.array([0.01**0.5 * channel(1, 3)[0], 0.99**0.5 * channel(1, 3, 3)[0]])
    own = [channel(2, 3, 1), channel(3, 3, 2)]
    first = [Stop(1, range(2), whole, restarts=True), Stop(None, range(0), 0)]
    irregular = StepSequence.from_list([KrausChannel(each) for each in own])
    schedule = Schedule(
        KrausChannel(step), irregular, [*first, Stop(0, range(1, 2), 1, restarts=True)]
    )
    stops, total, heard = watched(schedule, RHO)
    late = after(step, after(own[1], after(own[0], RHO, 1), 1), whole)
    assert [position for position, _ in stops] == [1, None, 0]
    assert_close([rho for _, rho in stops], [late, late, after(step, after(own[1], RHO, 1), 1)])
    assert (total, heard) == (whole + 4, advances)


@pytest.mark.parametrize("count", [1, 500])
def test_a_step_without_stored_operators_repeats_as_its_kraus_map(count):
    step = GaussInterpolation().build_constant_step(QUTRIT["H"], np.array(QUTRIT["c_ops"]), 0.01)
    ((_, state),), _, heard = watched(repeated(step, count), RHO)
    assert_close(state, after(step.operators, RHO, count))
    assert heard == [count]


@pytest.mark.parametrize(
    ("n", "dense", "sparse"), [(32, False, False), (33, False, True), (33, True, False)]
)
def test_large_sparse_steps_take_sparse_products(n, dense, sparse, monkeypatch):
    made, convert = [], channel_module.csr_array
    monkeypatch.setattr(
        channel_module, "csr_array", lambda matrix: made.append(1) or convert(matrix)
    )
    shift = np.roll(np.diag(np.exp(1j * np.arange(n))), 1, axis=0)
    step = channel(2, n) if dense else np.array([0.6 * shift, 0.8 * np.eye(n)])
    rho = random_complex(n, n) / n
    ((_, state),) = evolve_state(repeated(step, 1), rho)
    assert_close(state, sum(m @ rho @ m.conj().T for m in step))
    assert bool(made) == sparse


@pytest.mark.parametrize(
    ("count", "n", "steps", "squared"),
    [
        (2, 2, 50, False),
        (2, 2, 500, True),
        (2, 12, 1000, False),
        (2, 12, 30_000, True),
        (1, 40, 20, False),
        (1, 40, 60, True),
    ],
)
def test_squaring_is_for_runs_that_are_long_for_their_dimension(count, n, steps, squared):
    _, _, heard = watched(repeated(channel(count, n), steps), np.eye(n) / n)
    assert heard == ([steps] if squared else [1] * steps)


@pytest.mark.parametrize("steps", [30_000, 10**9])
def test_a_large_model_of_low_rank_is_squared(steps):
    signs = (-1.0) ** np.arange(40)
    step = np.array([(steps - 1) ** 0.5 * np.eye(40), np.diag(signs)], complex) / steps**0.5
    ((_, state),), _, heard = watched(repeated(step, steps), np.ones((40, 40)))
    assert_close(state[0, :3], [1, (1 - 2 / steps) ** steps, 1], 1e-14 * steps)  # Rounding.
    assert heard == [steps]


def test_too_many_steps_that_cannot_be_squared_are_refused():
    step = GaussInterpolation().build_constant_step(np.eye(33), np.eye(33)[None], 0.1)
    with refuses("steps must be at most", "for this model of dimension 33", "got 3e+07"):
        next(evolve_state(repeated(step, 3 * 10**7), np.eye(33) / 33))


def ramp(t):
    return t * SIGMA_X


class TestARunThatCarriesItsState:
    def test_forms_its_terms_once_and_only_when_they_are_read(self, monkeypatch):
        calls, form = [], Evolution.iterate_terms
        monkeypatch.setattr(Evolution, "iterate_terms", lambda self: calls.append(1) or form(self))
        result = solve_channel(DAMPING, [0, 1], [3, 0, 1], reduction="none")
        assert "populations" in repr(result)
        assert not calls
        assert result.terms.tolist() == [4, 1, 2]  # Two decays in one product make it zero.
        assert result.terms is result.terms
        assert (len(calls), result.terms.flags.writeable) == (1, False)

    @pytest.mark.parametrize("reduction", ["none", "proportional", "minimal"])
    @pytest.mark.parametrize("H", [SIGMA_X, ramp], ids=["constant", "driven"])
    def test_counts_the_terms_that_shots_would_run(self, H, reduction, seed):
        model = H, [0, 1], [0.6, 0, 0.3], [DECAY]
        measured = solve(*model, dt=0.2, reduction=reduction, shots=1, seed=seed)
        lazy = solve(*model, dt=0.2, reduction=reduction).terms
        assert lazy.tolist() == measured.terms.tolist()
        assert lazy.sum() == measured.circuits

    @pytest.mark.parametrize(
        "H",
        [SIGMA_X, ramp, [SIGMA_X, lambda t: t], [SIGMA_X, np.array([0.0, 1])]],
        ids=["constant", "function", "lambda", "array"],
    )
    def test_pickles_before_its_terms_are_read(self, H, tmp_path):
        result = solve(H, [0, 1], [0, 1], [DECAY], dt=0.3, progress=lambda *_: None)
        copy = pickle.loads(pickle.dumps(result))
        assert_close(copy.populations, result.populations, 0)
        assert copy.terms.tolist() == result.terms.tolist() == [1, 4]
        assert export_circuits(copy, tmp_path) == 5
