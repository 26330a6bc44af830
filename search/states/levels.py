"""The worst case over all colourings, by bit sets.

S_k is the set of colourings from which k more switches are possible. A colouring is in S_(k+1)
when switching some switchable node leads into S_k. The sets shrink, and the last one that is
not empty gives the worst case. Only two are held at a time, in the blocks of ``layout``, with
a block of padding at each end. A block whose flag is off counts as empty, whatever it holds.

The last k with a colouring in S_k is its depth. The depths are kept in Gray code, one set for
each bit, so that each S_k is added to just one of these planes. A longest run steps down them.
"""

from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import count
from typing import Any

import numpy as np

from ...model.graph import Array
from ...model.rule import Rule
from ...model.run import conflicting
from ...support.errors import CheckError
from ...support.kernels import kernel
from ..parts import counting_bound
from .budget import Budget
from .layout import LOW, WORDS, Layout, Tables, aligned

_SLICE = 1 << 14  # the most blocks between two looks at the clock
_SECONDS = 4e-7  # for one block and one node, over all levels: a hopeful guess

_WORDS = np.uint64(WORDS)


@kernel
def _mirrored(word: np.uint64) -> np.uint64:
    """The bits in reverse order."""
    u = np.uint64
    word = word >> u(1) & u(0x5555555555555555) | (word & u(0x5555555555555555)) << u(1)
    word = word >> u(2) & u(0x3333333333333333) | (word & u(0x3333333333333333)) << u(2)
    word = word >> u(4) & u(0x0F0F0F0F0F0F0F0F) | (word & u(0x0F0F0F0F0F0F0F0F)) << u(4)
    word = word >> u(8) & u(0x00FF00FF00FF00FF) | (word & u(0x00FF00FF00FF00FF)) << u(8)
    word = word >> u(16) & u(0x0000FFFF0000FFFF) | (word & u(0x0000FFFF0000FFFF)) << u(16)
    return word >> u(32) | word << u(32)


@kernel
def _advance(
    tables: Tables,
    old: Array,
    was: Array,
    new: Array,
    now: Array,
    plane: Array,
    first: int,
    last: int,
) -> None:
    """Compute these blocks of S_(k+1) from S_k. Unsigned indices let the loops be vectorised."""
    sizes, strides, joined, rows, masks = tables
    places = len(rows)
    digits, seen = np.empty(len(sizes), np.int64), np.zeros(places, np.int64)
    for c in range(len(sizes)):
        digits[c] = first // strides[c] % (sizes[c] + 1)
        for place in range(places):
            seen[place] += digits[c] * joined[c, place]
    for block in range(first, last):
        found = np.uint64(0)
        if was[block]:
            here = np.uint64(block + 1) * _WORDS
            for w in range(_WORDS):
                new[here + w] = 0
            for place in range(LOW):
                zero, one = rows[place, seen[place], 0], rows[place, seen[place], 1]
                if not zero | one:
                    continue
                if place < 6:
                    shift = np.uint64(1 << place)
                    for w in range(_WORDS):
                        word = old[here + w]
                        new[here + w] |= (
                            word >> shift & masks[zero + w] | word << shift & masks[one + w]
                        )
                else:  # what is read beyond the block is masked out
                    step = np.uint64(1 << (place - 6))
                    up, down = here + step, here - step
                    for w in range(_WORDS):
                        new[here + w] |= (
                            old[up + w] & masks[zero + w] | old[down + w] & masks[one + w]
                        )
            for c in range(len(sizes)):
                for colour in range(digits[c] == sizes[c], 1 + (digits[c] > 0)):
                    row = rows[LOW + c, seen[LOW + c], colour]
                    other = block + strides[c] * (1 - 2 * colour)
                    if row and was[other]:
                        there = np.uint64(other + 1) * _WORDS
                        for w in range(_WORDS):
                            new[here + w] |= old[there + w] & masks[row + w]
            # Switching the pivot is switching all the others, which reverses the whole set.
            row, other = rows[places - 1, seen[places - 1], 0], len(was) - 1 - block
            if row and was[other]:
                end = np.uint64((other + 2) * WORDS - 1)
                for w in range(_WORDS):
                    new[here + w] |= _mirrored(old[end - w]) & masks[row + w]
            for w in range(_WORDS):
                found |= new[here + w]
            if found:
                for w in range(_WORDS):
                    plane[here + w] ^= new[here + w]
        now[block] = found != 0
        for c in range(len(sizes)):
            change = 1 if digits[c] < sizes[c] else -sizes[c]
            digits[c] += change
            for place in range(places):
                seen[place] += change * joined[c, place]
            if change == 1:
                break


def memory(layout: Layout, rule: Rule) -> int:
    """The most bytes that the sets, their flags and the planes can take."""
    planes = (counting_bound(layout.graph, rule) + 1).bit_length()
    return (layout.blocks + 2) * (8 * WORDS * (2 + planes) + 2)


def fits(layout: Layout, rule: Rule, budget: Budget) -> bool:
    """Whether the memory suffices, and the time might."""
    if memory(layout, rule) > budget.memory:
        return False
    work = _SECONDS * layout.blocks * (LOW + len(layout.classes))
    return work < budget.clock.left() * budget.threads


def longest(
    layout: Layout, rule: Rule, process: str, colours: Array | None, budget: Budget
) -> tuple[Array, Array] | None:
    """The first colours and the schedule of a longest run, or None if the time runs out."""
    tables, blocks = layout.tables(rule, process), layout.blocks
    old, new = aligned((blocks + 2) * WORDS), aligned((blocks + 2) * WORDS)
    was, now = np.ones(blocks, np.bool_), np.ones(blocks, np.bool_)
    planes: list[Array] = []
    size = min(_SLICE, max(1024, -(-blocks // (2 * budget.threads))))
    firsts = range(0, blocks, size)

    def fill(first: int) -> None:
        if budget.clock.left():
            old[(first + 1) * WORDS : (first + size + 1) * WORDS] = 2**64 - 1

    def advance(sets: tuple[Array, Array, Array, Array, Array], first: int) -> None:
        if budget.clock.left():
            _advance(tables, *sets, first, min(blocks, first + size))

    with ThreadPoolExecutor(budget.threads) as pool:
        each: Any = pool.map if len(firsts) > 1 and budget.threads > 1 else map
        list(each(fill, firsts))
        for level in count(1):
            if level.bit_length() > len(planes):
                planes.append(aligned(len(old)))
            plane = planes[(level & -level).bit_length() - 1]
            list(each(partial(advance, (old, was, new, now, plane)), firsts))
            if not budget.clock.left():
                return None
            if not now.any():
                break
            old, was, new, now = new, now, old, was
    if colours is None:
        block = int(was.argmax())
        words = old[(block + 1) * WORDS :][:WORDS].astype("<u8")
        bits = np.unpackbits(words.view(np.uint8), bitorder="little")
        colours = layout.colours(block, int(bits.argmax()))
    return colours, _descend(layout, rule, process, planes, colours)


def _descend(layout: Layout, rule: Rule, process: str, planes: list[Array], first: Array) -> Array:
    graph, places, colours = layout.graph, layout.places, first.copy()
    need, schedule = graph.thresholds(rule), []

    def depth() -> int:
        word, bit = divmod(int(places @ (colours ^ colours[layout.pivot])), 64)
        value = 0
        for plane in reversed(planes):
            value = 2 * value + ((int(plane[WORDS + word]) >> bit ^ value) & 1)
        return value

    for left in reversed(range(depth())):
        ends = graph.edges[conflicting(graph, colours, process)].ravel()
        for v in np.flatnonzero(np.bincount(ends, minlength=graph.n) >= need):
            colours[v] ^= 1
            if depth() == left:
                schedule.append(v)
                break
            colours[v] ^= 1
        else:
            raise CheckError("the search contradicts itself; please report this graph")
    return np.array(schedule, np.int64)
