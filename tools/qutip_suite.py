"""Run the tests of mesolve that QuTiP's wheel ships, with ours in its place.

Only tests that call mesolve count. One that fails must fail by a refusal of ours, never by
a wrong number.
"""

import sys
from collections import Counter
from collections.abc import Generator
from importlib import import_module
from typing import Any

import pytest

import paper_repro

MODULE = "qutip.tests.solver.test_mesolve"
TARGET = 142


class Swap:
    """A pytest plugin that swaps the function, and sorts the tests by what became of it."""

    def __init__(self) -> None:
        self.passed = 0
        self.refused: Counter[str] = Counter()
        self.wrong: list[str] = []

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_call(self, item: pytest.Function) -> Generator[None, None, None]:
        calls: list[None] = []
        refusals = []

        def mesolve(*given: Any, **named: Any) -> Any:
            calls.append(None)
            try:
                return paper_repro.mesolve(*given, **named)
            except (TypeError, ValueError) as error:
                if " must " in str(error):
                    refusals.append(error)
                raise

        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(item.module, "mesolve", mesolve)
            try:
                yield
            except Exception as error:
                if error in refusals:
                    self.refused[str(error).partition(";")[0]] += 1
                    pytest.xfail(str(error))
                self.wrong += [item.name] * bool(calls)
                raise
        self.passed += bool(calls)


def main() -> int:
    swap, path = Swap(), str(import_module(MODULE).__file__)
    quiet = ["-q", "--disable-warnings", "-p", "no:cacheprovider"]
    pytest.main([path, *quiet, *sys.argv[1:]], plugins=[swap])
    total = swap.passed + swap.refused.total() + len(swap.wrong)
    print(f"{swap.passed} of the {total} tests that call mesolve pass. The target is {TARGET}.")
    for message, count in swap.refused.items():
        print(f"{count} refused: {message}")
    for name in swap.wrong:
        print(f"wrong: {name}")
    return int(swap.passed < TARGET or bool(swap.wrong))


if __name__ == "__main__":
    sys.exit(main())
