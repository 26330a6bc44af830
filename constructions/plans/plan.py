"""What is known of a construction before it is built: its size, and its switches per stage."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import pairwise

from ..families import Family
from .classes import ClassRun

_SPARE_DIGITS = 20  # for the rounding, the number of classes and the number of switches


@dataclass(frozen=True)
class Plan(ABC):
    """A member of a family: ``count`` levels or blocks, whose top can switch ``drive`` times."""

    family: Family
    count: int
    drive: int
    is_proved: bool = field(default=True, kw_only=True)
    """Whether the family is proved to have members of every size, which its exponent needs."""

    @abstractmethod
    def switches(self) -> Sequence[Fraction]:
        """The mean switches of a node at each stage, from the top down."""

    @abstractmethod
    def up_degrees(self) -> Sequence[Fraction]:
        """The mean up-degree at each stage, from the top down."""

    @abstractmethod
    def links(self) -> int:
        """The number of links."""

    @abstractmethod
    def steps(self) -> int:
        """At most how many class switches the schedule has."""

    @abstractmethod
    def stage_nodes(self) -> int:
        """The nodes of the lowest stage."""

    @abstractmethod
    def nodes(self) -> int:
        """The nodes of the real graph."""

    @abstractmethod
    def edges(self) -> int:
        """The edges of the real graph."""

    @abstractmethod
    def construct(self, process: str) -> ClassRun:
        """The class graph and its schedule."""

    @abstractmethod
    def options(self) -> dict[str, int]:
        """The arguments of ``build`` that give this size."""

    def growth(self) -> list[Fraction]:
        """For each stage, the growth in switches as a share of the ideal factor."""
        steps = pairwise(self.switches())
        return [after / before / self.family.factor if before else after for before, after in steps]

    def digits(self) -> int:
        """More than the digits of any size, degree or total."""
        family = self.family
        control_digits = math.log10(family.control_rate + 1)
        relay_digits = math.log10(family.relay_rate + 1)
        relay_layers = family.relays if family.method == "blocks" else 1
        width = family.depth * math.log10(family.pair.q)
        stage = family.depth * control_digits + relay_layers * relay_digits + width
        stack = self.drive * relay_digits / 2
        return int(self.count * stage + width + stack) + _SPARE_DIGITS
