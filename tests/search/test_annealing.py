"""The annealer: it finds long runs, and keeps true accounts while it does."""

from itertools import islice

import numpy as np
import pytest

from switchbound.formats.load import graph as load
from switchbound.model.network import Network
from switchbound.model.rule import PROCESSES, Rule
from switchbound.model.run import replay
from switchbound.search import worst_case
from switchbound.search.annealing.cooling import Annealer
from switchbound.search.annealing.greedy import greedy
from switchbound.search.annealing.loops import Conditions, cool, follow, polish
from switchbound.search.annealing.moves import Candidate, Instance, Workspace
from switchbound.search.question import Question
from switchbound.search.states.exact import longest_run
from switchbound.support.clock import Clock


@pytest.mark.parametrize("given", [False, True])
@pytest.mark.parametrize("process", PROCESSES)
def test_annealing_finds_the_worst_case(process, given):
    colours = np.arange(18, dtype=np.int8) % 2 if given else None
    question = Question(Network(load("gnp:18,0.3,1"), Rule.of("1/10"), process), colours)
    target = longest_run(question).switches
    lengths = []
    for run in islice(Annealer(question, 0, Clock()).runs(), 200):
        lengths.append(replay(question.network, run.colours, run.schedule).switches)
        assert not given or (run.colours == colours).all()
        if lengths[-1] == target:
            break
    assert lengths[0] < lengths[-1] == target  # the greedy run, which comes first, falls short


def surpluses(graph, rule, process, candidate):
    """For each switch of a candidate in turn: its stored surplus, and the true one."""
    now = candidate.colours.tolist()
    counts = enumerate(candidate.counts)
    for _, v, i in sorted((candidate.times[v, i], v, i) for v, k in counts for i in range(k)):
        conflicts = sum((now[u] == now[v]) == (process == "minority") for u in graph.neighbours[v])
        yield candidate.surplus[v, i], conflicts - graph.thresholds(rule)[v]
        now[v] ^= 1


@pytest.mark.parametrize("free", [False, True])
@pytest.mark.parametrize("process", PROCESSES)
def test_cooling_keeps_true_counts_of_conflicts(process, free):
    graph = load("karate")
    rule = Rule.of("1/10")
    given = None if free else np.zeros(graph.n, np.int8)
    instance = Instance.of(Question(Network(graph, rule, process), given))
    candidate = Candidate.idle(np.arange(34, dtype=np.int8) % 2, 6)
    first = np.empty(34, np.int8)
    schedule = np.empty(graph.m, np.int32)
    rows = np.array([Conditions(0.4, 1.5, 0.5, 0.2, 0.1)] * 30)
    workspace = Workspace.of(candidate, 17)
    length = cool(instance, candidate, workspace, rows, np.ones(1, np.uint64), first, schedule)
    assert replay(Network(graph, rule, process), first, schedule[:length]).switches > 10
    assert candidate.counts.sum() > 10
    for stored, true in surpluses(graph, rule, process, candidate):
        assert stored == true


@pytest.mark.parametrize("free", [False, True])
@pytest.mark.parametrize("process", PROCESSES)
def test_polishing_lengthens_a_run_and_keeps_it_legal(process, free):
    graph = load("ba:300,2,1")
    rule = Rule.of("1/3")
    run = greedy(Question(Network(graph, rule, process), np.arange(300, dtype=np.int8) % 2), 0)
    given = None if free else np.zeros(graph.n, np.int8)
    instance = Instance.of(Question(Network(graph, rule, process), given))
    best = Candidate.idle(run.colours, 20)
    trial = Candidate.idle(run.colours, 20)
    follow(instance, best, run.schedule.astype(np.int32))
    assert best.counts.sum() == run.switches
    polish(
        instance,
        best,
        trial,
        Workspace.of(best, graph.degrees.max()),
        50_000,
        np.ones(1, np.uint64),
    )
    assert best.counts.sum() > run.switches
    assert (best.colours != run.colours).any() == free
    for stored, true in surpluses(graph, rule, process, best):
        assert stored == true >= 0


def test_a_short_cooling_beats_the_greedy_run_on_a_larger_graph():
    question = Question(Network(load("ba:2000,3,1"), Rule.of("1/3"), "majority"), None)
    lengths = [run.switches for run in islice(Annealer(question, 0, Clock()).runs(), 12)]
    assert max(lengths) > 1.1 * lengths[0]


@pytest.mark.parametrize("process", PROCESSES)
def test_the_colours_of_a_longest_majority_run_guide_either_process(process):
    graph = load("gnp:18,0.3,1")
    rule = Rule.of("1/3")
    longest = worst_case(graph, rule)
    annealer = Annealer(Question(Network(graph, rule, process), None), 0, Clock())
    runs = [annealer.guided(longest.colours) for _ in range(3)]
    lengths = [
        replay(Network(graph, rule, process), run.colours, run.schedule).switches for run in runs
    ]
    assert max(lengths) == longest.switches
