"""Solving any program exactly, whatever its objective, its ranges and its integer variables."""

import math
from collections.abc import Collection
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from ..model.cps import Amount
from ..support.clock import Clock
from ..support.errors import LimitError, UndecidedError
from .certificates.branch import MAX_ROWS, NOTHING, Branched, Leaf, Search
from .certificates.exact_lp import ExactLP
from .certificates.pivoting import Empty, LPAnswer, Optimum, Ray
from .certificates.program import Box, Program, common_denominator
from .certificates.rounding import integer_solution
from .certificates.splitting import Loose, Splitter
from .certificates.tree import Tree
from .solvers import dispatch
from .solvers.arrays import Arrays
from .solvers.dispatch import TRUSTED, Solver
from .solvers.hint import Hint

_SOLVERS_PART = 0.8  # of the time; the rest is for making its solution exact, or doing without one
_SMALLEST_GAIN = 1e-4  # a solver may overlook a smaller weight in the objective
_MARGIN = 1e-6  # keeps a value that is almost whole apart from that integer, as a float
_AGREEMENT = 1e-6  # the relative distance up to which a value is the one that the solver named


@dataclass(frozen=True)
class Bounded:
    """A solution, and a tree that proves ``upper``. A solver may call the solution ``optimal``."""

    solution: list[Amount]
    tree: Tree
    upper: Fraction
    optimal: bool = False
    failure: str | None = None
    timed_out: bool = False


@dataclass(frozen=True)
class Infeasible:
    """A tree whose every leaf is empty."""

    tree: Tree


@dataclass(frozen=True)
class Unbounded:
    """A solution, to which ``ray`` can be added again and again, raising the objective."""

    solution: list[Amount]
    ray: list[Amount]


def solve_any_program(
    program: Program, touched: Collection[int], prove: bool, solver: Solver, clock: Clock
) -> Bounded | Infeasible | Unbounded:
    """The exact answer. Raises ``UndecidedError`` if there is no solution or proof in time.

    If there is no integer solution, the reason is first sought among the ``touched`` variables.
    """
    exact = ExactLP(program, clock)
    outcome = exact.solve({})
    if isinstance(outcome, Ray):
        return _along(outcome, program, touched, solver, clock)
    root = _root(exact, outcome)
    if root.tree.empty:
        return Infeasible(root.tree)
    if root.solution is not None:
        return Bounded(root.solution, root.tree, Fraction(root.bound))

    arrays = Arrays.of(program, integer=True)
    share = clock.share(0.5 if prove else _SOLVERS_PART)
    hint = dispatch.solve_arrays(arrays, solver, share)
    timed_out = not hint.optimal and not share.left()
    hinted = _completed(exact, hint)
    solution = hinted if hinted is not None else _any_solution(program, touched, clock)
    if isinstance(solution, Infeasible):
        return solution
    found = Branched(root.tree, root.bound, solution)
    if prove or hinted is None:  # without a hint, the tree is also the way to a good solution
        found = _search(exact, root, solution, (), clock)
        timed_out = timed_out or not clock.left()
    assert found.solution is not None
    optimal = found.solution is hinted and _is_believed(hint, arrays, program, found.solution)
    upper = Fraction(found.upper)
    return Bounded(found.solution, found.tree, upper, optimal, hint.failure, timed_out)


def _root(exact: ExactLP, outcome: LPAnswer) -> Leaf:
    root = _ExactProver(exact).leaf({}, outcome)
    if root is None or not (root.tree.empty or root.loose or root.solution is not None):
        raise LimitError(
            "the exact answer has a denominator above the limit of 10^600: "
            "use a smaller graph, or simpler fractions in lambda and in the conditions"
        )
    return root


def _search(
    exact: ExactLP,
    root: Leaf,
    solution: list[Amount] | None,
    favoured: Collection[int],
    clock: Clock,
) -> Branched:
    program = exact.program
    if len(program.rows) > MAX_ROWS:
        clock = clock.within(0)
    splitter = Splitter(program, exact.relaxation, favoured)
    search = Search(program, splitter, _ExactProver(exact), solution)
    return search.run(root, clock, enough=lambda: NOTHING)


def _any_solution(
    program: Program, touched: Collection[int], clock: Clock
) -> list[Amount] | Infeasible:
    """Search without the objective, which would only lead away from a contradiction."""
    exact = ExactLP(replace(program, objective={}), clock)
    found = _search(exact, _root(exact, exact.solve({})), None, touched, clock)
    if found.solution is not None:
        return found.solution
    if found.upper == NOTHING:
        return Infeasible(found.tree)
    raise UndecidedError(
        "undecided: within the limits, no integer solution was found, nor a proof that there is "
        "none"
    )


def _along(
    ray: Ray, program: Program, touched: Collection[int], solver: Solver, clock: Clock
) -> Infeasible | Unbounded:
    """A ray makes a program unbounded only if there is a solution to start from."""
    found = solve_any_program(replace(program, objective={}), touched, False, solver, clock)
    if not isinstance(found, Bounded):
        return found
    stretch = math.lcm(*(value.denominator for value in ray.direction))  # to keep integers whole
    return Unbounded(found.solution, [value * stretch for value in ray.direction])


def _completed(exact: ExactLP, hint: Hint) -> list[Amount] | None:
    """Round the hint's integer variables, and give the others their best exact values."""
    program = exact.program
    if hint.x is None or not all(map(math.isfinite, hint.x)):
        return None
    if all(program.integers):
        return integer_solution(program, hint.x)
    rounded = {j: round(value) for j, value in enumerate(hint.x) if program.integers[j]}
    try:
        outcome = exact.solve({j: (value, value) for j, value in rounded.items()})
    except UndecidedError:
        return None
    if isinstance(outcome, Optimum) and program.feasible(outcome.x):
        return outcome.x if common_denominator(outcome.x) else None
    return None


def _is_believed(hint: Hint, arrays: Arrays, program: Program, solution: list[Amount]) -> bool:
    """Whether the solver calls this solution optimal, and the numbers are within its powers."""
    if not hint.optimal or hint.x is None:
        return False
    named = float(arrays.objective @ np.array(hint.x))
    found = float(program.value(solution) - program.constant)
    sizes = np.abs(np.concatenate((arrays.objective, arrays.rows.weights, hint.x)))
    gains = np.abs(arrays.objective[arrays.objective != 0])
    is_resolved = (sizes <= TRUSTED).all() and (gains >= _SMALLEST_GAIN).all()
    return bool(is_resolved) and math.isclose(named, found, rel_tol=_AGREEMENT, abs_tol=_AGREEMENT)


class _ExactProver:
    """Solves the linear program of each leaf exactly."""

    def __init__(self, exact: ExactLP) -> None:
        self._exact = exact
        self._program = exact.program

    def __call__(self, box: Box, hint: Hint, parent: Leaf) -> Leaf:
        try:
            leaf = self.leaf(box, self._exact.solve(box, hint))
        except UndecidedError:
            leaf = None
        if leaf is not None:
            return leaf
        dual = parent.tree.dual  # what holds in a box holds in a part of it
        return Leaf(Tree(dual), box, self._program.round_down(self._program.upper(dual, box)))

    def leaf(self, box: Box, outcome: LPAnswer) -> Leaf | None:
        """The leaf with this outcome, unless a certificate cannot hold its multipliers."""
        if isinstance(outcome, Ray) or not common_denominator(outcome.dual.values()):
            return None
        if isinstance(outcome, Empty):
            return Leaf(Tree(outcome.dual, empty=True), box, NOTHING)
        program = self._program
        x = outcome.x
        value = program.value(x)
        leaf = Leaf(Tree(outcome.dual), box, program.round_down(value), float(value))
        columns = [j for j in range(program.size) if program.integers[j] and x[j] % 1]
        if not columns:
            return leaf._replace(solution=x if common_denominator(x) else None)
        parts = np.clip([float(x[j] % 1) for j in columns], _MARGIN, 1 - _MARGIN)
        return leaf._replace(loose=Loose(columns, [math.floor(x[j]) for j in columns], parts))
