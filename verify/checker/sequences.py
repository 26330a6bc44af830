"""Pairs and control sequences, as the checks of gadgets and lower bounds read them."""

from collections.abc import Iterator
from decimal import Context, Decimal
from fractions import Fraction
from math import gcd

from .fields import Document, field, integer, listed, require

MAX_LISTED_Q = 1000
"""Up to this q, a sequence is checked by counting through its brackets."""

MAX_Q = 10**15

_CONTEXT = Context(prec=80)
_PADDING = Fraction(1, 10**60)


def ln_bounds(x: Fraction) -> tuple[Fraction, Fraction]:
    """Decimal's division and ln are correctly rounded, so the padding is far above the error."""
    near = Fraction(_CONTEXT.ln(_CONTEXT.divide(Decimal(x.numerator), Decimal(x.denominator))))
    return near - _PADDING, near + _PADDING


def admissible_pair(document: Document, max_q: int) -> tuple[int, int]:
    q = integer(field(document, "q"), "q", 3, max_q)
    p = integer(field(document, "p"), "p", 1, q - 1)
    require((q - p) % 2 == 0 and gcd((q - p) // 2, q) == 1, f"({p},{q}) is not admissible")
    return p, q


def period(p: int, q: int) -> Iterator[tuple[list[int], list[int]]]:
    """Each of the paper's q brackets, numbered from 0, with the occurrences of all numbers."""
    counts = [0] * q
    for i in range(q):
        first = i * (q - p) // 2 % q
        wrapped = range(first + p - q)
        bracket = [*range(first, min(q, first + p)), *wrapped]
        for x in bracket:
            counts[x] += 1
        yield bracket, counts
    require(set(counts) == {p}, "the sequence does not repeat after q brackets")


class ListedSequence:
    """A document's own ``brackets``, once they are known to be lossless. Numbers run from 0."""

    def __init__(self, document: Document) -> None:
        self.q = integer(field(document, "q"), "q", 3, MAX_LISTED_Q)
        self.p = integer(field(document, "p"), "p", 1, self.q - 1)
        listing = listed(field(document, "brackets"), "brackets")
        self.period = integer(len(listing), "the number of brackets", 1, MAX_LISTED_Q)
        brackets = [
            {integer(x, "a number", 1, self.q) - 1 for x in listed(bracket, "a bracket", self.p)}
            for bracket in listing
        ]
        require(all(len(bracket) == self.p for bracket in brackets), "a bracket repeats a number")
        self._counts = [[0] * self.q]
        for bracket in brackets:
            self._counts.append([n + (x in bracket) for x, n in enumerate(self._counts[-1])])
        require(len(set(self._counts[-1])) == 1, "the numbers do not occur equally often")
        self._require_conflicts(brackets)

    def _require_conflicts(self, brackets: list[set[int]]) -> None:
        """Each bracket brings the node to exactly (p+q)/2 conflicts, and the period closes."""
        numbers = set(range(self.q))
        first = {x: next(i for i, bracket in enumerate(brackets) if x in bracket) for x in numbers}
        start = {x for x in numbers if first[x] % 2}
        conflicts = start
        for index, bracket in enumerate(brackets, 1):
            require(not bracket & conflicts, f"bracket {index} holds a number of the wrong colour")
            conflicts = conflicts | bracket
            exact = 2 * len(conflicts) == self.p + self.q
            require(exact, f"bracket {index} does not bring the node to (p+q)/2 conflicts")
            conflicts = numbers - conflicts  # the node switches
        require(conflicts == start, "the colours do not repeat with the brackets")

    def occurrences(self, brackets: int, number: int) -> int:
        """How often the number occurs in the first so many brackets, which may be negative."""
        periods, rest = divmod(brackets, self.period)
        return periods * self._counts[-1][number] + self._counts[rest][number]
