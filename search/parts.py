"""The parts of a graph that a search can treat apart, or alike."""

from collections.abc import Hashable, Sequence
from itertools import pairwise

import numpy as np

from ..model.graph import Array, Graph
from ..model.network import Network
from ..support.kernels import kernel, small_kernel


def twin_classes(network: Network, nodes: Sequence[int]) -> list[list[int]]:
    """Group nodes that have the same neighbours, apart from each other, and the same rule.

    Exchanging two twins is an automorphism, so only the number of ones in a class matters.
    """
    start, heads = network.graph.csr
    around = {v: frozenset(heads[start[v] : start[v + 1]].tolist()) for v in nodes}
    apart: dict[Hashable, list[int]] = {}  # twins without edges between them
    joined: dict[Hashable, list[int]] = {}  # twins that form a clique, and single nodes
    for v in nodes:
        apart.setdefault((around[v], network.twin_key(v)), []).append(v)
    for v in nodes:
        if len(apart[around[v], network.twin_key(v)]) == 1:
            joined.setdefault((around[v] | {v}, network.twin_key(v)), []).append(v)
    return [*joined.values(), *(twins for twins in apart.values() if len(twins) > 1)]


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


@kernel
def movable(start: Array, heads: Array, need: Array, colours: Array, alike: int) -> Array:
    """A mask of all the nodes that may ever switch from this colouring, and perhaps others.

    Before its first switch, a node gains conflicts only from neighbours that have switched.
    """
    lack = need.copy()  # the conflicts that a node is still short of
    queue = np.empty(len(need), np.int64)
    size = 0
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
