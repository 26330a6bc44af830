"""The process as it is defined, with no counters or thresholds and none of the model's code."""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from copy import copy
from fractions import Fraction
from typing import Any


class Reference:
    """A coloured network under Rule II, or under Rule I if ``lam`` is None.

    ``weights`` has a number for each edge. ``shares`` has, for the nodes that do not follow the
    rule, the share of the degree that they need to leave colour 0 and colour 1, or None for never.
    """

    def __init__(
        self,
        edges: Sequence[tuple[Hashable, Hashable]],
        colours: Mapping[Any, int],
        lam: Fraction | None,
        process: str,
        *,
        weights: Iterable[int] | None = None,
        stubborn: Iterable[Hashable] | None = None,
        shares: Mapping[Any, tuple[Fraction | None, Fraction | None]] | None = None,
    ) -> None:
        self.colours: dict[Hashable, int] = dict(colours)
        self.lam = lam
        self.process = process
        self.is_weighted = weights is not None
        self.stubborn = set(stubborn or ())
        self.shares = shares or {}
        self.neighbours: dict[Hashable, dict[Hashable, int]] = {node: {} for node in colours}
        for (u, v), weight in zip(edges, weights or [1] * len(edges), strict=True):
            self.neighbours[u][v] = self.neighbours[v][u] = weight

    def recoloured(self, colours: Mapping[Any, int]) -> "Reference":
        """The same network in other colours."""
        other = copy(self)
        other.colours = dict(colours)
        return other

    def degree(self, node: Hashable) -> int:
        """The weight of the node's edges, whatever their signs."""
        return sum(map(abs, self.neighbours[node].values()))

    def conflicts(self, node: Hashable) -> int:
        """The weight of the edges to the other colour (majority), or to the same (minority).

        A negative weight reverses that.
        """
        conflicts = 0
        for other, weight in self.neighbours[node].items():
            should_agree = (self.process == "majority") == (weight > 0)
            if should_agree != (self.colours[other] == self.colours[node]):
                conflicts += abs(weight)
        return conflicts

    def enough(self, node: Hashable, colour: int, conflicts: int) -> bool:
        """Whether the node may leave this colour with so many conflicts.

        Rule I: conflicts > degree/2. Rule II: conflicts ≥ (1+λ)/2·degree. With a share of its own:
        conflicts ≥ share·degree. Isolated and stubborn nodes never switch.
        """
        degree = self.degree(node)
        if not degree or node in self.stubborn:
            return False
        if node in self.shares:
            share = self.shares[node][colour]
            return share is not None and share.denominator * conflicts >= share.numerator * degree
        if self.lam is None:
            return 2 * conflicts > degree
        top, bottom = self.lam.as_integer_ratio()
        return 2 * bottom * conflicts >= (bottom + top) * degree

    def may_switch(self, node: Hashable) -> bool:
        """Whether the node has enough conflicts."""
        return self.enough(node, self.colours[node], self.conflicts(node))

    def switchable(self) -> list[Hashable]:
        """Every node that may switch."""
        return [node for node in self.colours if self.may_switch(node)]

    def switch(self, node: Hashable) -> None:
        """Change the colour of the node."""
        self.colours[node] = 1 - self.colours[node]

    def rounds(self) -> Iterator[dict[Hashable, int]]:
        """The colourings after each synchronous round from here, up to the first that repeats."""
        state = self.recoloured(self.colours)
        seen = set()
        while (now := tuple(state.colours.values())) not in seen:
            seen.add(now)
            for node in state.switchable():
                state.switch(node)
            yield dict(state.colours)

    def explain(self, node: Hashable) -> str:
        """Why the node may or may not switch, with the numbers."""
        degree, colour = self.degree(node), self.colours[node]
        if not degree:
            return f"node {node!r} is isolated, and isolated nodes never switch"
        if node in self.stubborn:
            return f"node {node!r} is stubborn, and stubborn nodes never switch"
        sign = ">=" if self.may_switch(node) else "<"
        if node in self.shares:
            share = self.shares[node][colour]
            if share is None:
                return f"node {node!r} never leaves colour {colour}, by its thresholds"
            threshold = f"{share} * {degree} = {share * degree}, its threshold at colour {colour}"
        elif self.lam is None:
            sign = ">" if self.may_switch(node) else "<="
            threshold = f"{degree}/2"
        else:
            threshold = f"(1 + {self.lam})/2 * {degree} = {(1 + self.lam) / 2 * degree}"
        conflicts = self.conflicts(node)
        has = f"{conflicts} conflict(s) at degree {degree}"
        if self.is_weighted:
            has = f"conflicts of weight {conflicts} out of {degree}"
        return f"node {node!r} has {has}, and {conflicts} {sign} {threshold}"
