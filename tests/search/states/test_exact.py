"""The exact searches, each against a plain recursion over colourings."""

import random
from fractions import Fraction
from functools import cache
from itertools import product
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pytest

from switchbound.formats.load import graph as load
from switchbound.model.network import Network
from switchbound.model.rule import PROCESSES, Rule
from switchbound.model.run import replay
from switchbound.search import worst_case
from switchbound.search.parts import twin_classes
from switchbound.search.question import Question
from switchbound.search.states import levels
from switchbound.search.states.budget import Budget
from switchbound.search.states.exact import search
from switchbound.search.states.layout import Layout
from switchbound.search.states.reachable import longest_from
from switchbound.search.states.subsystem import Subsystem
from switchbound.support.errors import LimitError

LAMBDAS = ["1/10", "1/3", "1/2", "basic"]


def reference(graph, lam, process):
    """The most switches from a colouring, straight from the definition."""

    def may_switch(colours, v):
        around = graph.neighbours[v]
        conflicts = sum((colours[u] == colours[v]) == (process == "minority") for u in around)
        lead = 2 * conflicts - len(around)
        return lead > 0 and (lam == "basic" or lead >= Fraction(lam) * len(around))

    @cache
    def depth(colours):
        ready = [v for v in range(graph.n) if may_switch(colours, v)]
        return max(
            (1 + depth((*colours[:v], 1 - colours[v], *colours[v + 1 :])) for v in ready), default=0
        )

    return depth


def with_twins(rng, n, twins):
    """A random graph in which some nodes copy an earlier one, with or without an edge to it."""
    graph = nx.gnp_random_graph(n - twins, rng.choice([0.2, 0.3, 0.5]), seed=rng.randrange(10**6))
    for v in range(n - twins, n):
        u = rng.choice([v - 1, rng.randrange(v)])
        graph.add_node(v)
        graph.add_edges_from((v, w) for w in [*graph[u], *[u] * rng.randrange(2)])
    return load(graph)


def cases(count, sizes):
    for seed in range(count):
        rng = random.Random(seed)
        n = rng.choice(sizes)
        graph = with_twins(rng, n, rng.choice([0, n // 4, n // 2, 3 * n // 4]))
        colours = np.array([rng.randrange(2) for _ in range(n)], np.int8)
        yield graph, rng.choice(LAMBDAS), rng.choice(PROCESSES), colours


def test_small_graphs_over_all_colourings():
    for graph, lam, process, _ in cases(120, range(1, 10)):
        expected = max(map(reference(graph, lam, process), product((0, 1), repeat=graph.n)))
        run = worst_case(graph, Rule.of(lam), process)
        assert run.switches == expected
        assert run.process == process
        assert run.stable
        assert expected <= Question(Network(graph, Rule.of(lam), process), None).counting_bound()


def test_from_a_given_colouring():
    for graph, lam, process, colours in cases(400, range(1, 16)):
        expected = reference(graph, lam, process)(tuple(colours.tolist()))
        run = worst_case(graph, Rule.of(lam), process, colours)
        assert run.switches == expected
        assert run.colours.tolist() == colours.tolist()
        assert expected <= Question(Network(graph, Rule.of(lam), process), colours).counting_bound()


def test_bit_sets_with_symmetry_agree_with_the_other_searches():
    twin_digits = 0
    for graph, lam, process, colours in cases(100, range(13, 19)):
        rule = Rule.of(lam)
        network = Network(graph, rule, process)
        system = Subsystem.of(network, np.arange(graph.n), colours)
        layout = Layout.of(system, twin_classes(network, range(graph.n)))
        twin_digits += any(len(twins) > 1 for twins in layout.classes)
        longest = worst_case(graph, rule, process)
        found = levels.longest(layout, None, False, Budget())
        assert replay(Network(graph, rule, process), *found).switches == longest.switches
        assert (
            len(longest_from(Network(graph, rule, process), longest.colours, False, Budget()))
            == longest.switches
        )
        given = levels.longest(layout, colours, False, Budget())
        expected = worst_case(graph, rule, process, colours).switches
        assert replay(Network(graph, rule, process), *given).switches == expected
    assert twin_digits > 25


def test_threads_do_not_change_the_run():
    graph = load("gnp:25,0.2,1")
    rule = Rule.of("1/3")
    one, three = (worst_case(graph, rule, threads=threads).document() for threads in (1, 3))
    assert one == three
    assert worst_case(graph, rule, "minority").switches == len(one["schedule"])


def test_a_colouring_that_reaches_many_others_goes_to_the_bit_sets():
    graph = load("gnp:22,0.25,1")
    rule = Rule.of("1/10")
    longest = worst_case(graph, rule)
    assert (
        longest_from(Network(graph, rule, "majority"), longest.colours, False, Budget(memory=2**15))
        is None
    )
    assert worst_case(graph, rule, "majority", longest.colours).switches == longest.switches


def test_components_add_up():
    parts = [load(name).to_networkx() for name in ("florentine", "kite", "petersen", "kite")]
    union = nx.disjoint_union_all([*parts, nx.empty_graph(3)])
    order = random.Random(0).sample(list(union), len(union))
    mixed = nx.empty_graph(order)
    mixed.add_edges_from(union.edges)
    assert worst_case(load(mixed), Rule.of("1/3")).switches == 15 + 8 + 10 + 8


@pytest.mark.parametrize("process", PROCESSES)
def test_twins_bring_large_graphs_within_reach(process):
    # In a clique only the smaller colour class can switch, and only while it has at most 20 nodes.
    assert worst_case(load("complete:60"), Rule.of("1/3"), process).switches == 20
    # Each switch removes a conflict, and each leaf of a star can remove its own.
    assert worst_case(load(nx.star_graph(90)), Rule.of("1/3"), process).switches == 90


def test_twin_classes():
    graph = load([(0, 1), (0, 2), (0, 3), (0, 4), (3, 4), (0, 5), (5, 6)])
    assert sorted(twin_classes(Network.of(graph, "1/3"), range(7))) == [
        [0],
        [1, 2],
        [3, 4],
        [5],
        [6],
    ]


def test_subgraph():
    graph = load("karate")
    nodes = np.array([0, 2, 8, 20, 32, 33])
    expected = graph.to_networkx().subgraph(nodes.tolist())
    assert nx.utils.graphs_equal(graph.subgraph(nodes).to_networkx(), expected)


def test_a_given_colouring_reaches_further_than_the_bit_sets():
    # Two waves run round one ring of a prism: its 70 nodes need a key of two words.
    graph = load(nx.circular_ladder_graph(70))
    colours = (1, *[0] * 69, *[1] * 70)
    run = worst_case(graph, Rule.of("1/3"), "majority", np.array(colours))
    assert run.switches == reference(graph, "1/3", "majority")(colours) > 64


def test_what_does_not_fit_is_left_open_before_any_allocation(monkeypatch):
    monkeypatch.setattr(levels, "aligned_zeros", None)
    graph = load(nx.disjoint_union(nx.path_graph(8), nx.karate_club_graph()))
    found = search(Question(Network(graph, Rule.of("1/3"), "majority")), Budget(memory=10**8))
    assert found.run.switches == 4
    assert found.open.tolist() == list(range(8, 42))
    with pytest.raises(LimitError, match="77 nodes is too large"):
        worst_case(load("lesmis"), Rule.of("1/3"))


def test_a_search_that_is_stopped_midway_claims_nothing():
    graph = load("gnp:22,0.25,1")
    rule = Rule.of("1/10")
    for looks in (2, 5, 20):
        seconds = iter([100] * looks)
        clock = SimpleNamespace(left=lambda s=seconds: next(s, 0))
        found = search(Question(Network(graph, rule, "majority")), Budget(clock))
        assert found.run.switches == 0
        assert len(found.open) == 22
