"""Where a hunt looks, in which order, and how far it has got in each place."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ...model.graph import Graph
from ...model.network import Network
from ...model.rule import Rule
from ...model.run import Run
from ...search.small_graphs import GRAPH_COUNTS, adjacency_matrices
from ...support.clock import Clock
from ..seeded import drawn
from ..strategies import graphs, runs, varied_towers
from . import larger
from .answer import Coverage
from .extremes import every_run, extreme_runs

EVERY_RUN_NODES = 5  # thousands of runs; on 6 nodes there are far more

_TREE_COUNTS = {9: 47, 10: 106, 11: 235}  # OEIS A000055
_DRAWN_NODES = range(9, 17)
_DRAWN_BATCHES = 2
_DRAWN_AT_ONCE = 300  # Hypothesis steers in the second half of a batch
_DRAWING_SECONDS = 10  # for one batch, on a slow machine
_RARE_PREMISE = 1000  # graphs
_CLOSER_LOOK = 10_000  # runs


@dataclass(eq=False)
class Ground:
    """One place to look. ``source()`` gives the runs of one graph after another.

    In ``wording``, ``{}`` stands for the number of graphs, and ``{nodes}`` for the
    most nodes so far. ``total`` is given if the ground has all the graphs of some kind. On its
    first turn, the ground may use ``share`` of the time that is left. ``stride`` is the
    seconds that it may need before its first run.
    """

    name: str
    wording: str
    total: int | None
    source: Callable[[], Iterable[Iterable[Run]]]
    share: float = 0.3
    stride: float = 0
    graphs: int = 0
    begun: int = 0
    nodes: int = 0
    runs: int = 0
    premise_held: int = 0
    complete: bool = False

    @cached_property
    def remaining(self) -> Iterator[Run]:
        """The runs that are still to be tried. A later turn goes on where the last one stopped."""
        for runs_of_one_graph in self.source():
            self.begun += 1
            for run in runs_of_one_graph:
                self.nodes = max(self.nodes, run.graph.n)
                yield run
            self.graphs += 1

    def coverage(self) -> Coverage:
        """What has been done here."""
        # "All graphs of a kind" counts only those that are done.
        tried = self.begun if self.total is None else self.graphs
        count = f"{tried:,}"
        if self.total is not None:
            count = f"all {count}" if self.complete else f"{count} of the {self.total:,}"
        if not self.runs:
            return Coverage(self.name, f"not begun: {self.name}", 0, 0, 0, self.complete)
        wording = self.wording.format(count, nodes=f"{self.nodes:,}")
        return Coverage(self.name, wording, tried, self.runs, self.premise_held, self.complete)


@dataclass
class Grounds:
    """The plan of a hunt. ``fertile`` has the small graphs that met the premise."""

    rule: Rule
    process: str
    seed: int
    small_nodes: int
    max_nodes: int
    clock: Clock
    fertile: dict[int, Graph] = field(default_factory=dict)

    def in_order(self, has_premise: bool) -> list[Ground]:
        """Small graphs come first, so that the first counterexample is a small one.

        The constructions come last.
        """
        sizes = range(EVERY_RUN_NODES + 1, self.small_nodes + 1)
        grounds = [self._every_run(), *map(self._extremes, sizes), self._towers(), self._trees()]
        if self.max_nodes >= _DRAWN_NODES.start:
            grounds += [self._familiar(), self._drawn()]
        if has_premise and sizes:
            grounds.append(self._closer_look())
        grounds.append(self._constructions())
        return grounds

    def note_premise(self, ground: Ground, graph: Graph) -> None:
        """Remember a small graph on which the premise held, for as long as such graphs are rare."""
        only_extremes = ground.total is not None and EVERY_RUN_NODES < graph.n <= self.small_nodes
        if only_extremes and len(self.fertile) <= _RARE_PREMISE:
            self.fertile[id(graph)] = graph

    def _chance(self) -> np.random.Generator:
        """Each ground has a generator of its own, so its runs do not depend on the others' time."""
        return np.random.default_rng(self.seed)

    def _every_run(self) -> Ground:
        sizes = range(1, min(EVERY_RUN_NODES, self.small_nodes) + 1)

        def source() -> Iterator[list[Run]]:
            for n in sizes:
                yield from every_run(adjacency_matrices(n), self.rule, self.process)

        total = sum(GRAPH_COUNTS[n] for n in sizes)
        wording = f"every run on {{}} graphs with up to {sizes[-1]} nodes"
        return Ground("the smallest graphs", wording, total, source)

    def _extremes(self, n: int) -> Ground:
        def source() -> Iterator[list[Run]]:
            return extreme_runs(adjacency_matrices(n), self.rule, self.process, self._chance())

        wording = f"the extreme runs of {{}} graphs with {n} nodes"
        return Ground(f"graphs with {n} nodes", wording, GRAPH_COUNTS[n], source, share=0.5)

    def _towers(self) -> Ground:
        heights = larger.towers(self.rule, self.max_nodes)
        return Ground(
            "towers",
            "a long and a short run on {} tower(s) with up to {nodes} nodes",
            None,
            lambda: (larger.tower_runs(height, self.rule, self.process) for height in heights),
        )

    def _trees(self) -> Ground:
        sizes = [n for n in _TREE_COUNTS if self.small_nodes < n <= self.max_nodes]

        def source() -> Iterator[list[Run]]:
            for n in sizes:
                yield from extreme_runs(larger.trees(n), self.rule, self.process, self._chance())

        nodes = f"{sizes[0]} to {sizes[-1]}" if len(sizes) > 1 else "".join(map(str, sizes))
        total = sum(_TREE_COUNTS[n] for n in sizes)
        return Ground("trees", f"the extreme runs of {{}} trees with {nodes} nodes", total, source)

    def _familiar(self) -> Ground:
        def source() -> Iterator[list[Run]]:
            chance = self._chance()
            for graph in larger.familiar_graphs(self.seed):
                if graph.n <= self.max_nodes:
                    yield larger.long_runs(Network(graph, self.rule, self.process), chance)

        wording = (
            "some runs on {} regular graphs, grids, trees and the like with up to {nodes} nodes"
        )
        return Ground("familiar graphs", wording, None, source)

    def _drawn(self) -> Ground:
        most = min(self.max_nodes, _DRAWN_NODES[-1])
        plain = graphs(min_nodes=_DRAWN_NODES.start, max_nodes=most)
        drawn_graphs = plain | varied_towers(self.rule, max_nodes=min(self.max_nodes, 2 * most))
        strategy = runs(graph=drawn_graphs, lam=self.rule, process=self.process)

        def batch(seed: int) -> list[Run]:
            return drawn(strategy, _DRAWN_AT_ONCE, seed, clock=self.clock, score=_switches_per_node)

        def source() -> Iterator[list[Run]]:
            for number in range(_DRAWN_BATCHES):
                yield from ([run] for run in batch(self.seed * _DRAWN_BATCHES + number))

        wording = "{} runs that Hypothesis drew, steered toward long ones, on up to {nodes} nodes"
        return Ground("drawn runs", wording, None, source, stride=_DRAWING_SECONDS)

    def _closer_look(self) -> Ground:
        def random_runs(graph: Graph, count: int, chance: np.random.Generator) -> Iterator[Run]:
            for colours in chance.integers(2, size=(count, graph.n)).tolist():
                yield larger.random_run(Network(graph, self.rule, self.process), colours, chance)

        def source() -> Iterator[Iterator[Run]]:
            chosen = list(self.fertile.values())
            chance = self._chance()
            if len(chosen) <= _RARE_PREMISE:
                for graph in chosen:
                    yield random_runs(graph, _CLOSER_LOOK // len(chosen), chance)

        wording = "random runs on {} small graphs on which the premise had held"
        return Ground("a closer look at a rare premise", wording, None, source)

    def _constructions(self) -> Ground:
        plans = larger.constructions(self.rule, self.max_nodes)
        return Ground(
            "constructions",
            "the run of {} lower-bound construction(s) with up to {nodes} nodes",
            None,
            lambda: ([larger.construction_run(plan, self.rule, self.process)] for plan in plans),
        )


def _switches_per_node(run: Run) -> float:
    return run.switches / run.graph.n
