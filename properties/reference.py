"""The process as it is defined, with no counters or thresholds and none of the model's code."""

from collections.abc import Hashable, Iterable, Mapping
from fractions import Fraction


class Reference:
    """A coloured graph under Rule II."""

    def __init__(
        self,
        edges: Iterable[tuple[Hashable, Hashable]],
        colours: Mapping[Hashable, int],
        lam: Fraction,
        process: str,
    ) -> None:
        self.colours, self.lam, self.process = dict(colours), lam, process
        self.neighbours: dict[Hashable, list[Hashable]] = {node: [] for node in colours}
        for u, v in edges:
            self.neighbours[u].append(v)
            self.neighbours[v].append(u)

    def conflicts(self, node: Hashable) -> int:
        """The neighbours of the other colour (majority), or of the same colour (minority)."""
        same = sum(self.colours[other] == self.colours[node] for other in self.neighbours[node])
        return same if self.process == "minority" else len(self.neighbours[node]) - same

    def may_switch(self, node: Hashable) -> bool:
        """Whether the node has neighbours, and conflicts ≥ (1+λ)/2·degree."""
        degree, (top, bottom) = len(self.neighbours[node]), self.lam.as_integer_ratio()
        return degree > 0 and 2 * bottom * self.conflicts(node) >= (bottom + top) * degree

    def switchable(self) -> list[Hashable]:
        """Every node that may switch."""
        return [node for node in self.colours if self.may_switch(node)]

    def switch(self, node: Hashable) -> None:
        """Change the colour of the node."""
        self.colours[node] ^= 1

    def explain(self, node: Hashable) -> str:
        """Why the node may or may not switch, with the numbers."""
        degree, conflicts = len(self.neighbours[node]), self.conflicts(node)
        if not degree:
            return f"node {node!r} is isolated, and isolated nodes never switch"
        return (
            f"node {node!r} has {conflicts} conflict(s) at degree {degree}, and {conflicts} "
            f"{'>=' if self.may_switch(node) else '<'} (1 + {self.lam})/2 * {degree} "
            f"= {(1 + self.lam) / 2 * degree}"
        )
