"""The strategies find and shrink; the laws hold, are exercised, and can fail."""

import re
from dataclasses import replace
from fractions import Fraction
from math import gcd

import pytest
from hypothesis import find, given, settings
from hypothesis import strategies as st

from switchbound.formats.load import graph as load_graph
from switchbound.model import exponent, responsibility
from switchbound.model.cps import NodeFlow, cps_of_run
from switchbound.model.intervals import Enclosure
from switchbound.model.network import Network
from switchbound.model.potential import compare_potential
from switchbound.model.relaxed import RelaxedCPS, relax
from switchbound.model.rule import Rule
from switchbound.model.run import replay
from switchbound.model.sequences import Pair
from switchbound.properties import (
    LAWS,
    Law,
    check_law,
    colourings,
    graphs,
    lambdas,
    laws,
    no_run_beats,
    pairs,
    relaxed_systems,
    runs,
    tower_runs,
    tower_systems,
)
from switchbound.properties.walk import longest_run, tower
from switchbound.support.errors import InputError

THIRD = Fraction(1, 3)


def test_graphs_shrink_to_the_smallest_witness():
    assert find(graphs(), lambda graph: True).n == 1
    star = find(graphs(), lambda graph: graph.degrees.max() >= 3)
    assert star.n == 4
    assert star.m == 3
    assert find(graphs(min_nodes=5), lambda graph: graph.m == 10).n == 5


def test_lambdas_colourings_and_pairs_shrink():
    assert find(lambdas(), lambda lam: True) == Fraction(1, 2)
    assert find(lambdas(), lambda lam: lam < Fraction(1, 4)) == Fraction(1, 5)
    assert find(colourings([("a", "b")]), lambda colours: colours["b"]) == {"a": 0, "b": 1}
    assert find(pairs(), lambda pair: True) == Pair(1, 3)
    assert find(pairs(), lambda pair: pair.p > 3 * pair.b + 2) == Pair(6, 8)


def test_runs_shrink():
    run = find(runs(), lambda run: run.switches > 0)
    assert run.graph.n == 2
    assert run.schedule.tolist() == [0]
    assert run.process == "majority"
    assert find(runs(stable=False), lambda run: not run.stable).graph.n == 2
    assert find(runs(), lambda run: run.switches > 1).graph.m == 2


@pytest.mark.parametrize(
    "options",
    [{}, {"lam": "1/3", "process": "minority"}, {"lam": "basic"}, {"stable": False}],
    ids=str,
)
def test_runs_are_long_enough_to_refute_that_none_is_longer_than_n(options):
    def at_most_n(run):
        assert run.switches <= run.graph.n
        return True

    assert check_law(Law("short", "", runs(**options), at_most_n)).status == "failed"


def test_runs_on_a_large_graph_are_long_too():
    graph = tower(THIRD, "majority", [0] * 8)[0].graph
    assert find(runs(graph=graph, lam=THIRD), lambda run: run.switches > graph.n).stable


def test_systems_shrink_and_reach_equality_in_the_potential_lemma():
    def tight(system):
        relays = (node for node in system.cps.nodes if node.inputs and node.outputs)
        return any(compare_potential(v.inputs, v.outputs, THIRD) == 0 for v in relays)

    system = find(relaxed_systems(lam=THIRD), tight)
    assert system.cps.graph.n - len(system.base) == 2
    assert system.cps.nodes[0].degree == 9
    assert find(tower_systems(), lambda system: True).cps.graph.n == 10


@given(pairs(max_q=60))
def test_pairs_are_admissible(pair):
    assert pair.q <= 60
    assert gcd(pair.b, pair.q) == 1


@settings(max_examples=60)
@given(runs() | runs(stable=False) | runs(graph="kite", lam="basic") | tower_runs())
def test_drawn_runs_replay_in_the_simulator(run):
    assert replay(run.network, run.colours, run.schedule).stable == run.stable


@pytest.mark.parametrize("lam", ["1/1000", "9/10"])
@settings(max_examples=10)
@given(data=st.data())
def test_drawn_systems_are_valid_at_extreme_lambdas(lam, data):
    system = data.draw(relaxed_systems(lam=lam, max_busy=3))
    assert system.violations() == []
    assert system.normal_form().cps.c == system.cps.c


@pytest.mark.parametrize(("name", "worst"), [("path:8", 4), ("petersen", 10), ("kite", 8)])
def test_the_longest_run_of_a_small_graph(name, worst):
    assert longest_run(Network.of(load_graph(name), THIRD, "minority")).switches == worst


@pytest.mark.parametrize(
    "call",
    [
        lambda: graphs(min_nodes=5, max_nodes=4),
        lambda: graphs(max_nodes=10**6),
        lambda: lambdas(max_denominator=1),
        lambda: pairs(max_q=2),
        lambda: runs(lam=2),
        lambda: runs(process="plurality"),
        lambda: relaxed_systems(lam="0.99"),
        lambda: check_law("potential"),
        lambda: check_law(LAWS["potential"], examples=0),
    ],
)
def test_bad_options_are_refused_at_once(call):
    with pytest.raises(InputError):
        call()


@pytest.mark.parametrize("name", LAWS)
def test_each_law_holds_and_is_exercised(name):
    report = check_law(LAWS[name])
    assert report.status == "checked"
    assert report.counterexample is None
    assert report.examples == LAWS[name].examples
    assert 5 * report.exercised >= report.examples


def test_the_potential_lemma_is_vacuous_on_random_graphs():
    systems = runs(lam=THIRD).map(lambda run: relax(cps_of_run(run), THIRD, "1/4").normal_form())
    report = check_law(replace(LAWS["potential"], strategy=systems))
    assert report.status == "vacuous"
    assert report.exercised == 0
    assert not report


def test_no_run_beats_a_true_bound_and_some_run_beats_a_false_one():
    assert check_law(no_run_beats(lambda graph, rule: Fraction(graph.m)))
    report = check_law(no_run_beats(lambda graph, rule: Fraction(graph.m, 2)))
    assert "nodes=2, edges=[[0, 1]]" in report.counterexample


def low_threshold(real):
    return lambda rule, degrees: (real(rule, degrees) - 1).clip(1)


def small_exponent(factor):
    return lambda real: lambda *args: Enclosure(*(end * factor for end in real(*args)))


def harsh_condition(real):
    return lambda node, rule: (
        real(node, rule) | {"1R": (node.c_out + node.degree * node.s, node.c_in)}
    )


def more_effect(real):
    def effects(*args, **options):
        delta_s, delta_c = real(*args, **options)
        return {v: 30 * change for v, change in delta_s.items()}, delta_c

    return effects


def no_clamp(real):
    return lambda *args, clamp: real(*args, clamp=False)


def forgetful(real):
    return lambda *args: [replace(step, responsibility=0) for step in real(*args)]


@pytest.mark.parametrize(
    ("name", "owner", "attribute", "fault", "message"),
    [
        ("run-gives-cps", Rule, "thresholds", low_threshold, "breaks condition"),
        ("reversal", Rule, "thresholds", low_threshold, "at step . of the m"),
        ("relaxation", NodeFlow, "sides", harsh_condition, "condition 1R"),
        ("potential", exponent, "f_enclosure", small_exponent(Fraction(49, 50)), "grows"),
        ("potential-on-runs", exponent, "f_enclosure", small_exponent(Fraction(1, 10)), "grows"),
        ("dicut", exponent, "f_enclosure", small_exponent(Fraction(4, 5)), "raises the potential"),
        ("normal-form", RelaxedCPS, "normal_form", lambda _: lambda same: same, "input|cycle"),
        ("source-edges", laws, "sources", lambda real: lambda cps: real(cps) | {0}, "source edge"),
        ("dipartitions", laws, "dipartitions", lambda real: lambda cps: [*real(cps)][1:], "list"),
        ("subtraction", responsibility, "effects", no_clamp, "condition 0"),
        ("redistribution", laws, "responsibilities", forgetful, "owe 0"),
        ("responsibility-bound", responsibility, "effects", more_effect, "effect"),
    ],
)
def test_each_law_can_fail(monkeypatch, name, owner, attribute, fault, message):
    monkeypatch.setattr(owner, attribute, fault(getattr(owner, attribute)))
    report = check_law(LAWS[name])
    assert report.status == "failed"
    assert re.search(message, report.counterexample)
    assert "edges=" in report.counterexample
