"""Making a failing case smaller, by dropping its nodes and edges."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction

from ...support.clock import Clock
from ..slices import slices_to_drop
from .cases import Case
from .referee import Fault

_SIMPLE_LAMBDAS = (Fraction(1, 2), Fraction(1, 3), Fraction(1, 5), Fraction(1, 10))


def _without_nodes(case: Case, dropped: slice) -> Case:
    gone = set(case.nodes[dropped])
    nodes = [node for node in case.nodes if node not in gone]
    edges = [edge for edge in case.edges if gone.isdisjoint(edge)]
    colours = {node: colour for node, colour in case.colours.items() if node not in gone}
    smaller = Case(nodes, edges, colours, case.lam, case.process)
    # Gaps in 0 … n−1 could trip a simulator over something other than the fault at hand.
    return _numbered(smaller) if list(case.nodes) == list(range(len(case.nodes))) else smaller


def _numbered(case: Case) -> Case:
    return case.renamed({node: v for v, node in enumerate(case.nodes)})


def _without_edges(case: Case, dropped: slice) -> Case:
    edges = list(case.edges)
    del edges[dropped]
    return replace(case, edges=edges, recipe=None)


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
        best = found
        return True

    def nodes() -> int:
        return len(best.case.nodes)

    def edges() -> int:
        return len(best.case.edges)

    before = None
    while before is not best:
        before = best
        for dropped in slices_to_drop(nodes, clock):
            improves(_without_nodes(best.case, dropped))
        for dropped in slices_to_drop(edges, clock):
            improves(_without_edges(best.case, dropped))
        for case in _tidier(best.case):
            if case.literal() != best.case.literal() and improves(case):
                break
    return best
