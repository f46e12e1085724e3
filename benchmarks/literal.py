"""What building the authors' circuits adds to running them."""

from collections.abc import Iterator

from paper_repro import authors
from paper_repro.experiments.authors_points import AuthorsPoints
from paper_repro.experiments.authors_shots import make_simulator, measure_batch
from paper_repro.paper import fmo

from .measure import in_turns, verdict

# Every 123rd circuit of Fig. 2 makes one job of the size that `--literal` uses.
_STRIDE = 123


def run() -> Iterator[str]:
    """One job of `--literal`, building included, against Aer alone on the same circuits."""
    operators = AuthorsPoints(fmo.three_sites("authors")).operators[::_STRIDE]
    circuits = [authors.circuit(operator) for operator in operators]
    (ours, aer), _ = in_turns(
        [
            lambda: measure_batch(operators, fmo.SHOTS, seed=1),
            lambda: make_simulator().run(circuits, shots=fmo.SHOTS, seed_simulator=1).result(),
        ],
        repeats=5,
    )
    for name, seconds in (("building and running", ours), ("Aer alone", aer)):
        yield f"{name}: {1000 * seconds / len(circuits):.1f} ms a circuit, on one core"
    yield f"{ours / aer:.2f} times as long {verdict('1.5', ours / aer <= 1.5)}"
