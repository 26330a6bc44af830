"""The second format: claims about random networks, and files that are small but costly."""

import sys
from dataclasses import replace
from random import Random

import networkx as nx
import pytest
from networks import mixed

import switchbound as sb
from switchbound.model.network import Network
from switchbound.model.run import replay
from switchbound.support.result import with_lists
from switchbound.verify.checker import demands, fields, histories, networks, programs


def accepts(reference, kind, **keys):
    network = Network.of(reference.graph(), reference.lam, reference.process)
    document = with_lists(network.document(kind, **keys))
    return bool(sb.verify_document(document | {"format": "switchbound/2"}))


def test_only_the_true_rounds_and_period_are_accepted():
    for seed in range(100):
        reference = mixed(seed, 2 + seed % 6)
        first = last = reference.some_colours(seed)
        rounds = reference.time("synchronous", first)
        for _ in range(rounds):
            last = reference.after_a_round(last)
        truth = {"rounds": rounds, "period": 2 if reference.switchable(last) else 1}
        claims = [{"rounds": rounds + more, "period": p} for more in (-1, 0, 1, 2) for p in (1, 2)]
        for claim in claims:
            assert accepts(reference, "rounds", colours=list(first), claim=claim) == (
                claim == truth
            )


@pytest.mark.parametrize("start", ["any", "given"])
def test_no_part_proves_less_than_the_longest_run_in_any_order_of_its_nodes(start):
    def proves(seed, reference, method, upper):
        nodes = Random(seed).sample(range(reference.n), reference.n)
        part = {"nodes": [v for v in nodes if reference.around[v]], "method": method}
        claim = {"lower": 0, "upper": upper}
        run = {"colours": list(reference.some_colours(seed)), "schedule": [], "start": start}
        return accepts(reference, "worst", claim=claim, parts=[part | {"upper": upper}], **run)

    for seed in range(100):
        reference = mixed(seed, 2 + seed % 5, connected=True)
        first = reference.some_colours(seed)
        truth = reference.worst() if start == "any" else reference.time("adversarial", first)
        assert proves(seed, reference, "exhaustion", truth)
        assert not proves(seed, reference, "exhaustion", truth - 1)
        assert not proves(seed, reference, "counting", truth - 1)


def matching(weights):
    """A run of no switches on disjoint edges."""
    n = 2 * len(weights)
    return {
        "format": "switchbound/2",
        "kind": "run",
        "lambda": "1/3",
        "process": "majority",
        "nodes": list(range(n)),
        "edges": [[v, v + 1] for v in range(0, n, 2)],
        "weights": weights,
        "colours": [0] * n,
        "schedule": [],
        "claim": {"switches": 0},
    }


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("weights", [-1]),
        ("thresholds", [["never", "never"], None]),
        ("stubborn", [[0, 1]]),
    ],
)
def test_the_first_format_says_that_it_ignores_the_keys_of_a_network(key, value):
    run = matching([1]) | {"colours": [0, 1], "schedule": [0], "claim": {"switches": 1}}
    del run["weights"]
    assert not sb.verify_document(run | {key: value})
    verdict = sb.verify_document(run | {key: value, "format": "switchbound/1"})
    assert verdict
    assert verdict.detail.endswith(f"ignored, since the format is switchbound/1: {key}")


def test_long_degrees_that_share_a_hash_get_their_thresholds():
    weights = [3 * k * sys.hash_info.modulus for k in range(1, 100)]
    thresholds = networks.network(matching(weights)).thresholds
    assert thresholds[::2] == [(2 * weight // 3,) * 2 for weight in weights]


def test_demands_that_no_label_has_are_tested_but_not_kept():
    network = networks.network(matching([3]))
    rows = [[2 + k * sys.hash_info.modulus, 1, 1] for k in range(100)]
    kept = demands.listed_demands(network, {"demands": [rows, []]}, fields.Work())
    assert kept == [{2: [(1, [1])]}, {}]
    with pytest.raises(fields.Rejected, match="does not follow"):
        demands.listed_demands(network, {"demands": [[[3, 1, 0]], []]}, fields.Work())


def empty_bound(weights):
    graph = {key: value for key, value in matching(weights).items() if key in networks.KEYS}
    evidence = {"solution": [], "tree": [], "claim": {"value": 0, "upper": 0}}
    return graph | evidence | {"kind": "bound", "model": "cps", "integer": False}


def test_a_program_that_would_fill_the_memory_is_refused_before_it_is_built(monkeypatch):
    monkeypatch.setattr(programs, "MAX_SIZE", 300)
    monkeypatch.setattr(programs, "MAX_CEILING_BITS", 10**5)
    assert "the solution must have" in sb.verify_document(empty_bound([1] * 100)).reason
    assert "300 nodes and edges" in sb.verify_document(empty_bound([1] * 101)).reason
    assert "such long weights" in sb.verify_document(empty_bound([2**300] + [1] * 99)).reason


def test_histories_refuse_weights_whose_payments_would_fill_the_memory():
    count = histories.MAX_LONG_BITS // 10_000 + 1
    part = {"nodes": list(range(2 * count)), "upper": 1, "method": "histories", "depth": 6}
    proof = {"kind": "worst", "start": "any", "claim": {"lower": 0, "upper": 1}, "parts": [part]}
    assert "long weights" in sb.verify_document(matching([2**9999] * count) | proof).reason


def test_stubborn_neighbours_do_not_count_against_an_exhaustion(monkeypatch):
    graph = nx.path_graph(8)
    graph.add_edges_from((v, u) for v in range(8) for u in range(8, 108))
    stubborn = {u: u % 2 for u in range(8, 108)}
    answer = sb.worst(graph, "basic", stubborn=stubborn, certificate=True)
    monkeypatch.setattr(fields, "MAX_WORK", 1000)
    assert sb.verify_document(answer.certificate.document()).detail.endswith("by exhaustion")


def test_a_run_that_is_cut_off_backs_no_benevolent_time():
    answer = sb.worst("path:4", "1/3", order="benevolent", colours=[0, 1, 0, 1])
    assert "suffice" in answer.certificate_shows
    cut_off = replace(answer, run=replay(answer.run.network, answer.colours, [0]))
    assert cut_off.certificate_backs == "neither"
    assert "suffice" not in cut_off.certificate_shows
