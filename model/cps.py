"""Conflict propagation systems (CPS), and the checkers of their conditions.

s(v) counts the switches of v, and c(u,v) the conflicts that u created and v removed. c_in(v) and
c_out(v) add these up over the neighbours of v. An arc with c > 0 is a *real edge*.

1.  c_in(v) + deg(v) ≥ λ·deg(v)·s(v) + c_out(v)
1R. c_in(v) ≥ λ·deg(v)·s(v) + c_out(v), in a relaxed CPS, wherever s(v) ≥ s0
2.  c_out(v) ≤ (1−λ)/2·deg(v)·s(v)
3.  c(v,u) ≤ s(v)
"""

from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from numbers import Integral, Real
from typing import TYPE_CHECKING, Literal, TypeAlias

from ..support.errors import InputError, quote
from .graph import Graph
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


@dataclass(frozen=True)
class Violation:
    """A condition ``left ≤ right`` of a CPS that fails at a node.

    Parameters
    ----------
    node
        The node's label.
    condition
        ``"1"``, ``"1R"``, ``"2"`` or ``"3"`` as in the paper; ``"0"`` for a negative value; or
        ``"isolated"`` for a switch without neighbours.
    left, right
        The two sides.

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

    def __str__(self) -> str:
        return (
            f"node {quote(self.node)} breaks condition {self.condition} "
            f"({_MEANING[self.condition]}): {self.left} > {self.right}"
        )


_MEANING = {
    "0": "0 ≤ s and 0 ≤ c",
    "isolated": "s ≤ 0 without neighbours",
    "1": "λ·deg·s + c_out ≤ c_in + deg",
    "1R": "λ·deg·s + c_out ≤ c_in",
    "2": "c_out ≤ (1−λ)/2·deg·s",
    "3": "c(v,u) ≤ s(v)",
}


@dataclass(frozen=True)
class NodeFlow:
    """One node of a CPS. ``inputs`` and ``outputs`` count its real edges by their value of c."""

    label: Hashable
    degree: int
    s: Amount
    inputs: Counter[Amount]
    outputs: Counter[Amount]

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
        spent = rule.waste(self.degree) * self.s + self.c_out
        return {
            "0": (0, min([self.s, *self.outputs])),
            "isolated": (0 if self.degree else self.s, 0),
            "1": (spent, self.c_in + self.degree),
            "1R": (spent, self.c_in),
            "2": (self.c_out, rule.spare(self.degree) * self.s),
            "3": (max(self.outputs, default=0), self.s),
        }

    def violations(self, rule: Rule, first: Literal["1", "1R"] | None = "1") -> list[Violation]:
        """The broken conditions. ``first`` is the form of condition 1, or None for a base node."""
        exempt = {"1", "1R"} - {first}
        return [
            Violation(self.label, name, left, right)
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
        left out carry 0.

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
        rows = zip(self.graph.labels, self.graph.degrees.tolist(), self.s, strict=True)
        nodes = [NodeFlow(label, degree, s, Counter(), Counter()) for label, degree, s in rows]
        for (u, v), value in self.c.items():
            nodes[u].outputs[value] += 1
            nodes[v].inputs[value] += 1
        return nodes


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
    for v, removes, creates in run.steps():
        for u in removes:
            if (u, v) in created:
                c[u, v] += 1
            created -= {(u, v), (v, u)}
        created.update((v, u) for u in creates)
    return CPS(run.graph, run.counts.tolist(), c)


def check_cps(cps: CPS, lam: Lambda) -> list[Violation]:
    """Every broken condition of a CPS. The list is empty if the CPS is valid.

    At each node v, with c_in and c_out the sums of c into and out of v:

    1. λ·deg(v)·s(v) + c_out(v) ≤ c_in(v) + deg(v)
    2. c_out(v) ≤ (1−λ)/2·deg(v)·s(v)
    3. c(v,u) ≤ s(v) for each neighbour u

    Parameters
    ----------
    cps
        A ``CPS``.
    lam
        λ, or ``"basic"`` for Rule I.

    Examples
    --------
    >>> cps = sb.CPS(sb.graph("path:2"), s=[3, 3], c={})
    >>> len(sb.check_cps(cps, "1/3")), len(sb.check_cps(cps, "1/2"))
    (0, 2)
    """
    rule = Rule.of(lam)
    return [broken for node in cps.nodes for broken in node.violations(rule)]


def check_relaxed_cps(cps: CPS, lam: Lambda, s0: Amount) -> list[Violation]:
    """Every broken condition of a relaxed CPS. The list is empty if it is valid.

    A node with s < s0 is a *base node*, and is free of condition 1. Every other node must meet
    1R in its place, which is condition 1 without the term deg(v).

    Parameters
    ----------
    cps
        A ``CPS``.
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
    if not isinstance(s0, Real) or not s0 >= 1:
        raise InputError(f"s0={quote(s0)} is not allowed: give a number of at least 1")
    rule = Rule.of(lam)
    return [
        broken
        for node in cps.nodes
        for broken in node.violations(rule, "1R" if node.s >= s0 else None)
    ]
