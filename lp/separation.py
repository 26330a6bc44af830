"""Finding the cliques and odd cycles whose inequality a fractional solution breaks."""

import heapq
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TypeAlias

from ..support.clock import Clock
from .models import Cut, Model
from .solvers.hint import Hint
from .solvers.relaxation import Relaxation

_ROUNDS = 40  # of solving and adding cuts; later ones hardly move the bound
_WORTHWHILE = 0.02  # conflicts by which a cut must be broken
_PROMISING = 0.5  # the loss of an edge from which a clique is grown
_MOST_VISITS = 2000  # in the search for one cycle
_BINDING = 1e-9  # a smaller multiplier is a solver's noise

Loss: TypeAlias = list[dict[int, float]]
"""``loss[v][u]``: the conflicts that the edge uv loses in a fractional solution."""
Broken: TypeAlias = Iterator[tuple[float, Cut]]
"""Cuts, each after the amount by which the solution breaks it."""


def _cliques(loss: Loss, v: int) -> Broken:
    """Grow a clique greedily from each edge of v, and offer it at each size."""
    for u in loss[v]:
        if u < v or loss[v][u] < _PROMISING:
            continue
        nodes = [v, u]
        total = loss[v][u]
        gains = {w: loss[v][w] + loss[u][w] for w in loss[v].keys() & loss[u].keys()}
        while gains:
            best, _ = max(gains.items(), key=lambda item: item[1])
            nodes.append(best)
            total += gains[best]
            gains = {w: gain + loss[best][w] for w, gain in gains.items() if w in loss[best]}
            cut = Cut("clique", tuple(sorted(nodes)))
            yield total - cut.max_cut(), cut


def _odd_cycle(loss: Loss, v: int) -> Broken:
    """The shortest odd closed walk through v with lengths 1 − loss, if it is a cycle below 1.

    This is Dijkstra's algorithm on pairs of a node and a parity, among the nodes from v on.
    """
    heap: list[tuple[float, int, tuple[int, ...]]] = [(0.0, 0, (v,))]
    visited: set[tuple[int, int]] = set()
    while heap and len(visited) < _MOST_VISITS:
        length, hops, path = heapq.heappop(heap)
        here = path[-1]
        parity = hops % 2
        if (here, parity) in visited:
            continue
        visited.add((here, parity))
        if here == v and parity == 1:
            if len(set(path)) == hops and hops > 3:  # a triangle is found as a clique
                yield 1 - length, Cut("cycle", path[1:])
            return
        for u, lost in loss[here].items():
            longer = length + max(0.0, round(1 - lost, 6))  # so that ties go to fewer hops
            if longer < 1 and u >= v and (u, 1 - parity) not in visited:
                heapq.heappush(heap, (longer, hops + 1, (*path, u)))


def violated_cuts(model: Model, x: Sequence[float], clock: Clock) -> list[Cut]:
    """Cuts that ``x`` breaks, worst first, and no more than the graph has edges."""
    arcs = model.arcs
    loss = [
        {u: 2 * (x[arcs[v][u]] + x[arcs[u][v]]) - x[u] - x[v] for u in arcs[v]}
        for v in range(model.graph.n)
    ]
    excess_of = {}
    for v in range(model.graph.n):
        if not clock.left():
            break
        for excess, cut in (*_cliques(loss, v), *_odd_cycle(loss, v)):
            if excess > _WORTHWHILE:
                excess_of[cut] = excess
    worst_first = sorted(excess_of, key=lambda cut: excess_of[cut], reverse=True)
    return worst_first[: model.graph.m]


def with_cuts(model: Model, clock: Clock) -> tuple[Model, Hint]:
    """Add violated cuts in rounds. Returns the model with those that bind, and its solution."""
    relaxation = Relaxation(model.program, clock)
    cuts: list[Cut] = []
    latest = relaxation.solve({})
    solved = latest  # the last round that the solver finished, and whose cuts were looked for
    for _ in range(_ROUNDS):
        if latest.x is None:
            break
        solved = latest
        fresh = violated_cuts(model, latest.x, clock)
        if not fresh:
            break
        cuts += fresh
        relaxation.add([model.cut_row(cut) for cut in fresh])
        latest = relaxation.solve({})
    if solved.y is None:
        return model, solved

    first_cut = len(model.program.rows)
    multipliers = list(solved.y[:first_cut])
    binding = []
    for cut, multiplier in zip(cuts, solved.y[first_cut:], strict=False):
        if multiplier > _BINDING:
            binding.append(cut)
            multipliers.append(multiplier)
    finished = latest is solved and clock.left() > 0
    return replace(model, cuts=binding), Hint(finished, solved.x, multipliers)
