"""METIS: ``n m``, and then line i lists the neighbours of node i. An empty line is a node.

networkx does not read it.
"""

import re

import numpy as np

from ..model.graph import Array, Graph
from ..support.errors import quote
from .numbered import counts, indices, numbers_to
from .source import Source

_FORM = "NODES EDGES [FORMAT [WEIGHTS]]"


def read_metis(source: Source) -> Graph:
    """Read a graph, and check that each edge is listed at both of its ends."""
    lines = ((number, text) for number, text, _ in source.lines() if not text.startswith("%"))
    top, header = next((line for line in lines if line[1]), (1, ""))
    n, m, skip, step = _header(source, top, header.split())
    numbers: list[int] = []
    degrees: list[int] = []
    fields: list[str] = []
    for number, text in lines:
        if len(degrees) == n:
            if text:
                further = sum(1 for _, rest in lines if rest)
                raise source.miscount(top, "nodes", n, n + 1 + further)
            continue
        row = text.split()
        if len(row) < skip or (len(row) - skip) % step:
            raise source.error(number, "a weight that the header declares is missing")
        fields += row[skip::step]
        numbers.append(number)
        degrees.append((len(row) - skip) // step)
    if len(degrees) < n:
        raise source.miscount(top, "nodes", n, len(degrees))
    tails = np.repeat(np.arange(n), np.array(degrees, dtype=np.int64))
    heads = indices(source, fields, n, lambda position: numbers[tails[position]])
    _require_symmetric(source, tails, heads, n, numbers)
    pairs = np.column_stack((tails, heads))[tails <= heads]
    if m not in (len(pairs), len(heads) / 2):
        raise source.miscount(top, "edges", m, len(pairs))
    notes = ["dropped the weights"] if skip or step > 1 else []
    return source.graph("metis", numbers_to(n), pairs, notes)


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
