"""Matrices: of adjacency, of two modes and of incidence, with or without names at their sides."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...model.graph import Array, Graph
from ...support.errors import InputError, quote
from ..escapes import MARK
from ..labels import two_sides
from ..names import LAYOUTS
from ..numbered import numbers_to
from ..options import Reading, Told
from .cells import cell_value, is_cell, nonzero_cells
from .header import MAX_TITLE_ROWS
from .rows import Row, is_counter, is_number
from .table import SAMPLE, Table
from .words import (
    EDGE_WORD,
    INDEX_WORD,
    NODE_WORD,
    likely_ends,
    named_ends,
    numbered_columns,
    plain_word,
)

_SPARSE = 0.3  # the share of zeros from which a table of numbers may be a matrix
_BEYOND_CHANCE = 4  # nodes, from which a list of edges has no zero diagonal by chance


class Frame(NamedTuple):
    """Where a matrix lies: in the ``columns`` of the rows from ``first`` on.

    ``top`` has the names of the columns, and the column ``side`` those of the rows.
    """

    first: int
    columns: range
    top: list[str] | None
    side: int | None
    corner: str = ""


def as_layout(name: str, *, certain: bool = False) -> Reading:
    """The reading of a table in one of ``LAYOUTS``."""
    return Reading(LAYOUTS[name], Told(name), certain)


def matrix_readings(table: Table) -> list[Reading]:
    """The kinds of matrix that a table fits."""
    frame = _find_frame(table)
    if frame is None:
        return []
    rows = table.rows[frame.first :]
    side = None if frame.side is None else [row.fields[frame.side] for row in rows]
    if side and len(set(side)) < len(side):
        return []
    if frame.top and _names_edges(frame.top):
        return []
    worded = frame.top and side and not numbered_columns(frame.top) and not is_number(frame.top[0])
    shared = len(_keys(frame.top or []) & _keys(side or []))
    if worded and 2 * shared > min(len(frame.columns), len(rows)) and shared > 1:
        return [as_layout("matrix", certain=True)]
    # pandas numbers the rows and columns of a list of edges alike too, but then both from 0.
    if side and frame.top and set(side) == set(frame.top) and len(side) > 2:
        if side != frame.top or not numbered_columns(side):
            return [as_layout("matrix", certain=True)]
    if len(frame.columns) < (2 if frame.top and side else 3):
        return []
    values = np.array([[cell_value(row.fields[i]) for i in frame.columns] for row in rows])
    # Two-mode tables have names of two kinds at their sides.
    square = not (worded and side and not is_counter(side)) and _is_square(table, frame)
    readings = readings_by_values(values, square=square)
    if square and side and side == frame.top and len(side) == values.shape[1]:
        if (values == values.T).all() and not values.diagonal().any():
            return [as_layout("matrix", certain=True)]
    if worded and side and not shared and not any(map(is_number, side)):
        if not readings and _lists_nodes(frame) and (values == 0).any():
            return [as_layout("two-mode")]
        if readings == [as_layout("two-mode")] and np.isin(values, (0, 1)).all():
            return [as_layout("two-mode", certain=True)]
    return readings


def readings_by_values(values: Array, *, square: bool) -> list[Reading]:
    """The kinds of matrix that these entries suggest. They may be the first rows only."""
    rows, columns = values.shape
    binary = bool(np.isin(values, (-1, 0, 1)).all())
    zeros = values == 0
    sparse = zeros.mean() >= _SPARSE and (bool(zeros.any(axis=0).all()) or columns > 4)
    readings = []
    if square:
        corner = values[:, :rows]
        symmetric = bool((corner == corner.T).all())
        hollow = not corner.diagonal().any()
        large = columns >= _BEYOND_CHANCE
        if (large and (hollow or (symmetric and (binary or sparse)))) or (
            symmetric and hollow and binary
        ):
            return [as_layout("matrix", certain=True)]
        if hollow or binary or (large and (symmetric or sparse)):
            readings.append(as_layout("matrix"))
    if (binary or sparse) and rows > 1 and rows + columns > 5:
        readings.append(as_layout("two-mode"))
        if rows >= SAMPLE - 1 or ((~zeros).sum(axis=0) == 2).all():
            readings += [as_layout("incidence")] if (~zeros).sum(axis=0).max() <= 2 else []
    return readings


def _names_edges(top: list[str]) -> bool:
    """Whether the names above the numbers are those of a list of edges."""
    if named_ends(top) or any(name.endswith(MARK) for name in top):
        return True
    words = [plain_word(name) for name in top]
    edge_data = any(len(word) > 1 and EDGE_WORD.fullmatch(word) for word in words)
    two_nodes = all(map(NODE_WORD.fullmatch, words[:2])) and len(top) == 2
    return len(top) <= 4 and bool(edge_data or two_nodes or (len(top) == 2 and likely_ends(top)))


def _lists_nodes(frame: Frame) -> bool:
    """Whether the corner says that the rows are nodes, and not edges with an id."""
    word = plain_word(frame.corner)
    return len(frame.columns) > 2 or (word != "id" and bool(NODE_WORD.fullmatch(word)))


def _key(name: str) -> str:
    """A name as it is after R has made a column's name of it: ``Ann.Lee``, ``X1`` or ``V1``."""
    return re.sub(r"^[xv](?=\d)", "", plain_word(name))


def _keys(names: Sequence[str]) -> set[str]:
    return set(map(_key, names))


def _count_rows(table: Table, first: int, near: int) -> int:
    """The rows from ``first`` on. They are counted only if they may be about ``near`` many."""
    if len(table.rows) < SAMPLE or near + MAX_TITLE_ROWS + 2 < SAMPLE:
        return len(table.rows) - first
    return sum(1 for _ in table.all_rows(first))


def _is_square(table: Table, frame: Frame) -> bool:
    return _count_rows(table, frame.first, len(frame.columns)) == len(frame.columns)


def _find_frame(table: Table) -> Frame | None:
    """The frame, if the rows below any titles and names are entries after their first field."""
    rows = table.rows
    width = len(rows[-1].fields)
    wide = [row for row in rows if len(row.fields) == width]
    used = [i for i in range(width) if any(row.fields[i] for row in wide)]
    if len(used) < 2:
        return None
    left = used[0]
    right = used[-1] + 1

    def holds_entries(row: Row) -> bool:
        entries = row.fields[left + 1 : right]
        is_title = not any(entries) and not is_cell(row.fields[left]) and row is rows[0]
        return len(row.fields) == width and not is_title and all(map(is_cell, set(entries)))

    first = len(rows)
    while first and holds_entries(rows[first - 1]):
        first -= 1
    if first == len(rows) or first > MAX_TITLE_ROWS + 1:
        return None
    names = None
    if table.told.header is not False:
        if _is_row_of_numbered_names(table, first, left, right):
            first += 1
        if first and len(rows[first - 1].filled) >= right - left - 1:
            names = rows[first - 1].fields[left:right]
    if names is not None and len(names) < right - left - 1:
        names = None
    if any(all(map(is_number, row.filled)) for row in rows[: first - (names is not None)]):
        return None  # numbers are no title
    if names is not None and len(names) < right - left:
        names = ["", *names]  # R leaves out the corner
    if first < len(rows) and _has_side(table, first, left, right, names):
        return Frame(first, range(left + 1, right), names and names[1:], left, (names or [""])[0])
    return Frame(first, range(left, right), names, None) if first < len(rows) else None


def _is_row_of_numbered_names(table: Table, first: int, left: int, right: int) -> bool:
    """Whether the row ``first``, which could be entries, is the names of the columns."""
    if first and len(table.rows[first - 1].filled) >= right - left - 1:
        return False  # the names are in the row above
    corner, *names = table.rows[first].fields[left:right]
    below = table.rows[first + 1 :]
    if table.told.header:
        return True
    if not below or not all(names) or len(set(names)) < len(names):
        return False
    side = [row.fields[left] for row in below]
    if not corner:
        return all(side)
    entries = {field for row in below for field in row.fields[left + 1 : right]}
    binary = all(cell_value(entry) in (0, 1) for entry in entries)
    if not is_cell(corner) and all(map(is_number, side)):
        return True
    if len(names) > 2 and names[: len(side)] == side and binary and any(map(cell_value, entries)):
        return True
    if len(names) < 2 or corner in names or not all(map(str.isdecimal, [corner, *names])):
        return False
    if binary and all(is_cell(field) and cell_value(field) in (0, 1) for field in side):
        return True
    if _count_rows(table, first + 1, len(names)) != len(names) + 1:
        return False
    diagonal = [row.fields[left + i] for i, row in enumerate(below)]
    return len(names) > 2 or all(is_cell(entry) and not cell_value(entry) for entry in diagonal)


def _has_side(table: Table, first: int, left: int, right: int, names: list[str] | None) -> bool:
    """Whether the first column has the names of the rows."""
    rows = table.rows[first:]
    side = [row.fields[left] for row in rows]
    if not all(map(is_cell, side)) or (names and INDEX_WORD.fullmatch(plain_word(names[0]))):
        return True
    if len(set(side)) < len(side) or len(side) < 3:
        return False
    if names and _keys(side) <= _keys(names[1:]):
        return True
    if names and right - left > 3 and NODE_WORD.fullmatch(plain_word(names[0])):
        return True
    entries = {field for row in rows for field in row.fields[left + 1 : right]}
    return right - left > 3 and all(cell_value(entry) in (0, 1) for entry in entries)


class _Entries(NamedTuple):
    """The names of a matrix's rows and columns, and the places of its entries other than 0."""

    side: list[str] | None
    top: list[str] | None
    shape: tuple[int, int]
    places: Array


def _read_entries(table: Table) -> _Entries:
    source = table.source
    frame = _find_frame(table)
    if frame is None:
        raise _why_no_matrix(table)
    table.note_titles(frame.first - 1 if frame.top else frame.first)
    width = len(table.rows[-1].fields)
    side = []
    parts = []
    found = 0
    values: set[str] = set()
    for i, row in enumerate(table.all_rows(frame.first)):
        if len(row.fields) != width or any(row.fields[frame.columns.stop :]):
            raise source.error(row.line, f"the row has {len(row.fields)} fields, not {width}")
        entries = row.fields[frame.columns.start : frame.columns.stop]
        columns = np.flatnonzero(nonzero_cells(source, entries, lambda _: row.line))  # noqa: B023
        parts.append(np.column_stack((np.full_like(columns, i), columns)))
        found += len(columns)
        source.require_size(row.line, i + 1, found)
        if len(values) < SAMPLE:
            values.update(entries)
        if frame.side is not None:
            side.append(row.fields[frame.side])
    if any(cell_value(value) not in (0, 1) for value in values):
        source.notes.append("dropped the weights")
    for names in (side, frame.top or []):
        _require_distinct(table, names)
    return _Entries(
        side or None, frame.top, (len(parts), len(frame.columns)), np.concatenate(parts)
    )


def _why_no_matrix(table: Table) -> Exception:
    width = len(table.rows[-1].fields)
    for row in reversed(table.rows):
        if len(row.fields) != width:
            cause = f"the row has {len(row.fields)} fields, but the last has {width}"
            return table.source.error(row.line, f"{cause}: this is no matrix")
        for field in row.fields[1:]:
            if not is_cell(field):
                return table.source.error(row.line, f"{quote(field)} is no entry of a matrix")
    return table.source.error(None, "a matrix needs at least two columns")


def _require_distinct(table: Table, names: list[str]) -> None:
    seen = set()
    for name in names:
        if not name:
            raise table.source.error(None, "a row or a column of the matrix has no name")
        if name in seen:
            raise table.source.error(None, f"the matrix names {quote(name)} twice")
        seen.add(name)


def _description(name: str, entries: _Entries) -> str:
    named = [part for part, names in (("rows", entries.side), ("columns", entries.top)) if names]
    names = f"names for its {' and '.join(named)}" if named else "no names"
    return f"{LAYOUTS[name]}; it is {entries.shape[0]} by {entries.shape[1]}, with {names}"


def read_matrix(table: Table) -> Graph:
    """Read an adjacency matrix. Without names, its nodes are 1 … n."""
    entries = _read_entries(table)
    rows, columns = entries.shape
    if rows != columns:
        cause = f"the matrix is {rows} by {columns}, but an adjacency matrix is square"
        raise table.source.error(None, cause)
    pairs = entries.places
    if entries.side and entries.top:
        pairs[:, 1] = _rows_of_columns(table, entries.side, entries.top)[pairs[:, 1]]
    pairs, notes = undirected(pairs, rows)
    labels = entries.side or entries.top or numbers_to(rows)
    return table.source.graph("matrix", labels, pairs, notes, None, _description("matrix", entries))


def undirected(places: Array, n: int) -> tuple[Array, list[str]]:
    """The edges at these places of a square matrix, and a note unless it is symmetric."""
    tails, heads = places.astype(np.int64).T
    if np.array_equal(np.sort(tails * n + heads), np.sort(heads * n + tails)):
        return places[tails <= heads], []
    return places, ["dropped the directions"]


def _rows_of_columns(table: Table, side: list[str], top: list[str]) -> Array:
    """The row of the node of each column. Mere numbers at one side follow the other's order."""
    for key in (str, _key):
        row_of = {key(name): i for i, name in enumerate(side)}
        if len(row_of) == len(side) and row_of.keys() == set(map(key, top)):
            return np.array([row_of[key(name)] for name in top])
    if numbered_columns(top) or is_counter(top):
        return np.arange(len(side))
    if is_counter(side):
        side[:] = top
        return np.arange(len(side))
    stranger = next((name for name in top if _key(name) not in _keys(side)), top[0])
    raise table.source.error(None, f"the matrix has a column {quote(stranger)}, but no such row")


def read_two_mode(table: Table) -> Graph:
    """Read a matrix whose rows are one set of nodes, and whose columns are another."""
    entries = _read_entries(table)
    rows, columns = entries.shape
    left = entries.side or numbers_to(rows)
    right = entries.top or numbers_to(columns)
    labels, sides = two_sides(left, right)
    notes = []
    if set(left).isdisjoint(right):
        labels = left + right
    else:
        notes.append("bipartite: named the rows left:… and the columns right:…")
    pairs = entries.places + np.array([0, rows])
    reading = _description("two-mode", entries)
    return table.source.graph("two-mode", labels, pairs, notes, {"side": sides}, reading)


def read_incidence(table: Table) -> Graph:
    """Read a matrix in which each column marks the two ends of an edge."""
    entries = _read_entries(table)
    with table.source.at(None):
        pairs = ends_of_columns(entries.places, entries.shape[1])
    labels = entries.side or numbers_to(entries.shape[0])
    return table.source.graph(
        "incidence", labels, pairs, reading=_description("incidence", entries)
    )


def ends_of_columns(places: Array, columns: int) -> Array:
    """The edges of an incidence matrix, from the places of its entries other than 0."""
    marks = np.bincount(places[:, 1], minlength=columns)
    if (marks != 2).any():
        column = int(np.argmax(marks != 2))
        raise InputError(f"column {column + 1} marks {marks[column]} nodes, but an edge has 2 ends")
    return places[np.argsort(places[:, 1], kind="stable"), 0].reshape(-1, 2)
