"""Long runs by simulated annealing over colourings and schedules together.

A candidate gives each node a first colour and the times of its switches. Switches that lack
conflicts are allowed, at a price for each one missing, which rises at the nodes that keep lacking
them. After each sweep over the nodes, the candidate is replayed without its illegal switches, which
always gives a true run. Floats only steer.
"""

import time
from collections.abc import Iterator

import numpy as np

from ...model.graph import Array
from ...model.run import Run, replay
from ...support.clock import Clock
from ..question import Question
from ..simulate import simulate
from .kernels import Candidate, Chain, Events, Network, cool

MAX_SIZE = 2_000_000
"""The most nodes plus edges that are annealed. Beyond it only whole greedy runs are tried."""

_MOST_SWITCHES = 40  # of one node in a candidate; completing the run may add more
_MOST_SWITCHES_IN_ALL = 8_000_000  # on large graphs this lowers the above, to bound the memory
_VISITS_AT_ONCE = 300_000  # nodes and edges in one call of the kernel: about 30 ms
_FIRST_SWEEPS = 20
_SLOWER = 3  # each cooling has this many times the sweeps of the last
_TIME_USED = 0.95  # of what is left; the rest is for completing the run


def _continued(run: Run) -> Run:
    """The run, and after it switches that waste as little as they can, until it is stable."""
    rest = simulate(
        run.graph, run.rule, process=run.process, order="least-waste", colours=run.final_colours
    )
    schedule = np.append(run.schedule, rest.schedule)
    return replay(run.graph, run.rule, run.process, run.colours, schedule)


def completed(run: Run, free: bool) -> Run:
    """The run continued to stability and, if its start is free, first continued backwards."""
    if free:
        run = _continued(run.reversed()).reversed()
    return _continued(run)


def greedy(question: Question, seed: int) -> Run:
    """A run in which each switch wastes as little as it can."""
    graph, rule, process, colours = question
    run = simulate(graph, rule, process=process, order="least-waste", colours=colours, seed=seed)
    return completed(run, free=True) if colours is None else run


class Annealer:
    """Coolings of one graph, each slower than the last, the last of which ends with the clock."""

    def __init__(self, question: Question, seed: int, clock: Clock) -> None:
        self._question = question
        self._clock = clock
        self._random = np.random.default_rng(seed)
        self._seconds_a_sweep = 0.0

    def runs(self) -> Iterator[Run]:
        """The longest run of the present cooling, again after every few hundredths of a second."""
        graph = self._question.graph
        sweeps = _FIRST_SWEEPS
        while self._clock.left():
            start = greedy(self._question, int(self._random.integers(2**62)))
            yield start
            if graph.n + graph.m <= MAX_SIZE:
                yield from self._cooling(start, sweeps)
                sweeps *= _SLOWER

    def _cooling(self, longest: Run, sweeps: int) -> Iterator[Run]:
        graph, rule, process, colours = self._question
        thresholds = graph.thresholds(rule)
        network = Network(*graph.csr, thresholds, int(process == "minority"), colours is None)
        candidate = self._idle_candidate(longest.colours, thresholds)
        events = Events.of(candidate.times.size)
        chain = Chain.of(candidate.times.size, graph.degrees.max())
        state = self._random.integers(2**63, size=1, dtype=np.uint64)
        first = np.empty(graph.n, np.int8)
        schedule = np.empty(graph.m, np.int32)  # each switch removes a conflict

        def sweep(stages: Array) -> int:
            return cool(network, candidate, events, chain, stages, state, first, schedule)

        sweep(np.zeros(0))  # compiling must not count as time spent cooling
        for stages in self._stages(sweeps):
            length = sweep(stages)
            if length > longest.switches:
                longest = Run(graph, rule, process, first.copy(), schedule[:length].copy(), False)
            yield longest
        yield completed(longest, free=colours is None)

    def _idle_candidate(self, colours: Array, thresholds: Array) -> Candidate:
        graph = self._question.graph
        shape = (graph.n, min(_MOST_SWITCHES, _MOST_SWITCHES_IN_ALL // graph.n))
        waste = np.maximum(2 * thresholds - graph.degrees, 1)
        return Candidate(
            colours=colours.copy(),
            counts=np.zeros(graph.n, np.int64),
            times=np.zeros(shape),
            surplus=np.zeros(shape, np.int32),
            prices=2 + 3 / waste,  # near where they settle: a conflict saves 2/waste switches
        )

    def _stages(self, sweeps: int) -> Iterator[Array]:
        """Batches of stages from 0 to 1. They follow the sweeps, or the time if that is short."""
        graph = self._question.graph
        batch = max(1, _VISITS_AT_ONCE // (graph.n + graph.m))
        began = time.monotonic()
        span = _TIME_USED * self._clock.left()
        is_last = self._seconds_a_sweep * sweeps * (1 + _SLOWER) > span
        done = 0
        by_time = 0.0
        while by_time < 1 and (is_last or done < sweeps) and self._clock.left():
            by_sweeps = np.arange(done, min(sweeps, done + batch)) / sweeps
            stages = np.full(batch, by_time) if is_last else np.maximum(by_sweeps, by_time)
            yield stages
            done += len(stages)
            spent = time.monotonic() - began
            by_time = spent / span
            self._seconds_a_sweep = spent / done
