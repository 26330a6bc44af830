"""Weights, signs, stubborn nodes and own thresholds, in every order, against the definition."""

from dataclasses import replace
from fractions import Fraction
from itertools import islice

import networkx as nx
import numpy as np
import pytest
from networks import Reference, mixed

import switchbound as sb
from switchbound.model.graph import Graph
from switchbound.model.network import Network
from switchbound.model.run import replay
from switchbound.search.annealing.cooling import Annealer
from switchbound.search.certificate import Certificate
from switchbound.search.histories.tree import Tree
from switchbound.search.orders import synchronous, times
from switchbound.search.question import Question
from switchbound.search.states import exact
from switchbound.search.states.budget import Budget
from switchbound.support.clock import Clock
from switchbound.support.kernels import calls

ORDERS = ("adversarial", "benevolent", "random", "synchronous")


def network_of(reference):
    return Network.of(reference.graph(), reference.lam, reference.process)


def ask(function, reference, **options):
    return function(reference.graph(), reference.lam, process=reference.process, **options)


def weighted(name, weight=lambda u, v: 1, **features):
    graph = sb.graph(name)
    return Reference(graph.n, {(u, v): weight(u, v) for u, v in graph.edges.tolist()}, **features)


def florentine(name):
    return list(sb.graph("florentine").labels).index(name)


PUBLISHED = [
    (weighted("path:8"), (4, 3, "169/45", 6)),
    (weighted("petersen"), (10, 4, "1252/189", 4)),
    (weighted("petersen", process="minority"), (10, 5, "3687/560", 4)),
    (weighted("kite"), (8, 5, "7115/1296", 6)),
    (weighted("kite", lambda u, v: 1 + u + v), (8, 5, "17/3", 7)),
    (weighted("kite", lambda u, v: (1 + u + v) * (-1) ** (u * v)), (8, 5, "251/45", 5)),
    (
        weighted("kite", shares=dict.fromkeys(range(10), (Fraction(1, 2), Fraction(3, 4)))),
        (11, 7, "127/18", 7),
    ),
    (
        weighted("florentine", stubborn={florentine("Medici"): 1, florentine("Strozzi"): 0}),
        (13, 7, "114106501/12700800", 3),
    ),
    (
        weighted("florentine", shares=dict.fromkeys(range(15), (Fraction(3, 10), None))),
        (14, 14, 14, 7),
    ),
]


@pytest.mark.parametrize(("reference", "expected"), PUBLISHED)
def test_the_times_of_known_networks(reference, expected):
    for order, time in zip(ORDERS, expected, strict=True):
        answer = ask(sb.worst, reference, order=order)
        assert answer.lower == answer.upper == Fraction(time)
        assert sb.verify_document(answer.document())


@pytest.mark.parametrize("compiled", [False, True])
def test_simulations_follow_the_definition(compiled, monkeypatch):
    monkeypatch.setattr(calls, "PLAIN_ENTRIES", 0 if compiled else 10**18)
    for seed in range(60):
        reference = mixed(seed, 2 + seed % 11)
        if seed % 3 == 0:  # beyond 32 bits, and beyond 64
            factor = 2**40 if seed % 2 else 10**30
            heavy = {edge: factor * weight + 1 for edge, weight in reference.weights.items()}
            reference = replace(reference, weights=heavy)
        first = reference.some_colours(seed)
        assert ask(sb.switchable, reference, colours=first) == reference.switchable(first)
        for order in ("random", "lowest-degree", "least-waste", "most-waste"):
            run = ask(sb.simulate, reference, colours=first, order=order, seed=seed)
            colours = list(first)
            for v in run.schedule.tolist():
                ready = reference.switchable(colours)
                wastes = run.network.wastes + 2 * run.network.surpluses(np.array(colours))
                ranks = {
                    "lowest-degree": run.network.degrees,
                    "least-waste": wastes,
                    "most-waste": -wastes,
                }
                assert v in ready
                assert order == "random" or ranks[order][v] == min(ranks[order][ready])
                colours[v] ^= 1
            assert run.stable
            assert not reference.switchable(colours)
        assert sb.verify_document(run.document())
        assert sb.load_run(run.reversed().document()).switches == run.switches

        rounds = ask(sb.simulate, reference, colours=first, order="synchronous")
        assert rounds.rounds == reference.time("synchronous", first)
        colourings = [tuple(each.tolist()) for each in rounds.colourings()]
        assert colourings[1:] == [reference.after_a_round(each) for each in colourings[:-1]]
        assert reference.after_a_round(colourings[-1]) == colourings[rounds.rounds]
        assert len(set(colourings)) == len(colourings)
        assert tuple(rounds.final_colours.tolist()) == colourings[rounds.rounds]
        assert sb.verify_document(rounds.document())


@pytest.mark.parametrize("order", ORDERS)
def test_the_worst_case_of_small_networks(order):
    for seed in range(80):
        reference = mixed(seed, 1 + seed % 8)
        for given in (None, reference.some_colours(seed)):
            answer = ask(sb.worst, reference, order=order, colours=given, certificate=True)
            truth = reference.worst(order) if given is None else reference.time(order, given)
            assert answer.lower == answer.upper == truth
            assert reference.time(order, tuple(answer.colours.tolist())) == truth
            assert sb.verify_document(answer.document())
            if order == "adversarial":
                assert answer.certificate.upper == truth
                assert_just_provable(answer.certificate, truth)


def assert_just_provable(certificate, truth):
    assert sb.verify_document(certificate.document())
    if truth and len(certificate.parts) == 1:
        idle = replay(certificate.run.network, certificate.run.colours, [])
        too_low = certificate.parts[0]._replace(upper=truth - 1)
        verdict = sb.verify_document(Certificate(idle, certificate.given, (too_low,)).document())
        assert "but proves only" in verdict.reason


@pytest.mark.parametrize("seeds", [range(12), pytest.param(range(12, 200), marks=pytest.mark.slow)])
def test_the_compiled_searches_agree_with_the_small_one(seeds, monkeypatch):
    """The small one is held to the definition above, which would take minutes at this size."""
    for seed in seeds:
        reference = mixed(seed, 17, connected=True, density=0.2 if seed % 2 else None)
        given = reference.some_colours(seed)
        for order in ("adversarial", "benevolent", "synchronous"):
            truth = ask(sb.worst, reference, order=order).lower
            with monkeypatch.context() as patch:
                patch.setattr(exact, "SMALL", 13)
                patch.setattr(synchronous, "SMALL", 13)
                if order == "synchronous":
                    assert ask(sb.worst, reference, order=order).upper == truth
                    continue
                question = Question(network_of(reference))
                found = exact.search(question, Budget(), order == "benevolent")
                assert (found.run.switches, found.run.stable) == (truth, True)
                patch.setattr(exact, "_TABLE_BYTES_A_BLOCK", 0)  # which leaves it to the bit sets
                question = question._replace(colours=np.array(given, np.int8))
                found = exact.search(question, Budget(), order == "benevolent")
                assert found.run.switches == reference.time(order, given)


@pytest.mark.parametrize("seeds", [range(40), pytest.param(range(40, 600), marks=pytest.mark.slow)])
def test_proofs_by_histories_bound_every_run(seeds):
    exact_ones = 0
    for seed in seeds:
        reference = mixed(seed, 3 + seed % 5, connected=True)
        if not all(reference.around):
            continue
        given = reference.some_colours(seed) if seed % 3 == 0 else None
        truth = reference.worst() if given is None else reference.time("adversarial", given)
        question = Question(network_of(reference), given and np.array(given, np.int8))
        tree = Tree.of(question, depth=1 + seed % 2)
        for _ in range(8):
            if tree.has_work(truth):
                tree.absorb(tree.work(truth, Clock())(), truth)
        assert tree.upper >= truth
        assert question.counting_bound() >= truth
        idle = replay(question.network, question.some_colours(), [])
        part = tree.part(np.arange(reference.n))
        assert_just_provable(Certificate(idle, given is not None, (part,)), part.upper)
        exact_ones += part.upper == truth
    assert exact_ones > 0.7 * len(seeds)


def test_annealing_finds_the_longest_runs():
    for seed in range(20):
        reference = mixed(seed, 12, connected=True, density=0.2)
        question = Question(network_of(reference))
        truth = exact.longest_run(question).switches
        annealer = Annealer(question, seed, Clock())
        for run in islice(annealer.runs(), 200):
            if replay(question.network, run.colours, run.schedule).switches == truth:
                break
        assert run.switches == truth
        guided = annealer.guided(np.zeros(12, np.int8))
        assert replay(question.network, guided.colours, guided.schedule).switches <= truth


def test_the_bounds_beyond_the_exact_reach_hold():
    for seed in range(100):
        reference = mixed(seed, 2 + seed % 6)
        network = network_of(reference)
        assert reference.worst("synchronous") <= synchronous.rounds_bound(network)
        given = reference.some_colours(seed)
        unavoidable = times._disjoint_demands(network, np.array(given))
        assert (
            bool(reference.switchable(given)) <= unavoidable <= reference.time("benevolent", given)
        )


@pytest.mark.parametrize("order", ORDERS[1:])
@pytest.mark.parametrize("given", [None, "alternating"])
def test_a_large_graph_gets_an_interval_that_holds_its_small_part(order, given):
    graph = nx.disjoint_union(nx.petersen_graph(), nx.grid_2d_graph(12, 12))
    colours = given and [(v + (v - 10) // 12) % 2 for v in graph]
    answer = sb.worst(graph, "1/3", order=order, colours=colours, time_limit=0.3)
    small = sb.worst("petersen", "1/3", order=order, colours=colours and colours[:10])
    assert small.lower <= answer.lower <= answer.upper
    assert answer.exact == (given is not None and order == "synchronous")
    assert (answer.advice is None) == answer.exact
    assert sb.verify_document(answer.document())


def test_a_document_says_which_side_it_backs():
    backs = {
        (order, given is not None): sb.worst(
            "path:4", "1/3", order=order, colours=given
        ).certificate_backs
        for order in ORDERS[1:]
        for given in (None, [0, 1, 0, 1])
    }
    assert list(backs.values()) == ["neither", "upper", "neither", "neither", "lower", "both"]


def test_thresholds_under_which_a_run_might_not_end_are_refused():
    half = (Fraction(1, 2), Fraction(1, 2))
    graph = replace(sb.graph([("ann", "bob"), ("bob", "cy")]), shares=[half] * 3)
    with pytest.raises(sb.InputError, match="might never end: node 'bob'"):
        sb.simulate(graph)


def test_lambda_may_be_left_out_only_if_no_node_follows_it():
    adopts = (Fraction(1, 2), None)
    graph = replace(sb.graph([("ann", "bob"), ("bob", "cy")]), shares=[adopts, adopts, None])
    with pytest.raises(sb.InputError, match="lambda is missing: node 'cy'"):
        sb.worst(graph)
    with pytest.raises(sb.InputError, match="lambda is missing"):
        sb.simulate("karate")
    run = sb.simulate(replace(graph, stubborn={2: 1}), ones="1/3")
    assert run.switched == ["bob", "ann"]
    assert run.final_shares == (0, 1)
    assert sb.load_run(run.document()).switches == 2


def test_a_stubborn_colour_overrules_the_colouring():
    graph = replace(sb.graph("path:3"), stubborn={0: 1})
    with pytest.warns(sb.SwitchboundWarning, match="1 stubborn node"):
        run = sb.simulate(graph, "basic", colours=[0, 0, 1])
    assert run.colours.tolist() == [1, 0, 1]


def test_a_run_stops_at_its_limit():
    with pytest.warns(sb.SwitchboundWarning, match="cut off after 3 switches"):
        run = sb.simulate("karate", "1/3", max_switches=3)
    assert (run.switches, run.stable) == (3, False)
    assert sb.verify_document(run.document())


def test_weights_that_are_too_fine_are_refused_with_advice():
    graph = Graph.from_pairs(range(3), [(0, 1), (1, 2)], weights=[Fraction(1, 10**20), 1])
    with pytest.raises(sb.LimitError, match="Round them"):
        sb.worst(graph, "1/3")


def test_a_share_of_ones_is_met_exactly():
    starts = [sb.simulate("cycle:50", "1/3", ones="12%", seed=seed).colours for seed in range(3)]
    assert [colours.sum() for colours in starts] == [6, 6, 6]
    assert len({colours.tobytes() for colours in starts}) == 3
