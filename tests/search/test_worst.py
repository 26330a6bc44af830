"""``worst``: reference values, brackets, files, and bad input."""

import json
import os
import signal
import subprocess
import sys
import threading
import time

import networkx as nx
import numpy as np
import pytest

from switchbound.formats.load import graph as load
from switchbound.model.rule import PROCESSES, Rule
from switchbound.model.run import replay
from switchbound.search import worst as module
from switchbound.search import worst_case
from switchbound.search.annealing.cooling import anneal
from switchbound.search.annealing.kernels import Candidate, Scratch, cool
from switchbound.search.states import levels, reachable
from switchbound.search.states.budget import Budget
from switchbound.search.worst import worst
from switchbound.support.errors import InputError, LimitError
from switchbound.verify.checker import verify_document, verify_file


@pytest.mark.parametrize("process", PROCESSES)
@pytest.mark.parametrize(
    ("name", "lam", "expected"),
    [
        ("path:8", "1/3", 4),
        ("petersen", "1/3", 10),
        ("kite", "1/3", 8),
        ("florentine", "1/3", 15),
        ("florentine", "1/5", 15),
    ],
)
def test_reference_values(name, lam, expected, process):
    answer = worst(name, lam, process=process)
    assert (answer.lower, answer.upper, answer.exact) == (expected, expected, True)
    assert answer.upper_from == "search"
    assert "no certificate" in answer.to_json()["upper_rests_on"]
    assert answer.document()["process"] == process
    assert verify_document(answer.document()).valid


@pytest.mark.parametrize("n", [0, 1, 5, 40, 100])
def test_no_edges(n, tmp_path):
    for colours in (None, [1] * n):
        answer = worst(nx.empty_graph(n), "1/3", colours=colours, bound_out=tmp_path / "bound")
        assert (answer.lower, answer.upper) == (0, 0)
        assert verify_file(tmp_path / "bound").valid


def test_given_colours():
    answer = worst("karate", "1/10", colour_attribute="club")
    clubs = [club == "Officer" for club in answer.run.graph.attributes["club"]]
    assert answer.exact
    assert answer.run.colours.tolist() in (clubs, [not club for club in clubs])
    assert worst("path:3", "1/3", colours={0: 0, 1: 1, 2: 0}).upper == 2
    assert worst("path:3", "1/3", colours=[1, 1, 1]).upper == 0


def test_both_files(tmp_path):
    run, bound = tmp_path / "run.json", tmp_path / "bound.json"
    answer = worst("path:8", "1/3", out=run, bound_out=bound)
    assert (answer.exact, answer.upper_from, answer.to_json()["certified_upper"]) == (
        True,
        "program",
        4,
    )
    assert verify_file(run).valid
    assert verify_file(bound).valid
    assert json.loads(run.read_text())["claim"] == {"switches": "4"}
    assert json.loads(bound.read_text())["claim"]["upper"] == "4"


def test_a_weaker_certificate_is_not_passed_off_as_the_upper_bound(tmp_path):
    answer = worst("florentine", "1/3", time_limit=1e-9, bound_out=tmp_path / "bound")
    assert (answer.upper, answer.upper_from) == (15, "search")
    assert answer.bound.upper > 15
    assert verify_file(tmp_path / "bound").valid


@pytest.mark.parametrize("given", [False, True])
@pytest.mark.parametrize("process", PROCESSES)
def test_annealing_finds_the_worst_case(process, given):
    graph, rule = load("gnp:18,0.3,1"), Rule.of("1/10")
    colours = np.arange(18, dtype=np.int8) % 2 if given else None
    target, lengths = worst_case(graph, rule, process, colours).switches, [0]
    looks = iter(range(400))

    def report(run):
        lengths.append(replay(graph, rule, process, run.colours, run.schedule).switches)
        assert not given or (run.colours == colours).all()

    def left():
        return 1000 if max(lengths) < target and next(looks, None) is not None else 0

    anneal(graph, rule, process, colours, 0, left, report)
    assert lengths[1] < max(lengths) == target  # the greedy run, which comes first, falls short


@pytest.mark.parametrize("free", [False, True])
@pytest.mark.parametrize("process", PROCESSES)
def test_the_annealer_keeps_true_counts_of_conflicts(process, free):
    graph, rule, shape = load("karate"), Rule.of("1/10"), (34, 6)
    need, alike = graph.thresholds(rule), process == "minority"
    colours, counts = np.arange(34, dtype=np.int8) % 2, np.zeros(34, np.int64)
    times, surplus = np.zeros(shape), np.zeros(shape, np.int32)
    candidate = Candidate(colours, counts, times, surplus, np.full(34, 2.0))
    scratch, state = Scratch.of(times.size, 17), np.ones(1, np.uint64)
    first, schedule = np.empty(34, np.int8), np.empty(graph.m, np.int32)
    machine = (*graph.csr, need, int(alike), free, candidate, scratch)
    length = cool(*machine, np.linspace(0, 0.5, 30), state, first, schedule)
    assert replay(graph, rule, process, first, schedule[:length]).switches > 10
    now = colours.tolist()
    events = sorted((times[v, i], v, i) for v in range(34) for i in range(counts[v]))
    assert len(events) > 10
    for _, v, i in events:
        conflicts = sum((now[u] == now[v]) == alike for u in graph.neighbours[v])
        assert surplus[v, i] == conflicts - need[v]
        now[v] ^= 1


def test_a_short_cooling_beats_the_greedy_run_on_a_larger_graph():
    lengths, looks = [], iter([1000] * 6)
    anneal(
        load("ba:2000,3,1"),
        Rule.of("1/3"),
        "majority",
        None,
        0,
        lambda: next(looks, 0),
        lambda run: lengths.append(run.switches),
    )
    assert max(lengths) > 1.1 * lengths[0]


@pytest.mark.parametrize("given", [False, True])
@pytest.mark.parametrize(("lam", "process"), [("1/10", "majority"), ("basic", "minority")])
def test_a_bracket_holds_the_truth(lam, process, given, monkeypatch):
    parts = [nx.path_graph(6), load("gnp:24,0.25,3").to_networkx(), nx.empty_graph(1)]
    graph = load(nx.disjoint_union_all(parts[::-1]))
    colours = worst_case(graph, Rule.of(lam), process).colours if given else None
    truth = worst_case(graph, Rule.of(lam), process, colours).switches
    monkeypatch.setattr(module, "Budget", lambda clock: Budget(clock, memory=0))
    seen = []
    answer = worst(
        graph,
        lam,
        process=process,
        colours=colours,
        time_limit=0.4,
        progress=lambda *bracket: seen.append(bracket),
    )
    assert answer.lower <= truth <= answer.upper
    assert answer.upper_from != "search"
    assert verify_document(answer.document()).valid
    assert not given or (answer.run.colours == colours).all()
    lowers, uppers = zip(*seen, strict=True)
    assert (list(lowers), list(uppers)) == (sorted(lowers), sorted(uppers, reverse=True))
    assert seen[-1] == (answer.lower, answer.upper)


def test_searched_components_are_added_to_the_bracket_of_the_rest():
    graph = nx.disjoint_union(nx.petersen_graph(), nx.path_graph(80))
    answer = worst(graph, "1/3")
    assert (answer.lower, answer.upper, answer.upper_from) == (50, 50, "search+program")
    assert answer.bound is None


def test_the_shortest_time_limit_gives_a_valid_bracket():
    answer = worst("karate", "1/3", time_limit=1e-9)
    assert 0 < answer.lower <= 32 < answer.upper
    assert not answer.exact


def test_a_graph_too_large_for_a_program(tmp_path, monkeypatch):
    monkeypatch.setattr(module, "MAX_SIZE", 100)
    answer = worst("ba:300,3,1", "1/3", time_limit=0.2)
    assert answer.upper_from == "counting"
    assert 0 < answer.lower < answer.upper <= answer.run.graph.m
    with pytest.raises(LimitError, match="bound_out"):
        worst("ba:300,3,1", "1/3", bound_out=tmp_path / "bound")


@pytest.mark.parametrize(
    ("owner", "name", "graph", "options"),
    [
        (levels, "_advance", "gnp:29,0.25,1", {}),
        (reachable, "in_background", "lesmis", {"process": "minority", "colours": [0] * 77}),
        (module, "press_down", "lesmis", {}),
    ],
)
def test_ctrl_c_stops_every_thread_and_writes_nothing(
    owner, name, graph, options, tmp_path, monkeypatch
):
    def interrupted(*arguments):
        if once.acquire(blocking=False):
            os.kill(os.getpid(), signal.SIGINT)
        return original(*arguments)

    before, original, once = set(threading.enumerate()), getattr(owner, name), threading.Lock()
    monkeypatch.setattr(owner, name, interrupted)
    with pytest.raises(KeyboardInterrupt):
        worst(graph, "1/10", time_limit=1000, out=tmp_path / "run", **options)
    deadline = time.monotonic() + 60
    while set(threading.enumerate()) - before and time.monotonic() < deadline:
        time.sleep(0.02)
    assert set(threading.enumerate()) <= before
    assert not list(tmp_path.iterdir())


KERNELS = """
from switchbound import worst
from switchbound.search.annealing import kernels as histories, levels, reachable, small

worst("path:8", "1/3"), worst("gnp:20,0.3,1", "1/3"), worst("cycle:101", "1/3")
worst("florentine", "1/3", process="minority", colours=[0] * 15)
worst("lesmis", "1/3", time_limit=0.3)
kernels = histories.cool, levels._advance, reachable._search, small._search
print(*(len(kernel.stats.cache_misses) for kernel in kernels))
print(all(kernel.signatures for kernel in kernels[1:]))
"""


def test_a_second_process_compiles_nothing():
    exec(KERNELS, {})
    command = [sys.executable, "-c", KERNELS]
    assert subprocess.check_output(command, text=True).split() == [*"0000", "True"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"time_limit": 0}, "time_limit=0"),
        ({"process": "both"}, "process='both'"),
        ({"seed": -1}, "seed=-1"),
        ({"colours": [0, 1]}, "8 nodes"),
        ({"out": "a", "bound_out": "./a"}, "two different files"),
        ({"out": "missing/a"}, "folder does not exist"),
    ],
)
def test_bad_options(options, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(InputError, match=message):
        worst("path:8", "1/3", **options)
