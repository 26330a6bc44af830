"""Simple undirected graphs, stored as arrays."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..support.errors import InputError, LimitError, quote
from ..support.result import Result
from .rule import Rule

MAX_NODES = 20_000_000
MAX_EDGES = 50_000_000

Array: TypeAlias = NDArray[Any]


def require_size(nodes: int = 0, edges: int = 0) -> None:
    """Refuse a graph beyond the limits, before any memory is spent on it."""
    for count, limit, name in ((nodes, MAX_NODES, "nodes"), (edges, MAX_EDGES, "edges")):
        if count > limit:
            raise LimitError(f"too many {name}: {quote(count)}, and the limit is {limit:,}")


@dataclass(frozen=True, eq=False, repr=False)
class Graph(Result):
    """A simple undirected graph on the nodes 0 … n−1, whose names are ``labels``.

    ``edges`` is a sorted array of pairs u < v. ``self_loops`` counts the nodes whose loop was
    dropped, ``notes`` says what reading changed, and ``attributes`` maps the name of a node
    attribute to its value at each node (None where it has none). ``path`` is the real path of the
    file that the graph was read from, or ``-`` for standard input.
    """

    labels: Sequence[Hashable]
    edges: Array
    format: str = "array"
    self_loops: int = 0
    notes: tuple[str, ...] = ()
    attributes: Mapping[str, Sequence[object]] = field(default_factory=dict)
    path: str | None = None

    @classmethod
    def from_pairs(
        cls,
        labels: Sequence[Hashable],
        pairs: ArrayLike,
        *,
        format: str = "array",
        notes: Sequence[str] = (),
        attributes: Mapping[str, Sequence[object]] | None = None,
    ) -> "Graph":
        """Build from pairs of indices, merging directions and repeats and dropping loops."""
        ends = np.asarray(pairs, dtype=np.int64).reshape(-1, 2)
        n = len(labels)
        require_size(n, len(ends))
        if len(ends) and not 0 <= ends.min() <= ends.max() < n:
            raise InputError(f"an edge names a node outside 0 to {n - 1}")
        u, v = ends[:, 0], ends[:, 1]
        loop = u == v
        keys = (np.minimum(u, v) * n + np.maximum(u, v))[~loop]
        keys.sort()
        records = len(keys)
        if records:
            keys = keys[np.append(True, keys[1:] != keys[:-1])]
        edges = np.empty((len(keys), 2), dtype=np.int32)
        edges[:, 0], edges[:, 1] = np.divmod(keys, max(n, 1))
        edges.flags.writeable = False
        loops = len(set(u[loop].tolist()))
        changes = list(notes)
        if records > len(keys):
            changes.append(f"merged {records - len(keys)} repeated or reversed edge(s)")
        if loops:
            changes.append(f"dropped {loops} self-loop(s)")
        return cls(labels, edges, format, loops, tuple(changes), attributes or {})

    @classmethod
    def from_networkx(cls, graph: Any, *, format: str = "networkx") -> "Graph":
        """Convert any networkx graph, keeping its nodes as labels and their attributes."""
        labels = list(graph)
        index = {label: i for i, label in enumerate(labels)}
        pairs = [(index[u], index[v]) for u, v in graph.edges()]
        names = dict.fromkeys(name for _, data in graph.nodes(data=True) for name in data)
        attributes = {str(name): [graph.nodes[v].get(name) for v in labels] for name in names}
        return cls.from_pairs(labels, pairs, format=format, attributes=attributes)

    def to_networkx(self) -> Any:
        """The same graph in networkx, on the labels."""
        import networkx as nx

        graph = nx.Graph()
        graph.add_nodes_from(self.labels)
        graph.add_edges_from((self.labels[u], self.labels[v]) for u, v in self.edges.tolist())
        return graph

    @property
    def n(self) -> int:
        """The number of nodes."""
        return len(self.labels)

    @property
    def m(self) -> int:
        """The number of edges."""
        return len(self.edges)

    @property
    def input_files(self) -> tuple[str, ...]:
        """The file that the graph was read from, if any. Nothing is written over it."""
        return () if self.path is None else (self.path,)

    @cached_property
    def names(self) -> list[str]:
        """The labels as distinct strings, one a node, as documents hold them.

        Of the labels ``1`` and ``"1"``, the string keeps its name, and the other is ``1 (int)``.
        """
        names = list(map(str, self.labels))
        taken = set(names)
        if len(taken) == self.n:
            return names
        strings_first = sorted(range(self.n), key=lambda v: not isinstance(self.labels[v], str))
        given: set[str] = set()
        for v in strings_first:
            if names[v] in given:
                names[v] += f" ({type(self.labels[v]).__name__})"
                while names[v] in taken:
                    names[v] += f" ({v})"
                taken.add(names[v])
            given.add(names[v])
        return names

    @cached_property
    def degrees(self) -> Array:
        """The degree of each node."""
        return np.bincount(self.edges.ravel(), minlength=self.n)

    @cached_property
    def csr(self) -> tuple[Array, Array]:
        """``(start, heads)``: the neighbours of v are ``heads[start[v]:start[v + 1]]``."""
        u, v = self.edges[:, 0].astype(np.int64), self.edges[:, 1].astype(np.int64)
        keys = np.concatenate((u << 32 | v, v << 32 | u))
        keys.sort()
        start = np.concatenate(([0], np.cumsum(self.degrees)))
        return start, keys.astype(np.int32)  # the low 32 bits

    @cached_property
    def neighbours(self) -> list[list[int]]:
        """The neighbours of each node, in increasing order."""
        start, heads = (part.tolist() for part in self.csr)
        return [heads[start[v] : start[v + 1]] for v in range(self.n)]

    def thresholds(self, rule: Rule) -> Array:
        """The exact threshold of each node."""
        counts = np.bincount(self.degrees)
        table = np.zeros(len(counts), dtype=np.int64)
        present = np.flatnonzero(counts)
        table[present] = [rule.threshold(degree) for degree in present.tolist()]
        thresholds: Array = table[self.degrees]
        return thresholds

    def to_json(self) -> dict[str, Any]:
        return {
            "nodes": self.n,
            "edges": self.m,
            "self_loops": self.self_loops,
            "isolated": int(np.count_nonzero(self.degrees == 0)),
            "max_degree": int(self.degrees.max(initial=0)),
            "format": self.format,
        }
