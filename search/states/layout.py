"""How the colourings of a subsystem are numbered in a bit set, and where each node is switchable.

If exchanging the two colours changes nothing, one node, the pivot, has colour 0. The LOW nodes
of lowest degree number the bits within a block. The rest form classes of twins, and the counts
of ones in the classes are the digits of the block's number.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...model.graph import Array
from ..aligned import aligned_copy
from .small import IN_WORD
from .subsystem import Subsystem, subset_sums

LOW = 12
"""The nodes that number the bits of a block. A block then has 512 bytes, and stays in the cache."""

WORDS = 1 << (LOW - IN_WORD)
"""The words of a block."""


class Tables(NamedTuple):
    """What the kernel reads. A place is a low node, then a class, and last any pivot.

    Each place has a stretch of ``rows``, with a row for each way in which the classes can pull it.
    """

    sizes: Array  # of the classes; the first is the fastest digit
    strides: Array  # what one more node of colour 1 in a class adds to the number of a block
    first_rows: Array  # the row of each place in block 0
    row_steps: Array  # row_steps[class, place]: what one more node of colour 1 adds to the row
    rows: Array  # rows[row, the colour of the place]: a start in masks
    masks: Array  # blocks that say where a node is switchable; the first is empty


@dataclass(frozen=True)
class Layout:
    """The role of each node of a subsystem with more than LOW nodes."""

    system: Subsystem
    low: list[int]
    classes: list[list[int]]
    pivots: list[int]  # one or none

    @classmethod
    def of(cls, system: Subsystem, classes: list[list[int]]) -> "Layout":
        """A layout with few blocks. Any part of a class of twins is again such a class."""
        degrees = np.count_nonzero(system.couplings, axis=1).tolist()
        classes.sort(key=lambda twins: (len(twins), -degrees[twins[0]]))
        pivots = [classes[0].pop()] if system.is_symmetric else []
        classes = [twins for twins in classes if twins]
        classes.sort(key=lambda twins: (len(twins), degrees[twins[0]]))
        low: list[int] = []
        for twins in classes:
            while twins and len(low) < LOW:
                low.append(twins.pop())
        classes = [twins for twins in classes if twins]
        classes.sort(key=lambda twins: degrees[twins[0]])
        return cls(system, low, classes, pivots)

    @property
    def blocks(self) -> int:
        """The number of blocks in a set."""
        return math.prod(len(twins) + 1 for twins in self.classes)

    @property
    def places(self) -> Array:
        """What colour 1 at each node adds to the number of a bit, while a pivot has colour 0."""
        places = np.zeros(self.system.n, np.int64)
        stride = 1 << LOW
        places[self.low] = 1 << np.arange(LOW)
        for twins in self.classes:
            places[twins] = stride
            stride *= len(twins) + 1
        return places

    def colours(self, block: int, bit: int) -> Array:
        """A colouring that this bit stands for."""
        colours = np.zeros(self.system.n, np.int8)
        colours[self.low] = (bit >> np.arange(LOW)) & 1
        for twins in self.classes:
            block, ones = divmod(block, len(twins) + 1)
            colours[twins[:ones]] = 1
        return colours

    def _place_nodes(self) -> list[int]:
        return [*self.low, *(twins[0] for twins in self.classes), *self.pivots]

    def _class_couplings(self, v: int) -> tuple[Array, dict[int, int]]:
        """The coupling of v to each class, and how many nodes the classes of each coupling have."""
        couplings = self.system.couplings[v, [twins[-1] for twins in self.classes]]
        members: dict[int, int] = {}
        for coupling, twins in zip(couplings.tolist(), self.classes, strict=True):
            if coupling:
                members[coupling] = members.get(coupling, 0) + len(twins)
        return couplings, members

    def table_bytes(self) -> int:
        """About the most memory that ``tables`` takes."""
        total = 0
        for v in self._place_nodes():
            rows = math.prod(size + 1 for size in self._class_couplings(v)[1].values())
            total += 32 * rows + 4 * min(rows, 1 << LOW) * 8 * WORDS
        return total

    def tables(self) -> Tables:
        """Tabulate, for every pull from outside a block, where in it each node can switch."""
        system = self.system
        nodes = self._place_nodes()
        bits = np.arange(1 << LOW)
        row_steps = np.zeros((len(self.classes), len(nodes)), np.int64)
        rows = []
        masks = [np.zeros((1, WORDS), np.uint64)]
        for place, v in enumerate(nodes):
            couplings, members = self._class_couplings(v)
            outside = np.zeros(1, np.int64)  # the pull of the classes, in each row
            for coupling, size in members.items():
                row_steps[couplings == coupling, place] = len(outside)
                outside = np.add.outer(coupling * np.arange(size + 1), outside).ravel()
            is_class = LOW <= place < LOW + len(self.classes)
            itself = couplings[place - LOW] if is_class else 0  # which is among its class's ones
            inside = subset_sums(system.couplings[v, self.low])
            starts = []
            for colour in (0, 1):
                has_colour = (bits >> place & 1 == colour) | (place >= LOW)
                if colour == 0:
                    blocks, chosen = _at_least(inside, system.rise[v] - outside, has_colour)
                else:
                    least = outside - itself - system.fall[v]
                    blocks, chosen = _at_least(-inside, least, has_colour)
                start = (sum(map(len, masks)) + chosen) * WORDS
                starts.append(np.where(np.count_nonzero(blocks, axis=1)[chosen], start, 0))
                masks.append(blocks)
            rows.append(np.column_stack(starts).astype(np.uint64))
        sizes = np.array([len(twins) for twins in self.classes], np.int64)
        strides = np.cumprod(sizes + 1) // (sizes + 1)
        first_rows = np.cumsum([0, *map(len, rows[:-1])])
        all_masks = aligned_copy(np.concatenate(masks).ravel())
        return Tables(sizes, strides, first_rows, row_steps, np.concatenate(rows), all_masks)


def _at_least(values: Array, limits: Array, allowed: Array) -> tuple[Array, Array]:
    """Blocks of the allowed bits whose value reaches a limit, and which block is for each limit."""
    order = np.argsort(-values, kind="stable")
    counts = np.searchsorted(-values[order], -limits, side="right")
    distinct, chosen = np.unique(counts, return_inverse=True)
    ranks = np.where(allowed, np.argsort(order), len(values)).astype(np.int16)
    blocks = np.packbits(ranks < distinct.astype(np.int16)[:, None], axis=1, bitorder="little")
    return blocks.view("<u8"), chosen
