"""Which tests run which lines and at what cost, and so which tests to try on a mutant."""

from collections import defaultdict
from collections.abc import Generator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import coverage
import pytest

from .trials import cpu_seconds, run_pytest


@dataclass
class Survey:
    """A job: run one file of tests. Its parts are the tests, and the fixtures that they share."""

    file: str
    seconds: dict[str, float] = field(default_factory=lambda: defaultdict(float))
    parts: dict[str, set[str]] = field(default_factory=dict)  # By test.
    reach: dict[str, dict[int, list[str]]] = field(default_factory=dict)  # Parts, by file and line.
    failed: list[str] = field(default_factory=list)

    def __call__(self) -> "Survey":
        tracer = coverage.Coverage(data_file=None, include="paper_repro/*", config_file=False)
        tracer.set_option("run:core", "ctrace")  # The only fast one that has contexts.
        tracer.set_option("run:disable_warnings", ["no-data-collected"])
        with tracer.collect():
            code = run_pytest([self.file], _Watcher(self, tracer))
        if code not in (pytest.ExitCode.OK, pytest.ExitCode.NO_TESTS_COLLECTED):
            self.failed = self.failed or [self.file]
        data = tracer.get_data()
        for path in data.measured_files():
            self.reach[Path(path).relative_to(Path.cwd()).as_posix()] = data.contexts_by_lineno(
                path
            )
        self.seconds = dict(self.seconds)
        return self


class _Watcher:
    """Books lines and time to the part that is running. Importing is the part ""."""

    def __init__(self, survey: Survey, tracer: coverage.Coverage) -> None:
        self.survey, self.tracer, self.part, self.since = survey, tracer, "", cpu_seconds()

    def switch(self, part: str) -> None:
        now = cpu_seconds()
        self.survey.seconds[self.part] += now - self.since
        self.part, self.since = part, now
        self.tracer.switch_context(part)

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_protocol(self, item: pytest.Function) -> Generator[None, Any, Any]:
        self.survey.parts[item.nodeid] = {item.nodeid, *getattr(item, "fixturenames", ())}
        self.switch(item.nodeid)
        result = yield
        self.switch("")
        return result

    @pytest.hookimpl(wrapper=True)
    def pytest_fixture_setup(self, fixturedef: pytest.FixtureDef) -> Generator[None, Any, Any]:
        test = self.part
        self.switch(test if fixturedef.scope == "function" else fixturedef.argname)
        try:
            return (yield)
        finally:
            self.switch(test)

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        if report.failed:
            self.survey.failed.append(report.nodeid)
            self.survey.parts.pop(report.nodeid, None)


def choose(surveys: list[Survey], path: str, lines: range, budget: float) -> list[str]:
    """As many of the quickest tests as fit the budget, those that run these lines first.

    Then come the other tests that use the file, which may read a constant or a cached result.
    """
    candidates = []
    for survey in surveys:
        reach = survey.reach.get(path, {})
        near = {part for line in lines for part in reach.get(line, ())}
        users = {part for parts in reach.values() for part in parts}
        for test, parts in survey.parts.items():
            if parts & users or near or (reach and not lines):
                rank = 0 if parts & near else 1 if near else 2 if parts & users else 3
                cost = sum(survey.seconds.get(part, 0) for part in parts)
                candidates.append((rank, cost, test, survey))

    chosen: dict[tuple[int, str], list[str]] = {}  # By file, so that fixtures are set up once.
    paid: set[tuple[int, str, str]] = set()
    for rank, _, test, survey in sorted(candidates, key=lambda candidate: candidate[:3]):
        parts_due = {(rank, survey.file, part) for part in survey.parts[test]} - paid
        cost = sum(survey.seconds.get(part, 0) for *_, part in parts_due)
        if cost <= budget:
            budget -= cost
            paid |= parts_due
            chosen.setdefault((rank, survey.file), []).append(test)
    return [test for tests in chosen.values() for test in tests]
