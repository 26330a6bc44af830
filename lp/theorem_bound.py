"""The paper's upper bound with explicit constants (derived in docs/upper-bound.md).

For a relaxed CPS with parameters (λ, s0) on a graph with m edges, the non-base nodes of a set A
with degrees in [a, 2a) switch at most

    (1+λ²)/(2λ²) · s0/λ · (m/a)^f · |A|^(1−f)

times, where f = f(λ).
"""

import math
from collections import Counter
from collections.abc import Mapping
from fractions import Fraction

from ..formats.load import GraphLike
from ..formats.load import graph as load_graph
from ..model import exponent
from ..model.cps import Amount
from ..model.intervals import Enclosure, ball, precision
from ..model.relaxed import relaxation
from ..model.rule import Lambda, Number


def degree_class_bound(lam: Fraction, s0: Amount, edges: int, a: int, size: int) -> Enclosure:
    """The bound above, for ``size`` nodes."""
    with precision(96):
        f = exponent.f_enclosure(lam).ball()
        constant = (1 + lam**2) / (2 * lam**2) * s0 / lam
        return Enclosure.of(ball(constant * size) * ball(Fraction(edges, a * size)) ** f)


def bound_from_degrees(nodes_of_degree: Mapping[int, int], lam: Lambda, epsilon: Number) -> int:
    """The theorem's bound for any graph with this many nodes of each degree."""
    smaller, s0 = relaxation(lam, epsilon)
    edges = sum(degree * count for degree, count in nodes_of_degree.items()) // 2
    classes: Counter[int] = Counter()
    for degree, count in nodes_of_degree.items():
        if degree:
            classes[1 << (degree.bit_length() - 1)] += count
    busy = sum(degree_class_bound(smaller, s0, edges, a, size).upper for a, size in classes.items())
    return math.floor(classes.total() * s0 + busy)


def theorem_bound(graph: GraphLike, lam: Lambda, epsilon: Number) -> int:
    """An explicit O(n^(1+f(λ−ε))) bound on the switches of every run and CPS on the graph."""
    return bound_from_degrees(Counter(load_graph(graph).degrees.tolist()), lam, epsilon)
