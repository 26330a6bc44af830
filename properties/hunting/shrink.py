"""Making a counterexample smaller, while it stays a legal run.

Hypothesis cannot do this, since most runs of a hunt are built and not drawn.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

import numpy as np

from ...model.graph import Array, Graph
from ...model.network import Network
from ...model.run import Run
from ...support.clock import Clock
from ..simpler import lighter_weights, simpler_shares, slices_to_drop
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
        """Drop nodes, edges and steps, and simplify numbers, while that works and time lasts."""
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
            while self._simplify():
                pass

    def _simplify(self) -> bool:
        """Take the first simpler network that still has a counterexample, if there is one."""
        run = self.run
        for graph in _plainer(run.graph):
            if self.run is not run or not self.clock.left():
                break
            self._take_first(self._runs_on(graph, run.colours, run.schedule))
        return self.run is not run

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
        graph = replace(run.graph.subgraph(np.flatnonzero(kept)), labels=range(int(kept.sum())))
        schedule = new_index[run.schedule[kept[run.schedule]]]
        yield from self._runs_on(graph, run.colours[kept], schedule)

    def _without_edges(self, dropped: slice) -> Iterator[Run]:
        run = self.run
        weights = None if run.graph.weights is None else np.delete(run.graph.weights, dropped)
        edges = np.delete(run.graph.edges, dropped, axis=0)
        graph = replace(run.graph, edges=edges, weights=weights)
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


def _plainer(graph: Graph) -> Iterator[Graph]:
    """The network with a lighter weight, a sign or a stubborn node less, or a simpler threshold."""
    for v in graph.stubborn:
        yield replace(graph, stubborn={u: c for u, c in graph.stubborn.items() if u != v})
    weights = [] if graph.weights is None else graph.weights.tolist()
    for k, weight in enumerate(weights):
        for lighter in lighter_weights(weight):
            yield replace(graph, weights=np.array([*weights[:k], lighter, *weights[k + 1 :]]))
    shares = list(graph.shares or ())
    for v, pair in enumerate(shares):
        for simpler in simpler_shares(pair) if pair else ():
            yield replace(graph, shares=[*shares[:v], simpler, *shares[v + 1 :]])


def _intricacy(graph: Graph) -> int:
    """A number that each step of ``_plainer`` lowers."""
    weights = [] if graph.weights is None else graph.weights.tolist()
    shares = [share for pair in graph.shares or () for share in pair or () if share is not None]
    of_weights: int = sum(abs(weight) + (weight < 0) for weight in weights)
    return len(graph.stubborn) + of_weights + sum(share.denominator for share in shares)


def _size(run: Run) -> tuple[int, int, int, bool, int]:
    """On the same graph a finished run is preferred, since it refutes more conjectures."""
    return run.graph.n, run.graph.m, _intricacy(run.graph), not run.stable, run.switches
