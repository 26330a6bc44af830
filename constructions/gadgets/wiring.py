"""How a control gadget joins one level to the next. docs/gadgets.md has the definitions.

A level has *groups* A, B, C, … of q classes each, such as A1 to Aq. A group *runs a bracket* when
its classes with those numbers switch. Each class *follows* one group of the level above, whose q
classes are its inputs. With the *shift* σ, it makes its switch number k when that group has run
exactly k − 1 + σ brackets.

The code numbers a class's switches by those brackets: its *count* is k − 1 + σ after switch k.
"""

from collections.abc import Collection
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import floor
from string import ascii_uppercase
from typing import Any, Self

import numpy as np

from ...model.graph import Array
from ...model.sequences import ControlSequence

Table = tuple[tuple[int, ...], ...]


def group_name(group: int) -> str:
    """A, B, …, Z, AA, AB, … for the groups 0, 1, …"""
    before, last = divmod(group, len(ascii_uppercase))
    return (group_name(before - 1) if before else "") + ascii_uppercase[last]


@dataclass(frozen=True, repr=False)
class Wiring:
    """The links between two levels: for each class, the group that it follows and its shift.

    Parameters
    ----------
    sequence
        The control sequence that every group runs.
    follows
        ``follows[g][j]`` is the group that class j+1 of group g follows. Groups run from 0.
    shifts
        ``shifts[g][j]`` is the shift of that class.

    Examples
    --------
    >>> wiring = sb.gadget(3, 5).wiring
    >>> wiring.classes
    25
    >>> wiring.spelled()["A"]
    'A B C D E+1'
    """

    sequence: ControlSequence
    follows: Table
    shifts: Table

    @classmethod
    def of_arrays(cls, sequence: ControlSequence, follows: Array, shifts: Array) -> Self:
        """The wiring with these tables."""
        return cls(sequence, _frozen(follows), _frozen(shifts))

    @classmethod
    def of_shift(cls, sequence: ControlSequence, shifted: Collection[int]) -> Self:
        """The paper's wiring: the classes with number j follow the j-th of q groups."""
        shifts = [int(number in shifted) for number in range(1, sequence.q + 1)]
        return cls.of_words(sequence, 2, np.array(shifts))

    @classmethod
    def of_words(cls, sequence: ControlSequence, length: int, shifts: Array) -> Self:
        """Classes are the words of this length, and ``shifts`` goes by their last letter.

        A word belongs to the group of all its letters but the last, and follows the group of all
        its letters but the first.
        """
        groups = sequence.q ** (length - 1)
        words = np.arange(groups * sequence.q).reshape(groups, sequence.q)
        return cls.of_arrays(sequence, words % groups, np.tile(shifts, (groups, 1)))

    @property
    def q(self) -> int:
        """The classes of a group."""
        return self.sequence.q

    @property
    def groups(self) -> int:
        """The groups of a level, per colour."""
        return len(self.follows)

    @property
    def classes(self) -> int:
        """The classes of a level, per colour. Class j+1 of group g has the index g·q + j."""
        return self.groups * self.q

    @cached_property
    def followers(self) -> list[list[int]]:
        """For each group, the classes of the level below that follow it."""
        found: list[list[int]] = [[] for _ in self.follows]
        for index, group in enumerate(np.ravel(self.follows).tolist()):
            found[group].append(index)
        return found

    @property
    def is_regular(self) -> bool:
        """Whether every class has as many consumers as inputs, as in the paper."""
        return all(len(followers) == self.q for followers in self.followers)

    def layers_from(self, first: int) -> list[list[int]]:
        """The groups that are 0, 1, 2, … steps of following away from ``first``."""
        layers = []
        layer = [first]
        seen = {first}
        while layer:
            layers.append(layer)
            followed = dict.fromkeys(upper for group in layer for upper in self.follows[group])
            layer = [group for group in followed if group not in seen]
            seen.update(layer)
        return layers

    @cached_property
    def length(self) -> int:
        """The length of the words: each class is reached from group A by at most so many numbers.

        A word leads from a group to its class with the first number, from there to the group that
        this class follows, and so on. Words that lead to one class have been merged into it.
        """
        return len(self.layers_from(0))

    def class_name(self, index: int) -> str:
        """Such as B3, for class 3 of the second group."""
        group, column = divmod(index, self.q)
        return f"{group_name(group)}{column + 1}"

    def spelled(self) -> dict[str, str]:
        """For each group, what its classes follow, with their shifts: ``{"A": "A B C D E+1"}``."""
        lines = {}
        for group, (follows, shifts) in enumerate(zip(self.follows, self.shifts, strict=True)):
            entries = [
                group_name(upper) + (f"{shift:+}" if shift else "")
                for upper, shift in zip(follows, shifts, strict=True)
            ]
            lines[group_name(group)] = " ".join(entries)
        return lines

    def fields(self) -> dict[str, Any]:
        """The keys with which a document describes the wiring."""
        return {
            "p": self.sequence.p,
            "q": self.q,
            "brackets": [list(bracket) for bracket in self.sequence.brackets],
            "wiring": self.spelled(),
        }

    def counts_after(self, brackets: Array) -> Array:
        """The count of each class once its group has run so many brackets (last axis: class)."""
        return self.sequence.occurrences(brackets, self._columns) + self._offsets

    def brackets_at(self, counts: Array) -> Array:
        """The bracket in which each class reaches this count (last axis: class)."""
        return self.sequence.bracket_of(counts - self._offsets, self._columns)

    @cached_property
    def _columns(self) -> Array:
        return np.tile(np.arange(self.q), self.groups)

    @cached_property
    def _offsets(self) -> Array:
        return np.ravel(self.shifts) - 1

    def __repr__(self) -> str:
        return f"Wiring(p={self.sequence.p}, q={self.q}, groups={self.groups})"


def _frozen(table: Array) -> Table:
    return tuple(tuple(row) for row in table.tolist())


def mean_lags(sequence: ControlSequence) -> list[Fraction]:
    """For each number, how far its occurrences are behind those of the fastest, on average."""
    totals = sequence.counts.sum(axis=0).tolist()
    return [Fraction(max(totals) - total, sequence.period) for total in totals]


def centring_shifts(sequence: ControlSequence, rounding: Fraction = Fraction(0)) -> Array:
    """The shifts that bring all mean counts within 1 of each other.

    Each is a mean lag, plus ``rounding`` from [0, 1), rounded down.
    """
    return np.array([floor(lag + rounding) for lag in mean_lags(sequence)])
