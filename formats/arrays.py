"""Arrays and frames: edges in two columns or rows, or a matrix. The guesses are those for files."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from itertools import chain
from numbers import Integral, Real
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from ..model.graph import Array, Graph, check_labels, require_size
from ..support.errors import InputError, quote
from .labels import two_sides
from .matrices import MATRICES, Matrix, matrix_graph, readings_by_values
from .names import EDGE_TABLES, LAYOUTS
from .options import EDGE_LIST, AmbiguousError, Column, Reading, Told, as_layout
from .tables import lookalikes, zeros
from .tables.edge_index import could_be_sides
from .tables.ends import first_two_differ, rival_ends, sharing_pairs
from .tables.words import INDEX_WORD, guessed_ends, named_ends, plain_word, possible_ends

Values: TypeAlias = Array | list[Any]

_SAMPLE = 2000  # rows that a guess looks at
_MOST_COLUMNS = 10  # that a guess looks at, in a table of edges


class Grid(NamedTuple):
    """The columns of a table, with a frame's ``names`` and ``index``. An array is ``dense``."""

    columns: Sequence[Values]
    names: list[Any] | None = None
    index_labels: list[Any] | None = None
    dense: bool = False

    @property
    def height(self) -> int:
        """The number of rows."""
        return len(self.columns[0]) if self.columns else 0

    @property
    def words(self) -> list[str]:
        """The names of the columns as text, unless they are only numbers."""
        names = self.names or []
        return [] if all(isinstance(name, Integral) for name in names) else list(map(str, names))


def paired(
    tails: Values, heads: Values, notes: Sequence[str] = (), *, nodes: Sequence[Hashable] = ()
) -> Graph:
    """The graph of the edges between ``tails`` and ``heads``, with any further ``nodes``."""
    labels, pairs = _numbered(tails, heads, nodes)
    graph = Graph.from_pairs(labels, pairs, notes=[*notes, *check_labels(labels)])
    return replace(graph, reading="pairs of nodes")


def _numbered(
    tails: Values, heads: Values, nodes: Sequence[Hashable] = ()
) -> tuple[list[Any], Array]:
    """The labels and the pairs of their indices. Whole numbers are sorted; others keep order."""
    sides = [_whole_if_possible(tails), _whole_if_possible(heads)]
    arrays = [side for side in sides if isinstance(side, np.ndarray)]
    # numpy would make floats of int64 beside uint64, and so merge large numbers.
    if len(arrays) == 2 and np.result_type(*arrays).kind in "iu":
        numbers, ends = np.unique(np.column_stack(arrays), return_inverse=True)
        return numbers.tolist(), ends.reshape(-1, 2)
    lists = [side.tolist() if isinstance(side, np.ndarray) else side for side in sides]
    index: dict[Any, int] = {node: v for v, node in enumerate(nodes)}
    try:
        ends_in_turn = chain.from_iterable(zip(*lists, strict=True))
        flat = [index.setdefault(end, len(index)) for end in ends_in_turn]
    except TypeError as error:
        raise InputError(f"an end of an edge cannot be a node: {error}") from None
    pairs = np.array(flat, dtype=np.int64).reshape(-1, 2)
    if not all(issubclass(kind, Integral) for kind in set(map(type, index))):
        return list(index), pairs
    labels = sorted(map(int, index))
    rank = np.empty(len(labels), dtype=np.int64)
    rank[[index[label] for label in labels]] = range(len(labels))
    return labels, rank[pairs]


def _whole_if_possible(values: Values) -> Values:
    """Integers in place of floats that are all whole, as those of ``numpy.loadtxt`` are."""
    if isinstance(values, np.ndarray) and values.dtype.kind == "f":
        exact = np.abs(values.astype(np.float64)) < 2**53
        if (exact & (values == values.round())).all():
            return values.astype(np.int64)
    return values


def grid_graph(grid: Grid, told: Told) -> Graph:
    """The graph of a table, or ``AmbiguousError`` if it could mean several."""
    if told.format in MATRICES:
        return _dense_graph(_with_side(grid), str(told.format))
    if told.format == "edge-index":
        if grid.height != 2:
            raise InputError(f"an edge index has 2 rows, and this table has {grid.height}")
        graph = paired(*np.array(grid.columns, dtype=None if grid.dense else object).T)
        return replace(graph, reading=LAYOUTS["edge-index"])
    if told.format not in (None, "two-mode-edges", *EDGE_TABLES):
        raise InputError(f"format={told.format!r} must go with a file, and this graph is none")
    if len(grid.columns) < 2:
        raise InputError("an edge needs two nodes, but the table has fewer than two columns")
    rivals = [] if told.rows_are_edges else _other_layouts(grid)
    if len(rivals) == 1 and rivals[0].certain:
        return grid_graph(grid, rivals[0].options)
    if rivals:
        shape = f"{grid.height} by {len(grid.columns)}"
        raise AmbiguousError(f"what does this table of {shape} hold?", [*rivals, EDGE_LIST])
    return _edges_graph(grid, told)


def _texts(values: Values) -> list[str]:
    sample = _whole_if_possible(values[:_SAMPLE])
    return list(map(str, sample.tolist() if isinstance(sample, np.ndarray) else sample))


def _is_numeric(values: Values) -> bool:
    if isinstance(values, np.ndarray) and values.dtype.kind != "O":
        return values.dtype.kind in "biuf"
    return all(isinstance(value, Real | np.bool_) for value in values)


def _with_side(grid: Grid) -> Grid:
    """The grid with a first column of names as its index, as ``read_csv`` leaves a matrix."""
    if not grid.names or len(grid.columns) < 3:
        return grid
    unnamed = INDEX_WORD.fullmatch(plain_word(str(grid.names[0])))
    if _is_numeric(grid.columns[0]) and not unnamed:
        return grid
    return Grid(grid.columns[1:], grid.names[1:], list(grid.columns[0]))


def _other_layouts(grid: Grid) -> list[Reading]:
    if named_ends(grid.words):
        return []
    readings = []
    framed = _with_side(grid)
    if grid.height and all(map(_is_numeric, framed.columns)):
        readings = _matrix_readings(framed)
    if grid.height == 2 and len(grid.columns) > 2 and not grid.words:
        if any(reading.certain for reading in readings):
            return readings
        tails, heads = (
            [_texts(column)[row] for column in grid.columns[:_SAMPLE]] for row in (0, 1)
        )
        if could_be_sides(tails, heads):
            readings.append(as_layout("edge-index", certain=len(grid.columns) > 3))
    return readings


def _matrix_readings(grid: Grid) -> list[Reading]:
    side = list(map(str, grid.index_labels or []))
    top = list(map(str, grid.names or []))
    counted = side == list(map(str, range(grid.height)))
    if side and not counted and sorted(side) == sorted(top):
        return [as_layout("matrix", certain=True)]
    worded = bool(grid.words and side) and not any(map(str.isdecimal, side))
    if worded and not set(side).isdisjoint(top):  # a cross table of sources and targets
        return [as_layout("matrix"), as_layout("two-mode")]
    if len(grid.columns) < 3 and not (worded and grid.height > 2):
        return []
    if len(grid.columns) <= 4 and len(possible_ends(grid.words)) < len(grid.words):
        return []  # a column is named as a weight
    values = np.nan_to_num(
        np.array([column[:_SAMPLE] for column in grid.columns], float).T, posinf=0
    )
    square = grid.height == len(grid.columns) and not worded
    readings = readings_by_values(values, square=square, whole=grid.height <= _SAMPLE)
    if readings and not square and not set(side).isdisjoint(top):
        return [as_layout("matrix"), *readings]  # a cross table of numbered nodes
    if worded and readings == [as_layout("two-mode")]:
        return [as_layout("two-mode", certain=bool(np.isin(values, (0, 1)).all()))]
    return readings


def _dense_graph(grid: Grid, layout: str) -> Graph:
    if not all(map(_is_numeric, grid.columns)):
        raise InputError("the entries of a matrix must be numbers")
    values = np.array(grid.columns).T
    notes = []
    if (missing := (values != values) | (values == np.inf)).any():
        notes.append("read missing values as no edge")
        values = np.where(missing, 0, values)
    places = np.argwhere(values != 0)
    if (values[values != 0] != 1).any():
        notes.append("dropped the weights")
    side = grid.index_labels or range(grid.height)
    top = grid.names or range(len(grid.columns))
    return matrix_graph(Matrix(side, top, places), layout, notes)


def sparse_graph(matrix: Any, told: Told) -> Graph:
    """The graph of a SciPy sparse matrix, which is never a list of edges."""
    if len(matrix.shape) != 2 or told.about_a_table or told.format not in (None, *MATRICES):
        raise InputError(f"a sparse matrix has two axes, and a format of {', '.join(MATRICES)}")
    rows, columns = matrix.shape
    require_size(max(rows, columns), matrix.nnz)
    if told.format is None and rows != columns:
        cause = f"the matrix is {rows} by {columns}, but an adjacency matrix is square"
        raise AmbiguousError(cause, [as_layout("two-mode"), as_layout("incidence")])
    entries = matrix.tocoo(copy=True)
    entries.sum_duplicates()
    present = (entries.data != 0) & (entries.data == entries.data)
    places = np.column_stack((entries.row[present], entries.col[present])).astype(np.int64)
    notes = ["dropped the weights"] if (entries.data[present] != 1).any() else []
    return matrix_graph(Matrix(range(rows), range(columns), places), told.format or "matrix", notes)


def _column_index(grid: Grid, column: Column) -> int:
    """A frame's name wins over a number from 1, since pandas names columns by numbers."""
    names = grid.names or []
    if column in names:
        return names.index(column)
    if str(column).isdecimal() and 1 <= int(column) <= len(grid.columns):
        return int(column) - 1
    known = f", or one of {quote(names)}" if names else ""
    width = len(grid.columns)
    raise InputError(f"there is no column {quote(column)}: give a number from 1 to {width}{known}")


def _column_option(grid: Grid, i: int) -> Column:
    name = grid.names[i] if grid.names else None
    if isinstance(name, str):
        return name
    return int(name) if isinstance(name, Integral) else i + 1


def _find_ends(grid: Grid, told: Told) -> tuple[int, int]:
    if told.columns:
        return _column_index(grid, told.columns[0]), _column_index(grid, told.columns[1])
    if len(grid.columns) == 2 and "weight" not in map(plain_word, grid.words):
        return 0, 1
    if ends := named_ends(grid.words) or (grid.words and guessed_ends(grid.words)):
        return ends
    columns = [_texts(column) for column in grid.columns[:_MOST_COLUMNS]]
    if grid.words:
        others = sharing_pairs(columns, [i for i in possible_ends(grid.words) if i < len(columns)])
    elif not grid.height or any(isinstance(value, dict) for value in grid.columns[2][:1]):
        return 0, 1
    else:
        others = rival_ends(columns)
        if not others and not first_two_differ(columns):
            return 0, 1
    options = [(_column_option(grid, i), _column_option(grid, j)) for i, j in [*others, (0, 1)]]
    readings = [Reading("edges between these columns", Told(columns=pair)) for pair in options]
    raise AmbiguousError("which columns are the ends of the edges?", readings)


def _edges_graph(grid: Grid, told: Told) -> Graph:
    one, other = ends = _find_ends(grid, told)
    tails = grid.columns[one]
    heads = grid.columns[other]
    labels, pairs = _numbered(tails, heads)
    notes = check_labels(labels)
    data = [column for i, column in enumerate(grid.columns) if i not in ends]
    if any(value not in ("{}", "None") for column in data for value in _texts(column)):
        notes.append("dropped the weights or other columns")
    if grid.dense and grid.height == len(grid.columns) == 2 and not told.given():
        notes.append("read the 2×2 array as two edges: for a matrix, give format='matrix'")
    nonzero = None if told.nonzero is None else _column_index(grid, told.nonzero)
    if told.format not in ("edgelist", "two-mode-edges") and len(pairs):
        if nonzero is None:
            nonzero = _column_of_zeros(grid, ends, pairs)
        words = grid.words
        if words and (
            cause := lookalikes.two_mode_doubt([words[one], words[other]], labels, pairs)
        ):
            raise AmbiguousError(cause, [lookalikes.TWO_MODE, lookalikes.ONE_MODE])
    attributes = {}
    if told.format == "two-mode-edges":
        left, tail_ends = np.unique(pairs[:, 0], return_inverse=True)
        right, head_ends = np.unique(pairs[:, 1], return_inverse=True)
        sides = [labels[v] for v in left], [labels[v] for v in right]
        labels, attributes["side"] = two_sides(*sides)
        pairs = np.column_stack((tail_ends, head_ends + len(left)))
    if nonzero is not None:
        if not _is_numeric(grid.columns[nonzero]):
            raise InputError(f"column {quote(_column_option(grid, nonzero))} must hold numbers")
        values = np.array(grid.columns[nonzero])
        present = (values != 0) & (values == values)
        pairs = pairs[present]
        notes.append(f"read {np.count_nonzero(~present)} row(s) of value 0 as no edge")
    graph = Graph.from_pairs(labels, pairs, notes=notes, attributes=attributes)
    return replace(graph, reading=f"an edge in each row, between columns {one + 1} and {other + 1}")


def _column_of_zeros(grid: Grid, ends: tuple[int, int], pairs: Array) -> int | None:
    """The column in which 0 is no edge, if the table is a melted matrix."""
    for i, column in enumerate(grid.columns[:_MOST_COLUMNS]):
        if i in ends:
            continue
        name = grid.words[i] if grid.words else ""
        readings = zeros.zero_readings(name, _column_option(grid, i), _texts(column), pairs)
        if len(readings) == 1:
            return i
        if readings:
            raise AmbiguousError(f"is a row an edge if column {i + 1} is 0?", readings)
    return None
