"""Runs, against a plain reading of the rule."""

import signal
import subprocess
import sys
from collections import Counter
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

import switchbound as sb

PRIORITIES = {
    "random": lambda degree, conflicts: 0,
    "lowest-degree": lambda degree, conflicts: degree,
    "least-waste": lambda degree, conflicts: 2 * conflicts - degree,
    "most-waste": lambda degree, conflicts: degree - 2 * conflicts,
}


def conflicts(graph, colours, process, v):
    return sum((colours[u] == colours[v]) == (process == "minority") for u in graph[v])


def ready(graph, colours, lam, process):
    """The switchable nodes, each with its degree and conflicts."""
    counts = {v: (d, conflicts(graph, colours, process, v)) for v, d in graph.degree if d}
    if lam == "basic":
        return {v: (d, c) for v, (d, c) in counts.items() if 2 * c > d}
    return {v: (d, c) for v, (d, c) in counts.items() if 2 * c >= (1 + Fraction(lam)) * d}


@pytest.mark.parametrize("process", ["majority", "minority"])
@pytest.mark.parametrize("order", PRIORITIES)
@pytest.mark.parametrize("lam", ["1/100", "1/3", "1/2", "basic"])
def test_each_step_takes_a_best_switchable_node_until_none_is_left(lam, order, process):
    steps = 0
    for seed in range(6):
        graph = nx.gnp_random_graph(40, 0.03 + 0.04 * seed, seed=seed)
        run = sb.simulate(graph, lam, process=process, order=order, seed=seed)
        colours = run.colours.tolist()
        totals = run.conflicts()
        assert sb.switchable(graph, lam, colours, process=process) == [
            *ready(graph, colours, lam, process)
        ]
        for v in run.switched:
            now = ready(graph, colours, lam, process)
            assert PRIORITIES[order](*now[v]) == min(PRIORITIES[order](*x) for x in now.values())
            colours[v] ^= 1
        assert run.stable
        assert not ready(graph, colours, lam, process)
        assert colours == run.final_colours.tolist()
        assert 2 * totals[-1] == sum(conflicts(graph, colours, process, v) for v in graph)
        assert sb.verify_document(run.document()).valid
        assert not sb.check_cps(sb.cps_of_run(run), lam)
        steps += run.switches
    assert steps > 20


def test_the_random_order_is_uniform_at_every_step():
    graph = nx.path_graph(5)
    start = [0, 1, 0, 1, 0]
    runs = 2000

    def chances(colours, chance):
        now = ready(graph, colours, "1/3", "majority")
        if not now:
            yield (), chance
        for v in now:
            after = [c ^ (u == v) for u, c in enumerate(colours)]
            yield from (((v, *rest), p) for rest, p in chances(after, chance / len(now)))

    expected = dict(chances(start, runs))
    loaded = sb.graph(graph)
    seen = Counter(
        tuple(sb.simulate(loaded, "1/3", colours=start, seed=seed).switched) for seed in range(runs)
    )
    assert seen.keys() == expected.keys()
    assert all(abs(seen[run] - mean) < 4 * mean**0.5 for run, mean in expected.items())


@pytest.mark.parametrize("order", PRIORITIES)
def test_the_seed_fixes_the_colouring_and_the_order(order):
    def run(seed, **options):
        return sb.simulate("lesmis", "1/10", order=order, seed=seed, **options).document()

    first = run(1)
    assert first == run(1)
    assert first["colours"] != run(2**80)["colours"]
    same_start = {tuple(run(seed, colours=first["colours"])["schedule"]) for seed in range(5)}
    assert len(same_start) > 1


@pytest.mark.parametrize(
    ("lam", "degree", "threshold"), [(0.12, 25, 14), (0.2, 5, 3), ("1/2", 3, 3), ("basic", 4, 3)]
)
def test_thresholds_are_exact(lam, degree, threshold):
    for against in (threshold - 1, threshold):
        colours = [0] + [1] * against + [0] * (degree - against)
        assert (0 in sb.switchable(nx.star_graph(degree), lam, colours)) == (against == threshold)


@pytest.mark.parametrize("order", PRIORITIES)
@pytest.mark.parametrize("nodes", [0, 3])
def test_isolated_nodes_never_switch(nodes, order):
    run = sb.simulate(nx.empty_graph(nodes), "1/3", order=order, process="minority")
    assert run.switches == 0
    assert run.stable is True


PATH = {"graph": nx.path_graph("abc"), "lam": "1/3", "colours": {"a": 0, "b": 1, "c": 0}}


def test_a_given_schedule_is_followed_and_need_not_end_stable(tmp_path):
    assert not sb.simulate(**PATH, schedule=["a"]).stable
    assert not sb.simulate(**PATH, schedule=[]).stable
    (tmp_path / "order.txt").write_text("c\na\n")
    run = sb.simulate(**PATH, schedule=tmp_path / "order.txt", out=tmp_path / "run.json")
    assert run.switched == ["c", "a"]
    assert run.stable is True
    assert run.conflicts() == [2, 1, 0]
    assert sb.verify_file(tmp_path / "run.json").valid


def test_a_run_read_backwards_is_a_run_of_the_other_process():
    run = sb.simulate("karate", "1/10")
    back = run.reversed()
    assert back.process == "minority"
    assert back.switched == run.switched[::-1]
    assert sb.verify_document(back.document()).valid


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"schedule": ["a", "b"]}, "step 2 .* node 'b' has 1 conflicts and needs 2"),
        ({"schedule": ["a", "z"]}, "'z', which is no node"),
        ({"schedule": [["a"]]}, r"\['a'\], which is no node"),
        ({"schedule": 5}, "schedule=5"),
        ({"schedule": ["a"], "order": "random"}, "both or neither"),
        ({"order": "schedule"}, "both or neither"),
        ({"order": "fastest"}, "order='fastest'"),
        ({"process": "voter"}, "process='voter'"),
        ({"seed": -1}, "seed=-1"),
        ({"colours": [0, 1, 2]}, "colour 2"),
        ({"lam": 1}, "0 < lambda < 1"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(sb.InputError, match=message):
        sb.simulate(**{**PATH, **options})


def test_a_public_graph(public_graphs):
    graph = sb.graph(public_graphs / "CA-GrQc.txt")
    run = sb.simulate(graph, "1/3")
    assert run.switches > 0
    assert sb.verify_document(run.document()).valid
    assert not ready(nx.Graph(graph.edges.tolist()), run.final_colours.tolist(), "1/3", "majority")


@pytest.mark.parametrize("order", ["random", "least-waste"])
def test_the_loops_heed_the_stop_flag(order, monkeypatch):
    def cancelled_at_once(work, cancel):
        cancel()
        return work()

    assert sb.simulate("karate", "1/10", order=order).switches > 0
    monkeypatch.setattr("switchbound.search.simulate.interruptible", cancelled_at_once)
    with pytest.warns(sb.SwitchboundWarning, match="cut off"):
        assert sb.simulate("karate", "1/10", order=order).switches == 0


ENDLESS = """
import os
from switchbound.support.background import interruptible
from switchbound.support.kernels import kernel

@kernel
def spin(x):
    while x:
        x = x * 3 % 7
    return x

def work():
    spin(0)
    print(flush=True)
    spin(1)

try:
    interruptible(work)
except KeyboardInterrupt:
    os._exit(130)  # as the command does; an orderly exit would first wait for the loop
"""


def test_ctrl_c_ends_even_a_compiled_loop_that_never_looks_up(tmp_path):
    (tmp_path / "endless.py").write_text(ENDLESS)
    with subprocess.Popen([sys.executable, tmp_path / "endless.py"], stdout=-1) as child:
        try:
            child.stdout.readline()
            child.send_signal(signal.SIGINT)
            assert child.wait(2) == 130
        finally:
            child.kill()


@pytest.mark.parametrize("order", ["random", "lowest-degree", "least-waste", "most-waste"])
def test_a_seed_gives_one_run_in_plain_python_and_in_machine_code(order, monkeypatch):
    def runs(plain_entries):
        monkeypatch.setattr("switchbound.support.kernels.calls.PLAIN_ENTRIES", plain_entries)
        return [
            sb.simulate("ba:300,3,1", "1/10", process=process, order=order, seed=seed).switched
            for process in ("majority", "minority")
            for seed in range(5)
        ]

    assert runs(float("inf")) == runs(0)


def test_a_hub_does_not_overflow_the_packed_state():
    leaves = np.arange(1, 70_001)
    colours = np.append(0, leaves % 10 > 0)
    star = np.column_stack((0 * leaves, leaves))
    assert 0 in sb.switchable(star, "0.8", colours)
    assert 0 not in sb.switchable(star, "0.80001", colours)
