"""Where a hunt looks, in which order, and how far it has got in each place."""

import random
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property

import numpy as np
from hypothesis import strategies as st

from ...model.graph import Graph
from ...model.network import Network
from ...model.rule import Rule
from ...model.run import Run
from ...search.small_graphs import GRAPH_COUNTS, all_graphs
from ...support.clock import Clock
from ..features import Features
from ..seeded import SMALL_INTEGER, drawn
from ..strategies import graphs, runs, varied_towers
from . import larger
from .answer import Coverage
from .extremes import every_run, extreme_runs

EVERY_RUN_NODES = 5  # thousands of runs; on 6 nodes there are far more

_EVERY_RUN_NETWORK_NODES = 4
_NETWORKS_OF_A_SIZE = (300, 3000)  # at least so many get all their runs, and their extreme ones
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
    seconds that it may need before its first run. ``is_thin`` marks small graphs with few runs.
    """

    name: str
    wording: str
    total: int | None
    source: Callable[[], Iterable[Iterable[Run]]]
    share: float = 0.3
    stride: float = 0
    is_thin: bool = False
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
    features: Features = field(default_factory=Features)
    fertile: dict[int, Graph] = field(default_factory=dict)

    def in_order(self, has_premise: bool) -> list[Ground]:
        """Small graphs come first, so that the first counterexample is a small one.

        The constructions come last.
        """
        sizes = range(self._every_run_nodes + 1, self.small_nodes + 1)
        has_plain_runs = self.features.thresholds != "one-way"
        grounds = [self._every_run(), *map(self._extremes, sizes)]
        if has_plain_runs and self.features.weights:
            grounds.append(self._weighted_paths())
        if has_plain_runs:
            grounds.append(self._towers())
        grounds.append(self._trees())
        if self.max_nodes >= _DRAWN_NODES.start:
            grounds += [self._familiar(), self._drawn()]
        if has_premise and sizes:
            grounds.append(self._closer_look())
        grounds.append(self._constructions())
        return grounds

    def note_premise(self, ground: Ground, graph: Graph) -> None:
        """Remember a small graph on which the premise held, for as long as such graphs are rare."""
        if ground.is_thin and len(self.fertile) <= _RARE_PREMISE:
            self.fertile[id(graph)] = graph

    def _chance(self) -> np.random.Generator:
        """Each ground has a generator of its own, so its runs do not depend on the others' time."""
        return np.random.default_rng(self.seed)

    @property
    def _every_run_nodes(self) -> int:
        return _EVERY_RUN_NETWORK_NODES if self.features else EVERY_RUN_NODES

    @property
    def _plain_rule(self) -> Rule:
        """The rule for which towers and the like are built. It may turn into own thresholds."""
        needs_lambda = self.features.thresholds and self.rule.lam is None
        return Rule(Fraction(1, 3)) if needs_lambda else self.rule

    def _networks(self, plain: Iterable[Graph], copies: int = 1) -> Iterator[Graph]:
        """The graphs themselves in a plain hunt, and else so many random networks on each."""
        chance = random.Random(self.seed)
        for graph in plain:
            for _ in range(copies if self.features else 1):
                yield self.features.on(graph, chance)

    def _as_network(self, run: Run) -> Run:
        """A run under ``_plain_rule``, as one on a network of the kind that is asked for."""
        if not self.features:
            return run
        graph = self.features.neutral(run.graph, self._plain_rule.lam)
        if run.graph.weights is not None:
            graph = replace(graph, weights=run.graph.weights)
        return replace(run, graph=graph, rule=self.rule)

    def _counted(self, what: str, total: int | None) -> tuple[str, int | None]:
        """The words for some graphs, and their total, unless the networks on them are a sample."""
        return (
            (f"{{}} random networks on {what}", None) if self.features else (f"{{}} {what}", total)
        )

    def _every_run(self) -> Ground:
        sizes = range(1, min(self._every_run_nodes, self.small_nodes) + 1)

        def source() -> Iterator[list[Run]]:
            for n in sizes:
                copies = _NETWORKS_OF_A_SIZE[0] // GRAPH_COUNTS[n] + 1
                graphs = list(self._networks(all_graphs(n), copies))
                yield from every_run(graphs, self.rule, self.process)

        what = f"graphs with up to {sizes[-1]} nodes"
        words, total = self._counted(what, sum(GRAPH_COUNTS[n] for n in sizes))
        return Ground("the smallest graphs", f"every run on {words}", total, source)

    def _extremes(self, n: int) -> Ground:
        def source() -> Iterator[list[Run]]:
            graphs = self._networks(all_graphs(n), _NETWORKS_OF_A_SIZE[1] // GRAPH_COUNTS[n] + 1)
            return extreme_runs(graphs, self.rule, self.process, self._chance())

        name = f"graphs with {n} nodes"
        words, total = self._counted(name, GRAPH_COUNTS[n])
        return Ground(name, f"the extreme runs of {words}", total, source, share=0.5, is_thin=True)

    def _weighted_paths(self) -> Ground:
        def source() -> Iterator[Iterator[Run]]:
            for path in larger.weighted_paths(self._plain_rule, self.max_nodes):
                runs = larger.long_and_short(Network(path, self._plain_rule, self.process))
                yield map(self._as_network, runs)

        wording = "a long and a short run on {} weighted path(s) with up to {nodes} nodes"
        return Ground("weighted paths", wording, None, source)

    def _towers(self) -> Ground:
        def source() -> Iterator[Iterator[Run]]:
            rule = self._plain_rule
            for height in larger.towers(rule, self.max_nodes):
                yield map(self._as_network, larger.tower_runs(height, rule, self.process))

        wording = "a long and a short run on {} tower(s) with up to {nodes} nodes"
        return Ground("towers", wording, None, source)

    def _trees(self) -> Ground:
        sizes = [n for n in _TREE_COUNTS if self.small_nodes < n <= self.max_nodes]

        def source() -> Iterator[list[Run]]:
            for n in sizes:
                trees = self._networks(larger.trees(n))
                yield from extreme_runs(trees, self.rule, self.process, self._chance())

        nodes = f"{sizes[0]} to {sizes[-1]}" if len(sizes) > 1 else "".join(map(str, sizes))
        total = sum(_TREE_COUNTS[n] for n in sizes)
        words, known = self._counted(f"trees with {nodes} nodes", total)
        return Ground("trees", f"the extreme runs of {words}", known, source)

    def _familiar(self) -> Ground:
        def source() -> Iterator[list[Run]]:
            chance = self._chance()
            for graph in self._networks(larger.familiar_graphs(self.seed)):
                if graph.n <= self.max_nodes:
                    yield larger.long_runs(Network(graph, self.rule, self.process), chance)

        what = "regular graphs, grids, trees and the like with up to {nodes} nodes"
        words, _ = self._counted(what, None)
        return Ground("familiar graphs", f"some runs on {words}", None, source)

    def _drawn(self) -> Ground:
        most = min(self.max_nodes, _DRAWN_NODES[-1])
        plain = graphs(min_nodes=_DRAWN_NODES.start, max_nodes=most)
        towers = varied_towers(self._plain_rule, max_nodes=min(self.max_nodes, 2 * most))
        drawn_graphs = plain | towers
        if self.features:
            chances = st.integers(0, SMALL_INTEGER).map(random.Random)
            drawn_graphs = st.builds(self.features.on, drawn_graphs, chances)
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
        def source() -> Iterator[list[Run]]:
            if self.features.thresholds == "one-way":
                return
            rule = self._plain_rule
            for plan in larger.constructions(rule, self.max_nodes):
                yield [self._as_network(larger.construction_run(plan, rule, self.process))]

        wording = "the run of {} lower-bound construction(s) with up to {nodes} nodes"
        return Ground("constructions", wording, None, source)


def _switches_per_node(run: Run) -> float:
    return run.switches / run.graph.n
