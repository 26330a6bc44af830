"""The tree of cases. One thread owns it, and hands the work on its cases to others.

The bound is lowered one switch at a time: all cases with the greatest bound are split, deepest
first, until none is left. So there is a proof at every moment, and no larger one than it takes.
"""

import heapq
import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from itertools import count
from typing import NamedTuple

from ...model.graph import Array
from ...support.clock import Clock
from ..certificate import Part
from ..question import Question
from .cases import Setting, Solved, Trial, divide, solve
from .choices import Choice, Records
from .pattern import pattern_of
from .problem import Problem
from .relaxation import Iterate
from .writing import Step, listed_demands, split_step

_MOST_CASES = 200_000  # each takes a few kilobytes
_WITHIN_REACH = 5  # switches between the root's bound and a run, which a tree may well close
# Such a tree tries several splits of a case and keeps the best. That pays where many cases are
# still to come below. Each pair has a gap to the aim, and the splits to try from there upwards.
_TRIALS = ((0.6, 6), (0.3, 3))


class Allowance(NamedTuple):
    """What a tree may use."""

    numbers: float  # in its proof
    seconds: float  # for checking that proof
    memory: float  # bytes for the points of the open cases


@dataclass(eq=False)
class Node:
    """A case in the tree. It is a leaf until it has ``children``."""

    solved: Solved
    level: int
    split: Step | None = None
    children: list["Node"] = field(default_factory=list)


class Advance(NamedTuple):
    """The result of work on a leaf: a better bound for it, or the cases of a split."""

    node: Node
    cases: list[Solved]
    choice: Choice | None = None
    trials: tuple[tuple[Choice, float], ...] = ()  # each split that was tried, and its gain


class Tree:
    """A proof that no run is longer than ``upper``, and the work that would lower it."""

    def __init__(self, setting: Setting, allowance: Allowance, seed: int) -> None:
        self.setting = setting
        self.upper = math.inf
        self.proof: tuple[Step, ...] = ()
        self.stuck = False  # a case has no split left to try, so a deeper tree is needed
        self.full = False  # the allowance is used up
        self.cases = 1
        self._allowance = allowance
        problem = setting.problem
        self._demands = listed_demands(problem)
        point = Iterate.first(problem.relaxation(problem.whole), seed)
        self._root = Node(Solved(problem.whole, point), level=0)
        self._point_bytes = sum(array.nbytes for array in point)
        self._records = Records()
        self._waiting: list[tuple[float, int, int, Node]] = []  # a heap, the greatest bound first
        self._arrivals = count()
        self._busy: set[Node] = set()
        self._with_points: set[Node] = set()
        self._numbers = 0
        self._seconds = 0.0
        self._wait(self._root, 0)

    @classmethod
    def of(cls, question: Question, depth: int = 1, seed: int = 0) -> "Tree":
        """A tree without limits, which keeps its proof, for a small graph."""
        pattern = pattern_of(question.graph.n, question.graph.edges, math.inf, Clock())
        setting = Setting(Problem.of(question, depth), pattern, written=True)
        return cls(setting, Allowance(math.inf, math.inf, math.inf), seed)

    @property
    def root(self) -> Solved:
        """The whole problem, as far as it has been solved."""
        return self._root.solved

    def has_work(self, lower: int) -> bool:
        """Whether a case is waiting that might hold a run of more than ``lower`` switches."""
        if self.stuck or self.full or not self._waiting:
            return False
        return -self._waiting[0][0] > lower

    def work(self, lower: int, clock: Clock) -> Callable[[], Advance]:
        """Take the next case, and return the work on it for another thread to do."""
        node = heapq.heappop(self._waiting)[-1]
        self._busy.add(node)
        aim = min(self.upper, node.solved.upper)
        if not node.solved.choices:
            return partial(
                _improved, self.setting, node, node.solved, aim, clock, node is self._root
            )
        tries = 1
        if self.root.upper - lower <= _WITHIN_REACH:
            aim = lower + 1
            tries = next((many for gap, many in _TRIALS if node.solved.bound - aim > gap), 1)
        ranked = sorted(node.solved.choices, key=self._records.expected, reverse=True)
        return partial(_divided, self.setting, node, node.solved, ranked[:tries], aim, clock)

    def absorb(self, advance: Advance, lower: int) -> None:
        """Enter the result of some work. A run of ``lower`` switches is known."""
        node, cases, choice, trials = advance
        self._busy.remove(node)
        self._charge(node, -1)
        if choice is None:
            node.solved = cases[0]
            self._wait(node, lower)
        elif any(solved.upper == math.inf for solved in cases):  # the time ran out
            self._wait(node, lower)
        else:
            for tried, gain in trials:
                self._records.add(tried, gain)
            node.split = split_step(choice.split)
            node.children = [Node(solved, node.level + 1) for solved in cases]
            self._forget_point(node)
            self.cases += len(cases)
            for child in node.children:
                self._wait(child, lower)
        self._lower_the_bound()

    def part(self, nodes: Array) -> Part:
        """The proof so far, as the part of a certificate that is about these nodes."""
        problem = self.setting.problem
        steps = tuple(step.text for step in self.proof)
        depth, demands = problem.table.depth, self._demands
        return Part(nodes, int(self.upper), "histories", depth, problem.anchor, steps, demands)

    def _wait(self, node: Node, lower: int) -> None:
        solved = node.solved
        if solved.choices == ():
            self.stuck = True
        self._with_points.add(node)
        crowded = len(self._with_points) * self._point_bytes > self._allowance.memory
        if solved.upper <= lower or (crowded and solved.upper < self.upper):
            self._forget_point(node)
        heapq.heappush(self._waiting, (-solved.upper, -node.level, next(self._arrivals), node))
        self._charge(node, 1)

    def _forget_point(self, node: Node) -> None:
        """The root's point takes no more memory, and is a fair start if the case comes up again."""
        node.solved = node.solved._replace(point=self.root.point)
        self._with_points.discard(node)

    def _charge(self, leaf: Node, sign: int) -> None:
        if leaf.solved.proof is not None:
            self._numbers += sign * leaf.solved.proof.numbers
            self._seconds += sign * leaf.solved.proof.seconds
        too_long = (
            self._numbers > self._allowance.numbers or self._seconds > self._allowance.seconds
        )
        self.full = self.cases > _MOST_CASES or (too_long and self.cases > 1)

    def _lower_the_bound(self) -> None:
        bounds = [node.solved.upper for node in self._busy]
        upper = max([*bounds, -self._waiting[0][0]])
        if upper >= self.upper:
            return
        self.upper = upper
        steps = []
        stack = [self._root]
        while stack:
            node = stack.pop()
            if node.solved.upper <= upper:
                steps.append(node.solved.proof)
            else:
                steps.append(node.split)
                stack += reversed(node.children)
                node.solved = node.solved._replace(proof=None)  # it will never be needed again
        self.proof = tuple(step for step in steps if step is not None)


def _improved(
    setting: Setting, node: Node, solved: Solved, aim: float, clock: Clock, cold: bool
) -> Advance:
    return Advance(node, [solve(setting, solved, aim, clock, cold)])


def _divided(
    setting: Setting, node: Node, solved: Solved, choices: list[Choice], aim: float, clock: Clock
) -> Advance:
    """The best of these splits."""
    best: Trial | None = None
    gains = []
    for choice in choices:
        trial = divide(setting, solved, choice, aim, clock)
        gains.append((choice, trial.gain))
        if best is None or trial.gain > best.gain:
            best = trial
        if not clock.left() or all(case.upper < aim for case in trial.cases):
            break
    assert best is not None
    return Advance(node, best.cases, best.choice, tuple(gains))
