"""The CPS's linear program, solved without a solver.

Let y(v) be the dual price of a conflict at v. A switch of v pays for its waste with the switch
itself and with the conflicts that it moves to dearer neighbours:

    waste(v)·y(v) = 1 + the sum of the spare(v) largest gains y(u) − y(v),

where a fraction of a neighbour counts by its fraction. So y(v) depends on dearer nodes only, and
the prices settle in decreasing order, as distances do in Dijkstra's algorithm. Sending every
conflict along the gains that were counted gives a CPS of the same value.
"""

import heapq
import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from ..model.cps import Amount
from .models import Model
from .program import MAX_DENOMINATOR, Dual, common_denominator

_GRID = 10**30

Rounding = Callable[[Fraction], Fraction]


def _rounding(grid: bool, direction: Callable[[Fraction], int]) -> Rounding:
    def apply(value: Fraction) -> Fraction:
        if grid:
            return Fraction(direction(value * _GRID), _GRID)
        if value.denominator > MAX_DENOMINATOR:
            raise OverflowError
        return value

    return apply


@dataclass(frozen=True)
class Prices:
    """The prices, the nodes from dearest to cheapest, and each node's outputs with their share."""

    model: Model
    y: list[Fraction]
    order: list[int]
    outputs: list[list[tuple[int, Amount]]]

    @classmethod
    def settle(cls, model: Model, *, grid: bool = False) -> "Prices":
        """Exact prices, or prices rounded up to a grid, which keeps them feasible."""
        up, n = _rounding(grid, math.ceil), model.graph.n
        income: list[Amount] = [1] * n
        spent = [waste for waste, _ in model.costs]
        room = [spare for _, spare in model.costs]
        y = [up(1 / Fraction(spent[v])) if model.arcs[v] else Fraction(0) for v in range(n)]
        # The float only speeds comparisons up: rounding is monotone, and ties go to the fraction.
        heap = [(-float(y[v]), -y[v], v) for v in range(n) if model.arcs[v]]
        heapq.heapify(heap)
        outputs: list[list[tuple[int, Amount]]] = [[] for _ in range(n)]
        settled: dict[int, None] = {}
        while heap:
            u = heapq.heappop(heap)[2]
            if u in settled:
                continue
            settled[u] = None
            for v in model.arcs[u]:
                if v not in settled and room[v] and y[u] > y[v]:
                    share = min(1, room[v])
                    outputs[v].append((u, share))
                    room[v] -= share
                    spent[v] += share
                    income[v] += share * y[u]
                    y[v] = up(Fraction(income[v]) / spent[v])
                    heapq.heappush(heap, (-float(y[v]), -y[v], v))
        return cls(model, y, list(settled), outputs)

    def dual(self) -> Dual:
        """Multipliers of the three conditions, in the layout of the CPS models."""
        graph, y = self.model.graph, self.y
        dual: dict[int, Amount] = {}
        for v in self.order:
            dual[2 * graph.m + v] = y[v]
            outputs, spare = self.outputs[v], self.model.costs[v][1]
            margin: Amount = 0  # the gain of one more conflict than condition 2 allows
            if sum(share for _, share in outputs) == spare:
                dearest = y[outputs[-1][0]] if outputs else max(y[u] for u in self.model.arcs[v])
                margin = dual[2 * graph.m + graph.n + v] = max(0, dearest - y[v])
            for u, _ in outputs:
                dual[self.model.arcs[v][u] - graph.n] = y[u] - y[v] - margin
        return {row: value for row, value in dual.items() if value > 0}

    def solution(self, *, grid: bool = False) -> list[Amount]:
        """The CPS that follows the outputs, cheapest node first."""
        down = _rounding(grid, math.floor)
        x: list[Amount] = [0] * len(self.model.program.ceilings)
        budget: list[Amount] = self.model.graph.degrees.tolist()
        for v in reversed(self.order):
            spent = self.model.costs[v][0] + sum(share for _, share in self.outputs[v])
            x[v] = down(Fraction(budget[v]) / spent)
            for u, share in self.outputs[v]:
                x[self.model.arcs[v][u]] = sent = x[v] if share == 1 else x[v] * share
                budget[u] += sent
        return x

    def integer_solution(self) -> list[Amount]:
        """A good integer CPS: each node, cheapest first, does what is worth most at the prices."""
        price = [float(value) for value in self.y]
        rank = {v: i for i, v in enumerate(self.order)}
        x: list[Amount] = [0] * len(self.model.program.ceilings)
        budget: list[int] = self.model.graph.degrees.tolist()
        for v in reversed(self.order):
            waste, spare = self.model.costs[v]
            later = sorted((u for u in self.model.arcs[v] if rank[u] < rank[v]), key=rank.__getitem__)
            near = budget[v] // (waste + sum(share for _, share in self.outputs[v]))
            plans = []
            for s in range(near, min(near + 1, budget[v] // waste) + 1):
                total = min(math.floor(spare * s), math.floor(budget[v] - waste * s))
                sent = [max(0, min(s, total - i * s)) for i in range(len(later))]
                plans.append((s + sum(c * price[u] for u, c in zip(later, sent, strict=True)), s, sent))
            _, x[v], sent = max(plans)
            for u, c in zip(later, sent, strict=True):
                x[self.model.arcs[v][u]] = c
                budget[u] += c
        return x


def solve_directly(model: Model) -> tuple[Prices, list[Amount], Dual]:
    """An optimal CPS and its dual; on a fine grid if the exact ones have too many digits."""
    try:
        prices = Prices.settle(model)
        x, dual = prices.solution(), prices.dual()
        if common_denominator(x) and common_denominator(dual.values()):
            return prices, x, dual
    except OverflowError:
        pass
    prices = Prices.settle(model, grid=True)
    return prices, prices.solution(grid=True), prices.dual()
