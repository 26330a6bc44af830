"""The search for a legal run between two colourings agrees with a plain one."""

from itertools import product

from hypothesis import given, settings

from switchbound.properties import Case, runs
from switchbound.properties.kit.reachable import is_reachable
from switchbound.properties.kit.referee import reference
from switchbound.properties.reference import Reference
from switchbound.properties.strategies import graphs


def reached_from(state):
    found = {tuple(state.colours.values())}
    for node in state.switchable():
        state.switch(node)
        found |= reached_from(state)
        state.switch(node)
    return found


@settings(max_examples=40)
@given(runs(graph=graphs(min_nodes=3, max_nodes=6)))
def test_exactly_the_colourings_of_legal_runs_are_reachable(run):
    colours = dict(enumerate(run.colours.tolist()))
    start = Reference(run.graph.edges.tolist(), colours, run.rule.lam, run.process)
    reached = reached_from(start)
    for target in product((0, 1), repeat=run.graph.n):
        assert is_reachable(start, dict(enumerate(target))) is (target in reached)


def test_a_search_that_gives_up_does_not_say_no():
    matching = [(v, v + 1) for v in range(0, 40, 2)]
    case = Case(range(41), matching, dict.fromkeys(range(41), 0), "1/3", "minority")
    assert is_reachable(reference(case), dict.fromkeys(range(41), 1)) is None
