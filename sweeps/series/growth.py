"""How the worst case, or a bound, grows along a family of graphs."""

import math
import re
import statistics
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice
from typing import Any, NamedTuple, Unpack

from ...formats.load import GraphLike
from ...formats.load import graph as load_graph
from ...formats.options import NetworkOptions
from ...model.graph import Graph
from ...model.rule import Lambda, Rule, optional_rule
from ...support.arguments import whole
from ...support.errors import InputError, LimitError, quote
from ...support.inputs import note_input, tracks_inputs
from ...support.keywords import checks_keywords
from ...support.progress import Progress, silent
from ...support.result import Result
from .quantity import Quantity

MAX_SIZES = 1000

_SIZE = re.compile(r"(?<=[:,])\s*[Nn]\s*(?=,|$)")  # the N in "grid:N,N"


class Member(NamedTuple):
    """One graph of the family, with ``lower`` ≤ the quantity ≤ ``upper``."""

    size: int
    nodes: int
    edges: int
    lower: int | Fraction
    upper: int | Fraction


@dataclass(frozen=True, repr=False)
class GrowthSeries(Result):
    """A quantity along a family of graphs.

    Parameters
    ----------
    family, rule, quantity
        What was measured.
    members
        For each size: ``size``, ``nodes``, ``edges``, ``lower`` and ``upper``.
    extras
        What some members have beyond the paper's graphs, in words, such as ``weights``.

    Examples
    --------
    >>> round(sb.series_growth("cycle", [4, 8, 16], "1/3").slope, 2)
    1.0
    """

    family: str
    rule: Rule
    quantity: Quantity
    members: list[Member]
    extras: tuple[str, ...] = ()

    @property
    def exact(self) -> bool:
        """Whether ``lower`` = ``upper`` for every member."""
        return all(member.lower == member.upper for member in self.members)

    @property
    def slope(self) -> float | None:
        """The least-squares slope of log ``lower`` against log ``nodes``, if there is one.

        It is an estimate from these sizes, and not the family's exponent: n − 5 is linear, yet has
        a slope above 1.
        """
        moving = [member for member in self.members if member.lower > 0]
        if len({member.nodes for member in moving}) < 2:
            return None
        log_nodes = [math.log(member.nodes) for member in moving]
        log_values = [math.log(member.lower) for member in moving]
        return statistics.linear_regression(log_nodes, log_values).slope

    def rows(self) -> list[dict[str, Any]]:
        return [
            {"size": member.size, "nodes": member.nodes, "edges": member.edges}
            | self.quantity.cells(member.lower, member.upper)
            for member in self.members
        ]

    def to_json(self) -> dict[str, Any]:
        return {
            "members": self.rows(),
            "slope": self.slope,
            "exact": self.exact,
            "family": self.family,
            "lambda": str(self.rule),
            **self.quantity.to_json(),
        }


@tracks_inputs
@checks_keywords
def series_growth(
    family: str | Callable[[int], GraphLike],
    sizes: Iterable[int],
    lam: Lambda | None = None,
    *,
    of: str = "worst",
    process: str = "majority",
    model: str | None = None,
    lp: bool = False,
    time_limit: float = 60,
    seed: int = 0,
    order: str = "adversarial",
    progress: Progress | None = None,
    **network: Unpack[NetworkOptions],
) -> GrowthSeries:
    """The worst case, or a bound on it, for each member of a family of graphs.

    Parameters
    ----------
    family
        A built-in name with ``N`` for the size, such as ``"grid:N,N"`` or ``"ba:N,2,1"``, where
        ``"path"`` is short for ``"path:N"``. Or a function from a size to a graph.
    sizes
        The values of N.
    lam
        λ, or ``"basic"`` for Rule I. It may be left out if all nodes have their own thresholds.
    of
        ``"worst"`` for the longest run, or ``"bound"`` for the optimum of a program.
    process, seed, order
        As in ``worst``.
    model, lp
        As in ``bound``. The model is ``"tight"`` by default.
    time_limit
        Seconds for each member.
    progress
        Called as ``progress(done, total)`` after each member.
    **network
        ``weights``, ``merge``, ``stubborn`` and ``thresholds``, as in ``graph``, for each member.

    Examples
    --------
    >>> series = sb.series_growth("grid:N,N", [2, 3, 4], "1/3")
    >>> [(member.nodes, member.upper) for member in series.members]
    [(4, 2), (9, 8), (16, 18)]
    """
    rule = optional_rule(lam)
    quantity = Quantity.of(of, process, model, lp, time_limit, seed, order)
    wanted = _checked_sizes(sizes)
    # A bad size is refused before any search.
    graphs = [_member(family, size, network) for size in wanted]
    report = progress or silent
    report(0, len(wanted))
    members = []
    for size, graph in zip(wanted, graphs, strict=True):
        members.append(Member(size, graph.n, graph.m, *quantity.measure(graph, rule)))
        report(len(members), len(wanted))
    name = family if isinstance(family, str) else getattr(family, "__name__", "a function")
    extras = dict.fromkeys(extra for graph in graphs for extra in graph.extras)
    return GrowthSeries(name, rule, quantity, members, tuple(extras))


def _checked_sizes(sizes: Iterable[int]) -> list[int]:
    if isinstance(sizes, str) or not isinstance(sizes, Iterable):
        raise InputError(f"sizes={quote(sizes)} is not allowed: give a list of whole numbers")
    wanted = [whole("size", size, 0) for size in islice(sizes, MAX_SIZES + 1)]
    if not wanted:
        raise InputError("sizes is empty: give at least one")
    if len(wanted) > MAX_SIZES:
        raise LimitError(f"too many sizes: the limit is {MAX_SIZES:,}")
    return wanted


def _member(family: str | Callable[[int], GraphLike], size: int, network: NetworkOptions) -> Graph:
    if callable(family):
        graph = load_graph(family(size), **network)
        for file in graph.input_files:  # the function may have read it before this call
            note_input(file)
        return graph
    if isinstance(family, str):
        template = family if ":" in family else f"{family}:N"
        name, places = _SIZE.subn(str(size), template)
        if places:
            return load_graph(name, **network)
    raise InputError(
        f"family={quote(family)} has no size: write N in its place, as in grid:N,N or ba:N,2,1"
    )
