"""What a search for the longest run is asked."""

from typing import NamedTuple

import numpy as np

from ..formats.colouring import ColoursLike, colouring
from ..model.graph import Array, Graph
from ..model.network import Network
from ..model.run import Run
from ..support.errors import quote, warn


def given_colours(
    network: Network, colours: ColoursLike | None, attribute: str | None = None
) -> Array | None:
    """A user's first colouring, if there is one. A stubborn node's own colour overrules it."""
    given = colouring(network.graph, colours, attribute)
    if given is None:
        return None
    first = network.with_fixed(given)
    if len(changed := np.flatnonzero(first != given)):
        label = quote(network.graph.labels[changed[0]])
        warn(f"{len(changed)} stubborn node(s), such as {label}, overrule the colouring")
    return first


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

    def some_colours(self) -> Array:
        """A new array with a first colouring that the question allows."""
        if self.colours is None:
            return self.network.with_fixed(np.zeros(self.graph.n, np.int8))
        return np.array(self.colours, np.int8)

    def counting_bound(self) -> int:
        """An upper bound that takes no search."""
        return self.network.longest_possible(self.colours)

    def share_of(self, run: Run, nodes: Array) -> Run:
        """What a run of a larger graph does on ``nodes``, the components that this is about."""
        schedule = np.searchsorted(nodes, run.schedule[np.isin(run.schedule, nodes)])
        return Run.on(self.network, run.colours[nodes], schedule, stable=False)
