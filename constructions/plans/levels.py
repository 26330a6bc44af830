"""The paper's levels, where some letters may reach the next level through relays.

A level has 2q groups (copy, letter) of q classes. A class with number j follows the group with
letter j of the level above: it makes its switch number k when that group has run exactly
k − 1 + σ(j) brackets. docs/gadget-proofs.md proves that the schedule below keeps to this.

Class j of a group has the other colour if p < j ≤ p+b. A shifted class follows the copy of its own
colour. Any other follows the other copy, and so starts switchable. A graph in which only some
letters have relays need not be bipartite, so the minority process cannot flip every second level.
Each link goes to the other copy instead.

The share of letters with relays in ``mixed`` is max(0, p−2b−2)/q. The claim `mixed-beats-relays`
checks that this beats f̂ for small pairs. With p/q near 1 it can fall just short, as for (42,44).
"""

from bisect import bisect_right
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import product
from typing import NamedTuple

from ..families import Family
from ..gadgets.wiring import group_name
from .classes import ClassRun, stack_edges, stack_sizes, up_degree
from .plan import Plan


@lru_cache(maxsize=16)
def _needs(family: Family) -> list[dict[int, int]]:
    """For each bracket of a period: the brackets that the group above each number must have run."""
    pair = family.pair
    shifted = set(family.shift)
    return [
        {j - 1: pair.occurrences(c, j) - 1 + (j in shifted) for j in pair.bracket(c)}
        for c in range(1, pair.q + 1)
    ]


class _Degrees(NamedTuple):
    """The degrees of a node on one level, by the letter of its group."""

    down: list[int]
    per_input: list[int]


@dataclass(frozen=True)
class LevelPlan(Plan):
    """``count`` levels. Every class of the top one has its own stack of pseudo-levels."""

    @cached_property
    def rounds(self) -> list[int]:
        """The brackets that every group of a level runs, from the top down."""
        pair = self.family.pair
        most_needed = [max(need.values()) for need in _needs(self.family)]
        rounds = [pair.brackets_within(self.drive)]
        for _ in range(self.count - 1):
            periods, rest = divmod(rounds[-1] - most_needed[0], pair.p)
            served = bisect_right(most_needed, rest + most_needed[0])
            rounds.append(max(0, periods * pair.q + served))
        return rounds

    @cached_property
    def degrees(self) -> list[_Degrees]:
        """The degrees of each level, from the bottom up."""
        family = self.family
        q = family.pair.q
        table = []
        down = [0] * q
        for _ in range(self.count):
            per_input = [up_degree(degree, family.control_rate / q) for degree in down]
            table.append(_Degrees(down, per_input))
            plain = sum(per_input)
            relayed = up_degree(plain, family.relay_rate)
            down = [relayed if x + 1 in family.relayed else plain for x in range(q)]
        return table

    @cached_property
    def size(self) -> int:
        """The nodes of a class: as few as a simple graph allows."""
        relayed = max(self.degrees[-1].down) if self.family.relayed else 0
        return max(*self.degrees[-2].per_input, relayed)

    def switches(self) -> list[Fraction]:
        return [rounds * self.family.pair.mu for rounds in self.rounds]

    def up_degrees(self) -> list[Fraction]:
        ups = [Fraction(sum(level.per_input)) for level in self.degrees[:-1]]
        tops = [up_degree(down, self.family.relay_rate) for down in self.degrees[-1].down]
        return [Fraction(sum(tops), len(tops)), *reversed(ups)]

    def links(self) -> int:
        q = self.family.pair.q
        between_levels = 2 * q * (q * q + len(self.family.relayed))
        in_stacks = 2 * q * q * self.drive
        return (self.count - 1) * between_levels + in_stacks

    def steps(self) -> int:
        pair = self.family.pair
        relayed = len(self.family.relayed)
        brackets = pair.q * sum(self.rounds[1:]) + relayed * sum(self.rounds[:-1])
        return 2 * pair.p * brackets + pair.q**2 * self.drive * (self.drive + 1)

    def _stacks(self) -> list[list[int]]:
        """The sizes of the stack above a class of the top level, by letter."""
        downs = self.degrees[-1].down
        rate = self.family.relay_rate
        sizes = {down: stack_sizes(self.size, down, self.drive, rate) for down in set(downs)}
        return [sizes[down] for down in downs]

    def stage_nodes(self) -> int:
        return 2 * self.family.pair.q**2 * self.size

    def nodes(self) -> int:
        q = self.family.pair.q
        letters = (self.count - 1) * (q + len(self.family.relayed))
        return 2 * q * (letters * self.size + sum(map(sum, self._stacks())))

    def edges(self) -> int:
        q = self.family.pair.q
        direct = sum(q * sum(level.per_input) for level in self.degrees[:-1])
        relayed = sum(level.down[x - 1] for level in self.degrees for x in self.family.relayed)
        return 2 * q * (self.size * (direct + relayed) + sum(map(stack_edges, self._stacks())))

    def options(self) -> dict[str, int]:
        return {"levels": self.count, "drive": self.drive}

    def construct(self, process: str) -> ClassRun:
        return _Builder(self, ClassRun(self.family.lam, process)).finished()


@dataclass
class _Groups:
    """Classes by [letter][copy][number], and the brackets that each letter has run."""

    classes: dict[int, list[list[int]]] = field(default_factory=dict)
    done: dict[int, int] = field(default_factory=dict)


@dataclass
class _Level:
    above: "_Level | None"
    groups: _Groups = field(default_factory=_Groups)
    relays: _Groups = field(default_factory=_Groups)
    opened: int = 0
    """Every group may run this bracket, and has run all before it."""


class _Builder:
    def __init__(self, plan: LevelPlan, run: ClassRun) -> None:
        self.plan = plan
        self.run = run
        self.pair = plan.family.pair
        self.needs = _needs(plan.family)
        self.stacks: dict[int, list[int]] = {}
        self.driven: dict[int, int] = {}
        self.levels: list[_Level] = []
        for index, degrees in enumerate(reversed(plan.degrees)):
            self._add_level(degrees, lowest=index == plan.count - 1)

    def _add_groups(self, groups: _Groups, letter: int, prefix: str = "") -> list[list[int]]:
        groups.classes[letter] = [[], []]
        level = len(self.levels)
        for (copy, mark), j in product(enumerate(("", "'")), range(1, self.pair.q + 1)):
            name = f"{prefix}{group_name(letter)}{j}{mark} on level {level}"
            colour = copy ^ self.pair.inverted(j)
            groups.classes[letter][copy].append(self.run.add(self.plan.size, colour, name, level))
        groups.done[letter] = 0
        return groups.classes[letter]

    def _add_level(self, degrees: _Degrees, *, lowest: bool) -> None:
        run = self.run
        family = self.plan.family
        q = self.pair.q
        down = degrees.down
        above = self.levels[-1] if self.levels else None
        level = _Level(above)
        shifted = set(family.shift)
        self.levels.append(level)
        run.stages.append([])
        for letter in range(q):
            groups = self._add_groups(level.groups, letter)
            run.stages[-1] += groups[0] + groups[1]
            relays = None
            if letter + 1 in family.relayed and not lowest:
                relays = self._add_groups(level.relays, letter, "the relay of ")
            for copy, j in product((0, 1), range(q)):
                v = groups[copy][j]
                if relays:
                    run.join(relays[run.agreeing(copy)][j], v, down[letter])
                if above is None:
                    stack = run.add_stack(v, down[letter], self.plan.drive, family.relay_rate)
                    self.stacks[v] = stack
                    self.driven[v] = 0
                    continue
                sources = above.relays.classes.get(j) or above.groups.classes[j]
                agreeing = run.agreeing(run.colours[v])
                # A class that is not shifted starts switchable, against the other colour.
                for source in sources[agreeing if j + 1 in shifted else 1 - agreeing]:
                    run.join(v, source, degrees.per_input[letter])

    def _next_bracket(self, groups: _Groups, letter: int) -> None:
        numbers = self.needs[groups.done[letter] % self.pair.q]
        groups.done[letter] += 1
        classes = [copy[j] for copy in groups.classes[letter] for j in numbers]
        if classes[0] not in self.stacks:
            self.run.schedule += classes
            return
        for v in classes:
            self.driven[v] += 1
            self.run.schedule += self.stacks[v][-self.driven[v] :]

    def _advance(self, level: _Level, letter: int, brackets: int) -> None:
        """Let a letter's groups catch up with an open round, once its relays have room."""
        if level.groups.done[letter] < brackets:
            if level.relays.done.get(letter, brackets) < brackets - 1:
                self._next_bracket(level.relays, letter)
            self._next_bracket(level.groups, letter)

    def _finish_round(self, level: _Level) -> None:
        for letter in range(self.pair.q):
            self._advance(level, letter, level.opened)

    def _open(self, level: _Level, last: int) -> None:
        """Open the rounds up to ``last``: bring the inputs of each to the state that it needs."""
        while level.opened < last:
            self._finish_round(level)
            periods, index = divmod(level.opened, self.pair.q)
            level.opened += 1
            if (above := level.above) is None:
                continue
            self._open(above, periods * self.pair.p + max(self.needs[index].values()))
            for letter, need in self.needs[index].items():
                brackets = periods * self.pair.p + need
                self._advance(above, letter, brackets)
                while above.relays.done.get(letter, brackets) < brackets:
                    self._next_bracket(above.relays, letter)

    def finished(self) -> ClassRun:
        for level, rounds in reversed(list(zip(self.levels, self.plan.rounds, strict=True))):
            self._open(level, rounds)
            self._finish_round(level)
        return self.run
