"""Rigorous real numbers: exact enclosures, and the bridge to Arb's ball arithmetic."""

import math
import re
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from flint import arb, ctx, fmpq, fmpz

from ..support.errors import UndecidedError

Ball: TypeAlias = arb
"""A real number as a midpoint and a radius. A comparison is true only if it is certain."""

_SHOWN_DIGITS = 12
_RISING_PRECISIONS = (96, 512, 4096)  # bits
_precision_in_use = threading.RLock()


class Enclosure(NamedTuple):
    """Two exact numbers with ``lower`` ≤ the true value ≤ ``upper``.

    ``float`` and format specifications use the middle of the two.

    Parameters
    ----------
    lower, upper
        Fractions. They are equal if the value is known exactly.

    Examples
    --------
    >>> f = sb.exponent("1/2").f
    >>> f.lower < f.upper
    True
    >>> f"{f:.3f}"
    '0.189'
    """

    lower: Fraction
    upper: Fraction

    @classmethod
    def of(cls, value: Ball) -> "Enclosure":
        """The exact ends of a ball."""
        middle = _fraction(value.mid())
        radius = _fraction(value.rad())
        return cls(middle - radius, middle + radius)

    def ball(self) -> Ball:
        """A ball that holds the enclosure."""
        return ball(self.lower).union(ball(self.upper))

    def rounded(self, digits: int) -> "Enclosure":
        """Widened to this many decimals, unless it is a point."""
        if self.lower == self.upper:
            return self
        scale = 10**digits
        return Enclosure(
            Fraction(math.floor(self.lower * scale), scale),
            Fraction(math.ceil(self.upper * scale), scale),
        )

    def strings(self) -> list[str]:
        """Both ends as exact text."""
        return [decimal_text(end) for end in self]

    def __float__(self) -> float:
        return float((self.lower + self.upper) / 2)

    def __format__(self, specification: str) -> str:
        if not specification:
            return repr(self)
        fixed_point = re.search(r"\.(\d+)[fF]$", specification)
        if not fixed_point:
            return format(float(self), specification)
        # A float would print wrong digits from the 17th on.
        middle = round((self.lower + self.upper) / 2, int(fixed_point[1]))
        return format(Decimal(decimal_text(middle)), specification)

    def __repr__(self) -> str:
        if self.lower == self.upper and self.lower.denominator < 10**_SHOWN_DIGITS:
            return f"Enclosure({self.lower}, {self.upper})"
        ends = [
            Context(_SHOWN_DIGITS, rounding).divide(end.numerator, end.denominator)
            for end, rounding in zip(self, (ROUND_FLOOR, ROUND_CEILING), strict=True)
        ]
        return f"Enclosure({ends[0]:g}, {ends[1]:g})"


def _fraction(exact: Ball) -> Fraction:
    mantissa, power = exact.man_exp()
    return int(mantissa) * Fraction(2) ** int(power)


def ball(value: int | Fraction) -> Ball:
    """A rational as a ball, at the working precision."""
    return arb(fmpq(value.numerator, value.denominator))


@contextmanager
def precision(bits: int) -> Iterator[None]:
    """Set the working precision. All arithmetic on balls belongs inside such a block.

    Arb has one precision for the whole process, so one thread at a time is let in. Do not wait
    inside the block for another thread that computes with balls.
    """
    with _precision_in_use, ctx.workprec(bits):
        yield


def decimal_text(value: Fraction) -> str:
    """A rational as a decimal if that is exact, else as ``a/b``."""
    if value < 0:
        return "-" + decimal_text(-value)
    places = value.denominator.bit_length()
    scaled, rest = divmod(value.numerator * fmpz(10) ** places, fmpz(value.denominator))
    if rest:
        return str(value)
    text = str(scaled).rjust(places + 1, "0")  # an fmpz prints any number of digits
    return f"{text[:-places]}.{text[-places:]}".rstrip("0").rstrip(".")


def sign(compute: Callable[[], Ball], what: str) -> int:
    """The sign of a real number, computed at rising precision until it is certain."""
    for bits in _RISING_PRECISIONS:
        with precision(bits):
            value = compute()
            if value > 0:
                return 1
            if value < 0:
                return -1
            if value == 0:
                return 0
    raise UndecidedError(f"{what} is undecided at {bits} bits")
