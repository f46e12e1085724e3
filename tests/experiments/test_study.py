"""The settings, and what a study hands to the solver."""

import pytest
from qiskit_aer.primitives import SamplerV2

from paper_repro.experiments import Settings, Study


@pytest.mark.parametrize(
    ("name", "value"),
    [("reading", "x"), ("shots", 0), ("shots", 10**30), ("seed", -1), ("dt", 0), ("threshold", -1)],
)
def test_a_bad_setting_is_named(name, value):
    with pytest.raises(ValueError, match=f"^{name} must"):
        Settings(**{name: value})


def test_the_smallest_settings_and_the_papers():
    assert Study(Settings(shots=1, seed=0, threshold=0)).sampling()["seed"] == 0
    assert Settings() == Settings("authors", 9216, 1, 2000, 0.01, False)


def test_no_two_seeds_or_streams_share_their_noise():
    def seeds():
        studies = [Study(Settings(seed=seed)) for seed in range(32)]
        return [study.sampling(stream)["seed"] for study in studies for stream in range(32)]

    assert len(set(seeds())) == 32 * 32
    assert seeds() == seeds()


def test_the_literal_route_has_aer_measure():
    assert Study(Settings()).sampling()["sampler"] is None
    assert isinstance(Study(Settings(literal=True)).sampling()["sampler"], SamplerV2)


def test_progress_is_reported_in_circuits():
    study, heard = Study(Settings()), []
    study.report = heard.append
    assert study.solve([2000], **study.sampling()).expect.size == 0
    assert heard == ["5/5 circuits"]
