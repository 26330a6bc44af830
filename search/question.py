"""What a search for the longest run is asked."""

from typing import NamedTuple

import numpy as np

from ..model.graph import Array, Graph
from ..model.rule import Rule
from ..model.run import Run
from .parts import subgraph


class Question(NamedTuple):
    """The longest run of a graph, from ``colours``, or from any colouring if that is None."""

    graph: Graph
    rule: Rule
    process: str
    colours: Array | None

    def on(self, nodes: Array) -> "Question":
        """The same question on some whole components, whose nodes are given in increasing order."""
        if len(nodes) == self.graph.n:
            return self
        colours = None if self.colours is None else self.colours[nodes]
        return Question(subgraph(self.graph, nodes), self.rule, self.process, colours)

    def counting_bound(self) -> int:
        """The conflicts at the start, over the fewest that a switch removes on balance."""
        graph = self.graph
        conflicts = graph.m
        if self.colours is not None:
            ends = self.colours[graph.edges]
            conflicts = int(((ends[:, 0] == ends[:, 1]) == (self.process == "minority")).sum())
        if not conflicts:
            return 0
        wastes = 2 * graph.thresholds(self.rule) - graph.degrees
        return conflicts // int(wastes[graph.degrees > 0].min())

    def share_of(self, run: Run, nodes: Array) -> Run:
        """What a run of a larger graph does on ``nodes``, the components that this is about."""
        schedule = np.searchsorted(nodes, run.schedule[np.isin(run.schedule, nodes)])
        return Run(self.graph, self.rule, self.process, run.colours[nodes], schedule, stable=False)
