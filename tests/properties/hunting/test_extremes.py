"""The runs of a hunt are legal, and the extreme ones are extreme, by a plain enumeration."""

import random
from fractions import Fraction
from itertools import product

import numpy as np
import pytest

from switchbound.model.network import Network
from switchbound.model.rule import Rule
from switchbound.properties.features import Features
from switchbound.properties.hunting import larger
from switchbound.properties.hunting.extremes import every_run, extreme_runs, extreme_runs_of
from switchbound.properties.walk import longest_run, reference_of
from switchbound.search.small_graphs import all_graphs

SETTINGS = [(Rule(Fraction(1, 3)), "majority"), (Rule(None), "minority")]
FEATURES = [Features(), Features("signed", True, "own"), Features("positive", False, "one-way")]


def on_five_nodes(features):
    chance = random.Random(0)
    return [features.on(graph, chance) for graph in all_graphs(5)]


def plain_runs(graph, rule, process):
    """Every run, as (colours, schedule, stable)."""

    def onward(state, first, schedule):
        ready = state.switchable()
        yield first, schedule, not ready
        for node in ready:
            state.switch(node)
            yield from onward(state, first, (*schedule, node))
            state.switch(node)

    for first in product((0, 1), repeat=graph.n):
        state = reference_of(Network(graph, rule, process), np.array(first))
        yield from onward(state, first, ())


def plain(run):
    return tuple(run.colours.tolist()), tuple(run.schedule.tolist()), run.stable


@pytest.mark.parametrize("features", FEATURES, ids=str)
@pytest.mark.parametrize(("rule", "process"), SETTINGS)
def test_every_run_is_listed_once(rule, process, features):
    graphs = on_five_nodes(features)[:: 3 if features else 1]
    for graph, runs in zip(graphs, every_run(graphs, rule, process), strict=True):
        assert sorted(map(plain, runs)) == sorted(plain_runs(graph, rule, process))


def measures(run):
    """What the extreme runs promise to make largest, among the finished runs."""
    conflicts = run.conflicts()
    around = reference_of(run.network, run.colours).neighbours
    weight = {v: {u: abs(w) for u, w in edges.items()} for v, edges in around.items()}
    return [
        (run.switches, 0),
        *((count, run.switches) for count in run.counts.tolist()),
        (int(run.counts @ run.network.degrees), 0),
        (sum(weight[v][u] for v, _, created in run.steps() for u in created), run.switches),
        (conflicts[-1], run.switches),
        (conflicts[0], run.switches),
        (conflicts[0], -run.switches),
    ]


def largest(runs):
    return [max(column) for column in zip(*map(measures, runs), strict=True)]


@pytest.mark.parametrize("features", FEATURES[:2], ids=str)
@pytest.mark.parametrize(("rule", "process"), SETTINGS)
def test_the_extreme_runs_are_legal_and_extreme(rule, process, features):
    graphs = on_five_nodes(features)[:: 3 if features else 1]
    chosen = extreme_runs(graphs, rule, process, np.random.default_rng(0))
    for extremes, every in zip(chosen, every_run(graphs, rule, process), strict=True):
        assert set(map(plain, extremes)) <= set(map(plain, every))
        finished = [run for run in every if run.stable]
        assert largest(run for run in extremes if run.stable) == largest(finished)
        shortest = {}
        for colours, schedule, _ in sorted(map(plain, finished), key=lambda run: -len(run[1])):
            shortest[colours] = len(schedule)
        slowest = max(shortest.values())
        assert any(run.switches == shortest[plain(run)[0]] == slowest for run in extremes)


@pytest.mark.parametrize(("rule", "process"), SETTINGS)
def test_the_first_run_is_a_longest_one_on_larger_graphs(rule, process):
    chance = np.random.default_rng(0)
    for graph in [*list(all_graphs(7))[::60], *larger.familiar_graphs(0)[:40:8]]:
        found = extreme_runs_of(Network(graph, rule, process), chance)[0]
        assert found.switches == longest_run(Network(graph, rule, process)).switches
