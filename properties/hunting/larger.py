"""Graphs beyond the exhaustive range, on which long runs or common premises are found."""

import random
from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from ...constructions.families import best_family
from ...constructions.plans.levels import LevelPlan
from ...model.graph import Graph
from ...model.network import Network
from ...model.rule import Rule
from ...model.run import Run
from ...model.sequences import admissible_pairs
from ...search.small_graphs import graph_of
from ..walk import follow, tense_colours, thrifty_run, tower, tower_heights, walk, weighted_path
from .extremes import MAX_NODES, extreme_runs_of

_TOWER_HEIGHTS = (*range(3, 13), 16, 20, 25, 30, 40)
_PATH_EDGES = (2, 3, 4, 5, 6, 8, 11, 16, 24, 40, 64)
_TOWER_EDGES = 20_000
_CONSTRUCTION_EDGES = 60_000
_CONSTRUCTION_SIZES = ((2, 2), (2, 4), (3, 3), (3, 6), (4, 4))  # levels, and switches of the top
_CONSTRUCTION_PAIRS = 2
_MAX_Q = 8
_NEARLY_BASIC = Fraction(1, 100)  # a run that is legal for any λ is legal under Rule I
_STARTS = 4  # random colourings on a graph that is too large to solve


def trees(n: int) -> list[Graph]:
    """All trees on n nodes."""
    import networkx as nx

    return [graph_of(nx.to_numpy_array(tree, dtype=np.uint8)) for tree in nx.nonisomorphic_trees(n)]


def familiar_graphs(seed: int) -> list[Graph]:
    """Graphs of 9 to 64 nodes of the kinds that premises ask for, the smallest first."""
    import networkx as nx

    chance = random.Random(seed)
    found = [nx.petersen_graph(), nx.heawood_graph(), nx.dodecahedral_graph()]
    found += [nx.hypercube_graph(dimension) for dimension in (4, 5, 6)]
    found += [nx.balanced_tree(children, height) for children, height in ((2, 3), (2, 5), (3, 3))]
    for side in (3, 4, 5, 8):
        found += [nx.grid_2d_graph(side, side, periodic=torus) for torus in (False, True)]
    for n in (9, 10, 12, 15, 16, 24, 40):
        found += [nx.path_graph(n), nx.cycle_graph(n), nx.star_graph(n - 1), nx.wheel_graph(n)]
        found += [nx.complete_graph(n), nx.barabasi_albert_graph(n, 2, seed=chance)]
        found += [nx.complete_bipartite_graph(part, n - part) for part in (2, n // 3, n // 2)]
        found += [nx.from_prufer_sequence(chance.choices(range(n), k=n - 2)) for _ in range(2)]
        degrees = [degree for degree in range(3, 8) if n * degree % 2 == 0]
        found += [nx.random_regular_graph(degree, n, seed=chance) for degree in degrees]
    numbered = map(nx.convert_node_labels_to_integers, sorted(found, key=len))
    return [Graph.from_pairs(range(len(graph)), list(graph.edges)) for graph in numbered]


def long_runs(network: Network, chance: np.random.Generator) -> list[Run]:
    """The extreme runs of a graph, or thrifty and random ones if it is too large for that."""
    graph = network.graph
    if graph.n <= MAX_NODES:
        return extreme_runs_of(network, chance)
    starts = [tense_colours(network), *chance.integers(2, size=(_STARTS, graph.n)).tolist()]
    runs = [thrifty_run(network, colours) for colours in starts]
    return runs + [random_run(network, colours, chance) for colours in starts]


def random_run(network: Network, colours: list[int], chance: np.random.Generator) -> Run:
    """A finished run in a random order."""
    return walk(network, colours, lambda ready: ready[chance.integers(len(ready))])


def towers(rule: Rule, max_nodes: int) -> list[int]:
    """The heights of the towers to try."""
    return tower_heights(rule.lam, _TOWER_HEIGHTS, _TOWER_EDGES, max_nodes)


def tower_runs(height: int, rule: Rule, process: str) -> Iterator[Run]:
    """The long run of a tower, from the bottom up, and the short one, from the top down."""
    return long_and_short(tower(rule.lam, process, [0] * height)[0])


def long_and_short(network: Network) -> Iterator[Run]:
    """The runs from the most conflicts that take the lowest node first, and the highest."""
    colours = tense_colours(network)
    for choose in (min, max):
        yield walk(network, colours, choose)


def weighted_paths(rule: Rule, max_nodes: int) -> list[Graph]:
    """Paths with growing weights, one of each size that the limit on weights allows."""
    paths = (weighted_path(rule.lam, edges) for edges in _PATH_EDGES if edges < max_nodes)
    return list({path.n: path for path in paths}.values())


def constructions(rule: Rule, max_nodes: int) -> list[LevelPlan]:
    """The smallest members of the lower-bound families that serve this rule, if any is small."""
    lam = rule.lam or _NEARLY_BASIC
    pairs = [pair for pair in admissible_pairs(_MAX_Q) if pair.mu > lam][:_CONSTRUCTION_PAIRS]
    plans = [
        LevelPlan(best_family(lam, pair), levels, drive)
        for pair in pairs
        for levels, drive in _CONSTRUCTION_SIZES
    ]
    small = [p for p in plans if p.edges() <= _CONSTRUCTION_EDGES and p.nodes() <= max_nodes]
    return sorted(small, key=LevelPlan.nodes)


def construction_run(plan: LevelPlan, rule: Rule, process: str) -> Run:
    """The run of a construction, carried on until it is stable. It needs no compiler."""
    graph, colours, schedule = plan.construct(process).laid_out()
    return follow(Network(graph, rule, process), colours, schedule.tolist(), finish=True)
