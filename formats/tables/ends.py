"""Which two columns hold the ends of the edges, where no names say so.

The ends of edges are of one kind, share labels, and are seldom equal within a row. A time, an
index, a relation or a weight fails at least one of these beside a column of nodes.
"""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from itertools import combinations, pairwise
from math import gcd
from typing import Literal, TypeAlias

from ...support.errors import quote
from ..options import Reading, Told
from .rows import is_counter, is_number, value_of

Kind: TypeAlias = Literal["whole", "fraction", "date", "text"]
Columns: TypeAlias = Sequence[Sequence[str]]

_MOST_COLUMNS = 8  # that are compared
_DATE = re.compile(r"\d{1,4}[-/.]\d\d?[-/.]\d{1,4}(?:[ T].*)?|\d\d?:\d\d.*")
_UNIX_TIME = 10**8  # any day since 1973 has more seconds
_TICK = 5  # times are multiples of a clock's tick, and node numbers are not
_FEW_ROWS = 5  # fewer show no pattern that weights would not show by chance
_EXPECTED_LOOPS = 3  # then unrelated columns have none in one table of twenty
_SHARED = 0.3  # of their labels, which two columns of numbers must share to count as ends
_LOOPS = 0.02  # of the rows, which may be loops in a true list of edges


def in_columns(ends: tuple[int, int], names: Sequence[str] = ()) -> Reading:
    """The reading with the ends in these columns, counted from 0."""
    one, other = (quote(names[i]) if i < len(names) else f"field {i + 1}" for i in ends)
    return Reading(f"edges between {one} and {other}", Told(columns=(ends[0] + 1, ends[1] + 1)))


def kind_of(column: Sequence[str]) -> Kind:
    """What all the fields of a column are."""
    fields = set(column)
    if all(map(str.isdecimal, fields)):
        return "whole"
    if all(map(is_number, fields)):
        return "fraction" if any(value_of(field) % 1 for field in fields) else "whole"
    return "date" if all(map(_DATE.fullmatch, fields)) else "text"


def sharing_pairs(columns: Columns, among: Sequence[int]) -> list[tuple[int, int]]:
    """The pairs of columns that share labels, but hardly ever within a row."""
    return [
        (i, j) for i, j in alike_pairs(columns, among) if not set(columns[i]).isdisjoint(columns[j])
    ]


def alike_pairs(columns: Columns, among: Sequence[int]) -> list[tuple[int, int]]:
    """The pairs of columns that are both words or both whole numbers, and hardly ever equal."""
    kinds = {i: kind_of(columns[i]) for i in among[:_MOST_COLUMNS] if all(columns[i])}
    return [
        (i, j)
        for i, j in combinations(kinds, 2)
        if kinds[i] == kinds[j]
        and kinds[i] in ("whole", "text")
        and _loops(columns[i], columns[j]) <= _LOOPS * len(columns[i])
    ]


def first_two_differ(columns: Columns) -> bool:
    """Whether the first two columns are of kinds that the two ends of edges would not be."""
    one, other, *third = map(kind_of, columns[:3])
    if one == other:
        return False
    if "fraction" in (one, other) or "date" in (one, other):
        return bool(third) or "text" in (one, other)
    return third == ["text"]


def rival_ends(columns: Columns) -> list[tuple[int, int]]:
    """The pairs of columns that look more like the ends than the first two do."""
    if len(columns) < 3 or len(columns[0]) < 2:
        return []
    alike = [pair for pair in alike_pairs(columns, range(len(columns))) if pair != (0, 1)]
    return [pair for pair in alike if _is_rival(columns, *pair)]


def _is_rival(columns: Columns, i: int, j: int) -> bool:
    first, second = columns[:2]
    share = _overlap(columns[i], columns[j])
    if kind_of(columns[i]) == "text":
        if share and _loops(first, second) > len(first) / 4:
            return True
        if _overlap(first, second):
            return False
        return share > 0 or (j == 2 and _is_no_end(columns[1 - i], columns[i], columns[j]))
    if {kind_of(first), kind_of(second)} != {"whole"}:
        # Two columns of numbers, and words beside them.
        return j == 2 and not any(map(is_number, columns[1 - i]))
    numbers = {k: [int(value_of(field)) for field in columns[k]] for k in {0, 1, i, j}}
    if i > 0:
        return _is_time_or_index(numbers[0], numbers[1], numbers[i], numbers[j])
    time_between = _is_unix_time(numbers[1], numbers[0] + numbers[j])
    return time_between and (share >= _SHARED or _is_rising(numbers[1]))


def _is_no_end(column: Sequence[str], tails: Sequence[str], heads: Sequence[str]) -> bool:
    """Whether a column beside two others is a few kinds of relation, or ids such as e1, e2."""
    if len(column) > 2 and is_counter([re.sub(r"^\D*", "", field) for field in column]):
        return True
    if 2 * len(set(column)) > len(column):
        return False
    if len(set(column)) == 1 and len(set(tails)) == len(set(heads)) == len(column):
        return True
    return len(set(heads)) > max(2, 2 * len(set(column)) - 1) and 2 * len(set(heads)) > len(
        set(tails)
    )


def _is_unix_time(column: list[int], nodes: list[int]) -> bool:
    return min(column) >= _UNIX_TIME > 10 * max(nodes)


def _is_rising(column: list[int]) -> bool:
    return all(a <= b for a, b in pairwise(column))


def _is_time_or_index(
    first: list[int], second: list[int], tails: list[int], heads: list[int]
) -> bool:
    """Whether a first column of whole numbers seems to stand before the edges ``tails, heads``."""
    if _is_unix_time(first, tails + heads):
        return True
    if len(set(first)) < 2 or len(first) < 3:
        return False
    rising = _is_rising(first)
    tick = gcd(*first)
    if tick >= _TICK:
        if all(node % tick == 0 for node in second):
            return False  # nodes such as 10, 20, 30
        if rising and (len(set(first)) > 2 or (0 not in first and set(first).isdisjoint(second))):
            return True
    if second is not tails and len(first) < 2 * _FEW_ROWS:
        return False  # two columns of small weights often differ in a few rows
    share = _overlap(tails, heads)
    loops = _loops(first, second)
    if is_counter(list(map(str, first))):
        if all(v == u + 1 for u, v in zip(first[:-1], second[:-1], strict=True)):
            return False  # a path or a cycle
        edges = list(zip(tails, heads, strict=True))
        in_order = len(edges) > _FEW_ROWS and len(set(heads)) > 2 and edges == sorted(set(edges))
        return loops > 0 or in_order or (share >= _SHARED and len(edges) >= _FEW_ROWS)
    if rising and loops and share > _overlap(first, second):
        return True
    repeats = len(set(zip(first, second, strict=True))) < len(first)
    if rising and (loops or repeats) and _avoid_each_other(tails, heads):
        return True
    among_nodes = len(set(first) & set(second)) / len(set(first))
    apart = share >= _SHARED > among_nodes and len(first) >= _FEW_ROWS
    return apart and not _number_one_set(first, second, rising)


def _avoid_each_other(tails: list[int], heads: list[int]) -> bool:
    """Whether no row is a loop, though several would be if the columns were unrelated."""
    times_as_head = Counter(heads)
    expected = sum(times_as_head[tail] for tail in tails) / len(heads)
    return expected >= _EXPECTED_LOOPS and not _loops(tails, heads)


def _number_one_set(first: list[int], second: list[int], rising: bool) -> bool:
    """Whether two columns use up a range of numbers, and not because the first one counts on."""
    labels = {*first, *second}
    gapless = max(labels) - min(labels) <= len(labels)
    return gapless and (not rising or max(second) > max(first))


def _overlap(one: Collection[object], other: Collection[object]) -> float:
    """The share of the labels of two columns that are in both."""
    return len(set(one) & set(other)) / len({*one, *other})


def _loops(one: Sequence[object], other: Sequence[object]) -> int:
    return sum(u == v for u, v in zip(one, other, strict=True))
