"""Graphs from a lossless gadget: levels between a top that never switches and a layer of leaves.

Level 0 is the top. A consistent state (see states.py) holds, with each switch, all that this switch
waits for. If the wiring never stalls, such a state leads to any greater one by legal switches: make
the missing ones in an order that respects the waiting. The run goes from the least consistent state
with a given top to the greatest, so its size is known before it is built.

From level to level, the edges fall by the factor r and the nodes by √r. So all levels together have
a constant times the nodes of the top. There are about as many leaves: nodes of degree 1 that repeat
the switches of the lowest level. docs/gadget-proofs.md has the count.
"""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...model.graph import Array
from ...support.errors import CheckError
from ..gadgets.wiring import Wiring
from .classes import ClassRun
from .plan import Plan
from .states import States
from .words_kernel import run_until_stuck

_MOMENTS = 24
"""How many states of the top are tried. The one that lasts longest is taken."""

_GOLDEN_STEP = 0.6180339887  # spreads the moments evenly, and in step with no period


class _Level(NamedTuple):
    size: int
    """The nodes of each class."""
    ups: list[int]
    """For each class, a node's neighbours in each input. The top has none."""


@dataclass(frozen=True)
class WordPlan(Plan):
    """``count`` levels that switch, below the top. ``drive`` is 0, as the top never switches."""

    wiring: Wiring

    @cached_property
    def ends(self) -> tuple[Array, Array]:
        """The first state and the last, each as [level, class]."""
        states = States(self.wiring)
        levels = self.count + 1
        top_period = self.wiring.sequence.turns / float(self.family.pair.mu) ** self.count
        moments = (np.arange(_MOMENTS) * _GOLDEN_STEP % 1 * top_period).astype(np.int64)
        bottoms = np.repeat(moments[:, None], self.wiring.classes, axis=1)
        tops = states.settled(levels, self.count, bottoms, least=True)[0]
        first = states.settled(levels, 0, tops, least=True)
        last = states.settled(levels, 0, tops, least=False)
        longest = (last[-1] - first[-1]).sum(axis=1).argmax()
        return first[:, longest], last[:, longest]

    @cached_property
    def leaves(self) -> int:
        """The leaves of a node of the lowest level. All leaves are about as many as the top."""
        return math.isqrt(math.ceil(self.family.control_rate**self.count))

    @cached_property
    def levels(self) -> list[_Level]:
        """From the top down. A node has r neighbours above it for each one below.

        A regular wiring joins each class completely to its inputs. In any other, the classes
        differ in their down-degrees, and those with less need get thinner links.
        """
        wiring = self.wiring
        rate = self.family.control_rate
        size = max(1, math.isqrt(math.ceil(rate * self.leaves**2)) // wiring.q)
        downs = [self.leaves] * wiring.classes
        levels = []
        for _ in range(self.count):
            need = {down: math.ceil(rate * down / wiring.q) for down in set(downs)}
            ups = [need[down] for down in downs]
            upper_size = max(ups)
            if not wiring.is_regular:  # whole multiples, so that the down-degrees are whole too
                ratio = math.ceil(Fraction(upper_size, size))
                ups = [ratio * math.ceil(Fraction(up, ratio)) for up in ups]
                upper_size = ratio * size
            levels.append(_Level(size, ups))
            by_group = [sum(ups[x] for x in followers) for followers in wiring.followers]
            downs = [total * size // upper_size for total in by_group for _ in range(wiring.q)]
            size = upper_size
        return [_Level(size, []), *reversed(levels)]

    def _made(self) -> list[int]:
        """For each level below the top, the switches of all its classes of one colour."""
        first, last = self.ends
        made: list[int] = (last - first)[1:].sum(axis=1).tolist()
        return made

    def switches(self) -> list[Fraction]:
        return [Fraction(made, self.wiring.classes) for made in self._made()]

    def total_switches(self) -> int:
        """The switches of all nodes."""
        made = self._made()
        in_levels = sum(n * level.size for n, level in zip(made, self.levels[1:], strict=True))
        return 2 * (in_levels + made[-1] * self.levels[-1].size * self.leaves)

    def up_degrees(self) -> list[Fraction]:
        return [Fraction(sum(level.ups), self.wiring.groups) for level in self.levels[1:]]

    def links(self) -> int:
        return 2 * self.wiring.classes * (self.count * self.wiring.q + 1)

    def steps(self) -> int:
        ideal = math.ceil(self.wiring.classes * self.family.factor**self.count)
        if ideal > 10**12:  # far beyond any limit, and the counts might not fit into 64 bits
            return ideal
        made = self._made()
        return 2 * (sum(made) + made[-1])

    def stage_nodes(self) -> int:
        return 2 * self.wiring.classes * self.levels[-1].size

    def nodes(self) -> int:
        in_levels = 2 * self.wiring.classes * sum(level.size for level in self.levels)
        return in_levels + self.stage_nodes() * self.leaves

    def edges(self) -> int:
        between = 2 * self.wiring.q * sum(level.size * sum(level.ups) for level in self.levels)
        return between + self.stage_nodes() * self.leaves

    def options(self) -> dict[str, int]:
        return {"levels": self.count}

    def digits(self) -> int:
        return int((self.count + 2) * math.log10(self.family.control_rate + 1)) + 20

    def construct(self, process: str) -> ClassRun:
        """Copy y of class x on level i gets the index 2·(i·classes + x) + y. Leaves come last."""
        run = ClassRun(self.family.lam, process)
        self._add_classes(run)
        self._add_links(run)
        run.schedule = self._schedule().tolist()
        return run

    def _add_classes(self, run: ClassRun) -> None:
        names = [self.wiring.class_name(x) for x in range(self.wiring.classes)]
        for index, (level, counts) in enumerate(
            zip(self.levels, self.ends[0].tolist(), strict=True)
        ):
            flip = index * run.agreeing(0)  # for minority, of every second level
            stage = [
                run.add(
                    level.size, (count + copy + flip) % 2, f"{name}{mark} on level {index}", index
                )
                for name, count in zip(names, counts, strict=True)
                for copy, mark in enumerate(("", "'"))
            ]
            if index:
                run.stages.append(stage)
        for v in run.stages[-1]:
            size = run.sizes[v] * self.leaves
            name = f"the leaves of {run.names[v]}"
            leaves = run.add(size, run.agreeing(run.colours[v]), name, run.levels[v] + 1)
            run.join(leaves, v, 1)

    def _add_links(self, run: ClassRun) -> None:
        wiring = self.wiring
        # A class takes the copy of an input whose colour is the one that the sequence counts on.
        crossed = ((np.array(wiring.shifts) - 1 + wiring.sequence.inverted) % 2).ravel().tolist()
        for index, level in enumerate(self.levels[1:], 1):
            for x, group in enumerate(np.ravel(wiring.follows).tolist()):
                lower = 2 * (index * wiring.classes + x)
                for y in range(group * wiring.q, (group + 1) * wiring.q):
                    upper = 2 * ((index - 1) * wiring.classes + y)
                    run.join(lower, upper + crossed[y], level.ups[x])
                    run.join(lower + 1, upper + 1 - crossed[y], level.ups[x])

    def _schedule(self) -> Array:
        wiring = self.wiring
        first, last = self.ends
        counts = first.copy()
        order = np.empty(self.steps(), dtype=np.int32)
        brackets = np.arange(wiring.sequence.period)[:, None]
        needs = wiring.counts_after(brackets)
        states = States(wiring)
        starts = np.append(states.starts, wiring.classes)
        run_until_stuck(
            counts, needs, wiring.sequence.turns, states.follows, states.by_followed, starts, order
        )
        if (counts != last).any():
            raise CheckError("the wiring stalled before its last state")
        return order
