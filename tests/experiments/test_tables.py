"""Tables: their CSV form, and the allowances that docs/commands.md states."""

import numpy as np
import pytest

from paper_repro.experiments.dynamics import largest_error
from paper_repro.experiments.tables import Table, log_slope, shot_rules, within

ROWS = [{"name": "a, b", "count": 3, "value": 1 / 3}, {"name": "c", "count": 4, "value": -200.0}]
HEADER = "name,count,value"
TABLE = Table.of_rows("t", ROWS)


def test_the_csv_form(tmp_path):
    TABLE.write(tmp_path)
    assert (
        tmp_path / "t.csv"
    ).read_bytes() == b'name,count,value\n"a, b",3,0.333333333333\nc,4,-200\n'
    assert TABLE.drift(tmp_path) == []


def test_rows_by_their_values_and_another_name():
    assert TABLE.where(name="c", count=4)["value"].tolist() == [-200]
    assert TABLE.where(name="c", count=3)["value"].size == 0
    assert TABLE.where(count=3).name == "t"
    renamed = Table.of_rows("t", ROWS, {"count": within(1)}).named("u")
    assert (renamed.file, list(renamed.rules), renamed["count"][1]) == ("u.csv", ["count"], 4)


@pytest.mark.parametrize(
    ("column", "rules", "allowed"),
    [
        ("sampled", {}, 1e-9 * 200),
        ("sampled", shot_rules(0.5), 5.5 * 5 + 4 * 0.5),  # Error bars of 3 and 4 combine to 5.
        ("stderr", shot_rules(0.5), 0.1 * 4 + 4 * 0.5),
        ("sampled", {"sampled": within(0.25)}, 0.25 * 8),
        ("sampled", {"sampled": within(0.25, 3)}, 0.25 * 8 + 3),
    ],
)
@pytest.mark.parametrize("share", [-1.01, -0.99, 0.99, 1.01])
def test_each_allowance_ends_where_it_is_said_to(column, rules, allowed, share, tmp_path):
    fresh = {"sampled": np.array([-200.0, -8]), "stderr": np.array([1.0, 4])}
    stored = {**fresh, "stderr": np.array([1.0, 3])}
    stored[column] = fresh[column] + [0, share * allowed]
    Table("t", stored).write(tmp_path)
    moved = [line.split()[1] for line in Table("t", fresh, rules).drift(tmp_path)]
    assert (column in moved) == (abs(share) > 1)


def test_counts_and_labels_must_be_equal_unless_they_have_a_rule(tmp_path):
    (tmp_path / "t.csv").write_text(f"{HEADER}\nx,3,0.333333333333\ny,5,-200")
    labels = "t.csv: name differs in 2 of 2 rows; row 1 stores x, and is now a, b"
    counts = "t.csv: count differs in 1 of 2 rows; row 2 stores 5, and is now 4"
    assert TABLE.drift(tmp_path) == [labels, counts]
    assert Table.of_rows("t", ROWS, {"count": within(0.25)}).drift(tmp_path) == [labels]


def test_a_fresh_nan_has_moved(tmp_path):
    Table("t", {"x": np.ones(1)}).write(tmp_path)
    assert Table("t", {"x": np.full(1, np.nan)}).drift(tmp_path)


def test_a_file_that_a_spreadsheet_saved_again_is_read(tmp_path):
    text = f'\ufeff{HEADER}\r\n"a, b", 3 ,0.333333333333\r\n\r\nc ,4,-2E+02\r\n,,\r\n'
    (tmp_path / "t.csv").write_bytes(text.encode())
    assert TABLE.drift(tmp_path) == []


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", f"the header must be {HEADER}; got "),
        (b"name,value", f"the header must be {HEADER}; got name,value"),
        (b"\xff\xfe", "the file must be UTF-8 text"),
        (b"name,count,value\na,1,1", "there must be 2 rows of 3 cells; got 1"),
        (b"name,count,value\na,1,1\nb,1", "there must be 2 rows of 3 cells; got 2"),
        (b"name,count,value\na,1,1\nb,1,inf", "value must be finite; it holds NaN or inf"),
        (
            b"name,count,value\na,1,1\nb,1,x",
            "value must hold plain numbers; could not convert string to float: 'x'",
        ),
    ],
)
def test_an_unreadable_file_is_drift(content, message, tmp_path):
    (tmp_path / "t.csv").write_bytes(content)
    assert TABLE.drift(tmp_path) == [f"t.csv: {message}"]


def test_the_slope_of_a_power_and_the_largest_error():
    x = np.array([1.0, 2, 5])
    assert log_slope(x, 7 * x**-1.5) == pytest.approx(-1.5)
    assert largest_error(Table("t", {"reference": x, "y": np.array([2, -1, 5])}), "y") == 3
