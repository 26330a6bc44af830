"""The worst case of many small graphs at once.

S_k is the set of colourings from which k more switches are possible. A colouring is in S_(k+1)
when switching some switchable node leads into S_k. Each set is a bit set, in which colouring x
is bit x mod 64 of word x div 64. All the sets are kept, and no symmetry is used.
"""

import numpy as np

from ...model.graph import Array
from ...model.rule import Rule
from ...support.kernels import inner, kernel

_IN_WORD = 6  # nodes, whose colours number the 64 bits of a word
_FULL = np.uint64(2**64 - 1)
_ONES_IN_WORD = np.array(  # for each of these nodes, the bits at which it has colour 1
    [sum(1 << x for x in range(64) if (x >> v) & 1) for v in range(_IN_WORD)], np.uint64
)


@inner
def _has(sets: Array, row: int, x: int) -> bool:
    return bool((sets[row, x >> _IN_WORD] >> np.uint64(x & 63)) & np.uint64(1))


@inner
def _mark_switchable(
    adjacent: Array, thresholds: Array, alike: int, ones: Array, at_least: Array, switchable: Array
) -> None:
    """For each node, the colourings in which it can switch. ``thresholds`` goes by the degree."""
    n, words = ones.shape
    invert = _FULL if alike else np.uint64(0)
    for v in range(n):
        at_least[0] = _FULL  # at_least[j]: v has j conflicts or more, on the edges so far
        at_least[1:] = 0
        degree = 0
        for u in range(n):
            if adjacent[v, u]:
                degree += 1
                for j in range(degree, 0, -1):
                    for w in range(words):
                        at_least[j, w] |= at_least[j - 1, w] & (ones[u, w] ^ ones[v, w] ^ invert)
        for w in range(words):
            switchable[v, w] = at_least[thresholds[degree], w]


@inner
def _fill_sets(switchable: Array, sets: Array) -> int:
    """Compute S_0, S_1, …, and return the last k for which S_k is not empty."""
    n, words = switchable.shape
    sets[0] = _FULL
    k = 0
    while True:
        sets[k + 1] = 0
        for v in range(min(n, _IN_WORD)):
            shift = np.uint64(1 << v)
            ones = _ONES_IN_WORD[v]
            for w in range(words):
                switched = ((sets[k, w] & ones) >> shift) | ((sets[k, w] << shift) & ones)
                sets[k + 1, w] |= switchable[v, w] & switched
        for v in range(_IN_WORD, n):
            for w in range(words):
                sets[k + 1, w] |= switchable[v, w] & sets[k, w ^ (1 << (v - _IN_WORD))]
        found = np.uint64(0)
        for w in range(words):
            found |= sets[k + 1, w]
        if not found:
            return k
        k += 1


@inner
def _descend(switchable: Array, sets: Array, length: int, colours: Array, schedule: Array) -> None:
    """Write the first colouring of S_length, and a schedule that steps down the sets from it."""
    x = 0
    while not _has(sets, length, x):
        x += 1
    for v in range(len(colours)):
        colours[v] = (x >> v) & 1
    for step in range(length):
        for v in range(len(colours)):
            if _has(switchable, v, x) and _has(sets, length - step - 1, x ^ (1 << v)):
                x ^= 1 << v
                schedule[step] = v
                break


@kernel
def _search(
    adjacent: Array, thresholds: Array, alike: int, colours: Array, schedules: Array, lengths: Array
) -> None:
    n = adjacent.shape[1]
    words = 1 << max(0, n - _IN_WORD)
    ones = np.empty((n, words), np.uint64)  # where each node has colour 1
    for v in range(n):
        for w in range(words):
            if v < _IN_WORD:
                ones[v, w] = _ONES_IN_WORD[v]
            else:
                ones[v, w] = _FULL if (w >> (v - _IN_WORD)) & 1 else np.uint64(0)
    switchable = np.empty((n, words), np.uint64)
    at_least = np.empty((n + 2, words), np.uint64)
    sets = np.empty((schedules.shape[1] + 2, words), np.uint64)
    for g in range(len(adjacent)):
        _mark_switchable(adjacent[g], thresholds, alike, ones, at_least, switchable)
        lengths[g] = _fill_sets(switchable, sets)
        _descend(switchable, sets, lengths[g], colours[g], schedules[g])


def longest_runs(adjacent: Array, rule: Rule, process: str) -> tuple[Array, Array, Array]:
    """For a stack of adjacency matrices: first colours, padded schedules, and their lengths."""
    count, n = adjacent.shape[:2]
    thresholds = np.array([rule.threshold(degree) for degree in range(n)], np.int64)
    colours = np.zeros((count, n), np.int8)
    lengths = np.zeros(count, np.int64)
    schedules = np.zeros((count, n * (n - 1) // 2), np.int8)  # each switch removes a conflict
    matrices = np.ascontiguousarray(adjacent, np.bool_)
    _search(matrices, thresholds, int(process == "minority"), colours, schedules, lengths)
    return colours, schedules, lengths
