"""Control sequences. Numbers run from 1 to q, and brackets from 1.

A node has q inputs. A *bracket* names the p inputs that switch between two of the node's own
switches, and a *control sequence* is a list of brackets that repeats for ever.
"""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import ceil, gcd

import numpy as np

from ..support.arguments import whole
from ..support.errors import InputError, quote
from .graph import Array


@dataclass(frozen=True)
class ControlSequence:
    """One period of brackets over the numbers 1 to q, each of which occurs equally often."""

    q: int
    brackets: tuple[tuple[int, ...], ...]

    @property
    def p(self) -> int:
        """The size of a bracket."""
        return len(self.brackets[0])

    @property
    def period(self) -> int:
        """The number of brackets in a period."""
        return len(self.brackets)

    @property
    def turns(self) -> int:
        """How often each number occurs in a period."""
        return self.period * self.p // self.q

    @cached_property
    def present(self) -> Array:
        """``present[i, x]``: whether bracket i+1 holds the number x+1."""
        table = np.zeros((self.period, self.q), dtype=bool)
        np.put_along_axis(table, np.array(self.brackets) - 1, True, axis=1)
        return table

    @cached_property
    def counts(self) -> Array:
        """``counts[i, x]``: the occurrences of x+1 up to bracket i+1."""
        return np.cumsum(self.present, axis=0, dtype=np.int64)

    @cached_property
    def inverted(self) -> Array:
        """For each number, 1 if its first bracket is an even one, and else 0."""
        parities: Array = self.present.argmax(axis=0) % 2
        return parities

    def occurrences(self, brackets: Array, columns: Array) -> Array:
        """How often the numbers ``columns`` + 1 occur in the first ``brackets`` brackets.

        The sequence goes on backwards too, where the counts are negative.
        """
        periods, row = np.divmod(brackets - 1, self.period)
        found: Array = periods * self.turns + self.counts[row, columns]
        return found

    def bracket_of(self, occurrences: Array, columns: Array) -> Array:
        """The brackets in which the numbers ``columns`` + 1 have these occurrences."""
        periods, turn = np.divmod(occurrences - 1, self.turns)
        found: Array = periods * self.period + self._rows_of_turns[columns, turn] + 1
        return found

    @cached_property
    def _rows_of_turns(self) -> Array:
        return np.nonzero(self.present.T)[1].reshape(self.q, self.turns)


@dataclass(frozen=True)
class Pair:
    """p of a node's q inputs switch between two of its own switches.

    Parameters
    ----------
    p, q
        With p < q and p+q even. ``Pair.of`` gives the *admissible* pair of a ratio, which is the
        smallest such pair.

    Examples
    --------
    >>> pair = sb.gadget(1, 2).pair
    >>> print(pair)
    (2,4)
    >>> pair.bracket(2)
    [2, 3]
    """

    p: int
    q: int

    def __post_init__(self) -> None:
        if not 0 < self.p < self.q or (self.p + self.q) % 2:
            raise InputError(f"({self.p},{self.q}) has no control sequence: use Pair.of(p, q)")

    @classmethod
    def of(cls, p: int, q: int) -> "Pair":
        """The admissible pair with this ratio: the reduced fraction, doubled if its sum is odd."""
        p = whole("p", p, 1)
        q = whole("q", q, 2)
        if p >= q:
            raise InputError(f"p={quote(p)}, q={quote(q)} is not allowed: give 1 <= p < q")
        ratio = Fraction(p, q)
        scale = 1 + (ratio.numerator + ratio.denominator) % 2
        return cls(scale * ratio.numerator, scale * ratio.denominator)

    @property
    def b(self) -> int:
        """How far each bracket moves on from the one before."""
        return (self.q - self.p) // 2

    @property
    def mu(self) -> Fraction:
        """The input switching rate p/q."""
        return Fraction(self.p, self.q)

    def bracket(self, index: int) -> list[int]:
        """The inputs that switch before the node's switch number ``index``."""
        return [((index - 1) * self.b + k) % self.q + 1 for k in range(self.p)]

    @cached_property
    def sequence(self) -> ControlSequence:
        """The paper's control sequence, in which each bracket starts b after the one before."""
        brackets = (tuple(self.bracket(index)) for index in range(1, self.q + 1))
        return ControlSequence(self.q, tuple(brackets))

    def inverted(self, number: int) -> bool:
        """Whether this input starts in conflict with the node."""
        return self.p < number <= self.p + self.b

    def occurrences(self, brackets: int, number: int) -> int:
        """How often ``number`` occurs in the first ``brackets`` brackets, in closed form."""

        def passes(end: int) -> int:
            return (end * self.b - number) // self.q

        # Each time the start of the brackets passes a number, that number misses two brackets.
        first_misses = passes(brackets - 2) - passes(-2)
        second_misses = passes(brackets - 1) - passes(-1)
        return brackets - first_misses - second_misses

    def most(self, brackets: int) -> int:
        """The most occurrences of any number in the first ``brackets`` brackets."""
        return brackets - brackets * self.b // self.q - (brackets + 1) * self.b // self.q

    def brackets_within(self, occurrences: int) -> int:
        """The most brackets in which no number occurs more often than this."""
        brackets = occurrences * self.q // self.p
        while self.most(brackets) > occurrences:
            brackets -= 1
        return brackets

    @cached_property
    def present(self) -> Array:
        """``present[i, x]``: whether bracket i+1 holds the number x+1, over one period."""
        steps = np.arange(self.q)
        table: Array = (steps[None, :] - self.b * steps[:, None]) % self.q < self.p
        return table

    @cached_property
    def counts(self) -> Array:
        """``counts[i, x]``: the occurrences of x+1 up to bracket i+1, by counting."""
        return np.cumsum(self.present, axis=0, dtype=np.int32)

    @cached_property
    def leads(self) -> Array:
        """``leads[x, y]``: the most by which x+1 has occurred more often than y+1, over the
        brackets that hold both, and 0 if it never leads."""
        leads = np.zeros((self.q, self.q), dtype=np.int8)
        fewest = self.counts.min(axis=1, keepdims=True, where=self.present, initial=self.q)
        above = np.where(self.present, self.counts - fewest, -1)
        # For each height above the fewest, the brackets in which each number has it, as bits.
        heights = [_column_bits(above == height) for height in range(above.max() + 1)]
        for gap in range(1, len(heights)):
            for low in range(len(heights) - gap):
                shared = heights[low + gap][:, :, None] & heights[low][:, None, :]
                leads[shared.any(axis=0)] = gap
        return leads

    def contradictions(self) -> list[tuple[int, int]]:
        """The numbers x < y whose occurrence numbers differ by 2 in a bracket that holds both."""
        clash = np.triu(np.maximum(self.leads, self.leads.T) >= 2)
        return [(x + 1, y + 1) for x, y in np.argwhere(clash).tolist()]

    @property
    def is_contradiction_free(self) -> bool:
        """The closed form that the claim ``contradiction-closed-form`` proves."""
        return self.p <= self.b + 1

    @property
    def is_partitionable(self) -> bool:
        """The closed form that the claim ``partition-closed-form`` proves."""
        return self.p <= 3 * self.b + 2

    @property
    def is_shiftable(self) -> bool:
        """The closed form that the claim ``shift-closed-form`` proves."""
        return self.p <= 2 * self.b + 2

    def middle_block(self) -> range:
        """The numbers b+2 to p. They and the rest are a partition, if there is any."""
        return range(self.b + 2, self.p + 1)

    def shifted_runs(self) -> list[range]:
        """``standard_shift`` as runs of consecutive numbers."""
        if self.is_contradiction_free:
            return []
        last = range(self.p + self.b + 1, self.q + 1)
        return [range(1, 2), last] if self.p >= 2 * self.b + 2 else [last]

    def standard_shift(self) -> list[int]:
        """The numbers to shift. It is valid when p ≤ 2b+2, and else valid outside ``late``."""
        return [number for run in self.shifted_runs() for number in run]

    def late(self) -> range:
        """The p−2b−2 numbers that still lag by two rounds after the standard shift."""
        return range(2, self.p - 2 * self.b)

    def __str__(self) -> str:
        return f"({self.p},{self.q})"


def _column_bits(table: Array) -> Array:
    """Each column of a Boolean table as 64-bit words, indexed by word and then column."""
    words = ceil(len(table) / 64)
    padded = np.zeros((table.shape[1], 64 * words), dtype=bool)
    padded[:, : len(table)] = table.T
    return np.ascontiguousarray(np.packbits(padded, axis=1).view(np.uint64).T)


def admissible_pairs(max_q: int) -> list[Pair]:
    """Every admissible pair with q ≤ ``max_q``, by q and then p."""
    return [
        Pair(p, q)
        for q in range(3, max_q + 1)
        for p in range(2 - q % 2, q, 2)
        if gcd((q - p) // 2, q) == 1
    ]
