"""Arrays and frames: edges in two columns or rows, or a matrix. The guesses are those for files."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain
from numbers import Integral, Real
from typing import Any, NamedTuple

import numpy as np

from ..model.graph import Array, check_labels, require_size
from ..support.errors import InputError, quote
from .labels import in_use, two_sets
from .matrices import MATRICES, Matrix, matrix_graph, readings_by_values
from .names import EDGE_TABLES, LAYOUTS
from .options import (
    EDGE_LIST,
    AmbiguousError,
    Column,
    Reading,
    Told,
    as_layout,
    certain_among,
    is_position,
)
from .raw import Carried, Cells, Labels, Note, RawGraph, Values, as_pairs, values_in
from .source import Source
from .tables.column_names import INDEX_NAME, guessed_ends, named_ends, plain_name, possible_ends
from .tables.edge_index import could_be_sides
from .tables.ends import first_two_differ, rival_ends, sharing_pairs
from .tables.pairs import (
    MOST_VALUE_COLUMNS,
    ValueColumn,
    column_of_zeros,
    require_one_set,
    without_zeros,
)
from .tables.rows import WIDEST_EDGE
from .tables.table import LONG_SAMPLE


class Grid(NamedTuple):
    """The columns of a table, with a frame's ``names`` and ``index``. An array is ``dense``."""

    columns: Sequence[Cells] | Array
    names: list[Any] | None = None
    index_labels: list[Any] | None = None
    dense: bool = False

    @property
    def height(self) -> int:
        """The number of rows."""
        return len(self.columns[0]) if len(self.columns) else 0

    @property
    def words(self) -> list[str]:
        """The names of the columns as text, unless they are only numbers."""
        names = self.names or []
        return [] if all(isinstance(name, Integral) for name in names) else list(map(str, names))

    def index_of(self, column: Column) -> int:
        """The place of a column. A name wins over a number from 1, as pandas names by numbers."""
        names = self.names or []
        width = len(self.columns)
        if column in names:
            return names.index(column)
        if str(column).isdecimal() and 1 <= int(column) <= width:
            return int(column) - 1
        known = f", or one of {quote(names)}" if names else ""
        raise InputError(
            f"there is no column {quote(column)}: give a number from 1 to {width}{known}"
        )

    def option_for(self, i: int) -> Column:
        """The inverse of ``index_of``."""
        name = self.names[i] if self.names else None
        if isinstance(name, str):
            return name
        return int(name) if isinstance(name, Integral) else i + 1


def paired(
    ends: Sequence[Cells] | Array,
    notes: Sequence[Note] = (),
    values: Values | None = None,
    nodes: Sequence[Hashable] = (),
) -> RawGraph:
    """The graph between the tails and the heads in ``ends``, with any further ``nodes``.

    Whole numbers are sorted, and other labels keep their order.
    """
    labels: Labels
    sides = [_whole_if_possible(side) for side in ends]
    arrays = [side for side in sides if isinstance(side, np.ndarray)]
    # numpy would make floats of int64 beside uint64, and so merge large numbers.
    if len(arrays) == 2 and np.result_type(*arrays).kind in "iu":
        # Two columns of a wider array are copied, since numpy is slow to step over the others.
        as_given = isinstance(ends, np.ndarray) and ends.dtype.kind in "iu" and ends.flags.forc
        labels, pairs = _by_value(np.transpose(ends) if as_given else np.column_stack(arrays))
    else:
        labels, pairs = _by_appearance(sides, nodes)
        notes = [*notes, *check_labels(labels)]
    return RawGraph("array", labels, pairs, notes, values, reading="pairs of nodes")


def _by_value(ends: Array) -> tuple[Array, Array]:
    """The numbers in use and the ends as places among them. Only far-flung numbers are sorted."""
    # As unsigned numbers, negative ones are huge. So one pass finds both kinds.
    highest = int(ends.view(ends.dtype.str.replace("i", "u")).max(initial=0))
    if highest > min(4 * ends.size, np.iinfo(ends.dtype).max):
        numbers, pairs = np.unique(ends, return_inverse=True)
        return numbers, pairs.reshape(-1, 2)
    used = np.zeros(highest + 1, dtype=bool)
    for side in [ends.ravel()] if ends.flags.c_contiguous else ends.T:
        used[side] = True
    return np.flatnonzero(used), ends if used.all() else (np.cumsum(used, dtype=np.int32) - 1)[ends]


def _by_appearance(sides: list[Cells], nodes: Sequence[Hashable]) -> tuple[Sequence[Any], Array]:
    lists = [side.tolist() if isinstance(side, np.ndarray) else side for side in sides]
    index: dict[Any, int] = {node: v for v, node in enumerate(nodes)}
    try:
        ends_in_turn = chain.from_iterable(zip(*lists, strict=True))
        pairs = as_pairs([index.setdefault(end, len(index)) for end in ends_in_turn])
    except TypeError as error:
        raise InputError(f"an end of an edge cannot be a node: {error}") from None
    if not all(issubclass(kind, Integral) for kind in set(map(type, index))):
        return list(index), pairs
    labels = sorted(map(int, index))
    rank = np.empty(len(labels), dtype=np.int64)
    rank[[index[label] for label in labels]] = range(len(labels))
    return labels, rank[pairs]


def _whole_if_possible(values: Cells) -> Cells:
    """Integers in place of floats that are all whole, as those of ``numpy.loadtxt`` are."""
    if isinstance(values, np.ndarray) and values.dtype.kind == "f":
        with np.errstate(invalid="ignore"):  # NaN becomes a number that it does not equal
            whole = values.astype(np.int64)
        is_exact = whole.min(initial=0) > -(2**53) and whole.max(initial=0) < 2**53
        if is_exact and (whole == values).all():
            return whole
    return values


def grid_graph(grid: Grid, told: Told) -> RawGraph:
    """The graph of a table, or ``AmbiguousError`` if it could mean several."""
    if told.format in MATRICES:
        return _dense_graph(_with_side(grid), str(told.format))
    if told.format == "edge-index":
        return _edge_index_graph(grid, told)
    if told.format not in (None, "two-mode-edges", *EDGE_TABLES):
        raise InputError(f"format={told.format!r} must go with a file, and this graph is none")
    if len(grid.columns) < 2:
        raise InputError("an edge needs two nodes, but the table has fewer than two columns")
    rivals = [] if told.rows_are_edges else list(filter(told.allows, _other_layouts(grid)))
    if len(rivals) == 1 and rivals[0].certain:
        return grid_graph(grid, rivals[0].options)
    if rivals:
        shape = f"{grid.height} by {len(grid.columns)}"
        raise AmbiguousError(f"what does this table of {shape} hold?", [*rivals, EDGE_LIST])
    return _edges_graph(grid, told)


def _edge_index_graph(grid: Grid, told: Told) -> RawGraph:
    if grid.height != 2 and (grid.height != 3 or told.weights is None):
        cause = "an edge index has 2 rows, or 3 if weights are asked for"
        raise InputError(f"{cause}, and this table has {grid.height}")
    rows = np.array(grid.columns, dtype=None if grid.dense else object).T
    graph = paired(rows[:2], values=values_in(lambda: rows[2]) if grid.height == 3 else None)
    return replace(graph, reading=LAYOUTS["edge-index"])


def _texts(values: Cells) -> list[str]:
    sample = _whole_if_possible(values[:LONG_SAMPLE])
    return list(map(str, sample.tolist() if isinstance(sample, np.ndarray) else sample))


def _is_numeric(values: Cells) -> bool:
    if isinstance(values, np.ndarray) and values.dtype.kind != "O":
        return values.dtype.kind in "biuf"
    return all(isinstance(value, Real | np.bool_) for value in values)


def _with_side(grid: Grid) -> Grid:
    """The grid with a first column of names as its index, as ``read_csv`` leaves a matrix."""
    if not grid.names or len(grid.columns) < 3:
        return grid
    unnamed = INDEX_NAME.fullmatch(plain_name(str(grid.names[0])))
    if _is_numeric(grid.columns[0]) and not unnamed:
        return grid
    return Grid(grid.columns[1:], grid.names[1:], list(grid.columns[0]))


def _other_layouts(grid: Grid) -> list[Reading]:
    if named_ends(grid.words):
        return []
    framed = _with_side(grid)
    numeric = grid.height and all(map(_is_numeric, framed.columns))
    readings = _matrix_readings(framed) if numeric else []
    if grid.height == 2 and len(grid.columns) > 2 and not (grid.words or certain_among(readings)):
        tails, heads = zip(*map(_texts, grid.columns[:LONG_SAMPLE]), strict=True)
        if could_be_sides(tails, heads):
            readings.append(as_layout("edge-index", certain=len(grid.columns) > 3))
    return readings


def _matrix_readings(grid: Grid) -> list[Reading]:
    side = grid.index_labels or []
    top = set(map(str, grid.names or []))
    if _has_the_same_names_at_both_sides(grid):
        return [as_layout("matrix", certain=True)]
    worded = bool(grid.words and side) and not any(map(str.isdecimal, map(str, side)))
    if worded and not top.isdisjoint(map(str, side)):  # a cross table of sources and targets
        return [as_layout("matrix"), as_layout("two-mode")]
    if _has_the_columns_of_edges(grid, worded=worded):
        return []
    sample = np.array([column[:LONG_SAMPLE] for column in grid.columns], float).T
    values = np.nan_to_num(sample, posinf=0)
    square = grid.height == len(grid.columns) and not worded
    readings = readings_by_values(values, square=square, whole=grid.height <= LONG_SAMPLE)
    if readings and not square and not top.isdisjoint(map(str, side)):
        return [as_layout("matrix"), *readings]  # a cross table of numbered nodes
    if worded and readings == [as_layout("two-mode")]:
        return [as_layout("two-mode", certain=bool(np.isin(values, (0, 1)).all()))]
    return readings


def _has_the_same_names_at_both_sides(grid: Grid) -> bool:
    """Whether the index has the names of the columns, and does not just count the rows."""
    if not grid.index_labels or not grid.names or grid.height != len(grid.names):
        return False
    side = list(map(str, grid.index_labels))
    counted = side == list(map(str, range(grid.height)))
    return not counted and sorted(side) == sorted(map(str, grid.names))


def _has_the_columns_of_edges(grid: Grid, *, worded: bool) -> bool:
    """Whether there are only two columns, or a few of which one is named as a weight."""
    if len(grid.columns) < 3 and not (worded and grid.height > 2):
        return True
    return len(grid.columns) <= WIDEST_EDGE and len(possible_ends(grid.words)) < len(grid.words)


def _dense_graph(grid: Grid, layout: str) -> RawGraph:
    if not all(map(_is_numeric, grid.columns)):
        raise InputError("the entries of a matrix must be numbers")
    source = Source("")
    values = np.asarray(grid.columns).reshape(len(grid.columns), grid.height).T
    if (missing := (values != values) | (values == np.inf)).any():
        source.note("read missing values as no edge")
    present = (values != 0) & ~missing
    if (values[present] != 1).any():
        source.note(Carried.WEIGHTS)
    places = np.argwhere(present)

    def entries() -> Cells:
        if isinstance(grid.columns, np.ndarray):
            return np.asarray(values[present])
        return [grid.columns[j][i] for i, j in places.tolist()]  # one type for all might round

    side = grid.index_labels or range(grid.height)
    top = grid.names or range(len(grid.columns))
    return matrix_graph(source, Matrix(side, top, places, entries), layout)


def sparse_graph(matrix: Any, told: Told) -> RawGraph:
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
    source = Source("", notes=[Carried.WEIGHTS] if (entries.data[present] != 1).any() else [])
    found = Matrix(range(rows), range(columns), places, lambda: entries.data[present])
    return matrix_graph(source, found, told.format or "matrix")


def _find_ends(grid: Grid, told: Told) -> tuple[int, int]:
    if told.columns:
        return grid.index_of(told.columns[0]), grid.index_of(told.columns[1])
    if len(grid.columns) == 2 and "weight" not in map(plain_name, grid.words):
        return 0, 1
    words = ["weight" if word == told.weights else word for word in grid.words]
    if ends := named_ends(words) or (words and guessed_ends(words)):
        return ends
    if len(grid.columns) == 3 and not words and told.weights in ("weight", 3, "3"):
        return 0, 1
    columns = [_texts(column) for column in grid.columns[:MOST_VALUE_COLUMNS]]
    if grid.words:
        others = sharing_pairs(columns, [i for i in possible_ends(grid.words) if i < len(columns)])
    elif not grid.height or isinstance(grid.columns[2][0], dict):
        return 0, 1
    else:
        others = rival_ends(columns)
        if not others and not first_two_differ(columns):
            return 0, 1
    options = [(grid.option_for(i), grid.option_for(j)) for i, j in [*others, (0, 1)]]
    readings = [Reading("edges between these columns", Told(columns=pair)) for pair in options]
    raise AmbiguousError("which columns are the ends of the edges?", readings)


def _edges_graph(grid: Grid, told: Told) -> RawGraph:
    one, other = ends = _find_ends(grid, told)
    # A slice of an array costs no copy.
    raw = paired(grid.columns[:2] if ends == (0, 1) else [grid.columns[i] for i in ends])
    source = Source("", notes=list(raw.notes))
    data = [column for i, column in enumerate(grid.columns) if i not in ends]
    if any(value not in ("{}", "None") for column in data for value in _texts(column)):
        source.note(Carried.COLUMNS)
    if grid.dense and grid.height == len(grid.columns) == 2 and not told.given():
        source.note("read the 2×2 array as two edges: for a matrix, give format='matrix'")
    nonzero = None if told.nonzero is None else grid.index_of(told.nonzero)
    if not (told.plain_edges or told.two_sets) and grid.height:
        if nonzero is None:
            taken = ends if told.weights is None else (*ends, _index_of_values(grid, told.weights))
            nonzero = column_of_zeros(source, _value_columns(grid, taken), raw.pairs)
        if words := grid.words:
            require_one_set(source, None, [words[one], words[other]], raw.labels, raw.pairs)
    if told.two_sets:
        (left, tails), (right, heads) = (in_use(raw.labels, side) for side in raw.pairs.T)
        labels, pairs, attributes = two_sets(left, right, tails, heads)
        raw = replace(raw, labels=labels, pairs=pairs, attributes=attributes)
    reading = f"an edge in each row, between columns {one + 1} and {other + 1}"
    raw = replace(raw, notes=source.notes, values=partial(_values, grid, ends), reading=reading)
    if nonzero is None:
        return raw
    if not _is_numeric(grid.columns[nonzero]):
        raise InputError(f"column {quote(grid.option_for(nonzero))} must hold numbers")
    values = np.array(grid.columns[nonzero])
    return without_zeros(raw, (values != 0) & (values == values))


def _value_columns(grid: Grid, taken: Sequence[int]) -> Iterator[ValueColumn]:
    for i, column in enumerate(grid.columns[:MOST_VALUE_COLUMNS]):
        if i not in taken:
            name = grid.words[i] if grid.words else ""
            yield ValueColumn(i, name, _texts(column), f"column {i + 1}", grid.option_for(i))


def _is_in_the_third(grid: Grid, column: Column) -> bool:
    """Whether rows are as ``(u, v, 2.5)`` or ``(u, v, {…})``, in which a name means the third."""
    nameless = len(grid.columns) == 3 and not isinstance(grid.option_for(2), str)
    return nameless and not is_position(column)


def _index_of_values(grid: Grid, column: Column) -> int:
    return 2 if _is_in_the_third(grid, column) else grid.index_of(column)


def _values(grid: Grid, ends: tuple[int, int], column: Column) -> Cells:
    if (index := _index_of_values(grid, column)) in ends:
        raise InputError(f"weights={quote(column)} is a column of nodes: columns count from 1")
    cells = grid.columns[index]
    return values_in(lambda: cells)(column) if _is_in_the_third(grid, column) else cells
