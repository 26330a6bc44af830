"""Bounds on the switches of a graph: an exact solution below, and an exact certificate above."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Unpack

from ..formats.load import GraphLike, ReadOptions
from ..formats.load import graph as load_graph
from ..model.cps import CPS, Amount
from ..model.rule import Lambda, Rule
from ..support.arguments import one_of, seconds, whole
from ..support.background import interruptible
from ..support.clock import Clock
from ..support.errors import CheckError, InputError, LimitError
from ..support.files import StrPath, require_writable
from ..support.result import Certified, document
from .adapter import require_cbc
from .branch import Tree, branch
from .models import MODELS, Model
from .root import solve_root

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
    **reading: Unpack[ReadOptions],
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
        require_cbc()
    require_writable(out, inputs=[graph])
    loaded = load_graph(graph, **reading)
    if loaded.n + loaded.m > MAX_SIZE:
        raise LimitError(
            f"the graph has {loaded.n + loaded.m:,} nodes and edges; the limit is {MAX_SIZE:,}"
        )
    clock, question = Clock.after(limit), Model(name, loaded, rule, base)
    answer = interruptible(lambda: _answer(question, lp, prove, solver, clock), clock.halt)
    if out is not None:
        answer.save(out)
    return answer


def _answer(model: Model, lp: bool, prove: bool, solver: str, clock: Clock) -> Bound:
    rounded = lp and (model.name, solver) != ("cps", "auto")  # which takes longer than a check
    clock = _with_reserve(model, clock, 4 if rounded else 1.5)
    root = solve_root(model, solver, clock, 1 if lp else 0.5)
    model, program = root.model, root.model.program
    tree, upper = Tree(root.dual), root.upper
    if lp:
        x = root.solution()
        optimal = root.hint.optimal and upper - program.value(x) <= upper / 10**6
        return _checked(model, False, x, tree, upper, optimal)
    x, upper, optimal = root.first_integers(), Fraction(math.floor(upper)), False
    if program.value(x) < upper:
        x, optimal = root.best_integers(x, solver, clock.share(0.5) if prove else clock)
    if prove and program.value(x) < upper:
        tree, proven, better = branch(program, root.dual, x, clock)
        x, upper, optimal = better, Fraction(proven), optimal and better is x
    return _checked(model, True, x, tree, upper, optimal)


def _with_reserve(model: Model, clock: Clock, times: float) -> Clock:
    """Build the program, and set that many times as long aside for the exact checks at the end."""
    before = time.monotonic()
    _ = model.program.matrix
    return clock.earlier(times * (time.monotonic() - before))


def _checked(
    model: Model, integer: bool, x: list[Amount], tree: Tree, upper: Fraction, optimal: bool
) -> Bound:
    value = model.program.value(x)
    if not model.program.feasible(x) or value > upper:
        raise CheckError("the solution failed its exact check; please report this graph")
    status = "optimal" if optimal or value == upper else "stopped"
    return Bound(model, integer, x, tree, value, upper, status)


def press_down(model: Model, clock: Clock, enough: Callable[[], int]) -> Bound:
    """The lowest certified bound on integer solutions in the time, down to ``enough()``."""
    clock = _with_reserve(model, clock, 1.5)
    root = solve_root(model, "auto", clock)
    x, tree, upper = root.first_integers(), Tree(root.dual), math.floor(root.upper)
    if upper > enough():
        tree, upper, x = branch(root.model.program, root.dual, x, clock, enough)
    return _checked(root.model, True, x, tree, Fraction(upper), False)
