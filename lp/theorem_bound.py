"""The theorems' upper bound on one graph. model/upper_bound.py has the mathematics."""

from collections import Counter
from fractions import Fraction
from typing import Unpack

from ..formats import load
from ..formats.load import GraphLike, ReadOptions
from ..model.cps import own_thresholds
from ..model.network import Network
from ..model.rule import NO_RULE, Lambda, Number, proportional
from ..model.upper_bound import bound_from_degrees
from ..support.errors import LimitError, quote
from ..support.keywords import checks_keywords

_LARGEST_LAMBDA = Fraction(99, 100)  # for a network without λ, since the theorems need λ < 1
_GRID = 10**30  # a λ that thresholds give is rounded down to this


@checks_keywords
def theorem_bound(
    graph: GraphLike,
    lam: Lambda | None = None,
    epsilon: Number | None = None,
    **reading: Unpack[ReadOptions],
) -> int:
    """An upper bound on the switches of every run on the graph, from its degrees alone.

    It holds for both processes, every first colouring and every order, and on a plain graph for
    every CPS too. It is computed in interval arithmetic. ``bound`` and ``worst`` take longer and
    are far tighter.

    Degrees count with the weights, and stubborn nodes are left out. Where own thresholds are below
    those of λ, the theorem is taken at the largest λ that every threshold meets. Or it is doubled,
    if that gives less: then only the mean of a node's two thresholds must meet λ, and a node that
    never leaves one colour need not.

    Parameters
    ----------
    graph : path, name, networkx graph or edges
        Anything that ``graph`` reads.
    lam : str, Fraction or float
        The parameter λ of the switching rule, with 0 < λ < 1. It may be left out if every node
        has thresholds of its own.
    epsilon : str, Fraction or float, optional
        Leave it out for the best bound. That splits the nodes by degree, and takes for each part
        the least of the bounds that Coq proves, trying 32 values of their free ε. On plain
        graphs it grows no faster than n^(1+f(λ)). With 0 < epsilon < λ, the answer is the paper's
        weaker bound, which grows as n^(1+f(λ−epsilon)), and is only for plain graphs.
    **reading
        The options of ``graph``, such as ``format``.

    Examples
    --------
    >>> sb.theorem_bound("karate", "1/3")
    314
    >>> sb.theorem_bound("karate", "1/3", epsilon="1/10")
    23079
    """
    network = Network.of(load.graph(graph, **reading), lam)
    if epsilon is not None:
        network.graph.require_plain("the paper's bound (leave out epsilon)")
    is_mobile = network.thresholds.min(axis=1) <= network.degrees
    degrees = Counter(network.degrees[is_mobile].tolist())
    return min(
        bound_from_degrees(degrees, rate, epsilon, factor)
        for factor, rate in _premises(network).items()
    )


def _premises(network: Network) -> dict[int, Fraction]:
    """For each factor k worth trying, a λ at which `bound_factor` of WeightedStatement.v holds."""
    lam = _LARGEST_LAMBDA if network.rule == NO_RULE else proportional(network.rule)
    by_each = by_mean = lam
    degrees = network.degrees.tolist()
    for v, thresholds in own_thresholds(network).items():
        by_each = min(by_each, _margin(2 * min(thresholds), degrees[v]))
        if max(thresholds) <= degrees[v]:
            by_mean = min(by_mean, _margin(sum(thresholds), degrees[v]))
        if not by_mean:
            raise LimitError(
                f"the two thresholds of node {quote(network.graph.labels[v])} exceed its degree by "
                "less than one part in 10^30, which is too little for the theorem's bound"
            )
    if by_each == by_mean:
        return {1: by_each}
    return {1: by_each, 2: by_mean} if by_each > 0 else {2: by_mean}


def _margin(needed: int, degree: int) -> Fraction:
    """The largest λ with (1+λ)·degree ≤ needed, or a little less if that is too fine."""
    exact = Fraction(needed - degree, degree)
    return exact if exact.denominator <= _GRID else Fraction(exact * _GRID // 1, _GRID)
