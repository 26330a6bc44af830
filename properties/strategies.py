"""Strategies for graphs, λ, colourings, runs and pairs. Each shrinks toward its plainest case."""

from collections.abc import Hashable
from fractions import Fraction
from math import ceil, floor

from hypothesis import strategies as st
from hypothesis.strategies import DrawFn, SearchStrategy

from ..formats.load import GraphLike
from ..formats.load import graph as load_graph
from ..model.graph import Graph
from ..model.rule import PROCESSES, Lambda, Rule, process_name
from ..model.run import Run
from ..model.sequences import Pair
from ..support.arguments import whole
from .walk import tower, walk

_MAX_NODES = 100  # Hypothesis gives up on an example of more than a few thousand choices
_COIN = st.booleans()
_BIT = _COIN.map(int)
_SELDOM = st.sampled_from([0, 0, 0, 1])


def graphs(*, min_nodes: int = 1, max_nodes: int = 8) -> SearchStrategy[Graph]:
    """Simple graphs on 0 … n−1, sparse to complete. They shrink to fewer nodes and edges."""
    low = whole("min_nodes", min_nodes, 0, _MAX_NODES)
    return _graphs(low, whole("max_nodes", max_nodes, low, _MAX_NODES))


@st.composite
def _graphs(draw: DrawFn, low: int, high: int) -> Graph:
    keep_isolated, thin, n = draw(_BIT), draw(_BIT), draw(st.integers(low, high))
    # Pairs in this order keep their meaning when n shrinks.
    edges = [(u, v) for v in range(n) for u in range(v) if draw(_COIN)]
    if thin:
        edges = [pair for pair in edges if draw(_COIN)]
    if not keep_isolated:  # so that a node goes with its last edge, wherever it stands
        used = {v: k for k, v in enumerate(sorted({v for pair in edges for v in pair}))}
        n, edges = max(low, len(used)), [(used[u], used[v]) for u, v in edges]
    return Graph.from_pairs(range(n), edges)


def lambdas(*, max_denominator: int = 20) -> SearchStrategy[Fraction]:
    """Fractions with 0 < λ < 1. They shrink to small denominators, and at last to 1/2."""
    denominators = st.integers(2, whole("max_denominator", max_denominator, 2, 10**40))
    return denominators.flatmap(lambda q: st.integers(1, q - 1).map(lambda p: Fraction(p, q)))


def fractions_between(low: Fraction, high: Fraction) -> SearchStrategy[Fraction]:
    """The fractions from ``low`` to ``high`` with denominators up to 12, simplest first."""
    every = (
        Fraction(p, q) for q in range(2, 13) for p in range(ceil(low * q), floor(high * q) + 1)
    )
    return st.sampled_from(list(dict.fromkeys(every)))


def colourings(graph: GraphLike) -> SearchStrategy[dict[Hashable, int]]:
    """``{node: 0 or 1}`` for the nodes of a graph. They shrink toward all 0."""
    labels = load_graph(graph).labels
    bits = st.lists(_BIT, min_size=len(labels), max_size=len(labels))
    return bits.map(lambda colours: dict(zip(labels, colours, strict=True)))


def pairs(*, max_q: int = 40) -> SearchStrategy[Pair]:
    """Admissible pairs (p, q). They shrink to small q, and at last to (1,3)."""

    def with_sum_even(q: int) -> SearchStrategy[Pair]:
        return st.integers(1, (q - 1) // 2).map(lambda b: Pair.of(q - 2 * b, q))

    return st.integers(3, whole("max_q", max_q, 3)).flatmap(with_sum_even)


def runs(
    *,
    graph: GraphLike | SearchStrategy[GraphLike] = None,
    lam: Lambda | SearchStrategy[Lambda] | None = None,
    process: str | None = None,
    stable: bool = True,
) -> SearchStrategy[Run]:
    """Legal runs from any colouring and in any order, to stability unless ``stable`` is false.

    ``graph`` and ``lam`` are values or strategies; they default to ``graphs()`` and ``lambdas()``.
    """
    if not isinstance(graph, SearchStrategy):
        graph = graphs() if graph is None else st.just(load_graph(graph))
    if not isinstance(lam, SearchStrategy):
        lam = lambdas() if lam is None else st.just(Rule.of(lam))
    return _runs(graph.map(load_graph), lam.map(Rule.of), _processes(process), stable)


def _processes(process: str | None) -> SearchStrategy[str]:
    return st.sampled_from(PROCESSES if process is None else [process_name(process)])


@st.composite
def _runs(
    draw: DrawFn,
    graphs: SearchStrategy[Graph],
    rules: SearchStrategy[Rule],
    processes: SearchStrategy[str],
    stable: bool,
) -> Run:
    rule, process, graph = draw(rules), draw(processes), draw(graphs)
    colours: list[int] = []
    for v, around in enumerate(graph.neighbours):
        # A 0 means "in conflict with my first neighbour", which survives the loss of other nodes.
        clash = colours[around[0]] ^ (process == "majority") if around and around[0] < v else 0
        colours.append(clash ^ draw(_BIT))

    def choose(ready: list[int]) -> int | None:
        if not stable and draw(st.integers(0, 7)) == 0:
            return None
        return ready[draw(st.integers(0, len(ready) - 1))]

    return walk(graph, rule, process, colours, choose)


def tower_runs(*, process: str | None = None) -> SearchStrategy[Run]:
    """Runs to stability on layered graphs, whose lowest nodes switch more than 1/λ times.

    λ is from 1/5 to 3/5. They shrink to fewer and narrower layers.
    """
    return _tower_runs(fractions_between(Fraction(1, 5), Fraction(3, 5)), _processes(process))


@st.composite
def _tower_runs(
    draw: DrawFn, lambdas: SearchStrategy[Fraction], processes: SearchStrategy[str]
) -> Run:
    lam, process = draw(lambdas), draw(processes)
    height = floor(1 / lam) + draw(st.integers(3, 4))
    graph, colours = tower(lam, process, [0, 0, *(draw(_SELDOM) for _ in range(height - 2))])
    detours = draw(st.sets(st.integers(0, 3 * graph.n), max_size=3))
    steps = iter(range(graph.m + 1))

    def choose(ready: list[int]) -> int:
        return ready[-1] if next(steps) in detours else ready[0]

    return walk(graph, Rule(lam), process, colours, choose)
