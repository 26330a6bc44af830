"""An edge list on its side, as PyTorch Geometric holds it: a row of tails over a row of heads."""

from collections.abc import Sequence

import numpy as np

from ...model.graph import Graph
from ..labels import Numbering, in_order
from ..names import LAYOUTS
from ..options import Reading, as_layout
from .ends import kind_of
from .header import count_titles
from .rows import value_of
from .table import SAMPLE, Table
from .words import named_ends, numbered_columns

_SMALL_WEIGHT = 9
_WIDE = 5  # fields, from which two rows are hardly two edges with their data


def _sides(table: Table) -> list[list[str]]:
    """The rows without the titles, names and numbers that tools put around them."""
    rows = [row.fields for row in table.rows[count_titles(table.rows) :]]
    if not all(any(row[-1:]) for row in rows):
        rows = [row[:-1] if not row[-1] else row for row in rows]
    if len(rows) > 2 and not rows[0][0] and all(row[0] for row in rows[1:]):
        return [row[1:] for row in rows[1:]]
    numbered = len(rows) == 3 and len(rows[0]) >= _WIDE and numbered_columns(rows[0])
    if numbered and kind_of(rows[2]) != "fraction":
        rows = rows[1:]
    if named_ends([row[0] for row in rows[:2]]):
        return [row[1:] for row in rows]
    return rows


def edge_index_readings(table: Table) -> list[Reading]:
    """The reading by columns, if the table is two long rows, or three with weights."""
    if len(table.rows) >= SAMPLE or len(table.rows[-1].fields) < 3:
        return []
    if any(named_ends(row.fields) for row in table.rows[:-1]):
        return []
    rows = _sides(table)
    if len(rows) not in (2, 3) or len({len(row) for row in rows}) > 1 or not all(map(all, rows)):
        return []
    if len(rows) == 3 and (len(rows[0]) <= _WIDE or kind_of(rows[2]) == "text"):
        return []
    if named_ends([row.fields[0] for row in table.rows[-len(rows) :]]):
        return [as_layout("edge-index", certain=True)]
    if not could_be_sides(rows[0], rows[1]):
        return []
    if len(table.rows) == 2 and len(rows[0]) == 3 and kind_of(rows[0]) == "whole":
        # Two edges with weights are far more common than three edges on their side.
        table.source.notes.append("read two edges; --format edge-index reads the columns")
        return []
    return [as_layout("edge-index")]


def could_be_sides(tails: Sequence[str], heads: Sequence[str]) -> bool:
    """Whether two rows look like the tails and the heads of edges, rather than like two edges."""
    kinds = {kind_of([field]) for field in {*tails, *heads}}
    if kinds not in ({"whole"}, {"text"}):
        return len(tails) > 2 * _WIDE and "fraction" not in kinds
    if len(tails) >= _WIDE:
        return True
    if any(u == v for u, v in zip(tails, heads, strict=True)):
        return False
    if kinds == {"text"}:
        return not {*tails[2:], *heads[2:]}.isdisjoint([*tails[:2], *heads[:2]])
    labels = {value_of(field) for field in (*tails, *heads)}
    edges = {frozenset(edge) for edge in zip(tails, heads, strict=True)}
    if len(edges) not in (len(tails), len(tails) / 2) or len(labels) > len(tails) + 1:
        return False
    gapless = min(labels) <= 1 and max(labels) - min(labels) < len(labels)
    return gapless or min(labels) > _SMALL_WEIGHT


def read_edge_index(table: Table) -> Graph:
    """Read two rows, whose columns are the edges. A third row is their weights."""
    source = table.source
    rows = _sides(table)
    if len(rows) not in (2, 3) or len(table.rows) >= SAMPLE:
        raise source.error(None, "expected two rows, with an edge in each column")
    tails, heads, *weights = rows
    if len(tails) != len(heads) or not all(tails) or not all(heads):
        raise source.error(None, "an edge needs two labels, but a column has only one")
    numbering = Numbering()
    pairs = np.column_stack((numbering.of(tails), numbering.of(heads)))
    labels, pairs = in_order(list(numbering.numbers), pairs)
    notes = ["dropped the weights"] if weights else []
    return source.graph("edge-index", labels, pairs, notes, reading=LAYOUTS["edge-index"])
