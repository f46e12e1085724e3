"""Sweep a parameter in each of the usual ways, after the same calls have run in this process."""

import hashlib
import json
import multiprocessing
import os
import sys
import tempfile
import warnings
from concurrent.futures import ThreadPoolExecutor
from itertools import product
from pathlib import Path

import joblib
import qutip
from qiskit import generate_preset_pass_manager, qasm3
from qiskit.primitives import BackendSamplerV2
from qiskit.providers.basic_provider import BasicSimulator
from qiskit.providers.fake_provider import GenericBackendV2
from qiskit.quantum_info import SparsePauliOp
from qiskit_aer.primitives import SamplerV2
from threadpoolctl import threadpool_info

from paper_repro import export_circuits, mesolve, solve, solve_local
from paper_repro.circuits import block_encode, lower

# Only a hang takes this many seconds.
TIMEOUT = 90
# Threads share these. The simulator and the pass manager keep their current circuit in themselves.
DEVICE = GenericBackendV2(3, coupling_map=[[0, 1], [1, 0], [1, 2], [2, 1]], seed=0)
ON_DEVICE = {
    "sampler": BackendSamplerV2(backend=DEVICE),
    "pass_manager": generate_preset_pass_manager(1, DEVICE, seed_transpiler=0),
}
BASIC = BackendSamplerV2(backend=BasicSimulator())


def solve_qubit(rate, **options):
    model = [[0, 2], [2, 0]], [1, 0], [0.5, 1.0], [[[0, 0], [rate, 0]]]
    return solve(*model, dt=0.25, order=2, shots=100, seed=1, **options)


def solve_chain(rate, **options):
    decay = SparsePauliOp(["IIX", "IIY"], [rate, 1j * rate])
    problem = SparsePauliOp(["XYZ", "IXX"]), "0+1", [0.5], [decay], [SparsePauliOp("IXX")]
    return solve_local(*problem, dt=0.25, shots=20, seed=1, **options).expect.tolist()


def solve_driven(rate):
    H, jump = [[qutip.sigmax(), lambda t: 1 + t]], rate * qutip.destroy(2)
    result = mesolve(H, qutip.basis(2, 0), [0, 1], [jump], e_ops=[qutip.num(2)], shots=100, seed=1)
    return result.expect[0].tolist()


def export(rate):
    with tempfile.TemporaryDirectory() as folder:
        export_circuits(solve_qubit(rate), folder)
        text = b"".join(path.read_bytes() for path in sorted(Path(folder).glob("*.qasm")))
    return hashlib.sha256(text).hexdigest()


CALLS = {
    "solve": lambda rate: solve_qubit(rate).populations.tolist(),
    "Aer's sampler": lambda rate: solve_qubit(rate, sampler=SamplerV2()).populations.tolist(),
    "a device": lambda rate: solve_qubit(rate, **ON_DEVICE).populations.tolist(),
    "BasicSimulator": lambda rate: solve_qubit(rate, sampler=BASIC).populations.tolist(),
    "mesolve": solve_driven,
    "solve_local": solve_chain,
    "a matrix product state": lambda rate: solve_chain(rate, max_bond=8),
    "solve_local on a sampler": lambda rate: solve_chain(rate, sampler=SamplerV2()),
    "export": export,
    "lower": lambda rate: qasm3.dumps(lower(block_encode([[0, rate, 0], [0, 0, 0.5], [0, 0, 0]]))),
}
TASKS = list(product(CALLS, [0.3, 0.5]))


def run(task):
    name, rate = task
    return CALLS[name](rate)


def describe_process():
    return {
        "warning filters": list(warnings.filters),
        "environment": dict(os.environ),
        "QuTiP's settings": repr(qutip.settings.core),
        "threads": {pool["filepath"]: pool["num_threads"] for pool in threadpool_info()},
    }


def sweep_in_processes():
    results = {}
    for method in {"fork", "spawn"} & set(multiprocessing.get_all_start_methods()):
        with multiprocessing.get_context(method).Pool(1) as pool:
            results[method] = pool.map_async(run, TASKS).get(TIMEOUT)
    results["qutip"] = qutip.parallel_map(run, TASKS, map_kw={"num_cpus": 2, "timeout": TIMEOUT})
    # As in a user's script, the workers import what they run.
    from sweeps import run as imported_run

    parallel = joblib.Parallel(n_jobs=2, timeout=TIMEOUT)
    results["joblib"] = parallel(map(joblib.delayed(imported_run), TASKS))
    return results


if __name__ == "__main__":
    before, modules = describe_process(), dict(sys.modules)
    results = {"serial": [run(task) for task in TASKS]}
    start_method = multiprocessing.get_start_method(allow_none=True)
    sys.setswitchinterval(1e-5)  # Let the threads interleave finely.
    with ThreadPoolExecutor(2) as threads:
        results["threads"] = list(threads.map(run, TASKS, timeout=TIMEOUT))
    sys.setswitchinterval(5e-3)
    changed = [name for name, value in describe_process().items() if value != before[name]]
    # A call may import a module. It must not replace or remove one.
    changed += [name for name, module in modules.items() if sys.modules.get(name) is not module]
    results |= sweep_in_processes()
    report = {"start method after a call": start_method, "changed by the calls": changed}
    print(json.dumps({**report, "results": results}))
