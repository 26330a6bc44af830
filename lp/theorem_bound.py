"""The theorems' upper bound on one graph. model/upper_bound.py has the mathematics."""

from collections import Counter
from typing import Unpack

from ..formats import load
from ..formats.load import GraphLike, ReadOptions
from ..model.rule import Lambda, Number
from ..model.upper_bound import bound_from_degrees


def theorem_bound(
    graph: GraphLike, lam: Lambda, epsilon: Number | None = None, **reading: Unpack[ReadOptions]
) -> int:
    """An upper bound on the switches of every run on the graph, from its degrees alone.

    It holds for both processes, every first colouring and every order, and for every CPS too. It
    is computed in interval arithmetic. ``bound`` and ``worst`` take longer and are far tighter.

    Parameters
    ----------
    graph : path, name, networkx graph or edges
        Anything that ``graph`` reads.
    lam : str, Fraction or float
        The parameter λ of the switching rule, with 0 < λ < 1.
    epsilon : str, Fraction or float, optional
        Leave it out for the best bound. That splits the nodes by degree, and takes for each part
        the least of the bounds that Coq proves, trying 32 values of their free ε. It grows no
        faster than n^(1+f(λ)). With 0 < epsilon < λ, the answer is the paper's weaker bound,
        which grows as n^(1+f(λ−epsilon)).
    **reading
        The options of ``graph``, such as ``format``.

    Examples
    --------
    >>> sb.theorem_bound("karate", "1/3")
    314
    >>> sb.theorem_bound("karate", "1/3", epsilon="1/10")
    23079
    """
    degrees = load.graph(graph, **reading).degrees.tolist()
    return bound_from_degrees(Counter(degrees), lam, epsilon)
