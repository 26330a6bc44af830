"""Inputs for a simulator, built so that a mistake shows in whatever order it switches nodes."""

import random
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import cycle, islice, pairwise, product
from math import isqrt
from numbers import Integral
from typing import Any

from ...model.rule import Lambda, Rule, Shares, process_name, unit_share
from ...support.arguments import whole
from ...support.errors import InputError, quote
from ..features import Features

LABELS = ("permuted", "integers", "strings")

_LINE_WIDTH = 80


@dataclass(frozen=True, repr=False)
class Case:
    """One input for a simulator: a coloured graph or network, a rule and a process.

    Parameters
    ----------
    nodes, edges
        The graph, which gets them in this order.
    colours
        ``{node: 0 or 1}``.
    lam
        λ, which is kept as a ``Fraction``, or ``"basic"`` for Rule I.
    process
        ``"majority"`` or ``"minority"``.
    weights
        A whole number other than 0 for each edge, which becomes its attribute ``weight``.
    stubborn
        The nodes that never switch. Unless it is None, every node gets the attribute ``stubborn``.
    thresholds
        ``{node: (share to leave 0, share to leave 1)}`` for every node, where None is never. It
        becomes the attribute ``thresholds``.
    recipe
        Short Python text that builds the case, if there is any.

    Examples
    --------
    >>> from switchbound.properties import Case
    >>> Case([0, 1], [(0, 1)], {0: 0, 1: 1}, "1/3", "majority").lam
    Fraction(1, 3)
    >>> len(Case.poised(3, 2, "basic", "minority").nodes)
    6
    """

    nodes: Sequence[Hashable]
    edges: Sequence[tuple[Hashable, Hashable]]
    colours: Mapping[Hashable, int]
    lam: Lambda
    process: str
    weights: Sequence[int] | None = field(default=None, kw_only=True)
    stubborn: Collection[Hashable] | None = field(default=None, kw_only=True)
    thresholds: Mapping[Hashable, tuple[Any, Any]] | None = field(default=None, kw_only=True)
    recipe: str | None = field(default=None, compare=False, kw_only=True)

    def __post_init__(self) -> None:
        object.__setattr__(self, "lam", Rule.of(self.lam).lam or "basic")
        object.__setattr__(self, "process", process_name(self.process))
        known = set(self.nodes)
        if len(known) != len(self.nodes) or known != set(self.colours):
            raise InputError("a case needs distinct nodes, and a colour for each and for no other")
        for node, colour in self.colours.items():
            if colour not in (0, 1):
                raise InputError(f"node {quote(node)} has colour {quote(colour)}: give 0 or 1")
        seen: set[frozenset[Hashable]] = set()
        for edge in self.edges:
            ends = frozenset(edge)
            if len(edge) != 2 or len(ends) != 2 or not ends <= known or ends in seen:
                raise InputError(f"edge {quote(edge)} is a loop or a repeat, or joins no two nodes")
            seen.add(ends)
        if self.weights is not None:
            object.__setattr__(self, "weights", _checked_weights(self.weights, len(self.edges)))
        if self.stubborn is not None:
            object.__setattr__(self, "stubborn", self._checked_stubborn(self.stubborn))
        if self.thresholds is not None:
            object.__setattr__(self, "thresholds", self._checked_thresholds(self.thresholds))

    def _checked_stubborn(self, stubborn: object) -> list[Hashable]:
        # A mapping could be meant as colours, or as true and false.
        if not isinstance(stubborn, Collection) or isinstance(stubborn, str | Mapping):
            raise InputError(f"stubborn={quote(stubborn)} is not allowed: give a list of nodes")
        for node in stubborn:
            if not isinstance(node, Hashable) or node not in self.colours:
                raise InputError(f"stubborn has {quote(node)}, which is not a node")
        return list(stubborn)

    def _checked_thresholds(self, thresholds: object) -> dict[Hashable, Shares]:
        if not isinstance(thresholds, Mapping) or set(thresholds) != set(self.nodes):
            raise InputError("a case needs thresholds for each node and for no other, or for none")
        pairs = {node: _checked_shares(node, thresholds[node]) for node in self.nodes}
        degrees = self._degrees()
        for node, (zero, one) in pairs.items():
            degree = degrees[node]
            if not degree or zero is None or one is None:
                continue
            if _needed(zero, degree) + _needed(one, degree) <= degree:
                raise InputError(
                    f"a run might never end: give node {quote(node)} two shares that add up to "
                    "more than 1"
                )
        return pairs

    def _degrees(self) -> dict[Hashable, int]:
        degrees = dict.fromkeys(self.nodes, 0)
        for edge, weight in zip(self.edges, self.weights or [1] * len(self.edges), strict=True):
            for node in edge:
                degrees[node] += abs(weight)
        return degrees

    @property
    def is_plain(self) -> bool:
        """Whether it has no weights, stubborn nodes or own thresholds."""
        return self.weights is None and self.stubborn is None and self.thresholds is None

    @property
    def rule(self) -> Rule:
        """The switching rule."""
        return Rule.of(self.lam)

    def __repr__(self) -> str:
        return self.recipe or self.literal()

    def literal(self) -> str:
        """Python text that builds this case."""
        colours = (f"{node!r}: {colour}" for node, colour in self.colours.items())
        lines = [
            f"nodes=[{_wrapped(map(repr, self.nodes))}]",
            f"edges=[{_wrapped(map(repr, self.edges))}]",
            f"colours={{{_wrapped(colours)}}}",
            f"lam={str(self.lam)!r}",
            f"process={self.process!r}",
        ]
        for name, values in (("weights", self.weights), ("stubborn", self.stubborn)):
            if values is not None:
                lines.append(f"{name}=[{_wrapped(map(repr, values))}]")
        if self.thresholds is not None:
            pairs = (
                f"{node!r}: {tuple(None if share is None else str(share) for share in pair)}"
                for node, pair in self.thresholds.items()
            )
            lines.append(f"thresholds={{{_wrapped(pairs)}}}")
        return "Case(\n" + "".join(f"    {line},\n" for line in lines) + ")"

    @classmethod
    def poised(cls, degree: int, conflicts: int, lam: Lambda, process: str) -> "Case":
        """Node 0 has this degree and this many conflicts, and no other node can ever switch."""
        degree = whole("degree", degree, 1, 100_000)
        conflicts = whole("conflicts", conflicts, 0, degree)
        around = range(1, degree + 1)
        colours = {0: 0} | {v: int(v <= conflicts) for v in around}
        # Each neighbour agrees with an anchor of its own colour, so half its edges are calm.
        used = sorted({colours[v] for v in around})
        anchors = {colour: node for node, colour in enumerate(used, start=degree + 1)}
        edges = [(0, v) for v in around] + [(v, anchors[colours[v]]) for v in around]
        colours |= {anchor: colour for colour, anchor in anchors.items()}
        if process_name(process) == "minority":
            colours |= {v: 1 - colours[v] for v in around}
        recipe = f"Case.poised({degree}, {conflicts}, {str(lam)!r}, {process!r})"
        return cls(list(colours), edges, dict(colours.items()), lam, process, recipe=recipe)

    @classmethod
    def clock(cls, width: int, ticks: int) -> "Case":
        """A minority process that takes ticks·(width+1)² switches in every order.

        Each tick sends one wave down a tower of width²−1 nodes, and the next tick cannot start
        until the wave has reached the bottom. ``ticks`` is odd.
        """
        width = whole("width", width, 2, 30)
        ticks = whole("ticks", ticks, 1, 31)
        if ticks % 2 == 0:
            raise InputError(f"ticks={ticks} is not allowed: give an odd number")
        colours: list[int] = []

        def group(size: int, colour: int) -> range:
            colours.extend([colour] * size)
            return range(len(colours) - size, len(colours))

        layers = [group((k + 3) // 2, k % 2) for k in range(2 * width - 2)]
        edges = [edge for low, high in pairwise(layers) for edge in product(low, high)]
        gates: list[int] = []
        standing_conflicts: list[tuple[int, int]] = []  # a node, and how many it needs
        for tick in range(ticks):
            # The gate waits for the previous gate and for the bottom of the tower. It releases
            # the triggers, which overrule the tower at the drivers, which turn its top layer.
            side = tick % 2
            gate = group(1, side)
            triggers = group(width + 1, 1 - side)
            drivers = group(width, side)
            for one, other in pairwise((layers[0], gate, triggers, drivers, layers[-1])):
                edges += product(one, other)
            gates.append(gate[0])
            for_gate = width + 1
            if tick == 0:
                for_gate += 1  # no earlier gate pushes it
            if tick == ticks - 1:
                for_gate -= 1  # no later gate holds it back
            standing_conflicts.append((gate[0], for_gate))
            standing_conflicts += [(trigger, width) for trigger in triggers]
        edges += pairwise(gates)
        # Anchors supply the standing conflicts, and hold each other too firmly ever to switch.
        size = isqrt((ticks + 1) // 2 * (width + 1) ** 2 + 1) + 1
        anchors = [group(size, colour) for colour in (0, 1)]
        edges += product(anchors[0], anchors[1])
        turns = [cycle(side) for side in anchors]
        for node, count in standing_conflicts:
            edges += [(node, anchor) for anchor in islice(turns[colours[node]], count)]
        lam = Fraction(1, (ticks + 2) * (width + 1))  # so small that any strict majority will do
        recipe = f"Case.clock({width}, {ticks})"
        nodes = range(len(colours))
        return cls(nodes, edges, dict(enumerate(colours)), lam, "minority", recipe=recipe)

    def with_rule(self, lam: Lambda) -> "Case":
        """The same coloured graph under another λ."""
        recipe = self.recipe and f"{self.recipe}.with_rule({str(lam)!r})"
        return replace(self, lam=lam, recipe=recipe)

    def with_attributes(
        self, *, weights: bool = False, stubborn: bool = False, thresholds: str | None = None
    ) -> "Case":
        """A plain case with weights of 1, with no node stubborn, or with its rule as thresholds."""
        if not self.is_plain:
            raise InputError("the case has weights, stubborn nodes or thresholds already")
        features = Features.of(None, stubborn, thresholds)
        shares = None
        if features.thresholds and self.rule.lam is not None:
            shares = dict.fromkeys(self.nodes, features.equal_shares((1 + self.rule.lam) / 2))
        elif features.thresholds:
            shares = {
                node: features.equal_shares(Fraction(degree // 2 + 1, max(1, degree)))
                for node, degree in self._degrees().items()
            }
        call = f"with_attributes({weights=}, {stubborn=}, {thresholds=})"
        return replace(
            self,
            weights=[1] * len(self.edges) if weights else None,
            stubborn=[] if stubborn else None,
            thresholds=shares,
            recipe=self.recipe and f"{self.recipe}.{call}",
        )

    def renamed(self, names: Mapping[Hashable, Hashable]) -> "Case":
        """The same case on other labels."""
        return replace(
            self,
            nodes=[names[node] for node in self.nodes],
            edges=[(names[u], names[v]) for u, v in self.edges],
            colours={names[node]: colour for node, colour in self.colours.items()},
            stubborn=self.stubborn and [names[node] for node in self.stubborn],
            thresholds=self.thresholds and {names[v]: pair for v, pair in self.thresholds.items()},
            recipe=None,
        )


def _checked_weights(weights: Any, edges: int) -> list[int]:
    is_list = isinstance(weights, Collection) and not isinstance(weights, str | Mapping | Set)
    if not is_list or len(weights) != edges:
        raise InputError(f"weights={quote(weights)} is not a list with a number for each edge")
    for weight in weights:
        if not isinstance(weight, int | Integral) or weight == 0:
            raise InputError(f"the weight {quote(weight)} is not a whole number other than 0")
    return list(map(int, weights))


def _checked_shares(node: Hashable, pair: object) -> Shares:
    if not isinstance(pair, tuple | list) or len(pair) != 2:
        raise InputError(f"node {quote(node)} has thresholds {quote(pair)}: give two shares")
    return _checked_share(pair[0]), _checked_share(pair[1])


def _checked_share(share: Any) -> Fraction | None:
    if share is None or (type(share) is Fraction and 0 <= share.numerator <= share.denominator):
        return share
    return unit_share("a threshold", share)


def _needed(share: Fraction, degree: int) -> int:
    return -(-share.numerator * degree // share.denominator)


def part(case: Case, nodes: Sequence[Hashable], edges: Iterable[int]) -> Case:
    """The case on these nodes and the edges with these numbers, each in the given order."""
    kept = set(nodes)
    numbers = [k for k in edges if kept.issuperset(case.edges[k])]
    return replace(
        case,
        nodes=nodes,
        edges=[case.edges[k] for k in numbers],
        colours={node: colour for node, colour in case.colours.items() if node in kept},
        weights=case.weights and [case.weights[k] for k in numbers],
        stubborn=case.stubborn and [node for node in case.stubborn if node in kept],
        thresholds=case.thresholds and {node: case.thresholds[node] for node in nodes},
        recipe=None,
    )


def scrambled(case: Case, labels: str, chance: random.Random) -> Case:
    """Nodes, edges and colours each in an order of their own, on 0 … n−1, integers or strings."""
    n, m = len(case.nodes), len(case.edges)
    numbers = chance.sample(range(n) if labels == "permuted" else range(-n, 10 * n), n)
    names: list[Hashable] = [f"v{number}" if labels == "strings" else number for number in numbers]
    case = case.renamed(dict(zip(case.nodes, names, strict=True)))
    case = part(case, case.nodes, chance.sample(range(m), m))
    return replace(case, colours=dict(chance.sample(list(case.colours.items()), n)))


def ties(max_degree: int) -> Iterator[tuple[int, int, Fraction]]:
    """Each degree and number of conflicts, with the λ at which that is exactly the threshold."""
    for degree in range(3, max_degree + 1):
        for conflicts in range(degree // 2 + 1, degree):
            yield degree, conflicts, Fraction(2 * conflicts - degree, degree)


def _wrapped(items: Iterable[str]) -> str:
    """Items with commas between them, on lines that break only there."""
    lines = [""]
    for item in items:
        if lines[-1] and len(lines[-1] + item) > _LINE_WIDTH:
            lines.append("")
        lines[-1] += f"{item}, "
    return "\n        ".join(map(str.rstrip, lines)).removesuffix(",")
