"""How the colourings of a graph are numbered in a bit set, and where each node is switchable.

Exchanging the two colours changes nothing, so one node, the pivot, has colour 0. The LOW nodes
of lowest degree number the bits within a block. The rest form classes of twins, and the counts
of ones in the classes are the digits of the block's number.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...model.graph import Array, Graph
from ...model.rule import Rule
from ..parts import twin_classes

LOW = 12
WORDS = 1 << (LOW - 6)


class Tables(NamedTuple):
    """What the kernel reads. A place is a low node, then a class, and last the pivot."""

    sizes: Array  # of the classes; the first is the fastest digit
    strides: Array
    joined: Array  # joined[class, place]: whether they are adjacent
    rows: Array  # rows[place, ones that it sees in the classes, its colour]: a start in masks
    masks: Array  # blocks that say where a node is switchable; the first is empty


@dataclass(frozen=True)
class Layout:
    """The role of each node of a graph with more than LOW nodes."""

    graph: Graph
    low: list[int]
    classes: list[list[int]]
    pivot: int

    @classmethod
    def of(cls, graph: Graph) -> "Layout":
        """A layout with few blocks. Any part of a class of twins is again such a class."""
        degrees = graph.degrees.tolist()
        classes = twin_classes(graph, range(graph.n))
        classes.sort(key=lambda twins: (len(twins), -degrees[twins[0]]))
        pivot, low = classes[0].pop(), list[int]()
        classes = sorted(filter(None, classes), key=lambda twins: (len(twins), degrees[twins[0]]))
        for twins in classes:
            while twins and len(low) < LOW:
                low.append(twins.pop())
        classes = sorted(filter(None, classes), key=lambda twins: degrees[twins[0]])
        return cls(graph, low, classes, pivot)

    @property
    def blocks(self) -> int:
        """The number of blocks in a set."""
        return math.prod(len(twins) + 1 for twins in self.classes)

    @property
    def places(self) -> Array:
        """What colour 1 at each node adds to the number of a bit, while the pivot has colour 0."""
        places, stride = np.zeros(self.graph.n, np.int64), 1 << LOW
        places[self.low] = 1 << np.arange(LOW)
        for twins in self.classes:
            places[twins] = stride
            stride *= len(twins) + 1
        return places

    def colours(self, block: int, bit: int) -> Array:
        """A colouring that this bit stands for."""
        colours = np.zeros(self.graph.n, np.int8)
        colours[self.low] = bit >> np.arange(LOW) & 1
        for twins in self.classes:
            block, ones = divmod(block, len(twins) + 1)
            colours[twins[:ones]] = 1
        return colours

    def tables(self, rule: Rule, process: str) -> Tables:
        """Tabulate, for every count of ones outside a block, where in it each node can switch."""
        graph, bits = self.graph, np.arange(1 << LOW, dtype=np.uint16)
        places = [*self.low, *(twins[0] for twins in self.classes), self.pivot]
        joined = np.zeros((len(self.classes), len(places)), np.int64)
        rows = np.zeros((len(places), graph.degrees.max() + 2, 2), np.uint64)
        masks, used = [np.zeros((1, 1 << LOW), np.bool_)], 1
        for place, v in enumerate(places):
            around = set(graph.neighbours[v])
            joined[:, place] = [twins[-1] in around for twins in self.classes]
            own = int(LOW <= place < len(places) - 1 and joined[place - LOW, place])
            inner = sum(1 << i for i, u in enumerate(self.low) if u in around)
            near, need = inner.bit_count(), rule.threshold(len(around))
            for colour in (0, 1):
                inside = np.bitwise_count(bits & inner)
                outside = np.arange(rows.shape[1]) - own * colour  # a twin does not see itself
                if colour != (process == "minority"):  # its conflicts are with the zeros
                    inside, outside = near - inside, len(around) - near - outside
                enough = inside >= np.arange(near + 1, dtype=np.uint8)[:, None]
                masks.append(enough & (bits >> place & 1 == colour) if place < LOW else enough)
                lack = np.maximum(need - outside, 0)
                rows[place, :, colour] = np.where(lack <= near, (used + lack) * WORDS, 0)
                used += near + 1
        packed = np.packbits(np.concatenate(masks), bitorder="little").view("<u8")
        table = aligned(len(packed))
        table[:] = packed
        sizes = np.array([len(twins) for twins in self.classes], np.int64)
        return Tables(sizes, np.cumprod(sizes + 1) // (sizes + 1), joined, rows, table)


def aligned(words: int) -> Array:
    """Zeroed words that start on a cache line."""
    spare = np.zeros(words + 8, np.uint64)
    return spare[-spare.ctypes.data % 64 // 8 :][:words]
