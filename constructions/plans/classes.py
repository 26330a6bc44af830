"""Class graphs: independent sets of like nodes, joined by biregular links."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from ...model.cps import Amount, NodeFlow
from ...model.graph import Array, Graph
from ...model.network import Network
from ...model.rule import Rule
from ...model.run import Run, replay
from ...support.result import document


class Link(NamedTuple):
    """Each node of ``lower`` has ``up`` neighbours in ``upper``, whose nodes each have ``down``."""

    lower: int
    upper: int
    up: int
    down: int


@dataclass
class ClassRun:
    """A class graph with its first colours, and the classes in switching order."""

    lam: Fraction
    process: str
    sizes: list[int] = field(default_factory=list)
    colours: list[int] = field(default_factory=list)
    links: list[Link] = field(default_factory=list)
    schedule: list[int] = field(default_factory=list)
    stages: list[list[int]] = field(default_factory=list)
    """The classes of each level, or the root of each block, from the top down."""
    names: list[str] = field(default_factory=list)
    """What a reader calls each class, such as ``B3 on level 2``."""
    levels: list[int] = field(default_factory=list)
    """The level or block of each class. Pseudo-levels count on upwards, and leaves downwards."""

    def add(self, size: int, colour: int, name: str | None = None, level: int = 0) -> int:
        """A new class."""
        self.levels.append(level)
        self.names.append(name or f"class {len(self.sizes)}")
        self.sizes.append(size)
        self.colours.append(colour)
        return len(self.sizes) - 1

    def join(self, lower: int, upper: int, up: int) -> None:
        """Give each node of ``lower`` this many neighbours in ``upper``."""
        self.links.append(Link(lower, upper, up, self.sizes[lower] * up // self.sizes[upper]))

    def agreeing(self, colour: int) -> int:
        """The colour that has no conflict with this one."""
        return colour ^ (self.process == "minority")

    def add_stack(self, driven: int, down: int, height: int, rate: Fraction) -> list[int]:
        """Pseudo-levels that let a class of down-degree ``down`` switch ``height`` times.

        Returns their classes from the top down. Switch number k replays the last k of them. The
        link above the first of these is still in conflict, and each switch puts the link below it,
        which the replay before had cleared, in conflict again.
        """
        stack = [driven]
        sizes = stack_sizes(self.sizes[driven], down, height, rate)
        for place, size in enumerate(sizes[1:], 1):
            conflicting = 1 - self.agreeing(self.colours[stack[-1]])
            name = f"pseudo-level {place} above {self.names[driven]}"
            stack.append(self.add(size, conflicting, name, self.levels[driven] - place))
            self.join(stack[-2], stack[-1], size)
        return stack[::-1]

    def degrees(self) -> list[int]:
        """The degree of the nodes of each class."""
        degrees = [0] * len(self.sizes)
        for lower, upper, up, down in self.links:
            degrees[lower] += up
            degrees[upper] += down
        return degrees

    def switches(self) -> int:
        """The switches of all nodes."""
        return sum(self.sizes[v] * count for v, count in Counter(self.schedule).items())

    def document(self) -> dict[str, Any]:
        """The ``class-run`` document."""
        return document(
            "class-run",
            **{"lambda": str(self.lam)},
            process=self.process,
            claim={"switches": str(self.switches())},
            names=self.names,
            sizes=[str(size) for size in self.sizes],
            links=[[lower, upper, str(up), str(down)] for lower, upper, up, down in self.links],
            colours=self.colours,
            schedule=self.schedule,
        )

    def weighted(self) -> Run:
        """The run, not yet checked, on one node for each class. A weight counts the real edges.

        Both the conflicts and the degree of a class are those of its nodes times their number. So
        it may switch just when they may.
        """
        graph = Graph.from_pairs(
            self.names,
            [(link.lower, link.upper) for link in self.links],
            weights=[self.sizes[link.lower] * link.up for link in self.links],
            format="construction",
            attributes={"level": self.levels, "class": self.names, "size": self.sizes},
        )
        graph = replace(graph, labels=graph.names)  # a user's wiring may name two classes alike
        network = Network(graph, Rule(self.lam), self.process)
        colours, schedule = np.array(self.colours, np.int8), np.array(self.schedule, np.int32)
        last = colours ^ np.bincount(schedule, minlength=graph.n) % 2
        return Run.on(network, colours, schedule, bool((network.surpluses(last) < 0).all()))

    def expanded(self) -> Run:
        """The real simple graph, with the run replayed on it node by node."""
        graph, colours, schedule = self.laid_out()
        return replay(Network(graph, Rule(self.lam), self.process), colours, schedule)

    def laid_out(self) -> tuple[Graph, Array, Array]:
        """The real simple graph, its colours, and its schedule, which is not yet checked."""
        first = np.concatenate(([0], np.cumsum(self.sizes)))
        parts = []
        for lower, upper, up, _ in self.links:
            # Dealing the lower nodes' edges round the upper class repeats none, as up ≤ its size.
            stubs = np.arange(self.sizes[lower] * up)
            ends = (first[lower] + stubs // up, first[upper] + stubs % self.sizes[upper])
            parts.append(np.column_stack(ends).astype(np.int32))
        attributes = {
            name: np.array(values, object).repeat(self.sizes).tolist()
            for name, values in (("level", self.levels), ("class", self.names))
        }
        graph = Graph.from_pairs(
            range(first[-1]), np.concatenate(parts), format="construction", attributes=attributes
        )
        order = np.array(self.schedule, dtype=np.int64)
        lengths = np.diff(first)[order]
        # The switch of a class becomes a run of consecutive nodes in the schedule.
        run_starts = np.cumsum(lengths) - lengths
        nodes = np.arange(lengths.sum()) + np.repeat(first[order] - run_starts, lengths)
        colours = np.repeat(self.colours, self.sizes)
        return graph, colours, nodes

    def flows(self) -> Iterator[NodeFlow]:
        """The CPS of the run as one node of each class sees it, without its 2-cycles."""
        around: list[dict[int, int]] = [{} for _ in self.sizes]
        for lower, upper, up, down in self.links:
            around[lower][upper] = up
            around[upper][lower] = down
        colours = list(self.colours)
        switches = Counter(self.schedule)
        created: set[tuple[int, int]] = set()  # (v, u): v made the present conflict with u
        passed: Counter[tuple[int, int]] = Counter()
        for v in self.schedule:
            for u in around[v]:
                if colours[u] == self.agreeing(colours[v]):
                    created.add((v, u))
                else:
                    if (u, v) in created:
                        passed[u, v] += 1
                    created -= {(u, v), (v, u)}
            colours[v] ^= 1
        for v, others in enumerate(around):
            inputs = Counter[Amount]()
            outputs = Counter[Amount]()
            for u, count in others.items():
                net = passed[u, v] - passed[v, u]
                if net > 0:
                    inputs[net] += count
                elif net < 0:
                    outputs[-net] += count
            yield NodeFlow(v, sum(others.values()), switches[v], inputs, outputs)


def up_degree(down: int, rate: Fraction, multiple: int = 1) -> int:
    """The least positive multiple that is at least ``rate`` times the down-degree."""
    return max(1, math.ceil(rate * down / multiple)) * multiple


def stack_sizes(size: int, down: int, height: int, rate: Fraction) -> list[int]:
    """The sizes of a driven class and its pseudo-levels. Adjacent ones are completely joined."""
    sizes = [down, size]
    for _ in range(height):
        sizes.append(up_degree(sizes[-2], rate))
    return sizes[1:]


def stack_edges(sizes: Sequence[int]) -> int:
    """The edges among pseudo-levels of these sizes."""
    return sum(lower * upper for lower, upper in pairwise(sizes))
