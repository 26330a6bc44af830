"""The worst case of small graphs, many at once, with numpy alone.

S_k is the set of colourings from which k more switches are possible. A colouring is in S_(k+1)
when switching some switchable node leads into S_k. Each set is a bit set, in which colouring x
is bit x mod 64 of word x div 64. Arrays are indexed [word, graph]. No symmetry is used.
"""

from typing import NamedTuple

import numpy as np

from ...model.graph import Array
from ...model.network import Network
from ...support.errors import CheckError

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


def longest_runs(union: Network, count: int) -> Runs:
    """A longest run on each of ``count`` graphs of one size, whose disjoint union is given."""
    n = union.graph.n // count
    runs = Runs(
        colours=np.zeros((count, n), np.int8),
        schedules=np.zeros((count, n * (n - 1) // 2), np.int8),  # each switch removes a conflict
        lengths=np.zeros(count, np.int64),
    )
    start, heads = union.graph.csr
    bits = np.append(0, np.cumsum(1 << heads % max(n, 1), dtype=np.int64))
    neighbours = np.diff(bits[start]).reshape(count, n)  # as sets of bits
    thresholds = union.thresholds.reshape(count, n)
    at_once = max(1, _WORDS_AT_ONCE >> max(0, n - IN_WORD))
    for first in range(0, count if n else 0, at_once):
        some = slice(first, first + at_once)
        switchable = _switchable(neighbours[some].T, thresholds[some].T, union.alike)
        _descend(
            switchable,
            _sets(switchable, runs.schedules.shape[1]),
            Runs(*(array[some] for array in runs)),
        )
    return runs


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


def _sets(switchable: Array, most: int) -> Array:
    """S_0, S_1, …, as long as they are not empty for all graphs."""
    sets = [np.full(switchable.shape[1:], _FULL)]
    for _ in range(most + 1):
        following = np.zeros_like(sets[0])
        for v, may_switch in enumerate(switchable):
            following |= may_switch & _switched(sets[-1], v)
        if not following.any():
            return np.array(sets)
        sets.append(following)
    raise CheckError("a run is longer than counting allows; please report this graph")


def _descend(switchable: Array, sets: Array, runs: Runs) -> None:
    """Write the first colouring of each graph's last set, and a schedule down its sets."""
    n, _, count = switchable.shape
    graphs = np.arange(count)
    nodes = np.arange(n)[:, None]

    def has(stack: Array, row: Array, colourings: Array) -> Array:
        words = stack.take((row * stack.shape[1] + (colourings >> IN_WORD)) * count + graphs)
        bits: Array = words.view(np.int64) >> (colourings & 63) & 1
        return bits

    runs.lengths[:] = sets.any(axis=1).sum(axis=0) - 1
    word = (sets[runs.lengths, :, graphs] != 0).argmax(axis=1)
    bits = sets[runs.lengths, word, graphs]
    now = 64 * word + np.bitwise_count(~bits & (bits - np.uint64(1)))  # its lowest bit
    runs.colours[:] = (now >> nodes & 1).T
    for step in range(len(sets) - 1):
        left = np.maximum(runs.lengths - step - 1, 0)
        v = (has(switchable, nodes, now) & has(sets, left, now ^ 1 << nodes)).argmax(axis=0)
        is_going = step < runs.lengths
        runs.schedules[:, step] = v * is_going
        now ^= is_going << v
