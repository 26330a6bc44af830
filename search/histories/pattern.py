"""Which edges are tied to the vectors, and where the factor of their matrix has entries.

The checker multiplies the factor out in plain Python, so its size must be kept in hand. Nodes are
eliminated in order of least degree. If that fills in too much, the graph is cut into clusters, and
only the edges inside a cluster are tied. The bound stays valid, and gets weaker.
"""

import heapq
from typing import NamedTuple

import numpy as np

from ...model.graph import Array
from ...support.clock import Clock

_LARGEST_WHOLE = 20_000  # nodes; beyond this, finding out that the whole is too much takes seconds
_LARGEST_CLUSTER = 2000  # nodes; a sparse graph of this size has a dense core of about 600
_LARGE_REST = 100  # nodes, beyond which eliminating a nearly full rest one by one is slow
_SHRINK = 3  # from one size of clusters to the next


class Pattern(NamedTuple):
    """A lower triangular matrix by columns. Rows and columns are places in ``order``.

    Each column begins with its diagonal entry and ends with the row of the pole, which has no
    column. A *slot* is an index into ``rows``.
    """

    tied: Array
    order: Array  # the nodes, and then the pole
    starts: Array  # column j has the slots from starts[j] up to starts[j + 1]
    rows: Array
    edge_slots: Array  # of each tied edge
    row_starts: Array  # row i has row_slots[row_starts[i]:row_starts[i + 1]], the diagonal last
    row_slots: Array
    row_columns: Array


def pattern_of(n: int, edges: Array, most_products: float, clock: Clock) -> Pattern:
    """A pattern whose factor takes about this many products to multiply out, or fewer.

    With no time left, no edge is tied.
    """
    tied = np.ones(len(edges), np.bool_)
    size = min(n // _SHRINK, _LARGEST_CLUSTER)
    if n > _LARGEST_WHOLE:
        tied = _inside_clusters(n, edges, size)
        size //= _SHRINK
    while (columns := _eliminate(n, edges[tied], most_products, clock)) is None:
        tied = _inside_clusters(n, edges, size) if clock.left() else np.zeros_like(tied)
        size //= _SHRINK
    return _laid_out(n, edges, tied, columns)


def _neighbours(n: int, edges: Array) -> list[set[int]]:
    around: list[set[int]] = [set() for _ in range(n)]
    for u, v in edges.tolist():
        around[u].add(v)
        around[v].add(u)
    return around


def _eliminate(
    n: int, edges: Array, most_products: float, clock: Clock
) -> dict[int, list[int]] | None:
    """For each node in order of elimination, the later nodes in its column, if the limits allow."""
    if not len(edges):
        return {v: [] for v in range(n)}
    around = _neighbours(n, edges)
    queue = [(len(others), v) for v, others in enumerate(around)]
    heapq.heapify(queue)
    columns: dict[int, list[int]] = {}
    products = 0
    while queue:
        degree, v = heapq.heappop(queue)
        if v in columns or degree != len(around[v]):
            continue
        remaining = n - len(columns)
        is_nearly_full = 2 * degree > remaining
        if is_nearly_full and remaining > _LARGE_REST:  # its order then hardly matters
            if products + remaining**3 // 6 > most_products:
                return None
            rest = [u for u in range(n) if u not in columns]
            return columns | {u: rest[k + 1 :] for k, u in enumerate(rest)}
        products += degree * degree // 2
        ahead = remaining * degree * degree // 6  # if the rest were cliques of this degree
        if products + ahead > most_products or not clock.left():
            return None
        columns[v] = list(around[v])
        for u in columns[v]:
            around[u] |= around[v]
            around[u] -= {u, v}
            heapq.heappush(queue, (len(around[u]), u))
        around[v].clear()
    return columns


def _inside_clusters(n: int, edges: Array, size: int) -> Array:
    """Merge clusters of up to ``size`` nodes, first along the edges in the most triangles."""
    around = _neighbours(n, edges)
    pairs = edges.tolist()
    pairs.sort(key=lambda pair: -len(around[pair[0]] & around[pair[1]]))
    cluster = list(range(n))
    members = [[v] for v in range(n)]
    for u, v in pairs:
        small, large = sorted((cluster[u], cluster[v]), key=lambda c: len(members[c]))
        if small != large and len(members[small]) + len(members[large]) <= size:
            for member in members[small]:
                cluster[member] = large
            members[large] += members[small]
            members[small] = []
    clusters = np.array(cluster)[edges]
    inside: Array = clusters[:, 0] == clusters[:, 1]
    return inside


def _laid_out(n: int, edges: Array, tied: Array, columns: dict[int, list[int]]) -> Pattern:
    order = np.array([*columns, n])
    place = np.argsort(order)
    lengths = np.array([len(later) + 2 for later in columns.values()])
    column_of = np.repeat(np.arange(n), lengths)
    nodes = np.array([u for v, later in columns.items() for u in (v, *later, n)])
    keys = np.sort(column_of * (n + 1) + place[nodes])
    rows = keys % (n + 1)
    ends = place[edges]
    edge_slots = np.searchsorted(keys, ends.min(axis=1) * (n + 1) + ends.max(axis=1))
    row_slots = np.argsort(rows, kind="stable")
    return Pattern(
        tied=tied,
        order=order,
        starts=np.append(0, np.cumsum(lengths)),
        rows=rows,
        edge_slots=edge_slots,
        row_starts=np.append(0, np.cumsum(np.bincount(rows))),
        row_slots=row_slots,
        row_columns=column_of[row_slots],
    )
