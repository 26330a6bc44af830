"""Searching small wirings: first among words, and then by emptying one group after another.

Every step keeps an invariant, so the search can stop at any time. It uses integers and a seeded
generator only, so the same seed takes the same steps on every machine.
"""

import random
from bisect import bisect_left
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import count, takewhile
from math import lcm

import numpy as np

from ...model.constructions.spelling import MAX_GROUPS, MAX_SHIFT
from ...model.constructions.wiring import Wiring, centring_shifts, mean_lags
from ...model.graph import Array
from ...model.sequences import ControlSequence
from ...support.clock import Clock
from ...support.errors import UndecidedError
from .invariant import (
    Invariant,
    is_checkable,
    is_plausible,
    least_invariant,
    least_leads,
    natural_periods,
)

_ROUNDINGS = (Fraction(0), Fraction(1, 2))
"""Two ways to round the centring shifts. Trying all q of them found no shorter words."""

_MAX_PERIOD = 700
_CHEAP = 3_000_000
_AFFORDABLE = 20_000_000
_ONCE = 200_000_000
"""A longer period lets more wirings pass, and costs more steps for each table. A walk takes what is
cheap, and what is affordable once it is stuck. Words are few, so each may cost far more."""

_FAR = -3  # a lead below this constrains nothing nearby, so the walk does not reward it
_PATIENCE = 3  # moves for each class, after which the walk turns to another group
_STUCK = 15  # moves for each class without a gain, after which the period may cost more
_GIVE_UP = 500  # moves for each class without a gain, after which the walk ends
_DRAINING = 0.4  # the share of moves that take a follower from the victim
_NEIGHBOURS = 0.6  # the share of moves that go to a group which a sibling class already follows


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


def whole_words(sequence: ControlSequence, length: int, clock: Clock) -> Invariant | None:
    """The wiring of all words of this length, with shifts under which it has an invariant."""
    periods = periods_for(sequence, sequence.q ** (length - 1))[:length]
    for period in periods:
        for rounding in _ROUNDINGS:
            wiring = Wiring.of_words(sequence, length, centring_shifts(sequence, rounding))
            if found := least_invariant(wiring, period, clock):
                return found
    return None


def _binned_words(sequence: ControlSequence, length: int, bins: int) -> Iterator[Wiring]:
    """Words of which the first letter is known only roughly, as one of so many bins.

    Letters share a bin if their shifted counts have like means, or else if they are adjacent.
    """
    q = sequence.q
    tails = q ** (length - 2)
    words = np.arange(bins * tails)[:, None] % tails * q + np.arange(q)
    for rounding in _ROUNDINGS:
        shifts = centring_shifts(sequence, rounding)
        means = [
            shift - lag for shift, lag in zip(shifts.tolist(), mean_lags(sequence), strict=True)
        ]
        ranking = sorted(means)
        by_mean = np.array([bisect_left(ranking, mean) for mean in means])
        for rank in (by_mean, np.arange(q)) if 1 < bins < q else (np.arange(q),):
            follows = (rank * bins // q)[words // tails] * tails + words % tails
            if len(np.unique(follows)) == len(follows):
                yield Wiring.of_arrays(sequence, follows, np.tile(shifts, (len(follows), 1)))


def smallest_words(sequence: ControlSequence, clock: Clock) -> Invariant | None:
    """The first wiring of words that has an invariant, in rising order of size."""
    for length in count(2):
        for bins in range(1 if length == 2 else 2, sequence.q + 1):
            groups = bins * sequence.q ** (length - 2)
            periods = periods_for(sequence, groups)
            if groups > MAX_GROUPS or not periods:
                return None
            # Words of K letters have needed the period of K − 2 levels. More is tried if cheap.
            needed = periods[: length - 1][-1]
            period = max(
                needed, _longest_period(sequence, groups, _ONCE if length > 2 else _CHEAP)
            )
            for wiring in _binned_words(sequence, length, bins):
                if found := least_invariant(wiring, period, clock):
                    shorter = periods[: periods.index(period)]
                    return shortest_invariant(wiring, shorter, clock) or found
    raise AssertionError("count() never ends")


def _longest_period(sequence: ControlSequence, groups: int, budget: int) -> int:
    """The longest period at which a round of (I2), the slower rule, fits into so many steps."""

    def steps(period: int) -> int:
        return groups**2 * lcm(period, sequence.period) * sequence.q

    return max((p for p in periods_for(sequence, groups) if steps(p) <= budget), default=1)


class Walk:
    """A random walk among the wirings that have an invariant, which drains one group at a time.

    A move lets one class follow another group. Moves out of the *victim* group are always kept,
    and the victim goes once nothing follows it. Other moves are kept if they force no more order
    on the switches than before, give or take a little, which makes room for later ones.
    """

    def __init__(self, start: Invariant, seed: int, clock: Clock) -> None:
        self.sequence = start.wiring.sequence
        self.follows = np.array(start.wiring.follows)
        self.shifts = np.array(start.wiring.shifts)
        self.leads = start.leads
        self.random = random.Random(seed)
        self.clock = clock
        self.moves = 0
        self.last_gain = 0
        """The move with which a group last went."""

    @property
    def groups(self) -> int:
        return len(self.follows)

    @property
    def period(self) -> int:
        return int(self.leads.shape[1])

    def result(self) -> Invariant:
        """The present wiring, with the group first from which the words are shortest."""
        wiring = Wiring.of_arrays(self.sequence, self.follows, self.shifts)
        layers = min((wiring.layers_from(group) for group in range(self.groups)), key=len)
        order = np.concatenate(layers)
        follows, shifts, leads = self._restricted(order)
        return Invariant(Wiring.of_arrays(self.sequence, follows, shifts), leads)

    def shrink(self, goal: int = 1) -> None:
        """Walk until only ``goal`` groups are left, the time is up, or progress has long ceased."""
        with suppress(UndecidedError):
            while self.groups > goal and self.moves - self.last_gain < _GIVE_UP * self.follows.size:
                self._lengthen_period()
                self._drain()

    def _lengthen_period(self) -> None:
        is_stuck = self.moves - self.last_gain > _STUCK * self.follows.size
        period = _longest_period(self.sequence, self.groups, _AFFORDABLE if is_stuck else _CHEAP)
        if period > self.period:
            leads = least_leads(self.sequence, self.follows, self.shifts, period, self.clock)
            if leads is not None:
                self.leads = leads

    def _drain(self) -> None:
        """Walk until a group has gone, or the victim has resisted for long enough."""
        groups = self.groups
        followers = np.bincount(self.follows.ravel()).tolist()
        victim = min(range(groups), key=lambda g: followers[g] + self.random.randrange(3))
        for _ in range(_PATIENCE * self.follows.size):
            if self.groups < groups:
                return
            self.moves += 1
            self._move(victim)

    def _move(self, victim: int) -> None:
        draining = self.random.random() < _DRAINING
        if draining:
            choices = [
                (g, j) for g, j in np.argwhere(self.follows == victim).tolist() if g != victim
            ]
            group, column = self.random.choice(choices)
        else:
            group, column = divmod(self.random.randrange(self.follows.size), self.sequence.q)
        old = self.follows[group, column]
        if self.random.random() < _NEIGHBOURS:
            new = self.follows[self.random.randrange(self.groups), column]
        else:
            new = self.random.randrange(self.groups)
        if new in (old, victim):
            return
        follows = self.follows.copy()
        shifts = self.shifts.copy()
        follows[group, column] = new
        shifts[group, column] += self._head_start(old, new)
        if abs(shifts[group, column]) > MAX_SHIFT:
            return
        if not is_plausible(self.sequence, follows, shifts, group, self.leads, self.clock):
            return
        leads = least_leads(self.sequence, follows, shifts, self.period, self.clock)
        if leads is None:
            return
        tolerance = self.random.randrange(self.groups * self.period // 8 + 1)
        if draining or _forced_order(leads) <= _forced_order(self.leads) + tolerance:
            self.follows, self.shifts, self.leads = follows, shifts, leads
            self._drop_unreached(new)

    def _head_start(self, old: int, new: int) -> int:
        """By how many brackets group ``new`` is ahead of ``old``, rounded with a little noise."""
        twice = int(self.leads[old, :, new].sum()) - int(self.leads[new, :, old].sum())
        noise = self.random.randint(-self.period // 2, self.period // 2)
        return (twice + self.period + noise) // (2 * self.period)

    def _drop_unreached(self, start: int) -> None:
        """Keep a smallest set of groups that follow only each other. It is a gadget by itself."""
        wiring = Wiring.of_arrays(self.sequence, self.follows, self.shifts)
        reached = np.concatenate(wiring.layers_from(start))
        kept = min((np.concatenate(wiring.layers_from(group)) for group in reached), key=len)
        if len(kept) < self.groups:
            self.follows, self.shifts, self.leads = self._restricted(np.sort(kept))
            self.last_gain = self.moves

    def _restricted(self, kept: Array) -> tuple[Array, Array, Array]:
        """The tables of these groups alone, numbered in this order."""
        renumbered = np.zeros(self.groups, dtype=np.int64)
        renumbered[kept] = np.arange(len(kept))
        return renumbered[self.follows[kept]], self.shifts[kept], self.leads[kept][:, :, kept]


def _forced_order(leads: Array) -> int:
    return int(np.maximum(leads, _FAR).sum(dtype=np.int64))
