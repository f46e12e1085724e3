"""Hand each property its record, and the function that it tests."""

from functools import partial

import pytest

from . import contract
from .plugin import load
from .record import Record


@pytest.fixture
def implementation(request):
    return load(request.param, request.config)


@pytest.fixture
def record(request):
    record = Record(request.module.TITLE)
    request.node.user_properties.append(("record", vars(record)))
    return record


def _function(name):
    @pytest.fixture(name=name)
    def fixture(implementation, record):
        if not hasattr(implementation, name):
            record.note = f"{implementation.__name__} has no function {name}"
            pytest.skip(record.note)
        return partial(getattr(contract, name), implementation)

    return fixture


kraus_step, dilate, sample = map(_function, ("kraus_step", "dilate", "sample"))
