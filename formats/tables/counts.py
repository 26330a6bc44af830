"""First lines that count the nodes or the edges, as programming contests and textbooks have."""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...model.graph import MAX_NODES, Array, Graph
from ...support.errors import InputError
from ..names import EDGE_TABLES
from ..options import AmbiguousError, Reading, Told
from ..source import Source
from .header import may_be_counts
from .lookalikes import every_row
from .rows import SPACE, Row, is_number
from .table import Table

_COUNT = re.compile(r"[0-9]{1,18}")


def read_below_counts(table: Table, read: Callable[[Source], Graph]) -> Graph | None:
    """The graph below one or two lines of a single number, if these count its nodes or edges."""
    told = table.told
    if told.laid_out and told.skip is not None:
        return None
    lines: list[Row] = []
    for row in table.rows[:-1][:2]:
        if len(row.fields) != 1 or not _COUNT.fullmatch(row.filled[0]):
            break
        lines.append(row)
    # More such lines are no counts. Nor can reading the rest then lead back here.
    if not lines or len(table.rows[len(lines)].filled) == 1:
        return None
    numbers_follow = all(map(is_number, table.rows[len(lines)].filled))
    if told.laid_out and told.header and numbers_follow and not may_be_counts(table, len(lines)):
        return None  # the count is the header
    source = table.source
    last = lines[-1]
    above = source.text[: lines[0].start]
    blanks = "\n" * (last.line - lines[0].line + 1)  # so the rows below keep their line numbers
    rest = replace(source.copy(), text=above + blanks + source.text[last.end :])
    rest.notes += [f"read line {row.line} as a count" for row in lines]
    counts = {int(row.filled[0]) for row in lines}
    try:
        graph = read(rest)
    except AmbiguousError:
        if len(counts) == 1 and sum(1 for _ in table.all_rows(len(lines))) in counts:
            raise source.error(last.line, "this seems to count the rows: skip it") from None
        return None
    except InputError:
        return None
    if counts <= {graph.n, graph.m}:
        return graph
    if graph.format in EDGE_TABLES and told.format is None and not told.laid_out:
        cause = f"a number stands alone, but the rows below have {graph.n} nodes, {graph.m} edges"
        fix = "skip it if it is a count, or give --format adjlist if it is a node"
        raise source.error(last.line, f"{cause}: {fix}")
    return None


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
    used = [labels[v] for v in np.unique(pairs).tolist()]
    if not all(map(_COUNT.fullmatch, used)):
        return Counts(row, used) if len(used) == n else None
    numbers = list(map(int, used))
    lowest = min(numbers)
    highest = max(numbers)
    start = min(lowest, 1)
    if highest > n:
        return None
    if highest >= start + n or n > MAX_NODES or used != list(map(str, numbers)):
        return Counts(row, used)
    # Gset and Biq Mac number from 1, and give each edge a weight.
    lacks_a_weight = start == 1 and len(table.rows[-1].fields) == 3
    gapless = len(used) == highest - start + 1
    breaks_the_numbering = max(n, m) > highest + 1 and (gapless or m > n)
    certain = not middle and 2 * len(used) > n and (lacks_a_weight or breaks_the_numbering)
    return Counts(row, list(map(str, range(start, start + n))), certain)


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
