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
from ...model.network import Network
from ..aligned import aligned_zeros
from ..parts import twin_classes
from .small import IN_WORD

LOW = 12
"""The nodes that number the bits of a block. A block then has 512 bytes, and stays in the cache."""

WORDS = 1 << (LOW - IN_WORD)
"""The words of a block."""


class Tables(NamedTuple):
    """What the kernel reads. A place is a low node, then a class, and last the pivot."""

    sizes: Array  # of the classes; the first is the fastest digit
    strides: Array  # what one more node of colour 1 in a class adds to the number of a block
    joined: Array  # joined[class, place]: whether they are adjacent
    rows: Array  # rows[place, ones that it sees in the classes, its colour]: a start in masks
    masks: Array  # blocks that say where a node is switchable; the first is empty


@dataclass(frozen=True)
class Layout:
    """The role of each node of a graph with more than LOW nodes."""

    network: Network
    low: list[int]
    classes: list[list[int]]
    pivot: int

    @classmethod
    def of(cls, network: Network) -> "Layout":
        """A layout with few blocks. Any part of a class of twins is again such a class."""
        degrees = network.graph.degrees.tolist()
        classes = twin_classes(network, range(len(degrees)))
        classes.sort(key=lambda twins: (len(twins), -degrees[twins[0]]))
        pivot = classes[0].pop()
        classes = [twins for twins in classes if twins]
        classes.sort(key=lambda twins: (len(twins), degrees[twins[0]]))
        low: list[int] = []
        for twins in classes:
            while twins and len(low) < LOW:
                low.append(twins.pop())
        classes = [twins for twins in classes if twins]
        classes.sort(key=lambda twins: degrees[twins[0]])
        return cls(network, low, classes, pivot)

    @property
    def graph(self) -> Graph:
        """The network's graph."""
        return self.network.graph

    @property
    def blocks(self) -> int:
        """The number of blocks in a set."""
        return math.prod(len(twins) + 1 for twins in self.classes)

    @property
    def places(self) -> Array:
        """What colour 1 at each node adds to the number of a bit, while the pivot has colour 0."""
        places = np.zeros(self.graph.n, np.int64)
        stride = 1 << LOW
        places[self.low] = 1 << np.arange(LOW)
        for twins in self.classes:
            places[twins] = stride
            stride *= len(twins) + 1
        return places

    def colours(self, block: int, bit: int) -> Array:
        """A colouring that this bit stands for."""
        colours = np.zeros(self.graph.n, np.int8)
        colours[self.low] = (bit >> np.arange(LOW)) & 1
        for twins in self.classes:
            block, ones = divmod(block, len(twins) + 1)
            colours[twins[:ones]] = 1
        return colours

    def tables(self) -> Tables:
        """Tabulate, for every count of ones outside a block, where in it each node can switch."""
        graph = self.graph
        bits = np.arange(1 << LOW, dtype=np.uint16)
        nodes = [*self.low, *(twins[0] for twins in self.classes), self.pivot]
        joined = np.zeros((len(self.classes), len(nodes)), np.int64)
        rows = np.zeros((len(nodes), graph.degrees.max() + 2, 2), np.uint64)
        masks = [np.zeros(1 << LOW, np.bool_)]
        for place, v in enumerate(nodes):
            around = set(graph.neighbours[v])
            joined[:, place] = [twins[-1] in around for twins in self.classes]
            is_class = LOW <= place < len(nodes) - 1
            counts_itself = is_class and joined[place - LOW, place]  # among the ones that it sees
            low_bits = sum(1 << i for i, u in enumerate(self.low) if u in around)
            low_degree = low_bits.bit_count()
            for colour in (0, 1):
                # Its conflicts with the low nodes at each bit, and with the others at each count.
                inside = np.bitwise_count(bits & low_bits)
                outside = np.arange(rows.shape[1]) - (colour if counts_itself else 0)
                conflicts_with_zeros = colour != self.network.alike
                if conflicts_with_zeros:
                    inside = low_degree - inside
                    outside = len(around) - low_degree - outside
                lack = np.maximum(self.network.thresholds[v] - outside, 0)
                rows[place, :, colour] = np.where(lack <= low_degree, len(masks) + lack, 0) * WORDS
                has_colour = (bits >> place) & 1 == colour if place < LOW else True
                masks += [(inside >= least) & has_colour for least in range(low_degree + 1)]
        packed = np.packbits(masks, bitorder="little").view("<u8")
        table = aligned_zeros(packed.shape, np.uint64)
        table[:] = packed
        sizes = np.array([len(twins) for twins in self.classes], np.int64)
        strides = np.cumprod(sizes + 1) // (sizes + 1)
        return Tables(sizes, strides, joined, rows, table)
