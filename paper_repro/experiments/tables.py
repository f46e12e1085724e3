"""A figure's data: columns, their CSV form, and how far each may move between runs."""

import csv
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from ..algorithm.arrays import Real

Columns = Mapping[str, np.ndarray]
# From a column's name and the two runs' columns, the difference allowed in each row.
Rule = Callable[[str, Columns, Columns], Real]

# A normal deviate passes 5.5 once in 26 million. Over the thousand sampled values of
# all figures, an honest rerun raises a false alarm less than once in 10,000 checks.
SIGMAS = 5.5


def exact(name: str, stored: Columns, fresh: Columns) -> Real:
    """No noise: allow ten times mesolve's own error, relative to the column's largest value."""
    return np.full(len(fresh[name]), 1e-9 * np.abs(fresh[name]).max())


def sampled(stderr: str, count: float) -> Rule:
    """Shot noise. Four counts of size `count` cover rare outcomes, whose error bar may be 0."""
    return lambda name, stored, fresh: SIGMAS * np.hypot(stored[stderr], fresh[stderr]) + 4 * count


def within(share: float, floor: float = 0) -> Rule:
    """A share of the value: for estimated error bars, and for what the transpiler decides."""
    return lambda name, stored, fresh: share * np.abs(fresh[name]) + floor


def shot_rules(count: float) -> dict[str, Rule]:
    """The rules for the columns `sampled` and `stderr`.

    An error bar estimated from counts is itself uncertain by about half a count,
    and by a few percent where one circuit's probability is near 0 or 1.
    """
    return {"sampled": sampled("stderr", count), "stderr": within(0.1, 4 * count)}


@dataclass(frozen=True, eq=False)
class Table:
    """Named columns of equal length. A column without a rule is `exact`."""

    name: str
    columns: Columns
    rules: Mapping[str, Rule] = field(default_factory=dict)

    @classmethod
    def of_rows(
        cls, name: str, rows: Iterable[Mapping[str, Any]], rules: Mapping[str, Rule] | None = None
    ) -> "Table":
        """A table from rows that share their keys."""
        rows = list(rows)
        columns = {key: np.array([row[key] for row in rows]) for key in rows[0]}
        return cls(name, columns, rules or {})

    @property
    def file(self) -> str:
        """The name of its CSV file."""
        return f"{self.name}.csv"

    def __getitem__(self, column: str) -> np.ndarray:
        return self.columns[column]

    def named(self, name: str) -> "Table":
        """The same table under another name."""
        return Table(name, self.columns, self.rules)

    def where(self, **values: object) -> "Table":
        """The rows with these values."""
        keep = np.all([self[key] == value for key, value in values.items()], axis=0)
        return Table(self.name, {key: column[keep] for key, column in self.columns.items()})

    def write(self, directory: Path) -> None:
        """Write `<name>.csv`, with 12 significant digits."""
        with (directory / self.file).open("w", newline="", encoding="utf-8") as stream:
            writer = csv.writer(stream, lineterminator="\n")
            writer.writerow(self.columns)
            for row in zip(*self.columns.values(), strict=True):
                writer.writerow(f"{cell:.12g}" if isinstance(cell, float) else cell for cell in row)

    def drift(self, directory: Path) -> list[str]:
        """How the stored `<name>.csv` differs from this table: a line for each column."""
        path = directory / self.file
        try:
            stored = self._read(path)
        except (OSError, ValueError, csv.Error) as error:
            return [f"{path.name}: {error}"]
        found = []
        for name, fresh in self.columns.items():
            if fresh.dtype.kind == "f" or name in self.rules:
                allowed = self.rules.get(name, exact)(name, stored, self.columns)
                moved = ~(np.abs(stored[name] - fresh) <= allowed)  # A fresh NaN has moved too.
            else:
                moved = stored[name] != fresh
            if moved.any():
                row = moved.argmax()
                found.append(
                    f"{path.name}: {name} differs in {moved.sum()} of {len(moved)} rows; "
                    f"row {row + 1} stores {stored[name][row]}, and is now {fresh[row]}"
                )
        return found

    def _read(self, path: Path) -> Columns:
        """The stored columns, which must have this table's names, length and types."""
        try:
            lines = path.read_text(encoding="utf-8-sig").splitlines()
        except UnicodeDecodeError as error:
            raise ValueError("the file must be UTF-8 text") from error
        cells = ([cell.strip() for cell in row] for row in csv.reader(lines))
        header, *rows = [row for row in cells if any(row)] or [[]]
        if header != list(self.columns):
            raise ValueError(f"the header must be {','.join(self.columns)}; got {','.join(header)}")
        length = len(self[header[0]])
        if len(rows) != length or any(len(row) != len(header) for row in rows):
            raise ValueError(f"there must be {length} rows of {len(header)} cells; got {len(rows)}")
        stored = {}
        for name, column in zip(header, zip(*rows, strict=True), strict=True):
            kind = self[name].dtype.kind
            parse = {"U": str, "f": float}.get(kind, int)
            try:
                stored[name] = np.array([parse(cell) for cell in column])
            except ValueError as error:
                raise ValueError(f"{name} must hold plain numbers; {error}") from error
            if kind == "f" and not np.isfinite(stored[name]).all():
                raise ValueError(f"{name} must be finite; it holds NaN or inf")
        return stored


def log_slope(x: np.ndarray, y: np.ndarray) -> float:
    """The least-squares slope of log y against log x."""
    return float(np.polyfit(np.log(x), np.log(y), 1)[0])
