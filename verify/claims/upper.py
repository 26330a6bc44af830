"""Upper bounds for all graphs: the paper's theorem with its constants, and the sharper one."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import cache
from itertools import product

import z3

from ...formats.load import graph as load_graph
from ...lp.bound import bound
from ...lp.theorem_bound import theorem_bound
from ...model import exponent, upper_bound
from ...model.cps import CPS, Amount, check_cps, cps_of_run
from ...model.intervals import Enclosure, ball, precision
from ...model.relaxed import relax
from ...model.responsibility import degree_class
from ...model.upper_bound import DegreeSet, degree_class_bound
from ...properties.walk import tower, walk
from ...support.errors import CheckError
from .evidence import Evidence
from .registry import claim
from .symbols import exact, reals

_GRAPHS = ("path:8", "petersen", "kite", "florentine", "karate", "davis", "lesmis")
_THIRD = Fraction(1, 3)
_LAMBDAS = (Fraction(1, 10), _THIRD, Fraction(3, 5))
_LARGE_SYSTEMS = "the largest real-valued CPSs on {} graphs at three λ, and runs on towers"


def _large_systems(e: Evidence) -> Iterator[tuple[CPS, Fraction]]:
    """Systems with many switches, which come nearest to the bounds, each with its λ."""
    for lam, height in ((Fraction(1, 10), 24), (_THIRD, 12)):
        yield _run_on_tower(lam, height), lam
    for name, lam in product(_GRAPHS[: e.size], _LAMBDAS):
        cps = _optimum(name, lam)
        e.equal(check_cps(cps, lam), [], f"what the optimum on {name} breaks")
        yield cps, lam


@cache
def _run_on_tower(lam: Fraction, height: int) -> CPS:
    network, colours = tower(lam, "majority", [0] * height)
    return cps_of_run(walk(network, colours, min))


@cache
def _optimum(name: str, lam: Fraction) -> CPS:
    return bound(name, lam, lp=True).cps


def _require_cube(e: Evidence, found: Enclosure, cube: Fraction, what: str) -> None:
    """At λ = 1/3 the exponent is 1/3, so the cube of a bound can be compared exactly."""
    is_narrow = found.upper - found.lower < found.lower / 10**9
    e.require(is_narrow and found.lower**3 <= cube <= found.upper**3, f"{what} is not its formula")


@claim(
    "In a relaxed CPS with m edges, take the N non-base nodes with degrees in [a, 2a). They switch "
    "at most (1+λ²)/(2λ²)·s0/λ·N·(m/(a·N))^f times.",
    strength="finite",
    method="LP",
    scope=_LARGE_SYSTEMS,
    sizes=(4, 7),
    place="§5.3",
    paper="Lemma 8",
)
def degree_class_lemma(e: Evidence) -> str:
    # With s0 = 2, m = 100, a = 4 and N = 7, the first three factors are 5·2·3.
    formula = (30 * 7) ** 3 * Fraction(100, 4 * 7)
    _require_cube(e, degree_class_bound(_THIRD, 2, 100, 4, 7), formula, "the bound of a class")
    shares = []
    for cps, lam in _large_systems(e):
        system = relax(cps, lam, lam * 3 / 4)
        e.equal(system.violations(), [], "what the relaxed system breaks")
        for a in sorted(set(cps.graph.degrees.tolist()) - {0}):
            members = degree_class(system, a)
            if members:
                most = degree_class_bound(system.lam, system.s0, cps.graph.m, a, len(members))
                shares.append(sum(cps.s[v] for v in members) / most.lower)
    fullest = max(e.each(shares))
    e.require(fullest <= 1, "a class switches more than its bound")
    return f"{len(shares)} classes, the fullest at {float(fullest):.2%} of its bound"


@claim(
    "Every CPS, and so every run, has at most n/ε switches plus the bounds of its degree classes "
    "at λ−ε. That is the paper's O(n^(1+f(λ−ε))).",
    strength="finite",
    method="LP",
    scope=_LARGE_SYSTEMS,
    sizes=(4, 7),
    place="§5.3",
    paper=["Theorem 9", "Corollary 10"],
)
def upper_bound_theorem(e: Evidence) -> str:
    # A graph with 26 edges, whose classes [1,2), [2,4) and [8,16) have 8, 7 and 3 nodes.
    found = upper_bound.bound_from_degrees({0: 5, 1: 8, 2: 4, 3: 3, 9: 3}, "1/2", "1/6")
    classes = [degree_class_bound(_THIRD, 6, 26, a, size) for a, size in ((1, 8), (2, 7), (8, 3))]
    e.equal(found, math.floor(18 * 6 + sum(each.upper for each in classes)), "the sum")
    nearest = max(
        Fraction(cps.total, theorem_bound(cps.graph, lam, lam * share))
        for cps, lam in _large_systems(e)
        for share in (Fraction(1, 10), _THIRD, Fraction(3, 4))
    )
    e.require(nearest <= 1, "an optimum or a run is above the theorem's bound")
    return f"the nearest case reaches {float(nearest):.1%} of the bound"


@claim(
    "Call (l, p) good if a·(b^(p−1) − a^(p−1)) ≤ l·(a^p + b^p) whenever 0 ≤ a ≤ b. At λ = 1/3, "
    "(λ, 1/f) is good with nothing to spare, and (λ−δ, 1/f − 1) is good too. So the constant "
    "1/λ + 1/δ of the sharp bound is 15.",
    strength="full",
    scope="λ = 1/3, and all a and b",
)
def good_pairs(e: Evidence) -> None:
    growth = upper_bound.sharp_growth(_THIRD)
    delta = Fraction(1, 12)
    e.equal(growth.power, (_THIRD, _THIRD), "the exponent")
    _require_cube(e, upper_bound.delta(_THIRD), delta**3, "delta")
    _require_cube(e, growth.constant, Fraction(15**3), "the constant")

    a, b = reals("a b")
    ordered = {"a is at most b": z3.And(a >= 0, a <= b)}
    gain = a * (b * b - a * a)
    cost = exact(_THIRD) * (a * a * a + b * b * b)
    e.prove("the first pair", ordered, gain <= cost, z3.Implies(b == 2 * a, gain == cost))
    e.prove("the second pair", ordered, a * (b - a) <= exact(_THIRD - delta) * (a * a + b * b))


def weighted_share(
    nodes: Iterable[tuple[int, Amount, int]], lam: Fraction, f: Enclosure
) -> Enclosure:
    """The largest ratio of the two sides of ``weighted-inequality``, over some values of T.

    ``nodes`` lists a degree, a number of switches, and how many nodes have these.
    """
    degree_at = Counter[Amount]()
    for degree, switches, count in nodes:
        if degree and switches:
            degree_at[switches] += degree * count
    # For the nodes with s switches, T^(1/f − 1)·(s − T) is largest at T = (1−f)·s.
    best_share = 1 - f.lower.limit_denominator(1000)
    caps = {share * switches for switches in degree_at for share in (Fraction(1, 2), best_share)}
    shares = []
    with precision(96):
        power = 1 / f.ball() - 1
        weight = {value: ball(value) ** power for value in {*caps, *degree_at}}
        for cap in caps:
            right = sum(degree * weight[min(s, cap)] for s, degree in degree_at.items())
            excess = sum(degree * (s - cap) for s, degree in degree_at.items() if s > cap)
            shares.append(Enclosure.of(ball(lam * excess) * weight[cap] / right))
    return Enclosure(max(share.lower for share in shares), max(share.upper for share in shares))


@claim(
    "The heart of the sharp upper bound. For T > 0, weigh a node that switches s times by "
    "w = deg·min(s,T)^(1/f − 1). Then every CPS has λ·Σ w·max(0, s − T) ≤ Σ w, and some come near "
    "equality.",
    strength="finite",
    method="LP",
    scope=_LARGE_SYSTEMS,
    sizes=(5, 7),
    paper="Theorem 9",
)
def weighted_inequality(e: Evidence) -> str:
    nearest = Fraction(0)
    for cps, lam in _large_systems(e):
        nodes = [(node.degree, node.s, 1) for node in cps.nodes]
        share = weighted_share(nodes, lam, upper_bound.sharp_growth(lam).power)
        e.require(share.upper <= 1, f"it fails at lambda={lam} for s={cps.s}")
        nearest = max(nearest, share.lower)
    e.require(nearest > Fraction(4, 5), "no system comes near equality")
    return f"the nearest case reaches {float(nearest):.1%} of the right side"


@claim(
    "In a CPS with m edges, any N nodes of degree at least a switch at most C·N·(2m/(a·N))^x "
    "times. This holds for C = 1/λ + 1/δ with x = f(λ), and for C = 1/ε with x = f(λ−ε). "
    "theorem_bound adds up such bounds.",
    strength="finite",
    method="LP",
    scope=_LARGE_SYSTEMS,
    sizes=(4, 7),
    paper=["Lemma 8", "Theorem 9"],
)
def explicit_bound(e: Evidence) -> str:
    nodes = DegreeSet(size=7, least_degree=4)
    for constant, growth in (
        (15, upper_bound.sharp_growth(_THIRD)),
        (6, upper_bound.epsilon_growth(Fraction(1, 2), Fraction(1, 6))),
    ):
        formula = (constant * 7) ** 3 * Fraction(2 * 100, 4 * 7)
        _require_cube(e, upper_bound.set_bound(growth, 100, nodes), formula, "the bound of a set")
    for lam in (Fraction(k, 100) for k in (10, 20, 21, 30)):
        f_is_large = exponent.f_enclosure(lam).lower >= Fraction(1, 2)
        e.equal(upper_bound.delta(lam).lower == lam, f_is_large, f"whether δ = λ at lambda={lam}")
    # In a regular graph every node of a CPS can switch 1/λ times, and the bound allows no more.
    e.equal(theorem_bound(load_graph("petersen"), _THIRD), 30, "the bound on the Petersen graph")
    try:  # with all these degrees, some groups and some sets join several
        upper_bound.bound_from_degrees(dict.fromkeys(range(1, 41), 2), _THIRD)
    except CheckError as error:
        e.require(False, f"a premise of the theorem is not met: {error}")
    shares = []
    for cps, lam in _large_systems(e):
        shares.append(Fraction(math.floor(cps.total), theorem_bound(cps.graph, lam)))
    e.require(max(shares) <= 1, "an optimum or a run is above the bound")
    return f"the cases reach {float(min(shares)):.0%} to {float(max(shares)):.0%} of the bound"
