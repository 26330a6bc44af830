"""The CPS's integer program in the form that solvers finish fastest.

It has the same integer solutions. No certificate depends on it.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from pulp import LpAffineExpression, LpInteger, LpVariable, lpSum

from ..model.cps import Amount
from ..model.rule import Rule
from ..support.clock import Clock
from .formulation import Formulation
from .models import Model
from .solvers.direct import Prices

_COARSE = 4  # up to this denominator of λ, solvers cut the fractional conditions well by themselves
_CUTS_PER_NODE = 8  # more of them slow the solver down by more than they gain


def coarsened(model: Model) -> Model:
    """The model at the simplest λ that has the same integer solutions.

    In integers, conditions 1, 1R and 2 all read λ·k ≤ j with k = deg·s. So λ may rise to the next
    fraction whose denominator is at most the largest k. A solver cannot tell 0.33333334 from 1/3,
    but it can tell that fraction from 1/3.
    """
    lam = model.rule.lam
    if lam is None or model.counts_removals:
        return model
    degrees = model.network.degrees.tolist()
    largest = max(degree * s for degree, s in zip(degrees, model.most_switches, strict=True))
    if not largest or lam.denominator <= largest:
        return model
    near = lam.limit_denominator(largest)
    if near < lam:
        near = _next_fraction(near, largest)
    return replace(model, network=replace(model.network, rule=Rule(near)))


def _next_fraction(fraction: Fraction, largest: int) -> Fraction:
    """The least fraction above a/b with a denominator up to ``largest``: c/d with b·c − a·d = 1."""
    a, b = fraction.as_integer_ratio()
    d = largest - (largest + pow(a, -1, b)) % b
    return Fraction((1 + a * d) // b, d)


class Strengthened(Formulation):
    """The CPS, with an integer variable for each fractional multiple of s to branch on.

    ``start`` is the given integer solution, extended to those variables.
    """

    def __init__(self, model: Model, solution: Sequence[Amount]) -> None:
        self.start = list(solution)
        self._is_fine = model.rule.lam is not None and model.rule.lam.denominator > _COARSE
        super().__init__(model, integer=True)

    def wasted(self, v: int) -> LpAffineExpression:
        waste = self.model.costs[v].waste
        if not self._is_fine or waste.denominator == 1:
            return super().wasted(v)
        whole = self._new_variable("wasted", v, waste, math.ceil(waste * self.start[v]))
        self.require(super().wasted(v) <= whole, "round_up", v)
        return lpSum([whole])

    def created(self, v: int) -> LpAffineExpression:
        spare = self.model.costs[v].spare
        if not self._is_fine or spare.denominator == 1 or self.model.costs[v].gap:
            return super().created(v)
        whole = self._new_variable("created", v, spare, math.floor(spare * self.start[v]))
        self.require(whole <= super().created(v), "round_down", v)
        return lpSum([whole])

    def _new_variable(self, family: str, v: int, per_switch: Amount, start: int) -> LpVariable:
        ceiling = math.ceil(per_switch * self.model.most_switches[v])
        variable = self.problem.add_variable(self.model.name_of(family, v), 0, ceiling, LpInteger)
        self.variables.append(variable)
        self.start.append(start)
        return variable

    def add_rounding_cuts(self, prices: Prices, clock: Clock) -> None:
        """Round condition 1, for all outputs and for those to the best-paying neighbours."""
        for v in prices.order:
            if not clock.left():
                return
            cost = self.model.costs[v]
            neighbours = sorted(self.model.arcs[v], key=lambda u: prices.price[u], reverse=True)
            if not cost.gap:
                self._add_rounding_cut("rounded", v, neighbours, cost.spare)
            for k in range(min(len(neighbours), _CUTS_PER_NODE)):
                weight = sum(self.weight(v, u) for u in neighbours[:k])
                if weight < cost.spare:
                    self._add_rounding_cut(f"rounded_{k}", v, neighbours[:k], weight)

    def _add_rounding_cut(self, family: str, v: int, receivers: list[int], j: Amount) -> None:
        """Mixed-integer rounding, for outputs that carry X ≤ j·s.

        Condition 1 gives X + waste·s ≤ supply + c_in. With supply = a·(waste + j) + rest, every
        whole s has X ≤ j·a + (rest − waste)·(s − a) + c_in.
        """
        waste = self.model.costs[v].waste
        a, rest = divmod(self.model.supplies[v], waste + j)
        if rest:
            slope = rest - waste
            sent = lpSum(self.c[v, u] for u in receivers)
            allowed = float(j * a - slope * a) + float(slope) * self.s[v] + self.c_in(v)
            self.require(sent <= allowed, family, v)
