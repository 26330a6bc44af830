"""From labels, as a file has them, to node indices."""

import re
import unicodedata
from collections import defaultdict
from itertools import count

import numpy as np

from ..model.graph import Array, Graph
from ..support.errors import InputError, quote

_FLOAT = re.compile(r"-?\d+(?:\.0+|(?:\.\d+)?[eE]\+\d+)", re.ASCII)


class Numbering:
    """Gives each label a number when it is first seen."""

    def __init__(self) -> None:
        self.numbers: dict[str, int] = defaultdict(count().__next__)

    def of(self, labels: list[str]) -> Array:
        """The number of each label."""
        return np.fromiter(map(self.numbers.__getitem__, labels), np.int32, len(labels))


def in_order(labels: list[str], pairs: Array) -> tuple[list[str], Array]:
    """Renumber so that the order of rows and columns does not matter.

    Whole numbers come first, by value, and then the other labels by code point.
    """
    digits = "".join(labels)
    if digits.isascii() and digits.isdigit() and all(labels) and max(map(len, labels)) < 18:
        values = np.fromiter(map(int, labels), np.int64, len(labels))
        order = np.lexsort((np.fromiter(map(len, labels), np.int8), values)).tolist()
    else:
        keys = [_sort_key(label) for label in labels] if any(map(str.isdigit, labels)) else labels
        order = sorted(range(len(labels)), key=keys.__getitem__)
    rank = np.empty(len(labels), dtype=np.int32)
    rank[order] = np.arange(len(labels))
    return [labels[i] for i in order], rank[pairs]


def _sort_key(label: str) -> str:
    if label.isascii() and label.isdigit():
        value = label.lstrip("0")
        return f"0{len(value):010}{value}{len(label):010}"
    return "1" + label


def index_by_text(graph: Graph) -> dict[str, int]:
    """The index of each node by its label as text, which must tell the nodes apart."""
    index = {str(label): v for v, label in enumerate(graph.labels)}
    if len(index) < graph.n:
        twice = next(str(label) for v, label in enumerate(graph.labels) if index[str(label)] != v)
        raise InputError(f"two nodes are both written {quote(twice)}: rename one")
    return index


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
    """``index_by_text``, with the other Unicode spellings of each label that has no twin."""
    index = index_by_text(graph)
    accented = [label for label in index if not label.isascii()]
    if look_alike(accented) is None:
        for label in accented:
            for spelling in (appearance(label), unicodedata.normalize("NFD", label)):
                index.setdefault(spelling, index[label])
    return index
