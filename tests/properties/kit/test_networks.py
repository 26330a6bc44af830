"""check_simulator on rounds, weights, stubborn nodes and own thresholds."""

from fractions import Fraction
from itertools import product

import networkx as nx
import numpy as np
import pytest
from hypothesis import settings
from hypothesis.stateful import run_state_machine_as_test
from networks import mixed

import switchbound as sb
from switchbound.properties import Case, check_case, check_simulator, process_machine
from switchbound.properties.kit import simulator
from switchbound.properties.kit.diagnosis import IN_PLACE, SIMULTANEOUS
from switchbound.properties.kit.reachable import is_reachable
from switchbound.properties.reference import Reference
from switchbound.support.errors import InputError


def at_least(conflicts, share, degree):
    return conflicts * share.denominator >= share.numerator * degree


def rule(
    *,
    weight=lambda w: w,
    degree=lambda weights: sum(map(abs, weights)),
    count=lambda conflicts: conflicts,
    held=lambda node: node.get("stubborn"),
    heard=lambda node: True,
    own=lambda pair, colour: pair[colour],
    reaches=at_least,
):
    """Whether a node may switch. Each option can plant one fault."""

    def may(graph, colours, lam, process, v):
        node = graph.nodes[v]
        weights = {u: weight(edge.get("weight", 1)) for u, edge in graph[v].items()}
        if not weights or held(node):
            return False
        conflicts = count(
            sum(
                abs(w)
                for u, w in weights.items()
                if heard(graph.nodes[u])
                and (colours[u] != colours[v]) ^ (w < 0) ^ (process == "minority")
            )
        )
        if "thresholds" in node and own:
            share = own(node["thresholds"], colours[v])
            return share is not None and reaches(conflicts, share, degree(weights.values()))
        if lam == "basic":
            return 2 * conflicts > degree(weights.values())
        return reaches(conflicts, (1 + lam) / 2, degree(weights.values()))

    return may


right = rule()


def as_round(may=right):
    def one_round(graph, colours, lam, process):
        return {v: colours[v] ^ may(graph, colours, lam, process, v) for v in graph}

    return one_round


def as_nodes(may=right, cap=lambda graph: 10**9, wakes=lambda edge: True):
    def simulate(graph, colours, lam, process):
        waiting = set(graph)
        left = cap(graph)
        while waiting and left:
            v = min(waiting)
            waiting.remove(v)
            if may(graph, colours, lam, process, v):
                colours[v] ^= 1
                left -= 1
                yield v
                waiting.update(u for u, edge in graph[v].items() if wakes(edge))

    return simulate


def as_step(may=right):
    return lambda graph, *rest: next((v for v in graph if may(graph, *rest, v)), None)


def as_colours(may=right):
    def settle(graph, colours, lam, process):
        list(as_nodes(may)(graph, colours, lam, process))
        return colours

    return settle


KINDS = {"nodes": as_nodes, "round": as_round, "step": as_step, "colours": as_colours}
POSITIVE, SIGNED = {"weights": "positive"}, {"weights": "signed"}
STUBBORN, OWN, ONE_WAY = {"stubborn": True}, {"thresholds": "own"}, {"thresholds": "one-way"}
EVERYTHING = SIGNED | STUBBORN | OWN


@pytest.fixture(autouse=True)
def full_shrinking(monkeypatch):
    """So that a busy machine shrinks as far as an idle one."""
    monkeypatch.setattr(simulator, "_SHRINK_SECONDS", 600)


def caught(simulate, **options):
    """The failure, and its case, which must fail in the same way when it is pasted."""
    with pytest.raises(AssertionError, match=r"^broken law") as first:
        check_simulator(simulate, **{"examples": 0} | options)
    message = str(first.value)
    scope = dict.fromkeys([simulate.__name__, "simulate"], simulate)
    with pytest.raises(AssertionError) as again:
        exec(message.partition("\n\n")[2], scope)
    assert str(again.value).splitlines()[0] == message.splitlines()[0]
    return message, scope["case"]


def wrapped(bits):
    return lambda c: (c + 2 ** (bits - 1)) % 2**bits - 2 ** (bits - 1)


FAULTS = {
    "weights ignored": (rule(weight=lambda w: 1), POSITIVE),
    "weights ignored, signs kept": (rule(weight=lambda w: 1 if w > 0 else -1), SIGNED),
    "weights ignored under Rule I": (rule(weight=lambda w: 1), POSITIVE | {"lam": "basic"}),
    "signs ignored": (rule(weight=abs), SIGNED),
    "negative edges dropped": (rule(weight=lambda w: max(w, 0)), SIGNED),
    "degree counts neighbours": (rule(degree=len), POSITIVE),
    "degree keeps the signs": (rule(degree=sum), SIGNED),
    "16-bit sums": (rule(count=wrapped(16)), POSITIVE | {"lam": "1/3"}),
    "32-bit sums": (rule(count=wrapped(32)), SIGNED | {"lam": "basic"}),
    "float32 weights": (rule(weight=lambda w: int(np.float32(w))), POSITIVE | {"lam": "1/3"}),
    "> for >= with weights": (rule(reaches=lambda c, s, d: c > s * d), POSITIVE | {"lam": "0.01"}),
    "stubborn ignored": (rule(held=lambda node: False), STUBBORN),
    "stubborn nodes not heard": (rule(heard=lambda node: not node["stubborn"]), STUBBORN),
    "stubborn if it has the attribute": (rule(held=lambda node: "stubborn" in node), STUBBORN),
    "thresholds ignored": (rule(own=None), OWN),
    "thresholds exchanged": (rule(own=lambda pair, c: pair[1 - c]), OWN),
    "first threshold for both": (rule(own=lambda pair, c: pair[0]), OWN),
    "never taken for 1": (rule(own=lambda pair, c: 1 if pair[c] is None else pair[c]), OWN),
    "0 taken for never": (rule(own=lambda pair, c: pair[c] or None), ONE_WAY),
    "adoption undone": (rule(own=lambda pair, c: pair[c] if c == 0 else Fraction(1)), ONE_WAY),
    "a majority needed too": (rule(reaches=lambda c, s, d: c >= s * d and 2 * c > d), ONE_WAY),
    "> for >=": (rule(reaches=lambda c, s, d: c > s * d), ONE_WAY),
    "rounded": (rule(reaches=lambda c, s, d: c >= round(s * d)), OWN),
    "float product": (
        rule(reaches=lambda c, s, d: c >= float(s) * d),
        ONE_WAY | {"max_denominator": 100},
    ),
    "float against a fraction": (rule(reaches=lambda c, s, d: c / d >= s), OWN),
    "signs ignored, among all": (rule(weight=abs), EVERYTHING),
    "stubborn overruled by thresholds": (rule(held=lambda node: False), EVERYTHING),
}


@pytest.mark.parametrize(
    "returns",
    [
        "round",
        *(pytest.param(kind, marks=pytest.mark.slow) for kind in ("nodes", "step", "colours")),
    ],
)
@pytest.mark.parametrize("name", FAULTS)
def test_a_planted_fault_is_caught_on_a_small_case(name, returns):
    may, options = FAULTS[name]
    simulate = KINDS[returns](may)
    if returns == "colours":  # a wrong rule may never settle
        simulate = lambda *case: (list(as_nodes(may, lambda _: 5000)(*case)), case[1])[1]  # noqa: E731
    _, case = caught(simulate, returns=returns, **options)
    assert len(case.nodes) <= (28 if name == "float product" else 6)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("simulate", "options"),
    [
        (as_nodes(cap=lambda graph: graph.size()), POSITIVE),
        (as_nodes(cap=lambda graph: 5 * graph.size()), POSITIVE | {"lam": "basic"}),
        (as_nodes(wakes=lambda edge: edge["weight"] > 0), SIGNED),
        (as_nodes(cap=lambda graph: 200), ONE_WAY | {"processes": "majority"}),
        (as_nodes(rule(reaches=lambda c, s, d: c / d >= float(s))), ONE_WAY),
    ],
    ids=["m switches", "5m switches", "no waking across signs", "200 adoptions", "float shares"],
)
def test_a_fault_of_long_runs_or_fine_numbers_is_caught(simulate, options, monkeypatch):
    monkeypatch.setattr(simulator, "_SHRINK_SECONDS", 0.3)
    caught(simulate, **options)


def in_place(graph, colours, lam, process):
    for v in graph:
        colours[v] ^= right(graph, colours, lam, process, v)


def two_rounds(graph, colours, lam, process):
    return as_round()(graph, as_round()(graph, colours, lam, process), lam, process)


def one_switch(graph, colours, lam, process):
    v = as_step()(graph, colours, lam, process)
    return {u: colours[u] ^ (u == v) for u in graph}


@pytest.mark.parametrize("options", [{}, ONE_WAY | {"processes": "majority"}, EVERYTHING], ids=str)
@pytest.mark.parametrize("simulate", [in_place, two_rounds, one_switch])
def test_a_round_that_is_not_synchronous_is_caught(simulate, options):
    message, case = caught(simulate, returns="round", **options)
    assert len(case.nodes) <= 3
    assert message.splitlines()[1].startswith("in round 1: ")
    if simulate is in_place:
        assert IN_PLACE in message


def rounds(graph, colours, lam, process):
    while ready := [v for v in graph if right(graph, colours, lam, process, v)]:
        for v in ready:
            colours[v] ^= 1
        yield ready


def ten_rounds(*case):
    list(zip(range(10), rounds(*case), strict=False))
    return case[1]


def rounds_until_stable(*case):
    for _ in rounds(*case):
        pass


@pytest.mark.parametrize(
    ("simulate", "options"),
    [
        (lambda *case: (v for ready in rounds(*case) for v in ready), {}),
        (rounds, {}),
        (as_round(), {"returns": "step"}),
        (as_round(), {"returns": "step"} | EVERYTHING),
        (as_round(), {"returns": "colours"}),
        (ten_rounds, {"returns": "colours"}),
        pytest.param(
            rounds_until_stable, {"returns": "colours", "time_limit": 0.3}, marks=pytest.mark.slow
        ),
    ],
)
def test_simultaneous_updates_are_named(simulate, options):
    assert SIMULTANEOUS in caught(simulate, **options)[0]


def test_a_round_that_is_given_as_a_run_is_pointed_to_its_option():
    assert "returns='round' for simultaneous updates" in caught(as_round())[0]


@pytest.mark.parametrize("returns", ["nodes", "step", "colours"])
@pytest.mark.parametrize(
    "may",
    [lambda *_: False, rule(reaches=lambda c, s, d: c > s * d), rule(weight=lambda w: 1)],
    ids=["idle", "> for >=", "weights ignored"],
)
def test_other_faults_are_not_called_simultaneous(may, returns):
    assert "simultaneous" not in caught(KINDS[returns](may), returns=returns, **POSITIVE)[0]


def test_a_failure_on_a_network_has_its_numbers():
    message, _ = caught(as_round(rule(weight=abs)), returns="round", **SIGNED)
    assert "conflicts of weight" in message
    assert "    weights=[-1],\n" in message


@pytest.mark.slow
@pytest.mark.parametrize(
    ("returns", "options"),
    [
        ("round", {}),
        ("round", ONE_WAY | {"max_nodes": 40}),
        ("nodes", EVERYTHING),
        ("nodes", POSITIVE | {"lam": ["basic", "0.999999"]}),
        ("step", STUBBORN | {"max_nodes": 30}),
        ("colours", SIGNED | ONE_WAY | {"max_nodes": 30}),
    ],
    ids=str,
)
def test_a_correct_simulator_passes(returns, options):
    assert check_simulator(KINDS[returns](), returns=returns, examples=50, **options) is None


@pytest.mark.slow
def test_our_own_simulator_passes():
    def ours(graph, colours, lam, process):
        options = {"weights": "weight"} if graph.size() else {}
        options |= {"stubborn": "stubborn", "thresholds": "thresholds"}
        return sb.simulate(graph, lam, process=process, colours=colours, **options).switched

    check_simulator(ours, examples=50, max_nodes=30, **EVERYTHING)


@pytest.mark.slow
@pytest.mark.parametrize("options", [POSITIVE | ONE_WAY, SIGNED | STUBBORN, OWN], ids=str)
def test_a_simulator_gets_the_attributes_that_it_asked_for_within_its_limits(options):
    weights, pairs, flags = set(), set(), set()

    def recording(graph, colours, lam, process):
        assert len(graph) <= 4
        assert lam == Fraction(1, 5)
        for _, node in graph.nodes(data=True):
            assert set(node) == set(options) - {"weights"}
            flags.add(node.get("stubborn"))
            pairs.add(node.get("thresholds"))
        weights.update(weight for *_, weight in graph.edges(data="weight"))
        return as_nodes()(graph, colours, lam, process)

    limits = {"max_nodes": 4, "max_weight": 3, "max_denominator": 10, "processes": "majority"}
    check_simulator(recording, lam="1/5", examples=5, **limits, **options)
    expected = {None: {None}, "positive": {1, 2, 3}, "signed": {-3, -2, -1, 1, 2, 3}}
    assert weights == expected[options.get("weights")]
    assert {type(weight) for weight in weights} <= {int, type(None)}
    assert flags == ({False, True} if "stubborn" in options else {None})
    if "thresholds" in options:
        kinds = {Fraction, type(None)}
        wanted = {(Fraction, type(None))} if "weights" in options else set(product(kinds, kinds))
        assert {tuple(map(type, pair)) for pair in pairs} == wanted
        assert max(share.denominator for pair in pairs for share in pair if share) <= 10


@pytest.mark.parametrize("seed", range(30))
def test_the_reference_and_the_search_for_a_run_agree_with_another_definition(seed):
    network = mixed(seed, 5)
    first = network.some_colours(seed)
    state = Reference(
        list(network.weights),
        dict(enumerate(first)),
        sb.Rule.of(network.lam).lam,
        network.process,
        weights=list(network.weights.values()),
        stubborn=network.stubborn,
        shares=network.shares,
    )
    reached = [first]
    for colours in reached:
        reached += set(network.successors(colours)) - set(reached)
    for colours in product((0, 1), repeat=5):
        other = state.recoloured(dict(enumerate(colours)))
        assert other.switchable() == network.switchable(colours)
        assert tuple(next(other.rounds()).values()) == network.after_a_round(colours)
        assert is_reachable(state, other.colours) is (colours in reached)


@pytest.mark.parametrize("lam", ["basic", "1/3"])
def test_a_case_with_attributes_has_the_same_runs_and_a_recipe(lam):
    plain = (
        Case.clock(2, 3).with_rule("basic")
        if lam == "basic"
        else Case.poised(3, 2, lam, "majority")
    )
    case = plain.with_attributes(weights=True, stubborn=True, thresholds="own")
    assert eval(repr(case)) == case
    assert eval(case.literal()).literal() == case.literal()

    def without_attributes(graph, *rest):
        return as_nodes()(nx.Graph(list(graph.edges)), *rest)

    check_case(without_attributes, case)


@pytest.mark.slow
def test_the_state_machine_takes_networks():
    def stepper(may):
        class Process:
            def __init__(self, *case):
                self.case = case

            def switchable(self):
                return [v for v in self.case[0] if may(*self.case, v)]

            def switch(self, v):
                self.case[1][v] ^= 1

        return process_machine(Process, **EVERYTHING)

    options = settings(max_examples=15, stateful_step_count=10, report_multiple_bugs=False)
    run_state_machine_as_test(stepper(right), settings=options)
    with pytest.raises(AssertionError, match=r"switchable\(\)"):
        run_state_machine_as_test(stepper(rule(weight=abs)), settings=options)


def edge(**network):
    return Case([0, 1], [(0, 1)], {0: 0, 1: 1}, "1/3", "majority", **network)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: check_simulator(right, weights=True), "positive, signed"),
        (lambda: check_simulator(right, weights="weight"), "positive, signed"),
        (lambda: check_simulator(right, stubborn=[0]), "stubborn"),
        (lambda: check_simulator(right, thresholds=(0.5, None)), "own, one-way"),
        (lambda: check_simulator(right, max_weight=0), "max_weight"),
        (lambda: edge(weights=[0]), "other than 0"),
        (lambda: edge(weights=[0.5]), "whole number"),
        (lambda: edge(weights=[1, 2]), "for each edge"),
        (lambda: edge(weights={(0, 1): 2}), "for each edge"),
        (lambda: edge(stubborn=[2]), "not a node"),
        (lambda: edge(stubborn={0: False}), "list of nodes"),
        (lambda: edge(stubborn=True), "list of nodes"),
        (lambda: edge(thresholds={0: (1, 1)}), "for each node"),
        (lambda: edge(thresholds={0: 1, 1: 1}), "two shares"),
        (lambda: edge(thresholds={0: (1, 2), 1: (1, 1)}), "from 0 to 1"),
        (lambda: edge(weights=[2], thresholds={0: (1, 1), 1: (0.5, 0.5)}), "never end.*node 1"),
        (lambda: edge(weights=[2]).with_attributes(stubborn=True), "already"),
    ],
)
def test_bad_input_is_refused(call, message):
    with pytest.raises(InputError, match=message):
        call()
