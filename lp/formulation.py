"""The models, stated in PuLP. Each maximises Σ s(v), where s(v) counts the switches of node v.

A switch of v wastes at least waste(v) = λ·deg(v) conflicts, and creates at most
spare(v) = (1−λ)/2·deg(v). They are given to PuLP as floats, since PuLP 4 takes no fractions.
``Cost`` says what takes their place at a node with thresholds of its own.
"""

from pulp import (
    LpAffineExpression,
    LpConstraint,
    LpContinuous,
    LpInteger,
    LpMaximize,
    LpProblem,
    LpVariable,
    lpSum,
)

from .models import Model
from .solvers.problem import Problem


class Formulation:
    """A model as a PuLP problem, whose variables ``s[v]`` and ``c[u, v]`` go by node index."""

    def __init__(self, model: Model, *, integer: bool) -> None:
        self.model = model
        self.problem = LpProblem(model.name, LpMaximize)
        self.nodes = range(model.graph.n)
        category = LpInteger if integer else LpContinuous
        self.variables: list[LpVariable] = [
            self.problem.add_variable(name, 0, None, category) for name in model.variable_names
        ]
        self.s = self.variables[: model.graph.n]
        self.c = {(u, v): self.variables[model.arcs[u][v]] for u, v in model.all_arcs()}
        self.z = self.variables[model.z(0) :]  # only the relaxed model has these
        for switches, cost in zip(self.s, model.costs, strict=True):
            if cost.ceiling is not None:  # the node is isolated, stubborn, or switches one way
                switches.upBound = cost.ceiling

        self.problem.setObjective(lpSum(self.s))
        if model.name == "cps":
            self._state_cps()
        elif model.name == "relaxed":
            self._state_relaxed_cps()
        else:
            self._state_tight_model()

    def _state_cps(self) -> None:
        """c(u,v) counts the conflicts that u creates and v removes."""
        self._state_condition_3()
        for v in self.nodes:
            spent = self.wasted(v) + self.c_out(v)
            self.require(spent <= self.c_in(v) + self.model.supplies[v], "condition_1", v)
        self._state_condition_2()

    def _state_relaxed_cps(self) -> None:
        """A node meets condition 1R (z = 1), or is a base node, with fewer than s0 switches."""
        model = self.model
        z = self.z
        self._state_condition_3()
        for v in self.nodes:
            z[v].upBound = 1
            spent = self.wasted(v) + self.c_out(v)
            excuse = float(model.costs[v].removed * model.base)  # the most that a base node spends
            self.require(spent <= self.c_in(v) + excuse * (1 - z[v]), "condition_1R", v)
        self._state_condition_2()
        for v in self.nodes:
            beyond_base = float(max(0, model.most_switches[v] - model.base))  # the big-M
            self.require(self.s[v] <= model.base + beyond_base * z[v], "base", v)

    def _state_condition_2(self) -> None:
        for v in self.nodes:
            self.require(self.c_out(v) <= self.created(v), "condition_2", v)

    def _state_condition_3(self) -> None:
        for v, u in self.c:
            self.require(self.c[v, u] <= self.weight(v, u) * self.s[v], "condition_3", v, u)

    def _state_tight_model(self) -> None:
        """r(v,u) counts the switches of v that remove a conflict from the edge uv."""
        model = self.model
        s = self.s
        r = self.c

        def loss(u: int, v: int) -> LpAffineExpression:
            """Every switch of u or v either removes a conflict from uv, or creates one there."""
            return 2 * (r[u, v] + r[v, u]) - s[u] - s[v]

        for v, u in r:
            self.require(r[v, u] <= s[v], "once", v, u)
        for v in self.nodes:
            threshold = int(model.network.thresholds[v, 0])
            self.require(threshold * s[v] <= lpSum(r[v, u] for u in model.arcs[v]), "threshold", v)
        for (u, v), first in zip(model.graph.edges.tolist(), model.first_conflicts, strict=True):
            self.require(loss(u, v) <= first, "loss", u, v)
        for cut, row in zip(model.cuts, model.rows_of.get("cut", ()), strict=True):
            lost = lpSum(loss(u, v) for u, v in cut.edges())
            self.problem += lost <= cut.max_cut(), model.row_names[row]

    def weight(self, u: int, v: int) -> int:
        """|w| of the edge uv."""
        return self.model.weights[self.model.arcs[u][v]]

    def c_in(self, v: int) -> LpAffineExpression:
        """The conflicts that v takes from its neighbours."""
        return lpSum(self.c[u, v] for u in self.model.arcs[v])

    def c_out(self, v: int) -> LpAffineExpression:
        """The conflicts that its neighbours take from v."""
        return lpSum(self.c[v, u] for u in self.model.arcs[v])

    def wasted(self, v: int) -> LpAffineExpression:
        """λ·deg(v)·s(v)."""
        return float(self.model.costs[v].waste) * self.s[v]

    def created(self, v: int) -> LpAffineExpression:
        """(1−λ)/2·deg(v)·s(v), and half the gap between the node's thresholds."""
        cost = self.model.costs[v]
        return float(cost.spare) * self.s[v] + float(cost.half_gap)

    def require(self, condition: LpConstraint, family: str, *nodes: int) -> None:
        """Add a condition under its name, unless it is the 0 ≤ 0 of an isolated node."""
        if any(condition.values()):
            self.problem += condition, self.model.name_of(family, *nodes)

    def for_solver(self) -> Problem:
        """The problem with the ceilings that its conditions imply, which speed a solver up."""
        for variable, ceiling in zip(self.variables, self.model.program.ceilings, strict=False):
            variable.upBound = ceiling
        return Problem(self.problem, self.variables, self.model.row_names)
