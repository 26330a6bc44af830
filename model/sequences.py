"""Control sequences of a pair (p, q). Numbers run from 1 to q, and brackets from 1."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import gcd

import numpy as np

from ..support.arguments import whole
from ..support.errors import InputError, quote
from .graph import Array


@dataclass(frozen=True)
class Pair:
    """p of a node's q inputs switch between two of its own switches.

    p < q and p+q is even. ``Pair.of`` gives the admissible pair, which has gcd(b, q) = 1 too.
    """

    p: int
    q: int

    def __post_init__(self) -> None:
        if not 0 < self.p < self.q or (self.p + self.q) % 2:
            raise InputError(f"({self.p},{self.q}) has no control sequence: use Pair.of(p, q)")

    @classmethod
    def of(cls, p: int, q: int) -> "Pair":
        """The admissible pair with this ratio: the reduced fraction, doubled if its sum is odd."""
        p, q = whole("p", p, 1), whole("q", q, 2)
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

    def inverted(self, number: int) -> bool:
        """Whether this input starts in conflict with the node."""
        return self.p < number <= self.p + self.b

    def occurrences(self, brackets: int, number: int) -> int:
        """How often ``number`` occurs in the first ``brackets`` brackets, in closed form."""

        def passes(end: int) -> int:
            return (end * self.b - number) // self.q

        return brackets - passes(brackets - 2) + passes(-2) - passes(brackets - 1) + passes(-1)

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
        levels = [_column_bits(above == level) for level in range(above.max() + 1)]
        for gap in range(1, len(levels)):
            for low in range(len(levels) - gap):
                shared = levels[low + gap][:, :, None] & levels[low][:, None, :]
                leads[shared.any(axis=0)] = gap
        return leads

    def contradictions(self) -> list[tuple[int, int]]:
        """The numbers x < y whose occurrence numbers differ by 2 in a bracket that holds both."""
        clash = np.triu(np.maximum(self.leads, self.leads.T) >= 2)
        return [(x + 1, y + 1) for x, y in np.argwhere(clash).tolist()]

    def standard_shift(self) -> list[int]:
        """The numbers to shift. It is valid when p ≤ 2b+2, and else valid outside ``late``."""
        if self.p <= self.b + 1:
            return []
        return [1] * (self.p >= 2 * self.b + 2) + list(range(self.p + self.b + 1, self.q + 1))

    def late(self) -> range:
        """The p−2b−2 numbers that still lag by two rounds after the standard shift."""
        return range(2, self.p - 2 * self.b)

    def __str__(self) -> str:
        return f"({self.p},{self.q})"


def _column_bits(table: Array) -> Array:
    """Each column of a Boolean table as 64-bit words, indexed by word and then column."""
    padded = np.zeros((table.shape[1], -(-len(table) // 64) * 64), dtype=bool)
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
