"""`tox -e faults` takes minutes. This shows at once when a fault no longer fits the source."""

import ast

import pytest

from tools.fault_list import FAULTS, ROOT


@pytest.mark.parametrize("fault", FAULTS, ids=lambda fault: fault.name)
def test_fault_can_be_planted(fault):
    assert ast.dump(ast.parse(fault.planted())) != ast.dump(ast.parse(fault.source()))
    assert (ROOT / fault.checks).exists()
