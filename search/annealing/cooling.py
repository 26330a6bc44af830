"""Long runs by simulated annealing over colourings and schedules together.

A candidate gives each node a first colour and the times of its switches. Switches that lack
conflicts are allowed, at a price for each one missing, which rises at the nodes that keep
lacking them. A move redraws the whole history of one node, given its neighbours' histories: that
is a chain of two-state choices, which is sampled in one pass. After each sweep the candidate is
replayed without its illegal switches, which always gives a true run. Floats only steer.
"""

import time
from collections.abc import Callable
from functools import partial

import numpy as np

from ...model.graph import Array, Graph
from ...model.rule import Rule
from ...model.run import Run, replay
from ..simulate import simulate
from .kernels import Candidate, Scratch, cool

MOST_SWITCHES = 40  # of one node in a candidate; the replay may add more
MAX_SIZE = 2_000_000  # nodes plus edges; beyond it only whole greedy runs are tried

_CALL = 300_000  # nodes and edges that one call of the kernel visits
_GROWTH = 3


def completed(run: Run, free: bool) -> Run:
    """The run continued to stability and, if its start is free, first continued backwards."""
    for backwards in (True, False) if free else (False,):
        run = run.reversed() if backwards else run
        graph, rule, process = run.graph, run.rule, run.process
        rest = simulate(
            graph, rule, process=process, order="least-waste", colours=run.final_colours
        )
        run = replay(graph, rule, process, run.colours, np.append(run.schedule, rest.schedule))
        run = run.reversed() if backwards else run
    return run


def greedy(graph: Graph, rule: Rule, process: str, colours: Array | None, seed: int) -> Run:
    """A run in which each switch wastes as little as it can."""
    run = simulate(graph, rule, process=process, order="least-waste", colours=colours, seed=seed)
    return completed(run, True) if colours is None else run


def anneal(
    graph: Graph,
    rule: Rule,
    process: str,
    colours: Array | None,
    seed: int,
    left: Callable[[], float],
    report: Callable[[Run], None],
) -> None:
    """Report long runs while ``left()`` seconds remain. Each cooling is slower than the last."""
    free, random = colours is None, np.random.default_rng(seed)
    machine = (*graph.csr, graph.thresholds(rule), int(process == "minority"))
    batch, sweeps, pace = max(1, _CALL // (1 + graph.n + graph.m)), 20, 0.0
    state = random.integers(2**63, size=1, dtype=np.uint64)
    first, schedule = np.empty(graph.n, np.int8), np.empty(graph.m, np.int32)
    prices = 2 + 3 / np.maximum(2 * machine[2] - graph.degrees, 1)
    while left():
        top = greedy(graph, rule, process, colours, int(random.integers(2**62)))
        report(top)
        if graph.n + graph.m > MAX_SIZE:
            continue
        shape = (graph.n, MOST_SWITCHES if graph.n < 200_000 else MOST_SWITCHES // 4)
        scratch = Scratch.of(shape[0] * shape[1], graph.degrees.max())
        counts, surplus = np.zeros(graph.n, np.int64), np.zeros(shape, np.int32)
        candidate = Candidate(top.colours.copy(), counts, np.zeros(shape), surplus, prices)
        sweep = partial(cool, *machine, free, candidate, scratch)
        sweep(np.zeros(0), state, first, schedule)  # compile before the clock starts
        began, span = time.monotonic(), 0.95 * left()
        last = pace * sweeps * (1 + _GROWTH) > span  # then this cooling takes all the time
        done, stage = 0, 0.0
        while stage < 1 and left():
            stages = np.arange(done, min(sweeps, done + batch)) / sweeps
            if last or stage > done / sweeps:
                stages = np.full(batch, stage)
            if (length := sweep(stages, state, first, schedule)) > top.switches:
                top = Run(graph, rule, process, first.copy(), schedule[:length].copy(), False)
                report(top)
            done, spent = done + len(stages), time.monotonic() - began
            stage = max(0 if last else done / sweeps, spent / span)
            pace = spent / done
        report(completed(top, free))
        sweeps = max(20, int(min(_GROWTH * sweeps, left() / max(pace, 1e-9))))
