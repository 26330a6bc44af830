"""The annealer: it finds long runs, and keeps true accounts while it does."""

from itertools import islice

import numpy as np
import pytest

from switchbound.formats.load import graph as load
from switchbound.model.rule import PROCESSES, Rule
from switchbound.model.run import replay
from switchbound.search import worst_case
from switchbound.search.annealing.cooling import Annealer
from switchbound.search.annealing.kernels import Candidate, Chain, Events, Network, cool
from switchbound.search.question import Question
from switchbound.support.clock import Clock


@pytest.mark.parametrize("given", [False, True])
@pytest.mark.parametrize("process", PROCESSES)
def test_annealing_finds_the_worst_case(process, given):
    colours = np.arange(18, dtype=np.int8) % 2 if given else None
    question = Question(load("gnp:18,0.3,1"), Rule.of("1/10"), process, colours)
    target = worst_case(*question).switches
    lengths = []
    for run in islice(Annealer(question, 0, Clock()).runs(), 200):
        lengths.append(replay(*question[:3], run.colours, run.schedule).switches)
        assert not given or (run.colours == colours).all()
        if lengths[-1] == target:
            break
    assert lengths[0] < lengths[-1] == target  # the greedy run, which comes first, falls short


@pytest.mark.parametrize("free", [False, True])
@pytest.mark.parametrize("process", PROCESSES)
def test_the_annealer_keeps_true_counts_of_conflicts(process, free):
    graph = load("karate")
    rule = Rule.of("1/10")
    thresholds = graph.thresholds(rule)
    alike = process == "minority"
    candidate = Candidate(
        colours=np.arange(34, dtype=np.int8) % 2,
        counts=np.zeros(34, np.int64),
        times=np.zeros((34, 6)),
        surplus=np.zeros((34, 6), np.int32),
        prices=np.full(34, 2.0),
    )
    network = Network(*graph.csr, thresholds, int(alike), free)
    room = (Events.of(34 * 6), Chain.of(34 * 6, 17))
    first = np.empty(34, np.int8)
    schedule = np.empty(graph.m, np.int32)
    stages = np.linspace(0, 0.5, 30)
    length = cool(network, candidate, *room, stages, np.ones(1, np.uint64), first, schedule)
    assert replay(graph, rule, process, first, schedule[:length]).switches > 10

    now = candidate.colours.tolist()
    events = [(candidate.times[v, i], v, i) for v in range(34) for i in range(candidate.counts[v])]
    assert len(events) > 10
    for _, v, i in sorted(events):
        conflicts = sum((now[u] == now[v]) == alike for u in graph.neighbours[v])
        assert candidate.surplus[v, i] == conflicts - thresholds[v]
        now[v] ^= 1


def test_a_short_cooling_beats_the_greedy_run_on_a_larger_graph():
    question = Question(load("ba:2000,3,1"), Rule.of("1/3"), "majority", None)
    lengths = [run.switches for run in islice(Annealer(question, 0, Clock()).runs(), 6)]
    assert max(lengths) > 1.1 * lengths[0]
