"""Exact λ, and the switching rules."""

import re
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, Literal, TypeAlias

from ..support.arguments import one_of
from ..support.errors import InputError, LimitError, quote, warn

if TYPE_CHECKING:
    from .edges import Array

Process: TypeAlias = Literal["majority", "minority"]
PROCESSES: tuple[Process, ...] = ("majority", "minority")
MAX_DIGITS = 40

Number: TypeAlias = str | int | float | Fraction | Decimal

Shares: TypeAlias = tuple[Fraction | None, Fraction | None]
"""The share of its degree that a node needs in conflict to leave colour 0, and 1. None is never."""

_SIMPLE_DENOMINATOR = 10_000
_ROUNDING_ERROR = Fraction(1, 10**14)  # what a few operations on floats can add
_LONGEST_TEXT = 1000
_NUMBER = re.compile(r"[+-]?(\d+/\d+|(\d+\.?\d*|\.\d+)(e[+-]?\d{1,3})?)", re.ASCII)


def unit_fraction(name: str, value: Number, *, or_end: int | None = None) -> Fraction:
    """Read a number strictly between 0 and 1, exactly. A float means its shortest decimal.

    ``or_end``, which is 0 or 1, is allowed too.
    """

    def refusal() -> InputError:
        return InputError(
            f"{name}={quote(value)} is not allowed: give a number with 0 < {name} < 1, "
            "such as 1/3, 0.12 or 12%"
        )

    if isinstance(value, int | Fraction):
        number = Fraction(value)
    else:
        text = re.sub(r"\s*([/%])\s*", r"\1", str(value).strip().lower()).replace(",", ".")
        digits = text.removesuffix("%")
        if len(text) > _LONGEST_TEXT or not _NUMBER.fullmatch(digits) or re.search(r"/0+$", digits):
            raise refusal()
        number = Fraction(digits) / (100 if text.endswith("%") else 1)
    if not 0 < number < 1 and number != or_end:
        raise refusal()
    if number.denominator > 10**MAX_DIGITS:
        raise LimitError(f"{name} is too fine: its denominator may be at most 10^{MAX_DIGITS}")
    return number


def unit_share(name: str, value: Number) -> Fraction:
    """Read a number from 0 to 1, exactly."""
    for end in (0, 1):
        with suppress(InputError):
            return unit_fraction(name, value, or_end=end)
    raise InputError(
        f"{name}={quote(value)} is not allowed: give a share from 0 to 1, such as 1/3, 0.12 or 12%"
    )


@dataclass(frozen=True)
class Rule:
    """When a node may switch.

    Under Rule II, at least a (1+λ)/2 share of its neighbours must conflict with it. Under Rule I,
    more than half must. An isolated node never switches.

    Parameters
    ----------
    lam
        λ as a fraction, or None for Rule I. ``Rule.of`` reads it from any usual notation.

    Examples
    --------
    >>> sb.Rule.of("1/3").threshold(6)
    4
    >>> sb.Rule.of("basic").threshold(5)
    3
    """

    lam: Fraction | None

    @classmethod
    def of(cls, value: "Lambda") -> "Rule":
        """The rule for ``1/3``, ``0.12``, ``0,12``, ``12%``, ``1e-2`` or ``basic``."""
        if isinstance(value, Rule):
            return value
        if isinstance(value, str) and value.strip().lower() == "basic":
            return cls(None)
        lam = unit_fraction("lambda", value)
        if not isinstance(value, str | Fraction | Decimal):
            _warn_if_rounding_matters(lam)
        return cls(lam)

    def threshold(self, degree: int) -> int:
        """The fewest conflicts with which a node may switch. Isolated nodes never reach it."""
        if self.lam is None:
            return degree // 2 + 1
        # ⌈(1+λ)/2·degree⌉ in integers, which are many times quicker than fractions.
        numerator = (self.lam.denominator + self.lam.numerator) * int(degree)
        denominator = 2 * self.lam.denominator
        return max(1, (numerator + denominator - 1) // denominator)

    def thresholds(self, degrees: "Array") -> "Array":
        """``threshold`` for each of these degrees."""
        return degrees // 2 + 1 if self.lam is None else share_of(degrees, (1 + self.lam) / 2)

    def waste(self, degree: int) -> Fraction:
        """What the CPS charges for a switch: λ·deg, or the least strict majority under Rule I."""
        if self.lam is None:
            return Fraction(2 * self.threshold(degree) - degree if degree else 0)
        return self.lam * int(degree)

    def spare(self, degree: int) -> Fraction:
        """The conflicts that the CPS lets a switch create: (1−λ)/2·deg."""
        return (int(degree) - self.waste(degree)) / 2

    def __str__(self) -> str:
        return "basic" if self.lam is None else str(self.lam)


Lambda: TypeAlias = Number | Rule


class _NoRule(Rule):
    def __str__(self) -> str:
        return "none"


NO_RULE = _NoRule(None)
"""Stands for a λ that is left out, which a network allows if none of its nodes follows λ."""


def optional_rule(value: Lambda | None) -> Rule:
    """``Rule.of``, where λ may be left out."""
    if value is None or (isinstance(value, str) and value == str(NO_RULE)):
        return NO_RULE
    return Rule.of(value)


def share_of(degrees: "Array", share: Fraction | None) -> "Array":
    """The threshold ⌈share·degree⌉. For never and for isolated nodes it is degree + 1."""
    if share is None:
        return degrees + 1
    overflows = share.denominator * (int(degrees.max(initial=0)) + 1) >= 2**63
    wide = degrees.astype(object) if overflows else degrees
    needed = (wide * share.numerator + (share.denominator - 1)) // share.denominator
    thresholds: Array = needed.astype(degrees.dtype, copy=False) + (degrees == 0)
    return thresholds


def _warn_if_rounding_matters(lam: Fraction) -> None:
    """Warn of a float that lies just above a simple fraction.

    Where that fraction lets a node switch with no conflict to spare, the float does not. A float
    just below it has the same thresholds at every degree that a graph can have.
    """
    if meant := fraction_just_below(lam):
        degree = ((1 + meant) / 2).denominator
        needed = Rule(meant).threshold(degree)
        warn(
            f"lambda={float(lam)!r} is read as that decimal, which is above {meant}: a node of "
            f"degree {degree} needs {needed + 1} conflicts and not {needed}. "
            f'If you mean the fraction, give lambda as "{meant}"'
        )


def fraction_just_below(number: Fraction) -> Fraction | None:
    """The simple fraction that a float would miss by being rounded up to this number, if any."""
    meant = number.limit_denominator(_SIMPLE_DENOMINATOR)
    return meant if 0 < meant < number < meant + _ROUNDING_ERROR else None


def proportional(value: Lambda) -> Fraction:
    """λ, where Rule I has no meaning."""
    lam = Rule.of(value).lam
    if lam is None:
        raise InputError("lambda='basic' is not allowed here: give a number with 0 < lambda < 1")
    return lam


def process_name(process: str) -> Process:
    """``majority`` or ``minority``."""
    return one_of("process", process, PROCESSES)
