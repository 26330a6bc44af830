"""Growing a branch tree whose every leaf has an exact proof."""

import heapq
import math
from collections.abc import Callable
from itertools import count
from typing import NamedTuple, Protocol, TypeAlias

from ...model.cps import Amount
from ...support.clock import Clock
from ..solvers.hint import Hint
from ..solvers.relaxation import Relaxation
from .program import Box, Dual, Program
from .rounding import grid_dual, integer_solution
from .splitting import Loose, Splitter, halves
from .tree import Split, Tree

MAX_ROWS = 50_000
"""The largest program for which a tree is tried."""
MAX_MULTIPLIERS = 2_000_000
"""The most in a tree, inner nodes included, so that its document stays small enough to check."""

Level: TypeAlias = Amount | float
"""An exact value of the objective, or else ``NOTHING``."""
NOTHING = -math.inf
"""The bound of an empty leaf, and the best value while there is no solution."""


class Leaf(NamedTuple):
    """A case of the tree, and the bound that its multipliers prove.

    ``loose`` has the variables by which it can be split, and ``level`` is the value of its linear
    program. A leaf that cannot be split may hold a ``solution``.
    """

    tree: Tree
    box: Box
    bound: Level
    level: float = 0.0
    loose: Loose | None = None
    solution: list[Amount] | None = None


class LeafProver(Protocol):
    """Makes an exact leaf from a solver's hint."""

    def __call__(self, box: Box, hint: Hint, parent: Leaf) -> Leaf: ...


class Branched(NamedTuple):
    """A tree, the bound that it proves, and the best solution that is known."""

    tree: Tree
    upper: Level
    solution: list[Amount] | None


class Search:
    """Best-first search: the leaf with the highest bound is split next."""

    def __init__(
        self,
        program: Program,
        splitter: Splitter,
        prover: LeafProver,
        solution: list[Amount] | None,
    ) -> None:
        self._program = program
        self._splitter = splitter
        self._prover = prover
        self._solution = solution
        self._value: Level = NOTHING if solution is None else program.value(solution)
        self._open: list[tuple[Level, float, int, Leaf]] = []  # a heap, highest bound first
        self._arrivals = count()  # breaks its ties
        self._closed: Level = NOTHING  # the highest bound of a leaf that will not be split
        self._split: list[Leaf] = []
        self._multipliers = 0

    def run(self, root: Leaf, clock: Clock, enough: Callable[[], Level]) -> Branched:
        """Split until the bound meets the best solution or ``enough()``, or the time is up."""
        self._admit(root)
        while clock.left() and self._multipliers < MAX_MULTIPLIERS:
            goal = max(self._closed, self._value, enough())
            if self._upper() <= goal:
                break
            self._split_highest(goal)
        upper = self._upper()
        for leaf in self._split:
            if leaf.bound <= upper:  # the search ended before this split could pay
                leaf.tree.split = None
        return Branched(root.tree, upper, self._solution)

    def _upper(self) -> Level:
        if not self._open:
            return self._closed
        *_, highest = self._open[0]
        return max(self._closed, highest.bound)

    def _admit(self, leaf: Leaf) -> None:
        """Keep a leaf for splitting, or else close it and take the solution that it may hold."""
        self._multipliers += len(leaf.tree.dual)
        if leaf.loose is not None and leaf.bound > self._value:
            heapq.heappush(self._open, (-leaf.bound, -leaf.level, next(self._arrivals), leaf))
            return
        self._closed = max(self._closed, leaf.bound)
        if leaf.solution is not None and self._program.value(leaf.solution) > self._value:
            self._solution = leaf.solution
            self._value = self._program.value(leaf.solution)

    def _split_highest(self, goal: Level) -> None:
        *_, leaf = heapq.heappop(self._open)
        assert leaf.loose is not None
        closing_level = float(goal + self._program.step)
        if goal == NOTHING:  # only an empty half is closed; any low level will do for a score
            closing_level = leaf.level - abs(leaf.level) - 1
        choice = self._splitter.choose(leaf.box, leaf.level, closing_level, leaf.loose)
        boxes = halves(self._program, leaf.box, choice.column, choice.value)
        children = []
        for box, hint in zip(boxes, choice.hints, strict=True):
            child = self._prover(box, hint, leaf)
            self._admit(child)
            children.append(child.tree)
        leaf.tree.split = Split(choice.column, choice.value, *children)
        self._split.append(leaf)


class _GridProver:
    """Rounds the multipliers to a grid, which is enough where every variable has a ceiling."""

    def __init__(self, program: Program, splitter: Splitter) -> None:
        self._program = program
        self._splitter = splitter
        digits = len(str(sum(ceiling or 0 for ceiling in program.ceilings)))
        self._grid = 10 ** (3 + digits)  # so that rounding costs less than 10^-3

    def __call__(self, box: Box, hint: Hint, parent: Leaf) -> Leaf:
        dual = grid_dual(hint.y or (), self._grid)
        if hint.x is None and self._program.refutes(dual, box):
            return Leaf(Tree(dual, empty=True), box, NOTHING)
        leaf = self.leaf(dual, box, hint)
        if leaf.bound > parent.bound:  # the parent's multipliers serve if the new ones fail
            return self.leaf(parent.tree.dual, box, hint)
        return leaf

    def leaf(self, dual: Dual, box: Box, hint: Hint) -> Leaf:
        """The leaf with these multipliers."""
        bound = math.floor(self._program.upper(dual, box))
        if not hint.x:
            return Leaf(Tree(dual), box, bound)
        loose = self._splitter.loose(box, hint.x)
        if len(loose.columns):
            return Leaf(Tree(dual), box, bound, self._splitter.level(hint.x), loose)
        return Leaf(Tree(dual), box, bound, solution=integer_solution(self._program, hint.x))


def branch(
    program: Program,
    dual: Dual,
    solution: list[Amount],
    clock: Clock,
    enough: Callable[[], int] = lambda: 0,
) -> tuple[Tree, int, list[Amount]]:
    """Lower the bound that ``dual`` proves for a model, down to ``enough()`` at most.

    Returns the tree, the bound that it proves, and the best solution.
    """
    if len(program.rows) > MAX_ROWS or not clock.left():
        return Tree(dual), math.floor(program.upper(dual)), solution
    relaxation = Relaxation(program, clock)
    splitter = Splitter(program, relaxation)
    prover = _GridProver(program, splitter)
    root = prover.leaf(dual, {}, relaxation.solve({}))
    tree, upper, best = Search(program, splitter, prover, solution).run(root, clock, enough)
    return tree, int(upper), best or solution
