"""Making a wiring smaller, by emptying one group after another.

Every step keeps an invariant, so the search can stop at any time. It uses integers and a seeded
generator only, so the same seed takes the same steps on every machine.
"""

import random

import numpy as np

from ...model.graph import Array
from ...support.clock import Clock
from ...support.errors import UndecidedError
from .invariant import Invariant, is_plausible, least_leads, periods_for, span
from .spelling import MAX_SHIFT
from .wiring import Wiring

_CHEAP = 1_000_000
_AFFORDABLE = 10_000_000
"""A longer period lets more wirings pass, and costs more steps for each table. A walk takes what is
cheap, and what is affordable once it is stuck."""

_FAR = -3  # a lead below this constrains nothing nearby, so the walk does not reward it
_PATIENCE = 1  # moves for each class, after which the walk turns to another group
_STUCK = 15  # moves for each class without a gain, after which the period may cost more
_GIVE_UP = 60  # moves for each class without a gain, after which the walk ends
_MANY = 32
_DRAWS = 6  # for each _MANY groups; a move goes to the drawn group whose leads are the most alike
_DRAINING = 0.4  # the share of moves that take followers from the victim
_NEIGHBOURS = 0.6  # the share of moves to a group that a class with the same number follows


class Merger:
    """A random walk among the wirings that have an invariant, which drains one group at a time.

    A move lets some followers of one group follow another. Moves out of the *victim* group are
    always kept, and the victim goes once nothing follows it. Other moves are kept if they force no
    more order on the switches than before, give or take a little, which makes room for later ones.
    """

    def __init__(self, start: Invariant, seed: int, clock: Clock) -> None:
        self.sequence = start.wiring.sequence
        self.follows = np.array(start.wiring.follows)
        self.shifts = np.array(start.wiring.shifts)
        self.leads = start.leads
        self.random = random.Random(seed)
        self.clock = clock
        self.idle_moves = 0
        """The moves since a group last went."""

    @property
    def groups(self) -> int:
        """The groups that are left."""
        return len(self.follows)

    @property
    def period(self) -> int:
        """The period of the present invariant."""
        return int(self.leads.shape[1])

    def result(self) -> Invariant:
        """The present wiring, with the group first from which the words are shortest."""
        wiring = Wiring.of_arrays(self.sequence, self.follows, self.shifts)
        layers = min((wiring.layers_from(group) for group in range(self.groups)), key=len)
        follows, shifts, leads = self._restricted(np.concatenate(layers))
        return Invariant(Wiring.of_arrays(self.sequence, follows, shifts), leads)

    def shrink(self, goal: int = 1) -> bool:
        """Walk until ``goal`` groups are left, or gains have long ceased. False if out of time."""
        try:
            while self.groups > goal and self.idle_moves < _GIVE_UP * self.follows.size:
                self._lengthen_period()
                self._drain()
        except UndecidedError:
            return False
        return True

    def _lengthen_period(self) -> None:
        is_stuck = self.idle_moves > _STUCK * self.follows.size
        budget = _AFFORDABLE if is_stuck else _CHEAP
        periods = periods_for(self.sequence, self.groups)
        longest = max((period for period in periods if self._steps(period) <= budget), default=1)
        if longest > self.period:
            leads = least_leads(self.sequence, self.follows, self.shifts, longest, self.clock)
            if leads is not None:
                self.leads = leads

    def _steps(self, period: int) -> int:
        """At most how many steps a round of (I2) takes."""
        return self.groups**2 * span(self.sequence, period) * self.sequence.q

    def _drain(self) -> None:
        """Walk until a group has gone, or the victim has resisted for long enough."""
        groups = self.groups
        followers = np.bincount(self.follows.ravel()).tolist()
        noise = 2 * self.sequence.q  # a group has q followers on average
        victim = min(range(groups), key=lambda g: followers[g] + self.random.randrange(noise))
        for _ in range(_PATIENCE * self.follows.size):
            if self.groups < groups:
                return
            self.idle_moves += 1
            self._move(victim)

    def _move(self, victim: int) -> None:
        draining = self.random.random() < _DRAINING
        if draining:
            followers = np.argwhere(self.follows == victim).tolist()
            group, column = self.random.choice([(g, j) for g, j in followers if g != victim])
        else:
            group, column = divmod(self.random.randrange(self.follows.size), self.sequence.q)
        old = int(self.follows[group, column])
        draws = 1 + _DRAWS * (self.groups // _MANY)
        destinations = [self._destination(column) for _ in range(draws)]
        others = [group for group in destinations if group not in (old, victim)]
        if not others:
            return
        new = min(others, key=lambda other: np.abs(self.leads[old] - self.leads[other]).sum())
        movers = self._movers(group, column)
        follows = np.where(movers, new, self.follows)
        shifts = self.shifts + np.where(movers, self._head_start(old, new), 0)
        leads = self._leads_of(follows, shifts, np.flatnonzero(movers) // self.sequence.q)
        if leads is None:
            return
        tolerance = self.random.randrange(self.groups * self.period // 8 + 1)
        if draining or _forced_order(leads) <= _forced_order(self.leads) + tolerance:
            self.follows = follows
            self.shifts = shifts
            self.leads = leads
            self._drop_unreached(new)

    def _destination(self, column: int) -> int:
        group = self.random.randrange(self.groups)
        return int(self.follows[group, column]) if self.random.random() < _NEIGHBOURS else group

    def _movers(self, group: int, column: int) -> Array:
        """The class alone, or with some of those that follow the same group."""
        fellows: Array = self.follows == self.follows[group, column]
        same_number = np.arange(self.sequence.q) == column
        same_group = np.arange(self.groups)[:, None] == group
        same_line = (self.follows == self.follows[group]).all(axis=1, keepdims=True)
        choices = [
            fellows & same_number & same_group,
            fellows & same_number & same_line,
            fellows & same_number,
            fellows,
        ]
        return self.random.choice(choices)

    def _head_start(self, old: int, new: int) -> int:
        """By how many brackets group ``new`` is ahead of ``old``, rounded with a little noise."""
        twice = int(self.leads[old, :, new].sum()) - int(self.leads[new, :, old].sum())
        noise = self.random.randint(-self.period // 2, self.period // 2)
        return (twice + self.period + noise) // (2 * self.period)

    def _leads_of(self, follows: Array, shifts: Array, changed: Array) -> Array | None:
        """The least table of a wiring in which these groups have changed, if it has one."""
        if np.abs(shifts).max() > MAX_SHIFT:
            return None
        if not is_plausible(self.sequence, follows, shifts, changed, self.leads, self.clock):
            return None
        return least_leads(self.sequence, follows, shifts, self.period, self.clock)

    def _drop_unreached(self, start: int) -> None:
        """Keep a smallest set of groups that follow only each other. It is a gadget by itself."""
        wiring = Wiring.of_arrays(self.sequence, self.follows, self.shifts)
        reached = np.concatenate(wiring.layers_from(start))
        kept = min((np.concatenate(wiring.layers_from(group)) for group in reached), key=len)
        if len(kept) < self.groups:
            self.follows, self.shifts, self.leads = self._restricted(np.sort(kept))
            self.idle_moves = 0

    def _restricted(self, kept: Array) -> tuple[Array, Array, Array]:
        """The tables of these groups alone, numbered in this order."""
        renumbered = np.zeros(self.groups, dtype=np.int64)
        renumbered[kept] = np.arange(len(kept))
        return renumbered[self.follows[kept]], self.shifts[kept], self.leads[kept][:, :, kept]


def _forced_order(leads: Array) -> int:
    return int(np.maximum(leads, _FAR).sum(dtype=np.int64))
