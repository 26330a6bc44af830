"""The worst case of small graphs, many at once, with numpy alone.

S_k is the set of colourings from which k more switches are possible. A colouring is in S_(k+1)
when switching some switchable node leads into S_k. Each set is a bit set, in which colouring x
is bit x mod 64 of word x div 64. Arrays are indexed [word, graph]. No symmetry is used.

For the benevolent order, S_k has the colourings from which k more switches are unavoidable.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...model.graph import Array
from ...model.network import Network
from ...support.errors import CheckError
from .subsystem import Subsystem, subset_sums

IN_WORD = 6
"""The nodes whose colours number the 64 bits of a word."""

_WORDS_AT_ONCE = 2**13  # of all graphs together: the sets then fit in the processor's cache
_FULL = np.uint64(2**64 - 1)
_BITS = np.arange(64, dtype=np.uint8)


def _words(bits: Array) -> Array:
    """Each row of 64 truth values as one word."""
    return np.packbits(bits, axis=-1, bitorder="little").view("<u8")[..., 0]


_ONES = _words(_BITS >> _BITS[:IN_WORD, None] & 1)  # where each node of a word has colour 1
_AT_LEAST = _words(  # [set of nodes, k]: where at least k of them have colour 1
    np.bitwise_count(_BITS[:, None, None] & _BITS) >= _BITS[: IN_WORD + 2, None]
)


class Runs(NamedTuple):
    """A run on each graph of a stack, as a row of each array."""

    colours: Array
    schedules: Array  # padded to one length
    lengths: Array

    @classmethod
    def empty(cls, count: int, n: int) -> "Runs":
        """Room for any run on each of ``count`` plain graphs of n nodes."""
        longest = n * (n - 1) // 2  # each switch removes a conflict
        return cls(
            np.zeros((count, n), np.int8), np.zeros((count, longest), np.int8), np.zeros(count, int)
        )


def longest_runs(union: Network, count: int, benevolent: bool = False) -> Runs:
    """A longest run on each of ``count`` graphs of one size, whose disjoint union is given."""
    runs = Runs.empty(count, union.graph.n // count)
    for some, switchable in stacks(union, count):
        colours, schedules, lengths = worst_runs(switchable, benevolent)
        runs.colours[some] = colours
        runs.schedules[some, : schedules.shape[1]] = schedules
        runs.lengths[some] = lengths
    return runs


def stacks(union: Network, count: int) -> Iterator[tuple[slice, Array]]:
    """Some of these plain graphs at a time, with the colourings in which each node can switch."""
    union.graph.require_plain("a search of many graphs at once")
    n = union.graph.n // count
    start, heads = union.graph.csr
    bits = np.append(0, np.cumsum(1 << heads % max(n, 1), dtype=np.int64))
    neighbours = np.diff(bits[start]).reshape(count, n)  # as sets of bits
    thresholds = union.thresholds[:, 0].reshape(count, n)
    at_once = max(1, _WORDS_AT_ONCE >> max(0, n - IN_WORD))
    for first in range(0, count if n else 0, at_once):
        some = slice(first, first + at_once)
        yield some, _switchable(neighbours[some].T, thresholds[some].T, union.alike)


def switchable_sets(system: Subsystem) -> Array:
    """For each node, the colourings in which it can switch, as a stack of one graph."""
    padded = np.pad(system.couplings, ((0, 0), (0, max(0, IN_WORD - system.n))))
    switchable = np.empty((system.n, 1 << max(0, system.n - IN_WORD), 1), np.uint64)
    for v, couplings in enumerate(padded):
        pulls = subset_sums(couplings).reshape(-1, 2, 1 << v)  # the middle axis is v's colour
        may = np.stack((pulls[:, 0] >= system.rise[v], pulls[:, 1] <= system.fall[v]), axis=1)
        switchable[v, :, 0] = _words(may.reshape(-1, 64))
    return switchable


def _switchable(neighbours: Array, thresholds: Array, alike: int) -> Array:
    """For each node, the colourings in which it can switch."""
    n, count = neighbours.shape
    words = np.arange(1 << max(0, n - IN_WORD))[:, None]
    switchable = np.empty((n, len(words), count), np.uint64)
    for v, around in enumerate(neighbours):
        degree = np.bitwise_count(around)
        outside = np.bitwise_count(words & around >> IN_WORD)
        many_ones = _at_least(around % 64, thresholds[v] - outside)
        many_zeros = ~_at_least(around % 64, degree - thresholds[v] + 1 - outside)
        is_one = _ONES[v] if v < IN_WORD else _FULL * (words >> (v - IN_WORD) & 1).astype(np.uint64)
        opposes_ones = is_one if alike else ~is_one
        switchable[v] = many_ones & opposes_ones | many_zeros & ~opposes_ones
    return switchable


def _at_least(nodes: Array, ones: Array) -> Array:
    words: Array = _AT_LEAST.take(nodes * _AT_LEAST.shape[1] + ones.clip(0, IN_WORD + 1))
    return words


def _switched(colourings: Array, v: int) -> Array:
    """The set with the other colour at v in each of its colourings."""
    if v < IN_WORD:
        shift = np.uint64(1 << v)
        switched: Array = (colourings & _ONES[v]) >> shift | colourings << shift & _ONES[v]
        return switched
    return colourings.take(np.arange(len(colourings)) ^ 1 << (v - IN_WORD), axis=0)


def level_sets(switchable: Array, benevolent: bool = False) -> Array:
    """S_0, S_1, …, as long as they are not empty for all graphs."""
    sets = [np.full(switchable.shape[1:], _FULL)]
    for _ in range(1 << len(switchable)):
        # Beyond S_1, a colouring stays in the benevolent sets unless some switch leads out.
        seeks_exit = benevolent and len(sets) > 1
        aim = ~sets[-1] if seeks_exit else sets[-1]
        following = np.zeros_like(aim)
        for v, may_switch in enumerate(switchable):
            following |= may_switch & _switched(aim, v)
        if seeks_exit:
            following = sets[-1] & ~following
        if not following.any():
            return np.array(sets)
        sets.append(following)
    raise CheckError("a run comes back to a colouring; please report this graph")


def unpacked(colourings: Array, n: int) -> Array:
    """A set of colourings of n nodes as a row of 0 and 1 for each graph."""
    rows = np.ascontiguousarray(colourings.T, "<u8").view(np.uint8)
    return np.unpackbits(rows, axis=1, count=1 << n, bitorder="little")


def moves_of(switchable: Array) -> Array:
    """For each graph and colouring, the nodes that may switch, as a set of bits."""
    n, _, count = switchable.shape
    moves = np.zeros((count, 1 << n), np.int32)
    for v, may_switch in enumerate(switchable):
        moves |= np.left_shift(unpacked(may_switch, n), v, dtype=np.int32)
    return moves


def worst_runs(switchable: Array, benevolent: bool = False) -> Runs:
    """The first colouring of each graph's last set, and a schedule down its sets."""
    n, _, count = switchable.shape
    sets = level_sets(switchable, benevolent)
    graphs = np.arange(count)
    nodes = np.arange(n)[:, None]

    def has(stack: Array, row: Array, colourings: Array) -> Array:
        words = stack.take((row * stack.shape[1] + (colourings >> IN_WORD)) * count + graphs)
        bits: Array = words.view(np.int64) >> (colourings & 63) & 1
        return bits

    lengths = sets.any(axis=1).sum(axis=0) - 1
    word = (sets[lengths, :, graphs] != 0).argmax(axis=1)
    bits = sets[lengths, word, graphs]
    now = 64 * word + np.bitwise_count(~bits & (bits - np.uint64(1)))  # its lowest bit
    colours = (now >> nodes & 1).T.astype(np.int8)
    schedules = np.zeros((count, len(sets) - 1), np.int8)
    for step in range(len(sets) - 1):
        left = np.maximum(lengths - step - 1, 0)
        after = now ^ 1 << nodes
        is_next = 1 - has(sets, left + 1, after) if benevolent else has(sets, left, after)
        v = (has(switchable, nodes, now) & is_next).argmax(axis=0)
        is_going = step < lengths
        schedules[:, step] = v * is_going
        now ^= is_going << v
    return Runs(colours, schedules, lengths)
