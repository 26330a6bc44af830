"""The CPS's linear program, solved exactly and without a solver.

The price y(v) of a conflict at v is what one more conflict there would add to the optimum: the
multiplier of condition 1. A switch of v pays for its waste with the switch itself, and with what
it gains by moving conflicts to neighbours where their price is higher:

    waste(v)·y(v) = 1 + the sum of the spare(v) largest gains y(u) − y(v),

where a neighbour counts |w| times, and a fraction of one by its fraction. So y(v) depends on higher
prices only, and the prices settle in decreasing order, as distances do in Dijkstra's algorithm.
Sending every conflict along the gains that were counted gives a CPS of the same value.

A node with a ceiling on its switches has no use for conflicts, and so the price 0. If the two
thresholds of some node differ, the prices still give a bound and a solution, but not the best ones.
"""

import heapq
import math
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

from flint import fmpq, fmpz

from ...model.cps import Amount
from ...support.clock import Clock
from ..certificates.program import MAX_DENOMINATOR, Dual, common_denominator
from ..certificates.rationals import from_flint, to_flint
from ..models import Model

_GRID = fmpz(10**30)  # for numbers whose exact form is too long
_LONGEST = fmpz(MAX_DENOMINATOR)
_NODES_PER_LOOK = 4096  # at the clock; a smaller graph is always finished


def _exactly(value: fmpq) -> fmpq:
    if value.denominator > _LONGEST:
        raise OverflowError
    return value


def _up_to_grid(value: fmpq) -> fmpq:
    return fmpq((value * _GRID).ceil(), _GRID)


def _down_to_grid(value: fmpq) -> fmpq:
    return fmpq((value * _GRID).floor(), _GRID)


@dataclass(frozen=True)
class Prices:
    """The prices, the nodes by falling price, and each node's receivers with their share.

    A switch of v sends each receiver its share of conflicts. With the waste, that costs
    ``spent[v]`` conflicts.
    """

    model: Model
    price: list[fmpq]
    order: list[int]
    receivers: list[list[tuple[int, fmpq | int]]]
    spent: list[fmpq]

    @classmethod
    def settle(cls, model: Model, clock: Clock, *, grid: bool = False) -> "Prices":
        """Exact prices, or prices rounded up to a grid, which keeps them feasible.

        Raises TimeoutError if the graph is large and the clock runs out, and OverflowError if an
        exact price grows too long for a certificate.
        """
        rounded = _up_to_grid if grid else _exactly
        nodes = range(model.graph.n)
        arcs = model.arcs
        # Over the receivers so far, price = income / spent.
        income: list[fmpq | int] = [1 for _ in nodes]
        spent = [to_flint(cost.waste) for cost in model.costs]
        is_free = [cost.ceiling is None for cost in model.costs]
        price = [rounded(1 / spent[v]) if is_free[v] else fmpq(0) for v in nodes]
        room = [
            to_flint(cost.spare) if is_free[v] else fmpq(0) for v, cost in enumerate(model.costs)
        ]
        whole_room = [math.floor(cost.spare) for cost in model.costs]  # quicker to compare
        receivers: list[list[tuple[int, fmpq | int]]] = [[] for _ in nodes]

        # The float only speeds comparisons up: rounding is monotone, and ties go to the fraction.
        heap = [(-float(price[v]), -price[v], v) for v in nodes if is_free[v]]
        heapq.heapify(heap)
        settled: dict[int, None] = {}  # a set that keeps its order
        while heap:
            _, _, u = heapq.heappop(heap)
            if u in settled:
                continue
            settled[u] = None
            if len(settled) % _NODES_PER_LOOK == 0 and not clock.left():
                raise TimeoutError
            for v, j in arcs[u].items():
                if v not in settled and room[v] and price[u] != price[v]:
                    weight = model.weights[j]
                    share = weight if weight <= whole_room[v] else room[v]
                    whole_room[v] -= weight
                    receivers[v].append((u, share))
                    room[v] -= share
                    spent[v] += share
                    income[v] += share * price[u]
                    price[v] = rounded(income[v] / spent[v])
                    heapq.heappush(heap, (-float(price[v]), -price[v], v))
        return cls(model, price, list(settled), receivers, spent)

    def dual(self) -> Dual:
        """Multipliers of the three conditions. In the relaxed model, 1R stands for 1."""
        model = self.model
        price = self.price
        condition_1 = model.rows_of["condition_1R" if model.name == "relaxed" else "condition_1"]
        condition_2 = model.rows_of["condition_2"]
        condition_3 = model.rows_of["condition_3"]
        dual = {}
        for v in self.order:
            margin = self._margin(v)
            dual[condition_1[v]] = price[v]
            dual[condition_2[v]] = margin
            for u, _ in self.receivers[v]:
                dual[condition_3[model.arc_number(v, u)]] = price[u] - price[v] - margin
        return {row: from_flint(value) for row, value in dual.items() if value}

    def _margin(self, v: int) -> fmpq | int:
        """What v would gain by sending one more conflict than condition 2 allows."""
        receivers = self.receivers[v]
        spare = self.model.costs[v].spare
        sent = sum(share for _, share in receivers)
        if sent * spare.denominator != spare.numerator:
            return 0
        if receivers:
            last, _ = receivers[-1]
            return max(self.price[last], self.price[v]) - self.price[v]
        return max(self.price[u] for u in [v, *self.model.arcs[v]]) - self.price[v]

    def solution(self, *, grid: bool = False) -> list[Amount]:
        """The CPS in which each node, by rising price, spends all that it has on switches."""
        rounded = _down_to_grid if grid else _exactly
        x: list[Amount] = [0] * self.model.size
        conflicts: list[fmpq | int] = list(self.model.supplies)
        for v in reversed(self.order):
            s = rounded(conflicts[v] / self.spent[v])
            x[v] = from_flint(s)
            for u, share in self.receivers[v]:
                x[self.model.arcs[v][u]] = x[v] if share == 1 else from_flint(s * share)
                conflicts[u] += s * share
        return x


class Solved(NamedTuple):
    """A CPS and multipliers, which are both optimal unless the model has gaps."""

    prices: Prices
    solution: list[Amount]
    dual: Dual


def solve_directly(model: Model, clock: Clock) -> Solved:
    """Solve exactly, or on a fine grid if the exact numbers have too many digits."""
    with suppress(OverflowError):
        prices = Prices.settle(model, clock)
        solution = prices.solution()
        dual = prices.dual()
        if common_denominator(solution) and common_denominator(dual.values()):
            return Solved(prices, solution, dual)
    prices = Prices.settle(model, clock, grid=True)
    return Solved(prices, prices.solution(grid=True), prices.dual())
