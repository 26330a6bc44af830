"""The strategies, the laws and the hunt on networks."""

import re
from dataclasses import replace
from fractions import Fraction
from functools import partial

import numpy as np
import pytest
from hypothesis import find, given, settings
from hypothesis import strategies as st
from networks import mixed

import switchbound as sb
from switchbound.model import network as model
from switchbound.model.network import Network
from switchbound.model.run import replay
from switchbound.properties import (
    LAWS,
    check_law,
    colourings,
    graphs,
    network_laws,
    no_run_beats,
    runs,
)
from switchbound.properties.features import Features
from switchbound.properties.hunting.grounds import Grounds
from switchbound.properties.hunting.hunter import _require_legal
from switchbound.properties.walk import longest_run
from switchbound.support.clock import Clock
from switchbound.support.errors import InputError

hunt = partial(sb.hunt, time_limit=3000)  # so that a busy machine changes no answer

EVERYTHING = {"weights": "signed", "stubborn": True, "thresholds": "own"}


def test_networks_shrink_to_the_plainest():
    heavy = find(graphs(weights="positive"), lambda graph: (graph.weights > 4).any())
    assert heavy.weights.tolist() == [5]
    fixed = find(graphs(stubborn=True), lambda graph: 1 in graph.stubborn.values())
    assert (fixed.n, fixed.stubborn) == (1, {0: 1})
    assert find(graphs(thresholds="one-way"), lambda graph: True).shares == [(1, None)]


@settings(max_examples=40)
@given(st.data())
def test_drawn_runs_and_colourings_of_networks_are_legal(data):
    graph = data.draw(graphs(max_nodes=11, **EVERYTHING))
    run = data.draw(runs(graph=graph, stable=data.draw(st.booleans())))
    assert replay(run.network, run.colours, run.schedule).stable == run.stable
    replay(run.network, list(data.draw(colourings(graph)).values()), [])


@settings(max_examples=5)
@given(runs(graph=sb.Graph.from_pairs(range(3), [(0, 1), (1, 2)], weights=[1, 10**30])))
def test_runs_take_weights_beyond_64_bits(run):
    _require_legal(run)


@pytest.mark.parametrize("seed", range(25))
def test_the_longest_run_of_a_network(seed):
    plain = mixed(seed, 3 + seed % 5)
    run = longest_run(Network.of(plain.graph(), plain.lam, plain.process))
    assert replay(run.network, run.colours, run.schedule).switches == plain.worst()


def test_a_bound_for_plain_graphs_fails_with_weights():
    def edges(graph, rule):
        return graph.m

    def weight(graph, rule):
        return int(abs(graph.weights).sum())

    report = check_law(no_run_beats(edges, weights="positive"))
    assert "weights=[1, " in report.counterexample
    assert check_law(no_run_beats(weight, weights="signed", stubborn=True))


def unsigned(real):
    return property(lambda network: np.abs(network.couplings_of(network.graph)))


def ignoring_colour_1(real):
    """Each node has its first threshold for both colours, unless its runs would not end then."""

    def thresholds(network):
        true = real.func(network)
        return np.where(2 * true[:, :1] > network.degrees[:, None], true[:, :1], true)

    return property(thresholds)


def inflated(real):
    def cps(run):
        found = real(run)
        return replace(found, c={arc: 2 * value for arc, value in found.c.items()})

    return cps


def one_more_round(real):
    return lambda *args: replace(real(*args), rounds=real(*args).rounds + 1)


def no_growth(real):
    return lambda lam: real(lam)._replace(constant=real(lam).power)


@pytest.mark.parametrize(
    ("name", "owner", "attribute", "fault", "message"),
    [
        ("network-runs-end", Network, "couplings", unsigned, "lowers it by"),
        (
            "network-reversal",
            Network,
            "thresholds",
            ignoring_colour_1,
            "with the signs reversed|worst cases",
        ),
        ("network-signs", Network, "needs", lambda _: lambda n, c: n.thresholds[:, 0], "changed"),
        ("network-cps", network_laws, "cps_of_run", inflated, "condition"),
        ("network-bound", network_laws, "sharp_growth", no_growth, "switch"),
        ("network-rounds", network_laws, "rounds_from", one_more_round, "simulate has"),
    ],
)
def test_each_law_of_networks_can_fail(monkeypatch, name, owner, attribute, fault, message):
    monkeypatch.setattr(sb.properties.seeded, "_SHRINK_ATTEMPTS", 5)
    monkeypatch.setattr(owner, attribute, fault(getattr(owner, attribute)))
    report = check_law(LAWS[name])
    assert report.status == "failed"
    assert re.search(message, report.counterexample)


def test_a_law_whose_premise_fails_on_a_network_is_no_pass():
    eager = runs(graph="kite", lam="1/2", thresholds=("1/2", "2/3"))
    assert (
        check_law(replace(LAWS["network-bound"], strategy=eager), examples=10).status == "vacuous"
    )
    weighted = runs(graph=graphs(min_nodes=3, weights="positive"))
    relaxation = replace(LAWS["relaxation"], strategy=st.tuples(weighted, st.just(Fraction(1, 2))))
    report = check_law(relaxation, examples=10)
    assert report.status == "unknown"
    assert "weights" in report.reason


@pytest.mark.parametrize("name", ["run-gives-cps", "reversal"])
def test_the_laws_of_plain_runs_hold_on_networks(name):
    networks = runs(graph=graphs(min_nodes=5, max_nodes=6, weights="signed"), lam="1/10")
    assert check_law(replace(LAWS[name], strategy=networks), examples=20)


def test_with_weights_a_run_is_longer_than_m(tmp_path):
    answer = hunt(lambda run: run.switches <= run.graph.m, "1/3", weights="signed")
    run = answer.counterexample
    assert (run.graph.n, sorted(run.graph.weights.tolist())) == (3, [1, 2])
    assert not answer.fewest_nodes
    assert "signed weights" in repr(answer)
    assert f"weights:  {run.graph.weights.tolist()}" in repr(answer)
    assert answer.to_json()["counterexample"]["format"] == "switchbound/2"
    answer.save(tmp_path / "run.json")
    assert sb.verify_file(tmp_path / "run.json")


def test_a_hunt_with_thresholds_needs_no_lambda_and_keeps_only_what_matters(tmp_path):
    answer = hunt(lambda run: run.conflicts()[-1] <= run.conflicts()[0], **EVERYTHING)
    graph = answer.counterexample.graph
    assert (graph.n, graph.weights.tolist(), graph.stubborn) == (2, [1], {})
    assert "thresholds: {0: " in repr(answer)
    assert "lambda =" not in repr(answer)
    answer.save(tmp_path / "run.json")
    assert sb.verify_file(tmp_path / "run.json")


def test_a_hunt_finds_what_needs_a_stubborn_node():
    def ends_calm(run):
        return run.graph.m != 1 or not run.stable or run.conflicts()[-1] == 0

    assert hunt(ends_calm, "1/3", max_nodes=3)
    assert len(hunt(ends_calm, "1/3", stubborn=True).counterexample.graph.stubborn) == 2


def test_a_pass_among_networks_says_that_they_are_a_sample():
    answer = hunt(lambda run: run.counts.max() <= 1, thresholds="one-way", max_nodes=2)
    assert answer.status == "checked"
    assert "only a sample" in answer.scope
    assert not re.search(r"\ball\b", answer.scope)


@pytest.mark.slow
def test_weighted_paths_refute_a_linear_bound():
    answer = hunt(
        lambda run: run.switches <= 6 * run.graph.n, "1/3", weights="positive", small_nodes=3
    )
    assert answer.covered[-1].part == "weighted paths"
    assert answer.counterexample.graph.n <= 14


@pytest.mark.slow
@pytest.mark.parametrize(
    ("features", "rule"),
    [
        (Features("signed", True, "own"), model.NO_RULE),
        (Features("positive", False, "one-way"), sb.Rule(None)),
        (Features("signed"), sb.Rule(None)),
        (Features(None, True), sb.Rule(Fraction(1, 3))),
    ],
    ids=str,
)
def test_every_ground_gives_legal_runs_on_networks_of_the_right_kind(features, rule):
    plan = Grounds(rule, "minority", 0, 5, 80, Clock(), features)
    for ground in plan.in_order(has_premise=False):
        if ground.name == "drawn runs":
            plan.max_nodes = 10
        for run, _ in zip(ground.remaining, range(150), strict=False):
            _require_legal(run)
            graph = run.graph
            assert (graph.weights is not None) == bool(features.weights)
            assert (graph.shares is not None) == bool(features.thresholds)
            assert features.weights != "positive" or (graph.weights > 0).all()
            assert features.thresholds != "one-way" or {one for _, one in graph.shares} == {None}
        plan.max_nodes = 80


@pytest.mark.parametrize(
    "call",
    [
        lambda: graphs(weights="weight"),
        lambda: graphs(stubborn=[0]),
        lambda: no_run_beats(max, thresholds="two-way"),
        lambda: hunt(bool, weights="signed"),
        lambda: hunt(lambda run: True),
        lambda: hunt(lambda run: True, "1/3", thresholds=(0.3, None)),
    ],
)
def test_bad_options_are_refused(call):
    with pytest.raises(InputError):
        call()
