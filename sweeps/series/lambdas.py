"""The worst case, or a bound, as a step function of λ.

λ matters to a run only through the thresholds. A node of degree d needs t conflicts as long as
λ ≤ (2t−d)/d, so nothing changes between two neighbouring fractions of this form. With weights,
only those t matter that are a sum of the node's weights.
"""

from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate, groupby, pairwise
from typing import Any, NamedTuple, Unpack

from ...formats.colouring import ColoursLike
from ...formats.load import GraphLike, ReadOptions
from ...formats.load import graph as load_graph
from ...model.graph import Graph
from ...model.network import Network
from ...model.rule import Lambda, Number, Rule, proportional, unit_fraction
from ...search.question import given_colours
from ...support.errors import InputError, LimitError
from ...support.inputs import tracks_inputs
from ...support.keywords import checks_keywords
from ...support.progress import Progress, silent
from ...support.result import Result
from .quantity import Interval, Quantity

MAX_STEPS = 2000
_MOST_SUMS = 1 << 16  # of the weights at a node; with more, any whole number counts as one


class Step(NamedTuple):
    """``lower`` ≤ the quantity ≤ ``upper`` for every λ < 1 with ``above`` < λ ≤ ``up_to``."""

    above: Fraction
    up_to: Fraction
    lower: int | Fraction
    upper: int | Fraction


@dataclass(frozen=True, repr=False)
class LambdaSeries(Result):
    """A quantity of one graph as a step function of λ.

    Parameters
    ----------
    graph, quantity
        What was measured.
    steps
        The steps in the order of λ. Each has ``above``, ``up_to``, ``lower`` and ``upper``.

    Examples
    --------
    >>> sb.series_lambda("kite").at("1/3").upper
    8
    """

    graph: Graph
    quantity: Quantity
    steps: list[Step]

    @property
    def exact(self) -> bool:
        """Whether ``lower`` = ``upper`` on every step."""
        return all(step.lower == step.upper for step in self.steps)

    def at(self, lam: Lambda) -> Step:
        """The step that holds this λ."""
        wanted = proportional(lam)
        for step in self.steps:
            if step.above < wanted <= step.up_to:
                return step
        raise InputError(f"lambda={wanted} is outside the range of this series")

    def rows(self) -> list[dict[str, Any]]:
        return [
            {"above": str(step.above), "up_to": str(step.up_to)}
            | self.quantity.cells(step.lower, step.upper)
            for step in self.steps
        ]

    def to_json(self) -> dict[str, Any]:
        return {"steps": self.rows(), "exact": self.exact, **self.quantity.to_json()}


@tracks_inputs
@checks_keywords
def series_lambda(
    graph: GraphLike,
    *,
    of: str = "worst",
    above: Number = 0,
    up_to: Number = 1,
    process: str = "majority",
    colours: ColoursLike | None = None,
    colour_attribute: str | None = None,
    model: str | None = None,
    lp: bool = False,
    time_limit: float = 60,
    seed: int = 0,
    order: str = "adversarial",
    progress: Progress | None = None,
    **reading: Unpack[ReadOptions],
) -> LambdaSeries:
    """The worst case of a graph, or a bound on it, for every λ at once.

    The answer is a step function, whose steps end at exact fractions. Each step has a lower and
    an upper value, as ``worst`` and ``bound`` give them.

    Parameters
    ----------
    graph
        Anything that ``graph`` reads.
    of
        ``"worst"`` for the longest run, or ``"bound"`` for the optimum of a program.
    above, up_to
        The range of λ.
    process, colours, colour_attribute, seed, order
        As in ``worst``.
    model, lp
        As in ``bound``. The model is ``"tight"`` or ``"cuts"``, which see only the thresholds.
    time_limit
        Seconds for each step.
    progress
        Called as ``progress(done, total)`` after each step.
    **reading
        The options of ``graph``. Nodes with their own thresholds keep them at every λ.

    Examples
    --------
    >>> for step in sb.series_lambda("petersen").steps:
    ...     print(step.above, step.up_to, step.upper)
    0 1/3 10
    1/3 1 4
    """
    quantity = Quantity.of(of, process, model, lp, time_limit, seed, order)
    if quantity.model == "cps":
        raise InputError(
            "model='cps' changes with λ between the thresholds too, so it has no such steps: "
            "choose tight or cuts"
        )
    start, end = _range(above, up_to)
    loaded = load_graph(graph, **reading)
    if quantity.kind == "bound":
        loaded.require_plain(f"the {quantity.model} program")
    network = Network.of(loaded, "basic", process)  # the rule matters only to ``measure``
    first = given_colours(network, colours, colour_attribute)
    if first is not None and quantity.kind == "bound":
        raise InputError("a bound holds for every colouring: colours go with of='worst'")
    ranges = list(pairwise([start, *_changes_of_threshold(network, start, end), end]))
    report = progress or silent

    def measure(index: int) -> Interval:
        low, high = ranges[index]
        return quantity.measure(loaded, Rule(_simple_point(low, high)), first)

    report(0, len(ranges))
    if quantity.never_rises:
        values = _non_increasing(measure, len(ranges), report)
    else:
        values = []
        for index in range(len(ranges)):
            values.append(measure(index))
            report(len(values), len(ranges))
    return LambdaSeries(loaded, quantity, _merged(ranges, values))


def _range(above: Number, up_to: Number) -> tuple[Fraction, Fraction]:
    start = unit_fraction("above", above, or_end=0)
    end = unit_fraction("up_to", up_to, or_end=1)
    if start >= end:
        raise InputError(f"above={start} and up_to={end} leave no λ: give above < up_to")
    return start, end


def _changes_of_threshold(network: Network, start: Fraction, end: Fraction) -> list[Fraction]:
    """Each λ strictly inside the range just above which some node needs more conflicts."""
    changes: set[Fraction] = set()
    for conflicts in _possible_conflicts(network):
        degree = conflicts[-1]
        for threshold in conflicts[bisect_right(conflicts, (1 + start) * degree / 2) : -1]:
            change = Fraction(2 * threshold - degree, degree)
            if change >= end:
                break
            changes.add(change)
            if len(changes) >= MAX_STEPS:
                raise LimitError(
                    f"the thresholds change at more than {MAX_STEPS:,} values of λ: "
                    "narrow the range with above and up_to"
                )
    return sorted(changes)


def _possible_conflicts(network: Network) -> Iterator[Sequence[int]]:
    """The conflicts that each kind of node that follows λ can have, from 0 up to its degree."""
    followers = network.follows_rule.nonzero()[0]
    if network.graph.weights is None:
        yield from (range(degree + 1) for degree in set(network.degrees[followers].tolist()))
        return
    network.require_64_bits("a series along λ")
    start, _ = network.graph.csr
    weights = abs(network.arc_couplings).tolist()
    yield from map(_sums, {tuple(sorted(weights[start[v] : start[v + 1]])) for v in followers})


def _sums(weights: Sequence[int]) -> Sequence[int]:
    sums = {0}
    for weight in weights:
        sums |= {total + weight for total in sums}
        if len(sums) > _MOST_SUMS:
            return range(sum(weights) + 1)
    return sorted(sums)


def _simple_point(low: Fraction, high: Fraction) -> Fraction:
    """A λ < 1 with ``low`` < λ ≤ ``high``, and a small denominator."""
    if high < 1:
        return high
    return Fraction(low.numerator + 1, low.denominator + 1)


def _non_increasing(
    measure: Callable[[int], Interval], count: int, report: Progress
) -> list[Interval]:
    """All values of a quantity that never rises, by bisection.

    A run stays legal when λ falls. So a lower value holds to its left and an upper value to its
    right, and nothing needs measuring between two places whose values meet.
    """
    known = {index: measure(index) for index in sorted({0, count - 1})}
    done = len(known)
    report(done, count)
    gaps = [(0, count - 1)]
    while gaps:
        left, right = gaps.pop()
        if right - left <= 1:
            continue
        if known[left].upper == known[right].lower:
            level = Interval(known[right].lower, known[left].upper)
            known |= dict.fromkeys(range(left + 1, right), level)
            done += right - left - 1
        else:
            middle = (left + right) // 2
            known[middle] = measure(middle)
            done += 1
            gaps += [(middle, right), (left, middle)]
        report(done, count)
    measured = [known[index] for index in range(count)]
    uppers = accumulate((value.upper for value in measured), min)
    lowers_from_right = list(accumulate((value.lower for value in reversed(measured)), max))
    return [Interval(*pair) for pair in zip(reversed(lowers_from_right), uppers, strict=True)]


def _merged(ranges: list[tuple[Fraction, Fraction]], values: list[Interval]) -> list[Step]:
    steps = []
    for value, group in groupby(zip(ranges, values, strict=True), key=lambda pair: pair[1]):
        alike = [span for span, _ in group]
        steps.append(Step(above=alike[0][0], up_to=alike[-1][1], **value._asdict()))
    return steps
