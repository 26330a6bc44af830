"""Strict readers for the fields of a document. Whatever they do not expect, they reject."""

import re
from decimal import ROUND_HALF_EVEN, Context
from fractions import Fraction
from typing import Any, TypeAlias

MAX_DIGITS = 4000
MAX_WORK = 2_000_000_000
"""The most steps that one document may ask for. A step is about one addition of small numbers."""
LARGEST_SHORT = 2**62  # the numbers of a leaf of histories stay below this

Document: TypeAlias = dict[str, Any]

_EXACT = re.compile(r"-?[0-9]+(/[0-9]*[1-9][0-9]*|\.[0-9]+)?")


class Rejected(Exception):
    """The document does not establish its claim."""


class Undecided(Exception):
    """This checker cannot tell whether the document establishes its claim."""


def require(condition: object, reason: str) -> None:
    if not condition:
        raise Rejected(reason)


class Work:
    """Counts steps, so that no document can keep the checker busy for more than minutes."""

    def __init__(self) -> None:
        self.steps = 0

    def spend(self, steps: int) -> None:
        """Call this before the steps are made, so that a refusal is quick."""
        self.steps += steps
        if self.steps > MAX_WORK:
            raise Rejected(f"the proof takes over {MAX_WORK:,} steps to check")


def decimal(value: int | Fraction, rounding: str, mark: str = "") -> str:
    """The number itself if it is short, and else ``mark`` and 15 digits, rounded this way."""
    if abs(value.numerator * value.denominator) < 10**40:
        return str(value)
    return f"{mark}{Context(15, rounding).divide(value.numerator, value.denominator):g}"


def show(value: Any) -> str:
    """A short form of a value, for a reason or a statement."""
    if type(value) in (int, Fraction):
        return decimal(value, ROUND_HALF_EVEN, "about ")
    try:
        text = repr(value)
    except (ValueError, RecursionError):
        return "a very large value"
    return text if len(text) <= 60 else text[:57] + "..."


def field(document: Document, key: str) -> Any:
    require(key in document, f"the key {key!r} is missing")
    return document[key]


def listed(value: Any, name: str, length: int | None = None) -> list[Any]:
    require(isinstance(value, list), f"{name} must be a list")
    require(length in (None, len(value)), f"{name} must have {length} entries, not {len(value)}")
    entries: list[Any] = value
    return entries


def exact(value: Any, name: str) -> Fraction:
    """An integer, or a string that holds an integer, a fraction or a decimal."""
    if type(value) is int and value.bit_length() <= 3 * MAX_DIGITS:
        return Fraction(value)
    if type(value) is str and len(value) <= MAX_DIGITS and _EXACT.fullmatch(value):
        return Fraction(value)
    raise Rejected(f"{name} is {show(value)}, not an exact number of at most {MAX_DIGITS} digits")


def integer(value: Any, name: str, low: int, high: int | None = None) -> int:
    number = value if type(value) is int and value.bit_length() <= 64 else exact(value, name)
    if number.denominator != 1 or number < low or (high is not None and number > high):
        allowed = f"of at least {low}" if high is None else f"from {low} to {high}"
        raise Rejected(f"{name} is {show(value)}, not an integer {allowed}")
    return int(number)


def indices(value: Any, name: str, count: int, length: int | None = None) -> list[int]:
    """A list of integers from 0 to count−1."""
    for entry in listed(value, name, length):
        if type(entry) is not int or not 0 <= entry < count:
            raise Rejected(f"{name} holds {show(entry)}, not an integer from 0 to {count - 1}")
    entries: list[int] = value
    return entries


def choice(document: Document, key: str, *options: Any) -> Any:
    value = field(document, key)
    known = any(type(value) is type(option) and value == option for option in options)
    require(known, f"{key} is {show(value)}, not one of {', '.join(map(repr, options))}")
    return value


def is_second_format(document: Document) -> bool:
    return document.get("format") == "switchbound/2"


def only_keys(value: Document, name: str, *known: str) -> None:
    """In the second format, a key that this checker does not know might change the meaning."""
    for key in value:
        require(key in known, f"{name} has the unknown key {show(key)}")


def claim(document: Document, *keys: str) -> list[Any]:
    """The claimed values. A further key would be a claim that nobody checked."""
    claimed = field(document, "claim")
    fits = isinstance(claimed, dict) and set(claimed) == set(keys)
    require(fits, f"the claim must have exactly the keys {', '.join(keys)}")
    return [claimed[key] for key in keys]


def same(name: str, claimed: Any, found: Any) -> None:
    agree = exact(claimed, f"the claim's {name}") == found
    require(agree, f"the claim has {name} = {show(claimed)}, but the evidence gives {show(found)}")


def rule(document: Document) -> Fraction | None:
    """λ, or None for Rule I."""
    if field(document, "lambda") == "basic":
        return None
    lam = exact(document["lambda"], "lambda")
    require(0 < lam < 1, f"lambda is {show(lam)}, not between 0 and 1")
    require(lam.denominator <= 10**40, "the denominator of lambda is above the limit of 10^40")
    return lam


def threshold(lam: Fraction | None, degree: int) -> int:
    """The fewest conflicts with which a node may switch. An isolated node never has them."""
    if lam is None or degree == 0:
        return degree // 2 + 1
    quotient, remainder = divmod(degree * (lam.denominator + lam.numerator), 2 * lam.denominator)
    return quotient + 1 if remainder else quotient


def repeated_label(labels: list[str | int]) -> str | None:
    """A label that two nodes have, if there is one. 1 and "1" are the same label."""
    seen: set[str] = set()
    for label in labels:
        is_printable = isinstance(label, str) or label.bit_length() <= 3 * MAX_DIGITS
        require(is_printable, f"a node's label has more than {MAX_DIGITS} digits")
        if str(label) in seen:
            return str(label)
        seen.add(str(label))
    return None


def require_distinct_labels(document: Document) -> None:
    """A reader who goes by the labels would take a bound to be about another graph.

    A run is still a run, and version 1.0 wrote the labels 1 and "1" alike, so there they may recur.
    """
    if document.get("kind") != "run" or is_second_format(document):
        repeated = repeated_label(document["nodes"])
        require(repeated is None, f"two nodes have the label {show(repeated)}")


def simple_graph(document: Document) -> list[list[int]]:
    """The neighbours of each node."""
    labels = listed(field(document, "nodes"), "nodes")
    require(all(type(label) in (str, int) for label in labels), "a node's label is not text")
    require_distinct_labels(document)
    around: list[list[int]] = [[] for _ in labels]
    for edge in listed(field(document, "edges"), "edges"):
        if type(edge) is not list or len(edge) != 2:
            raise Rejected(f"the edge {show(edge)} is not a pair")
        u, v = edge
        if not (type(u) is type(v) is int and 0 <= u < len(labels) and 0 <= v < len(labels)):
            raise Rejected(f"the edge {show(edge)} does not join two of the {len(labels)} nodes")
        around[u].append(v)
        around[v].append(u)
    for v, others in enumerate(around):
        if len(set(others)) < len(others):
            raise Rejected(f"the graph is not simple: node {v} has a loop or a repeated edge")
    return around


def short_integers(value: Any, name: str, length: int | None = None) -> list[int]:
    numbers = listed(value, name, length)
    plain = set(map(type, numbers)) <= {int}
    require(
        plain and max(map(abs, numbers), default=0) < LARGEST_SHORT, f"{name}: not 63-bit integers"
    )
    return numbers
