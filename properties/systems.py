"""Strategies for relaxed CPSs in which non-base nodes pass conflicts on.

Runs on small random graphs never do that, and so never exercise the potential lemma.
"""

from fractions import Fraction
from itertools import combinations, permutations
from math import ceil, floor

from hypothesis import strategies as st
from hypothesis.strategies import DrawFn, SearchStrategy

from ..model.cps import CPS, Arc, cps_of_run
from ..model.graph import Graph
from ..model.relaxed import RelaxedCPS, relax
from ..model.rule import Lambda, proportional
from ..model.run import Run
from ..support.arguments import whole
from ..support.errors import LimitError
from .strategies import fractions_between, tower_runs

_MAX_LAMBDA = Fraction(9, 10)


def relaxed_systems(
    *, lam: Lambda | None = None, max_busy: int = 4, normal: bool = True
) -> SearchStrategy[RelaxedCPS]:
    """Valid relaxed CPSs with up to ``max_busy`` non-base nodes, and base nodes that feed them.

    They are in normal form, unless ``normal`` is false. Many come close to equality in the
    potential lemma. λ is from 1/12 to 3/5 unless given. They shrink to fewer nodes and arcs.
    """
    lambdas = fractions_between(Fraction(1, 12), Fraction(3, 5))
    if lam is not None:
        if proportional(lam) > _MAX_LAMBDA:
            raise LimitError(f"lambda={lam} needs too large a graph: give at most {_MAX_LAMBDA}")
        lambdas = st.just(proportional(lam))
    return _systems(lambdas, whole("max_busy", max_busy, 2, 20), normal)


@st.composite
def _systems(
    draw: DrawFn, lambdas: SearchStrategy[Fraction], max_busy: int, normal: bool
) -> RelaxedCPS:
    lam = draw(lambdas)
    # A base node switches `supply` times. The best input rate μ is near λ + (1−λ)/4.
    supply = ceil(4 / (1 - lam)) * draw(st.integers(1, 6))
    rates = st.sampled_from([Fraction(1, 4), Fraction(1, 2), Fraction(3, 4), Fraction(1, 5)])
    busy = draw(st.integers(2, max_busy))
    s = [max(supply + 1, floor(supply / (lam + (1 - lam) * draw(rates)))) for _ in range(busy)]
    possible = combinations(range(busy), 2) if normal else permutations(range(busy + 1), 2)
    c: dict[Arc, int] = {}
    for u, v in possible:  # node `busy` is a base node that only takes
        if u < busy and (draw(st.booleans()) or (u, v) == (0, 1)):
            c[u, v] = s[u] if not draw(st.booleans()) else draw(st.integers(1, s[u]))
    slack = [draw(st.booleans()) for _ in range(busy)]
    wide = [draw(st.integers(0, 2)) > 0 for _ in range(busy)]
    return RelaxedCPS(_topped_up(lam, s, c, supply, slack, wide), lam, supply + 1)


def _topped_up(
    lam: Fraction, s: list[int], c: dict[Arc, int], supply: int, slack: list[bool], wide: list[bool]
) -> CPS:
    """Add base nodes until every condition holds.

    1R is tight at the nodes without ``slack``. A ``wide`` node is joined to all the base nodes
    that earlier ones needed, which tends to put it in their degree class.
    """
    first = 1 + max(len(s) - 1, *(v for _, v in c))
    flows, feeders = dict(c), 0
    for v, switches in enumerate(s):
        degree = len({frozenset(arc) for arc in c if v in arc})
        c_out = sum(value for arc, value in c.items() if arc[0] == v)
        c_in = sum(value for arc, value in c.items() if arc[1] == v)
        lack = lam * degree * switches + c_out - c_in
        for_1r = ceil(lack / (supply - lam * switches))
        for_2 = ceil(2 * c_out / ((1 - lam) * switches)) - degree
        count = max(for_1r, for_2, feeders if wide[v] else 0, 1 - degree, 0)
        total = count * supply if slack[v] else max(0, ceil(lack + lam * count * switches))
        flows.update({(first + k, v): (total + k) // count for k in range(count)})
        feeders = max(feeders, count)
    edges, idle = list(flows), 0
    for u in range(first, first + feeders):  # idle neighbours give a base node condition 2
        loads = [flows[u, v] for v in range(len(s)) if (u, v) in flows]
        missing = ceil(2 * sum(loads) / ((1 - lam) * supply)) - len(loads)
        edges += [(u, first + feeders + k) for k in range(missing)]
        idle = max(idle, missing)
    everyone = [*s, *[0] * (first - len(s)), *[supply] * feeders, *[0] * idle]
    return CPS(Graph.from_pairs(range(len(everyone)), edges), everyone, flows)


def tower_systems(*, normal: bool = True) -> SearchStrategy[RelaxedCPS]:
    """The CPSs of ``tower_runs()``, relaxed by an ε < λ, in normal form unless told otherwise."""

    def relaxed(run: Run, halves: int) -> RelaxedCPS:
        lam = proportional(run.rule)
        system = relax(cps_of_run(run), lam, 1 / (floor(1 / lam) + Fraction(halves, 2)))
        return system.normal_form() if normal else system

    return st.builds(relaxed, tower_runs(), st.integers(2, 3))
