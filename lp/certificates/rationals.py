"""FLINT's fractions, which are as exact as Python's and ten times faster."""

from fractions import Fraction

from flint import fmpq

from ...model.cps import Amount


def to_flint(value: Amount) -> fmpq:
    """The same number in FLINT."""
    return fmpq(value.numerator, value.denominator)


def from_flint(value: fmpq | int) -> Amount:
    """The same number as an int or a Fraction."""
    numerator = int(value.numerator)
    denominator = int(value.denominator)
    return numerator if denominator == 1 else Fraction(numerator, denominator)
