"""Bounds on the switches of a graph: an exact solution below, and an exact certificate above."""

import math
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from typing import Unpack

from ..formats.load import GraphLike, ReadOptions
from ..formats.load import graph as load_graph
from ..model.cps import Amount
from ..model.graph import Graph
from ..model.network import Network
from ..model.rule import Lambda, optional_rule
from ..support.arguments import one_of, seconds, whole
from ..support.background import interruptible
from ..support.clock import Clock, now
from ..support.errors import CheckError, InputError, LimitError, warn
from ..support.files import StrPath, require_writable
from ..support.keywords import checks_keywords
from .certificates.branch import branch
from .certificates.rounding import integer_solution
from .certificates.tree import Tree
from .certified_optimum import Bound
from .changes import Changes
from .export import export_program, refuse_as_document, require_program_file
from .models import MODELS, Model, ModelName
from .root_relaxation import Root, is_direct, solve_root
from .solvers.cbc import require_cbc
from .solvers.dispatch import SOLVERS, TRUSTED, Solver

__all__ = ["MAX_SIZE", "Bound", "bound", "press_down"]

MAX_SIZE = 1_000_000
"""The most nodes plus edges of a graph that is turned into a program."""
MAX_S0 = 10**6

_DEFAULT_S0 = 3
_CLOSE = Fraction(1, 10**6)  # the relative gap up to which a linear program is called optimal
# The time that is set aside for the end, as a multiple of the time that building the rows took.
_TIME_TO_CHECK = 1.5
_TIME_TO_ROUND_AND_CHECK = 4


@checks_keywords
def bound(
    graph: GraphLike,
    lam: Lambda | None = None,
    *,
    model: str = "cps",
    s0: int | None = None,
    lp: bool = False,
    prove: bool = False,
    solver: str = "auto",
    time_limit: float = 60,
    out: StrPath | None = None,
    export: StrPath | None = None,
    **reading: Unpack[ReadOptions],
) -> Bound:
    """The most switches that a linear or integer program allows on a graph.

    The program has a variable s(v) for the switches of each node, and maximises their sum under
    conditions that every run meets. So no run is longer than its optimum.

    Parameters
    ----------
    graph : path, built-in name, networkx graph or edge array
        The graph.
    lam : str, Fraction or float
        λ, between 0 and 1, or ``"basic"`` for a strict majority (Rule I). It may be left out if
        every node has thresholds of its own.
    model : {"cps", "relaxed", "tight", "cuts"}
        ``cps`` is the paper's conflict propagation system. ``relaxed`` is its relaxed form, which
        bounds runs only at a λ that is larger by 1/s0. ``tight`` gives a much lower bound, and
        ``cuts`` the lowest. Only ``cps`` takes weights, own thresholds and stubborn nodes.
    s0 : int, optional
        In the relaxed model, a node with fewer switches is exempt from condition 1. It is 3 by
        default.
    lp : bool
        Let the variables take fractions, which is faster and gives a weaker bound.
    prove : bool
        Spend the time that is left on a proof that brings ``upper`` down to ``value``.
    solver : {"auto", "highs", "cbc"}
        ``auto`` is HiGHS, except that the CPS's linear program is solved directly.
    time_limit : float
        In seconds. When it passes, the answer is a wider range that still holds.
    out : path, optional
        Receives the certificate, which ``verify`` checks.
    export : path, optional
        Receives the program, for another solver. The name must end in ``.lp`` or ``.mps``.
    **reading
        The options of ``graph``, such as ``format``.

    Returns
    -------
    Bound
        ``value`` ≤ the optimum ≤ ``upper``, both checked exactly.

    Examples
    --------
    >>> answer = sb.bound("path:8", "1/3", prove=True)
    >>> print(answer.value, answer.upper)
    24 24
    >>> print(sb.bound("path:8", "1/3", model="tight").upper)
    4
    """
    rule = optional_rule(lam)
    name = one_of("model", model, MODELS)
    chosen = solver_named(solver)
    limit = seconds(time_limit)
    base = s0_for(name, s0)
    require_writable(out, export, inputs=[graph])
    refuse_as_document(out)
    require_program_file(export)
    loaded = within_limit(load_graph(graph, **reading), MAX_SIZE)
    question = Model(name, Network.of(loaded, rule), base)

    if export is not None and name != "cuts":  # first, so that nobody has to wait for the answer
        export_program(Changes(question, not lp), export)
    answer = solve_model(question, not lp, prove, chosen, Clock.after(limit))
    if out is not None:
        answer.save(out)
    if export is not None and name == "cuts":  # the cuts are found while solving
        export_program(Changes(answer.model, answer.integer), export)
    return answer


def solver_named(solver: str) -> Solver:
    """The solver with this name, which must be installed."""
    chosen = one_of("solver", solver, SOLVERS)
    if chosen == "cbc":
        require_cbc()
    return chosen


def s0_for(name: ModelName, s0: int | None) -> int:
    """The checked s0, which only the relaxed model takes."""
    if s0 is None:
        return _DEFAULT_S0
    checked = whole("s0", s0, 1, MAX_S0)
    if name != "relaxed":
        raise InputError(f"s0={s0} has no meaning in model={name!r}: it needs model='relaxed'")
    return checked


def within_limit(graph: Graph, limit: int) -> Graph:
    """The graph, if it has at most this many nodes and edges."""
    size = graph.n + graph.m
    if size > limit:
        raise LimitError(f"the graph has {size:,} nodes and edges; the limit is {limit:,}")
    return graph


def solve_model(model: Model, integer: bool, prove: bool, solver: Solver, clock: Clock) -> Bound:
    """The answer to a model as it stands. The caller stays open to Ctrl-C."""

    def work() -> Bound:
        if integer:
            return _integer_program(model, prove, solver, clock)
        return _linear_program(model, solver, clock)

    answer = interruptible(work, clock.halt)
    warn_of_failure(answer)
    return answer


def warn_of_failure(answer: Bound) -> None:
    """Say so if the solver broke down."""
    if answer.failure:
        warn(f"{answer.failure}; the bounds hold, but they may be far apart")


def _linear_program(model: Model, solver: Solver, clock: Clock) -> Bound:
    reserve = _TIME_TO_CHECK if is_direct(model, solver) else _TIME_TO_ROUND_AND_CHECK
    clock = _with_reserve(model, clock, reserve)
    root = solve_root(model, solver, clock)
    x = root.solution()
    gap = root.upper - root.model.program.value(x)
    optimal = root.hint.optimal and gap <= _CLOSE * root.upper
    return _checked(root, False, x, Tree(root.dual), root.upper, optimal)


def _integer_program(model: Model, prove: bool, solver: Solver, clock: Clock) -> Bound:
    clock = _with_reserve(model, clock, _TIME_TO_CHECK)
    root = solve_root(model, solver, clock, part=0.5)
    program = root.model.program
    tree = Tree(root.dual)
    upper = math.floor(root.upper)
    x = root.first_integers()
    optimal = False
    failure = root.hint.failure
    timed_out = False

    if program.value(x) < upper and not failure:
        share = clock.share(0.5) if prove else clock
        hint = root.solve_in_integers(x, solver, share)
        timed_out = not hint.optimal and not share.left()
        failure = hint.failure
        found = integer_solution(program, hint.x) if hint.x else None
        if found is not None and program.value(found) >= program.value(x):
            x = found
            optimal = hint.optimal and all(
                most is not None and most <= TRUSTED for most in program.ceilings
            )
    if prove and program.value(x) < upper:
        tree, upper, best = branch(program, root.dual, x, clock)
        optimal = optimal and best is x  # a better solution shows that the solver was wrong
        timed_out = timed_out or not clock.left()
        x = best
    answer = _checked(root, True, x, tree, upper, optimal, timed_out)
    return replace(answer, failure=failure) if failure else answer


def lowest_bound(model: Model, clock: Clock, enough: Callable[[], int]) -> Bound:
    """The lowest certified bound on integer solutions in the time, down to ``enough()``."""
    clock = _with_reserve(model, clock, _TIME_TO_CHECK)
    root = solve_root(model, "auto", clock)
    tree = Tree(root.dual)
    upper = math.floor(root.upper)
    x = root.first_integers()
    if upper > enough():
        tree, upper, x = branch(root.model.program, root.dual, x, clock, enough)
    return _checked(root, True, x, tree, upper, False)


press_down = lowest_bound  # its name in a release


def _with_reserve(model: Model, clock: Clock, times: float) -> Clock:
    """Build the rows, and set that many times as long aside for the exact work at the end."""
    before = now()
    _ = model.program.matrix
    return clock.earlier(times * (now() - before))


def _checked(
    root: Root,
    integer: bool,
    x: list[Amount],
    tree: Tree,
    upper: Amount,
    optimal: bool,
    timed_out: bool = False,
) -> Bound:
    program = root.model.program
    value = program.value(x)
    if not program.feasible(x) or value > upper:
        raise CheckError("the solution failed its exact check; please report this graph")
    may_improve = value < upper or root.model.name == "cuts"  # where more time finds more cuts
    return Bound(
        root.model,
        integer,
        x,
        tree,
        value,
        Fraction(upper),
        "optimal" if optimal or value == upper else "stopped",
        failure=root.hint.failure,
        timed_out=may_improve and (timed_out or root.timed_out),
    )
