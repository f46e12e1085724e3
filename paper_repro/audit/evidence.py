"""The runs that claims and the report share. Each is made once, at the paper's settings."""

from functools import cache

from ..experiments import Settings, Study, Table, compute


class Evidence:
    """A study for each reading, and the tables of each experiment."""

    def __init__(self) -> None:
        self.study = cache(lambda reading: Study(Settings(reading)))
        self.inferred: Study = self.study("inferred")
        self.printed: Study = self.study("printed")
        self._tables: dict[str, list[Table]] = {}

    def tables(self, name: str) -> list[Table]:
        """The data behind one figure."""
        if name not in self._tables:
            self._tables[name] = compute(name, self.inferred)
        return self._tables[name]
