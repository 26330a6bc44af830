"""The process as it is defined, with no counters or thresholds and none of the model's code."""

from collections.abc import Hashable, Iterable, Mapping
from fractions import Fraction
from typing import Any


class Reference:
    """A coloured graph under Rule II, or under Rule I if ``lam`` is None."""

    def __init__(
        self,
        edges: Iterable[tuple[Hashable, Hashable]],
        colours: Mapping[Any, int],
        lam: Fraction | None,
        process: str,
    ) -> None:
        self.colours: dict[Hashable, int] = dict(colours)
        self.lam = lam
        self.process = process
        self.neighbours: dict[Hashable, list[Hashable]] = {node: [] for node in colours}
        for u, v in edges:
            self.neighbours[u].append(v)
            self.neighbours[v].append(u)

    def conflicts(self, node: Hashable) -> int:
        """The neighbours of the other colour (majority), or of the same colour (minority)."""
        same = sum(self.colours[other] == self.colours[node] for other in self.neighbours[node])
        return same if self.process == "minority" else len(self.neighbours[node]) - same

    def enough(self, conflicts: int, degree: int) -> bool:
        """Rule I: conflicts > degree/2. Rule II: degree > 0, and conflicts ≥ (1+λ)/2·degree."""
        if self.lam is None:
            return 2 * conflicts > degree
        top, bottom = self.lam.as_integer_ratio()
        return degree > 0 and 2 * bottom * conflicts >= (bottom + top) * degree

    def may_switch(self, node: Hashable) -> bool:
        """Whether the node has enough conflicts."""
        return self.enough(self.conflicts(node), len(self.neighbours[node]))

    def switchable(self) -> list[Hashable]:
        """Every node that may switch."""
        return [node for node in self.colours if self.may_switch(node)]

    def switch(self, node: Hashable) -> None:
        """Change the colour of the node."""
        self.colours[node] = 1 - self.colours[node]

    def explain(self, node: Hashable) -> str:
        """Why the node may or may not switch, with the numbers."""
        degree = len(self.neighbours[node])
        if not degree:
            return f"node {node!r} is isolated, and isolated nodes never switch"
        conflicts = self.conflicts(node)
        if self.lam is None:
            sign = ">" if self.may_switch(node) else "<="
            threshold = f"{degree}/2"
        else:
            sign = ">=" if self.may_switch(node) else "<"
            threshold = f"(1 + {self.lam})/2 * {degree} = {(1 + self.lam) / 2 * degree}"
        return (
            f"node {node!r} has {conflicts} conflict(s) at degree {degree}, "
            f"and {conflicts} {sign} {threshold}"
        )
