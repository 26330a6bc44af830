"""Tables that are matrices, with or without names at their sides."""

from dataclasses import replace
from functools import partial

import numpy as np

from ...model.graph import Array
from ...support.errors import InputError, quote
from ..escapes import MARK
from ..matrices import Matrix, loose_name, matrix_graph, readings_by_values
from ..numbered import numbers_to
from ..options import Reading, as_layout
from ..raw import Carried, RawGraph
from .cells import cell_value, is_cell, nonzero_cells
from .column_names import (
    EDGE_NAME,
    NODE_NAME,
    likely_ends,
    named_ends,
    numbered_columns,
    plain_name,
)
from .frame import Frame, find_frame, has_rows
from .rows import Row, is_counter, is_number
from .table import SAMPLE, Table


def matrix_readings(table: Table) -> list[Reading]:
    """The kinds of matrix that a table fits: by its names if they tell, and else by its entries."""
    frame = find_frame(table)
    if frame is None:
        return []
    names = _Names(table, frame)
    if names.rule_out_a_matrix():
        return []
    if names.are_mostly_shared():
        if names.square and names.shared == set(map(loose_name, names.side)):
            return [as_layout("matrix", certain=True)]
        cause = "the matrix has other names for its rows than for its columns: is it cut short?"
        raise table.source.doubt(None, cause, as_layout("matrix"), as_layout("two-mode"))
    if names.are_the_same_at_both_sides():
        return [as_layout("matrix", certain=True)]
    if len(frame.columns) < (2 if names.top and names.side else 3):
        return []
    rows = table.rows[frame.first :]
    values = np.array([[cell_value(row.fields[i]) for i in frame.columns] for row in rows])
    square = names.square and (not names.worded or is_counter(names.side))
    readings = readings_by_values(values, square=square, whole=len(table.rows) < SAMPLE)
    return names.amend(readings, values) if names.named else readings


class _Names:
    """The evidence in the names at the ``top`` and at the ``side`` of a frame."""

    def __init__(self, table: Table, frame: Frame) -> None:
        self.frame = frame
        self.top = frame.top or []
        rows = table.rows[frame.first :]
        self.side = [] if frame.side is None else [row.fields[frame.side] for row in rows]
        self.named = bool(self.top and self.side) and not numbered_columns(self.top)
        self.worded = self.named and not is_number(self.top[0])
        self.shared = set(map(loose_name, self.top)) & set(map(loose_name, self.side))
        self.square = has_rows(table, frame.first, len(frame.columns))

    def rule_out_a_matrix(self) -> bool:
        return len(set(self.side)) < len(self.side) or _names_edges(self.top)

    def are_mostly_shared(self) -> bool:
        return self.worded and len(self.shared) > max(1, min(len(self.top), len(self.side)) / 2)

    def are_the_same_at_both_sides(self) -> bool:
        """pandas numbers the rows and columns of a list of edges alike too, but both from 0."""
        same = len(self.side) > 2 and set(self.side) == set(self.top)
        return same and (self.named or self.side != self.top)

    def amend(self, readings: list[Reading], values: Array) -> list[Reading]:
        """The readings that the entries suggest, in the light of names at both sides."""
        two_mode = [as_layout("two-mode")]
        if not readings and not self.worded:
            return two_mode  # numbers that do not count the columns are nodes
        if self.shared:  # as in a cross table of sources and targets
            return [*readings, as_layout("matrix")] if readings and not self.square else readings
        if not self.worded or any(map(is_number, self.side)):
            return readings
        if not readings and _lists_nodes(self.frame) and (values == 0).any():
            return two_mode
        binary = np.isin(values, (0, 1)).all()
        return (
            [as_layout("two-mode", certain=True)] if readings == two_mode and binary else readings
        )


def _names_edges(top: list[str]) -> bool:
    """Whether the names above the numbers are those of a list of edges."""
    if named_ends(top) or any(name.endswith(MARK) for name in top):
        return True
    words = [plain_name(name) for name in top]
    if len(top) == 2 and (likely_ends(top) or all(map(NODE_NAME.fullmatch, words))):
        return True
    return len(top) <= 4 and any(len(word) > 1 and EDGE_NAME.fullmatch(word) for word in words)


def _lists_nodes(frame: Frame) -> bool:
    """Whether the corner says that the rows are nodes, and not edges with an id."""
    word = plain_name(frame.corner)
    return len(frame.columns) > 2 or (word != "id" and bool(NODE_NAME.fullmatch(word)))


def read_matrix(table: Table) -> RawGraph:
    """Read the kind of matrix that the user's options name. Without names, nodes are 1 … n."""
    source = table.source
    frame = find_frame(table)
    if frame is None:
        raise _why_no_matrix(table)
    table.note_titles(frame.first - 1 if frame.top else frame.first)
    matrix = _entries(table, frame)
    with source.at(None):
        graph = matrix_graph(source, matrix, str(table.told.format))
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
        source.hand_on(entries[j] if is_number(entries[j]) else "1" for j in columns)
        places.append(np.column_stack((np.full_like(columns, i), columns)))
        edges += len(columns)
        source.require_size(row.line, i + 1, edges)
        if len(values) < SAMPLE:
            values.update(entries)
        if frame.side is not None:
            side.append(row.fields[frame.side])
    if any(cell_value(value) not in (0, 1) for value in values):
        source.note(Carried.WEIGHTS)
    top = frame.top or numbers_to(len(frame.columns))
    if table.told.format == "matrix" and len(places) == len(top):
        side = side or top
        top = frame.top or side
    side = side or numbers_to(len(places))
    return Matrix(side, top, np.concatenate(places), lambda: source.values or [])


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
