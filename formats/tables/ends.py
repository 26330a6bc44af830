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
Numbers: TypeAlias = list[int]

_MOST_COLUMNS = 8  # that are compared
_DATE = re.compile(r"\d{1,4}[-/.]\d\d?[-/.]\d{1,4}(?:[ T].*)?|\d\d?:\d\d.*")
_UNIX_TIME = 10**8  # any day since 1973 has more seconds
_TICK = 5  # times are multiples of a clock's tick, and node numbers are not
_FAR = 10  # times the largest node: numbers from there on are hardly nodes too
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
    """The pairs of columns that are both text or both whole numbers, and hardly ever equal."""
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
        return one == "date" and bool(third)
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
    if kind_of(columns[i]) == "text":
        return _are_rival_texts(columns, i, j)
    if {kind_of(columns[0]), kind_of(columns[1])} == {"whole"}:
        return _are_rival_numbers(columns, i, j)
    # The numbers are rivals if a column of text stands before or between them.
    return j == 2 and not any(map(is_number, columns[1 - i]))


def _are_rival_texts(columns: Columns, i: int, j: int) -> bool:
    first, second = columns[:2]
    shared = _overlap(columns[i], columns[j]) > 0
    if shared and _loops(first, second) > len(first) / 4:
        return True
    if _overlap(first, second):
        return False
    return shared or (j == 2 and _is_no_end(columns[1 - i], columns[i], columns[j]))


def _are_rival_numbers(columns: Columns, i: int, j: int) -> bool:
    first, second, tails, heads = (
        [int(value_of(field)) for field in columns[k]] for k in (0, 1, i, j)
    )
    if _is_ordered_but_for_a_slip(first, second):
        return False
    share = _overlap(tails, heads)
    other = first if i > 0 else second
    if share >= _SHARED and _loops(first, second) and _is_a_category(other, tails, heads):
        return True
    if i > 0:
        return _is_time_or_index(first, second, tails, heads)
    return _is_unix_time(second, tails + heads) and (share >= _SHARED or _is_rising(second))


def _is_ordered_but_for_a_slip(first: Numbers, second: Numbers) -> bool:
    """Whether the rows are edges u < v with one loop among them, and at most one is reversed."""
    pairs = set(zip(first, second, strict=True))
    return sum(u == v for u, v in pairs) == 1 and sum(u > v for u, v in pairs) <= 1


def _is_a_category(column: Numbers, tails: Numbers, heads: Numbers) -> bool:
    """Whether a column has a few values, as layers or kinds of relation have, beside edges."""
    few = 2 * len(set(column)) <= min(len(set(tails)), len(set(heads)))
    return few and len(column) >= _FEW_ROWS and not _loops(tails, heads)


def _is_no_end(column: Sequence[str], tails: Sequence[str], heads: Sequence[str]) -> bool:
    """Whether a column beside two others is a few kinds of relation, or ids such as e1, e2."""
    stems = [{re.sub(r"\d+$", "0", field) for field in each} for each in (column, tails, heads)]
    if len(stems[0]) == 1 and stems[0] == stems[1] != stems[2]:
        return False  # n1 and n2 are of one kind, and the third column is of another
    if len(column) > 2 and is_counter([re.sub(r"^\D*", "", field) for field in column]):
        return True
    kinds, sources, targets = (len(set(each)) for each in (column, tails, heads))
    if 2 * kinds > len(column):
        return False
    if kinds == 1 and sources == targets == len(column):
        return True
    return targets >= max(3, 2 * kinds) and 2 * targets > sources


def _is_unix_time(column: Numbers, nodes: Numbers) -> bool:
    return min(column) >= _UNIX_TIME > _FAR * max(nodes)


def _is_rising(column: Numbers) -> bool:
    return all(a <= b for a, b in pairwise(column))


def _is_time_or_index(first: Numbers, second: Numbers, tails: Numbers, heads: Numbers) -> bool:
    """Whether a first column of whole numbers seems to stand before the edges ``tails, heads``."""
    if _is_unix_time(first, tails + heads):
        return True
    if len(set(first)) < 2 or len(first) < 3:
        return False
    tick = gcd(*first)
    if tick >= _TICK and gcd(tick, *second) == tick:
        return False  # nodes such as 10, 20, 30
    if tick >= _TICK and _rises_apart(first, second):
        return True
    if second != tails and len(first) < 2 * _FEW_ROWS:
        return False  # two columns of small weights often differ in a few rows
    if _precedes_ordered_ends(first, second, tails, heads):
        return True
    test = _is_index if is_counter(list(map(str, first))) else _is_time
    return test(first, second, tails, heads)


def _rises_apart(first: Numbers, second: Numbers) -> bool:
    apart = 0 not in first and set(first).isdisjoint(second)
    return _is_rising(first) and (len(set(first)) > 2 or apart)


def _precedes_ordered_ends(first: Numbers, second: Numbers, tails: Numbers, heads: Numbers) -> bool:
    ordered = _has_lower_end_first(tails, heads) and not _has_lower_end_first(first, second)
    return ordered and _is_rising(first) and _overlap(tails, heads) >= _SHARED


def _is_index(first: Numbers, second: Numbers, tails: Numbers, heads: Numbers) -> bool:
    """Whether a column that counts the rows is no node, as it would be in a list of parents."""
    if all(v == u + 1 for u, v in zip(first[:-1], second[:-1], strict=True)):
        return False  # a path or a cycle
    if _loops(first, second):
        return True
    edges = list(zip(tails, heads, strict=True))
    if len(edges) > _FEW_ROWS and len(set(heads)) > 2 and edges == sorted(set(edges)):
        return True
    return len(edges) >= _FEW_ROWS and _overlap(tails, heads) >= _SHARED


def _is_time(first: Numbers, second: Numbers, tails: Numbers, heads: Numbers) -> bool:
    """Whether the first two columns make a worse graph than ``tails, heads``, as times do."""
    rising = _is_rising(first)
    share = _overlap(tails, heads)
    loops = _loops(first, second)
    if rising and loops and len(first) >= _FEW_ROWS and share > _overlap(first, second):
        return True
    repeats = len(set(zip(first, second, strict=True))) < len(first)
    if rising and (loops or repeats) and _avoid_each_other(tails, heads):
        return True
    if min(first) > _FAR * max(second + tails + heads) and (share >= _SHARED or (rising and share)):
        return True
    among_nodes = len(set(first) & set(second)) / len(set(first))
    apart = share >= _SHARED > among_nodes and len(first) >= _FEW_ROWS
    return apart and not _number_one_set(first, second, rising)


def _has_lower_end_first(tails: Numbers, heads: Numbers) -> bool:
    """Whether there are several rows, and each has u < v. A weight is not always the greater."""
    return len(tails) > _FEW_ROWS and all(u < v for u, v in zip(tails, heads, strict=True))


def _avoid_each_other(tails: Numbers, heads: Numbers) -> bool:
    """Whether no row is a loop, though several would be if the columns were unrelated."""
    times_as_head = Counter(heads)
    expected = sum(times_as_head[tail] for tail in tails) / len(heads)
    return expected >= _EXPECTED_LOOPS and not _loops(tails, heads)


def _number_one_set(first: Numbers, second: Numbers, rising: bool) -> bool:
    """Whether two columns use up a range of numbers, and not because the first one counts on."""
    labels = {*first, *second}
    gapless = max(labels) - min(labels) <= len(labels)
    return gapless and (not rising or max(second) > max(first))


def _overlap(one: Collection[object], other: Collection[object]) -> float:
    """The share of the labels of two columns that are in both."""
    return len(set(one) & set(other)) / len({*one, *other})


def _loops(one: Sequence[object], other: Sequence[object]) -> int:
    return sum(u == v for u, v in zip(one, other, strict=True))
