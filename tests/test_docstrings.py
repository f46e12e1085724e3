"""Every name that a package exports is documented in full. pytest runs the examples."""

import inspect
from importlib import import_module
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PACKAGES = [
    import_module(".".join(path.parent.relative_to(ROOT).parts))
    for path in sorted(ROOT.glob("paper_repro/**/__init__.py"))
]
EXPORTED = {
    f"{package.__name__}.{name}": getattr(package, name)
    for package in PACKAGES
    for name in getattr(package, "__all__", ())
    if callable(getattr(package, name))
}


@pytest.mark.parametrize("name", EXPORTED)
def test_it_has_its_arguments_its_result_and_an_example(name):
    exported = EXPORTED[name]
    text = inspect.getdoc(exported)
    assert ">>> " in text
    if inspect.isfunction(exported):
        signature = inspect.signature(exported)
        assert [each for each in signature.parameters if f"\n    {each}: " not in text] == []
        assert ("Returns:" in text) == (signature.return_annotation is not None)
