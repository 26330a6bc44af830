"""What the pairs in a table of edges mean, whether a file or an array holds it.

A 0 beside a pair may say that it is no edge, and the two columns may be separate sets of nodes.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import compress
from typing import NamedTuple

import numpy as np

from ...model.graph import Array
from ...support.errors import quote
from ..labels import are_gapless, in_use
from ..options import Column, Reading, Told
from ..raw import Labels, RawGraph
from ..source import Source
from .cells import are_mostly_cells, cell_value, is_zero
from .column_names import (
    INDEX_NAME,
    TIME_NAME,
    VALUE_NAME,
    YES_OR_NO_NAME,
    are_two_kinds,
    may_be_two_kinds,
    plain_name,
)
from .rows import is_counter, is_number

MOST_VALUE_COLUMNS = 10  # that a guess looks at


class ValueColumn(NamedTuple):
    """A column beside the ends: its first fields, and how a message and an option call it."""

    at: int
    name: str
    sample: Sequence[str]
    place: str
    option: Column


def column_of_zeros(
    source: Source, columns: Iterable[ValueColumn], pairs: Array, *, ask: bool = True
) -> int | None:
    """The column in which 0 is no edge. Where that is in doubt, ``ask`` or else keep the rows."""
    for column in columns:
        readings = _zero_readings(column, pairs)
        if len(readings) == 1:
            return column.at
        if readings and ask:
            raise source.doubt(None, f"is a row an edge if {column.place} is 0?", *readings)
        if readings or _has_a_weight_of_0(column):
            rows = f"the rows where {column.place if readings else quote(column.name)} is 0"
            source.note(f"kept {rows} as edges (--nonzero {column.option} drops them)")
    return None


def without_zeros(raw: RawGraph, present: Array) -> RawGraph:
    """The graph of the rows that are ``present``."""
    given = raw.values
    values = given and (lambda column: list(compress(given(column), present)))
    notes = [*raw.notes, f"read {np.count_nonzero(~present)} row(s) of value 0 as no edge"]
    return replace(raw, pairs=raw.pairs[present], values=values, notes=notes)


def _zero_readings(column: ValueColumn, pairs: Array) -> list[Reading]:
    """A 0 is no edge in a melted matrix, which has a row for every pair of nodes."""
    zeros = 0 if _is_time_or_index(column) else _zeros_off_the_diagonal(column.sample, pairs)
    if zeros in (0, len(pairs)):
        return []
    no_edge = Reading("no edge where the value is 0", Told(nonzero=column.option))
    all_edges = Reading("an edge in every row", Told("edgelist"))
    if YES_OR_NO_NAME.fullmatch(plain_name(column.name)) and len(set(column.sample)) == 2:
        return [no_edge, all_edges]
    if not has_every_pair(pairs):
        return []
    if len(pairs) == (int(pairs.max()) + 1) ** 2:
        return [no_edge]
    if _are_zeros_by_chance(column.sample, zeros):
        return []
    tails, heads = (np.unique(side) for side in pairs.T)
    if len(pairs) == len(tails) * len(heads) and np.isin(tails, heads).any():
        two_mode = Told("two-mode-edges", nonzero=column.option)
        return [Reading("two sets of nodes, and no edge at a 0", two_mode), no_edge, all_edges]
    return [no_edge, all_edges]


def _is_time_or_index(column: ValueColumn) -> bool:
    name = plain_name(column.name)
    named = TIME_NAME.fullmatch(name) or (column.name and INDEX_NAME.fullmatch(name))
    return bool(named) or is_counter(column.sample)


def _zeros_off_the_diagonal(values: Sequence[str], pairs: Array) -> int:
    if not any(map(is_zero, set(values))) or not are_mostly_cells(values):
        return 0
    rows = zip(values, pairs[: len(values)].tolist(), strict=False)
    return sum(is_zero(value) and u != v for value, (u, v) in rows)


def _are_zeros_by_chance(values: Sequence[str], zeros: int) -> bool:
    """Whether just one weight happens to be 0, or the values are times from 0 on."""
    numbers = list(map(cell_value, values))
    return not set(numbers) <= {0, 1} and (zeros < 2 or numbers == sorted(numbers))


def _has_a_weight_of_0(column: ValueColumn) -> bool:
    is_weight = VALUE_NAME.fullmatch(plain_name(column.name)) is not None
    return is_weight and any(is_number(value) and is_zero(value) for value in column.sample)


def has_every_pair(pairs: Array) -> bool:
    """Whether the rows are the places of a whole matrix, or of half of it, each once."""
    n = int(pairs.max()) + 1
    tails, heads = (np.count_nonzero(np.bincount(side)) for side in pairs.T)
    rectangle = min(tails, heads) > 1 and len(pairs) == tails * heads
    half = n > 2 and len(pairs) in (n * (n - 1) // 2, n * (n + 1) // 2)
    without_diagonal = n > 2 and len(pairs) == n * (n - 1)
    if not (rectangle or half or without_diagonal):
        return False
    places = pairs if rectangle or without_diagonal else np.sort(pairs)
    return len(np.unique(places[:, 0].astype(np.int64) * n + places[:, 1])) == len(pairs)


def require_one_set(
    source: Source, line: int | None, names: Sequence[str], labels: Labels, pairs: Array
) -> None:
    """Object if columns of these names may use one label for two nodes."""
    if not may_be_two_kinds(*names) or not np.isin(*pairs.T).any():
        return
    loops = int(np.count_nonzero(pairs[:, 0] == pairs[:, 1]))
    if are_two_kinds(*names, with_loops=loops > 0) or _are_numbered_apart(labels, pairs, loops):
        cause = f"is a label the same node under {quote(names[0])} as under {quote(names[1])}?"
        two = Reading("two separate sets of nodes", Told("two-mode-edges"))
        one = Reading("one set of nodes", Told("edgelist"))
        note = "read both columns as one set of nodes (--format two-mode-edges keeps them apart)"
        source.suspect(source.doubt(line, cause, two, one), note)


def _are_numbered_apart(labels: Labels, pairs: Array, loops: int) -> bool:
    """Whether each column has all numbers from 0 or from 1 on, up to an end of its own."""
    left, right = (set(map(str, in_use(labels, side)[0])) for side in pairs.T)
    if not (are_gapless(left) and are_gapless(right) and ("0" in left) == ("0" in right)):
        return False
    return loops > 1 or (min(len(left), len(right)) > 1 and abs(len(left) - len(right)) > 1)
