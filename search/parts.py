"""The parts of a graph that a search can treat apart, or alike."""

from collections.abc import Hashable, Sequence
from itertools import pairwise

import numpy as np

from ..model.graph import Array, Graph
from ..model.network import Network
from ..support.kernels import small_kernel


def twin_classes(network: Network, nodes: Sequence[int]) -> list[list[int]]:
    """Group nodes that have the same edges, apart from each other, and the same thresholds.

    Exchanging two twins is an automorphism, so only the number of ones in a class matters.
    """
    start, heads = network.graph.csr
    arcs = {v: slice(start[v], start[v + 1]) for v in nodes}
    edges = {
        v: dict(zip(heads[arcs[v]].tolist(), network.arc_couplings[arcs[v]].tolist(), strict=True))
        for v in nodes
    }
    apart: dict[Hashable, list[int]] = {}  # twins without edges between them
    for v in nodes:
        apart.setdefault((frozenset(edges[v].items()), network.twin_key(v)), []).append(v)

    def are_twins(u: int, v: int) -> bool:
        return all(w == v or edges[v][w] == coupling for w, coupling in edges[u].items())

    cliques: dict[Hashable, list[list[int]]] = {}  # in each, the twins and the single nodes
    for v in [twins[0] for twins in apart.values() if len(twins) == 1]:
        classes = cliques.setdefault((frozenset({v, *edges[v]}), network.twin_key(v)), [])
        for twins in classes:
            if are_twins(twins[0], v):
                twins.append(v)
                break
        else:
            classes.append([v])
    joined = [twins for classes in cliques.values() for twins in classes]
    return [*joined, *(twins for twins in apart.values() if len(twins) > 1)]


@small_kernel
def _flood(start: Array, heads: Array, unseen: Array, order: Array, limits: Array) -> int:
    """List the nodes of a mask, component after component, and count the components.

    ``order`` is also the queue of a breadth-first search. ``limits`` gets where components end.
    """
    count = 0
    done = 0
    size = 0
    for root in range(len(unseen)):
        if not unseen[root]:
            continue
        unseen[root] = False
        order[size] = root
        size += 1
        while done < size:
            v = order[done]
            done += 1
            for u in heads[start[v] : start[v + 1]]:
                if unseen[u]:
                    unseen[u] = False
                    order[size] = u
                    size += 1
        count += 1
        limits[count] = size
    return count


def components(graph: Graph, inside: Array) -> list[Array]:
    """The nodes of each component of the subgraph on a mask, smallest component first."""
    order = np.empty(graph.n, np.int64)
    limits = np.zeros(graph.n + 1, np.int64)
    count = _flood(*graph.csr, inside.copy(), order, limits)
    ranges = pairwise(limits[: count + 1].tolist())
    return sorted((order[first:end] for first, end in ranges), key=len)


def movable(network: Network, colours: Array) -> Array:
    """A mask of all the nodes that may ever switch from this colouring, and perhaps others.

    Before its first switch, a node gains conflicts only from neighbours that have switched.
    """
    surplus = network.surpluses(colours)
    queue = np.empty(len(surplus), np.int64)
    _spread(*network.graph.csr, network.arc_couplings, colours.astype(np.int8), surplus, queue)
    mask: Array = surplus >= 0
    return mask


@small_kernel
def _spread(
    start: Array, heads: Array, couplings: Array, colours: Array, surplus: Array, queue: Array
) -> None:
    """Add to each surplus what the first switches of movable neighbours would bring."""
    size = 0
    for v in range(len(surplus)):
        if surplus[v] >= 0:
            queue[size] = v
            size += 1
    while size:
        size -= 1
        v = queue[size]
        for arc in range(start[v], start[v + 1]):
            u = heads[arc]
            gain = couplings[arc] if colours[u] == colours[v] else -couplings[arc]
            if gain > 0 and surplus[u] < 0:
                surplus[u] += gain
                if surplus[u] >= 0:
                    queue[size] = u
                    size += 1
