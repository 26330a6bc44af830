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
from .seeded import SMALL_INTEGER
from .strategies import fractions_between, tower_runs

_MAX_LAMBDA = Fraction(9, 10)


def relaxed_systems(
    *, lam: Lambda | None = None, max_busy: int = 4, normal: bool = True
) -> SearchStrategy[RelaxedCPS]:
    """Valid relaxed CPSs with a few non-base nodes, and base nodes that feed them.

    Many come close to equality in the potential lemma. They shrink to fewer nodes and arcs.

    Parameters
    ----------
    lam
        λ, at most 9/10. By default it is drawn from 1/12 to 3/5.
    max_busy
        The most non-base nodes, from 2 to 20.
    normal
        Whether the systems are in normal form: no cycles, and no inputs at base nodes.

    Examples
    --------
    >>> from hypothesis import find
    >>> from switchbound.properties import relaxed_systems
    >>> find(relaxed_systems(lam="1/3"), lambda system: True).violations()
    []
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
    input_rates = [lam + (1 - lam) * draw(rates) for _ in range(busy)]
    s = [max(supply + 1, floor(supply / rate)) for rate in input_rates]
    possible = combinations(range(busy), 2) if normal else permutations(range(busy + 1), 2)
    c: dict[Arc, int] = {}
    for u, v in possible:  # node `busy` is a base node that only takes
        if u < busy and (draw(st.booleans()) or (u, v) == (0, 1)):
            partly_used = draw(st.booleans())
            c[u, v] = _amount(draw, s[u]) if partly_used else s[u]
    slack = [draw(st.booleans()) for _ in range(busy)]
    wide = [draw(st.integers(0, 2)) > 0 for _ in range(busy)]
    return RelaxedCPS(_topped_up(lam, s, c, supply, slack, wide), lam, supply + 1)


def _amount(draw: DrawFn, most: int) -> int:
    """A number from 1 to ``most``, drawn on a coarser scale if ``most`` is no small integer."""
    scale = min(most, SMALL_INTEGER)
    return draw(st.integers(1, scale)) * most // scale


def _topped_up(
    lam: Fraction, s: list[int], c: dict[Arc, int], supply: int, slack: list[bool], wide: list[bool]
) -> CPS:
    """Add base nodes until every condition holds.

    1R is tight at the nodes without ``slack``. A ``wide`` node is joined to all the base nodes
    that earlier ones needed, which tends to put it in their degree class.
    """
    first = 1 + max(len(s) - 1, *(v for _, v in c))  # the index of the first added node
    flows = dict(c)
    feeders = 0
    for v, switches in enumerate(s):
        degree = len({frozenset(arc) for arc in c if v in arc})
        c_out = sum(value for arc, value in c.items() if arc[0] == v)
        c_in = sum(value for arc, value in c.items() if arc[1] == v)
        lack = lam * degree * switches + c_out - c_in
        needed_by_1r = ceil(lack / (supply - lam * switches))
        needed_by_2 = ceil(2 * c_out / ((1 - lam) * switches)) - degree
        count = max(needed_by_1r, needed_by_2, feeders if wide[v] else 0, 1 - degree, 0)
        total = count * supply if slack[v] else max(0, ceil(lack + lam * count * switches))
        for k in range(count):  # shares of the total that differ by one at most
            flows[first + k, v] = (total + k) // count
        feeders = max(feeders, count)
    edges = list(flows)
    idle = 0
    for u in range(first, first + feeders):  # idle neighbours give a base node condition 2
        loads = [flows[u, v] for v in range(len(s)) if (u, v) in flows]
        missing = ceil(2 * sum(loads) / ((1 - lam) * supply)) - len(loads)
        edges += [(u, first + feeders + k) for k in range(missing)]
        idle = max(idle, missing)
    takers = first - len(s)
    everyone = s + [0] * takers + [supply] * feeders + [0] * idle
    return CPS(Graph.from_pairs(range(len(everyone)), edges), everyone, flows)


def tower_systems(*, normal: bool = True) -> SearchStrategy[RelaxedCPS]:
    """The CPSs of ``tower_runs()``, relaxed by an ε < λ.

    Parameters
    ----------
    normal
        Whether the systems are in normal form: no cycles, and no inputs at base nodes.

    Examples
    --------
    >>> from hypothesis import find
    >>> from switchbound.properties import tower_systems
    >>> find(tower_systems(), lambda system: True).cps.graph.n
    10
    """

    def relaxed(run: Run, halves: int) -> RelaxedCPS:
        lam = proportional(run.rule)
        system = relax(cps_of_run(run), lam, 1 / (floor(1 / lam) + Fraction(halves, 2)))
        return system.normal_form() if normal else system

    return st.builds(relaxed, tower_runs(), st.integers(2, 3))
