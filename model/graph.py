"""Simple undirected graphs, stored as arrays, with any weights and nodes of their own mind."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from ..support.errors import InputError, LimitError, quote
from ..support.result import NETWORK_FORMAT, Result
from .edges import Array, copy_to_arcs, list_neighbours, merged, whole_weights
from .rule import Rule, Shares

if TYPE_CHECKING:
    import networkx

__all__ = ["MAX_EDGES", "MAX_NODES", "Array", "Graph", "check_labels", "is_missing", "require_size"]

MAX_NODES = 20_000_000
MAX_EDGES = 50_000_000
_SHOWN_EDGES = 5
_LARGEST_JSON_INTEGER = 2**53  # that every reader takes exactly
_READINGS = {"builtin": "a built-in graph", "networkx": "a networkx graph"}


def require_size(nodes: int = 0, edges: int = 0) -> None:
    """Refuse a graph beyond the limits, before any memory is spent on it."""
    for count, limit, name in ((nodes, MAX_NODES, "nodes"), (edges, MAX_EDGES, "edges")):
        if count > limit:
            raise LimitError(f"too many {name}: {quote(count)}, and the limit is {limit:,}")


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
    weights, weight_unit
        For each edge a whole number other than 0, or None if all are 1. The user's weights are
        these times ``weight_unit``.
    shares
        For each node its own two thresholds, as shares of its degree, or None if it follows λ.
        None if all nodes do.
    stubborn
        The indices of the nodes that never switch, each with its colour, or None if it is open.
    name
        The name of a built-in graph or of a file, for the titles of figures.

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
    weights: Array | None = None
    weight_unit: Fraction = Fraction(1)
    shares: Sequence[Shares | None] | None = None
    stubborn: Mapping[int, int | None] = field(default_factory=dict)
    name: str = ""

    @classmethod
    def from_pairs(
        cls,
        labels: Sequence[Hashable],
        pairs: ArrayLike,
        *,
        format: str = "array",
        notes: Sequence[str] = (),
        attributes: Mapping[str, Sequence[object]] | None = None,
        weights: Array | Sequence[int | Fraction] | None = None,
        merge: str | None = None,
    ) -> "Graph":
        """Build from pairs of indices, merging directions and repeats and dropping loops.

        ``weights`` are integers or fractions. Those of one edge must agree, or ``merge`` be "sum".
        """
        ends = np.asarray(pairs, dtype=np.int64).reshape(-1, 2)
        n = len(labels)
        require_size(n, len(ends))
        if len(ends) and not 0 <= ends.min() <= ends.max() < n:
            raise InputError(f"an edge names a node outside 0 to {n - 1}")
        whole, unit = (None, Fraction(1)) if weights is None else whole_weights(weights)
        edges, whole, repeats, loops = merged(labels, ends, whole, add=merge == "sum")
        changes = list(notes)
        if repeats:
            changes.append(f"merged {repeats} repeated or reversed edge(s)")
        if loops:
            changes.append(f"dropped {loops} self-loop(s)")
        described = (format, loops, tuple(changes), attributes or {})
        return cls(labels, edges, *described, weights=whole, weight_unit=unit)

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

    @classmethod
    def of_fields(cls, fields: Mapping[str, Any]) -> "Graph":
        """The graph of a document that is known to be well formed. See ``fields``."""
        added = fields if fields["format"] == NETWORK_FORMAT else {}
        weights = [*map(Fraction, added["weights"])] if "weights" in added else None
        graph = cls.from_pairs(fields["nodes"], fields["edges"], format="json", weights=weights)

        def share(text: str) -> Fraction | None:
            return None if text == "never" else Fraction(text)

        pairs = added.get("thresholds")
        shares = pairs and [pair and (share(pair[0]), share(pair[1])) for pair in pairs]
        return replace(graph, shares=shares, stubborn=dict(added.get("stubborn", ())))

    def to_networkx(self) -> "networkx.Graph":
        """The same graph in networkx, with any ``weight``, ``stubborn`` and ``thresholds``."""
        import networkx as nx

        graph = nx.Graph()
        graph.add_nodes_from(self.labels)
        ends = [(self.labels[u], self.labels[v]) for u, v in self.edges.tolist()]
        graph.add_edges_from(ends)
        if self.weights is not None:
            unit = 1 if self.weight_unit == 1 else self.weight_unit
            for edge, weight in zip(ends, self.weights.tolist(), strict=True):
                graph.edges[edge]["weight"] = weight * unit
        for v, label in enumerate(self.labels):
            if self.stubborn:
                graph.nodes[label]["stubborn"] = v in self.stubborn
            if self.stubborn.get(v) is not None:
                graph.nodes[label]["stubborn_colour"] = self.stubborn[v]
            if self.shares is not None and self.shares[v] is not None:
                graph.nodes[label]["thresholds"] = self.shares[v]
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
    def extras(self) -> list[str]:
        """What it has beyond the paper's graphs, in words."""
        present = {
            "weights": self.weights is not None,
            "own thresholds": self.shares is not None,
            "stubborn nodes": bool(self.stubborn),
        }
        return [name for name, has in present.items() if has]

    def require_plain(self, what: str) -> None:
        """Refuse a graph with extras, on behalf of something that would ignore them."""
        if self.extras:
            raise InputError(f"{what} cannot take a graph with {' or '.join(self.extras)}")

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
        """The number of neighbours of each node."""
        return np.bincount(self.edges.ravel(), minlength=self.n)

    @cached_property
    def weighted_degrees(self) -> Array:
        """For each node, the sum of the absolute weights of its edges."""
        return self.degrees if self.weights is None else self.at_nodes(np.abs(self.weights))

    def at_nodes(self, of_edges: Array) -> Array:
        """For each node, the exact sum of these numbers over its edges."""
        sums = np.zeros(self.n, of_edges.dtype)
        for ends in self.edges.T:
            np.add.at(sums, ends, of_edges)
        return sums

    @cached_property
    def csr(self) -> tuple[Array, Array]:
        """``(start, heads)``: the neighbours of v are ``heads[start[v]:start[v + 1]]``."""
        start = np.concatenate(([0], np.cumsum(self.degrees)))
        heads = np.empty(2 * self.m, np.int32)
        list_neighbours(self.edges.ravel(), start.copy(), heads)
        return start, heads

    @cached_property
    def arc_edges(self) -> Array:
        """For each entry of ``heads``, the number of its edge."""
        return self._at_arcs(np.arange(self.m, dtype=np.int32))

    @cached_property
    def arc_weights(self) -> Array:
        """For each entry of ``heads``, its edge's weight. Small ones have 16 bits, for speed."""
        weights = np.ones(self.m, np.int16) if self.weights is None else self.weights
        if weights.min(initial=0) > -(2**15) and weights.max(initial=0) < 2**15:
            weights = weights.astype(np.int16)
        return self._at_arcs(weights)

    def _at_arcs(self, of_edges: Array) -> Array:
        of_arcs = np.empty(2 * self.m, of_edges.dtype)
        copy_to_arcs(self.edges.ravel(), of_edges, self.csr[0].copy(), of_arcs)
        return of_arcs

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
        tails = np.repeat(np.arange(len(nodes)), degrees)  # a place in ``nodes`` for each arc
        arcs_before = np.cumsum(degrees) - degrees
        arcs = start[nodes][tails] + np.arange(len(tails)) - arcs_before[tails]
        places = np.minimum(np.searchsorted(nodes, heads[arcs]), len(nodes) - 1)
        is_inner = (nodes[places] == heads[arcs]) & (tails < places)
        labels = nodes.tolist()
        weights = None if self.weights is None else self.weights[self.arc_edges[arcs[is_inner]]]
        pairs = np.column_stack((tails, places))[is_inner]
        return replace(
            Graph.from_pairs(labels, pairs, weights=weights),
            weight_unit=self.weight_unit,
            shares=None if self.shares is None else [self.shares[v] for v in labels],
            stubborn={k: self.stubborn[v] for k, v in enumerate(labels) if v in self.stubborn},
        )

    def thresholds(self, rule: Rule) -> Array:
        """The exact threshold of each node, if the graph has no ``extras``."""
        self.require_plain("Graph.thresholds")
        return rule.thresholds(self.degrees)

    def fields(self) -> dict[str, Any]:
        """The keys by which a document describes the graph. Their values may be arrays."""
        fields: dict[str, Any] = {"nodes": list(self.names), "edges": self.edges}
        if self.weights is not None:
            is_long = np.abs(self.weights).max(initial=0) > _LARGEST_JSON_INTEGER
            fields["weights"] = list(map(str, self.weights.tolist())) if is_long else self.weights
        if self.shares is not None:
            fields["thresholds"] = [
                pair and ["never" if share is None else str(share) for share in pair]
                for pair in self.shares
            ]
        if self.stubborn:
            fields["stubborn"] = [list(entry) for entry in sorted(self.stubborn.items())]
        return fields

    def to_json(self) -> dict[str, Any]:
        counts = {"nodes": self.n, "edges": self.m}
        if self.weights is not None:
            counts["negative_edges"] = int(np.count_nonzero(self.weights < 0))
        if self.shares is not None:
            counts["own_thresholds"] = sum(pair is not None for pair in self.shares)
        if self.stubborn:
            counts["stubborn"] = len(self.stubborn)
        return {
            **counts,
            **({} if self.weights is None else {"total_weight": self._total_weight()}),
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

    def _total_weight(self) -> str:
        assert self.weights is not None
        return str(int(np.abs(self.weights).sum()) * self.weight_unit)

    def __repr__(self) -> str:
        shown = (f"{key}={value}" for key, value in self.scalars().items() if key != "reading")
        return f"Graph({', '.join(shown)})"
