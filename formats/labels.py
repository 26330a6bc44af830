"""From labels, as a file has them, to node indices."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

import numpy as np

from ..model.graph import Array, Graph

_INT64_DIGITS = 18
_FLOAT = re.compile(r"(left:|right:|)(-?\d+(?:\.0+|(?:\.\d+)?[eE]\+\d+))", re.ASCII)
_MOST_TWINS = 3  # pairs, that the notes name


class Numbering:
    """Gives each label a number when it is first seen."""

    def __init__(self) -> None:
        self.numbers: dict[str, int] = defaultdict(lambda: len(self.numbers))

    def of(self, labels: list[str]) -> Array:
        """The number of each label."""
        return np.array([self.numbers[label] for label in labels], dtype=np.int32)


def in_order(labels: list[str], pairs: Array) -> tuple[list[str], Array]:
    """Renumber so that the order of rows and columns does not matter.

    Whole numbers come first, by value, and then the other labels by code point.
    """
    digits = "".join(labels)
    if (
        digits.isascii()
        and digits.isdigit()
        and all(labels)
        and max(map(len, labels)) < _INT64_DIGITS
    ):
        values = np.fromiter(map(int, labels), np.int64, len(labels))
        lengths = np.fromiter(map(len, labels), np.int8, len(labels))  # 7 comes before 007
        order = np.lexsort((lengths, values)).tolist()
    else:
        keys = [_sort_key(label) for label in labels] if any(map(str.isdigit, labels)) else labels
        order = sorted(range(len(labels)), key=keys.__getitem__)
    rank = np.empty(len(labels), dtype=np.int32)
    rank[order] = np.arange(len(labels))
    return [labels[i] for i in order], rank[pairs]


def _sort_key(label: str) -> str:
    """Text that sorts as ``in_order`` does. A number's length comes before its digits."""
    if label.isascii() and label.isdigit():
        value = label.lstrip("0")
        return f"0{len(value):010}{value}{len(label):010}"
    return "1" + label


def appearance(text: str) -> str:
    """Text as it looks: accents composed, and no-break or zero-width spaces made plain."""
    return unicodedata.normalize("NFC", text).replace("\xa0", " ").replace("\u200b", "")


def with_twins_noted(graph: Graph) -> Graph:
    """The graph, with notes on labels that may be two spellings of one node."""
    labels = [label for label in graph.labels if isinstance(label, str)]
    text = "".join(labels)
    twins = _equal_numbers(labels) if "." in text or "+" in text else []
    if not text.isascii():
        twins += _twins(labels, lambda label: appearance(label).casefold())
    elif text != text.lower():
        twins += _twins(labels, str.lower)
    notes = [
        f"{one!a} and {other!a} look alike, but are two nodes" for one, other in twins[:_MOST_TWINS]
    ]
    if len(twins) > _MOST_TWINS:
        notes.append(f"{len(twins) - _MOST_TWINS} more pair(s) of nodes look alike")
    return replace(graph, notes=(*graph.notes, *notes)) if notes else graph


def _equal_numbers(labels: list[str]) -> list[tuple[str, str]]:
    """The pairs of labels that are one whole number, as 2 and 2.0 are."""
    known = set(labels)
    pairs = []
    for found in filter(None, map(_FLOAT.fullmatch, labels)):
        side, number = found[1], float(found[2])
        if number.is_integer() and (whole := f"{side}{number:.0f}") in known:
            pairs.append((whole, found[0]))
    return pairs


def _twins(labels: Iterable[str], spelling: Callable[[str], str]) -> list[tuple[str, str]]:
    """Each label that has the ``spelling`` of an earlier one, after that one."""
    first: dict[str, str] = {}
    return [
        (other, label)
        for label in labels
        if (other := first.setdefault(spelling(label), label)) != label
    ]


def index_for_reading(graph: Graph) -> dict[str, int]:
    """The index of each node by its name, and by the other Unicode spellings of the name."""
    index = {name: v for v, name in enumerate(graph.names)}
    accented = [label for label in index if not label.isascii()]
    if not _twins(accented, appearance):
        for label in accented:
            for spelling in (appearance(label), unicodedata.normalize("NFD", label)):
                index.setdefault(spelling, index[label])
    return index


def two_sides(left: Sequence[object], right: Sequence[object]) -> tuple[list[str], list[str]]:
    """Labels that keep two sets of nodes apart, and the side of each node."""
    labels = [f"left:{label}" for label in left] + [f"right:{label}" for label in right]
    return labels, ["left"] * len(left) + ["right"] * len(right)
