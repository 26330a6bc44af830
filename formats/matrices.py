"""What a matrix means, whether a file or an array holds it: adjacency, two modes or incidence."""

import re
from collections.abc import Callable, Hashable, Mapping, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from ..model.graph import Array, check_labels
from ..support.errors import InputError, quote
from .labels import two_sets
from .names import LAYOUTS
from .options import Reading, as_layout, certain_among
from .raw import DIRECTIONS, Cells, RawGraph, values_in
from .source import Source
from .tables.column_names import numbered_columns, plain_name
from .tables.rows import WIDEST_EDGE, is_counter

MATRICES = ("matrix", "two-mode", "incidence")

_SPARSE = 0.3  # the share of zeros from which a table of numbers may be a matrix
_BEYOND_CHANCE = 4  # nodes, from which a list of edges has no zero diagonal by chance


class Matrix(NamedTuple):
    """The names of the rows and columns, and the places and ``entries`` that are other than 0."""

    side: Sequence[Hashable]
    top: Sequence[Hashable]
    places: Array
    entries: Callable[[], Cells]


def readings_by_values(values: Array, *, square: bool, whole: bool) -> list[Reading]:
    """The kinds of matrix that these entries suggest. Unless ``whole``, more rows follow."""
    rows, columns = values.shape
    zeros = values == 0
    zeros_everywhere = bool(zeros.any(axis=0).all()) or columns > WIDEST_EDGE
    sparse = zeros.mean() >= _SPARSE and zeros_everywhere
    binary = bool(np.isin(values, (-1, 0, 1)).all())
    readings = _adjacency_readings(values, binary=binary, sparse=sparse) if square else []
    if (binary or sparse) and rows > 1 and values.size > WIDEST_EDGE + 2:
        if certain_among(readings):
            return readings
        readings.append(as_layout("two-mode"))
        marks = (~zeros).sum(axis=0)
        if (marks == 2).all() or (not whole and marks.max() <= 2):
            readings.append(as_layout("incidence"))
    return readings


def _adjacency_readings(values: Array, *, binary: bool, sparse: bool) -> list[Reading]:
    corner = values[:, : len(values)]
    symmetric = bool((corner == corner.T).all())
    hollow = not corner.diagonal().any()
    large = values.shape[1] >= _BEYOND_CHANCE
    certain = (large or symmetric) if hollow else (large and symmetric and (binary or sparse))
    likely = hollow or binary or (large and (symmetric or sparse))
    return [as_layout("matrix", certain=certain)] if likely else []


def matrix_graph(source: Source, matrix: Matrix, layout: str) -> RawGraph:
    """The graph of a matrix in one of the layouts ``MATRICES``."""
    side, top, places, entries = matrix
    _require_distinct(side)
    _require_distinct(top)
    attributes: Mapping[str, Sequence[object]] = {}
    labels: Sequence[Hashable]
    mirrored = False
    if layout == "incidence":
        labels = list(side)
        ends = _ends_of_columns(places, len(top))
        pairs = places[ends, 0]
        entries = partial(_entries_of_columns, entries, ends)
    elif layout == "two-mode":
        labels, pairs, attributes = two_sets(side, top, *places.T)
        if set(side).isdisjoint(top):
            labels = [*side, *top]
        else:
            source.note("bipartite: named the rows left:… and the columns right:…")
    else:
        labels, node_of_column = _nodes_of_adjacency(matrix)
        pairs = np.column_stack((places[:, 0], np.array(node_of_column, np.int64)[places[:, 1]]))
        if not (mirrored := is_symmetric(pairs, len(labels))):
            source.note(DIRECTIONS)
    values = values_in(lambda: _with_ones_for_true(entries()))
    notes = source.notes + check_labels(labels)
    reading = f"{LAYOUTS[layout]}; it is {len(side)} by {len(top)}"
    return RawGraph(layout, labels, pairs, notes, values, attributes, reading, mirrored)


def _with_ones_for_true(entries: Cells) -> Cells:
    if isinstance(entries, np.ndarray):
        return entries.astype(np.int8) if entries.dtype == bool else entries
    return [1 if isinstance(entry, bool | np.bool_) else entry for entry in entries]


def is_symmetric(places: Array, n: int) -> bool:
    """Whether the places in a square matrix are those in its transpose."""
    tails, heads = places.astype(np.int64).T
    return np.array_equal(np.sort(tails * n + heads), np.sort(heads * n + tails))


def loose_name(name: str) -> str:
    """What a name shares with the one that R makes of it for a column: ``Ann.Lee``, ``X1``."""
    return re.sub(r"^[xv](?=\d)", "", plain_name(name))


def _nodes_of_adjacency(matrix: Matrix) -> tuple[list[Hashable], list[int]]:
    """The labels of an adjacency matrix, with those of the rows first, and each column's node."""
    side = list(map(str, matrix.side))
    top = list(map(str, matrix.top))
    for spelling in (str, loose_name):
        row_of = {spelling(name): v for v, name in enumerate(side)}
        if len(row_of) == len(side) == len(top) and row_of.keys() == set(map(spelling, top)):
            return list(matrix.side), [row_of[spelling(name)] for name in top]

    strangers = set(side).isdisjoint(top)
    hollow = not (matrix.places[:, 0] == matrix.places[:, 1]).any()
    if len(side) == len(top) and (strangers or hollow):
        # Mere numbers at one side follow the order of the other.
        if numbered_columns(top) or is_counter(top):
            return list(matrix.side), list(range(len(top)))
        if is_counter(side):
            return list(matrix.top), list(range(len(top)))
    if strangers or (is_counter(side) and is_counter(top) and side[0] == top[0]):
        fault = "has other names for its rows than for its columns"
        if len(side) != len(top):
            fault = f"is {len(side)} by {len(top)}, but an adjacency matrix is square"
        raise InputError(f"the matrix {fault}")

    # A cross table of sources and targets has no row for a node that is no source.
    label_of = dict(zip(side, matrix.side, strict=True))
    for name, label in zip(top, matrix.top, strict=True):
        label_of.setdefault(name, label)
    node_of = {name: v for v, name in enumerate(label_of)}
    return list(label_of.values()), [node_of[name] for name in top]


def _ends_of_columns(places: Array, columns: int) -> Array:
    """For each column, which two of the places are in it."""
    marks = np.bincount(places[:, 1], minlength=columns)
    if (marks != 2).any():
        column = int(np.argmax(marks != 2))
        raise InputError(f"column {column + 1} marks {marks[column]} nodes, but an edge has 2 ends")
    return np.argsort(places[:, 1], kind="stable").reshape(-1, 2)


def _entries_of_columns(entries: Callable[[], Cells], ends: Array) -> Cells:
    """The value of each edge of an incidence matrix. Two entries that differ are no number."""
    cells = entries()
    return [cells[i] if cells[i] == cells[j] else f"{cells[i]} and {cells[j]}" for i, j in ends]


def _require_distinct(names: Sequence[Hashable]) -> None:
    seen = set()
    for name in names:
        if isinstance(name, str) and not name:
            raise InputError("a row or a column of the matrix has no name")
        if name in seen:
            raise InputError(f"the matrix names {quote(name)} twice")
        seen.add(name)
