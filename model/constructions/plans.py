"""What is known of a construction before it is built: its size, and its switches per stage."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

from .classes import ClassRun
from .families import Family


@dataclass(frozen=True)
class Plan:
    """A member of a family: ``count`` levels or blocks, whose top can switch ``drive`` times."""

    family: Family
    count: int
    drive: int

    def switches(self) -> Sequence[Fraction]:
        """The mean switches of a node at each stage, from the top down."""
        raise NotImplementedError

    def up_degrees(self) -> Sequence[Fraction]:
        """The mean up-degree at each stage, from the top down."""
        raise NotImplementedError

    def links(self) -> int:
        """The number of links."""
        raise NotImplementedError

    def steps(self) -> int:
        """At most how many class switches the schedule has."""
        raise NotImplementedError

    def stage_nodes(self) -> int:
        """The nodes of one stage."""
        raise NotImplementedError

    def nodes(self) -> int:
        """The nodes of the real graph."""
        raise NotImplementedError

    def edges(self) -> int:
        """The edges of the real graph."""
        raise NotImplementedError

    def construct(self, process: str) -> ClassRun:
        """The class graph and its schedule."""
        raise NotImplementedError

    def options(self) -> dict[str, int]:
        """The arguments of ``build`` that give this size."""
        raise NotImplementedError

    def growth(self) -> list[Fraction]:
        """For each stage, the growth in switches as a share of the ideal factor."""
        steps = pairwise(self.switches())
        return [after / before / self.family.factor if before else after for before, after in steps]

    def digits(self) -> int:
        """More than the digits of any size, degree or total."""
        family = self.family
        r, rho = math.log10(family.control_rate + 1), math.log10(family.relay_rate + 1)
        layers = family.relays if family.method == "blocks" else 1
        width = family.depth * math.log10(family.pair.q)
        degree = self.count * (family.depth * r + layers * rho + width)
        return int(degree + width + self.drive * rho / 2) + 20
