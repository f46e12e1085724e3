"""Fig. S1: the circuit of Section S5, for the operator of Eq. S14."""

from matplotlib.figure import Figure
from qiskit import QuantumCircuit
from qiskit.circuit import Gate

from ..circuits.synthesis import SYNTHESES
from ..experiments.figs1_circuit import example_circuit
from ..experiments.study import Study
from ..experiments.tables import Table
from ..paper import published
from . import style


def summary(tables: list[Table]) -> str:
    """The paper's gate count beside ours for the same unitary, and then the compact one."""
    dilation, compact = tables[0]["gates"]
    return (
        f"the paper's unitary: {published.EXAMPLE_GATES.value} gates there, {dilation} here, "
        f"{_textbook_range(tables[2])} the textbook way\n"
        f"another unitary that holds the same operator: {compact} gates"
    )


def _textbook_range(table: Table) -> str:
    return f"{table['gates'].min()} to {table['gates'].max()}"


def draw(study: Study, tables: list[Table]) -> Figure:
    """Both circuits, gate by gate."""
    figure = style.canvas(
        "Fig. S1: circuits for the operator of Eq. S14",
        f"Reading: {study.settings.reading}.  The paper reports {published.EXAMPLE_GATES.value} "
        "gates on 6 qubits, in a gate set that its text does not name.\n"
        f"Built the textbook way on 6 qubits, the dilation takes {_textbook_range(tables[2])} "
        "gates, depending on how they are counted.\n"
        "U: a one-qubit gate (angles not shown). Dot and cross: cx.",
        8.8,
    )
    panels = figure.subplots(2, height_ratios=[6.5, 1.1])
    titles = (
        "The dilation of Eq. 3, which is the paper's unitary",
        "Another unitary that holds the same operator (not in the paper)",
    )
    # Qiskit shrinks the type of a folded circuit, so that one starts from a larger size.
    for axes, title, synthesis, size in zip(panels, titles, SYNTHESES, (24, 8), strict=True):
        circuit = example_circuit(study.model, synthesis)
        colours = {"U": (style.SKY, "black"), "cx": (style.BLACK, "white")}
        look = {"name": "bw", "displaycolor": colours, "fontsize": size}
        _without_angles(circuit).draw("mpl", ax=axes, fold=32, style=look)
        axes.set_title(f"{title}: {circuit.size()} gates, {circuit.count_ops()['cx']} of them cx")
    return figure


def _without_angles(circuit: QuantumCircuit) -> QuantumCircuit:
    sketch = QuantumCircuit(circuit.num_qubits)
    for instruction in circuit.data:
        gate = Gate("U", 1, []) if instruction.name == "u" else instruction.operation
        sketch.append(gate, [circuit.find_bit(qubit).index for qubit in instruction.qubits])
    return sketch
