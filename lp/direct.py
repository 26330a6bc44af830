"""The CPS's linear program, solved without a solver.

Let y(v) be the dual price of a conflict at v. A switch of v pays for its waste with the switch
itself and with the conflicts that it moves to dearer neighbours:

    waste(v)·y(v) = 1 + the sum of the spare(v) largest gains y(u) − y(v),

where a fraction of a neighbour counts by its fraction. So y(v) depends on dearer nodes only, and
the prices settle in decreasing order, as distances do in Dijkstra's algorithm. Sending every
conflict along the gains that were counted gives a CPS of the same value.
"""

import heapq
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, TypeAlias

from flint import fmpq, fmpz

from ..model.cps import Amount
from ..support.clock import Clock
from .models import Model
from .program import MAX_DENOMINATOR, Dual, common_denominator

Rational: TypeAlias = Any
"""An int or FLINT's fmpq, which is as exact as a Fraction and ten times faster."""

_GRID, _LIMIT = fmpz(10**30), fmpz(MAX_DENOMINATOR)


def _amount(value: Rational) -> Amount:
    top, bottom = int(value.numerator), int(value.denominator)
    return top if bottom == 1 else Fraction(top, bottom)


def _rounding(grid: bool, *, up: bool) -> Callable[[Rational], Rational]:
    def apply(value: Rational) -> Rational:
        if grid:
            return fmpq((value * _GRID).ceil() if up else (value * _GRID).floor(), _GRID)
        if value.denominator > _LIMIT:
            raise OverflowError
        return value

    return apply


@dataclass(frozen=True)
class Prices:
    """The prices, the nodes from dearest to cheapest, and each node's outputs with their share.

    A switch of v costs it ``spent[v]`` conflicts: its waste and its outputs.
    """

    model: Model
    y: list[Rational]
    order: list[int]
    outputs: list[list[tuple[int, Rational]]]
    spent: list[Rational]

    @classmethod
    def settle(cls, model: Model, clock: Clock, *, grid: bool = False) -> "Prices":
        """Exact prices, or prices rounded up to a grid, which keeps them feasible.

        Raises TimeoutError if the graph is large and the clock runs out.
        """
        up, n, arcs = _rounding(grid, up=True), model.graph.n, model.arcs
        income: list[Rational] = [1] * n
        spent = [fmpq(waste.numerator, waste.denominator) for waste, _ in model.costs]
        room = [fmpq(spare.numerator, spare.denominator) for _, spare in model.costs]
        y = [up(1 / spent[v]) if arcs[v] else fmpq(0) for v in range(n)]
        whole = [spare.numerator // spare.denominator for _, spare in model.costs]
        # The float only speeds comparisons up: rounding is monotone, and ties go to the fraction.
        heap = [(-float(y[v]), -y[v], v) for v in range(n) if arcs[v]]
        heapq.heapify(heap)
        outputs: list[list[tuple[int, Rational]]] = [[] for _ in range(n)]
        settled: dict[int, None] = {}
        while heap:
            u = heapq.heappop(heap)[2]
            if u in settled:
                continue
            settled[u] = None
            if len(settled) % 4096 == 0 and not clock.left():
                raise TimeoutError
            for v in arcs[u]:
                if v not in settled and room[v] and y[u] != y[v]:
                    share = 1 if len(outputs[v]) < whole[v] else room[v]
                    outputs[v].append((u, share))
                    room[v] -= share
                    spent[v] += share
                    income[v] += share * y[u]
                    y[v] = up(income[v] / spent[v])
                    heapq.heappush(heap, (-float(y[v]), -y[v], v))
        return cls(model, y, list(settled), outputs, spent)

    def dual(self) -> Dual:
        """Multipliers of the three conditions, in the layout of the CPS models."""
        n, m, arcs, y = self.model.graph.n, self.model.graph.m, self.model.arcs, self.y
        dual = {}
        for v in self.order:
            dual[2 * m + v] = y[v]
            outputs, spare = self.outputs[v], self.model.costs[v][1]
            margin = 0  # the gain of one more conflict than condition 2 allows
            if sum(share for _, share in outputs) * spare.denominator == spare.numerator:
                dearest = y[outputs[-1][0]] if outputs else max(y[u] for u in arcs[v])
                margin = dual[2 * m + n + v] = max(dearest, y[v]) - y[v]
            for u, _ in outputs:
                dual[arcs[v][u] - n] = y[u] - y[v] - margin
        return {row: _amount(value) for row, value in dual.items() if value}

    def solution(self, *, grid: bool = False) -> list[Amount]:
        """The CPS that follows the outputs, cheapest node first."""
        down, graph = _rounding(grid, up=False), self.model.graph
        x: list[Amount] = [0] * (graph.n + 2 * graph.m)
        budget = graph.degrees.tolist()
        for v in reversed(self.order):
            s = down(budget[v] / self.spent[v])
            x[v] = _amount(s)
            for u, share in self.outputs[v]:
                x[self.model.arcs[v][u]] = x[v] if share == 1 else _amount(s * share)
                budget[u] += s * share
        return x

    def integer_solution(self) -> list[Amount]:
        """A good integer CPS: each node, cheapest first, does what is worth most at the prices."""
        graph, price = self.model.graph, [float(value) for value in self.y]
        rank = {v: i for i, v in enumerate(self.order)}
        x: list[Amount] = [0] * (graph.n + 2 * graph.m)
        budget: list[int] = graph.degrees.tolist()
        for v in reversed(self.order):
            (waste, spare), arcs = self.model.costs[v], self.model.arcs[v]
            later = sorted((u for u in arcs if rank[u] < rank[v]), key=rank.__getitem__)
            near, plans = int((budget[v] / self.spent[v]).floor()), []
            for s in (near, near + 1):
                unspent = budget[v] + -waste.numerator * s // waste.denominator
                if unspent >= 0:
                    total = min(spare.numerator * s // spare.denominator, unspent)
                    sent = [max(0, min(s, total - i * s)) for i in range(len(later))]
                    worth = s + sum(c * price[u] for u, c in zip(later, sent, strict=True))
                    plans.append((worth, s, sent))
            _, x[v], sent = max(plans)
            for u, c in zip(later, sent, strict=True):
                x[arcs[u]] = c
                budget[u] += c
        return x


def solve_directly(model: Model, clock: Clock) -> tuple[Prices, list[Amount], Dual]:
    """An optimal CPS and its dual; on a fine grid if the exact ones have too many digits."""
    try:
        prices = Prices.settle(model, clock)
        x, dual = prices.solution(), prices.dual()
        if common_denominator(x) and common_denominator(dual.values()):
            return prices, x, dual
    except OverflowError:
        pass
    prices = Prices.settle(model, clock, grid=True)
    return prices, prices.solution(grid=True), prices.dual()
