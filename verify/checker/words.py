"""Checking that a gadget runs on any number of levels (docs/gadget-formats.md)."""

from collections.abc import Iterable
from fractions import Fraction
from functools import cache, reduce
from itertools import compress
from math import gcd, lcm, log10
from operator import and_, itemgetter

from . import fields
from .fields import Document, Rejected, Work, field, integer, listed, require, show
from .sequences import MAX_Q, ListedSequence, admissible_pair, ln_bounds
from .wirings import MAX_SHIFT, ListedWiring, group_name

MAX_ENTRIES = 33_000_000
MAX_COMPARISONS = 40 * 10**9
MAX_COUNTS = 400_000
SYMBOLS = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"

_VALUES = bytes.maketrans(SYMBOLS.encode(), bytes(range(len(SYMBOLS))))


def require_contraction(p: int, q: int, length: int) -> None:
    """Words of this length shrink an error below 2 to one below 1/4: κ^length ≤ 1/8."""
    kappa = 1 - (1 - Fraction(p, q)) / 8
    shrinks = length * ln_bounds(1 / kappa)[0] >= ln_bounds(Fraction(8))[1]
    require(shrinks, f"words of {show(length)} letters are too short to contract for ({p},{q})")


def _span(sequence: ListedSequence, period: int) -> int:
    """After how many brackets (I2) repeats, for a table of this period.

    (I2) reads the brackets at c, and the table both at c and at a count k. So the span must be
    a multiple of both periods, and must also advance the counts by a multiple of the table's.
    """
    common = lcm(period, sequence.period)
    advance = sequence.occurrences(common, 0)
    return common * (period // gcd(period, advance))


class _Rows:
    """Compares whole rows of small numbers at once, each row as one integer with a byte a number.

    Let a byte hold 128 + x − y, within 0 to 255. No borrow then leaves the byte, and its top bit
    is set exactly when y ≤ x.
    """

    def __init__(self, length: int) -> None:
        self.ones = self.packed(bytes([1]) * length)
        self.top_bits = 128 * self.ones

    @staticmethod
    def packed(row: bytes) -> int:
        return int.from_bytes(row, "little")

    def first_negative(self, differences: Iterable[int]) -> int | None:
        """The first place at which one of these rows of 128 + x − y has y > x."""
        missing = self.top_bits - reduce(and_, differences, self.top_bits)
        lowest_bit = missing & -missing
        return lowest_bit.bit_length() // 8 - 1 if missing else None


class _Table:
    """The leads, and their three conditions. ``rows[g][c][h]`` is lead[g, c, h] − ``least``."""

    def __init__(self, document: Document, wiring: ListedWiring) -> None:
        self.wiring = wiring
        sequence = wiring.sequence
        groups = wiring.groups
        self.period = integer(field(document, "period"), "period", 1, MAX_COUNTS)
        self.span = _span(sequence, self.period)
        self.least = integer(field(document, "least_lead"), "least_lead", 1 - len(SYMBOLS), 0)
        comparisons = groups**2 * (self.span * sequence.p * sequence.q + self.period * groups)
        is_small = groups**2 * self.period <= MAX_ENTRIES and self.span * sequence.q <= MAX_COUNTS
        fits = is_small and comparisons <= MAX_COMPARISONS
        require(fits, "the table is beyond the checker's limits")
        self.rows = [
            [self._row(text) for text in listed(rows, "the leads of a group", self.period)]
            for rows in listed(field(document, "leads"), "leads", groups)
        ]

    def _row(self, text: object) -> bytes:
        groups = self.wiring.groups
        if not (type(text) is str and len(text) == groups and text.isascii() and text.isalnum()):
            raise Rejected(f"the row of leads {show(text)} is not {groups} digits or letters")
        return text.encode().translate(_VALUES)

    def require_no_cycle(self) -> None:
        """(I1) lead[g, c, g] = 0."""
        for g, rows in enumerate(self.rows):
            for c, row in enumerate(rows):
                if row[g] + self.least != 0:
                    raise Rejected(f"(I1) fails for group {group_name(g)} at switch {c}")

    def require_inherited(self) -> None:
        """(I2) If class (g, j) reaches the count k in bracket c+1, then for each class (h, i):

        count(h, i, c + lead[g, c, h]) ≤ k + lead[follows(g, j), k, follows(h, i)].

        A row has a place for each (h, i). The part of the count that is the shift moves to the
        right side, and both sides are raised alike, so that they fit into 7 bits.
        """
        wiring = self.wiring
        sequence = wiring.sequence
        places = [(h, i) for i in range(sequence.q) for h in range(wiring.groups)]
        compare = _Rows(len(places))
        followed = itemgetter(*(wiring.follows[h][i] for h, i in places))
        unshift = compare.packed(bytes(MAX_SHIFT - wiring.shifts[h][i] for h, i in places))
        right_sides = [
            [compare.packed(bytes(followed(row))) + unshift + compare.top_bits for row in rows]
            for rows in self.rows
        ]

        highest = max(max(row) for rows in self.rows for row in rows)
        leads = range(self.least, self.least + highest + 1)
        numbers = range(sequence.q)
        work = Work()  # the limits on the table do not bound how many counts a bracket reaches

        @cache
        def left_sides_by_entry(c: int, k: int) -> list[bytes]:
            """For each number i, a translation from the entries of a row to their left sides."""
            work.spend(sequence.q * (4 * len(leads) + wiring.groups))
            lift = MAX_SHIFT - 1 - k - self.least
            tables = []
            for i in numbers:
                raised = (sequence.occurrences(c + lead, i) + lift for lead in leads)
                # A right side is from 0 to 79, so cutting off at 0 and 127 changes no verdict.
                tables.append(bytes(min(127, max(0, value)) for value in raised).ljust(256))
            return tables

        for c in range(self.span):
            left_sides_by_entry.cache_clear()
            after = [sequence.occurrences(c + 1, j) for j in numbers]
            due = [j for j in numbers if after[j] > sequence.occurrences(c, j)]
            for g, rows in enumerate(self.rows):
                row = rows[c % self.period]
                left_sides: dict[int, int] = {}
                for j in due:
                    k = after[j] + wiring.shifts[g][j] - 1
                    if k not in left_sides:
                        parts = map(row.translate, left_sides_by_entry(c, k))
                        left_sides[k] = compare.packed(b"".join(parts))
                    difference = right_sides[wiring.follows[g][j]][k % self.period] - left_sides[k]
                    if difference & compare.top_bits != compare.top_bits:
                        h, i = places[compare.first_negative([difference]) or 0]
                        raise Rejected(
                            f"(I2) fails for the classes {group_name(g)}{j + 1} and "
                            f"{group_name(h)}{i + 1} in bracket {c + 1}"
                        )

    def require_transitive(self) -> None:
        """(I3) With e = lead[g, c, h] − 1: e + lead[h, c + e, z] ≤ lead[g, c, z]."""
        compare = _Rows(self.wiring.groups)
        packed = [[compare.packed(rows[c]) for rows in self.rows] for c in range(self.period)]
        selectors = [bytes(value == entry for value in range(256)) for entry in range(len(SYMBOLS))]
        for g, rows in enumerate(self.rows):
            for c, row in enumerate(rows):
                for entry in set(row):
                    e = entry + self.least - 1
                    right_side = packed[c][g] + (128 - e) * compare.ones
                    earlier = compress(
                        packed[(c + e) % self.period], row.translate(selectors[entry])
                    )
                    z = compare.first_negative(map(right_side.__sub__, earlier))
                    if z is not None:
                        raise Rejected(
                            f"(I3) fails for the groups {group_name(g)} and {group_name(z)} "
                            f"at switch {c}"
                        )


def _check_invariant(document: Document, length: int, classes: object) -> str:
    wiring = ListedWiring(document)
    p = wiring.sequence.p
    q = wiring.sequence.q
    followed = {upper for follows in wiring.follows for upper in follows}
    require(len(followed) == wiring.groups, "some group is followed by no class")
    fields.same("length", length, wiring.word_length())
    fields.same("classes", classes, wiring.groups * q)
    table = _Table(document, wiring)
    table.require_no_cycle()
    table.require_inherited()
    table.require_transitive()
    return _statement(p, q, str(wiring.groups * q), f"an invariant of period {table.period}")


def _check_contraction(document: Document, length: int, classes: object) -> str:
    p, q = admissible_pair(document, MAX_Q)
    require("wiring" not in document, "contraction is about all words, and takes no wiring")
    require_contraction(p, q, length)
    power = f"{q}^{length}"
    if classes != power:
        require(length * log10(q) < fields.MAX_DIGITS, f"the claim's classes must be {power!r}")
        fields.same("classes", classes, q**length)
    return _statement(p, q, power, f"contraction on words of {length} letters")


def _statement(p: int, q: int, classes: str, evidence: str) -> str:
    return (
        f"({p},{q}) has a lossless gadget of {classes} classes a level and colour; "
        f"it runs on any number of levels, by {evidence}"
    )


def check_lossless_gadget(document: Document) -> str:
    length, classes = fields.claim(document, "length", "classes")
    length = integer(length, "the claim's length", 1, 10**30)
    if fields.choice(document, "evidence", "invariant", "contraction") == "invariant":
        return _check_invariant(document, length, classes)
    return _check_contraction(document, length, classes)
