"""The least inductive invariant of a wiring, which shows that it runs on any number of levels.

``leads[g, c % P, h] = e`` says: when a follower of group g makes its switch c, the levels below
have not made it wait for any switch beyond c + e of a follower of group h. docs/gadget-formats.md
states the three conditions (I1) to (I3) on such a table, and verify/coq/gadgets/Invariant.v proves
that they are enough. (I2) and (I3) only ever raise entries, so the least table is a fixed point,
and it fails if it breaks (I1).
"""

import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import takewhile
from math import ceil, gcd, lcm

import numpy as np

from ...model.graph import Array
from ...model.sequences import ControlSequence
from ...support.clock import Clock
from . import invariant_kernels as kernels
from .wiring import Wiring

SYMBOLS = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
"""In a document, an entry is the symbol at its distance from the least entry."""

MAX_ENTRIES = 33_000_000
MAX_COUNTS = 400_000
MAX_COMPARISONS = 40 * 10**9
"""The checker's limits, which keep it within a few minutes."""

_MAX_PERIOD = 1000
_COMPARISONS_A_SECOND = 1.5e9
_ROWS_A_SECOND = 3e5  # the checker compares a whole row at once, and each costs this much besides
_VECTOR = 32  # bytes that the processor handles at once
_SLICE = 200_000_000  # comparisons between two looks at the clock


@dataclass(frozen=True, eq=False)
class Invariant:
    """A wiring, and a table of leads that meets the three conditions."""

    wiring: Wiring
    leads: Array

    @classmethod
    def of_symbols(cls, wiring: Wiring, least: int, rows: list[list[str]]) -> "Invariant":
        """The table that ``fields`` wrote in this way."""
        entries = [[[SYMBOLS.index(symbol) for symbol in row] for row in group] for group in rows]
        return cls(wiring, np.array(entries, dtype=np.int8) + least)

    @property
    def period(self) -> int:
        """P: the table repeats after this many switches."""
        return int(self.leads.shape[1])

    def fields(self) -> dict[str, object]:
        """The keys with which a document gives the table: for each group, a string for each c."""
        least = int(self.leads.min())
        symbols = np.frombuffer(SYMBOLS.encode(), dtype=np.uint8)[self.leads - least]
        rows = [[row.tobytes().decode() for row in group] for group in symbols]
        return {"period": self.period, "least_lead": least, "leads": rows}


def span(sequence: ControlSequence, period: int) -> int:
    """The brackets after which the sequence repeats, and the table at c and at every count."""
    common = lcm(period, sequence.period)
    gained = common // sequence.period * sequence.turns  # by each count
    return common * period // gcd(period, gained)


def comparisons(sequence: ControlSequence, groups: int, period: int) -> int:
    """About how many pairs of entries one check of (I2) and (I3) compares."""
    return groups**2 * (span(sequence, period) * sequence.p * sequence.q + period * groups)


def checking_seconds(wiring: Wiring, period: int) -> float:
    """About how long the checker takes over a table for this wiring."""
    sequence = wiring.sequence
    rows = span(sequence, period) * wiring.groups * sequence.p
    entries = comparisons(sequence, wiring.groups, period)
    return rows / _ROWS_A_SECOND + entries / _COMPARISONS_A_SECOND


def is_checkable(sequence: ControlSequence, groups: int, period: int) -> bool:
    """Whether a table of this shape is within the checker's limits."""
    return (
        groups**2 * period <= MAX_ENTRIES
        and span(sequence, period) * sequence.q <= MAX_COUNTS
        and comparisons(sequence, groups, period) <= MAX_COMPARISONS
    )


def natural_periods(sequence: ControlSequence) -> Iterator[int]:
    """1, and then the period with which the order of switches repeats on each level further up.

    Other periods tell no more. For the paper's sequence with an odd p, these are the powers of p.
    """
    period = 1
    while True:
        yield period
        above = lcm(period, sequence.period) * sequence.p // sequence.q
        if above == period:
            return
        period = above


def periods_for(sequence: ControlSequence, groups: int) -> list[int]:
    """The periods at which a table for so many groups can be checked, in rising order."""
    periods = takewhile(lambda period: period <= _MAX_PERIOD, natural_periods(sequence))
    return [period for period in periods if is_checkable(sequence, groups, period)]


def shortest_invariant(wiring: Wiring, periods: list[int], clock: Clock) -> Invariant | None:
    """The invariant with the first of these periods that has one."""
    for period in periods:
        if found := least_invariant(wiring, period, clock):
            return found
    return None


def least_invariant(wiring: Wiring, period: int, clock: Clock) -> Invariant | None:
    """The least table with this period, if there is one.

    It raises ``UndecidedError`` once the time that is left would not be enough for the checker.
    """
    clock = clock.earlier(checking_seconds(wiring, period))
    follows = np.array(wiring.follows)
    leads = least_leads(wiring.sequence, follows, np.array(wiring.shifts), period, clock)
    return None if leads is None else Invariant(wiring, leads)


def least_leads(
    sequence: ControlSequence, follows: Array, shifts: Array, period: int, clock: Clock
) -> Array | None:
    """``least_invariant`` on plain arrays, for searches that try many wirings."""
    table = _Table(sequence, follows, shifts, period, clock)
    table.pending[:] = True
    while table.pending.any():
        if not (table.push_upward() and table.chain()):
            return None
    return table.leads[:, :, : len(follows)]


def is_plausible(
    sequence: ControlSequence,
    follows: Array,
    shifts: Array,
    changed: Array,
    old: Array,
    clock: Clock,
) -> bool:
    """A quick hint: whether the ``changed`` groups fit the ``old`` leads at first sight."""
    table = _Table(sequence, follows, shifts, old.shape[1], clock)
    table.leads[:, :, : len(follows)] = old
    table.pending[changed] = True
    return table.push_upward() and table.chain(most_sweeps=1)


@lru_cache(maxsize=8)
def _occurrences(sequence: ControlSequence, period: int, margin: int) -> Array:
    brackets = np.arange(-margin, span(sequence, period) + margin + 1)
    return sequence.occurrences(brackets[:, None], np.arange(sequence.q))


class _Table:
    """Leads on their way up to the fixed point. A row is ``pending`` until (I2) has used it."""

    def __init__(
        self, sequence: ControlSequence, follows: Array, shifts: Array, period: int, clock: Clock
    ) -> None:
        _, examples, self.lines = np.unique(
            [row.tobytes() for row in np.hstack((follows, shifts))],
            return_index=True,
            return_inverse=True,
        )
        self.follows = follows[examples]
        self.offsets = shifts[examples] - 1
        self.occurrences = _occurrences(sequence, period, -kernels.LOWEST)
        self.clock = clock
        groups = len(follows)
        self.slice = max(1, groups * _SLICE // comparisons(sequence, groups, period))
        width = _VECTOR * ceil(groups / _VECTOR)
        self.leads = np.full((groups, period, width), kernels.LOWEST, dtype=np.int8)
        self.leads[np.arange(groups), :, np.arange(groups)] = 0
        self.pending = np.zeros((groups, period), dtype=bool)

    def _sweep(self, rule: Callable[..., int], parts: int, *tables: Array) -> int:
        outcome = kernels.UNCHANGED
        for first in range(0, parts, self.slice):
            self.clock.require_time("searching an invariant")
            last = min(parts, first + self.slice)
            outcome = max(outcome, rule(self.leads, self.pending, *tables, first, last))
            if outcome == kernels.CYCLE:
                break
        return outcome

    def push_upward(self) -> bool:
        """Apply (I2) to the pending rows. False if that closes a cycle."""
        tables = (self.occurrences, self.lines, self.follows, self.offsets)
        outcome = self._sweep(kernels.push_upward, len(self.follows), *tables)
        return outcome != kernels.CYCLE

    def chain(self, most_sweeps: int = sys.maxsize) -> bool:
        """Apply (I3) until it raises nothing. False if that closes a cycle."""
        for _ in range(most_sweeps):
            outcome = self._sweep(kernels.chain_rows, len(self.leads))
            if outcome != kernels.RAISED:
                return outcome == kernels.UNCHANGED
        return True
