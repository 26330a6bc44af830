"""Every graph on up to 9 nodes, once each up to isomorphism, with numpy alone.

A graph on n nodes is a graph on n − 1 nodes plus a node of least degree, so each size is grown
from the last. Copies are dropped by a fingerprint that isomorphic graphs share. That makes the
list free of repeats. It is also complete, because its length is compared with the known count.
"""

from collections.abc import Iterator
from functools import cache

import numpy as np

from ..model.graph import Array, Graph
from ..support.arguments import whole
from ..support.errors import CheckError

MAX_NODES = 9
GRAPH_COUNTS = (1, 1, 2, 4, 11, 34, 156, 1044, 12_346, 274_668)
"""The number of graphs on n nodes (OEIS A000088)."""

_PARENTS_AT_ONCE = 100  # their children's fingerprints then fit in the processor's cache
_REFINEMENTS = 2  # enough to tell all these graphs apart, as the counts confirm


def all_graphs(n: int, *, connected: bool = False) -> Iterator[Graph]:
    """Each graph on the nodes 0 … n−1 once, up to isomorphism, those with fewer edges first."""
    return map(graph_of, adjacency_matrices(n, connected=connected))


def graph6_codes(n: int, *, connected: bool = False) -> list[bytes]:
    """The graphs of ``all_graphs`` as graph6 codes, in the same order."""
    matrices = adjacency_matrices(n, connected=connected)
    later, earlier = np.tril_indices(n, -1)
    bits = np.pad(matrices[:, later, earlier], ((0, 0), (0, -len(later) % 6)))
    sixes = bits.reshape(len(bits), bits.shape[1] // 6, 6) @ (32, 16, 8, 4, 2, 1)
    letters = np.column_stack((np.full(len(bits), n), sixes)) + 63
    return [row.tobytes() for row in letters.astype(np.uint8)]


def adjacency_matrices(n: int, *, connected: bool = False) -> Array:
    """The graphs of ``all_graphs`` as one read-only array of 0 and 1, of shape (graphs, n, n)."""
    matrices = _matrices(whole("nodes", n, 1, MAX_NODES))
    if connected:
        matrices = matrices[_is_connected(matrices)]
        matrices.flags.writeable = False
    return matrices


def graph_of(matrix: Array) -> Graph:
    """The graph with this symmetric adjacency matrix."""
    ends = np.argwhere(matrix).astype(np.int32)
    edges = ends[ends[:, 0] < ends[:, 1]]
    edges.flags.writeable = False
    return Graph(range(len(matrix)), edges)


@cache
def _matrices(n: int) -> Array:
    matrices = np.zeros((1, 1, 1), dtype=np.uint8)
    if n > 1:
        parents = _matrices(n - 1)
        starts = range(0, len(parents), _PARENTS_AT_ONCE)
        batches = [_children(parents[start : start + _PARENTS_AT_ONCE]) for start in starts]
        fingerprints = np.concatenate([_fingerprints(batch) for batch in batches])
        _, first_copies = np.unique(fingerprints, return_index=True)
        matrices = np.concatenate(batches)[np.sort(first_copies)]
        matrices = matrices[np.argsort(matrices.sum(axis=(1, 2)), kind="stable")]
    if len(matrices) != GRAPH_COUNTS[n]:
        raise CheckError(f"found {len(matrices):,} of the {GRAPH_COUNTS[n]:,} graphs on {n} nodes")
    matrices.flags.writeable = False
    return matrices


def _children(parents: Array) -> Array:
    """Every way to add a last node whose degree is the least in the new graph."""
    old = parents.shape[1]
    subsets = (np.arange(2**old)[:, None] >> np.arange(old) & 1).astype(np.uint8)
    degrees = parents.sum(axis=2, dtype=np.uint8)[:, None, :] + subsets
    parent, subset = np.nonzero(subsets.sum(axis=1) <= degrees.min(axis=2))
    children = np.zeros((len(parent), old + 1, old + 1), dtype=np.uint8)
    children[:, :old, :old] = parents[parent]
    children[:, old, :old] = subsets[subset]
    children[:, :old, old] = subsets[subset]
    return children


def _fingerprints(matrices: Array) -> Array:
    """A 64-bit number for each graph that does not depend on the order of its nodes.

    A pair of nodes is described by its walks of length 1, 2 and 3. A node is described by its
    pairs, and then again by its pairs together with the descriptions of their other ends.
    """
    one = matrices.astype(np.float32)  # exact at this size, and far quicker to multiply
    two = one @ one
    pairs = _scrambled((one + 2 * two + 32 * (two @ one)).astype(np.uint64) + np.uint64(1))
    nodes = _scrambled(pairs.sum(axis=2))
    for _ in range(_REFINEMENTS):
        nodes = _scrambled(nodes + np.einsum("guv,gv->gu", pairs, nodes))
    fingerprints: Array = nodes.sum(axis=1)
    return fingerprints


def _scrambled(numbers: Array) -> Array:
    """A step of SplitMix64's mixing, after which sums of different numbers rarely agree."""
    product = (numbers ^ numbers >> np.uint64(30)) * np.uint64(0xBF58476D1CE4E5B9)
    mixed: Array = product ^ product >> np.uint64(27)
    return mixed


def _is_connected(matrices: Array) -> Array:
    n = matrices.shape[1]
    reached = np.zeros((len(matrices), n), dtype=np.uint8)
    reached[:, 0] = 1
    for _ in range(n - 1):
        reached |= np.einsum("guv,gv->gu", matrices, reached) > 0
    return np.asarray(reached.all(axis=1))
