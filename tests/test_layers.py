"""Imports run one way, and nothing that computes a result can read a published number."""

import ast
import sys
from importlib.util import resolve_name
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
QISKIT = {"qiskit", "qiskit_aer"}
ALLOWED = {
    "algorithm": set(),
    "inputs": {"algorithm", "qiskit", "qutip"},
    "reference": {"inputs", "qutip"},
    # circuits/sampler.py forwards released names to execution.
    "circuits": {"algorithm", "inputs", "execution", "progress", *QISKIT},
    "execution": {"algorithm", "inputs", "circuits", "files", "internals", *QISKIT},
    "solver": {"algorithm", "inputs", "circuits", "display", "files", "progress", *QISKIT}
    | {"execution", "matplotlib", "qutip", "threadpoolctl"},
    "local": {"algorithm", "inputs", "circuits", "execution", "progress", *QISKIT},
    "paper": {"algorithm", "inputs"},
}


def imports(path):
    """The outside packages and the parts of paper_repro that a file imports."""
    package = ".".join(path.relative_to(ROOT).parts[:-1])
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import | ast.ImportFrom):
            base = ""
            if isinstance(node, ast.ImportFrom):
                base = resolve_name("." * node.level + (node.module or ""), package) + "."
            for alias in node.names:
                yield (base + alias.name).removeprefix("paper_repro.").partition(".")[0]


@pytest.mark.parametrize("layer", ALLOWED)
def test_layer(layer):
    package = ROOT / "paper_repro"
    files = [*package.glob(f"{layer}.py"), *package.glob(f"{layer}/**/*.py")]
    used = {name for path in files for name in imports(path)}
    assert "numpy" in used
    assert used - sys.stdlib_module_names - {layer, "numpy", "scipy"} <= ALLOWED[layer]
