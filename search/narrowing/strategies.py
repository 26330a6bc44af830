"""The ways to narrow the interval, and the race that shares the cores among them.

The driver's thread asks a strategy for a *task*, another thread runs it, and the driver's thread
gives its result back to the strategy. Tasks never touch the ledger.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from functools import partial
from typing import Any, Generic, TypeVar

import numpy as np

from ...lp.bound import MAX_SIZE, Bound, lowest_bound
from ...lp.models import Model
from ...model.run import Run
from ...support.background import in_background
from ...support.clock import Clock, now
from ...support.machine import cores
from ..annealing.cooling import Annealer
from ..histories.cases import Setting, Solved
from ..histories.pattern import Pattern, pattern_of
from ..histories.problem import Problem, moments_of
from ..histories.tree import Advance, Allowance, Tree
from ..histories.writing import SECONDS_A_PRODUCT
from ..question import Question
from .ledger import Ledger, Piece

T = TypeVar("T")

MAX_HISTORY_EDGES = 400_000
"""The most edges, in all pieces together, that are bounded by histories."""

PROGRAM_SECONDS_AN_ITEM = 1e-4
"""To set a program up and to check it, for each node and edge."""

_MOST_THREADS = 8  # beyond this they wait for Python's lock, and for the driver
_HEAVIEST = 2**30  # weight that histories take; a proof's numbers are multiples of it
_TURN = 0.05  # seconds for which an annealer works before the cores are shared out again
_SMALL_PIECE = 1000  # edges; here annealing soon finds its best, and branching still pays
_PATIENCE = 1.0  # seconds of annealing on a small piece before it can count as stale
_STALE_AFTER = 3  # times the seconds that it took to reach its best
_NARROW_GAP = 8  # switches, which branching may close even on a large piece
_STALE = 0.3  # the weight of annealing that has stopped gaining; it may still find one more
_SIDELINED = 0.1  # that of branching on a large piece, where it gains little
_SQUARES_SHARE = 1 / 3  # of the checker's time; the rest is for the edges
_MOST_DEPTH = 4  # of the words; each further one would double the cost of an edge
_MOST_DEEP_EDGES = 5000  # of a piece whose words may be deeper than 1


class Strategy(ABC, Generic[T]):
    """A source of tasks. The one that has had the least time for its weight goes next."""

    spent = 0.0  # seconds
    running = 0  # tasks

    @staticmethod
    @abstractmethod
    def supports(question: Question) -> bool:
        """Whether it can answer this question, of this size."""

    @abstractmethod
    def weight(self) -> float:
        """Its claim on the cores, which is 0 if it has no task to give now."""

    @abstractmethod
    def task(self, clock: Clock) -> Callable[[], T]:
        """Some work for another thread, which ends soon after the clock does."""

    @abstractmethod
    def absorb(self, result: T) -> None:
        """Enter the result of a task in the ledger."""


def race(ledger: Ledger, strategies: list[Strategy[Any]], clock: Clock) -> None:
    """Run the strategies side by side, until the time is up or there is nothing left to gain."""
    threads = min(max(2, cores()), _MOST_THREADS)  # a program holds one of them for long
    running: dict[Future[Any], tuple[Strategy[Any], float]] = {}
    with clock.stage() as inner:
        while True:
            if ledger.is_closed():
                inner.halt()
            while len(running) < threads and (chosen := _next(strategies, inner)):
                chosen.running += 1
                running[in_background(chosen.task(inner))] = (chosen, now())
            if not running:
                return
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                strategy, began = running.pop(future)
                strategy.running -= 1
                strategy.spent += now() - began
                strategy.absorb(future.result())


def _next(strategies: list[Strategy[Any]], clock: Clock) -> Strategy[Any] | None:
    """The strategy that has had the least time for its weight, counting its running tasks."""
    if not clock.left():
        return None
    ready = [strategy for strategy in strategies if strategy.weight()]
    return min(ready, key=lambda s: (s.spent + s.running * _TURN) / s.weight(), default=None)


class Annealing(Strategy[Run]):
    """From below: simulated annealing on one piece."""

    def __init__(self, ledger: Ledger, piece: Piece, seed: int, horizon: Clock) -> None:
        self._ledger = ledger
        self._piece = piece
        self._annealer = Annealer(piece.question, seed, horizon)
        self._runs = self._annealer.runs()
        self._was_guided = False
        self._spent_at_last_gain = 0.0

    @staticmethod
    def supports(question: Question) -> bool:
        return True

    def weight(self) -> float:
        piece = self._piece
        if self.running or piece.lower == piece.upper:
            return 0
        is_stale = self.spent > max(_PATIENCE, _STALE_AFTER * self._spent_at_last_gain)
        return _STALE if is_stale and piece.question.graph.m <= _SMALL_PIECE else 1

    def task(self, clock: Clock) -> Callable[[], Run]:
        hint = self._piece.hint
        if hint is not None and not self._was_guided:  # the two sorts of task take turns
            self._was_guided = True
            self._piece.hint = None
            return partial(self._annealer.guided, hint)
        self._was_guided = False
        return partial(_longest_of_a_turn, self._runs, self._piece.run, clock.within(_TURN))

    def absorb(self, result: Run) -> None:
        if result.switches > self._piece.lower:
            self._spent_at_last_gain = self.spent
            self._piece.offer(result)
            self._ledger.publish()


def _longest_of_a_turn(runs: Iterator[Run], longest: Run, turn: Clock) -> Run:
    for run in runs:
        if run.switches > longest.switches:
            longest = run
        if not turn.left():
            break
    return longest


class Histories(Strategy[Pattern | Advance]):
    """From above: the bound by edge histories on one piece, and branching on it."""

    def __init__(
        self, ledger: Ledger, piece: Piece, seed: int, allowance: Allowance, horizon: Clock
    ) -> None:
        self._ledger = ledger
        self._piece = piece
        self._seed = seed
        self._allowance = allowance
        self._horizon = horizon
        self._tree: Tree | None = None

    @staticmethod
    def supports(question: Question) -> bool:
        heaviest = np.abs(question.network.couplings).max(initial=0)
        return question.graph.m <= MAX_HISTORY_EDGES and bool(heaviest <= _HEAVIEST)

    def weight(self) -> float:
        piece = self._piece
        upper = piece.proved if self._ledger.certify else piece.upper
        if upper == piece.lower:
            return 0
        if self._tree is None:
            return 0 if self.running else 1
        if not self._tree.has_work(piece.lower):
            return 0
        may_close = piece.question.graph.m <= _SMALL_PIECE or upper - piece.lower <= _NARROW_GAP
        return 1 if may_close or self._tree.root.choices is None else _SIDELINED

    def task(self, clock: Clock) -> Callable[[], Pattern | Advance]:
        if self._tree is not None:
            return self._tree.work(self._piece.lower, clock)
        graph = self._piece.question.graph
        products = _SQUARES_SHARE * self._allowance.seconds / SECONDS_A_PRODUCT
        products /= moments_of(self._piece.question)
        # This must outlast a short try, or the tree would have no tolls for good.
        return partial(pattern_of, graph.n, graph.edges, products, self._horizon)

    def absorb(self, result: Pattern | Advance) -> None:
        if isinstance(result, Pattern):
            self._plant(result, depth=1)
            return
        tree = self._tree
        assert tree is not None
        piece = self._piece
        tree.absorb(result, piece.lower)
        problem = tree.setting.problem
        if piece.question.colours is None and problem.graph.m <= _SMALL_PIECE:
            self._suggest(max(result.cases, key=lambda case: case.bound))
        if tree.upper < piece.proved:
            piece.parts = (tree.part(piece.nodes),)
            self._ledger.publish()
        can_deepen = problem.table.depth < _MOST_DEPTH and problem.graph.m <= _MOST_DEEP_EDGES
        if tree.stuck and can_deepen and not self.running:
            self._plant(tree.setting.pattern, problem.table.depth + 1)

    def _suggest(self, solved: Solved) -> None:
        if solved.upper > self._piece.lower:
            self._piece.hint = solved.point.colours()

    def _plant(self, pattern: Pattern, depth: int) -> None:
        setting = Setting(Problem.of(self._piece.question, depth), pattern, self._ledger.certify)
        self._tree = Tree(setting, self._allowance, self._seed)


class Programming(Strategy[Bound]):
    """From above: the ``cuts`` model of ``bound``, solved once and branched on for some seconds.

    It is about the ``whole`` graph, or else about the pieces that the state search has left open.
    """

    def __init__(self, ledger: Ledger, whole: bool, seconds: float) -> None:
        self._ledger = ledger
        self._seconds = seconds
        self._question = ledger.question
        self._settled = 0
        self._whole = whole or not any(piece.searched for piece in ledger.pieces)
        if not self._whole:
            nodes = [piece.nodes for piece in ledger.pieces if not piece.searched]
            self._question = ledger.question.on(np.sort(np.concatenate(nodes)))
            self._settled = sum(piece.lower for piece in ledger.pieces if piece.searched)

    @staticmethod
    def supports(question: Question) -> bool:
        return question.network.is_plain and question.graph.n + question.graph.m <= MAX_SIZE

    def weight(self) -> float:
        return 0 if self.running or self.spent else 1

    def task(self, clock: Clock) -> Callable[[], Bound]:
        size = self._question.graph.n + self._question.graph.m
        clock = clock.within(self._seconds).earlier(size * PROGRAM_SECONDS_AN_ITEM)
        return partial(_lowest_bound, self._question, clock, self._enough)

    def _enough(self) -> int:
        """A standing never changes once it is made, so the task's thread may read it."""
        standing = self._ledger.standing
        return standing.run.switches - self._settled if standing else 0

    def absorb(self, result: Bound) -> None:
        ledger = self._ledger
        upper = self._settled + int(result.upper)
        if self._whole and (ledger.bound is None or result.upper < ledger.bound.upper):
            ledger.bound = result
        if ledger.program is None or upper <= ledger.program[0]:
            ledger.program = (upper, "program" if self._whole else "search+program")
        ledger.publish()


def _lowest_bound(question: Question, clock: Clock, enough: Callable[[], int]) -> Bound:
    return lowest_bound(Model("cuts", question.network, colours=question.colours), clock, enough)
