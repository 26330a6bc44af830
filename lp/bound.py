"""Bounds on the switches of a graph: an exact solution below, and an exact certificate above."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from ..model.cps import CPS, Amount
from ..model.errors import CheckError, InputError, LimitError, one_of, seconds, whole
from ..model.files import StrPath, require_writable
from ..model.load import GraphLike
from ..model.load import graph as load_graph
from ..model.native import interruptible
from ..model.result import Certified, document
from ..model.rule import Lambda, Rule
from . import adapter, rounding
from .adapter import Clock, Hint
from .branch import Tree, branch
from .direct import Prices, solve_directly
from .models import MODELS, Model
from .program import Dual, Program
from .separation import with_cuts
from .strengthen import rounding_cuts, whole_rows

SOLVERS = ("auto", "highs", "cbc")
MAX_SIZE = 1_000_000
"""The most nodes plus edges of a graph that is turned into a program."""
MAX_S0 = 10**6


@dataclass(frozen=True, repr=False)
class Bound(Certified):
    """``value`` ≤ the optimum of the model ≤ ``upper``, both checked exactly.

    ``status`` is ``optimal`` if the solver says that ``value`` is the optimum, else ``stopped``.
    """

    model: Model
    integer: bool
    solution: list[Amount]
    tree: Tree
    value: Fraction
    upper: Fraction
    status: str

    @property
    def proved(self) -> bool:
        """Whether the certificate closes the gap."""
        return self.value == self.upper

    @property
    def cps(self) -> CPS:
        """The solution as s and c. Under the tight models, c holds the removals r."""
        x, arcs = self.solution, self.model.arcs
        c = {(u, v): x[j] for u, around in enumerate(arcs) for v, j in around.items()}
        return CPS(self.model.graph, x[: self.model.graph.n], c)

    def to_json(self) -> dict[str, Any]:
        return {
            "value": str(self.value),
            "upper": str(self.upper),
            "status": self.status,
            "proved": self.proved,
            **self._question(),
        }

    def _question(self) -> dict[str, Any]:
        question = {"lambda": str(self.model.rule), "model": self.model.name}
        base = {"s0": self.model.s0} if self.model.name == "relaxed" else {}
        return {**question, **base, "integer": self.integer}

    def document(self) -> dict[str, Any]:
        model, extras = self.model, dict[str, Any]()
        if model.name == "cuts":
            extras["cuts"] = [[cut.shape, list(cut.nodes)] for cut in model.cuts]
        if model.start:
            extras.update(colours=model.start[0].tolist(), process=model.start[1])
        return document(
            "bound",
            **self._question(),
            claim={"value": str(self.value), "upper": str(self.upper)},
            nodes=[str(label) for label in model.graph.labels],
            edges=model.graph.edges.tolist(),
            **extras,
            solution=[str(value) for value in self.solution],
            tree=list(self.tree.entries()),
        )


def bound(
    graph: GraphLike,
    lam: Lambda,
    *,
    model: str = "cps",
    s0: int | None = None,
    lp: bool = False,
    prove: bool = False,
    solver: str = "auto",
    time_limit: float = 60,
    out: StrPath | None = None,
) -> Bound:
    """The most switches that ``model`` allows on the graph: in integers, or in reals with ``lp``.

    The models are ``cps``, ``relaxed`` (with ``s0``, 3 by default), ``tight`` and ``cuts``.
    ``prove`` spends the time that is left on a branch tree that closes the gap. The solver
    ``auto`` is HiGHS, except that the CPS's linear program is solved directly.
    """
    rule, name = Rule.of(lam), one_of("model", model, MODELS)
    solver, limit = one_of("solver", solver, SOLVERS), seconds(time_limit)
    base = whole("s0", 3 if s0 is None else s0, 1, MAX_S0)
    if s0 is not None and name != "relaxed":
        raise InputError(f"s0={s0} has no meaning in model={name!r}: it needs model='relaxed'")
    if solver == "cbc":
        adapter.require_cbc()
    require_writable(out)
    loaded = load_graph(graph)
    if loaded.n + loaded.m > MAX_SIZE:
        raise LimitError(
            f"the graph has {loaded.n + loaded.m:,} nodes and edges; the limit is {MAX_SIZE:,}"
        )
    clock, question = Clock.after(limit), Model(name, loaded, rule, base)
    answer = interruptible(lambda: _answer(question, lp, prove, solver, clock), clock.halted.set)
    if out is not None:
        answer.save(out)
    return answer


@dataclass(frozen=True)
class _Root:
    """The linear program's part of an answer."""

    model: Model
    dual: Dual
    hint: Hint
    prices: Prices | None = None
    exact: list[Amount] | None = None


def _solve_root(model: Model, solver: str, clock: Clock) -> _Root:
    prices = None
    if model.counts_removals:  # a switch wastes this much at least, and there are m conflicts
        graph = model.graph
        least = min((model.costs[v][0] for v in graph.edges.ravel().tolist()), default=1)
        edge_rows = range(2 * graph.m + graph.n, 3 * graph.m + graph.n)
        node_rows = range(2 * graph.m, 2 * graph.m + graph.n)
        dual: Dual = dict.fromkeys(edge_rows, Fraction(1, least)) | dict.fromkeys(
            node_rows, Fraction(2, least)
        )
    elif model.name == "relaxed":
        dual = Prices.settle(model, grid=True).dual()
    else:
        prices, x, dual = solve_directly(model)
        if solver == "auto":
            return _Root(model, dual, Hint(True), prices, x)
    if not model.graph.m:
        return _Root(model, {}, Hint(True))
    if model.name == "cuts":
        model, hint = with_cuts(model, clock)
    else:
        solve = adapter.solve_with_cbc if solver == "cbc" else adapter.solve_with_highs
        hint = solve(model.program, clock)
    if hint.y is not None:
        dual = min(dual, rounding.best_dual(model.program, hint.y), key=model.program.upper)
    return _Root(model, dual, hint, prices)


def _answer(model: Model, lp: bool, prove: bool, solver: str, clock: Clock) -> Bound:
    root = _solve_root(model, solver, clock if lp else clock.share(0.5))
    model, program = root.model, root.model.program
    x: list[Amount] = [0] * len(program.ceilings)
    tree, upper = Tree(root.dual), program.upper(root.dual)
    if lp:
        x = root.exact or (rounding.rational_solution(model, root.hint.x) if root.hint.x else x)
        optimal = root.hint.optimal and upper - program.value(x) <= upper / 10**4
    else:
        upper = Fraction(math.floor(upper))
        x = root.prices.integer_solution() if root.prices else _quiet_start(model)
        optimal = False
        if program.value(x) < upper:
            x, optimal = _solve_integers(root, x, solver, clock.share(0.5) if prove else clock)
        if prove and program.value(x) < upper:
            tree, proven, x = branch(program, root.dual, x, clock)
            upper = Fraction(proven)
    return _checked(model, not lp, x, tree, upper, optimal)


def _quiet_start(model: Model) -> list[Amount]:
    """A solution without any flow. In the relaxed model, base nodes switch for nothing."""
    x: list[Amount] = [0] * len(model.program.ceilings)
    if model.name == "relaxed":
        x[: model.graph.n] = [model.s0 - 1 if around else 0 for around in model.arcs]
    return x


def _solve_integers(
    root: _Root, x: list[Amount], solver: str, clock: Clock
) -> tuple[list[Amount], bool]:
    """The better of ``x`` and the solver's solution, and whether the solver calls it optimal."""
    program = stronger = root.model.program
    start, size = x, len(x)
    if not clock.left():
        return x, False
    if root.prices:
        if (root.model.rule.lam or 1).denominator > 4:  # coarser rows are cut well as they are
            stronger, start = whole_rows(program, x)
        rows = [*stronger.rows, *rounding_cuts(root.prices)]
        stronger = Program(program.counted, stronger.ceilings, rows)
    whole_ones = range(len(start))
    if solver == "cbc":
        hint = adapter.solve_with_cbc(stronger, clock, whole_ones)
    else:
        hint = adapter.solve_with_highs(stronger, clock, whole_ones, start)
    found = rounding.integer_solution(program, hint.x[:size]) if hint.x else None
    if found is None or program.value(found) < program.value(x):
        return x, False
    return found, hint.optimal


def _checked(
    model: Model, integer: bool, x: list[Amount], tree: Tree, upper: Fraction, optimal: bool
) -> Bound:
    value = model.program.value(x)
    if not model.program.feasible(x) or value > upper:
        raise CheckError("the solution failed its exact check; please report this graph")
    status = "optimal" if optimal or value == upper else "stopped"
    return Bound(model, integer, x, tree, value, upper, status)


def press_down(model: Model, clock: Clock, enough: Callable[[], int]) -> Bound:
    """The lowest certified bound on integer solutions that the time allows, down to ``enough()``."""
    root = _solve_root(model, "auto", clock)
    program = root.model.program
    x = _quiet_start(root.model)
    tree, upper = Tree(root.dual), math.floor(program.upper(root.dual))
    if upper > enough() and clock.left():
        tree, upper, x = branch(program, root.dual, x, clock, enough)
    return _checked(root.model, True, x, tree, Fraction(upper), False)
