"""A call leaves the process as it found it, also when calls overlap."""

import sys
import threading
import warnings
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import qutip
from threadpoolctl import threadpool_info, threadpool_limits

from paper_repro import mesolve, reference, solve

from ..helpers import DECAY


def count_threads():
    pools = [pool for pool in threadpool_info() if pool.get("threading_layer") == "pthreads"]
    return {pool["num_threads"] for pool in pools}


def set_threads_from_another_thread(count):
    with ThreadPoolExecutor(1) as pool:
        pool.submit(threadpool_limits, count, "blas").result()


@pytest.fixture
def two_threads():
    if not count_threads():
        pytest.skip("this NumPy has no OpenBLAS with threads of its own")
    # Inside a `with threadpool_limits`, other threads could not set a limit of their own.
    before = max(count_threads())
    set_threads_from_another_thread(2)
    yield
    set_threads_from_another_thread(before)


@pytest.mark.usefixtures("two_threads")
@pytest.mark.parametrize("solver", [solve, mesolve, reference.mesolve])
def test_calls_that_overlap_give_the_serial_results_and_change_nothing(solver):
    """The first call starts before the second, and also ends before it."""
    first_started, second_started, first_ended = (threading.Event() for _ in range(3))
    settings_seen = set()

    def run(started=None, awaited=None):
        def hamiltonian(t):
            settings_seen.add(qutip.settings.core["auto_tidyup"])
            if started:
                started.set()
                assert awaited.wait(60)
            return t * qutip.sigmax()

        return np.array(solver(hamiltonian, [0, 1], [0, 1], [DECAY], [qutip.sigmaz()]).expect)

    serial = run()
    filters, modules = list(warnings.filters), dict(sys.modules)
    with ThreadPoolExecutor(2) as pool:
        first = pool.submit(run, first_started, second_started)
        assert first_started.wait(60)
        second = pool.submit(run, second_started, first_ended)
        first.result()
        first_ended.set()
        assert first.result().tolist() == second.result().tolist() == serial.tolist()
    assert (count_threads(), settings_seen, warnings.filters) == ({2}, {True}, filters)
    assert all(sys.modules[name] is module for name, module in modules.items())


@pytest.mark.usefixtures("two_threads")
def test_the_limit_holds_during_a_call_and_ends_with_an_error_too():
    seen = []
    mesolve(np.eye(2), [1, 0], [0], e_ops=lambda t, state: seen.append(count_threads()))
    with pytest.raises(ValueError, match="tlist"):
        solve(np.eye(2), [1, 0], [-1])
    assert (seen, count_threads()) == ([{1}], {2})
