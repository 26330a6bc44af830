"""The process on one graph: who may switch, and when."""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .graph import Array, Graph
from .rule import Lambda, Rule, process_name


@dataclass(frozen=True, eq=False)
class Network:
    """A graph, a rule and a process, and all that the searches need to know of them.

    ``rule`` and ``process`` are kept for documents and messages. To compute, use the other members.
    """

    graph: Graph
    rule: Rule
    process: str

    @classmethod
    def of(cls, graph: Graph, lam: Lambda, process: str = "majority") -> "Network":
        """The network for a user's λ and process, which are checked."""
        return cls(graph, Rule.of(lam), process_name(process))

    @property
    def alike(self) -> int:
        """1 if equal colours conflict, and 0 if different ones do."""
        return int(self.process == "minority")

    @property
    def degrees(self) -> Array:
        """The degree of each node."""
        return self.graph.degrees

    @cached_property
    def thresholds(self) -> Array:
        """The fewest conflicts with which each node may switch."""
        return self.graph.thresholds(self.rule)

    @cached_property
    def wastes(self) -> Array:
        """The fewest conflicts that a switch of each node removes on balance."""
        wastes: Array = 2 * self.thresholds - self.degrees
        return wastes

    def conflicting(self, colours: Array) -> Array:
        """Whether each edge is in conflict."""
        u, v = self.graph.edges.T
        flags: Array = (colours[u] == colours[v]) == self.alike
        return flags

    def conflicts(self, colours: Array) -> Array:
        """The conflicts of each node."""
        ends = self.graph.edges[self.conflicting(colours)]
        return np.bincount(ends.ravel(), minlength=self.graph.n)

    def surpluses(self, colours: Array) -> Array:
        """Each node's conflicts less its threshold. It may switch if that is at least 0."""
        surpluses: Array = self.conflicts(colours) - self.thresholds
        return surpluses

    def longest_possible(self, colours: Array | None = None) -> int:
        """The bound by counting: the conflicts at the start, over the least waste of a switch."""
        conflicts = self.graph.m if colours is None else int(self.conflicting(colours).sum())
        return conflicts and conflicts // int(self.wastes[self.degrees > 0].min())

    def twin_key(self, v: int) -> Hashable:
        """What two nodes must share, besides their neighbours, to be interchangeable."""
        return int(self.thresholds[v])

    def key(self) -> Hashable:
        """What two networks share just if they have the same runs, node for node."""
        return self.graph.edges.tobytes(), self.thresholds.tobytes(), self.alike

    def on(self, nodes: Array) -> "Network":
        """The network on some whole components, whose nodes are given in increasing order."""
        if len(nodes) == self.graph.n:
            return self
        return Network(self.graph.subgraph(nodes), self.rule, self.process)

    @cached_property
    def reversed(self) -> "Network":
        """The network whose runs are those of this one, read backwards."""
        return Network(self.graph, self.rule, "majority" if self.alike else "minority")
