"""Finding switches that wait for each other, which shows that a wiring stalls."""

from collections import deque
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from ...support.clock import Clock
from ...support.result import document
from ..gadgets.wiring import Wiring, group_name

MAX_SWITCHES = 600_000  # in one search
_TRIED_STARTS = 20  # events of the first cycle, from which a shorter one is looked for


class Switch(NamedTuple):
    """The switch with which a class reaches a count. Level 1 is the top."""

    level: int
    member: int
    reaches: int


class _Gate(NamedTuple):
    """Stands for many switches at once, so that a switch has two arcs and not 2q."""

    level: int
    group: int
    bracket: int
    of_followers: bool
    """Whether it is that switch of all the group's followers, or else the group's own bracket."""


_Event: TypeAlias = Switch | _Gate


@dataclass(frozen=True)
class Stall:
    """A cycle of switches on ``levels`` levels, each of which waits for the next."""

    wiring: Wiring
    levels: int
    cycle: list[Switch]

    def bracket_of(self, switch: Switch) -> int:
        """The bracket of its own group in which a switch is made."""
        counts = np.full(self.wiring.classes, switch.reaches)
        return int(self.wiring.brackets_at(counts)[switch.member])

    @property
    def bracket(self) -> int:
        """The bracket that a group of the lowest level but one cannot complete."""
        return self.cycle[0].reaches

    @property
    def group(self) -> int:
        """That group."""
        return int(np.ravel(self.wiring.follows)[self.cycle[0].member])

    def constraints(self) -> list[str]:
        """The cycle in words, a line for each switch."""
        lines = []
        for switch, awaited in zip(self.cycle, [*self.cycle[1:], self.cycle[0]], strict=True):
            role = "its input" if awaited.level < switch.level else "its consumer"
            lines.append(f"{self._name(switch)} waits for {role} {self._name(awaited)}")
        return lines

    def _name(self, switch: Switch) -> str:
        name = self.wiring.class_name(switch.member)
        return f"{name} (level {switch.level}, bracket {self.bracket_of(switch)})"

    def place(self) -> str:
        """Where it stalls, in words."""
        return (
            f"bracket {self.bracket} of group {group_name(self.group)} on level {self.levels - 1}"
        )

    def document(self) -> dict[str, Any]:
        """The ``gadget-stall`` document."""
        cycle = [[level, self.wiring.class_name(x), count] for level, x, count in self.cycle]
        claim = {"levels": self.levels}
        return document("gadget-stall", claim=claim, **self.wiring.fields(), cycle=cycle)


def find_stall(wiring: Wiring, levels: int, brackets: int, clock: Clock) -> Stall | None:
    """A stall among the switches that serve the first so many brackets of the lowest level."""
    waits = _waits(wiring, levels, brackets, clock)
    try:
        TopologicalSorter(waits).prepare()
    except CycleError as error:
        cycles = (_shortest_cycle(waits, event) for event in error.args[1][:_TRIED_STARTS])
        cycle = [event for event in min(cycles, key=len) if isinstance(event, Switch)]
    else:
        return None
    top = min(switch.level for switch in cycle)
    cycle = [switch._replace(level=switch.level - top + 1) for switch in cycle]
    first = cycle.index(max(cycle, key=lambda switch: (switch.level, switch.reaches)))
    return Stall(wiring, cycle[first].level, cycle[first:] + cycle[:first])


def _waits(wiring: Wiring, levels: int, brackets: int, clock: Clock) -> dict[_Event, list[_Event]]:
    """What each event waits for. A gate that is missing only hides cycles, and makes none."""
    follows = np.ravel(wiring.follows).tolist()
    waits: dict[_Event, list[_Event]] = {}
    first = 1
    last = brackets
    for level in range(levels, 0, -1):
        counts = np.arange(first, last + 1)[:, None]
        for count, own_brackets in enumerate(wiring.brackets_at(counts).tolist(), first):
            clock.require_time("searching a stall")
            for member, own in enumerate(own_brackets):
                switch = Switch(level, member, count)
                group = member // wiring.q
                waits[switch] = [
                    _Gate(level - 1, follows[member], count, of_followers=False),
                    _Gate(level, group, own - 1, of_followers=True),
                ]
                opened = [
                    _Gate(level, group, own, of_followers=False),
                    _Gate(level - 1, follows[member], count, of_followers=True),
                ]
                for gate in opened:
                    waits.setdefault(gate, []).append(switch)
        first = int(wiring.counts_after(np.array([first])).min())
        last = int(wiring.counts_after(np.array([last])).max())
    return waits


def _shortest_cycle(waits: dict[_Event, list[_Event]], start: _Event) -> list[_Event]:
    """A shortest cycle through an event that lies on one."""
    waiting: dict[_Event, _Event] = {}
    queue = deque([start])
    while start not in waiting:
        event = queue.popleft()
        for awaited in waits.get(event, ()):
            if awaited not in waiting:
                waiting[awaited] = event
                queue.append(awaited)
    backwards = [waiting[start]]
    while backwards[-1] != start:
        backwards.append(waiting[backwards[-1]])
    return backwards[::-1]
