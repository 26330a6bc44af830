"""check_simulator accepts correct simulators, and catches each planted fault."""

import contextlib
import math
import random
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from hypothesis.stateful import run_state_machine_as_test

import switchbound.properties.kit.simulator
from switchbound.model.rule import Rule
from switchbound.properties import Case, check_case, check_simulator, process_machine
from switchbound.properties.kit.built import poised, woken
from switchbound.properties.kit.referee import reference
from switchbound.properties.watchdog import Overdue, limited
from switchbound.search.simulate import simulate as our_simulate
from switchbound.support.errors import InputError


def exact(c, d, lam):
    if lam == "basic":
        return 2 * c > d
    return d > 0 and 2 * c * lam.denominator >= (lam.denominator + lam.numerator) * d


def simulator(*, rule=exact, pick=min, cap=None, each=math.inf, wrap=int, stale=False):
    """A simulator that keeps counts. Each option can plant one fault."""

    def simulate(graph, colours, lam, process):
        around = {v: list(graph[v]) for v in graph}
        alike = process == "minority"
        counts = {v: sum((colours[u] == colours[v]) == alike for u in around[v]) for v in graph}
        times = dict.fromkeys(graph, 0)

        def can(v):
            return times[v] < each and rule(wrap(counts[v]), len(around[v]), lam)

        ready = set(filter(can, graph))
        steps = 0
        most = cap(graph) if cap else math.inf
        while ready and steps < most:
            v = pick(ready)
            yield v
            steps += 1
            times[v] += 1
            colours[v] = 1 - colours[v]
            counts[v] = len(around[v]) - counts[v]
            for u in () if stale else around[v]:
                counts[u] += 1 if (colours[u] == colours[v]) == alike else -1
            for u in (v, *around[v]):
                (ready.add if can(u) else ready.discard)(u)

    return simulate


correct = simulator()


def may(graph, colours, lam, process, v):
    conflicts = sum((colours[u] == colours[v]) == (process == "minority") for u in graph[v])
    return exact(conflicts, len(graph[v]), lam)


def one_pass(graph, colours, lam, process):
    for v in graph:
        if may(graph, colours, lam, process, v):
            colours[v] ^= 1
            yield v


def in_passes(*case):
    while switched := list(one_pass(*case)):
        yield from switched


def synchronous(graph, colours, lam, process):
    while ready := [v for v in graph if may(graph, colours, lam, process, v)]:
        for v in ready:
            colours[v] ^= 1
            yield v


def as_array(graph, colours, lam, process):
    switched = np.array(list(correct(graph, colours, lam, process)))
    graph.clear()
    colours.clear()
    return switched


def by_position(graph, colours, lam, process):
    numbered = nx.convert_node_labels_to_integers(graph)
    return correct(numbered, {i: colours[v] for i, v in enumerate(graph)}, lam, process)


def by_sorted_order(graph, colours, lam, process):
    return correct(
        graph, dict(zip(graph, map(colours.get, sorted(graph)), strict=True)), lam, process
    )


def by_dict_order(graph, colours, lam, process):
    return correct(graph, dict(zip(graph, colours.values(), strict=True)), lam, process)


def endless(*case):
    while True:
        yield from correct(*case)
        yield next(iter(case[0]))


def floats(test):
    return simulator(rule=lambda c, d, lam: d > 0 and test(c, d, float(lam)))


def fractions(test):
    return simulator(rule=lambda c, d, lam: d > 0 and test(c, d, lam))


EARLY = "the run ends only when stable"
ILLEGAL = "only switchable nodes switch"
UNKNOWN = "only nodes of the graph switch"
RAISES = "the simulator raises no error"

FAULTS = {
    "> for >=": (fractions(lambda c, d, lam: c > (1 + lam) / 2 * d), EARLY),
    "float product": (floats(lambda c, d, lam: c >= (1 + lam) / 2 * d), EARLY),
    "float share": (floats(lambda c, d, lam: c / d >= (1 + lam) / 2), EARLY),
    "float margin": (floats(lambda c, d, lam: c - (d - c) >= lam * d), EARLY),
    "float margin share": (floats(lambda c, d, lam: (2 * c - d) / d >= lam), ILLEGAL),
    "float against a fraction": (fractions(lambda c, d, lam: c / d >= (1 + lam) / 2), EARLY),
    "Fraction(float)": (floats(lambda c, d, lam: exact(c, d, Fraction(lam))), EARLY),
    "tolerance": (floats(lambda c, d, lam: c >= (1 + lam) / 2 * d - 1e-9), ILLEGAL),
    "rounded": (fractions(lambda c, d, lam: c >= round((1 + lam) / 2 * d) and c), ILLEGAL),
    "truncated": (fractions(lambda c, d, lam: c >= int((1 + lam) / 2 * d) and c), ILLEGAL),
    "lambda ignored": (fractions(lambda c, d, lam: 2 * c > d), ILLEGAL),
    "stale counts": (simulator(stale=True), ILLEGAL),
    "one pass": (one_pass, EARLY),
    "n switches": (simulator(cap=len), EARLY),
    "2n switches": (simulator(cap=lambda graph: 2 * len(graph), pick=max), EARLY),
    "m/2 switches": (simulator(cap=lambda graph: graph.size() // 2), EARLY),
    "100 switches": (simulator(cap=lambda _: 100), EARLY),
    "1000 switches": (simulator(cap=lambda _: 1000), EARLY),
    "once each": (simulator(each=1), EARLY),
    "three times each": (simulator(each=3, pick=max), EARLY),
    "ten times each": (simulator(each=10, pick=lambda ready: random.choice([*ready])), EARLY),
    "isolated": (simulator(rule=lambda c, d, lam: 2 * c >= (1 + lam) * d), "isolated nodes stay"),
    "divides by 0": (simulator(rule=lambda c, d, lam: Fraction(2 * c, d) >= 1 + lam), RAISES),
    "int8 counts": (simulator(wrap=lambda c: (c + 128) % 256 - 128), EARLY),
    "uint8 counts": (simulator(wrap=lambda c: c % 256), EARLY),
    "synchronous": (synchronous, ILLEGAL),
    "always majority": (lambda g, colours, lam, _: correct(g, colours, lam, "majority"), ILLEGAL),
    "positions for labels": (by_position, f"{ILLEGAL}|{UNKNOWN}|isolated"),
    "sorted order": (by_sorted_order, f"{ILLEGAL}|{EARLY}"),
    "order of the colours": (by_dict_order, f"{ILLEGAL}|{EARLY}"),
    "unknown node": (lambda *case: [*correct(*case), "ghost"], UNKNOWN),
    "unhashable node": (lambda *case: [[v] for v in correct(*case)], UNKNOWN),
    "returns a count": (lambda *case: len([*correct(*case)]), "the result lists"),
    "endless generator": (endless, f"{ILLEGAL}|isolated"),
}


@pytest.fixture
def brief_shrinking(monkeypatch):
    monkeypatch.setattr(switchbound.properties.kit.simulator, "_SHRINK_SECONDS", 0.3)


@pytest.fixture
def full_shrinking(monkeypatch):
    """So that a busy machine shrinks as far as an idle one."""
    monkeypatch.setattr(switchbound.properties.kit.simulator, "_SHRINK_SECONDS", 600)


def failure(simulate, **options):
    with pytest.raises(AssertionError) as caught:
        check_simulator(simulate, **options)
    return str(caught.value)


def pasted(message, simulate):
    """Run the code in a failure as a user would, and return its case and its own failure."""
    scope = dict.fromkeys([simulate.__name__, "simulate"], simulate)
    with pytest.raises(AssertionError) as caught:
        exec(message.partition("\n\n")[2], scope)
    return scope["case"], str(caught.value)


@pytest.mark.slow
@pytest.mark.usefixtures("brief_shrinking")
@pytest.mark.parametrize("name", FAULTS)
def test_a_planted_fault_is_caught_and_the_pasted_case_fails_too(name):
    simulate, law = FAULTS[name]
    with pytest.raises(AssertionError, match=f"^broken law: ({law})") as caught:
        check_simulator(simulate, examples=40)
    _, again = pasted(str(caught.value), simulate)
    assert again.splitlines()[0] == str(caught.value).splitlines()[0]


@pytest.mark.slow
@pytest.mark.parametrize(
    "simulate",
    [
        simulator(pick=max),
        simulator(pick=lambda ready: random.choice([*ready])),
        in_passes,
        as_array,
        lambda graph, colours, lam, process: (
            our_simulate(graph, lam, process=process, colours=colours).switched
        ),
    ],
    ids=["last first", "random order", "in passes", "array, inputs destroyed", "our own"],
)
def test_a_correct_simulator_passes(simulate):
    assert check_simulator(simulate, examples=100) is None


@pytest.mark.usefixtures("full_shrinking")
def test_a_failure_names_the_step_the_law_and_the_numbers():
    message = failure(synchronous)
    assert message.splitlines()[:3] == [
        "broken law: only switchable nodes switch",
        "at step 2: node 1 has 0 conflict(s) at degree 1, and 0 < (1 + 1/2)/2 * 1 = 3/4",
        "switched before: [0]",
    ]
    assert len(pasted(message, synchronous)[0].nodes) == 2


@pytest.mark.usefixtures("full_shrinking")
def test_a_large_case_is_shrunk():
    simulate = fractions(lambda c, d, lam: d < 40 and exact(c, d, lam))
    case, _ = pasted(failure(simulate, examples=0), simulate)
    assert max(degree for _, degree in nx.Graph(case.edges).degree) == 40
    assert list(case.nodes) == list(range(len(case.nodes)))
    assert len(case.nodes) <= 43


def test_the_simulators_own_error_is_the_cause():
    with pytest.raises(AssertionError) as caught:
        check_simulator(FAULTS["divides by 0"][0])
    assert isinstance(caught.value.__cause__, ZeroDivisionError)


def test_a_simulator_that_never_returns_is_stopped_and_its_case_shrunk():
    def spins_at_degree_three(graph, *rest):
        while max(degree for _, degree in graph.degree) >= 3:
            pass
        return correct(graph, *rest)

    message = failure(spins_at_degree_three, time_limit=0.5)
    assert message.startswith("broken law: every run ends")
    assert "nodes=[0, 1, 2, 3]," in message


def test_the_watchdog_works_off_the_main_thread_and_through_except_exception():
    def stubborn():
        while True:
            try:
                sum(range(1000))
            except Exception:
                continue

    ended = []

    def work():
        with pytest.raises(Overdue):
            limited(stubborn, 0.05)
        ended.append(limited(lambda: 7, 60))

    thread = threading.Thread(target=work, daemon=True)
    thread.start()
    thread.join(30)
    assert ended == [7]


def test_the_watchdog_tries_again_after_a_bare_except():
    def stubborn():
        with contextlib.suppress(BaseException):
            spin()
        spin()

    def spin():
        while True:
            pass

    with pytest.raises(Overdue):
        limited(stubborn, 0.3)


def test_options_leave_out_what_a_simulator_does_not_support():
    def modest(graph, colours, lam, process):
        assert list(graph) == list(colours) == list(range(len(graph)))
        assert len(graph) <= 20
        assert process == "majority"
        assert lam.denominator <= 1000
        return correct(graph, colours, lam, process)

    limits = {"processes": ["majority"], "relabel": False, "max_nodes": 20, "max_denominator": 1000}
    check_simulator(modest, examples=20, **limits)
    assert "AssertionError" in failure(modest, examples=20, **limits | {"relabel": True})


@pytest.mark.usefixtures("brief_shrinking")
@pytest.mark.parametrize("pick", [min, max])
def test_majority_alone_still_has_long_runs(pick):
    simulate = simulator(cap=lambda graph: 3 * len(graph), pick=pick)
    assert EARLY in failure(simulate, processes="majority", examples=0)


@pytest.mark.parametrize(("width", "ticks"), [(2, 1), (2, 7), (3, 5), (8, 13)])
def test_a_clock_is_equally_long_in_every_order(width, ticks):
    case = Case.clock(width, ticks)
    order = random.Random(0)
    graph = nx.Graph(case.edges)
    for pick in (min, max, lambda ready: order.choice(sorted(ready))):
        run = list(simulator(pick=pick)(graph, dict(case.colours), case.lam, case.process))
        assert len(run) == ticks * (width + 1) ** 2
        assert run.count(0) == ticks


@pytest.mark.parametrize("process", ["majority", "minority"])
@pytest.mark.parametrize(("conflicts", "run"), [(0, []), (13, []), (14, [0]), (25, [0])])
def test_only_the_poised_node_can_switch(process, conflicts, run):
    case = Case.poised(25, conflicts, "0.12", process)
    assert list(correct(nx.Graph(case.edges), dict(case.colours), case.lam, process)) == run


@pytest.mark.parametrize(
    "call",
    [
        lambda: check_simulator(None),
        lambda: check_simulator(correct, processes=[]),
        lambda: check_simulator(correct, processes=5),
        lambda: process_machine(correct, processes=5),
        lambda: check_simulator(correct, relabel="no"),
        lambda: check_simulator(correct, processes=["plurality"]),
        lambda: check_simulator(correct, examples=-1),
        lambda: check_simulator(correct, time_limit=0),
        lambda: check_simulator(correct, lam=[]),
        lambda: check_simulator(correct, lam=["1/3", 2]),
        lambda: check_simulator(correct, returns="count"),
        lambda: check_case(correct, "karate"),
        lambda: Case([0, 1], [(0, 2)], {0: 0, 1: 1}, "1/3", "majority"),
        lambda: Case([0, 1], [(0, 1), (1, 0)], {0: 0, 1: 1}, "1/3", "majority"),
        lambda: Case([0, 1], [], {0: 0}, "1/3", "majority"),
        lambda: Case([0], [], {0: 2}, "1/3", "majority"),
        lambda: Case.clock(3, 4),
    ],
)
def test_bad_input_is_refused(call):
    with pytest.raises(InputError):
        call()


def test_random_cases_are_drawn_by_seed_and_vary():
    def drawn(seed):
        seen = []

        def recording(graph, colours, lam, process):
            seen.append((tuple(graph), tuple(graph.edges), lam))
            return correct(graph, colours, lam, process)

        check_simulator(recording, lam=["1/5", "basic"], examples=20, seed=seed, max_nodes=4)
        return seen

    with ThreadPoolExecutor(3) as pool:
        first, again, other = pool.map(drawn, [1, 1, 2])
    assert first == again
    assert first != other
    assert {lam for _, _, lam in first} == {Fraction(1, 5), "basic"}
    assert {type(nodes[0]) for nodes, _, _ in first} == {int, str}


@pytest.mark.usefixtures("full_shrinking")
def test_a_fault_that_only_random_graphs_show_is_shrunk():
    def trips_on_a_clique(graph, *rest):
        assert max(map(len, nx.find_cliques(graph))) < 4
        return correct(graph, *rest)

    case, _ = pasted(failure(trips_on_a_clique), trips_on_a_clique)
    assert list(case.nodes) == [0, 1, 2, 3]
    assert len(case.edges) == 6


def at(fixed, simulate=correct):
    """A simulator that has one λ built in."""
    return lambda graph, colours, lam, process: simulate(graph, colours, fixed, process)


def last_colours(simulate, form=dict):
    def settle(graph, colours, lam, process):
        list(simulate(graph, colours, lam, process))
        return form(colours)

    return settle


def first_node(simulate):
    return lambda *case: next(iter(simulate(*case)), None)


def next_colours(form):
    def step(graph, colours, lam, process):
        ready = [v for v in graph if may(graph, colours, lam, process, v)]
        if ready:
            colours[random.choice(ready)] ^= 1
        return form(graph, colours, bool(ready))

    return step


def as_vector(graph, colours, lam, process):
    list(correct(graph, colours, lam, process))
    return np.array([colours[v] for v in graph], dtype=bool)


at_random = simulator(pick=lambda ready: random.choice([*ready]))
QUICK = {"lam": ["1/5", "basic"], "examples": 15, "max_nodes": 12}

CORRECT = {
    "Rule I": (at("basic"), {"lam": "basic", "examples": 30}),
    "one lambda": (at(Fraction(3, 25)), {"lam": 0.12, "examples": 30}),
    "lambda near 1": (correct, {"lam": "0.999999", "examples": 5, "max_nodes": 16}),
    "a fine lambda": (correct, QUICK | {"lam": Fraction(1, 10**30)}),
    "step: node": (first_node(correct), QUICK | {"returns": "step"}),
    "step: dict": (next_colours(lambda g, c, moved: c), QUICK | {"returns": "step"}),
    "step: list": (
        next_colours(lambda g, c, moved: [c[v] for v in g]),
        QUICK | {"returns": "step"},
    ),
    "step: in place": (next_colours(lambda g, c, moved: None), QUICK | {"returns": "step"}),
    "step: flag": (next_colours(lambda g, c, moved: moved), QUICK | {"returns": "step"}),
    "colours: dict": (last_colours(at_random), QUICK | {"returns": "colours"}),
    "colours: series": (last_colours(at_random, pd.Series), QUICK | {"returns": "colours"}),
    "colours: in place": (last_colours(correct, lambda _: None), QUICK | {"returns": "colours"}),
    "colours: array": (as_vector, QUICK | {"returns": "colours"}),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", CORRECT)
def test_a_correct_simulator_of_each_kind_passes(name):
    simulate, options = CORRECT[name]
    assert check_simulator(simulate, **options) is None


@pytest.mark.slow
@pytest.mark.parametrize("lam", [None, "basic"])
@pytest.mark.parametrize(
    ("simulate", "returns"), [(last_colours(at_random), "colours"), (first_node(one_pass), "step")]
)
def test_a_correct_simulator_of_each_kind_passes_the_whole_battery(simulate, returns, lam):
    assert check_simulator(simulate, lam=lam, returns=returns) is None


def all_at_once(graph, colours, lam, process):
    return {v: colours[v] ^ may(graph, colours, lam, process, v) for v in graph}


def loses_node_0(graph, colours, lam, process):
    return first_node(one_pass)(graph, dict(colours), lam, process) or None


def any_stable_colouring(graph, colours, lam, process):
    """Stable, and right about isolated nodes, but it forgets where it started."""
    return last_colours(correct)(
        graph, {v: colours[v] * (not graph[v]) for v in graph}, lam, process
    )


STRICT = FAULTS["> for >="][0]
LENIENT = fractions(lambda c, d, lam: 2 * c > d and exact(c + 1, d, lam))
NO_RUN = "a legal run leads to"
NO_COLOURING = "the result gives each node the colour 0 or 1"
STEP = {"returns": "step"}
COLOURS = {"returns": "colours"}

FAULTS_OF_EACH_KIND = {
    "Rule I: ties switch": (
        simulator(rule=lambda c, d, _: 0 < d <= 2 * c),
        {"lam": "basic"},
        ILLEGAL,
    ),
    "Rule I: as a small lambda": (at(Fraction(1, 1000)), {"lam": "basic"}, EARLY),
    "Rule I: 2n switches": (FAULTS["2n switches"][0], {"lam": "basic"}, EARLY),
    "one lambda: > for >=": (STRICT, {"lam": "1/3"}, EARLY),
    "one lambda: a tie at degree 200": (STRICT, {"lam": "0.01"}, EARLY),
    "one lambda: floats": (FAULTS["float product"][0], {"lam": "0.12"}, EARLY),
    "one lambda: n switches": (FAULTS["n switches"][0], {"lam": "1/3"}, EARLY),
    "one lambda: int8": (FAULTS["int8 counts"][0], {"lam": "1/2"}, EARLY),
    "a list: the second ignored": (at(Fraction(1, 3)), {"lam": ["1/3", "1/2"]}, ILLEGAL),
    "step: > for >=": (first_node(STRICT), STEP, EARLY),
    "step: one conflict short": (first_node(LENIENT), STEP, ILLEGAL),
    "step: all at once": (all_at_once, STEP, "one node switches at a time"),
    "step: node 0 taken for none": (loses_node_0, STEP, EARLY),
    "step: unknown node": (lambda *case: -1, STEP, UNKNOWN),
    "colours: > for >=": (last_colours(STRICT), COLOURS, EARLY),
    "colours: one conflict short": (last_colours(LENIENT), COLOURS, NO_RUN),
    "colours: one pass": (last_colours(one_pass), COLOURS, EARLY),
    "colours: lambda ignored": (last_colours(at("basic")), COLOURS, NO_RUN),
    "colours: start forgotten": (any_stable_colouring, COLOURS, NO_RUN),
    "colours: as spins": (
        last_colours(correct, lambda c: dict.fromkeys(c, -1)),
        COLOURS,
        NO_COLOURING,
    ),
    "colours: too few": (lambda *case: [], COLOURS, NO_COLOURING),
    "colours: a node missing": (lambda *case: {}, COLOURS, NO_COLOURING),
    "colours, but not declared": (last_colours(correct), {}, "the result lists"),
}


@pytest.mark.usefixtures("brief_shrinking")
@pytest.mark.parametrize("name", FAULTS_OF_EACH_KIND)
def test_a_planted_fault_of_each_kind_is_caught(name):
    simulate, options, law = FAULTS_OF_EACH_KIND[name]
    message = failure(simulate, examples=20, **options)
    assert message.startswith(f"broken law: {law}")
    case, again = pasted(message, simulate)
    assert again.splitlines()[0] == message.splitlines()[0]
    if "lam" in options:
        assert str(case.lam) in str(options["lam"]) or case.lam == Fraction(options["lam"])


def test_a_changed_isolated_node_is_named_from_the_colours_alone():
    case = Case([0], [], {0: 0}, "basic", "majority")
    with pytest.raises(AssertionError, match="isolated nodes stay"):
        check_case(lambda *_: [1], case, returns="colours")


def worklist(skips, take=0):
    """After a switch it looks again at each neighbour, unless it ``skips`` the two degrees."""

    def simulate(graph, colours, lam, process):
        waiting = list(graph)
        while waiting:
            v = waiting.pop(take)
            if may(graph, colours, lam, process, v):
                colours[v] ^= 1
                yield v
                around = [u for u in graph[v] if not skips(len(graph[u]), len(graph[v]))]
                waiting += [u for u in around if u not in waiting]

    return simulate


def far_above(high, low):
    return high > 2 * low + 3


@pytest.mark.usefixtures("brief_shrinking")
@pytest.mark.parametrize("process", ["majority", "minority"])
@pytest.mark.parametrize(
    ("simulate", "options"),
    [
        (STRICT, {"max_nodes": 4}),
        (STRICT, {"max_nodes": 5}),
        (STRICT, {"max_nodes": 5, "lam": "1/2"}),
        (STRICT, {"max_nodes": 26, "lam": "0.12"}),
        (FAULTS["tolerance"][0], {"max_nodes": 4}),
        (FAULTS["int8 counts"][0], {"max_nodes": 130, "lam": "1/2"}),
        (FAULTS["once each"][0], {"max_nodes": 4}),
        (worklist(far_above), {"max_nodes": 100}),
        (worklist(far_above), {"max_nodes": 11, "lam": "basic"}),
        (worklist(far_above, take=-1), {"max_nodes": 20, "lam": "1/2"}),
        (worklist(lambda u, v: u > 15 * v), {"max_nodes": 100, "lam": "1/3"}),
        (worklist(lambda u, v: v > 15 * u), {"max_nodes": 100, "lam": "1/3"}),
    ],
)
def test_a_fault_is_caught_within_few_nodes(simulate, options, process):
    message = failure(simulate, examples=0, processes=process, **options)
    assert len(pasted(message, simulate)[0].nodes) <= options["max_nodes"]


@pytest.mark.parametrize("max_nodes", [4, 7, 30])
def test_a_correct_worklist_passes_within_few_nodes(max_nodes):
    def simulate(graph, *rest):
        assert len(graph) <= max_nodes
        return worklist(lambda u, v: False)(graph, *rest)

    check_simulator(simulate, examples=0, max_nodes=max_nodes, processes="minority")


@pytest.mark.parametrize("process", ["majority", "minority"])
@pytest.mark.parametrize("lam", ["basic", "1/3", "3/5"])
def test_the_built_cases_leave_no_choice(lam, process):
    rule = Rule.of(lam)
    for degree in range(1, 12):
        for conflicts in range(degree + 1):
            state = reference(poised(degree, conflicts, rule, process, degree + 1))
            assert (len(state.neighbours[0]), state.conflicts(0)) == (degree, conflicts)
            assert state.switchable() in ([], [0])
        state = reference(woken(degree, 7, rule, process))
        assert [len(state.neighbours[v]) for v in (0, 1)] == [degree, 7]
        assert state.switchable() == [1]
        state.switch(1)
        assert state.may_switch(0)


def test_a_simulator_that_exits_has_not_passed():
    assert "SystemExit(0)" in failure(lambda *case: sys.exit(0))
    machine = process_machine(lambda *case: sys.exit(0))
    with pytest.raises(InputError, match=r"sys.exit\(0\)"):
        run_state_machine_as_test(machine, settings=settings(phases=[Phase.generate]))


@settings(max_examples=1, suppress_health_check=[])
@given(st.integers(0, 9))
def test_a_simulator_can_be_checked_inside_a_hypothesis_test(seed):
    check_simulator(correct, lam="1/3", examples=5, seed=seed, max_nodes=4)


def test_a_time_out_during_the_random_cases_is_passed_on():
    timed_out = []

    def simulate(graph, *rest):
        if len(graph) > 6 and not timed_out:  # no tiny case is so large
            timed_out.append(True)
            pytest.fail("Timeout")  # as the signal handler of pytest-timeout does
        return correct(graph, *rest)

    with pytest.raises(pytest.fail.Exception, match="Timeout"):
        check_simulator(simulate, examples=20)
