"""Columns, paragraphs and numbers, as all text output sets them."""

import textwrap
from collections.abc import Iterable, Sequence
from decimal import ROUND_FLOOR, Context, Decimal
from fractions import Fraction

from ...support.result import Result

WIDTH = 100


def columns(rows: Iterable[Sequence[object]]) -> list[str]:
    """Rows with their cells aligned."""
    cells = [[_word(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)) for row in cells]


def paragraph(text: str, indent: str = "") -> list[str]:
    """Text wrapped to the width of the other output."""
    return textwrap.wrap(
        text, WIDTH, initial_indent=indent, subsequent_indent=indent, break_on_hyphens=False
    )


def _word(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "" if value is None else str(value)


def short_number(value: int | Fraction, rounding: str = ROUND_FLOOR) -> str:
    """The number itself if it is short, and else nine digits, rounded on the safe side."""
    longest = 10**15 if value.denominator == 1 else 10**6
    if abs(value.numerator) < longest:
        return str(value)
    digits = Context(9, rounding).divide(Decimal(value.numerator), Decimal(value.denominator))
    return f"{digits:g}" if digits == value else f"≈{digits:g}"


def fields(answer: Result) -> list[str]:
    """The keys of the JSON object that hold one value, a line each."""
    return columns((key.replace("_", " "), value) for key, value in answer.scalars().items())
