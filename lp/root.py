"""A model's linear program with its exact dual, and the solutions that start from there."""

from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction

from ..model.cps import Amount
from ..support.clock import Clock
from . import adapter, rounding
from .direct import Prices, solve_directly
from .hint import Hint
from .models import Model
from .program import Dual, Program
from .separation import with_cuts
from .strengthen import coarsened, rounding_cuts, whole_rows

_TRUSTED = 10**7  # beyond such ceilings a solver's tolerances exceed a switch


@dataclass(frozen=True)
class Root:
    """Multipliers and the bound that they give. ``exact`` is an optimum found without a solver."""

    model: Model
    dual: Dual
    upper: Fraction
    hint: Hint
    prices: Prices | None = None
    exact: list[Amount] | None = None

    def solution(self) -> list[Amount]:
        """The best exact solution of the linear program that is at hand."""
        if self.exact is not None:
            return self.exact
        rounded = [rounding.rational_solution(self.model, self.hint.x)] if self.hint.x else []
        return max([*rounded, self.first_integers()], key=self.model.program.value)

    def first_integers(self) -> list[Amount]:
        """A greedy integer solution."""
        if self.prices:
            return self.prices.integer_solution()
        model, n = self.model, self.model.graph.n
        x: list[Amount] = [0] * len(model.program.ceilings)
        if model.name == "relaxed":
            return _fed_by_base_nodes(model)
        if not model.counts_removals:  # what the nodes can do without any flow
            for v, (arcs, (waste, _)) in enumerate(zip(model.arcs, model.costs, strict=True)):
                if arcs:
                    x[v] = len(arcs) // waste
            return x
        # A node switches once if it finds enough conflicts that no neighbour has removed.
        free = [row.limit for row in model.program.rows[2 * model.graph.m + n :]]
        for v in sorted(range(n), key=lambda v: len(model.arcs[v])):
            need = int(sum(model.costs[v]))
            found = [j for j in model.arcs[v].values() if free[(j - n) // 2]][:need]
            if len(found) == need:
                x[v] = 1
                for j in found:
                    x[j], free[(j - n) // 2] = 1, 0
        return x if not model.cuts or model.program.feasible(x) else [0] * len(x)

    def best_integers(
        self, x: list[Amount], solver: str, clock: Clock
    ) -> tuple[list[Amount], bool]:
        """The better of ``x`` and the solver's solution, and whether it calls that optimal."""
        if not clock.left():
            return x, False
        program, model, start = self.model.program, coarsened(self.model), x
        stronger = model.program
        if self.prices and len(program.rows) <= 10 * adapter.LARGE:
            if (model.rule.lam or 1).denominator > 4:  # coarser rows are cut well as they are
                stronger, start = whole_rows(stronger, x)
            rows = [*stronger.rows, *rounding_cuts(model, self.prices)]
            stronger = Program(program.counted, stronger.ceilings, rows)
        hint = adapter.solve(stronger, solver, clock, start)
        found = rounding.integer_solution(program, hint.x) if hint.x else None
        if found is None or program.value(found) < program.value(x):
            return x, False
        return found, hint.optimal and max(program.ceilings) <= _TRUSTED


def _fed_by_base_nodes(model: Model) -> list[Amount]:
    """A relaxed CPS: nodes of low degree take what their base neighbours can still create."""
    graph, base = model.graph, model.s0 - 1
    x: list[Amount] = [base if arcs else 0 for arcs in model.arcs]
    x += [0] * (2 * graph.m + graph.n)
    left, givers = [base * spare // 1 for _, spare in model.costs], set[int]()
    for v in sorted(range(graph.n), key=lambda v: len(model.arcs[v])):
        gifts = {u: min(base, left[u]) for u in model.arcs[v] if left[u]}
        if gifts and v not in givers and (s := sum(gifts.values()) // model.costs[v][0]) > base:
            x[v], x[graph.n + 2 * graph.m + v], left[v] = s, 1, 0
            givers.update(gifts)
            for u, gift in gifts.items():
                x[model.arcs[u][v]] = gift
                left[u] -= gift
    return x


def _counting_dual(model: Model) -> Dual:
    """The sum of the nodes' rows: each switch wastes some of a fixed supply of conflicts."""
    n, m = model.graph.n, model.graph.m
    wastes = dict(zip(model.graph.degrees.tolist(), model.costs, strict=True))
    price = 1 / Fraction(min(waste for degree, (waste, _) in wastes.items() if degree))
    if not model.counts_removals:
        return dict.fromkeys(range(2 * m, 2 * m + n), price)
    edges = dict.fromkeys(range(2 * m + n, 3 * m + n), price)
    return dict.fromkeys(range(2 * m, 2 * m + n), 2 * price) | edges


def solve_root(model: Model, solver: str, clock: Clock, part: float = 1) -> Root:
    """Solve the linear program, giving a solver this part of the time.

    Should it not finish, a simpler dual stands in.
    """
    if not model.graph.m:
        return Root(model, {}, Fraction(0), Hint(True))
    prices, dual = None, _counting_dual(model)
    with suppress(TimeoutError):
        if model.name == "relaxed":
            dual = Prices.settle(model, clock.share(0.5), grid=True).dual()
        elif model.name == "cps":
            prices, x, dual = solve_directly(model, clock)
            if solver == "auto":
                return Root(model, dual, model.program.upper(dual), Hint(True), prices, x)
    clock = clock.share(part)
    if model.name == "cuts":
        model, hint = with_cuts(model, clock)
    else:
        hint = adapter.solve(model.program, solver, clock)
    options = [dual, *(rounding.duals(hint.y) if hint.y else ())]
    upper, best = min((model.program.upper(option), i) for i, option in enumerate(options))
    return Root(model, options[best], upper, hint, prices)
