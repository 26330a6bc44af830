"""From labels, as a file has them, to node indices."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np

from ..model.graph import Array, Graph

_INT64_DIGITS = 18
_FLOAT = re.compile(r"(left:|right:|)(-?\d+(?:\.0+|(?:\.\d+)?[eE]\+\d+))", re.ASCII)
_MOST_LOOKALIKES = 3  # pairs, that the notes name


class Numbering:
    """Gives each label a number when it is first seen."""

    def __init__(self) -> None:
        self.numbers: dict[str, int] = defaultdict(lambda: len(self.numbers))

    def of(self, labels: list[str]) -> Array:
        """The number of each label."""
        return np.array([self.numbers[label] for label in labels], dtype=np.int32)


def renamed(names: list[str], pairs: Array) -> tuple[list[str], Array]:
    """Labels and pairs when each node gets one of the ``names``, which some may share."""
    numbering = Numbering()
    pairs = numbering.of(names)[pairs]
    return list(numbering.numbers), pairs


def in_use(labels: Sequence[Any] | Array, ends: Array) -> tuple[list[Any], Array]:
    """Only the labels of these ends, and the ends as indices among those."""
    used, renumbered = np.unique(ends, return_inverse=True)
    return [labels[v] for v in used.tolist()], renumbered.reshape(ends.shape)


def in_order(labels: list[str], pairs: Array) -> tuple[list[str], Array]:
    """Renumber so that the order of rows and columns does not matter.

    Whole numbers come first, by value, and then the other labels by code point.
    """
    digits = "".join(labels)
    all_numbers = digits.isascii() and digits.isdigit() and all(labels)
    if all_numbers and max(map(len, labels)) < _INT64_DIGITS:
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


def lookalike_notes(nodes: Sequence[object] | Array) -> list[str]:
    """Notes on labels that may be two spellings of one node."""
    if isinstance(nodes, np.ndarray) or not any(issubclass(t, str) for t in set(map(type, nodes))):
        return []
    labels = [label for label in nodes if isinstance(label, str)]
    text = "".join(labels)
    alike = _equal_numbers(labels) if "." in text or "+" in text else []
    if not text.isascii():
        alike += _spelled_alike(labels, lambda label: appearance(label).casefold())
    elif text != text.lower():
        alike += _spelled_alike(labels, str.lower)
    named = alike[:_MOST_LOOKALIKES]
    notes = [f"{one!a} and {other!a} look alike, but are two nodes" for one, other in named]
    if len(alike) > len(named):
        notes.append(f"{len(alike) - len(named)} more pair(s) of nodes look alike")
    return notes


def _equal_numbers(labels: list[str]) -> list[tuple[str, str]]:
    """The pairs of labels that are one whole number, as 2 and 2.0 are."""
    known = set(labels)
    pairs = []
    for found in filter(None, map(_FLOAT.fullmatch, labels)):
        side, number = found[1], float(found[2])
        if number.is_integer() and (whole := f"{side}{number:.0f}") in known:
            pairs.append((whole, found[0]))
    return pairs


def _spelled_alike(labels: Iterable[str], spelling: Callable[[str], str]) -> list[tuple[str, str]]:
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
    if not _spelled_alike(accented, appearance):
        for label in accented:
            for spelling in (appearance(label), unicodedata.normalize("NFD", label)):
                index.setdefault(spelling, index[label])
    return index


def two_sets(
    left: Sequence[object], right: Sequence[object], tails: Array, heads: Array
) -> tuple[list[str], Array, dict[str, list[str]]]:
    """The labels, pairs and attributes for edges from indices in one set to those in another."""
    labels = [f"left:{label}" for label in left] + [f"right:{label}" for label in right]
    sides = ["left"] * len(left) + ["right"] * len(right)
    return labels, np.column_stack((tails, heads + len(left))), {"side": sides}


def are_gapless(labels: set[str]) -> bool:
    """Whether the labels are all numbers from 0 or from 1 up to some number."""
    start = 0 if "0" in labels else 1
    return labels == set(map(str, range(start, start + len(labels))))
