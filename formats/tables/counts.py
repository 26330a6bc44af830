"""First lines that count the nodes or the edges, as programming contests and textbooks have."""

import re
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ...model.graph import Array, Graph
from ...support.errors import InputError
from ..names import EDGE_TABLES
from ..options import AmbiguousError, Reading, Told
from ..source import Source
from .lookalikes import every_row
from .rows import Row
from .table import Table

_COUNT = re.compile(r"[0-9]{1,18}")


def read_below_counts(table: Table, read: Callable[[Source], Graph]) -> Graph | None:
    """The graph below one or two lines of a single number, if these count its nodes or edges."""
    lines: list[Row] = []
    for row in table.rows[:-1][:2]:
        if len(row.fields) != 1 or not _COUNT.fullmatch(row.filled[0]):
            break
        lines.append(row)
    # More such lines are no counts. Nor can reading the rest then lead back here.
    if not lines or len(table.rows[len(lines)].filled) == 1:
        return None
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
            raise source.error(last.line, "this seems to count the rows: remove it") from None
        return None
    except InputError:
        return None
    if counts <= {graph.n, graph.m}:
        return graph
    if graph.format in EDGE_TABLES and table.told.format is None:
        cause = f"a number stands alone, but the rows below have {graph.n} nodes, {graph.m} edges"
        fix = "remove it if it is a count, or give --format adjlist if it is a node"
        raise source.error(last.line, f"{cause}: {fix}")
    return None


def refuse_row_of_counts(table: Table, top: Row, labels: list[str], pairs: Array) -> None:
    """Refuse a first row that could be the numbers of nodes and of edges, or be an edge."""
    if not all(map(_COUNT.fullmatch, top.fields)) or len(pairs) < 2:
        return
    n, *middle, m = map(int, top.fields)
    if m != len(pairs) - 1 or middle not in ([], [n]):
        return
    below = [labels[v] for v in np.unique(pairs[1:]).tolist()]
    counts = Told(table.format, header=True)
    if all(map(_COUNT.fullmatch, below)):
        numbers = list(map(int, below))
        if max(numbers) > n:
            return
        if min(numbers) > 0:
            counts = Told("mtx")  # which numbers from 1, and keeps the nodes that no edge names
    elif len(below) != n:
        return
    cause = f"is this an edge, or does it count {n} nodes and {m} edges?"
    raise table.source.doubt(top.line, cause, Reading("counts", counts), every_row(table))
