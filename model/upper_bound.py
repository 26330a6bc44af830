"""Explicit upper bounds on the switches of every run and every CPS, from a graph's degrees.

Take any N nodes of degree at least a, in a graph with m edges. They switch at most

    C · N · (2m/(a·N))^x

times, for each of these pairs (C, x), which Coq proves as `coq-set-bound` and
`coq-epsilon-set-bound`:

    (1/λ + 1/δ, f(λ))    the sharp exponent, with the δ of ``delta``;
    (1/ε, f(λ−ε))        for any 0 < ε < λ, which is less on small graphs.

On a network, `coq-network-set-bound` and `coq-network-epsilon-bound` prove the same for runs, up to
a factor of 1 or 2. There 2m is the *volume*: the degrees of the nodes that can switch, added up.

The paper's own argument gives a weaker bound. Put λ′ = λ − ε, f = f(λ′) and s0 = 1/ε, and let A_j
be the nodes whose degree lies in [2^j, 2^(j+1)). The bound is

    n/ε + (1+λ′²)/(2·λ′³·ε) · Σ_j (m/2^j)^f · |A_j|^(1−f).

Coq proves each step below, and that together they give Theorem 9. Their sum with these constants
is in this text only.

1. The base nodes, with s < s0, switch at most n/ε times. All others meet condition 1R for λ′.
2. Lemmas 2 to 4: we may assume that the edges with c > 0 form no directed cycle, and that none
   enters a base node. An edge out of a base node carries at most s0.
3. Lemma 6: with P(c) = c^(1/f), only a base node puts out more potential than it takes in.
4. Lemma 7: so each dicut has a potential of at most m·P(s0).
5. Lemmas 13 and 14: let A be the nodes of degree in [a, 2a) that are no base nodes. Subtracting
   their effects leaves a system (s′, c′) in which they have no outputs, and
   Σ_A s ≤ (1+λ′²)/(2·λ′²) · Σ_A s′.
6. All inputs of A now cross one dicut. The edges of a node of A bring in at least λ′·s′ on average,
   and P is convex, so a·Σ_A P(λ′·s′) ≤ m·P(s0). By convexity again,
   Σ_A s′ ≤ s0/λ′·(m/a)^f·|A|^(1−f). Multiply by the factor of step 5, and add up over a = 2^j.
"""

import math
from collections import Counter
from collections.abc import Mapping
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from ..support.errors import CheckError, UndecidedError
from . import exponent
from .cps import Amount
from .intervals import Enclosure, ball, precision
from .relaxed import relaxation
from .rule import Lambda, Number, proportional

_BITS = 96
# The values of ε/λ that are tried. The bound is flat near its best ε, unless that is λ itself.
_SHARES = [*(Fraction(k, 32) for k in range(1, 32)), 1 - Fraction(1, 2**20)]
# Degrees this close stay in one set, which keeps the search for the best sets short.
_CLOSE_DEGREES = Fraction(9, 8)
_MOST_GROUPS = 256  # only weights spread the degrees over more


class Growth(NamedTuple):
    """A pair (C, x) for which the bound at the top of this module holds."""

    constant: Enclosure
    power: Enclosure


class DegreeSet(NamedTuple):
    """So many nodes, each of at least this degree."""

    size: int
    least_degree: int


def delta(lam: Fraction) -> Enclosure:
    """δ = λ if f ≥ 1/2, and else λ·(1 − exp(−h(f/(1−f)))), where h is the function with root f."""
    if 4 * lam * (1 + lam) <= 1:  # this is h(1/2) ≤ 0, and so f ≥ 1/2
        return Enclosure(lam, lam)
    bits = _BITS + 4 * lam.denominator.bit_length()  # h is tiny here when λ is near 1
    f = exponent.f_enclosure(lam, bits)
    with precision(bits):
        x = f.ball() / (1 - f.ball())
        h = exponent.h(x, ball(lam), ball(1))
        value = ball(lam) * (1 - (-h).exp())
        if not value > 0:
            raise UndecidedError(f"could not enclose delta at lambda={lam}")
        return Enclosure.of(value)


def sharp_growth(lam: Fraction) -> Growth:
    """The constant 1/λ + 1/δ, with the exponent f(λ)."""
    low, high = delta(lam)
    return Growth(Enclosure(1 / lam + 1 / high, 1 / lam + 1 / low), exponent.f_enclosure(lam))


def epsilon_growth(lam: Fraction, epsilon: Fraction) -> Growth:
    """The constant 1/ε, with the exponent f(λ−ε)."""
    return Growth(Enclosure(1 / epsilon, 1 / epsilon), exponent.f_enclosure(lam - epsilon))


def set_bound(growth: Growth, edges: Amount, nodes: DegreeSet) -> Enclosure:
    """C·N·(2m/(a·N))^x: the most switches of these nodes, in a graph with so many edges."""
    density = Fraction(2 * edges, nodes.least_degree * nodes.size)
    with precision(_BITS):
        per_node = growth.constant.ball() * ball(density) ** growth.power.ball()
        return Enclosure.of(nodes.size * per_node)


def responsibility_factor(lam: Fraction) -> Fraction:
    """The paper's Lemma 14: a node answers for at most so many times its own switches."""
    return (1 + lam**2) / (2 * lam**2)


def degree_class_bound(lam: Fraction, s0: Amount, edges: Amount, a: int, size: int) -> Enclosure:
    """The paper's Lemma 8 with its constant: (1+λ²)/(2λ²)·s0/λ·(m/a)^f·size^(1−f).

    It bounds the switches of ``size`` non-base nodes with degrees in [a, 2a), in a relaxed CPS.
    """
    constant = responsibility_factor(lam) * s0 / lam
    f = exponent.f_enclosure(lam)
    with precision(_BITS):
        return Enclosure.of(ball(constant * size) * ball(Fraction(edges, a * size)) ** f.ball())


def bound_from_degrees(
    nodes_of_degree: Mapping[int, int], lam: Lambda, epsilon: Number | None = None, factor: int = 1
) -> int:
    """The most switches on any graph with so many nodes of each degree, by the theorems.

    With ``epsilon`` it is the paper's bound at that ε. Without, it is the least that we find,
    with the ``factor`` that a network may need.
    """
    linked = {int(d): int(count) for d, count in sorted(nodes_of_degree.items()) if d and count}
    volume = sum(degree * count for degree, count in linked.items())
    edges = Fraction(volume, 2)  # stubborn nodes can leave the volume odd
    if epsilon is not None:
        return _papers_bound(linked, edges, lam, epsilon)
    choices = _best_sets(_by_close_degrees(linked), volume, _growths(proportional(lam)))
    _require_premises([nodes for _, nodes in choices], nodes_of_degree)
    total = sum(set_bound(growth, edges, nodes).upper for growth, nodes in choices)
    return math.floor(factor * total)


def _papers_bound(linked: Mapping[int, int], edges: Amount, lam: Lambda, epsilon: Number) -> int:
    """Fewer than s0 switches for each base node, and Lemma 8 for each class [2^k, 2^(k+1))."""
    smaller, s0 = relaxation(lam, epsilon)
    classes: Counter[int] = Counter()
    for degree, count in linked.items():
        classes[2 ** (degree.bit_length() - 1)] += count
    _require_premises([DegreeSet(size, a) for a, size in classes.items()], linked, narrow=True)
    busy = sum(degree_class_bound(smaller, s0, edges, a, size).upper for a, size in classes.items())
    return math.floor(classes.total() * s0 + busy)


def _require_premises(
    sets: list[DegreeSet], nodes_of_degree: Mapping[int, int], *, narrow: bool = False
) -> None:
    """Deal the nodes out to the sets, by falling degree, and see that each has what it claims.

    Every node with an edge must be in one set, with a degree of at least that set's a, and below
    2a if the sets are ``narrow``. This trusts nothing of how the sets were found.
    """
    left = sorted((degree, count) for degree, count in nodes_of_degree.items() if degree and count)
    for size, a in sorted(sets, key=lambda nodes: -nodes.least_degree):
        wanted = size
        while wanted > 0 and left:
            degree, count = left.pop()
            if degree < a or (narrow and degree >= 2 * a):
                raise CheckError(f"the bound puts a node of degree {degree} in a set with a = {a}")
            if count > wanted:
                left.append((degree, count - wanted))
            wanted -= count
        if wanted > 0:
            raise CheckError("the sets of the bound hold more nodes than the graph")
    if left:
        raise CheckError("the sets of the bound leave nodes out")


@lru_cache(maxsize=256)
def _growths(lam: Fraction) -> tuple[Growth, ...]:
    return (sharp_growth(lam), *(epsilon_growth(lam, lam * share) for share in _SHARES))


def _by_close_degrees(
    linked: Mapping[int, int], ratio: Fraction = _CLOSE_DEGREES
) -> list[DegreeSet]:
    """The nodes by rising degree, in groups of nearly equal degree."""
    sets: list[DegreeSet] = []
    for degree, count in linked.items():
        if sets and degree < ratio * sets[-1].least_degree:
            sets[-1] = DegreeSet(sets[-1].size + count, sets[-1].least_degree)
        else:
            sets.append(DegreeSet(count, degree))
    return sets if len(sets) <= _MOST_GROUPS else _by_close_degrees(linked, ratio**2)


def _best_sets(
    groups: list[DegreeSet], volume: int, growths: tuple[Growth, ...]
) -> list[tuple[Growth, DegreeSet]]:
    """Join neighbouring groups into sets, each with its growth, so that the total is least.

    Every choice gives a valid bound, so floats may choose. They hold logarithms, since the
    constructions have more nodes than a float can count.
    """
    lines = [(math.log(float(growth.constant)), float(growth.power)) for growth in growths]
    # For the first i groups: the logarithm of the least total, and the sets that reach it.
    log_totals = [-math.inf]
    choices: list[list[tuple[Growth, DegreeSet]]] = [[]]
    for end in range(1, len(groups) + 1):
        options = []
        size = 0
        for start in reversed(range(end)):
            size += groups[start].size
            nodes = DegreeSet(size, groups[start].least_degree)
            log_density = math.log(volume) - math.log(nodes.least_degree * size)
            per_node = [log_constant + power * log_density for log_constant, power in lines]
            log_total = _log_of_sum(log_totals[start], math.log(size) + min(per_node))
            options.append((log_total, start, growths[per_node.index(min(per_node))], nodes))
        log_total, start, growth, nodes = min(options)
        log_totals.append(log_total)
        choices.append([*choices[start], (growth, nodes)])
    return choices[-1]


def _log_of_sum(log_a: float, log_b: float) -> float:
    return max(log_a, log_b) + math.log1p(math.exp(-abs(log_a - log_b)))
