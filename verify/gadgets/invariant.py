"""The least inductive invariant of a wiring, which shows that it runs on any number of levels.

``leads[g, c % P, h] = e`` says: when a follower of group g makes its switch c, the levels below
have not made it wait for any switch beyond c + e of a follower of group h. docs/gadgets.md states
the three conditions (I1) to (I3) on such a table, and proves that they are enough. (I2) and (I3)
only ever raise entries, so the least table is a fixed point, and it fails if it breaks (I1).
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from math import ceil, lcm

import numpy as np

from ...model.constructions.wiring import Wiring
from ...model.graph import Array
from ...model.sequences import ControlSequence
from ...support.clock import Clock

SYMBOLS = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
"""In a document, an entry is the symbol at its distance from the least entry."""

MAX_ENTRIES = 33_000_000
MAX_COMPARISONS = 40 * 10**9
"""The checker's limits, which keep it within about a minute."""

_VECTOR = 32  # bytes that the processor handles at once
_SLICE = 200_000_000  # comparisons between two looks at the clock


@dataclass(frozen=True, eq=False)
class Invariant:
    """A wiring, and a table of leads that meets the three conditions."""

    wiring: Wiring
    leads: Array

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


def comparisons(sequence: ControlSequence, groups: int, period: int) -> int:
    """About how many pairs of entries one check of (I2) and (I3) compares."""
    span = lcm(period, sequence.period)
    return groups**2 * (span * sequence.p * sequence.q + period * groups)


def is_checkable(sequence: ControlSequence, groups: int, period: int) -> bool:
    """Whether a table of this shape is within the checker's limits."""
    return (
        groups**2 * period <= MAX_ENTRIES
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


def least_invariant(wiring: Wiring, period: int, clock: Clock) -> Invariant | None:
    """The least table with this period, if there is one. A timeout raises ``UndecidedError``."""
    follows = np.array(wiring.follows)
    leads = least_leads(wiring.sequence, follows, np.array(wiring.shifts), period, clock)
    return None if leads is None else Invariant(wiring, leads)


def least_leads(
    sequence: ControlSequence, follows: Array, shifts: Array, period: int, clock: Clock
) -> Array | None:
    """``least_invariant`` on plain arrays, for searches that try many wirings."""
    from .invariant_kernels import CYCLE, LOWEST, RAISED, UNCHANGED, chain_rows, push_upward

    groups = len(follows)
    span = lcm(period, sequence.period)
    brackets = np.arange(LOWEST, span - LOWEST + 1)
    occurrences = sequence.occurrences(brackets[:, None], np.arange(sequence.q))
    offsets = shifts - 1
    leads = np.full((groups, period, _VECTOR * ceil(groups / _VECTOR)), LOWEST, dtype=np.int8)
    leads[np.arange(groups), :, np.arange(groups)] = 0
    pending = np.ones((groups, period), dtype=bool)
    step = max(1, groups * _SLICE // comparisons(sequence, groups, period))

    def sweep(rule: Callable[..., int], *tables: Array) -> int:
        outcome = UNCHANGED
        for first in range(0, groups, step):
            clock.require_time("searching an invariant")
            outcome = max(outcome, rule(leads, pending, *tables, first, min(groups, first + step)))
            if outcome == CYCLE:
                break
        return outcome

    while pending.any():  # (I3) has gone over every row since the last change, or it is pending
        if sweep(push_upward, occurrences, follows, offsets) == CYCLE:
            return None
        outcome = RAISED
        while outcome == RAISED:
            outcome = sweep(chain_rows)
        if outcome == CYCLE:
            return None
    return leads[:, :, :groups]
