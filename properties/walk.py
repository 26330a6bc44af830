"""Small runs in plain Python, so that a strategy can choose each step and needs no compiler."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from math import ceil

import numpy as np

from ..model.graph import Graph
from ..model.rule import Rule
from ..model.run import Run

Chooser = Callable[[list[int]], int | None]
"""Picks one of the switchable nodes, or None to stop."""


def walk(graph: Graph, rule: Rule, process: str, colours: Sequence[int], choose: Chooser) -> Run:
    """The run in which ``choose`` picks every step."""
    now, alike, around = list(colours), process == "minority", graph.neighbours
    need = graph.thresholds(rule).tolist()
    conflicts = [sum((now[u] == now[v]) == alike for u in around[v]) for v in range(graph.n)]
    schedule: list[int] = []
    while ready := [v for v in range(graph.n) if conflicts[v] >= need[v]]:
        # No run is longer than m. One step more lets a law report a faulty rule, and not hang.
        v = choose(ready) if len(schedule) <= graph.m else None
        if v is None:
            break
        schedule.append(v)
        now[v] ^= 1
        conflicts[v] = len(around[v]) - conflicts[v]
        for u in around[v]:
            conflicts[u] += 1 if (now[u] == now[v]) == alike else -1
    first, order = np.array(colours, dtype=np.int8), np.array(schedule, dtype=np.int32)
    return Run(graph, rule, process, first, order, stable=not ready)


def longest_run(graph: Graph, rule: Rule, process: str) -> Run:
    """A longest run over all 2^n colourings, for a graph of a few nodes."""
    masks = [sum(1 << u for u in around) for around in graph.neighbours]
    need, alike = graph.thresholds(rule).tolist(), process == "minority"
    best: dict[int, tuple[int, ...]] = {}

    def onward(state: int) -> tuple[int, ...]:
        if state not in best:
            best[state] = ()
            for v, mask in enumerate(masks):
                opponents = state if state >> v & 1 == alike else ~state
                if (opponents & mask).bit_count() >= need[v]:
                    best[state] = max(best[state], (v, *onward(state ^ 1 << v)), key=len)
        return best[state]

    start = max(range(1 << graph.n), key=lambda state: len(onward(state)))
    steps = iter(best[start])
    colours = [start >> v & 1 for v in range(graph.n)]
    return walk(graph, rule, process, colours, lambda _: next(steps, None))


def tower(lam: Fraction, process: str, extras: Sequence[int]) -> tuple[Graph, list[int]]:
    """Complete bipartite layers with every edge in conflict, numbered from the bottom.

    Each layer is just wide enough to overrule the one two below it, plus its entry in ``extras``.
    If the lowest switchable node always goes first, each layer switches once more than the next.
    """
    layers: list[range] = []
    for extra in extras:
        size = ceil(len(layers[-2]) * (1 + lam) / (1 - lam)) if len(layers) > 1 else 1
        start = layers[-1].stop if layers else 0
        layers.append(range(start, start + size + extra))
    edges = [(u, v) for k in range(1, len(layers)) for u in layers[k - 1] for v in layers[k]]
    colours = [k % 2 * (process == "majority") for k, layer in enumerate(layers) for _ in layer]
    return Graph.from_pairs(range(len(colours)), edges), colours
