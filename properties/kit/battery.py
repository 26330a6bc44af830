"""The fixed cases on which ``check_simulator`` tries a simulator, the plainest first."""

import random
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import product

from ...model.rule import Rule
from ..walk import tower, tower_heights
from .cases import LABELS, Case, scrambled, ties
from .options import Supported

LOW_DEGREES = range(1, 27)  # float thresholds first go wrong at degree 25, for λ = 0.12

_THIRD = Rule(Fraction(1, 3))
_SLIM_TOWERS = Rule(Fraction(1, 50))  # each layer is one node wider than the one two below it
_TOWER_HEIGHTS = range(3, 21)
_TOWER_EDGES = 3000
_HIGH_DEGREES = (50, 65, 100, 127, 128, 129, 200, 255, 256, 257, 300, 513, 1029, 1030)
_TIES_OF_ONE_RULE = 12
_HAIRLINE_DIGITS = (3, 6, 9, 12, 17)
_SMALL_CLOCKS = ((2, 3), (2, 7), (2, 17))  # width and ticks
_LARGE_CLOCKS = ((5, 7), (8, 13))
_TINY_GRAPHS: tuple[tuple[int, list[tuple[int, int]]], ...] = (
    (1, []),
    (2, [(0, 1)]),
    (3, [(0, 1)]),
    (3, [(0, 1), (1, 2)]),
    (3, [(0, 1), (0, 2), (1, 2)]),
)


def tiny_cases(supported: Supported) -> Iterator[Case]:
    """One switch; one near the threshold; then the coloured graphs on up to three nodes."""
    for process, rule in product(supported.processes, supported.rules or [_THIRD]):
        yield Case.poised(2, 2, rule, process)
        yield Case.poised(3, 2, rule, process)
        for n, edges in _TINY_GRAPHS:
            for colours in product((0, 1), repeat=n):
                yield Case(range(n), edges, dict(enumerate(colours)), rule, process)


def hard_cases(supported: Supported) -> Iterator[Case]:
    """Odd labels, thresholds, long runs and high degrees, which random cases can miss."""
    if supported.relabel:
        yield from _relabelled(supported.processes, supported.rules or [_THIRD])
    if supported.rules is None:
        yield from _for_any_lambda(supported.processes, supported.max_denominator)
    for rule in supported.rules or []:
        yield from _for_one_rule(supported.processes, rule)


def _relabelled(processes: Sequence[str], rules: Sequence[Rule]) -> Iterator[Case]:
    chance = random.Random(0)
    for degree, labels, process in product((1, 2, 3, 9), LABELS, processes):
        yield scrambled(Case.poised(degree, degree, chance.choice(rules), process), labels, chance)


def _for_any_lambda(processes: Sequence[str], max_denominator: int) -> Iterator[Case]:
    yield from _clocks(processes, _SMALL_CLOCKS)
    for process in processes:
        yield from _on_each_tie(process)
    for process in processes:
        yield from _towers(_SLIM_TOWERS, process)
    for process in processes:
        yield from _high_degrees(process)
    yield from _clocks(processes, _LARGE_CLOCKS)
    for process in processes:
        yield from _hairlines(process, max_denominator)


def _for_one_rule(processes: Sequence[str], rule: Rule) -> Iterator[Case]:
    for degree, process in product(_telling_degrees(rule), processes):
        threshold = rule.threshold(degree)
        for conflicts in dict.fromkeys((threshold, threshold - 1, degree, 1)):
            yield Case.poised(degree, conflicts, rule, process)
    for process in processes:
        yield from _towers(rule, process)
    for clock in _clocks(processes, _SMALL_CLOCKS + _LARGE_CLOCKS):
        if rule.lam is None or rule.lam <= Fraction(str(clock.lam)):  # else it does not tick
            yield clock.with_rule(rule)


def _telling_degrees(rule: Rule) -> list[int]:
    """The low and the high degrees, and the first at which a node can be exactly on threshold."""
    share = (1 + (rule.lam or Fraction(0))) / 2
    tied = range(share.denominator, _HIGH_DEGREES[-1] + 1, share.denominator)
    return sorted({*LOW_DEGREES, *tied[:_TIES_OF_ONE_RULE], *_HIGH_DEGREES})


def tower_case(height: int, rule: Rule, process: str) -> Case:
    """The narrowest tower of this many layers."""
    graph, colours = tower(rule.lam, process, [0] * height)
    edges = [(u, v) for u, v in graph.edges.tolist()]
    return Case(range(graph.n), edges, dict(enumerate(colours)), rule, process)


def _clocks(processes: Sequence[str], sizes: Sequence[tuple[int, int]]) -> Iterator[Case]:
    """Majority has no clock: some order always ends it within 2n switches."""
    if "minority" in processes:
        for width, ticks in sizes:
            yield Case.clock(width, ticks)


def _on_each_tie(process: str) -> Iterator[Case]:
    """A node exactly on its threshold, and the same node when λ is a little higher."""
    for degree, conflicts, lam in ties(LOW_DEGREES[-1]):
        yield Case.poised(degree, conflicts, lam, process)
        yield Case.poised(degree, conflicts, lam + Fraction(1, 10 * degree), process)


def _high_degrees(process: str) -> Iterator[Case]:
    for degree in _HIGH_DEGREES:
        threshold = degree - degree // 4
        lam = Fraction(2 * threshold - degree, degree)
        for conflicts in (threshold, threshold - 1, degree, 1):
            yield Case.poised(degree, conflicts, lam, process)


def _towers(rule: Rule, process: str) -> Iterator[Case]:
    """A low and a high tower, for a simulator that prefers early nodes, and one for late nodes."""
    heights = tower_heights(rule.lam, _TOWER_HEIGHTS, _TOWER_EDGES)
    if not heights:
        return
    for height in sorted({min(6, heights[-1]), heights[-1]}):
        case = tower_case(height, rule, process)
        yield case
        last = len(case.nodes) - 1
        flipped = case.renamed({v: last - v for v in range(last + 1)})
        colours = {v: flipped.colours[v] for v in case.nodes}
        yield Case(case.nodes, flipped.edges[::-1], colours, rule, process)


def _hairlines(process: str, max_denominator: int) -> Iterator[Case]:
    """λ so close to the tie at 1/3 that rounding it, or a tolerance, gives the wrong side."""
    for digits in _HAIRLINE_DIGITS:
        k = min(10**digits, max_denominator) // 3 - 1
        yield Case.poised(3, 2, Fraction(k + 1, 3 * k + 2), process)
        yield Case.poised(3, 2, Fraction(k, 3 * k + 1), process)
