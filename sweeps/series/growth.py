"""How the worst case, or a bound, grows along a family of graphs."""

import math
import re
import statistics
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice
from typing import Any, NamedTuple

from ...formats.load import GraphLike
from ...formats.load import graph as load_graph
from ...model.graph import Graph
from ...model.rule import Lambda, Rule
from ...support.arguments import whole
from ...support.errors import InputError, LimitError, quote
from ...support.inputs import note_input, tracks_inputs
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

    Examples
    --------
    >>> round(sb.series_growth("cycle", [4, 8, 16], "1/3").slope, 2)
    1.0
    """

    family: str
    rule: Rule
    quantity: Quantity
    members: list[Member]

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
def series_growth(
    family: str | Callable[[int], GraphLike],
    sizes: Iterable[int],
    lam: Lambda,
    *,
    of: str = "worst",
    process: str = "majority",
    model: str | None = None,
    lp: bool = False,
    time_limit: float = 60,
    seed: int = 0,
    progress: Progress | None = None,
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
        λ, or ``"basic"`` for Rule I.
    of
        ``"worst"`` for the longest run, or ``"bound"`` for the optimum of a program.
    process, seed
        As in ``worst``.
    model, lp
        As in ``bound``. The model is ``"tight"`` by default.
    time_limit
        Seconds for each member.
    progress
        Called as ``progress(done, total)`` after each member.

    Examples
    --------
    >>> series = sb.series_growth("grid:N,N", [2, 3, 4], "1/3")
    >>> [(member.nodes, member.upper) for member in series.members]
    [(4, 2), (9, 8), (16, 18)]
    """
    rule = Rule.of(lam)
    quantity = Quantity.of(of, process, model, lp, time_limit, seed)
    wanted = _checked_sizes(sizes)
    graphs = [_member(family, size) for size in wanted]  # a bad size is refused before any search
    report = progress or silent
    report(0, len(wanted))
    members = []
    for size, graph in zip(wanted, graphs, strict=True):
        members.append(Member(size, graph.n, graph.m, *quantity.measure(graph, rule)))
        report(len(members), len(wanted))
    name = family if isinstance(family, str) else getattr(family, "__name__", "a function")
    return GrowthSeries(name, rule, quantity, members)


def _checked_sizes(sizes: Iterable[int]) -> list[int]:
    if isinstance(sizes, str) or not isinstance(sizes, Iterable):
        raise InputError(f"sizes={quote(sizes)} is not allowed: give a list of whole numbers")
    wanted = [whole("size", size, 0) for size in islice(sizes, MAX_SIZES + 1)]
    if not wanted:
        raise InputError("sizes is empty: give at least one")
    if len(wanted) > MAX_SIZES:
        raise LimitError(f"too many sizes: the limit is {MAX_SIZES:,}")
    return wanted


def _member(family: str | Callable[[int], GraphLike], size: int) -> Graph:
    if callable(family):
        graph = load_graph(family(size))
        for file in graph.input_files:  # the function may have read it before this call
            note_input(file)
        return graph
    if isinstance(family, str):
        template = family if ":" in family else f"{family}:N"
        name, places = _SIZE.subn(str(size), template)
        if places:
            return load_graph(name)
    raise InputError(
        f"family={quote(family)} has no size: write N in its place, as in grid:N,N or ba:N,2,1"
    )
