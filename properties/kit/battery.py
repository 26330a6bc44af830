"""The fixed cases on which ``check_simulator`` tries a simulator, the plainest first."""

import random
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import chain, product

import numpy as np

from ...model.rule import Rule
from ...search.small_graphs import adjacency_matrices
from ..walk import tower, tower_heights
from .built import backwards, poised, woken
from .cases import LABELS, Case, scrambled, ties
from .networks import LOW_DEGREES, adapted, network_cases, varied
from .options import Supported

_THIRD = Rule(Fraction(1, 3))
_TOWER_HEIGHTS = range(3, 21)
_TOWER_EDGES = 3000
_HIGH_DEGREES = (50, 65, 100, 127, 128, 129, 200, 255, 256, 257, 300, 513, 1029, 1030)
_TIES_OF_ONE_RULE = 12
_HAIRLINE_DIGITS = (3, 6, 9, 12, 17)
_SMALL_CLOCKS = ((2, 3), (2, 7), (2, 17))  # width and ticks
_LARGE_CLOCKS = ((5, 7), (8, 13))
_RULES_OF_SMALL_GRAPHS = (_THIRD, Rule(Fraction(1, 2)))  # the ties at degrees 3 and 4
_FEW_NODES = 8  # with no more allowed, the graphs on 5 nodes make up for the cases that are lost
_WOKEN_DEGREES = (1, 2, 3, 4, 6, 9, 13, 20, 33, 60, 150)
_WAKER_DEGREES = (8, 20, 60)  # beside the lowest that will do
_TINY_NETWORKS = 3  # on each tiny graph
_HUB_GRAPHS = 48
_HUB_NODES = (12, 20, 34, 60)
_HUB_RULES = (Rule(Fraction(1, 10)), _THIRD)
_TINY_GRAPHS: tuple[tuple[int, list[tuple[int, int]]], ...] = (
    (1, []),
    (2, [(0, 1)]),
    (3, [(0, 1)]),
    (3, [(0, 1), (1, 2)]),
    (3, [(0, 1), (0, 2), (1, 2)]),
)


def tiny_cases(supported: Supported) -> Iterator[Case]:
    """The cases to try first, since their faults are the easiest to read."""
    plain = list(_tiny_graphs(supported.for_graphs))
    yield from (adapted(case, supported) for case in plain)
    if supported.features:
        chance = random.Random(0)
        yield from (varied(case, supported, chance) for case in plain * _TINY_NETWORKS)


def hard_cases(supported: Supported) -> Iterator[Case]:
    """Odd labels, thresholds, long runs, high degrees and hubs, which random cases can miss."""
    plain = supported.for_graphs
    chance = random.Random(0)
    yield from network_cases(supported)
    yield from (adapted(case, supported) for case in _built_graphs(plain))
    for case in chain(_with_hubs(plain), _small_graphs(plain)):
        yield adapted(case, supported)
        if supported.features:
            yield varied(case, supported, chance)


def _tiny_graphs(supported: Supported) -> Iterator[Case]:
    """One switch; one near the threshold; then the coloured graphs on up to three nodes."""
    for process, rule in product(supported.processes, supported.usual_rules):
        yield poised(2, 2, rule, process, supported.max_nodes)
        yield poised(3, 2, rule, process, supported.max_nodes)
        for n, edges in _TINY_GRAPHS:
            for colours in product((0, 1), repeat=n):
                yield Case(range(n), edges, dict(enumerate(colours)), rule, process)


def _built_graphs(supported: Supported) -> Iterator[Case]:
    if supported.relabel:
        yield from _relabelled(supported.processes, supported.usual_rules)
    if supported.rules is None:
        yield from _for_any_lambda(supported)
    for rule in supported.rules or []:
        yield from _for_one_rule(supported, rule)
    for rule, process in product(supported.usual_rules, supported.processes):
        for case in wake_ups(rule, process, supported.max_nodes):
            yield case
            yield backwards(case)


def _relabelled(processes: Sequence[str], rules: Sequence[Rule]) -> Iterator[Case]:
    chance = random.Random(0)
    for degree, labels, process in product((1, 2, 3, 9), LABELS, processes):
        yield scrambled(Case.poised(degree, degree, chance.choice(rules), process), labels, chance)


def _for_any_lambda(supported: Supported) -> Iterator[Case]:
    processes, max_nodes = supported.processes, supported.max_nodes
    yield from _clocks(processes, _SMALL_CLOCKS)
    for process in processes:
        yield from _on_each_tie(process, max_nodes)
    for process in processes:
        yield from _towers(_slim_towers(supported.max_denominator), process, max_nodes)
    for process in processes:
        yield from _high_degrees(process, max_nodes)
    yield from _clocks(processes, _LARGE_CLOCKS)
    for process in processes:
        yield from _hairlines(process, supported)


def _slim_towers(max_denominator: int) -> Rule:
    """At λ = 1/50, each layer is one node wider than the one two below it."""
    return Rule(Fraction(1, min(50, max_denominator)))


def _for_one_rule(supported: Supported, rule: Rule) -> Iterator[Case]:
    processes, max_nodes = supported.processes, supported.max_nodes
    for degree, process in product(_telling_degrees(rule, max_nodes), processes):
        threshold = rule.threshold(degree)
        for conflicts in dict.fromkeys((threshold, threshold - 1, degree, 1)):
            yield poised(degree, conflicts, rule, process, max_nodes)
    for process in processes:
        yield from _towers(rule, process, max_nodes)
    for clock in _clocks(processes, _SMALL_CLOCKS + _LARGE_CLOCKS):
        if rule.lam is None or rule.lam <= Fraction(str(clock.lam)):  # else it does not tick
            yield clock.with_rule(rule)


def _telling_degrees(rule: Rule, max_nodes: int | None) -> list[int]:
    """The low and the high degrees, and the first at which a node can be exactly on threshold."""
    share = (1 + (rule.lam or Fraction(0))) / 2
    tied = range(share.denominator, _HIGH_DEGREES[-1] + 1, share.denominator)
    return sorted({*LOW_DEGREES, *tied[:_TIES_OF_ONE_RULE], *_fitting(_HIGH_DEGREES, max_nodes)})


def _fitting(degrees: Sequence[int], max_nodes: int | None) -> list[int]:
    """These degrees, with the highest that fits in place of those that do not."""
    if max_nodes is None:
        return list(degrees)
    return sorted({min(degree, max_nodes - 1) for degree in degrees})


def wake_ups(rule: Rule, process: str, max_nodes: int | None) -> Iterator[Case]:
    """A node of low degree makes a hub switchable, and the other way round."""
    wakers = [d for d in range(3, _WOKEN_DEGREES[-1]) if rule.threshold(d) < d]
    if not wakers:  # λ is so high that a switch seldom creates a conflict
        return
    degrees = [(degree, wakers[0]) for degree in _fitting(_WOKEN_DEGREES, max_nodes)]
    degrees += product((1, 3), (degree for degree in _WAKER_DEGREES if degree in wakers))
    for degree, waker_degree in degrees:
        case = woken(degree, waker_degree, rule, process)
        if max_nodes is None or len(case.nodes) <= max_nodes:
            yield case


def _with_hubs(supported: Supported) -> Iterator[Case]:
    """Sparse graphs with uneven degrees, as real networks have, in random colours."""
    import networkx as nx

    chance = random.Random(0)
    for number in range(_HUB_GRAPHS):
        n = min(chance.choice(_HUB_NODES), supported.max_nodes or _HUB_NODES[-1])
        graph = nx.barabasi_albert_graph(n, chance.choice((2, 3)), seed=chance)
        colours = {v: chance.randrange(2) for v in graph}
        rule = chance.choice(supported.rules or _HUB_RULES)
        process = chance.choice(supported.processes)
        case = Case(range(n), list(graph.edges), colours, rule, process)
        yield backwards(case) if number % 2 else case  # the hubs come first, or last


def _small_graphs(supported: Supported) -> Iterator[Case]:
    """Every graph on 4 nodes, and perhaps on 5, in every colouring up to an exchange of colours."""
    few = supported.max_nodes is not None and supported.max_nodes <= _FEW_NODES
    rules = supported.rules or _RULES_OF_SMALL_GRAPHS
    for n in (4, 5) if few else (4,):
        for matrix in adjacency_matrices(n):
            edges = [(u, v) for u, v in np.argwhere(np.triu(matrix)).tolist()]
            for rest, rule, process in product(
                product((0, 1), repeat=n - 1), rules, supported.processes
            ):
                yield Case(range(n), edges, dict(enumerate((0, *rest))), rule, process)


def tower_case(height: int, rule: Rule, process: str) -> Case:
    """The narrowest tower of this many layers."""
    network, colours = tower(rule.lam, process, [0] * height)
    graph = network.graph
    edges = [(u, v) for u, v in graph.edges.tolist()]
    return Case(range(graph.n), edges, dict(enumerate(colours)), rule, process)


def _clocks(processes: Sequence[str], sizes: Sequence[tuple[int, int]]) -> Iterator[Case]:
    """Majority has no clock: some order always ends it within 2n switches."""
    if "minority" in processes:
        for width, ticks in sizes:
            yield Case.clock(width, ticks)


def _on_each_tie(process: str, max_nodes: int | None) -> Iterator[Case]:
    """A node exactly on its threshold, and the same node when λ is a little higher."""
    for degree, conflicts, lam in ties(LOW_DEGREES[-1]):
        for near in (lam, lam + Fraction(1, 10 * degree)):
            yield poised(degree, conflicts, Rule(near), process, max_nodes)


def _high_degrees(process: str, max_nodes: int | None) -> Iterator[Case]:
    for degree in _fitting(_HIGH_DEGREES, max_nodes):
        threshold = degree - max(1, degree // 4)
        lam = Fraction(2 * threshold - degree, degree)
        for conflicts in (threshold, threshold - 1, degree, 1):
            yield poised(degree, conflicts, Rule(lam), process, max_nodes)


def _towers(rule: Rule, process: str, max_nodes: int | None) -> Iterator[Case]:
    """A low and a high tower, for a simulator that prefers early nodes, and one for late nodes."""
    heights = tower_heights(rule.lam, _TOWER_HEIGHTS, _TOWER_EDGES, max_nodes)
    if not heights:
        return
    for height in sorted({min(6, heights[-1]), heights[-1]}):
        case = tower_case(height, rule, process)
        yield case
        yield backwards(case)


def _hairlines(process: str, supported: Supported) -> Iterator[Case]:
    """λ so close to the tie at 1/3 that rounding it, or a tolerance, gives the wrong side."""
    for digits in _HAIRLINE_DIGITS:
        k = min(10**digits, supported.max_denominator) // 3 - 1
        for lam in (Fraction(k + 1, 3 * k + 2), Fraction(k, 3 * k + 1)):
            yield poised(3, 2, Rule(lam), process, supported.max_nodes)
