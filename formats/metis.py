"""METIS: ``n m``, and then line i lists the neighbours of node i. An empty line is a node.

networkx does not read it.
"""

import re
from itertools import islice

import numpy as np

from ..model.graph import Array
from ..support.errors import quote
from .numbered import counts, indices, numbers_to
from .raw import Carried, RawGraph
from .source import Source

_FORM = "NODES EDGES [FORMAT [WEIGHTS]]"


def read_metis(source: Source) -> RawGraph:
    """Read a graph, and check that each edge is listed at both of its ends."""
    lines = ((number, text) for number, text, _ in source.lines() if not text.startswith("%"))
    top, header = next((line for line in lines if line[1]), (1, ""))
    n, m, skip, step = _header(source, top, header.split())
    numbers: list[int] = []
    degrees: list[int] = []
    fields: list[str] = []
    for number, text in islice(lines, n):
        row = text.split()
        if len(row) < skip or (len(row) - skip) % step:
            raise source.error(number, "a weight that the header declares is missing")
        fields += row[skip::step]
        if step > 1:
            source.hand_on(islice(row, skip + 1, None, step))
        numbers.append(number)
        degrees.append((len(row) - skip) // step)
    if (found := len(degrees) + sum(1 for _, text in lines if text)) != n:
        raise source.miscount(top, "nodes", n, found)
    tails = np.repeat(np.arange(n), np.array(degrees, dtype=np.int64))
    heads = indices(source, fields, n, lambda position: numbers[tails[position]])
    _require_symmetric(source, tails, heads, n, numbers)
    edges = int(np.count_nonzero(tails <= heads))
    if m not in (edges, len(heads) / 2):
        raise source.miscount(top, "edges", m, edges)
    if skip or step > 1:
        source.note(Carried.WEIGHTS)
    return source.graph("metis", numbers_to(n), np.column_stack((tails, heads)), mirrored=True)


def _header(source: Source, line: int, fields: list[str]) -> tuple[int, int, int, int]:
    """The counts, the fields before a node's first neighbour, and the fields per neighbour."""
    numbers = counts(source, line, fields, _FORM)
    code = f"{numbers[2]:03}" if len(numbers) > 2 else "000"
    if not 2 <= len(numbers) <= 4 or not re.fullmatch("[01]{3}", code):
        raise source.error(line, f"expected `{_FORM}`, but found {quote(' '.join(fields))}")
    source.require_size(line, *numbers[:2])
    sizes, node_weights, edge_weights = map(int, code)
    per_node = max(numbers[3], 1) if len(numbers) == 4 else 1
    return numbers[0], numbers[1], sizes + node_weights * per_node, 1 + edge_weights


def _require_symmetric(source: Source, tails: Array, heads: Array, n: int, at: list[int]) -> None:
    forward = np.sort(tails * n + heads)
    backward = np.sort(heads * n + tails)
    if np.array_equal(forward, backward):
        return
    first = np.argmax(forward != backward)
    if forward[first] < backward[first]:
        u, v = divmod(int(forward[first]), n)
    else:
        v, u = divmod(int(backward[first]), n)
    cause = f"node {u + 1} lists node {v + 1}, but line {at[v]} does not list it in return"
    raise source.error(at[u], cause)
