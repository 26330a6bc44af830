"""A model's linear program with its exact dual, and the solutions that start from there."""

from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from ..model.cps import Amount
from ..support.clock import Clock
from .certificates import rounding
from .certificates.program import Dual, Program
from .greedy import greedy_solution
from .models import Model
from .separation import with_cuts
from .solvers import dispatch
from .solvers.arrays import Arrays
from .solvers.direct import Prices, solve_directly
from .solvers.dispatch import Solver
from .solvers.hint import Hint
from .solvers.problem import Problem

_MOST_STRENGTHENED_ROWS = 20_000  # on a larger program, the further rows only delay the solver


@dataclass(frozen=True)
class Root:
    """Multipliers and the bound that they give. ``exact`` is an optimum found without a solver."""

    model: Model
    dual: Dual
    upper: Fraction
    hint: Hint
    prices: Prices | None = None
    exact: list[Amount] | None = None
    timed_out: bool = False

    def solution(self) -> list[Amount]:
        """The best exact solution of the linear program that is at hand."""
        if self.exact is not None:
            return self.exact
        if not self.hint.x:
            return self.first_integers()
        rounded = rounding.rational_solution(self.model, self.hint.x)
        return max(rounded, self.first_integers(), key=self.model.program.value)

    def first_integers(self) -> list[Amount]:
        """A greedy integer solution."""
        return greedy_solution(self.model, self.prices)

    def solve_in_integers(self, start: list[Amount], solver: Solver, clock: Clock) -> Hint:
        """What the solver makes of the integer program, from this solution on."""
        from .strengthen import Strengthened, coarsened

        if not clock.left():
            return Hint()
        model = coarsened(self.model)
        if self.prices is None or len(model.program.rows) > _MOST_STRENGTHENED_ROWS:
            return dispatch.solve(_stated(model, solver, integer=True), solver, clock, start)
        stronger = Strengthened(model, start)
        stronger.add_rounding_cuts(self.prices, clock.share(0.5))
        return dispatch.solve(stronger.for_solver(), solver, clock, stronger.start)


def _stated(model: Model, solver: Solver, *, integer: bool) -> Problem | Program:
    """The model in PuLP, or its rows if they go to another process, where they load faster."""
    if not dispatch.runs_here(len(model.program.rows), solver):
        return model.program
    from .formulation import Formulation

    return Formulation(model, integer=integer).for_solver()


def _solve_in_reals(model: Model, solver: Solver, clock: Clock) -> Hint:
    """A solver's tolerances suit numbers near 1, so it gets each c(u,v) in units of |w|."""
    if model.graph.weights is None:
        return dispatch.solve(_stated(model, solver, integer=False), solver, clock)
    if not clock.left():
        return Hint()
    units = np.array([1] * model.graph.n + list(model.weights.values()), np.float64)
    arrays, sizes = Arrays.of(model.program, integer=False).in_units(units)
    hint = dispatch.solve_arrays(arrays, solver, clock)
    return replace(
        hint, x=hint.x and (hint.x * units).tolist(), y=hint.y and (hint.y / sizes).tolist()
    )


def _counting_dual(model: Model) -> Dual:
    """The sum of the nodes' rows: each switch wastes some of a fixed supply of conflicts."""
    costs = {cost for cost, around in zip(model.costs, model.arcs, strict=True) if around}
    price = 1 / Fraction(min(cost.waste for cost in costs))
    rows = model.rows_of
    if model.counts_removals:
        return dict.fromkeys(rows["threshold"], 2 * price) | dict.fromkeys(rows["loss"], price)
    return dict.fromkeys(rows["condition_1" if model.name == "cps" else "condition_1R"], price)


def is_direct(model: Model, solver: Solver) -> bool:
    """Whether the linear program is solved without a solver."""
    return model.name == "cps" and solver == "auto" and not model.has_gaps


def solve_root(model: Model, solver: Solver, clock: Clock, part: float = 1) -> Root:
    """Solve the linear program, giving a solver this part of the time.

    Should it not finish, a simpler dual stands in. A ``cuts`` model that has none yet gets its cuts
    on the way.
    """
    if not model.graph.m:
        return Root(model, {}, Fraction(0), Hint(True))
    prices = None
    stand_in = None
    with suppress(TimeoutError):
        if model.name == "relaxed":
            stand_in = Prices.settle(model, clock.share(0.5), grid=True).dual()
        elif model.name == "cps":
            prices, x, stand_in = solve_directly(model, clock)
            if is_direct(model, solver):
                return Root(model, stand_in, model.program.upper(stand_in), Hint(True), prices, x)

    clock = clock.share(part)
    if model.name == "cuts" and not model.cuts:
        model, hint = with_cuts(model, clock)
    else:
        hint = _solve_in_reals(model, solver, clock)
    timed_out = not clock.left()
    options = [_counting_dual(model) if stand_in is None else stand_in]
    if hint.y:
        options += rounding.duals(hint.y, max(model.weights.values()))
    bounds = [model.program.upper(dual) for dual in options]
    upper = min(bounds)
    return Root(model, options[bounds.index(upper)], upper, hint, prices, timed_out=timed_out)
