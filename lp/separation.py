"""Finding the cliques and odd cycles whose inequality a fractional solution breaks."""

import heapq
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ..support.clock import Clock
from .hint import Hint
from .models import Cut, Model
from .relaxation import Relaxation

_WORTHWHILE = 0.02
_ROUNDS = 40

Loss = list[dict[int, float]]


def _cliques(loss: Loss, v: int) -> Iterator[tuple[float, Cut]]:
    """Grow a clique greedily from each edge of v, and offer it at each size."""
    for u in loss[v]:
        if u < v or loss[v][u] < 0.5:
            continue
        nodes, total = [v, u], loss[v][u]
        gains = {w: loss[v][w] + loss[u][w] for w in loss[v].keys() & loss[u].keys()}
        while gains:
            w = max(gains, key=gains.__getitem__)
            nodes.append(w)
            total += gains[w]
            gains = {x: gain + loss[w][x] for x, gain in gains.items() if x in loss[w]}
            cut = Cut("clique", tuple(sorted(nodes)))
            yield total - cut.max_cut(), cut


def _odd_cycle(loss: Loss, v: int) -> Iterator[tuple[float, Cut]]:
    """The shortest odd closed walk through v with lengths 1 − loss, if it is a cycle below 1."""
    heap: list[tuple[float, int, tuple[int, ...]]] = [(0.0, 0, (v,))]
    seen: set[tuple[int, int]] = set()
    while heap and len(seen) < 2000:
        length, hops, path = heapq.heappop(heap)
        if (path[-1], hops % 2) in seen:
            continue
        seen.add((path[-1], hops % 2))
        if path[-1] == v and hops % 2:
            if len(set(path)) == hops > 3:
                yield 1 - length, Cut("cycle", path[1:])
            return
        for u, value in loss[path[-1]].items():
            longer = length + max(0.0, round(1 - value, 6))
            if longer < 1 and u >= v and (u, 1 - hops % 2) not in seen:
                heapq.heappush(heap, (longer, hops + 1, (*path, u)))


def violated_cuts(model: Model, x: Sequence[float], clock: Clock) -> list[Cut]:
    """Cuts that ``x`` breaks, worst first."""
    loss = [
        {u: 2 * (x[j] + x[model.arcs[u][v]]) - x[u] - x[v] for u, j in around.items()}
        for v, around in enumerate(model.arcs)
    ]
    found = {}
    for v in range(model.graph.n):
        if not clock.left():
            break
        for excess, cut in (*_cliques(loss, v), *_odd_cycle(loss, v)):
            if excess > _WORTHWHILE:
                found[cut] = excess
    return sorted(found, key=found.__getitem__, reverse=True)[: model.graph.m]


def with_cuts(model: Model, clock: Clock) -> tuple[Model, Hint]:
    """Add violated cuts in rounds. Returns the model with those that bind, and its solution."""
    relaxation, plain = Relaxation(model.program, clock), len(model.program.rows)
    cuts: list[Cut] = []
    best = hint = relaxation.solve({})
    for _ in range(_ROUNDS):
        if hint.x is None:
            break
        best = hint
        fresh = violated_cuts(model, hint.x, clock)
        if not fresh:
            break
        cuts += fresh
        relaxation.add([model.cut_row(cut) for cut in fresh])
        hint = relaxation.solve({})
    if best.y is None:
        return model, best
    binding = [(cut, y) for cut, y in zip(cuts, best.y[plain:], strict=False) if y > 1e-9]
    multipliers = [*best.y[:plain], *(y for _, y in binding)]
    finished = hint is best and clock.left() > 0
    return replace(model, cuts=[cut for cut, _ in binding]), Hint(finished, best.x, multipliers)
