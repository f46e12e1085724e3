"""Each figure's numbers against the committed ones.

Plain `tox` runs the figures' `--check` in place of this file.
"""

import pytest

from paper_repro.experiments import DEFAULT, Settings, Study, compute
from paper_repro.figures.comparison import committed_drift


@pytest.fixture(scope="module")
def study():
    return Study(Settings())


@pytest.mark.parametrize("name", DEFAULT)
def test_figure(name, study):
    assert committed_drift(study.settings, compute(name, study)) == []
