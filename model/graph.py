"""Simple undirected graphs, stored as arrays."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..support.errors import InputError, LimitError, quote
from ..support.result import Result
from .rule import Rule

if TYPE_CHECKING:
    import networkx

MAX_NODES = 20_000_000
MAX_EDGES = 50_000_000
_SHOWN_EDGES = 5
_READINGS = {"builtin": "a built-in graph", "networkx": "a networkx graph"}

Array: TypeAlias = NDArray[Any]


def require_size(nodes: int = 0, edges: int = 0) -> None:
    """Refuse a graph beyond the limits, before any memory is spent on it."""
    for count, limit, name in ((nodes, MAX_NODES, "nodes"), (edges, MAX_EDGES, "edges")):
        if count > limit:
            raise LimitError(f"too many {name}: {quote(count)}, and the limit is {limit:,}")


def _keys(high: Array, low: Array) -> Array:
    """One number for each pair, since numbers sort far faster than pairs."""
    halves = np.empty((len(high), 2), "<i4")
    halves[:, 0], halves[:, 1] = low, high
    return halves.view("<i8").ravel()


def is_missing(value: object) -> bool:
    """Whether a value is None, NaN, or the NA or NaT of pandas."""
    if value is None:
        return True
    try:
        return bool(value != value)
    except TypeError:  # NA != NA is NA, which is neither true nor false
        return True
    except ValueError:  # an array
        return False


def check_labels(labels: Sequence[Hashable]) -> list[str]:
    """Refuse a missing value as a node, and give a note on labels such as ``1`` and ``"1"``."""
    kinds = set(map(type, labels))
    if kinds in ({int}, {str}):
        return []
    for label in labels:
        if is_missing(label):
            raise InputError(f"a node is the missing value {label}: every edge needs two nodes")
    seen: dict[str, Hashable] = {}
    for label in labels if len(kinds) > 1 else ():
        other = seen.setdefault(str(label), label)
        if other is not label:
            return [f"{quote(other)} and {quote(label)} print alike, but are two nodes"]
    return []


@dataclass(frozen=True, eq=False, repr=False)
class Graph(Result):
    """A simple undirected graph on the nodes 0 … n−1, whose names are ``labels``.

    Get one from ``switchbound.graph``.

    Attributes
    ----------
    labels
        The user's name for each node.
    edges
        A sorted array of pairs u < v.
    format
        The format that the graph was read from.
    self_loops
        The number of nodes whose loop was dropped.
    notes
        What reading changed, such as dropping weights.
    attributes
        For each node attribute, its value at each node, or None.
    path
        The real path of the graph's file, ``-`` for standard input, or None.
    reading
        How the file or the object was understood, in words.

    Examples
    --------
    >>> graph = sb.graph([("ann", "bob"), ("bob", "cy")])
    >>> graph.edges.tolist()
    [[0, 1], [1, 2]]
    >>> graph.degrees.tolist()
    [1, 2, 1]
    """

    labels: Sequence[Hashable]
    edges: Array
    format: str = "array"
    self_loops: int = 0
    notes: tuple[str, ...] = ()
    attributes: Mapping[str, Sequence[object]] = field(default_factory=dict)
    path: str | None = None
    reading: str = ""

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
        u, v = ends.astype(np.int32).T
        is_loop = u == v
        keys = _keys(np.minimum(u, v), np.maximum(u, v))
        keys = np.sort(keys[~is_loop] if is_loop.any() else keys)
        records = len(keys)
        is_repeat = keys[1:] == keys[:-1]
        if is_repeat.any():
            keys = keys[np.append(True, ~is_repeat)]
        edges = np.empty((len(keys), 2), dtype=np.int32)
        edges[:, 1], edges[:, 0] = keys.view("<i4").reshape(-1, 2).T
        edges.flags.writeable = False
        loops = len(set(u[is_loop].tolist()))
        changes = list(notes)
        if records > len(keys):
            changes.append(f"merged {records - len(keys)} repeated or reversed edge(s)")
        if loops:
            changes.append(f"dropped {loops} self-loop(s)")
        return cls(labels, edges, format, loops, tuple(changes), attributes or {})

    @classmethod
    def from_networkx(cls, graph: "networkx.Graph", *, format: str = "networkx") -> "Graph":
        """Convert any networkx graph, keeping its nodes as labels and their attributes."""
        labels = list(graph)
        notes = check_labels(labels)
        if graph.is_directed():
            notes.append("dropped the directions")
        if any(data for *_, data in graph.edges(data=True)):
            notes.append("dropped the weights or other edge data")
        index = {label: i for i, label in enumerate(labels)}
        pairs = [(index[u], index[v]) for u, v in graph.edges()]
        names = dict.fromkeys(name for _, data in graph.nodes(data=True) for name in data)
        attributes = {str(name): [graph.nodes[v].get(name) for v in labels] for name in names}
        return cls.from_pairs(labels, pairs, format=format, notes=notes, attributes=attributes)

    def to_networkx(self) -> "networkx.Graph":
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
        degrees: Array = self._sides.sum(axis=0)
        return degrees

    @cached_property
    def csr(self) -> tuple[Array, Array]:
        """``(start, heads)``: the neighbours of v are ``heads[start[v]:start[v + 1]]``."""
        u, v = self.edges.T
        smaller = _keys(v, u)
        smaller.sort()
        # A node's smaller neighbours come first. Its larger ones are in order already.
        is_smaller = np.repeat(np.tile([True, False], self.n), self._sides.T.ravel())
        heads = np.empty(2 * self.m, np.int32)
        heads[np.flatnonzero(is_smaller)] = smaller.view("<i4")[::2]
        heads[np.flatnonzero(~is_smaller)] = v
        return np.concatenate(([0], np.cumsum(self.degrees))), heads

    @cached_property
    def _sides(self) -> Array:
        """How many smaller neighbours each node has, and how many larger ones."""
        return np.array([np.bincount(ends, minlength=self.n) for ends in self.edges.T[::-1]])

    @cached_property
    def neighbours(self) -> list[list[int]]:
        """The neighbours of each node, in increasing order."""
        start, heads = (part.tolist() for part in self.csr)
        return [heads[start[v] : start[v + 1]] for v in range(self.n)]

    def subgraph(self, nodes: Array) -> "Graph":
        """The subgraph on these increasing indices, which become its labels.

        The time goes by the edges of these nodes alone, since a graph may have many components.
        """
        start, heads = self.csr
        degrees = self.degrees[nodes]
        tails = np.repeat(
            np.arange(len(nodes)), degrees
        )  # a place in ``nodes`` for each of their arcs
        arcs_before = np.cumsum(degrees) - degrees
        arcs = start[nodes][tails] + np.arange(len(tails)) - arcs_before[tails]
        places = np.minimum(np.searchsorted(nodes, heads[arcs]), len(nodes) - 1)
        is_inner = (nodes[places] == heads[arcs]) & (tails < places)
        return Graph.from_pairs(nodes.tolist(), np.column_stack((tails, places))[is_inner])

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
            "reading": self.reading or _READINGS.get(self.format, "pairs of nodes"),
            "first_edges": [
                [str(self.labels[v]) for v in edge] for edge in self.edges[:_SHOWN_EDGES].tolist()
            ],
            "notes": list(self.notes),
        }

    def __repr__(self) -> str:
        shown = (f"{key}={value}" for key, value in self.scalars().items() if key != "reading")
        return f"Graph({', '.join(shown)})"
