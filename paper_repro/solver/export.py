"""Write a run's circuits for other tools, and recombine the counts that come back."""

from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from .. import inputs
from ..execution.counts import read_counts
from ..execution.writer import circuit_name, require_unused, write_circuits
from ..files import read_versioned
from .assembly import Label, weighted_circuits
from .capacity import require_capacity
from .result import Result
from .tally import Estimates, Tally

FORMAT = 1


def export_circuits(result: Result, directory: str | PathLike[str]) -> int:
    """Write every circuit of a run, in u and cx gates with measurements. Return their number.

    The directory must be new or empty. It receives `circuit_00000.qasm`, … in
    OpenQASM 3, the same circuits in `circuits.qpy`, and `weights.json`. The run
    need not have had shots.
    """
    if not isinstance(result, Result):
        raise TypeError(f"result must come from solve or solve_channel; got {inputs.show(result)}")
    require_unused(directory)
    require_capacity(result.plan, decomposed=True)
    circuits, entries = [], []
    for index, (label, measured) in enumerate(weighted_circuits(result.plan)):
        circuits.append(measured.to_circuit())
        bits = circuits[-1].num_clbits
        entries.append({"name": circuit_name(index), "qubits": bits, **label._asdict()})
    weights = {
        "format": FORMAT,
        "dimension": result.plan.dimension,
        "times": result.times.tolist(),
        "lost_weight": result.lost_weight.tolist(),
        "observable_norms": [observable.norm for observable in result.plan.observables],
        "circuits": entries,
    }
    return write_circuits(directory, circuits, {"weights.json": weights})


def recombine(directory: str | PathLike[str], counts: object) -> Estimates:
    """Populations and observables from the outcomes of exported circuits.

    Args:
        directory: Where `export_circuits` wrote.
        counts: The result of a sampler's or a backend's job, or a list of such results,
            with the circuits in order. Or for each circuit, a mapping from outcomes to
            counts. An outcome is a bit string with qubit 0 on the right, an integer, or
            a string such as "0x3".
    """
    path = Path(directory) / "weights.json"
    weights = read_versioned(path, FORMAT, ["circuits"])
    try:
        times, lost = np.array([weights["times"], weights["lost_weight"]], float)
        dimension = inputs.integer("dimension", weights["dimension"], 1)
        norms = [inputs.number("a norm", norm, zero=True) for norm in weights["observable_norms"]]
        tally = Tally(times, dimension, norms)
        labels = [_label(entry, len(times), len(norms)) for entry in weights["circuits"]]
        widths = [inputs.integer("qubits", entry["qubits"], 1) for entry in weights["circuits"]]
        if not np.isfinite([times, lost]).all():
            raise ValueError("times and lost_weight must be finite")
    except (LookupError, TypeError, ValueError) as error:
        raise ValueError(f"{path} must be as export_circuits wrote it; got {error!r}") from error

    for label, outcomes in zip(labels, read_counts(counts, widths), strict=True):
        shots = outcomes.total()
        tally.add(label, np.array([outcomes[i] for i in range(dimension)]) / shots, shots)
    return tally.estimates(lost)


def _label(entry: dict[str, Any], times: int, observables: int) -> Label:
    """A circuit's entry in weights.json, which must point to a time and a readout."""
    position, observable, weight = (entry[key] for key in Label._fields)
    if observable is not None:
        observable = inputs.integer("observable", observable, 0, observables - 1)
    position = inputs.integer("position", position, 0, times - 1)
    return Label(position, observable, inputs.number("weight", weight, zero=True))
