"""Tables that are matrices, with or without names at their sides."""

from dataclasses import replace
from functools import partial

import numpy as np

from ...model.graph import Graph
from ...support.errors import InputError, quote
from ..escapes import MARK
from ..matrices import Matrix, loose_name, matrix_graph, readings_by_values
from ..numbered import numbers_to
from ..options import Reading, as_layout
from .cells import cell_value, is_cell, nonzero_cells
from .frame import Frame, find_frame, has_rows
from .rows import Row, is_counter, is_number
from .table import SAMPLE, Table
from .words import EDGE_WORD, NODE_WORD, likely_ends, named_ends, numbered_columns, plain_word


def matrix_readings(table: Table) -> list[Reading]:
    """The kinds of matrix that a table fits."""
    frame = find_frame(table)
    if frame is None:
        return []
    rows = table.rows[frame.first :]
    top = frame.top or []
    side = [] if frame.side is None else [row.fields[frame.side] for row in rows]
    if len(set(side)) < len(side) or (top and _names_edges(top)):
        return []
    named = bool(top and side) and not numbered_columns(top)
    worded = named and not is_number(top[0])
    shared = set(map(loose_name, top)) & set(map(loose_name, side))
    square = has_rows(table, frame.first, len(frame.columns))
    if worded and len(shared) > max(1, min(len(top), len(side)) / 2):
        if square and len(shared) == len(set(map(loose_name, side))):
            return [as_layout("matrix", certain=True)]
        cause = "the matrix has other names for its rows than for its columns: is it cut short?"
        raise table.source.doubt(None, cause, as_layout("matrix"), as_layout("two-mode"))
    # pandas numbers the rows and columns of a list of edges alike too, but then both from 0.
    if len(side) > 2 and set(side) == set(top) and (named or side != top):
        return [as_layout("matrix", certain=True)]
    if len(frame.columns) < (2 if top and side else 3):
        return []

    values = np.array([[cell_value(row.fields[i]) for i in frame.columns] for row in rows])
    two_kinds_of_names = worded and not is_counter(side)
    readings = readings_by_values(
        values, square=square and not two_kinds_of_names, whole=len(table.rows) < SAMPLE
    )
    if named and not readings and is_number(top[0]):
        return [as_layout("two-mode")]  # numbers that do not count the columns are nodes
    if named and shared and not square:
        return [*readings, as_layout("matrix")] if readings else []
    if worded and not shared and not any(map(is_number, side)):
        if not readings and _lists_nodes(frame) and (values == 0).any():
            return [as_layout("two-mode")]
        if readings == [as_layout("two-mode")] and np.isin(values, (0, 1)).all():
            return [as_layout("two-mode", certain=True)]
    return readings


def _names_edges(top: list[str]) -> bool:
    """Whether the names above the numbers are those of a list of edges."""
    if named_ends(top) or any(name.endswith(MARK) for name in top):
        return True
    words = [plain_word(name) for name in top]
    if len(top) == 2 and (likely_ends(top) or all(map(NODE_WORD.fullmatch, words))):
        return True
    return len(top) <= 4 and any(len(word) > 1 and EDGE_WORD.fullmatch(word) for word in words)


def _lists_nodes(frame: Frame) -> bool:
    """Whether the corner says that the rows are nodes, and not edges with an id."""
    word = plain_word(frame.corner)
    return len(frame.columns) > 2 or (word != "id" and bool(NODE_WORD.fullmatch(word)))


def read_matrix(table: Table) -> Graph:
    """Read the kind of matrix that the user's options name. Without names, nodes are 1 … n."""
    source = table.source
    frame = find_frame(table)
    if frame is None:
        raise _why_no_matrix(table)
    table.note_titles(frame.first - 1 if frame.top else frame.first)
    matrix = _entries(table, frame)
    with source.at(None):
        graph = matrix_graph(matrix, str(table.told.format), source.notes)
    named = ["rows"] if frame.side is not None else []
    named += ["columns"] if frame.top else []
    names = f"names for its {' and '.join(named)}" if named else "no names"
    return replace(graph, reading=f"{graph.reading}, with {names}")


def _entries(table: Table, frame: Frame) -> Matrix:
    source = table.source
    width = len(table.rows[-1].fields)
    side = []
    places = []
    edges = 0
    values: set[str] = set()
    for i, row in enumerate(table.all_rows(frame.first)):
        if len(row.fields) != width or any(row.fields[frame.columns.stop :]):
            raise source.error(row.line, f"the row has {len(row.fields)} fields, not {width}")
        entries = row.fields[frame.columns.start : frame.columns.stop]
        columns = np.flatnonzero(nonzero_cells(source, entries, partial(_line_of, row)))
        places.append(np.column_stack((np.full_like(columns, i), columns)))
        edges += len(columns)
        source.require_size(row.line, i + 1, edges)
        if len(values) < SAMPLE:
            values.update(entries)
        if frame.side is not None:
            side.append(row.fields[frame.side])
    if any(cell_value(value) not in (0, 1) for value in values):
        source.notes.append("dropped the weights")
    top = frame.top or numbers_to(len(frame.columns))
    if table.told.format == "matrix" and len(places) == len(top):
        side = side or top
        top = frame.top or side
    return Matrix(side or numbers_to(len(places)), top, np.concatenate(places))


def _line_of(row: Row, _: int) -> int:
    return row.line


def _why_no_matrix(table: Table) -> InputError:
    width = len(table.rows[-1].fields)
    for row in reversed(table.rows):
        if len(row.fields) != width:
            cause = f"the row has {len(row.fields)} fields, but the last has {width}"
            return table.source.error(row.line, f"{cause}: this is no matrix")
        for field in row.fields[1:]:
            if not is_cell(field):
                return table.source.error(row.line, f"{quote(field)} is no entry of a matrix")
    return table.source.error(None, "a matrix needs at least two columns")
