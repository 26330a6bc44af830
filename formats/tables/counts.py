"""First lines that count the nodes or the edges, as programming contests and textbooks have."""

import re
from collections.abc import Callable
from dataclasses import replace
from itertools import takewhile
from typing import NamedTuple

from ...model.graph import MAX_NODES, Array
from ...support.errors import InputError
from ..labels import in_use
from ..names import EDGE_TABLES
from ..options import AmbiguousError, Reading, Told
from ..raw import RawGraph
from ..source import Source
from .doubts import every_row
from .header import may_be_counts
from .rows import SPACE, Row, is_number
from .table import Table

_COUNT = re.compile(r"[0-9]{1,18}")


def read_below_counts(table: Table, read: Callable[[Source], RawGraph]) -> RawGraph | None:
    """The graph below one or two lines of a single number, if these count its nodes or edges."""
    lines = _lone_numbers(table)
    if not lines or _is_laid_out_with(table, lines):
        return None
    source = table.source
    last = lines[-1]
    blanks = "\n" * (last.line - lines[0].line + 1)  # so the rows below keep their line numbers
    text = source.text[: lines[0].start] + blanks + source.text[last.end :]
    rest = replace(source.copy(), text=text)
    rest.notes += [f"read line {row.line} as a count" for row in lines]
    counts = {int(row.fields[0]) for row in lines}
    try:
        raw = read(rest)
    except AmbiguousError:
        if counts == {table.count_rows(len(lines))}:
            raise source.error(last.line, "this seems to count the rows: skip it") from None
        return None
    except InputError:
        return None
    n, m = raw.merged.n, raw.merged.m
    if counts <= {n, m}:
        return raw
    if raw.format in EDGE_TABLES and table.told.format is None and not table.told.laid_out:
        cause = f"a number stands alone, but the rows below have {n} nodes, {m} edges"
        fix = "skip it if it is a count, or give --format adjlist if it is a node"
        raise source.error(last.line, f"{cause}: {fix}")
    return None


def _lone_numbers(table: Table) -> list[Row]:
    """The first rows, if one or two are a number alone. So reading the rest cannot lead here."""
    top = table.rows[:-1][:2]
    lines = list(
        takewhile(lambda row: len(row.fields) == 1 and _COUNT.fullmatch(row.fields[0]), top)
    )
    return [] if len(table.rows[len(lines)].filled) == 1 else lines


def _is_laid_out_with(table: Table, lines: list[Row]) -> bool:
    """Whether the user has said what these lines are: a part of the table, or its header."""
    told = table.told
    if not told.laid_out or told.skip is not None:
        return told.laid_out
    numbers_follow = all(map(is_number, table.rows[len(lines)].filled))
    return bool(told.header) and numbers_follow and not may_be_counts(table, len(lines))


class Counts(NamedTuple):
    """A row ``n m`` that fits the edges below it, and the ``nodes`` that it declares.

    It is ``certain`` if it would be an edge unlike all the others.
    """

    row: Row
    nodes: list[str]
    certain: bool = False


def fitting_counts(table: Table, row: Row, labels: list[str], pairs: Array) -> Counts | None:
    """The row as ``n m`` or ``n n m``, if these are the numbers of the nodes and the ``pairs``."""
    if len(row.fields) < 2 or not all(map(_COUNT.fullmatch, row.fields)):
        return None
    n, *middle, m = map(int, row.fields)
    if m != len(pairs) or not m or middle not in ([], [n]):
        return None
    used, _ = in_use(labels, pairs)
    if not all(map(_COUNT.fullmatch, used)):
        return Counts(row, used) if len(used) == n else None
    numbers = list(map(int, used))
    start = min(*numbers, 1)
    if max(numbers) > n:
        return None
    if max(numbers) >= start + n or n > MAX_NODES or used != list(map(str, numbers)):
        return Counts(row, used)
    certain = not middle and 2 * len(used) > n and _is_no_edge(table, n, m, numbers)
    return Counts(row, list(map(str, range(start, start + n))), certain)


def _is_no_edge(table: Table, n: int, m: int, nodes: list[int]) -> bool:
    """Whether ``n m`` lacks the weight that Gset gives each edge, or breaks the numbering."""
    start = min(*nodes, 1)
    if start == 1 and len(table.rows[-1].fields) == 3:
        return True
    return max(n, m) > max(nodes) + 1 and (m > n or len(nodes) == max(nodes) - start + 1)


def ask_about_counts(table: Table, counts: Counts) -> AmbiguousError:
    """The refusal of a first row that could be counts, or be an edge."""
    fields = counts.row.fields
    readings = [Reading("counts", Told(table.format, header=True)), every_row(table)]
    # A 0 is no edge in a matrix, but `n m` counts the rows of weight 0 among the edges.
    as_a_matrix = len(fields) == 3 or len(table.rows[-1].fields) == 2
    if as_a_matrix and counts.nodes[0] == "1" and table.told == Told() and table.separator == SPACE:
        readings.insert(0, Reading("counts", Told("mtx")))
    cause = f"is this an edge, or does it count {fields[0]} nodes and {fields[-1]} edges?"
    return table.source.doubt(counts.row.line, cause, *readings)
