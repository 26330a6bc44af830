"""Small runs in plain Python, so that a strategy can choose each step and needs no compiler."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from itertools import accumulate, pairwise, product
from math import ceil

import numpy as np

from ..model.graph import Array, Graph
from ..model.network import OPEN, Network
from ..model.rule import Rule
from ..model.run import Run, Walk
from ..search.states.small import longest_runs, switchable_sets, worst_runs
from ..search.states.subsystem import Subsystem
from .reference import Reference

Chooser = Callable[[list[int]], int | None]
"""Picks one of the switchable nodes, or None to stop."""

_HEAVIEST_PATH = 10**6  # products of a few such weights still fit in 64 bits


def reference_of(network: Network, colours: Array) -> Reference:
    """The plain reference, from the user's description of a network and nothing derived from it."""
    graph = network.graph
    return Reference(
        graph.edges.tolist(),
        dict(enumerate(colours.tolist())),
        network.rule.lam,
        network.process,
        weights=None if graph.weights is None else graph.weights.tolist(),
        stubborn=graph.stubborn,
        shares={v: pair for v, pair in enumerate(graph.shares or ()) if pair is not None},
    )


def walk(network: Network, colours: Sequence[int], choose: Chooser) -> Run:
    """The run in which ``choose`` picks every step."""
    state = Walk(network, colours)
    longest = network.graph.m if network.is_plain else network.longest_possible()
    # One step more lets a law report a faulty rule, and not hang.
    for _ in range(longest + 1):
        ready = state.switchable()
        node = choose(ready) if ready else None
        if node is None:
            break
        state.switch(node)
    return state.run()


def follow(
    network: Network,
    colours: Iterable[int],
    schedule: Iterable[int],
    *,
    finish: bool = False,
) -> Run:
    """The run that makes the legal steps of ``schedule``, and goes on to the end if ``finish``."""
    state = Walk(network, colours)

    def switch_where_legal(nodes: Iterable[int]) -> None:
        for node in nodes:
            if state.may_switch(node):
                state.switch(node)

    switch_where_legal(schedule)
    while finish and (ready := state.switchable()):
        switch_where_legal(ready)
    return state.run()


def thrifty_run(network: Network, colours: Sequence[int]) -> Run:
    """The run in which each step removes as few conflicts as it can, which tends to be long."""
    state = Walk(network, colours)
    degrees = network.degrees.tolist()
    while ready := state.switchable():
        state.switch(min(ready, key=lambda v: 2 * state.conflicts[v] - degrees[v]))
    return state.run()


def tense_colours(network: Network) -> list[int]:
    """A colouring with many conflicts: all edges, if the process and the graph allow that."""
    graph = network.graph
    start, couplings = graph.csr[0].tolist(), network.arc_couplings.tolist()
    colours: dict[int, int] = {}
    for root in range(graph.n):
        if root in colours:
            continue
        colours[root] = 0
        reached = [root]
        for v in reached:  # the list grows, as in a breadth-first search
            for arc, u in enumerate(graph.neighbours[v], start[v]):
                if u not in colours:
                    colours[u] = colours[v] ^ (couplings[arc] > 0)
                    reached.append(u)
    return with_fixed(network, [colours[v] for v in range(graph.n)])


def with_fixed(network: Network, colours: list[int]) -> list[int]:
    """These colours, but for the nodes whose colour is fixed."""
    allowed: list[int] = network.with_fixed(np.array(colours, np.int8)).tolist()
    return allowed


def longest_run(network: Network) -> Run:
    """A longest run over all colourings, for a network of a few nodes."""
    if network.is_plain:
        colours, schedules, lengths = longest_runs(network, 1)
        return follow(network, colours[0], schedules[0, : lengths[0]].tolist())
    network.require_64_bits("the longest run")
    first = network.with_fixed(np.zeros(network.graph.n, np.int8))
    free = np.flatnonzero(network.fixed == OPEN)
    if not len(free):
        return follow(network, first, [])
    colours, schedules, lengths = worst_runs(switchable_sets(Subsystem.of(network, free, first)))
    first[free] = colours[0]
    return follow(network, first, free[schedules[0, : lengths[0]]].tolist())


def tower_widths(lam: Fraction | None, extras: Sequence[int]) -> list[int]:
    """The widths of a tower's layers, from the bottom. ``lam`` is None for Rule I.

    Each layer is just wide enough to overrule the one two below it, plus its entry in ``extras``.
    """
    widths: list[int] = []
    for extra in extras:
        enough = 1 if len(widths) < 2 else _overruling(widths[-2], lam)
        widths.append(enough + extra)
    return widths


def growing_weights(lam: Fraction | None, edges: int, max_weight: int) -> list[int]:
    """The weights of a path of up to so many edges, each just heavy enough to overrule the last."""
    weights = [1]
    while len(weights) < edges and (weight := _overruling(weights[-1], lam)) <= max_weight:
        weights.append(weight)
    return weights


def weighted_path(lam: Fraction | None, edges: int) -> Graph:
    """A path with growing weights. Its longest run grows with the square of its length."""
    weights = growing_weights(lam, edges, _HEAVIEST_PATH)
    nodes = range(len(weights) + 1)
    return Graph.from_pairs(nodes, list(pairwise(nodes)), weights=weights)


def _overruling(weight: int, lam: Fraction | None) -> int:
    return weight + 1 if lam is None else ceil(weight * (1 + lam) / (1 - lam))


def tower_heights(
    lam: Fraction | None, heights: Iterable[int], max_edges: int, max_nodes: int | None = None
) -> list[int]:
    """Those of the heights at which the narrowest tower is within these limits."""

    def fits(widths: list[int]) -> bool:
        edges = sum(low * high for low, high in pairwise(widths))
        return edges <= max_edges and (max_nodes is None or sum(widths) <= max_nodes)

    return [height for height in heights if fits(tower_widths(lam, [0] * height))]


def tower(lam: Fraction | None, process: str, extras: Sequence[int]) -> tuple[Network, list[int]]:
    """Complete bipartite layers with every edge in conflict, numbered from the bottom.

    If the lowest switchable node always goes first, each layer switches once more than the next.
    """
    starts = list(accumulate(tower_widths(lam, extras), initial=0))
    layers = [range(start, stop) for start, stop in pairwise(starts)]
    edges = [edge for low, high in pairwise(layers) for edge in product(low, high)]
    network = Network(Graph.from_pairs(range(starts[-1]), edges), Rule(lam), process)
    return network, tense_colours(network)
