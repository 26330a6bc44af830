"""Making a failing case smaller.

Hypothesis does not do it here: the cases are built and not drawn, and a simulator that picks its
order at random would count as flaky.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction

from .cases import Case
from .referee import Fault

_SIMPLE_LAMBDAS = (Fraction(1, 2), Fraction(1, 3), Fraction(1, 5), Fraction(1, 10))

Move = Callable[[Case, int, int], Case]


def _without_nodes(case: Case, start: int, stop: int) -> Case:
    gone = set(case.nodes[start:stop])
    nodes = [node for node in case.nodes if node not in gone]
    edges = [edge for edge in case.edges if gone.isdisjoint(edge)]
    colours = {node: colour for node, colour in case.colours.items() if node not in gone}
    smaller = Case(nodes, edges, colours, case.lam, case.process)
    # Gaps in 0 … n−1 could trip a simulator over something other than the fault at hand.
    return _numbered(smaller) if list(case.nodes) == list(range(len(case.nodes))) else smaller


def _numbered(case: Case) -> Case:
    return case.renamed({node: v for v, node in enumerate(case.nodes)})


def _without_edges(case: Case, start: int, stop: int) -> Case:
    return replace(case, edges=[*case.edges[:start], *case.edges[stop:]], recipe=None)


def _tidier(case: Case) -> Iterator[Case]:
    """The case with plain labels, in plain order, or at a simpler λ."""
    yield _numbered(case)
    ordered = replace(case, colours={node: case.colours[node] for node in case.nodes}, recipe=None)
    if list(ordered.colours) != list(case.colours):
        yield ordered
    for lam in _SIMPLE_LAMBDAS:
        if lam.denominator < Fraction(case.lam).denominator:
            yield replace(case, lam=lam, recipe=None)


def shrink(fault: Fault, retry: Callable[[Case], Fault | None], go_on: Callable[[], bool]) -> Fault:
    """A like fault on a case from which no node or edge can go, or the best while ``go_on()``."""

    def improves(case: Case) -> bool:
        nonlocal fault
        found = retry(case) if case.nodes and go_on() else None
        if found is None or not found.like(fault):
            return False
        fault = found
        return True

    def cut(move: Move, count: Callable[[], int]) -> None:
        size = count()
        while size:
            stop = count()
            while stop > 0 and go_on():
                improves(move(fault.case, max(0, stop - size), stop))
                stop -= size
            size //= 2

    before = None
    while before is not fault and go_on():
        before = fault
        cut(_without_nodes, lambda: len(fault.case.nodes))
        cut(_without_edges, lambda: len(fault.case.edges))
        for case in _tidier(fault.case):
            if case.literal() != fault.case.literal() and improves(case):
                break
    return fault
