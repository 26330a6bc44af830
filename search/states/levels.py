"""The worst case over all colourings, by bit sets.

S_k is the set of colourings from which k more switches are possible. A colouring is in S_(k+1)
when switching some switchable node leads into S_k. The sets shrink, and the last one that is
not empty gives the worst case. Only two are held at a time, in the blocks of ``layout``, with
a block of padding at each end. A block whose flag is off counts as empty, whatever it holds.

The last k with a colouring in S_k is its depth. The depths are kept in Gray code, one set for
each bit, so that each S_k is added to just one of these planes. A longest run steps down them.

For the benevolent order, S_k has the colourings from which k more switches are unavoidable. So
beyond S_1, a colouring of S_k stays in S_(k+1) unless some switch leads out of S_k.
"""

import math
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import count
from typing import NamedTuple

import numpy as np

from ...model.graph import Array
from ...support.errors import CheckError
from ...support.kernels import inner, kernel
from ..aligned import aligned_zeros
from .budget import Budget
from .layout import LOW, WORDS, Layout, Tables
from .small import IN_WORD

_LARGEST_SLICE = 1 << 14  # blocks between two looks at the clock
_SMALLEST_SLICE = 1 << 10  # blocks; less is not worth handing to a thread
_SECONDS = 4e-7  # for one block and one node, over all levels: a hopeful guess

_WORDS = np.uint64(WORDS)  # numba vectorises a loop only if its indices are unsigned
_FULL = 2**64 - 1
_EMPTY = 0  # the block of padding at the front
_USUAL_PLANES = 8  # enough for 255 switches, which only odd weights go beyond


class _Set(NamedTuple):
    """A set of colourings."""

    words: Array
    flags: Array  # for each block, whether it holds any colouring

    @classmethod
    def of(cls, blocks: int) -> "_Set":
        return cls(_padded(blocks), np.ones(blocks, np.bool_))


def _padded(blocks: int) -> Array:
    return aligned_zeros(((blocks + 2) * WORDS,), np.uint64)


@inner
def _mirrored(word: np.uint64) -> np.uint64:
    """The bits in reverse order: neighbouring bits change places, then pairs, and so on."""
    u = np.uint64
    word = word >> u(1) & u(0x5555555555555555) | (word & u(0x5555555555555555)) << u(1)
    word = word >> u(2) & u(0x3333333333333333) | (word & u(0x3333333333333333)) << u(2)
    word = word >> u(4) & u(0x0F0F0F0F0F0F0F0F) | (word & u(0x0F0F0F0F0F0F0F0F)) << u(4)
    word = word >> u(8) & u(0x00FF00FF00FF00FF) | (word & u(0x00FF00FF00FF00FF)) << u(8)
    word = word >> u(16) & u(0x0000FFFF0000FFFF) | (word & u(0x0000FFFF0000FFFF)) << u(16)
    return word >> u(32) | word << u(32)


@kernel
def _advance(
    tables: Tables, before: _Set, after: _Set, plane: Array, flip: np.uint64, first: int, last: int
) -> None:
    """Compute these blocks of S_(k+1) from S_k, and add them to the plane.

    ``flip`` is 0 to look for switches into S_k, or all ones to look for switches out of it.
    This is one function, because numba counts the references to each array at a call, which takes
    longer than the work on a block.
    """
    sizes, strides, first_rows, row_steps, rows, masks = tables
    old = before.words
    new = after.words
    places = len(first_rows)
    pivot = LOW + len(sizes)
    digits = np.empty(len(sizes), np.int64)  # the ones in each class, in the present block
    seen = first_rows.copy()  # and the row of each place
    for c in range(len(sizes)):
        digits[c] = first // strides[c] % (sizes[c] + 1)
        for place in range(places):
            seen[place] += digits[c] * row_steps[c, place]

    for block in range(first, last):
        found = np.uint64(0)
        if before.flags[block]:
            here = np.uint64(block + 1) * _WORDS
            for w in range(_WORDS):
                new[here + w] = 0

            # Switching a low node leads to another bit of the same word, or of the same block.
            for place in range(LOW):
                zero = rows[seen[place], 0]
                one = rows[seen[place], 1]
                if zero == 0 and one == 0:
                    continue
                if place < IN_WORD:
                    shift = np.uint64(1 << place)
                    for w in range(_WORDS):
                        from_zero = ((old[here + w] ^ flip) >> shift) & masks[zero + w]
                        from_one = ((old[here + w] ^ flip) << shift) & masks[one + w]
                        new[here + w] |= from_zero | from_one
                else:  # what is read beyond the block is masked out
                    step = np.uint64(1 << (place - IN_WORD))
                    above = here + step
                    below = here - step
                    for w in range(_WORDS):
                        from_zero = (old[above + w] ^ flip) & masks[zero + w]
                        from_one = (old[below + w] ^ flip) & masks[one + w]
                        new[here + w] |= from_zero | from_one

            # Switching a member of a class leads to the same bit of another block.
            for c in range(len(sizes)):
                for colour in range(2):
                    members = digits[c] if colour else sizes[c] - digits[c]
                    row = rows[seen[LOW + c], colour]
                    other = block - strides[c] if colour else block + strides[c]
                    if members and row and (flip or before.flags[other]):
                        there = np.uint64(other + 1 if before.flags[other] else _EMPTY) * _WORDS
                        for w in range(_WORDS):
                            new[here + w] |= (old[there + w] ^ flip) & masks[row + w]

            # Switching the pivot is switching all the others, which reverses the whole set.
            row = rows[seen[pivot], 0] if pivot < places else np.uint64(0)
            other = len(before.flags) - 1 - block
            if row and (flip or before.flags[other]):
                end = np.uint64(((other + 1 if before.flags[other] else _EMPTY) + 1) * WORDS - 1)
                for w in range(_WORDS):
                    new[here + w] |= _mirrored(old[end - w] ^ flip) & masks[row + w]

            for w in range(_WORDS):
                new[here + w] = (new[here + w] ^ flip) & old[here + w]
                found |= new[here + w]
            if found:
                for w in range(_WORDS):
                    plane[here + w] ^= new[here + w]
        after.flags[block] = found != 0

        for c in range(len(sizes)):  # count up to the next block, with carries
            change = 1 if digits[c] < sizes[c] else -sizes[c]
            digits[c] += change
            for place in range(places):
                seen[place] += change * row_steps[c, place]
            if change == 1:
                break


def _memory(layout: Layout, planes: int) -> int:
    """The bytes of the two sets with their flags, of so many planes, and of the tables."""
    block_bytes = 8 * WORDS
    sets = (layout.blocks + 2) * (2 * (block_bytes + 1) + planes * block_bytes)
    return sets + layout.table_bytes()


def fits(layout: Layout, most_switches: int, budget: Budget) -> bool:
    """Whether the memory and the time might suffice."""
    planes = min((most_switches + 1).bit_length(), _USUAL_PLANES)
    if _memory(layout, planes) > budget.memory:
        return False
    work = _SECONDS * layout.blocks * (LOW + len(layout.classes))
    return work < budget.clock.left() * budget.threads


def longest(
    layout: Layout, colours: Array | None, benevolent: bool, budget: Budget
) -> tuple[Array, Array] | None:
    """The first colours and the schedule of a worst run, or None if the budget runs out."""
    tables = layout.tables()
    blocks = layout.blocks
    before = _Set.of(blocks)
    after = _Set.of(blocks)
    planes: list[Array] = []
    size = math.ceil(blocks / (2 * budget.threads))
    size = min(_LARGEST_SLICE, max(_SMALLEST_SLICE, size))

    with ThreadPoolExecutor(budget.threads) as pool:

        def in_slices(work: Callable[[int, int], None]) -> None:
            def on_slice(first: int) -> None:
                if budget.clock.left():
                    work(first, min(blocks, first + size))

            if blocks <= size:
                on_slice(0)
            else:
                list(pool.map(on_slice, range(0, blocks, size)))

        in_slices(partial(_fill, before))
        for level in count(1):
            changing = (level & -level).bit_length() - 1  # the bit of the Gray code: the lowest 1
            if changing == len(planes):
                if _memory(layout, changing + 1) > budget.memory:
                    return None
                planes.append(_padded(blocks))
            flip = np.uint64(_FULL if benevolent and level > 1 else 0)
            in_slices(partial(_advance, tables, before, after, planes[changing], flip))
            if not budget.clock.left():
                return None
            if not after.flags.any():
                break
            before, after = after, before
    if colours is None:
        colours = _member(layout, before)
    return colours, _descend(layout, planes, colours)


def _fill(colourings: _Set, first: int, last: int) -> None:
    colourings.words[(first + 1) * WORDS : (last + 1) * WORDS] = _FULL


def _member(layout: Layout, colourings: _Set) -> Array:
    """The first colouring of a set that is not empty."""
    block = int(colourings.flags.argmax())
    words = colourings.words[(block + 1) * WORDS : (block + 2) * WORDS].astype("<u8")
    bits = np.unpackbits(words.view(np.uint8), bitorder="little")
    return layout.colours(block, int(bits.argmax()))


def _descend(layout: Layout, planes: list[Array], first: Array) -> Array:
    """A schedule from these colours, each switch of which lowers the depth by just 1."""
    places = layout.places
    colours = first.copy()

    def depth() -> int:
        word, bit = divmod(int(places @ (colours ^ colours[layout.pivots].sum())), 64)
        value = 0
        for plane in reversed(planes):  # a binary digit is the Gray one plus the digit before it
            gray = (int(plane[WORDS + word]) >> bit) & 1
            value = 2 * value + (gray ^ (value & 1))
        return value

    schedule = []
    for left in reversed(range(depth())):
        for v in layout.system.switchable(colours):
            colours[v] ^= 1
            if depth() == left:
                schedule.append(v)
                break
            colours[v] ^= 1
        else:
            raise CheckError("the search contradicts itself; please report this graph")
    return np.array(schedule, np.int64)
