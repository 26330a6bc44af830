"""Branch trees whose every leaf has an exact proof."""

import heapq
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import count
from typing import Any

from ..model.cps import Amount
from .clock import Clock, Hint
from .program import Box, Dual, Program
from .relaxation import Relaxation
from .rounding import grid_dual, integer_solution

MAX_ROWS = 50_000
"""The largest program for which a tree is tried."""
_MAX_MULTIPLIERS = 2_000_000  # in a whole tree, so that its document stays small enough to check
_CANDIDATES = 4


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
        self.program, self.best, self.clock = program, best, clock
        self.relaxation = Relaxation(program, clock)
        self.gains: dict[tuple[int, int], list[float]] = {}  # (variable, side): [sum, count]
        self.grid = 10 ** (3 + len(str(sum(program.ceilings))))

    def halves(self, box: Box, j: int, k: int) -> tuple[Box, Box]:
        low, high = box.get(j, (0, self.program.ceilings[j]))
        return {**box, j: (low, k)}, {**box, j: (k + 1, high)}

    def fractional(self, x: Sequence[float]) -> dict[int, float]:
        """The variables worth splitting, with their values: the switches before the rest."""
        loose = {j: value for j, value in enumerate(x) if abs(value - round(value)) > 1e-6}
        return {j: value for j, value in loose.items() if j < self.program.counted} or loose

    def probe(self, box: Box, level: float, j: int, value: float) -> list[Hint]:
        """Solve both halves, and learn how much splitting this variable gains."""
        hints = [self.relaxation.solve(half) for half in self.halves(box, j, math.floor(value))]
        for side, hint in enumerate(hints):
            drop = level - sum(hint.x[: self.program.counted]) if hint.x else 2.0
            record = self.gains.setdefault((j, side), [0.0, 0])
            record[0] += max(0.0, drop) / abs(side - value % 1)
            record[1] += 1
        return hints

    def promise(self, j: int, value: float) -> float:
        score = 1.0
        for side in (0, 1):
            total, tries = self.gains.get((j, side), (1e6, 1))  # untried variables come first
            score *= max(1e-3, total / tries * abs(side - value % 1))
        return score

    def choose(self, box: Box, level: float, loose: dict[int, float]) -> tuple[int, list[Hint]]:
        """The variable to split, with the solutions of its halves."""
        ranked = sorted(loose, key=lambda j: -self.promise(j, loose[j]))
        probed = {}
        for j in ranked[:_CANDIDATES]:
            reliable = self.gains.get((j, 0), (0, 0))[1] >= 3
            probed[j] = self.probe(box, level, j, loose[j])
            if reliable:
                break
        j = max(probed, key=lambda j: self.promise(j, loose[j]))
        return j, probed[j]

    def leaf(self, box: Box, hint: Hint, parent: Dual) -> tuple[Tree, int]:
        """An exact leaf for this box, and its bound (−1 if it is empty)."""
        dual = parent if hint.y is None else grid_dual(hint.y, self.grid)
        if hint.x is None:
            if self.program.upper(dual, box, objective=False) < 0:
                return Tree(dual, empty=True), -1
            dual = parent
        return Tree(dual), math.floor(self.program.upper(dual, box))

    def offer(self, x: Sequence[float]) -> None:
        found = integer_solution(self.program, x)
        if found and self.program.value(found) > self.program.value(self.best):
            self.best = found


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
    search, order = _Search(program, best, clock), count()
    settled, size = 0, 0  # the highest bound of a leaf that cannot be split; all multipliers
    heap: list[tuple[int, float, int, Tree, Box, dict[int, float]]] = []
    splits: list[tuple[int, Tree]] = []

    def admit(tree: Tree, bound: int, box: Box, x: Sequence[float] | None) -> None:
        nonlocal settled
        loose = search.fractional(x) if x else {}
        if x and loose:
            heapq.heappush(
                heap, (-bound, -sum(x[: program.counted]), next(order), tree, box, loose)
            )
            return
        if x:
            search.offer(x)
        settled = max(settled, bound)

    admit(root, upper, {}, search.relaxation.solve({}).x)
    while heap and clock.left() and size < _MAX_MULTIPLIERS:
        if -heap[0][0] <= max(settled, program.value(search.best), enough()):
            break
        bound, level, _, tree, box, loose = heapq.heappop(heap)
        j, hints = search.choose(box, -level, loose)
        k, children = math.floor(loose[j]), []
        for half, hint in zip(search.halves(box, j, k), hints, strict=True):
            child, child_bound = search.leaf(half, hint, tree.dual)
            if child_bound > -bound:  # rounding made it worse than its parent
                child, child_bound = search.leaf(half, Hint(), tree.dual)
            admit(child, child_bound, half, hint.x)
            children.append(child)
            size += len(child.dual)
        tree.split = (j, k, *children)  # type: ignore[assignment]
        splits.append((-bound, tree))
    upper = max(settled, -heap[0][0] if heap else 0)
    for bound, tree in splits:
        if bound <= upper:  # this split did not get to pay
            tree.split = None
    return root, upper, search.best
