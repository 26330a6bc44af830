"""An edge list on its side, as PyTorch Geometric holds it: a row of tails over a row of heads."""

from collections.abc import Sequence

import numpy as np

from ..labels import Numbering, in_order
from ..names import LAYOUTS
from ..options import Reading, as_layout
from ..raw import Carried, RawGraph
from .column_names import named_ends, numbered_columns
from .ends import kind_of
from .header import count_titles
from .rows import value_of
from .table import SAMPLE, Table

_SMALL_WEIGHT = 9
_WIDE = 5  # fields, from which two rows are hardly two edges with their data


def _sides(table: Table) -> list[list[str]]:
    """The rows without the titles, names and numbers that tools put around them."""
    rows = [row.fields for row in table.rows[count_titles(table.rows) :]]
    rows = [row if row[-1] else row[:-1] for row in rows]
    if _has_an_index(rows):
        return [row[1:] for row in rows[1:]]
    if _has_numbered_columns(rows):
        rows = rows[1:]
    return [row[1:] for row in rows] if named_ends(row[0] for row in rows[:2]) else rows


def _has_an_index(rows: list[list[str]]) -> bool:
    return len(rows) > 2 and not rows[0][0] and all(row[0] for row in rows[1:])


def _has_numbered_columns(rows: list[list[str]]) -> bool:
    numbered = len(rows) == 3 and len(rows[0]) >= _WIDE and numbered_columns(rows[0])
    return bool(numbered) and kind_of(rows[2]) != "fraction"


def edge_index_readings(table: Table) -> list[Reading]:
    """The reading by columns, if the table is two long rows, or three with weights."""
    if len(table.rows) >= SAMPLE or len(table.rows[-1].fields) < 3:
        return []
    rows = _sides(table)
    if not _have_the_shape(rows) or any(named_ends(row.fields) for row in table.rows[:-1]):
        return []
    if named_ends(row.fields[0] for row in table.rows[-len(rows) :]):
        return [as_layout("edge-index", certain=True)]
    if not could_be_sides(rows[0], rows[1]):
        return []
    if len(table.rows) == 2 and len(rows[0]) == 3 and kind_of(rows[0]) == "whole":
        # Two edges with weights are far more common than three edges on their side.
        table.source.note("read two edges; --format edge-index reads the columns")
        return []
    return [as_layout("edge-index")]


def _have_the_shape(rows: list[list[str]]) -> bool:
    """Whether there are two full rows of one length, or three long ones with no text last."""
    if len(set(map(len, rows))) > 1 or not all(map(all, rows)):
        return False
    weighted = len(rows) == 3 and len(rows[0]) > _WIDE and kind_of(rows[2]) != "text"
    return len(rows) == 2 or weighted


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


def read_edge_index(table: Table) -> RawGraph:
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
    for row in weights:
        source.note(Carried.WEIGHTS)
        source.hand_on(row if len(row) == len(pairs) else ())
    return source.graph("edge-index", labels, pairs, reading=LAYOUTS["edge-index"])
