"""Small runs in plain Python, so that a strategy can choose each step and needs no compiler."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from itertools import accumulate, pairwise, product
from math import ceil

from ..model.graph import Graph
from ..model.network import Network
from ..model.rule import Rule
from ..model.run import Run, Walk
from ..search.states.small import longest_runs

Chooser = Callable[[list[int]], int | None]
"""Picks one of the switchable nodes, or None to stop."""


def walk(network: Network, colours: Sequence[int], choose: Chooser) -> Run:
    """The run in which ``choose`` picks every step."""
    state = Walk(network, colours)
    # No run is longer than m. One step more lets a law report a faulty rule, and not hang.
    for _ in range(network.graph.m + 1):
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
    if network.alike:
        return [0] * graph.n
    colours: dict[int, int] = {}
    for root in range(graph.n):
        if root in colours:
            continue
        colours[root] = 0
        reached = [root]
        for v in reached:  # the list grows, as in a breadth-first search
            for u in graph.neighbours[v]:
                if u not in colours:
                    colours[u] = 1 - colours[v]
                    reached.append(u)
    return [colours[v] for v in range(graph.n)]


def longest_run(network: Network) -> Run:
    """A longest run over all 2^n colourings, for a graph of a few nodes."""
    colours, schedules, lengths = longest_runs(network, 1)
    return follow(network, colours[0], schedules[0, : lengths[0]].tolist())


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
