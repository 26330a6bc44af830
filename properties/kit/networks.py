"""The cases for a simulator that takes weights, stubborn nodes or own thresholds."""

import random
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise, product

from ...model.rule import Rule, Shares
from ..walk import growing_weights
from .built import backwards, poised
from .cases import Case, ties
from .options import Supported

LOW_DEGREES = range(1, 27)  # float thresholds first go wrong at degree 25, for λ = 0.12

_FEW_EDGES = range(1, 5)
_SCALES = (2**7, 2**8, 2**15, 2**16, 2**25, 2**31, 2**32)  # where a narrow type gives out
_PATH_NODES = (8, 30)
_CASCADE_NODES = (12, 250)


def adapted(case: Case, supported: Supported) -> Case:
    """A plain case with the attributes that the simulator expects, which change no run.

    One-way thresholds are the exception: they leave only the switches from colour 0.
    """
    features = supported.features
    if not features:
        return case
    case = case.with_attributes(
        weights=bool(features.weights), stubborn=features.stubborn, thresholds=features.thresholds
    )
    # λ then stays the same in all cases, so a simulator cannot pass by following it.
    return case.with_rule(supported.usual_rules[0]) if features.thresholds else case


def varied(case: Case, supported: Supported, chance: random.Random) -> Case:
    """A random network on the coloured graph of a plain case."""
    features = supported.features
    if not features:
        return case
    shares = features.some_shares(len(case.nodes), chance)
    return replace(
        case,
        lam=supported.usual_rules[0] if features.thresholds else case.lam,
        weights=features.some_weights(len(case.edges), chance, supported.max_weight),
        stubborn=features.some_stubborn(case.nodes, chance),
        thresholds=None if shares is None else dict(zip(case.nodes, shares, strict=True)),
        recipe=None,
    )


def network_cases(supported: Supported) -> Iterator[Case]:
    """The built cases that no plain graph gives."""
    features = supported.features
    for process in supported.processes:
        if features.stubborn:
            yield from _stubborn_nodes(supported, process)
        if features.thresholds:
            yield from _own_ties(supported, process)
            yield from _cascades(supported, process)
        if features.weights:
            yield from _weighted_ties(supported, process)
            yield from _weighted_paths(supported, process)


def _exchanged(case: Case) -> Case:
    """The case with the other colour at each node."""
    return replace(case, colours={v: 1 - colour for v, colour in case.colours.items()}, recipe=None)


def _stubborn_nodes(supported: Supported, process: str) -> Iterator[Case]:
    """A stubborn node under pressure, and stubborn neighbours that decide whether a node goes."""
    for rule, degree in product(supported.for_graphs.usual_rules, _FEW_EDGES):
        for conflicts in (rule.threshold(degree), rule.threshold(degree) - 1):
            plain = poised(degree, conflicts, rule, process, supported.max_nodes)
            case = adapted(plain, supported)
            for stubborn in ([0], range(1, conflicts + 1), range(conflicts + 1, degree + 1)):
                held = replace(case, stubborn=list(stubborn), recipe=None)
                yield from (held, _exchanged(held))


def _own_ties(supported: Supported, process: str) -> Iterator[Case]:
    """A node on its own threshold and just under it, which may be far below a half."""
    is_one_way = supported.features.thresholds == "one-way"
    rule = Rule(Fraction(1, 3))  # for the others, who never have more than half
    for degree in LOW_DEGREES:
        # The plain cases have the ties above a half.
        for conflicts in range(degree + 1 if degree in _FEW_EDGES else degree // 2 + 1):
            case = adapted(poised(degree, conflicts, rule, process, supported.max_nodes), supported)
            tie = Fraction(conflicts, degree)
            for share in (tie, min(Fraction(1), tie + Fraction(1, 2 * degree))):
                other = None if is_one_way or not share else Fraction(1)
                if is_one_way or degree in _FEW_EDGES or conflicts % 2:
                    yield _with_own(case, (share, other))
                if not is_one_way:
                    yield _with_own(_exchanged(case), (other, share))


def _with_own(case: Case, shares: Shares) -> Case:
    return replace(case, thresholds={**(case.thresholds or {}), 0: shares}, recipe=None)


def _path(colours: list[int], rule: Rule, process: str) -> Case:
    """A path. ``colours`` are for majority, and are changed to give minority the same conflicts."""
    if process == "minority":
        colours = [colour ^ v % 2 for v, colour in enumerate(colours)]
    nodes = range(len(colours))
    return Case(nodes, list(pairwise(nodes)), dict(enumerate(colours)), rule, process)


def _cascades(supported: Supported, process: str) -> Iterator[Case]:
    """Colour 1 spreads along a path, one node after the other."""
    if process == "minority":
        return
    other = None if supported.features.thresholds == "one-way" else Fraction(1)
    for most in _CASCADE_NODES:
        n = min(most, supported.max_nodes or most)
        case = adapted(_path([1] + [0] * (n - 1), Rule(None), process), supported)
        shares = dict.fromkeys(case.nodes, (Fraction(1, 2), other)) | {0: (Fraction(1), None)}
        case = replace(case, thresholds=shares)
        yield from (case, backwards(case))


def _weighed(degree: int, conflicts: int, rule: Rule, process: str, supported: Supported) -> Case:
    """Node 0 has two edges, of which one is in conflict. No other node can switch before it."""
    colours = [0, 1, 0, 1] if process == "majority" else [0, 0, 1, 1]
    case = Case(range(4), [(0, 1), (0, 2), (1, 3)], dict(enumerate(colours)), rule, process)
    weights = [conflicts, degree - conflicts, conflicts]
    return replace(adapted(case, supported), weights=weights)


def _signs_reversed(case: Case) -> Case:
    """The case with the other colour and the other signs at node 1, which changes no conflict."""
    edges = zip(case.edges, case.weights or (), strict=True)
    weights = [-weight if 1 in edge else weight for edge, weight in edges]
    return replace(case, weights=weights, colours={**case.colours, 1: 1 - case.colours[1]})


def _weighted_ties(supported: Supported, process: str) -> Iterator[Case]:
    """A node on its threshold and one unit of weight under it, with light and with heavy edges."""
    plain = supported.for_graphs
    scales = [scale for scale in _SCALES if scale < supported.max_weight] + [supported.max_weight]
    questions = []
    if plain.rules is None:
        questions += [(degree, Rule(lam)) for degree, _, lam in ties(LOW_DEGREES[-1])]
    for rule in plain.usual_rules:
        step = ((1 + (rule.lam or Fraction(0))) / 2).denominator  # its multiples have a tie
        degrees = [*LOW_DEGREES, *range(step, 13 * step, step)]
        for scale in scales:
            degrees += [scale // step * step, 2 * scale // step * step + step]
        questions += [(degree, rule) for degree in degrees]
    for degree, rule in questions:
        for conflicts in (rule.threshold(degree), rule.threshold(degree) - 1):
            if 0 < conflicts < degree:
                case = _weighed(degree, conflicts, rule, process, supported)
                yield case
                if supported.features.weights == "signed":
                    yield _signs_reversed(case)


def _weighted_paths(supported: Supported, process: str) -> Iterator[Case]:
    """Paths on which each node follows its heavier edge. Their runs can be far longer than m."""
    for rule, most in product(supported.for_graphs.usual_rules, _PATH_NODES):
        edges = min(most, supported.max_nodes or most) - 1
        weights = growing_weights(rule.lam, edges, supported.max_weight)
        n = len(weights) + 1
        plain = _path([v % 2 for v in range(n)], rule, process)
        case = replace(adapted(plain, supported), weights=weights)
        yield from (case, backwards(case))
