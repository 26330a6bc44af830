"""Writing values as terms of Coq."""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from ....support.result import printable

_LONGEST_LIST = 400  # Coq's parser recurses as deep as a list is long


def text(value: str) -> str:
    """A string, in which nothing but a doubled quote is special to Coq."""
    return '"' + printable(value).replace('"', '""') + '"'


def integer(value: int | str) -> str:
    """An exact number of a document that is known to be whole."""
    number = int(Fraction(value))
    return str(number) if number >= 0 else f"({number})"


def natural(value: int) -> str:
    return f"{value}%nat"


def fraction(value: int | str) -> str:
    number = Fraction(value)
    return f"({number.numerator} # {number.denominator})"


def unreduced(value: int | str) -> str:
    """A fraction as ``exact`` of Json.v reads it. Coq tells 5 # 10 from 1 # 2."""
    above, _, below = str(value).partition("/")
    whole, _, places = above.partition(".")
    return f"({int(whole + places)} # {int(below or 10 ** len(places))})"


def boolean(value: object) -> str:
    return "true" if value else "false"


def option(term: str | None) -> str:
    return "None" if term is None else f"(Some {term})"


def listed(terms: Iterable[str]) -> str:
    entries = list(terms)
    starts = range(0, len(entries) or 1, _LONGEST_LIST)
    pieces = [f"[{'; '.join(entries[i : i + _LONGEST_LIST])}]" for i in starts]
    return pieces[0] if len(pieces) == 1 else f"({' ++ '.join(pieces)})"


def record(**parts: str) -> str:
    """One part a line."""
    lines = (f"{name} := {term}".replace("\n", "\n  ") for name, term in parts.items())
    return "{|\n  " + ";\n  ".join(lines) + " |}"


def json_value(value: Any) -> str:
    """A term of the type ``json`` of Json.v."""
    if value is None:
        return "Null"
    if isinstance(value, bool):
        return f"Boolean {boolean(value)}"
    if isinstance(value, int):
        return f"Number {integer(value)}"
    if isinstance(value, str):
        return f"Text {text(value)}"
    if isinstance(value, list):
        return f"Items {listed(map(json_value, value))}"
    if isinstance(value, dict):
        return f"Object {listed(f'({text(k)}, {json_value(v)})' for k, v in value.items())}"
    return "Inexact"
