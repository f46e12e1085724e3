"""Write a run's circuits for other tools, and recombine the counts that come back."""

from os import PathLike
from pathlib import Path

import numpy as np

from .. import inputs
from ..execution.counts import read_counts
from ..execution.writer import circuit_name, require_unused, write_circuits
from .capacity import check_capacity
from .estimates import Estimates, Estimator
from .result import Result
from .weights import FILE_NAME, Weights, describe_weights, read_weights


def export_circuits(result: Result, directory: str | PathLike[str]) -> int:
    """Write every circuit of a run, in u and cx gates with measurements.

    Args:
        result: What `solve` or `solve_channel` returned. The run need not have had shots.
        directory: A new or empty folder. It receives `circuit_00000.qasm`, … in OpenQASM 3,
            the same circuits in `circuits.qpy`, and `weights.json`.

    Returns:
        The number of circuits.

    Raises:
        TypeError: If `result` is something else.
        ValueError: If the folder is in use, or the circuits are past the limits. Nothing has
            been written by then.

    Example:
        >>> import tempfile
        >>> from paper_repro import solve
        >>> result = solve([[0, 1], [1, 0]], [1, 0], [0.5, 1])
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     export_circuits(result, folder)
        2
    """
    if not isinstance(result, Result):
        raise TypeError(f"result must come from solve or solve_channel; got {inputs.show(result)}")
    require_unused(directory)
    plan = result.plan
    check_capacity(plan, for_export=True)
    labels, circuits = [], []
    for label, measured in plan.build_circuits():
        labels.append(label)
        circuits.append(measured.to_circuit())
    widths = [circuit.num_clbits for circuit in circuits]
    dimension = plan.evolution.dimension
    weights = Weights(dimension, result.times, result.lost_weight, plan.readouts, labels, widths)
    names = [circuit_name(index) for index in range(len(circuits))]
    return write_circuits(directory, circuits, {FILE_NAME: describe_weights(weights, names)})


def recombine(directory: str | PathLike[str], counts: object) -> Estimates:
    """Sum the outcomes of exported circuits with their weights (Eqs. 4 and 6).

    Args:
        directory: Where `export_circuits` wrote.
        counts: The result of a sampler's or a backend's job, or a list of such results,
            with the circuits in order. Or for each circuit, a `SamplerPubResult`, a `BitArray`, or
            a mapping from outcomes to counts. An outcome is a bit string with qubit 0 on the
            right, an integer, or a string such as "0x3". If all keys fit both as bits and as
            integers, as "11" does on four bits, they are refused. The circuits' shots may differ.

    Returns:
        The populations and observables, with their standard errors.

    Raises:
        TypeError: If `counts` has none of these forms.
        ValueError: If the counts do not fit the circuits, or weights.json is missing or damaged.

    Example:
        >>> import tempfile
        >>> from paper_repro import solve
        >>> result = solve([[0, 1], [1, 0]], [1, 0], [0.5], method="state")
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     _ = export_circuits(result, folder)
        ...     recombine(folder, [{"0": 77, "1": 23}]).populations.tolist()
        [[0.77, 0.23]]
    """
    weights = read_weights(Path(directory) / FILE_NAME)
    estimator = Estimator(weights.times, weights.dimension, weights.readouts)
    for label, outcomes in zip(weights.labels, read_counts(counts, weights.widths), strict=True):
        shots = outcomes.total()
        frequencies = np.array([outcomes[i] for i in range(weights.dimension)]) / shots
        estimator.add(label, frequencies, shots)
    return estimator.build_estimates(weights.lost_weight)
