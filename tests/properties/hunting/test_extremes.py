"""The runs of a hunt are legal, and the extreme ones are extreme, by a plain enumeration."""

from fractions import Fraction
from itertools import product

import numpy as np
import pytest

from switchbound.model.network import Network
from switchbound.model.rule import Rule
from switchbound.properties.hunting import larger
from switchbound.properties.hunting.extremes import every_run, extreme_runs, extreme_runs_of
from switchbound.properties.reference import Reference
from switchbound.properties.walk import longest_run
from switchbound.search.small_graphs import adjacency_matrices, all_graphs

SETTINGS = [(Rule(Fraction(1, 3)), "majority"), (Rule(None), "minority")]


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
        state = Reference(graph.edges.tolist(), dict(enumerate(first)), rule.lam, process)
        yield from onward(state, first, ())


def plain(run):
    return tuple(run.colours.tolist()), tuple(run.schedule.tolist()), run.stable


@pytest.mark.parametrize(("rule", "process"), SETTINGS)
def test_every_run_is_listed_once(rule, process):
    listed = every_run(adjacency_matrices(5), rule, process)
    for graph, runs in zip(all_graphs(5), listed, strict=True):
        assert sorted(map(plain, runs)) == sorted(plain_runs(graph, rule, process))


def measures(run):
    """What the extreme runs promise to make largest, among the finished runs."""
    conflicts = run.conflicts()
    return [
        (run.switches, 0),
        *((count, run.switches) for count in run.counts.tolist()),
        (int(run.counts @ run.graph.degrees), 0),
        (sum(len(created) for _, _, created in run.steps()), run.switches),
        (conflicts[-1], run.switches),
        (conflicts[0], run.switches),
        (conflicts[0], -run.switches),
    ]


def largest(runs):
    return [max(column) for column in zip(*map(measures, runs), strict=True)]


@pytest.mark.parametrize(("rule", "process"), SETTINGS)
def test_the_extreme_runs_are_legal_and_extreme(rule, process):
    matrices = np.array(adjacency_matrices(5))
    chosen = extreme_runs(matrices, rule, process, np.random.default_rng(0))
    for extremes, every in zip(chosen, every_run(matrices, rule, process), strict=True):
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
