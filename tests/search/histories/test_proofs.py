"""The proofs that the search finds, against the state search and through the checker."""

import json
import math
import random

import networkx as nx
import numpy as np
import pytest

from switchbound.formats.load import graph as load
from switchbound.model.network import Network
from switchbound.model.rule import PROCESSES, Rule
from switchbound.search.certificate import Certificate, Part
from switchbound.search.histories import leaves
from switchbound.search.histories.cases import Setting
from switchbound.search.histories.choices import choices
from switchbound.search.histories.pattern import pattern_of
from switchbound.search.histories.problem import Problem, Split
from switchbound.search.histories.relaxation import Iterate, Multipliers, improve
from switchbound.search.histories.tree import Allowance, Tree
from switchbound.search.histories.writing import leaf_step, split_step
from switchbound.search.question import Question
from switchbound.search.states.exact import longest_run
from switchbound.search.worst import worst
from switchbound.support.clock import Clock
from switchbound.verify.checker import verify_document

RULES = ["basic", "1/10", "1/3", "3/5"]


def drawn(seed, fewest=4, most=9):
    """A question on a random graph without isolated nodes."""
    chance = random.Random(seed)
    n = chance.randint(fewest, most)
    graph = nx.gnp_random_graph(n, chance.choice([0.25, 0.4, 0.6]), seed)
    graph.add_edges_from([(v, (v + 1) % n) for v in nx.isolates(graph)])
    colours = np.array(chance.choices((0, 1), k=n), np.int8) if seed % 2 else None
    return Question(
        Network(load(graph), Rule.of(chance.choice(RULES)), PROCESSES[seed // 2 % 2]), colours
    )


def verdict(question, part):
    """What the checker says of this part, beside a run without switches."""
    run = longest_run(question)
    idle = type(run).on(question.network, run.colours, run.schedule[:0], False)
    return verify_document(Certificate(idle, question.colours is not None, (part,)).document())


def assert_proves_just(question, part):
    assert verdict(question, part).valid
    assert not verdict(question, part._replace(upper=part.upper - 1)).valid


def seeds(quick, slow):
    return [*range(quick), *(pytest.param(k, marks=pytest.mark.slow) for k in range(quick, slow))]


def grown(tree, lower, turns):
    for _ in range(turns):
        if tree.has_work(lower):
            tree.absorb(tree.work(lower, Clock())(), lower)
    return tree


def solved(problem, pattern, case, seed):
    """The step of a leaf for the case, and its bound."""
    relaxation = problem.relaxation(case)
    point = Iterate.first(relaxation, seed)
    improve(relaxation, pattern.tied, point, 300, 0.5, Clock())
    hint = improve(relaxation, pattern.tied, point, 100, 0.5, Clock())
    leaf = leaves.prove(relaxation, pattern, hint, point.vectors, Clock())
    return leaf_step(relaxation, pattern, leaf).text, max(0, math.floor(leaf.bound))


@pytest.mark.parametrize("seed", seeds(24, 150))
def test_a_tree_that_is_pushed_never_goes_below_the_truth(seed):
    question = drawn(seed)
    truth = longest_run(question).switches
    tree = grown(Tree.of(question, depth=1 + seed % 3), lower=truth - 1, turns=8)
    assert truth <= tree.upper
    assert_proves_just(question, tree.part(np.arange(question.graph.n)))


@pytest.mark.parametrize("seed", seeds(8, 40))
def test_any_splits_leave_a_case_for_the_longest_run(seed):
    question = drawn(seed, most=6)
    chance = random.Random(seed)
    graph = question.graph
    depth = 1 + seed % 3
    problem = Problem.of(question, depth)
    pattern = pattern_of(graph.n, graph.edges, math.inf, Clock())
    steps = []
    bounds = []

    def prove(case, levels):
        if levels:
            sort = chance.choice(["first", "last", "switches", "earliest", "earliest"])
            nodes = chance.sample(range(graph.n), chance.choice([2, 3]))
            split = Split(sort, tuple((v, chance.randint(1, depth + 1)) for v in nodes))
            steps.append(split_step(split).text)
            for smaller in problem.divide(case, split):
                prove(smaller, levels - 1)
            return
        step, bound = solved(problem, pattern, case, seed)
        steps.append(step)
        bounds.append(bound)

    prove(problem.whole, 3)
    assert max(bounds) >= longest_run(question).switches
    part = Part(np.arange(graph.n), max(bounds), "histories", depth, problem.anchor, tuple(steps))
    assert_proves_just(question, part)


def frustrated():
    """A clique of five nodes, with negative edges around it and positive ones across."""
    clique = nx.complete_graph(5)
    nx.set_edge_attributes(clique, 1, "sign")
    nx.add_cycle(clique, range(5), sign=-1)
    return load(clique, weights="sign")


def test_tolls_on_the_last_colouring_close_a_frustrated_network_without_a_split():
    graph = frustrated()
    question = Question(Network(graph, Rule.of("1/3"), "majority"), None)
    problem = Problem.of(question, 1)
    pattern = pattern_of(graph.n, graph.edges, math.inf, Clock())
    step, with_last = solved(problem, pattern, problem.whole, 0)
    _, without = solved(problem._replace(moments=1), pattern, problem.whole, 0)
    assert longest_run(question).switches == with_last < without
    part = Part(np.arange(graph.n), with_last, "histories", 1, problem.anchor, (step,))
    assert_proves_just(question, part)


def test_what_an_edge_pays_as_its_last_toll_is_owed_again():
    """A minority run's given colours are the last of its proof, so the edge 01 surely pays.

    A checker that forgot what the last colouring owes would take 100 switches off the bound.
    """
    colours = np.array([0, 1, 1, 1, 1], np.int8)
    question = Question(Network(frustrated(), Rule.of("1/3"), "minority"), colours)
    graph = question.graph
    problem = Problem.of(question, 1)
    pattern = pattern_of(graph.n, graph.edges, math.inf, Clock())
    step, bound = solved(problem, pattern, problem.whole, 0)
    leaf = json.loads(step)
    leaf["last"]["tolls"][0] += 100 * leaf["scale"]
    part = Part(np.arange(graph.n), bound, "histories", 1, None, (json.dumps(leaf).encode(),))
    assert bound >= longest_run(question).switches > 0
    assert_proves_just(question, part)


@pytest.mark.parametrize("local_repairs", [True, False])
@pytest.mark.parametrize("seed", range(6))
def test_any_multipliers_become_a_proof(seed, local_repairs):
    question = drawn(seed)
    if not local_repairs:  # under Rule I, a repair at a hub fades too slowly to end by itself
        question = Question(Network(load("complete:25"), Rule.of("basic"), "majority"), None)
    graph = question.graph
    problem = Problem.of(question, 1)
    relaxation = problem.relaxation(problem.whole)
    pattern = pattern_of(graph.n, graph.edges, math.inf, Clock())
    point = Iterate.first(relaxation, seed)
    noise = np.random.default_rng(seed)
    shares, tolls, bonuses, node_tolls = (
        noise.standard_normal(array.shape, np.float32)
        for array in (point.shares, point.tolls, point.bonuses, point.node_tolls)
    )
    hint = Multipliers(shares, tolls, np.abs(bonuses), node_tolls)
    leaf = leaves.prove(relaxation, pattern, hint, point.vectors, Clock())
    steps = (leaf_step(relaxation, pattern, leaf).text,)
    part = Part(np.arange(graph.n), math.floor(leaf.bound), "histories", 1, problem.anchor, steps)
    assert_proves_just(question, part)

    hint.shares[0, 0, 0] = np.nan
    assert leaves.prove(relaxation, pattern, hint, point.vectors, Clock()) is None


@pytest.mark.parametrize("seed", range(12))
def test_branching_reaches_the_truth_on_sparse_graphs_at_one_third(seed):
    graph = load(f"ba:12,2,{seed}")
    colours = np.arange(12, dtype=np.int8) % 2 if seed % 2 else None
    question = Question(Network(graph, Rule.of("1/3"), PROCESSES[seed // 2 % 2]), colours)
    truth = longest_run(question).switches
    assert grown(Tree.of(question), truth, turns=200).upper == truth


def test_a_graph_whose_factor_is_too_large_is_cut_into_clusters():
    question = Question(Network(load("gnp:16,0.4,1"), Rule.of("1/3"), "majority"), None)
    graph = question.graph
    uppers = []
    for products in (math.inf, 30, 0):
        pattern = pattern_of(graph.n, graph.edges, products, Clock())
        assert pattern.tied.all() == (products == math.inf)
        setting = Setting(Problem.of(question, 1), pattern, written=True)
        tree = grown(Tree(setting, Allowance(math.inf, math.inf, math.inf), 0), 0, turns=3)
        assert_proves_just(question, tree.part(np.arange(graph.n)))
        uppers.append(tree.upper)
    assert uppers[0] < uppers[-1]


def test_a_very_large_graph_is_cut_into_clusters_at_once(monkeypatch):
    monkeypatch.setattr("switchbound.search.histories.pattern._LARGEST_WHOLE", 20)
    question = Question(Network(load("ba:21,2,1"), Rule.of("1/3"), "majority"), None)
    tree = grown(Tree.of(question), 0, turns=3)
    assert 0 < tree.setting.pattern.tied.sum() < question.graph.m
    assert_proves_just(question, tree.part(np.arange(21)))


def test_a_tree_stops_at_its_allowance():
    question = Question(Network(load("karate"), Rule.of("1/3"), "majority"), None)
    tree = grown(Tree(Tree.of(question).setting, Allowance(10_000, math.inf, 0), 0), 32, turns=100)
    assert tree.full
    assert not tree.has_work(32)
    assert 1 < tree.cases < 20


def test_three_switches_that_wait_for_each_other_are_a_deadlock():
    # A triangle of colour 1, each node of which has two neighbours of colour 0 that cannot switch.
    triangle = [(0, 1), (1, 2), (0, 2)]
    anchors = [(v, u) for v in range(3) for u in (3, 4)]
    ballast = [(u, w) for u in (3, 4) for w in (5, 6, 7)]
    colours = np.array([1, 1, 1, 0, 0, 0, 0, 0], np.int8)
    graph = load(nx.Graph(triangle + anchors + ballast))
    question = Question(Network(graph, Rule.of("1/3"), "majority"), colours)
    assert longest_run(question).switches == 0
    tree = grown(Tree.of(question), lower=0, turns=20)
    root = tree.root
    splits = [choice.split for choice in choices(tree.setting.problem, root.case, root.point, 5)]
    assert root.upper >= 3
    assert Split("earliest", ((0, 1), (1, 1), (2, 1))) in splits
    assert tree.upper == 0


@pytest.mark.parametrize("seed", range(16))
def test_graphs_of_up_to_twelve_nodes_are_exact_and_certified(seed):
    question = drawn(seed, fewest=8, most=12)
    network, colours = question
    graph, rule, process = network.graph, network.rule, network.process
    answer = worst(graph, rule, process=process, colours=colours, certificate=True, time_limit=600)
    assert answer.lower == answer.certified_upper == longest_run(question).switches
    assert verify_document(answer.certificate.document()).valid
