"""Rigorous real numbers: exact enclosures, and the bridge to Arb's ball arithmetic."""

import math
from collections.abc import Callable
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

from flint import arb, ctx, fmpq, fmpz

from ..support.errors import UndecidedError

Ball: TypeAlias = Any


class Enclosure(NamedTuple):
    """Exact numbers with ``lower`` ≤ the true value ≤ ``upper``."""

    lower: Fraction
    upper: Fraction

    @classmethod
    def of(cls, value: Ball) -> "Enclosure":
        """The exact ends of a ball."""
        middle, radius = _fraction(value.mid()), _fraction(value.rad())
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


def _fraction(exact: Ball) -> Fraction:
    mantissa, power = exact.man_exp()
    return int(mantissa) * Fraction(2) ** int(power)


def ball(value: int | Fraction) -> Ball:
    """A rational as a ball, at the working precision."""
    return arb(fmpq(value.numerator, value.denominator))


def precision(bits: int) -> Any:
    """A ``with`` block that sets the working precision."""
    return ctx.workprec(bits)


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
    for bits in (96, 512, 4096):
        with precision(bits):
            value = compute()
            if value > 0 or value < 0 or value == 0:
                return int(value > 0) - int(value < 0)
    raise UndecidedError(f"{what} is undecided at {bits} bits")
