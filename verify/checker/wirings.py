"""Reading the wiring of a gadget, and checking a cycle of switches on which it stalls."""

import re
from string import ascii_uppercase

from . import fields
from .fields import Document, Rejected, field, integer, listed, require, show
from .sequences import ListedSequence

MAX_GROUPS = 1000
MAX_SHIFT = 9

_ENTRY = re.compile(r"([A-Z]+)([+-][0-9])?")
_CLASS = re.compile(r"([A-Z]+)([1-9][0-9]{0,3})")


def group_name(group: int) -> str:
    """A, B, …, Z, AA, AB, …"""
    before, last = divmod(group, 26)
    return (group_name(before - 1) if before else "") + ascii_uppercase[last]


class ListedWiring:
    """Class j of group g follows the group ``follows[g][j]``, with the shift ``shifts[g][j]``."""

    def __init__(self, document: Document) -> None:
        self.sequence = ListedSequence(document)
        lines = field(document, "wiring")
        require(isinstance(lines, dict), "the wiring must be an object")
        self.groups = integer(len(lines), "the number of groups", 1, MAX_GROUPS)
        self.index = {group_name(group): group for group in range(self.groups)}
        require(set(lines) == set(self.index), "the groups must be named A, B, C, … in turn")
        self.follows: list[list[int]] = []
        self.shifts: list[list[int]] = []
        for name in self.index:
            require(type(lines[name]) is str, f"the line of group {name} must be text")
            entries = listed(lines[name].split(), f"the line of group {name}", self.sequence.q)
            pairs = [self._entry(f"{name}{j}", entry) for j, entry in enumerate(entries, 1)]
            self.follows.append([upper for upper, _ in pairs])
            self.shifts.append([shift for _, shift in pairs])

    def _entry(self, name: str, entry: str) -> tuple[int, int]:
        match = _ENTRY.fullmatch(entry)
        if match is None or match[1] not in self.index:
            raise Rejected(f"class {name} follows {show(entry)}, which is no group and shift")
        return self.index[match[1]], int(match[2] or 0)

    def named(self, name: object) -> tuple[int, int]:
        """The group and the number, from 0, of a class such as B3."""
        match = _CLASS.fullmatch(name) if type(name) is str else None
        if match is None or match[1] not in self.index or int(match[2]) > self.sequence.q:
            raise Rejected(f"{show(name)} is no class of the wiring")
        return self.index[match[1]], int(match[2]) - 1

    def count(self, group: int, number: int, brackets: int) -> int:
        """The count of a class once its group has run so many brackets."""
        return self.sequence.occurrences(brackets, number) + self.shifts[group][number] - 1

    def word_length(self) -> int:
        """The most numbers that it takes to reach a class from group A."""
        reached = {0}
        length = 1
        while len(reached) < self.groups:
            further = {upper for group in reached for upper in self.follows[group]} - reached
            require(further, "some group cannot be reached from group A")
            reached |= further
            length += 1
        return length


def check_stall(document: Document) -> str:
    """Each switch [level, class, count] of the ``cycle`` waits for the next, and the last for the
    first. Levels run from 1 at the top."""
    wiring = ListedWiring(document)
    (claimed,) = fields.claim(document, "levels")
    levels = integer(claimed, "the claim's levels", 2, 10**6)
    cycle = []
    for switch in listed(field(document, "cycle"), "the cycle"):
        level, name, count = listed(switch, "a switch", 3)
        count = integer(count, "a count", -(10**18), 10**18)
        cycle.append((integer(level, "a level", 1, levels), *wiring.named(name), count))
    require(cycle, "the cycle is empty")
    for place, (level, group, number, count) in enumerate(cycle):
        next_level, next_group, next_number, next_count = cycle[(place + 1) % len(cycle)]
        is_input = next_level == level - 1 and next_group == wiring.follows[group][number]
        is_consumer = next_level == level + 1 and wiring.follows[next_group][next_number] == group
        needs_it = is_input and next_count <= wiring.count(next_group, next_number, count)
        is_needed = is_consumer and wiring.count(group, number, next_count) < count
        require(
            needs_it or is_needed, f"switch {place + 1} of the cycle does not wait for the next"
        )
    return (
        f"this wiring for ({wiring.sequence.p},{wiring.sequence.q}) stalls on {levels} levels: "
        f"{len(cycle)} of its switches wait for each other"
    )
