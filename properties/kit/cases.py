"""Inputs for a simulator, built so that a mistake shows in whatever order it switches nodes."""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import cycle, islice, pairwise, product
from math import isqrt

from ...model.rule import Number, process_name, proportional
from ...support.arguments import whole
from ...support.errors import InputError, quote


@dataclass(frozen=True, repr=False)
class Case:
    """A coloured graph, λ and a process. The graph gets its nodes and edges in the order given."""

    nodes: Sequence[Hashable]
    edges: Sequence[tuple[Hashable, Hashable]]
    colours: Mapping[Hashable, int]
    lam: Number
    process: str
    recipe: str | None = field(default=None, compare=False, kw_only=True)

    def __post_init__(self) -> None:
        object.__setattr__(self, "lam", proportional(self.lam))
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

    def __repr__(self) -> str:
        return self.recipe or self.literal()

    def literal(self) -> str:
        """Python text that builds this case."""
        colours = (f"{node!r}: {colour}" for node, colour in self.colours.items())
        return (
            f"Case(\n    nodes=[{_wrapped(map(repr, self.nodes))}],\n"
            f"    edges=[{_wrapped(map(repr, self.edges))}],\n"
            f"    colours={{{_wrapped(colours)}}},\n"
            f"    lam={str(self.lam)!r},\n    process={self.process!r},\n)"
        )

    @classmethod
    def poised(cls, degree: int, conflicts: int, lam: Number, process: str) -> "Case":
        """Node 0 has this degree and this many conflicts, and no other node can ever switch."""
        degree = whole("degree", degree, 1, 100_000)
        conflicts = whole("conflicts", conflicts, 0, degree)
        around = range(1, degree + 1)
        colours = {0: 0} | {v: int(v <= conflicts) for v in around}
        # Each neighbour agrees with an anchor of its own colour, so half its edges are calm.
        anchors = {c: degree + 1 + k for k, c in enumerate(sorted({colours[v] for v in around}))}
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
        width, ticks = whole("width", width, 2, 30), whole("ticks", ticks, 1, 31)
        if ticks % 2 == 0:
            raise InputError(f"ticks={ticks} is not allowed: give an odd number")
        colours: list[int] = []

        def group(size: int, colour: int) -> range:
            colours.extend([colour] * size)
            return range(len(colours) - size, len(colours))

        layers = [group((k + 3) // 2, k % 2) for k in range(2 * width - 2)]
        edges = [edge for low, high in pairwise(layers) for edge in product(low, high)]
        gates, pulled = [], list[tuple[int, int]]()
        for tick in range(ticks):
            # The gate waits for the previous gate and for the bottom of the tower. It releases
            # the triggers, which overrule the tower at the drivers, which turn its top layer.
            side = tick % 2
            gate, triggers, drivers = group(1, side), group(width + 1, 1 - side), group(width, side)
            for one, other in pairwise((layers[0], gate, triggers, drivers, layers[-1])):
                edges += product(one, other)
            gates.append(gate[0])
            pulled += [(gate[0], width + 1 + (tick == 0) - (tick == ticks - 1))]
            pulled += [(trigger, width) for trigger in triggers]
        edges += pairwise(gates)
        # Anchors supply the standing conflicts, and hold each other too firmly ever to switch.
        size = isqrt((ticks + 1) // 2 * (width + 1) ** 2 + 1) + 1
        anchors = [group(size, colour) for colour in (0, 1)]
        edges += product(anchors[0], anchors[1])
        turns = [cycle(side) for side in anchors]
        edges += [(v, u) for v, count in pulled for u in islice(turns[colours[v]], count)]
        lam = Fraction(1, (ticks + 2) * (width + 1))  # so small that any strict majority will do
        recipe = f"Case.clock({width}, {ticks})"
        nodes = range(len(colours))
        return cls(nodes, edges, dict(enumerate(colours)), lam, "minority", recipe=recipe)

    def renamed(self, names: Mapping[Hashable, Hashable]) -> "Case":
        """The same case on other labels."""
        edges = [(names[u], names[v]) for u, v in self.edges]
        colours = {names[node]: colour for node, colour in self.colours.items()}
        return Case([names[node] for node in self.nodes], edges, colours, self.lam, self.process)


def ties(max_degree: int) -> Iterator[tuple[int, int, Fraction]]:
    """Each degree and number of conflicts, with the λ at which that is exactly the threshold."""
    for degree in range(3, max_degree + 1):
        for conflicts in range(degree // 2 + 1, degree):
            yield degree, conflicts, Fraction(2 * conflicts - degree, degree)


def _wrapped(items: Iterable[str]) -> str:
    """Items with commas between them, on lines that break only there."""
    lines = [""]
    for item in items:
        if lines[-1] and len(lines[-1] + item) > 80:
            lines.append("")
        lines[-1] += f"{item}, "
    return "\n        ".join(map(str.rstrip, lines)).removesuffix(",")
