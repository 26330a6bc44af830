"""Making a counterexample smaller, while it stays a legal run.

Hypothesis cannot do this, since most runs of a hunt are built and not drawn.
"""

from collections.abc import Callable, Iterable, Iterator

import numpy as np

from ...model.graph import Array, Graph
from ...model.network import Network
from ...model.run import Run
from ...support.clock import Clock
from ..simpler import slices_to_drop
from ..walk import follow
from .extremes import MAX_NODES, extreme_runs_of


class Shrinker:
    """``run`` is the smallest counterexample so far."""

    def __init__(self, run: Run, refutes: Callable[[Run], bool], clock: Clock) -> None:
        self.run = run
        self.refutes = refutes
        self.clock = clock
        self.chance = np.random.default_rng(0)

    def shrink(self) -> None:
        """Drop nodes, edges and steps until none can go, or until the time is up."""
        before = None
        while before is not self.run:
            before = self.run
            self._take_first(self._runs_on(self.run.graph, before.colours, before.schedule))
            for dropped in slices_to_drop(lambda: self.run.graph.n, self.clock):
                self._take_first(self._without_nodes(dropped))
            for dropped in slices_to_drop(lambda: self.run.graph.m, self.clock):
                self._take_first(self._without_edges(dropped))
            for dropped in slices_to_drop(lambda: self.run.switches, self.clock):
                self._take_first(self._without_steps(dropped))

    def _take_first(self, candidates: Iterable[Run]) -> None:
        for run in candidates:
            if self.clock.left() and _size(run) < _size(self.run) and self.refutes(run):
                self.run = run
                return

    def _without_nodes(self, dropped: slice) -> Iterator[Run]:
        run = self.run
        kept = np.ones(run.graph.n, dtype=bool)
        kept[dropped] = False
        if not kept.any():
            return
        new_index = np.cumsum(kept) - 1
        edges = run.graph.edges[kept[run.graph.edges].all(axis=1)]
        graph = Graph.from_pairs(range(int(kept.sum())), new_index[edges])
        schedule = new_index[run.schedule[kept[run.schedule]]]
        yield from self._runs_on(graph, run.colours[kept], schedule)

    def _without_edges(self, dropped: slice) -> Iterator[Run]:
        run = self.run
        graph = Graph.from_pairs(range(run.graph.n), np.delete(run.graph.edges, dropped, axis=0))
        return self._runs_on(graph, run.colours, run.schedule)

    def _without_steps(self, dropped: slice) -> Iterator[Run]:
        """The run that leaves out these steps, and the one that starts after them."""
        run = self.run
        schedule = np.delete(run.schedule, dropped).tolist()
        yield follow(run.network, run.colours, schedule)
        made = np.bincount(run.schedule[dropped], minlength=run.graph.n)
        yield follow(run.network, run.colours ^ (made % 2), schedule)

    def _runs_on(self, graph: Graph, colours: Array, steps: Array) -> Iterator[Run]:
        """The steps that are still legal on a changed graph, and then its own extreme runs."""
        network = Network(graph, self.run.rule, self.run.process)
        schedule = steps.tolist()
        for finish in (True, False):
            yield follow(network, colours, schedule, finish=finish)
        if graph.n <= MAX_NODES:
            yield from extreme_runs_of(network, self.chance)


def _size(run: Run) -> tuple[int, int, bool, int]:
    """On the same graph a finished run is preferred, since it refutes more conjectures."""
    return run.graph.n, run.graph.m, not run.stable, run.switches
