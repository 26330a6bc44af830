"""Branch trees whose every leaf has an exact proof."""

import heapq
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import count
from typing import Any

from ..model.cps import Amount
from ..support.clock import Clock
from .hint import Hint
from .program import Box, Dual, Program
from .rounding import grid_dual, integer_solution
from .splitting import Splitter

MAX_ROWS = 50_000
"""The largest program for which a tree is tried."""
MAX_MULTIPLIERS = 2_000_000
"""The most in a tree, inner nodes included, so that its document stays small enough to check."""


@dataclass
class Tree:
    """A leaf with multipliers, or a split into x[j] ≤ k and x[j] ≥ k+1."""

    dual: Dual
    empty: bool = False
    split: "tuple[int, int, Tree, Tree] | None" = None

    def entries(self) -> Iterator[dict[str, Any]]:
        """The tree in preorder, as a document lists it."""
        pending = [self]
        while pending:
            tree = pending.pop()
            if tree.split:
                j, k, low, high = tree.split
                yield {"branch": [j, k]}
                pending += [high, low]
            else:
                pairs = [[row, str(y)] for row, y in sorted(tree.dual.items())]
                yield {"infeasible" if tree.empty else "dual": pairs}


class _Search:
    """Best-first search: the leaf with the highest bound is split next."""

    def __init__(self, program: Program, best: list[Amount], clock: Clock) -> None:
        self.program, self.splitter = program, Splitter(program, clock)
        self.best, self.value = best, int(program.value(best))
        self.settled = 0  # the highest bound of a leaf that is not worth splitting, or cannot be
        self.open: list[tuple[int, float, int, Tree, Box, Any]] = []
        self.splits: list[tuple[int, Tree]] = []
        self.multipliers, self.order = 0, count()
        self.grid = 10 ** (3 + len(str(sum(program.ceilings))))  # rounding costs less than 10^-3

    @property
    def upper(self) -> int:
        """What the tree proves."""
        return max(self.settled, -self.open[0][0] if self.open else 0)

    def admit(self, leaf: Tree, bound: int, box: Box, x: Sequence[float] | None) -> None:
        """Keep a leaf for splitting, or else take the solution that it may hold."""
        self.multipliers += len(leaf.dual)
        if x and bound > self.value:
            loose = self.splitter.loose(box, x)
            if len(loose[0]):
                level = sum(x[: self.program.counted])
                heapq.heappush(self.open, (-bound, -level, next(self.order), leaf, box, loose))
                return
            found = integer_solution(self.program, x)
            if found and self.program.value(found) > self.value:
                self.best, self.value = found, int(self.program.value(found))
        self.settled = max(self.settled, bound)

    def split(self, goal: int) -> None:
        """Split the highest leaf."""
        bound, level, _, tree, box, loose = heapq.heappop(self.open)
        j, k, hints = self.splitter.choose(box, -level, goal, loose)
        halves = zip(self.splitter.halves(box, j, k), hints, strict=True)
        low, high = (self.child(half, hint, tree.dual, -bound) for half, hint in halves)
        tree.split = j, k, low, high
        self.splits.append((-bound, tree))

    def child(self, box: Box, hint: Hint, parent: Dual, inherited: int) -> Tree:
        """An exact leaf for this box. The parent's multipliers serve if the new ones fail."""
        dual = grid_dual(hint.y or (), self.grid)
        if hint.x is None and self.program.upper(dual, box, objective=False) < 0:
            self.multipliers += len(dual)
            return Tree(dual, empty=True)
        bound = math.floor(self.program.upper(dual, box))
        if bound > inherited:
            dual, bound = parent, math.floor(self.program.upper(parent, box))
        leaf = Tree(dual)
        self.admit(leaf, bound, box, hint.x)
        return leaf


def branch(
    program: Program,
    dual: Dual,
    best: list[Amount],
    clock: Clock,
    enough: Callable[[], int] = lambda: 0,
) -> tuple[Tree, int, list[Amount]]:
    """Split until the bound meets the best solution or ``enough()``, or the clock runs out.

    Returns the tree, the integer bound that it proves, and the best solution.
    """
    root, upper = Tree(dual), math.floor(program.upper(dual))
    if len(program.rows) > MAX_ROWS or not clock.left():
        return root, upper, best
    search = _Search(program, best, clock)
    search.admit(root, upper, {}, search.splitter.relaxation.solve({}).x)
    while clock.left() and search.multipliers < MAX_MULTIPLIERS:
        goal = max(search.settled, search.value, enough())
        if search.upper <= goal:
            break
        search.split(goal)
    for bound, tree in search.splits:
        if bound <= search.upper:  # this split did not get to pay
            tree.split = None
    return root, search.upper, search.best
