"""Relaxed CPSs, their normal form, and the dipartitions of that form."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from ..support.errors import InputError
from .cps import CPS, Amount, Arc, Violation, check_relaxed_cps
from .rule import Lambda, Number, proportional, unit_fraction


@dataclass(frozen=True)
class RelaxedCPS:
    """A CPS that is read by the relaxed conditions of ``check_relaxed_cps``.

    Parameters
    ----------
    cps
        The values s and c, on a graph without weights, own thresholds or stubborn nodes.
    lam
        λ as a fraction.
    s0
        Nodes with s < s0 are base nodes.

    Examples
    --------
    >>> cps = sb.CPS(sb.graph("path:2"), s=[2, 2], c={(0, 1): 1})
    >>> sb.relax(cps, "1/2", "1/4").normal_form().cps.c  # nothing flows into a base node
    {}
    """

    cps: CPS
    lam: Fraction
    s0: Amount

    def __post_init__(self) -> None:
        self.cps.graph.require_plain("a relaxed CPS")

    @property
    def base(self) -> set[int]:
        """The base nodes."""
        return {v for v, s in enumerate(self.cps.s) if s < self.s0}

    def violations(self) -> list[Violation]:
        """Every broken condition."""
        return check_relaxed_cps(self.cps, self.lam, self.s0)

    def normal_form(self) -> "RelaxedCPS":
        """The same switches, with no directed cycle and every base node a source."""
        base = self.base
        kept = {(u, v): value for (u, v), value in self.cps.c.items() if v not in base}
        return replace(self, cps=cancel_cycles(replace(self.cps, c=kept)))


def relaxation(lam: Lambda, epsilon: Number) -> tuple[Fraction, Fraction]:
    """The parameters (λ−ε, s0 = 1/ε) at which a CPS for λ is a relaxed CPS."""
    exact = proportional(lam)
    slack = unit_fraction("epsilon", epsilon)
    if slack >= exact:
        raise InputError(f"epsilon={slack} is not allowed: give 0 < epsilon < lambda={exact}")
    return exact - slack, 1 / slack


def relax(cps: CPS, lam: Lambda, epsilon: Number) -> RelaxedCPS:
    """Read a CPS for λ as a relaxed CPS for λ−ε, with the base threshold 1/ε.

    Parameters
    ----------
    cps
        A ``CPS``.
    lam
        The λ for which it is valid.
    epsilon
        ε, with 0 < ε < λ.

    Examples
    --------
    >>> relaxed = sb.relax(sb.bound("path:8", "1/3").cps, "1/3", "1/4")
    >>> print(relaxed.lam, relaxed.s0, relaxed.violations())
    1/12 4 []
    """
    return RelaxedCPS(cps, *relaxation(lam, epsilon))


def _order(n: int, arcs: Collection[Arc]) -> list[int]:
    sorter = TopologicalSorter[int](dict.fromkeys(range(n), ()))
    for u, v in arcs:
        sorter.add(v, u)
    return list(sorter.static_order())


def topological_order(cps: CPS) -> list[int]:
    """The nodes in an order in which every real edge points forward."""
    try:
        return _order(cps.graph.n, cps.c)
    except CycleError as error:
        raise InputError(
            f"the real edges have the cycle {error.args[1]}: take the normal form first"
        ) from None


def cancel_cycles(cps: CPS) -> CPS:
    """Subtract flow around directed cycles of real edges until none is left."""
    net = {(u, v): value - cps.c.get((v, u), 0) for (u, v), value in cps.c.items()}
    c = {arc: value for arc, value in net.items() if value > 0}
    while True:
        try:
            _order(cps.graph.n, c)
        except CycleError as error:
            cycle = list(pairwise(error.args[1]))
            least = min(c[arc] for arc in cycle)
            for arc in cycle:
                c[arc] -= least
                if not c[arc]:
                    del c[arc]
        else:
            return replace(cps, c=c)


def sources(cps: CPS) -> frozenset[int]:
    """The nodes without a real input: the upper side of the trivial dipartition."""
    return frozenset(range(cps.graph.n)) - {v for _, v in cps.c}


def is_dipartition(cps: CPS, upper: Collection[int]) -> bool:
    """Whether ``upper`` holds every source and no real edge enters it."""
    side = set(upper)
    return sources(cps) <= side and all(u in side for u, v in cps.c if v in side)


def dipartitions(cps: CPS) -> Iterator[frozenset[int]]:
    """The upper side of every dipartition of a CPS, once each. There can be exponentially many.

    A dipartition splits the nodes in two. The upper side holds every node into which nothing
    flows, and nothing flows into it from the lower side.

    Parameters
    ----------
    cps
        A ``CPS`` whose flows have no cycle, as in the normal form of a ``RelaxedCPS``.

    Examples
    --------
    >>> cps = sb.CPS(sb.graph("path:3"), s=[1, 1, 1], c={(0, 1): 1, (1, 2): 1})
    >>> [sorted(upper) for upper in sb.dipartitions(cps)]
    [[0], [0, 1], [0, 1, 2]]
    """
    start = sources(cps)
    rest = [v for v in topological_order(cps) if v not in start]
    inputs = {v: {u for u in cps.graph.neighbours[v] if (u, v) in cps.c} for v in rest}
    # Nodes join in topological order only, so that each set is reached in one way.
    pending = [(start, 0)]
    while pending:
        upper, position = pending.pop()
        yield upper
        for index in range(position, len(rest)):
            if inputs[rest[index]] <= upper:
                pending.append((upper | {rest[index]}, index + 1))


def dicut(cps: CPS, upper: Collection[int]) -> list[Arc]:
    """The arcs with c > 0 that leave the upper side of a dipartition.

    Parameters
    ----------
    cps
        A ``CPS``.
    upper
        The indices of the upper side, as ``dipartitions`` gives them.

    Examples
    --------
    >>> cps = sb.CPS(sb.graph("path:3"), s=[1, 1, 1], c={(0, 1): 1, (1, 2): 1})
    >>> sb.dicut(cps, {0, 1})
    [(1, 2)]
    """
    side = set(upper)
    if not is_dipartition(cps, side):
        raise InputError("not a dipartition: a source is left out, or a real edge enters it")
    return [(u, v) for u, v in cps.c if u in side and v not in side]
