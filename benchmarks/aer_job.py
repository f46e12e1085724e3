"""The default route against letting Aer measure every shot."""

from collections.abc import Iterator

from qiskit_aer import AerSimulator

from paper_repro.experiments.study import Settings, Study
from paper_repro.paper import fmo

from .measure import timed, verdict


def run() -> Iterator[str]:
    """The circuits of Figs. 2 and 3, against the same circuits as one Aer job with measurements."""
    study = Study(Settings("inferred"))
    ours, (result, *_) = timed(lambda: study.solve(energy=True, shots=fmo.SHOTS), 3)
    # Our time includes forming the terms and building the circuits. Aer's does not.
    circuits = [c.to_circuit(decompose=False) for _, c in result.plan.build_circuits()]
    theirs, _ = timed(lambda: AerSimulator().run(circuits, shots=fmo.SHOTS).result())
    for name, seconds in (("solve", ours), ("one Aer job", theirs)):
        each = 1000 * seconds / len(circuits)
        yield f"{name}: {seconds:.1f} s for {len(circuits)} circuits, {each:.2f} ms each"
    yield f"{theirs / ours:.1f} times faster {verdict('20', theirs / ours >= 20)}"
