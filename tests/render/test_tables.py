"""No cell of a CSV table runs as a formula, whichever separator a spreadsheet takes."""

import csv

import pytest

import switchbound as sb
from switchbound.support.result import Result, readable


class Cells(Result):
    def __init__(self, label):
        self.label = label

    def to_json(self):
        return {}

    def rows(self):
        return [{"first": self.label, "second": self.label, "third": 1}]


@pytest.mark.parametrize("label", ["a;=1+1", "=1;@x", 'a;"=1+1', "a; -1+1;+x", "a\t=1", "a,=1"])
@pytest.mark.parametrize("separator", ",;\t")
def test_no_cell_is_a_formula(label, separator, tmp_path):
    sb.write_table(Cells(label), tmp_path / "t.csv")
    with open(tmp_path / "t.csv") as table:
        cells = [cell for row in csv.reader(table, delimiter=separator) for cell in row]
    assert [cell for cell in cells if cell.lstrip().startswith(("=", "@", "+", "-"))] == []


def test_a_label_with_a_semicolon_reads_back(tmp_path):
    sb.write_table(sb.simulate([("a;=1+1", "b")], "1/3"), tmp_path / "t.csv")
    with open(tmp_path / "t.csv") as table:
        assert [row["node"] for row in csv.DictReader(table)] == ["a;=1+1", "b"]


@pytest.mark.parametrize(
    ("value", "shown"),
    [("117/4", "117/4"), (1 / 3, "0.333333"), (str(2 * 10**35), "≈2.00000e+35"), (True, "True")],
)
def test_numbers_for_the_eye(value, shown):
    assert readable(value) == shown
