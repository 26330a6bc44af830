"""Long runs by simulated annealing over colourings and schedules together.

A candidate gives each node a first colour and the times of its switches. Switches that lack
conflicts are allowed, at a price for each one missing, which rises at the nodes that keep lacking
them. After each sweep over the nodes, the candidate is replayed without its illegal switches, which
always gives a true run. Floats only steer.
"""

import math
from collections.abc import Generator, Iterator

import numpy as np

from ...model.graph import Array
from ...model.run import Run
from ...support.clock import Clock, now
from ..question import Question
from .greedy import completed, greedy
from .loops import cool, follow, legal_switches, polish
from .moves import Candidate, Instance, Workspace
from .recipes import RECIPES, RESTLESS, Recipe, conditions_at

MAX_SIZE = 2_000_000
"""The most nodes plus edges that are annealed. Beyond it only whole greedy runs are tried."""

_MOST_SWITCHES = 40  # of one node in a candidate; completing the run may add more
_MOST_SWITCHES_IN_ALL = 8_000_000  # on large graphs this lowers the above, to bound the memory
_VISITS_AT_ONCE = 200_000  # nodes and edges in one call of a kernel: about 30 ms
_FEWEST_POLISHED = 4  # sweeps' worth in one such call, since setting it up costs about one

_FIRST_SWEEPS = 20  # of each cooling in the first round of the contest
_SLOWER = 3  # from one round to the next
_MOST_SWEEPS = 5000  # on a graph small enough to get this far, more tries beat slower ones
_CONTEST_SHARE = 0.15  # of the time that is left, which one round may take
_COOLING_SHARE = 0.7  # of an attempt; the rest is for polishing
_TIME_USED = 0.97  # of what is left; the rest is for completing the run

_FIRST_PRICE = 2.0  # of a lacking conflict; prices mostly settle between 1 and 3
_GUIDED_SWEEPS = 100  # of a cooling from suggested colours, and again of its polishing


def _last(first: Run, later: Iterator[Run]) -> Run:
    return [first, *later][-1]


class Annealer:
    """Attempts on one graph, each of which is a cooling and then a polishing.

    No recipe is best on all graphs. So they hold a contest, in rounds of ever slower attempts. When
    a further round would take too long, the winner of the last gets all the time that is left.
    """

    def __init__(self, question: Question, seed: int, clock: Clock) -> None:
        graph = question.graph
        self._question = question
        self._clock = clock
        self._random = np.random.default_rng(seed)
        self._state = self._random.integers(2**63, size=1, dtype=np.uint64)  # of the kernels
        self._instance = Instance.of(question)
        is_signed = graph.weights is not None and bool((graph.weights < 0).any())
        self._pulls = question.network.is_symmetric and not is_signed
        self._size = graph.n + graph.m
        self._most_switches = min(_MOST_SWITCHES, _MOST_SWITCHES_IN_ALL // graph.n)

    def runs(self) -> Iterator[Run]:
        """The longest run of the present attempt, again after every few hundredths of a second."""
        while self._size > MAX_SIZE and self._clock.left():
            yield self._greedy()
        sweeps = _FIRST_SWEEPS
        while self._clock.left():
            began = now()
            lengths = {}
            for recipe in RECIPES:
                lengths[recipe] = yield from self._attempt(recipe, sweeps)
            next_round = _SLOWER * (now() - began)
            if sweeps < _MOST_SWEEPS and next_round > _CONTEST_SHARE * self._clock.left():
                winner = max(RECIPES, key=lambda recipe: lengths[recipe])
                yield from self._attempt(winner, math.inf)
            sweeps = min(_SLOWER * sweeps, _MOST_SWEEPS)

    def guided(self, colours: Array) -> Run:
        """A short attempt from these first colours of a *majority* run, which polishing may change.

        A minority run is a majority run read backwards, so it ends with them.
        """
        network = self._question.network
        majority = network.reversed if network.alike else network
        question = Question(majority, network.with_fixed(colours))
        fixed = Annealer(question, int(self._random.integers(2**62)), self._clock)
        run = fixed._greedy()
        run = _last(run, fixed._cooling(run, RESTLESS, _GUIDED_SWEEPS, self._clock))
        if network.alike:
            run = run.reversed()
        run = completed(run, free=True)
        return _last(run, self._polishing(run, _GUIDED_SWEEPS, self._clock))

    def _greedy(self) -> Run:
        return greedy(self._question, int(self._random.integers(2**62)))

    def _attempt(self, recipe: Recipe, sweeps: float) -> Generator[Run, None, int]:
        """Work for so many sweeps, or as the time allows, and return the length reached."""
        if not self._clock.left():
            return 0
        is_free = self._question.colours is None
        run = self._greedy()
        yield run
        clock = self._clock.share(_TIME_USED)
        run = yield from self._cooling(run, recipe, sweeps, clock.share(_COOLING_SHARE))
        run = completed(run, is_free)
        yield run
        run = yield from self._polishing(run, sweeps * (1 / _COOLING_SHARE - 1), clock)
        run = completed(run, is_free)
        yield run
        return run.switches

    def _cooling(
        self, longest: Run, recipe: Recipe, sweeps: float, clock: Clock
    ) -> Generator[Run, None, Run]:
        graph = self._question.graph
        candidate = Candidate.idle(longest.colours, self._most_switches)
        candidate.prices.fill(_FIRST_PRICE)
        workspace = Workspace.of(candidate, graph.degrees.max())
        first = np.empty(graph.n, np.int8)
        schedule = np.empty(candidate.times.size, np.int32)
        for stages in self._stages(sweeps, clock):
            rows = conditions_at(recipe, stages, self._pulls)
            length = cool(self._instance, candidate, workspace, rows, self._state, first, schedule)
            if length > longest.switches:
                longest = self._run(first, schedule[:length])
            yield longest
        return longest

    def _stages(self, sweeps: float, clock: Clock) -> Iterator[Array]:
        """Batches of stages from 0 to 1. They follow the sweeps, or the time if that is short."""
        batch = max(1, _VISITS_AT_ONCE // self._size)
        span = clock.left()
        done = 0
        while done < sweeps and (left := clock.left()):
            by_time = 0 if span == math.inf else 1 - left / span
            by_sweeps = np.arange(done, min(sweeps, done + batch)) / sweeps
            yield np.maximum(by_sweeps, by_time)
            done += batch

    def _polishing(self, run: Run, sweeps: float, clock: Clock) -> Generator[Run, None, Run]:
        graph = self._question.graph
        trial = Candidate.idle(run.colours, self._most_switches)
        workspace = Workspace.of(trial, graph.degrees.max())
        schedule = np.empty(trial.times.size, np.int32)
        visits = sweeps * self._size
        while visits > 0 and clock.left():
            batch = math.ceil(min(visits, max(_VISITS_AT_ONCE, _FEWEST_POLISHED * self._size)))
            best = Candidate.idle(run.colours, self._most_switches)
            follow(self._instance, best, run.schedule.astype(np.int32))
            polish(self._instance, best, trial, workspace, batch, self._state)
            length = legal_switches(self._instance, best, workspace, schedule)
            if length >= run.switches:  # it is shorter only if times have come too close to tell
                run = self._run(best.colours, schedule[:length])
            yield run
            visits -= batch
        return run

    def _run(self, colours: Array, schedule: Array) -> Run:
        return Run.on(self._question.network, colours.copy(), schedule.copy(), stable=False)
