"""Conflict propagation systems (CPS), and the checkers of their conditions.

s(v) counts the switches of v, and c(u,v) the conflicts that u created and v removed. c_in(v) and
c_out(v) add these up over the neighbours of v. An arc with c > 0 is a *real edge*.

1.  c_in(v) + deg(v) ≥ λ·deg(v)·s(v) + c_out(v)
1R. c_in(v) ≥ λ·deg(v)·s(v) + c_out(v), in a relaxed CPS, wherever s(v) ≥ s0
2.  c_out(v) ≤ (1−λ)/2·deg(v)·s(v)
3.  c(v,u) ≤ s(v)

In a network, degrees and conflicts count with the weights, so 3 reads c(v,u) ≤ |w|·s(v). A node
with thresholds of its own has the conditions of ``Cost`` in place of 1 and 2.
"""

from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from numbers import Integral, Real
from typing import TYPE_CHECKING, Literal, NamedTuple, TypeAlias

from ..support.errors import InputError, quote
from .graph import Graph
from .network import Network
from .rule import Lambda, Rule

if TYPE_CHECKING:
    from .run import Run

Amount: TypeAlias = int | Fraction
Arc: TypeAlias = tuple[int, int]


def exact_amount(value: object) -> Amount:
    """A Fraction, or a Python int: numpy's integers would overflow."""
    if isinstance(value, int | Fraction):
        return value
    if isinstance(value, Integral):
        return int(value)
    raise InputError(f"{quote(value)} is not exact: give an int or a Fraction")


def plain(value: Amount) -> Amount:
    """A whole number as an int, which computes much faster than a Fraction."""
    return value.numerator if value.denominator == 1 else value


Thresholds: TypeAlias = tuple[int, int]
"""The conflicts that a node needs to leave colour 0, and colour 1."""


class Cost(NamedTuple):
    """The conflicts that one switch of a node wastes at least, and that it creates at most.

    If its two thresholds differ by a ``gap``, these are the means over a switch there and back, and
    an odd switch may do better. So conditions 1 and 2 read

        waste·s + c_out ≤ c_in + deg + gap    and    c_out ≤ spare·s + gap/2.

    A node that can leave at most one colour has a ``ceiling`` on s, which is 0 or 1.
    """

    waste: Amount
    spare: Amount
    gap: int = 0
    ceiling: int | None = None

    @classmethod
    def of(cls, rule: Rule, degree: int, thresholds: Thresholds | None = None) -> "Cost":
        """The cost at these thresholds, or else at those of the rule, before they are rounded."""
        if thresholds is None:
            ceiling = None if degree else 0
            return cls(plain(rule.waste(degree)), plain(rule.spare(degree)), ceiling=ceiling)
        zero, one = thresholds
        waste = zero + one - degree
        colours_to_leave = (zero <= degree) + (one <= degree)
        ceiling = None if colours_to_leave == 2 else colours_to_leave
        return cls(waste, plain(Fraction(degree - waste, 2)), abs(zero - one), ceiling)

    @property
    def removed(self) -> Amount:
        """The conflicts that it removes at least. In the tight models this is the threshold."""
        return self.waste + self.spare

    @property
    def half_gap(self) -> Amount:
        """The constant of condition 2."""
        return plain(Fraction(self.gap, 2)) if self.gap else 0


@dataclass(frozen=True)
class Violation:
    """A condition ``left ≤ right`` of a CPS that fails at a node.

    Parameters
    ----------
    node
        The node's label.
    condition
        ``"1"``, ``"1R"``, ``"2"`` or ``"3"`` as in the paper; ``"0"`` for a negative value;
        ``"isolated"`` for a switch without neighbours; or ``"never"`` for a switch from a colour
        that the node never leaves.
    left, right
        The two sides.
    formula
        The condition at this node, where a network makes it differ from the paper's.

    Examples
    --------
    >>> (broken,) = sb.check_cps(sb.CPS(sb.graph("path:2"), s=[4, 0], c={}), "1/3")
    >>> print(broken)
    node 0 breaks condition 1 (λ·deg·s + c_out ≤ c_in + deg): 4/3 > 1
    """

    node: Hashable
    condition: str
    left: Amount
    right: Amount
    formula: str | None = field(default=None, repr=False, compare=False)

    def __str__(self) -> str:
        return (
            f"node {quote(self.node)} breaks condition {self.condition} "
            f"({self.formula or _MEANING[self.condition]}): {self.left} > {self.right}"
        )


_MEANING = {
    "0": "0 ≤ s and 0 ≤ c",
    "isolated": "s ≤ 0 without neighbours",
    "1": "λ·deg·s + c_out ≤ c_in + deg",
    "1R": "λ·deg·s + c_out ≤ c_in",
    "2": "c_out ≤ (1−λ)/2·deg·s",
    "3": "c(v,u) ≤ s(v)",
    "never": "s ≤ the number of colours that it can leave",
}
_WITH_WEIGHTS = {"3": "c(v,u) ≤ |w|·s(v)"}
_WITH_OWN_THRESHOLDS = {
    "1": "(T0 + T1 − deg)·s + c_out ≤ c_in + deg + |T0 − T1|",
    "2": "c_out ≤ (deg − (T0 + T1)/2)·s + |T0 − T1|/2",
}


@dataclass(frozen=True)
class NodeFlow:
    """One node of a CPS. ``inputs`` and ``outputs`` count its real edges by their value of c.

    ``thresholds`` is None if it follows the rule. Where edges have weights, ``lightest`` has for
    each value of the outputs the least |w| of an edge that carries it.
    """

    label: Hashable
    degree: int
    s: Amount
    inputs: Counter[Amount]
    outputs: Counter[Amount]
    thresholds: Thresholds | None = None
    lightest: dict[Amount, int] = field(default_factory=dict)

    @property
    def c_in(self) -> Amount:
        """The conflicts that the node takes from its neighbours."""
        return sum(value * count for value, count in self.inputs.items())

    @property
    def c_out(self) -> Amount:
        """The conflicts that its neighbours take from it."""
        return sum(value * count for value, count in self.outputs.items())

    def sides(self, rule: Rule) -> dict[str, tuple[Amount, Amount]]:
        """Both sides of each condition ``left ≤ right``."""
        cost = Cost.of(rule, self.degree, self.thresholds)
        spent = cost.waste * self.s + self.c_out
        most = self.s if cost.ceiling is None else cost.ceiling
        carried, weight = self._fullest_output()
        return {
            "0": (0, min([self.s, *self.outputs])),
            "never" if self.degree else "isolated": (self.s, most),
            "1": (spent, self.c_in + self.degree + cost.gap),
            "1R": (spent, self.c_in),
            "2": (self.c_out, cost.spare * self.s + cost.half_gap),
            "3": (carried, weight * self.s),
        }

    def _fullest_output(self) -> tuple[Amount, int]:
        """c and |w| of the edge that carries the most for its weight."""
        if not self.lightest:
            return max(self.outputs, default=0), 1
        return max(self.lightest.items(), key=lambda edge: Fraction(*edge))

    def _formula(self, condition: str) -> str | None:
        own = _WITH_OWN_THRESHOLDS if self.thresholds else {}
        return (own | (_WITH_WEIGHTS if self.lightest else {})).get(condition)

    def violations(self, rule: Rule, first: Literal["1", "1R"] | None = "1") -> list[Violation]:
        """The broken conditions. ``first`` is the form of condition 1, or None for a base node."""
        exempt = {"1", "1R"} - {first}
        return [
            Violation(self.label, name, left, right, self._formula(name))
            for name, (left, right) in self.sides(rule).items()
            if left > right and name not in exempt
        ]


@dataclass(frozen=True)
class CPS:
    """A conflict propagation system: the bookkeeping of a run, without its order of events.

    Making one checks no condition. ``check_cps`` does.

    Parameters
    ----------
    graph
        A ``Graph``.
    s
        For each node, by index, how often it switches. Values are integers or fractions.
    c
        For an arc (u, v) of indices, the conflicts that u creates and v removes. Arcs that are
        left out carry 0. A conflict counts as much as its edge's entry of ``graph.weights``,
        without the sign.

    Examples
    --------
    >>> cps = sb.CPS(sb.graph("path:3"), s=[1, 3, 1], c={(1, 0): 1, (1, 2): 1})
    >>> cps.total
    5
    """

    graph: Graph
    s: Sequence[Amount]
    c: Mapping[Arc, Amount]

    def __post_init__(self) -> None:
        if len(self.s) != self.graph.n:
            raise InputError(f"s has {len(self.s)} values, and the graph {self.graph.n} nodes")
        edges = {(u, v) for u, v in self.graph.edges.tolist()}
        for u, v in self.c:
            if (min(u, v), max(u, v)) not in edges:
                raise InputError(f"c has a value at {(u, v)}, which is no edge")
        object.__setattr__(self, "s", [exact_amount(value) for value in self.s])
        exact = {arc: exact_amount(value) for arc, value in self.c.items()}
        object.__setattr__(self, "c", {arc: value for arc, value in exact.items() if value != 0})

    @property
    def total(self) -> Amount:
        """The number of switches."""
        return sum(self.s)

    @property
    def input_files(self) -> tuple[str, ...]:
        """The file that the graph was read from. No figure is written over it."""
        return self.graph.input_files

    @cached_property
    def nodes(self) -> list[NodeFlow]:
        """The view from each node."""
        network = Network(self.graph, Rule(None), "majority")  # nothing below depends on these two
        rows = zip(self.graph.labels, network.degrees.tolist(), self.s, strict=True)
        own = own_thresholds(network)
        nodes = [
            NodeFlow(label, degree, s, Counter(), Counter(), own.get(v))
            for v, (label, degree, s) in enumerate(rows)
        ]
        weights = _arc_weights(self.graph)
        for (u, v), value in self.c.items():
            nodes[u].outputs[value] += 1
            nodes[v].inputs[value] += 1
            if weights:
                lightest = nodes[u].lightest
                lightest[value] = min(weights[u, v], lightest.get(value, weights[u, v]))
        return nodes


def own_thresholds(network: Network) -> dict[int, Thresholds]:
    """The thresholds of the nodes that have an edge and do not follow the rule."""
    (nodes,) = (~network.follows_rule & network.degrees.astype(bool)).nonzero()
    if not len(nodes):
        return {}
    return dict(zip(nodes.tolist(), map(tuple, network.thresholds[nodes].tolist()), strict=True))


def _arc_weights(graph: Graph) -> dict[Arc, int]:
    """|w| in both directions of each edge, or nothing if the graph has no weights."""
    if graph.weights is None:
        return {}
    edges = zip(graph.edges.tolist(), graph.weights.tolist(), strict=True)
    return {arc: abs(weight) for (u, v), weight in edges for arc in ((u, v), (v, u))}


def cps_of_run(run: "Run") -> CPS:
    """The CPS of a run, found by tracking who created and who removed each conflict.

    Parameters
    ----------
    run
        A ``Run``.

    Examples
    --------
    >>> run = sb.worst("kite", "1/3").run
    >>> cps = sb.cps_of_run(run)
    >>> cps.total, sb.check_cps(cps, "1/3")
    (8, [])
    """
    created: set[Arc] = set()  # (creator, other end) of the conflicts that stand
    c: Counter[Arc] = Counter()
    weights = _arc_weights(run.graph)
    for v, removes, creates in run.steps():
        for u in removes:
            if (u, v) in created:
                c[u, v] += weights.get((u, v), 1)
            created -= {(u, v), (v, u)}
        created.update((v, u) for u in creates)
    return CPS(run.graph, run.counts.tolist(), c)


def check_cps(cps: CPS, lam: Lambda | None = None) -> list[Violation]:
    """Every broken condition of a CPS. The list is empty if the CPS is valid.

    At each node v, with c_in and c_out the sums of c into and out of v:

    1. λ·deg(v)·s(v) + c_out(v) ≤ c_in(v) + deg(v)
    2. c_out(v) ≤ (1−λ)/2·deg(v)·s(v)
    3. c(v,u) ≤ s(v) for each neighbour u

    With weights, 3 allows |w|·s(v). A node with own thresholds T0 and T1 has their mean in place of
    (1+λ)/2·deg(v), and gains |T0 − T1| on the right of 1, and half of that in 2. It switches at
    most once if it never leaves one colour, and not at all if it is stubborn.

    Parameters
    ----------
    cps
        A ``CPS``.
    lam
        λ, or ``"basic"`` for Rule I. It may be left out if no node follows it.

    Examples
    --------
    >>> cps = sb.CPS(sb.graph("path:2"), s=[3, 3], c={})
    >>> len(sb.check_cps(cps, "1/3")), len(sb.check_cps(cps, "1/2"))
    (0, 2)
    """
    rule = Network.of(cps.graph, lam).rule
    return [broken for node in cps.nodes for broken in node.violations(rule)]


def check_relaxed_cps(cps: CPS, lam: Lambda, s0: Amount) -> list[Violation]:
    """Every broken condition of a relaxed CPS. The list is empty if it is valid.

    A node with s < s0 is a *base node*, and is free of condition 1. Every other node must meet
    1R in its place, which is condition 1 without the term deg(v).

    Parameters
    ----------
    cps
        A ``CPS`` without weights, own thresholds or stubborn nodes.
    lam
        λ, or ``"basic"`` for Rule I.
    s0
        The base threshold, at least 1.

    Examples
    --------
    >>> cps = sb.CPS(sb.graph("path:2"), s=[3, 2], c={})
    >>> [(broken.node, broken.condition) for broken in sb.check_relaxed_cps(cps, "1/3", 3)]
    [(0, '1R')]
    """
    cps.graph.require_plain("a relaxed CPS")
    if not isinstance(s0, Real) or not s0 >= 1:
        raise InputError(f"s0={quote(s0)} is not allowed: give a number of at least 1")
    rule = Rule.of(lam)
    return [
        broken
        for node in cps.nodes
        for broken in node.violations(rule, "1R" if node.s >= s0 else None)
    ]
