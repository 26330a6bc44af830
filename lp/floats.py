"""What a number in a PuLP problem means, now that PuLP may have rounded it.

PuLP adds and multiplies in floats, and keeps only the outcome: ``x + 4.2 <= 4.3`` is stored as
x ≤ 0.09999999999999964. An error that small can change an integer optimum, so a float counts only
if it plainly stands for a simple number.
"""

import math
from decimal import Context, Decimal, getcontext
from fractions import Fraction
from numbers import Rational

import numpy as np

from ..model.cps import Amount, plain
from ..support.errors import InputError, LimitError, quote

_LARGEST = 10**100  # a number must stay well within what floats and documents hold
_SPARE_DIGITS = 3  # a float that was typed leaves this many of its type's sure digits unused
_SURE_DIGITS = 15  # of a Python float
_ROUNDING_ERROR = Fraction(1, 10**15)  # relative; this is a few units in the last place
# Only one float in 10^5 lies that close to such a decimal, or to such a fraction, by chance.
_SIMPLE_DIGITS = 10
_SIMPLE_PRODUCT = 10**10  # of the numerator and the denominator
_BINARY_REMNANT = 2**10  # such a denominator is what a difference of large floats leaves


def exact_number(value: object, place: str) -> Amount:
    """The exact meaning of a number at this place of a PuLP problem, or else a refusal."""
    number: Fraction | None
    if isinstance(value, Rational):
        number = Fraction(int(value.numerator), int(value.denominator))
    elif isinstance(value, Decimal) and math.isfinite(value):
        number = Fraction(value) if _digits(value) != getcontext().prec else None
    elif isinstance(value, float | np.floating) and math.isfinite(value):
        number = _typed(value)
        if number is None and isinstance(value, float):
            number = _before_rounding(value)
    else:
        raise InputError(f"{place} has {quote(value)}, which is not a finite number")
    if number is None:
        raise InputError(
            f"{place} has {value}, which looks rounded, so its exact value is unknown. PuLP "
            "combines numbers in floats: work each weight and constant out with fractions "
            "(fractions.Fraction) and give it once, or scale them to whole numbers. If you mean "
            "this very number, round it to 10 digits"
        )
    if abs(number) > _LARGEST or number.denominator > _LARGEST:
        raise LimitError(f"{place} has a number or a denominator above the limit of 10^100")
    return plain(number)


def _digits(decimal: Decimal) -> int:
    return len("".join(map(str, decimal.as_tuple().digits)).strip("0"))


def _typed(value: float | np.floating) -> Fraction | None:
    """The shortest decimal of a float, if it is short enough to be what somebody wrote."""
    sure_digits = np.finfo(type(value)).precision
    decimal = Decimal(str(value))
    binary = Fraction(*value.as_integer_ratio())
    if binary.denominator == 1 and abs(binary) < 10 ** (sure_digits - 1):
        return binary
    if _digits(decimal) > sure_digits - _SPARE_DIGITS:
        return None
    # A difference of large numbers has few bits left, and its decimal may be short by chance.
    has_few_bits = binary.denominator > 1 and abs(binary.numerator) < 10 ** _digits(decimal)
    return None if has_few_bits and binary != decimal else Fraction(decimal)


def _before_rounding(value: float) -> Fraction | None:
    """The simple number that a long float is the rounding of, as with 0.1 + 0.2 or ``x / 3``."""
    if value.is_integer():  # it is so large that its last digits may be lost
        return None
    binary = Fraction(value)
    error = _ROUNDING_ERROR * abs(binary)
    short = Fraction(Context(_SIMPLE_DIGITS).create_decimal_from_float(value))
    if abs(short - binary) <= error:
        may_be_typed = _digits(Decimal(str(value))) <= _SURE_DIGITS  # as 0.999999999999999
        return None if may_be_typed else short
    largest_denominator = math.isqrt(math.floor(_SIMPLE_PRODUCT / abs(binary)))
    simple = binary.limit_denominator(max(1, min(largest_denominator, _SIMPLE_PRODUCT)))
    if simple.denominator % _BINARY_REMNANT == 0:
        return None
    return simple if abs(simple - binary) <= error else None
