"""What a matrix means, whether a file or an array holds it: adjacency, two modes or incidence."""

import re
from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..model.graph import Array, Graph, check_labels
from ..support.errors import InputError, quote
from .labels import two_sides
from .names import LAYOUTS
from .options import Reading, as_layout
from .tables.rows import is_counter
from .tables.words import numbered_columns, plain_word

MATRICES = ("matrix", "two-mode", "incidence")

_SPARSE = 0.3  # the share of zeros from which a table of numbers may be a matrix
_BEYOND_CHANCE = 4  # nodes, from which a list of edges has no zero diagonal by chance
_WIDEST_EDGE = 4  # fields: two ends, a weight and a time


class Matrix(NamedTuple):
    """The names of the rows and of the columns, and the places of the entries other than 0."""

    side: Sequence[Hashable]
    top: Sequence[Hashable]
    places: Array


def readings_by_values(values: Array, *, square: bool, whole: bool) -> list[Reading]:
    """The kinds of matrix that these entries suggest. Unless ``whole``, more rows follow."""
    rows, columns = values.shape
    binary = bool(np.isin(values, (-1, 0, 1)).all())
    zeros = values == 0
    zeros_everywhere = bool(zeros.any(axis=0).all()) or columns > _WIDEST_EDGE
    sparse = zeros.mean() >= _SPARSE and zeros_everywhere
    readings = []
    if square:
        corner = values[:, :rows]
        symmetric = bool((corner == corner.T).all())
        hollow = not corner.diagonal().any()
        large = columns >= _BEYOND_CHANCE
        if hollow and (large or symmetric):
            return [as_layout("matrix", certain=True)]
        if large and symmetric and (binary or sparse):
            return [as_layout("matrix", certain=True)]
        if hollow or binary or (large and (symmetric or sparse)):
            readings.append(as_layout("matrix"))
    if (binary or sparse) and rows > 1 and rows * columns > _WIDEST_EDGE + 2:
        readings.append(as_layout("two-mode"))
        marks = (~zeros).sum(axis=0)
        if (marks == 2).all() or (not whole and marks.max() <= 2):
            readings.append(as_layout("incidence"))
    return readings


def matrix_graph(matrix: Matrix, layout: str, notes: list[str]) -> Graph:
    """The graph of a matrix in one of the layouts ``MATRICES``."""
    side, top, places = matrix
    _require_distinct(side)
    _require_distinct(top)
    attributes = {}
    if layout == "incidence":
        labels = list(side)
        pairs = _ends_of_columns(places, len(top))
    elif layout == "two-mode":
        prefixed, attributes["side"] = two_sides(side, top)
        labels = [*side, *top]
        if not set(side).isdisjoint(top):
            labels = list(prefixed)
            notes = [*notes, "bipartite: named the rows left:… and the columns right:…"]
        pairs = places + np.array([0, len(side)])
    else:
        labels, node_of_column = _nodes_of_adjacency(matrix)
        arcs = np.column_stack((places[:, 0], np.array(node_of_column, np.int64)[places[:, 1]]))
        pairs, directions = undirected(arcs, len(labels))
        notes = notes + directions
    notes = notes + check_labels(labels)
    graph = Graph.from_pairs(labels, pairs, format=layout, notes=notes, attributes=attributes)
    return replace(graph, reading=f"{LAYOUTS[layout]}; it is {len(side)} by {len(top)}")


def undirected(places: Array, n: int) -> tuple[Array, list[str]]:
    """The edges at these places of a square matrix, and a note unless it is symmetric."""
    tails, heads = places.astype(np.int64).T
    if np.array_equal(np.sort(tails * n + heads), np.sort(heads * n + tails)):
        return places[tails <= heads], []
    return places, ["dropped the directions"]


def loose_name(name: str) -> str:
    """What a name shares with the one that R makes of it for a column: ``Ann.Lee``, ``X1``."""
    return re.sub(r"^[xv](?=\d)", "", plain_word(name))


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
    marks = np.bincount(places[:, 1], minlength=columns)
    if (marks != 2).any():
        column = int(np.argmax(marks != 2))
        raise InputError(f"column {column + 1} marks {marks[column]} nodes, but an edge has 2 ends")
    ends: Array = places[np.argsort(places[:, 1], kind="stable"), 0]
    return ends.reshape(-1, 2)


def _require_distinct(names: Sequence[Hashable]) -> None:
    seen = set()
    for name in names:
        if isinstance(name, str) and not name:
            raise InputError("a row or a column of the matrix has no name")
        if name in seen:
            raise InputError(f"the matrix names {quote(name)} twice")
        seen.add(name)
