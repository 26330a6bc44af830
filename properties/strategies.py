"""Strategies for graphs, λ, colourings, runs and pairs. Each shrinks toward its plainest case."""

from collections.abc import Hashable, Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import count, cycle, islice
from math import ceil, floor
from operator import mul
from typing import TypeVar, Unpack

import numpy as np
from hypothesis import strategies as st
from hypothesis.strategies import DrawFn, SearchStrategy

from ..formats.load import GraphLike, ReadOptions
from ..formats.load import graph as load_graph
from ..model.graph import Graph
from ..model.network import Network
from ..model.rule import MAX_DIGITS, PROCESSES, Lambda, Rule, process_name
from ..model.run import Run
from ..model.sequences import Pair
from ..support.arguments import whole
from ..support.keywords import checks_keywords
from .features import Features, Thresholds, Weights
from .seeded import SMALL_INTEGER
from .walk import (
    follow,
    longest_run,
    tense_colours,
    thrifty_run,
    tower,
    tower_widths,
    walk,
    with_fixed,
)
from .wide import wide_graph, wide_run

T = TypeVar("T")

_MAX_NODES = 100  # Hypothesis gives up on an example of more than a few thousand choices
_MANY_VALUES = 13  # of weights or the like, before they repeat
_DEFAULT_NODES = 8
_SOLVED_NODES = 9  # the longest run of such a graph takes a few milliseconds
_MAX_DENOMINATOR = 12  # of fractions_between
_COIN = st.booleans()
_BIT = _COIN.map(int)
_SIGN = st.sampled_from([1, -1])
_FIXED_COLOUR = st.sampled_from([None, 0, 1])
_SELDOM = st.sampled_from([0, 0, 0, 1])
_GO_ON = st.integers(0, 7)  # an unfinished run stops at 0, so after seven steps on average


def graphs(
    *,
    min_nodes: int = 1,
    max_nodes: int = _DEFAULT_NODES,
    weights: Weights | None = None,
    stubborn: bool = False,
    thresholds: Thresholds | None = None,
) -> SearchStrategy[Graph]:
    """Simple graphs on the nodes 0 … n−1, sparse to complete. They shrink to fewer nodes and edges.

    Parameters
    ----------
    min_nodes, max_nodes
        The range of n, which is at most 100.
    weights
        ``"positive"`` or ``"signed"``, for whole weights up to 99. They shrink to 1.
    stubborn
        Whether some nodes may be stubborn, with a fixed colour or an open one.
    thresholds
        ``"own"`` or ``"one-way"``: every node has thresholds of its own, under which runs end.

    Examples
    --------
    >>> from hypothesis import find
    >>> from switchbound.properties import graphs
    >>> star = find(graphs(), lambda graph: graph.degrees.max() >= 3)
    >>> star.n, star.m
    (4, 3)
    >>> find(graphs(weights="signed"), lambda graph: graph.weights.sum() < 0).weights.tolist()
    [-1]
    """
    features = Features.of(weights, stubborn, thresholds)
    low = whole("min_nodes", min_nodes, 0, _MAX_NODES)
    return networks_on(_graphs(low, whole("max_nodes", max_nodes, low, _MAX_NODES)), features)


def networks_on(plain: SearchStrategy[Graph], features: Features) -> SearchStrategy[Graph]:
    """These graphs, with drawn weights, stubborn nodes and thresholds."""
    return _networks(plain, features) if features else plain


@st.composite
def _networks(draw: DrawFn, plain: SearchStrategy[Graph], features: Features) -> Graph:
    """The values are drawn first and repeat over the graph, so they survive when it shrinks."""

    def repeating(values: SearchStrategy[T], wanted: object) -> Iterator[T]:
        short, long = st.lists(values, min_size=1), st.lists(values, min_size=_MANY_VALUES)
        return cycle(draw(short | long) if wanted else [])

    sizes = st.integers(1, draw(st.sampled_from((SMALL_INTEGER, 5, 2))))
    signs = _SIGN if features.weights == "signed" else st.just(1)
    weights = repeating(st.builds(mul, sizes, signs), features.weights)
    minds = repeating(st.tuples(_SELDOM, _FIXED_COLOUR), features.stubborn)
    pairs = features.lively_pairs if draw(_COIN) else features.share_pairs
    shares = repeating(st.sampled_from(pairs), features.thresholds)
    graph = draw(plain)
    return replace(
        graph,
        weights=np.fromiter(weights, np.int64, graph.m) if features.weights else None,
        stubborn={v: colour for v, (held, colour) in enumerate(islice(minds, graph.n)) if held},
        shares=list(islice(shares, graph.n)) if features.thresholds else None,
    )


@st.composite
def _graphs(draw: DrawFn, low: int, high: int) -> Graph:
    keep_isolated = draw(_COIN)
    thin = draw(_COIN)
    n = draw(st.integers(low, high))
    # Pairs in this order keep their meaning when n shrinks.
    edges = [(u, v) for v in range(n) for u in range(v) if draw(_COIN)]
    if thin:
        edges = [pair for pair in edges if draw(_COIN)]
    if not keep_isolated:  # so that a node goes with its last edge, wherever it stands
        used = sorted({v for pair in edges for v in pair})
        new_index = {v: index for index, v in enumerate(used)}
        n = max(low, len(used))
        edges = [(new_index[u], new_index[v]) for u, v in edges]
    return wide_graph(Graph.from_pairs(range(n), edges))


@st.composite
def varied_towers(draw: DrawFn, rule: Rule, max_nodes: int) -> Graph:
    """Towers for this rule, cut off at a drawn size, often with a few edges added or removed.

    Random graphs seldom have a run that is longer than n. These often do.
    """
    n = min(max_nodes, draw(st.integers(1, 3 * max_nodes)))  # mostly the largest, yet it shrinks
    widths = tower_widths(rule.lam, [0] * n)
    layer_of: list[int] = []
    for layer, width in enumerate(widths):
        layer_of += [layer] * min(width, n - len(layer_of))
    edges = {(u, v) for v in range(n) for u in range(v) if layer_of[u] + 1 == layer_of[v]}
    varied = draw(_COIN)
    for v in range(1, n):
        if draw(_SELDOM) and varied:
            edges ^= {(draw(st.integers(0, v - 1)), v)}
    return Graph.from_pairs(range(n), sorted(edges))


def lambdas(*, max_denominator: int = 20) -> SearchStrategy[Fraction]:
    """Fractions with 0 < λ < 1. They shrink to small denominators, and at last to 1/2.

    Parameters
    ----------
    max_denominator
        The largest denominator.

    Examples
    --------
    >>> from hypothesis import find
    >>> from switchbound.properties import lambdas
    >>> find(lambdas(), lambda lam: lam < 0.25)
    Fraction(1, 5)
    """
    denominators = st.integers(2, whole("max_denominator", max_denominator, 2, 10**MAX_DIGITS))
    return denominators.flatmap(lambda q: st.integers(1, q - 1).map(lambda p: Fraction(p, q)))


def fractions_between(low: Fraction, high: Fraction) -> SearchStrategy[Fraction]:
    """The fractions from ``low`` to ``high`` with denominators up to 12, simplest first."""
    return st.sampled_from(_fractions(low, high))


def _fractions(low: Fraction, high: Fraction) -> list[Fraction]:
    every = [
        Fraction(p, q)
        for q in range(2, _MAX_DENOMINATOR + 1)
        for p in range(ceil(low * q), floor(high * q) + 1)
    ]
    return list(dict.fromkeys(every))


@checks_keywords
def colourings(
    graph: GraphLike, **reading: Unpack[ReadOptions]
) -> SearchStrategy[dict[Hashable, int]]:
    """``{node: 0 or 1}`` for the nodes of a graph. They keep any fixed colours, and shrink to 0.

    Parameters
    ----------
    graph
        Anything that ``switchbound.graph`` reads.
    **reading
        The options of ``switchbound.graph``.

    Examples
    --------
    >>> from hypothesis import find
    >>> from switchbound.properties import colourings
    >>> find(colourings([("a", "b")]), lambda colours: colours["b"] == 1)
    {'a': 0, 'b': 1}
    """
    loaded = load_graph(graph, **reading)
    fixed = {loaded.labels[v]: c for v, c in loaded.stubborn.items() if c is not None}
    bits = st.lists(_BIT, min_size=loaded.n, max_size=loaded.n)
    return bits.map(lambda colours: dict(zip(loaded.labels, colours, strict=True)) | fixed)


def pairs(*, max_q: int = 40) -> SearchStrategy[Pair]:
    """Admissible pairs (p, q) of the lower-bound constructions. They shrink to (1, 3).

    Parameters
    ----------
    max_q
        The largest q.

    Examples
    --------
    >>> from hypothesis import find
    >>> from switchbound.properties import pairs
    >>> pair = find(pairs(), lambda pair: pair.p > 1)
    >>> pair.p, pair.q
    (2, 4)
    """

    def with_sum_even(q: int) -> SearchStrategy[Pair]:
        return st.integers(1, (q - 1) // 2).map(lambda b: Pair.of(q - 2 * b, q))

    return st.integers(3, whole("max_q", max_q, 3)).flatmap(with_sum_even)


@checks_keywords
def runs(
    *,
    graph: GraphLike | SearchStrategy[GraphLike] | None = None,
    lam: Lambda | SearchStrategy[Lambda] | None = None,
    process: str | None = None,
    stable: bool = True,
    **reading: Unpack[ReadOptions],
) -> SearchStrategy[Run]:
    """Legal runs. Some start from any colouring and take any order, and the others are long.

    A long run is a longest one if the graph has up to 9 nodes, and weights that fit in 64 bits.
    Otherwise it starts with many conflicts, and removes as few as it can at each step.

    Parameters
    ----------
    graph
        A graph, or a strategy for graphs. The default has up to 8 nodes: ``graphs()``, and layered
        graphs that have long runs. For networks, give one, or ``graphs(weights=...)`` or the like.
    lam
        λ or ``"basic"``, or a strategy for them. The default is ``lambdas()``, with more weight on
        small values.
    process
        ``"majority"`` or ``"minority"``. The default is both.
    stable
        If false, a run may end while a node can still switch.
    **reading
        The options of ``switchbound.graph``.

    Examples
    --------
    >>> from hypothesis import find
    >>> from switchbound.properties import runs
    >>> run = find(runs(lam="1/3"), lambda run: run.switches > run.graph.n)
    >>> run.graph.n <= 8
    True
    """
    given_graphs = None
    if isinstance(graph, SearchStrategy):
        given_graphs = graph.map(lambda drawn: load_graph(drawn, **reading))
    elif graph is not None:
        given_graphs = st.just(load_graph(graph, **reading))
    rules = None
    if isinstance(lam, SearchStrategy):
        rules = lam.map(Rule.of)
    elif lam is not None:
        rules = st.just(Rule.of(lam))
    return _runs(given_graphs, rules, _processes(process), stable)


_ANY_GRAPH = graphs()
_ANY_LAMBDA = lambdas()
# At these λ, a tower of 8 nodes has a run of more than 8 switches.
_SMALL_LAMBDAS = fractions_between(Fraction(1, _MAX_DENOMINATOR), Fraction(1, 3))


def _processes(process: str | None) -> SearchStrategy[str]:
    return st.sampled_from(PROCESSES if process is None else [process_name(process)])


@st.composite
def _runs(
    draw: DrawFn,
    given_graphs: SearchStrategy[Graph] | None,
    given_rules: SearchStrategy[Rule] | None,
    processes: SearchStrategy[str],
    stable: bool,
) -> Run:
    long = draw(_COIN)
    on_tower = long and given_graphs is None and not draw(_SELDOM)
    if given_rules is not None:
        rule = draw(given_rules)
    else:
        rule = Rule(draw(_SMALL_LAMBDAS if on_tower else _ANY_LAMBDA))
    process = draw(processes)
    if on_tower:
        graph = draw(varied_towers(rule, _DEFAULT_NODES))
    else:
        graph = draw(_ANY_GRAPH if given_graphs is None else given_graphs)
    make = _long_run if long else _free_run
    return wide_run(make(draw, Network(graph, rule, process), stable))


def _free_run(draw: DrawFn, network: Network, stable: bool) -> Run:
    """A run in which every colour and every step is drawn."""
    colours: list[int] = []
    for v, around in enumerate(network.graph.neighbours):
        # A drawn 0 means "in conflict with my first neighbour", which survives the loss of others.
        plainest = 0
        if around and around[0] < v:
            plainest = colours[around[0]] ^ 1 ^ network.alike
        colours.append(plainest ^ draw(_BIT))

    def choose(ready: list[int]) -> int | None:
        if not stable and not draw(_GO_ON):
            return None
        return ready[draw(st.integers(0, len(ready) - 1))]

    return walk(network, with_fixed(network, colours), choose)


def _long_run(draw: DrawFn, network: Network, stable: bool) -> Run:
    graph = network.graph
    if graph.n <= _SOLVED_NODES and network.couplings.dtype != object:
        run = longest_run(network)
    else:
        colours = tense_colours(network)
        while draw(_COIN):
            colours[draw(st.integers(0, graph.n - 1))] ^= 1
        run = thrifty_run(network, with_fixed(network, colours))
    length = run.switches
    if not stable and draw(_COIN):
        length = draw(st.integers(0, length))
    exchanged = draw(_BIT) if network.is_symmetric else 0
    return follow(network, run.colours ^ exchanged, run.schedule[:length].tolist())


def tower_runs(*, process: str | None = None) -> SearchStrategy[Run]:
    """Finished runs on layered graphs, whose lowest nodes switch more than 1/λ times.

    λ is from 1/5 to 3/5. They shrink to fewer and narrower layers.

    Parameters
    ----------
    process
        ``"majority"`` or ``"minority"``. The default is both.

    Examples
    --------
    >>> from hypothesis import find
    >>> from switchbound.properties import tower_runs
    >>> run = find(tower_runs(), lambda run: True)
    >>> int(run.counts.max()) > 1 / run.rule.lam
    True
    """
    lowest_first = sorted(_fractions(Fraction(1, 5), Fraction(3, 5)), key=lambda lam: 1 // lam)
    return _tower_runs(st.sampled_from(lowest_first), _processes(process))


@st.composite
def _tower_runs(
    draw: DrawFn, lambdas: SearchStrategy[Fraction], processes: SearchStrategy[str]
) -> Run:
    lam = draw(lambdas)
    process = draw(processes)
    height = floor(1 / lam) + draw(st.integers(3, 4))
    network, colours = tower(lam, process, [0, 0, *(draw(_SELDOM) for _ in range(height - 2))])
    # The steps that take the highest switchable node.
    detours = draw(st.sets(st.integers(0, min(3 * len(colours), SMALL_INTEGER)), max_size=3))
    steps = count()

    def choose(ready: list[int]) -> int:
        return ready[-1] if next(steps) in detours else ready[0]

    return wide_run(walk(network, colours, choose))
