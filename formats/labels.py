"""From labels, as a file has them, to node indices."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from ..model.graph import Array, Graph

_INT64_DIGITS = 18
_FLOAT = re.compile(r"-?\d+(?:\.0+|(?:\.\d+)?[eE]\+\d+)", re.ASCII)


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


def look_alike(labels: list[str]) -> tuple[str, str] | None:
    """Two labels that are one whole number, as 2 and 2.0, or that differ in nothing visible."""
    text = "".join(labels)
    if "." in text or "+" in text:
        known = set(labels)
        for label in sorted(filter(_FLOAT.fullmatch, labels)):
            if float(label).is_integer() and (whole := f"{float(label):.0f}") in known:
                return whole, label
    if text.isascii():
        return None
    seen: dict[str, str] = {}
    for label in sorted(labels):
        if (other := seen.setdefault(appearance(label), label)) != label:
            return other, label
    return None


def index_for_reading(graph: Graph) -> dict[str, int]:
    """The index of each node by its name, and by the other Unicode spellings of the name."""
    index = {name: v for v, name in enumerate(graph.names)}
    accented = [label for label in index if not label.isascii()]
    if look_alike(accented) is None:
        for label in accented:
            for spelling in (appearance(label), unicodedata.normalize("NFD", label)):
                index.setdefault(spelling, index[label])
    return index


def two_sides(left: Sequence[object], right: Sequence[object]) -> tuple[list[str], list[str]]:
    """Labels that keep two sets of nodes apart, and the side of each node."""
    labels = [f"left:{label}" for label in left] + [f"right:{label}" for label in right]
    return labels, ["left"] * len(left) + ["right"] * len(right)
