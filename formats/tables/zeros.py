"""Tables of pairs in which a value of 0 may say that the pair is no edge."""

from collections.abc import Sequence

import numpy as np

from ...model.graph import Array
from ...support.errors import quote
from ..options import Column, Reading, Told
from .cells import are_mostly_cells, cell_value, is_zero
from .rows import is_counter, is_number
from .words import INDEX_WORD, TIME_WORD, VALUE_WORD, YES_OR_NO_WORD, plain_word


def zero_readings(name: str, column: Column, values: Sequence[str], pairs: Array) -> list[Reading]:
    """The readings of a table whose ``column`` may say by a 0 that there is no edge.

    It does so in a melted matrix, which has a row for every pair of nodes. ``values`` are the
    column's first fields.
    """
    word = plain_word(name)
    if TIME_WORD.fullmatch(word) or (name and INDEX_WORD.fullmatch(word)) or is_counter(values):
        return []
    distinct = set(values)
    if not any(map(is_zero, distinct)) or not are_mostly_cells(values):
        return []
    off_diagonal = (pairs[: len(values), 0] != pairs[: len(values), 1]).tolist()
    zeros = sum(is_zero(value) and off for value, off in zip(values, off_diagonal, strict=False))
    if not zeros or (zeros == len(pairs)):
        return []
    no_edge = Reading("no edge where the value is 0", Told(nonzero=column))
    all_edges = Reading("an edge in every row", Told("edgelist"))
    if YES_OR_NO_WORD.fullmatch(word) and len(distinct) == 2:
        return [no_edge, all_edges]
    if not has_every_pair(pairs):
        return []
    if len(pairs) == (int(pairs.max()) + 1) ** 2:
        return [no_edge._replace(certain=True)]
    numbers = [cell_value(value) for value in values]
    if not set(numbers) <= {0, 1} and (zeros < 2 or numbers == sorted(numbers)):
        return []  # a weight that happens to be 0, or times from 0 on
    tails, heads = (np.unique(side) for side in pairs.T)
    if len(pairs) == len(tails) * len(heads) and np.isin(tails, heads).any():
        two_mode = Told("two-mode-edges", nonzero=column)
        return [Reading("two sets of nodes, and no edge at a 0", two_mode), no_edge, all_edges]
    return [no_edge, all_edges]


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


def zero_note(name: str, number: int, values: Sequence[str]) -> list[str]:
    """The note that rows of weight 0 are edges, if there are such rows."""
    if VALUE_WORD.fullmatch(plain_word(name)) and any(is_number(v) and is_zero(v) for v in values):
        return [f"kept the rows where {quote(name)} is 0 as edges (--nonzero {number} drops them)"]
    return []
