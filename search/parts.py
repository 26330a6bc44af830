"""The parts of a graph that a search can treat apart, or alike."""

from collections.abc import Sequence

import numpy as np

from ..model.graph import Array, Graph
from ..model.rule import Rule
from ..model.run import conflicting
from ..support.kernels import kernel


def counting_bound(
    graph: Graph, rule: Rule, process: str = "majority", colours: Array | None = None
) -> int:
    """The conflicts at the start, over the fewest that a switch removes on balance."""
    wastes = (2 * graph.thresholds(rule) - graph.degrees)[graph.degrees > 0]
    supply = graph.m if colours is None else int(conflicting(graph, colours, process).sum())
    return supply // int(wastes.min()) if supply else 0


def twin_classes(graph: Graph, nodes: Sequence[int]) -> list[list[int]]:
    """Group nodes that have the same neighbours, apart from each other.

    Exchanging two twins is an automorphism, so only the number of ones in a class matters.
    """
    start, heads = graph.csr
    around = {v: frozenset(heads[start[v] : start[v + 1]].tolist()) for v in nodes}
    apart: dict[frozenset[int], list[int]] = {}
    joined: dict[frozenset[int], list[int]] = {}
    for v in nodes:
        apart.setdefault(around[v], []).append(v)
    for v in nodes:
        if len(apart[around[v]]) == 1:
            joined.setdefault(around[v] | {v}, []).append(v)
    return [*joined.values(), *(twins for twins in apart.values() if len(twins) > 1)]


@kernel
def _flood(start: Array, heads: Array, inside: Array) -> tuple[Array, Array]:
    unseen, order = inside.copy(), np.empty(len(inside), np.int64)
    ends, parts, done, size = np.zeros(len(inside) + 1, np.int64), 0, 0, 0
    for root in range(len(inside)):
        if not unseen[root]:
            continue
        unseen[root], order[size] = False, root
        size += 1
        while done < size:
            for u in heads[start[order[done]] : start[order[done] + 1]]:
                if unseen[u]:
                    unseen[u], order[size] = False, u
                    size += 1
            done += 1
        parts += 1
        ends[parts] = size
    return order, ends[: parts + 1]


def components(graph: Graph, inside: Array) -> list[Array]:
    """The nodes of each component of the subgraph on a mask, smallest component first."""
    order, ends = _flood(*graph.csr, inside)
    limits = ends.tolist()
    return sorted(map(order.__getitem__, map(slice, limits, limits[1:])), key=len)


def subgraph(graph: Graph, nodes: Array) -> Graph:
    """The subgraph on these increasing indices, which become its labels."""
    start, heads = graph.csr
    degrees = graph.degrees[nodes]
    tails = np.repeat(np.arange(len(nodes)), degrees)
    ends = heads[np.arange(len(tails)) + (start[nodes] - np.cumsum(degrees) + degrees)[tails]]
    places = np.minimum(np.searchsorted(nodes, ends), len(nodes) - 1)
    inner = (nodes[places] == ends) & (tails < places)
    return Graph.from_pairs(nodes.tolist(), np.column_stack((tails, places))[inner])


@kernel
def movable(start: Array, heads: Array, need: Array, colours: Array, alike: int) -> Array:
    """A mask of all the nodes that may ever switch from this colouring, and perhaps others.

    Before its first switch, a node gains conflicts only from neighbours that have switched.
    """
    lack, queue, size = need.copy(), np.empty(len(need), np.int64), 0
    for v in range(len(need)):
        for u in heads[start[v] : start[v + 1]]:
            lack[v] -= colours[u] ^ colours[v] ^ alike
        if lack[v] <= 0:
            queue[size] = v
            size += 1
    while size:
        size -= 1
        v = queue[size]
        for u in heads[start[v] : start[v + 1]]:
            if not colours[u] ^ colours[v] ^ alike:
                lack[u] -= 1
                if lack[u] == 0:
                    queue[size] = u
                    size += 1
    mask: Array = lack <= 0
    return mask
