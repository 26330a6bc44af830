"""Making a failing case smaller, by dropping its nodes and edges, and simplifying its numbers."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import takewhile

from ...support.clock import Clock
from ..simpler import halved, lighter_weights, simpler_shares, slices_to_drop
from .cases import Case, part
from .referee import Fault

_SIMPLE_LAMBDAS = (Fraction(1, 2), Fraction(1, 3), Fraction(1, 5), Fraction(1, 10))


def _without_nodes(case: Case, dropped: slice) -> Case:
    gone = set(case.nodes[dropped])
    smaller = part(case, [node for node in case.nodes if node not in gone], range(len(case.edges)))
    # Gaps in 0 … n−1 could trip a simulator over something other than the fault at hand.
    return _numbered(smaller) if list(case.nodes) == list(range(len(case.nodes))) else smaller


def _numbered(case: Case) -> Case:
    return case.renamed({node: v for v, node in enumerate(case.nodes)})


def _without_edges(case: Case, dropped: slice) -> Case:
    numbers = list(range(len(case.edges)))
    del numbers[dropped]
    return part(case, case.nodes, numbers)


def _plainer_network(case: Case) -> Iterator[Case]:
    """The case with lighter weights, a sign or a stubborn node less, or a simpler threshold."""
    case = replace(case, recipe=None)
    weights = list(case.weights or ())
    if any(abs(weight) > 1 for weight in weights):
        yield replace(case, weights=[1 if weight > 0 else -1 for weight in weights])
        yield replace(case, weights=[halved(weight) for weight in weights])
    for k, weight in enumerate(weights):
        for lighter in lighter_weights(weight):
            yield replace(case, weights=[*weights[:k], lighter, *weights[k + 1 :]])
    for node in case.stubborn or ():
        yield replace(case, stubborn=[other for other in case.stubborn or () if other != node])
    for node, pair in (case.thresholds or {}).items():
        for simpler in simpler_shares(pair):
            yield replace(case, thresholds={**(case.thresholds or {}), node: simpler})


def _tidier(case: Case) -> Iterator[Case]:
    """The case with plain labels, in plain order, or at a simpler λ."""
    yield _numbered(case)
    yield replace(case, colours={node: case.colours[node] for node in case.nodes}, recipe=None)
    for lam in _SIMPLE_LAMBDAS:
        if case.rule.lam is not None and lam.denominator < case.rule.lam.denominator:
            yield replace(case, lam=lam, recipe=None)


def shrink(fault: Fault, retry: Callable[[Case], Fault | None], clock: Clock) -> Fault:
    """A like fault on a case from which no node or edge can go, or the best in the time."""
    best = fault

    def improves(case: Case) -> bool:
        nonlocal best
        found = retry(case) if case.nodes and clock.left() else None
        if found is None or not found.like(best):
            return False
        # On two nodes many faults look alike, so a remark must have held from the start.
        best = replace(found, remark=fault.remark)
        return True

    def in_time(_: Case) -> bool:
        return clock.left() > 0

    def nodes() -> int:
        return len(best.case.nodes)

    def edges() -> int:
        return len(best.case.edges)

    before = None
    while before is not best:
        before = best
        if best.rounds:
            improves(replace(best.case, colours=best.rounds[-1], recipe=None))
        for dropped in slices_to_drop(nodes, clock):
            improves(_without_nodes(best.case, dropped))
        for dropped in slices_to_drop(edges, clock):
            improves(_without_edges(best.case, dropped))
        for case in _tidier(best.case):
            if case.literal() != best.case.literal() and improves(case):
                break
        while clock.left() and any(map(improves, takewhile(in_time, _plainer_network(best.case)))):
            pass
    return best
