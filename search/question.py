"""What a search for the longest run is asked."""

from typing import NamedTuple

import numpy as np

from ..model.graph import Array, Graph
from ..model.network import Network
from ..model.run import Run


class Question(NamedTuple):
    """The longest run of a network, from ``colours``, or from any colouring if that is None."""

    network: Network
    colours: Array | None = None

    @property
    def graph(self) -> Graph:
        """The network's graph."""
        return self.network.graph

    def on(self, nodes: Array) -> "Question":
        """The same question on some whole components, whose nodes are given in increasing order."""
        colours = None if self.colours is None else self.colours[nodes]
        return Question(self.network.on(nodes), colours)

    def counting_bound(self) -> int:
        """An upper bound that takes no search."""
        return self.network.longest_possible(self.colours)

    def share_of(self, run: Run, nodes: Array) -> Run:
        """What a run of a larger graph does on ``nodes``, the components that this is about."""
        schedule = np.searchsorted(nodes, run.schedule[np.isin(run.schedule, nodes)])
        return Run.on(self.network, run.colours[nodes], schedule, stable=False)
