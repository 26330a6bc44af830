"""The worst case of many small graphs at once.

S_k is the set of colourings from which k more switches are possible. A colouring is in S_(k+1)
when switching some switchable node leads into S_k. Each set is a bit set, in which colouring x
is bit x mod 64 of word x div 64. All the sets are kept, and no symmetry is used.
"""

import numpy as np

from ...model.graph import Array
from ...model.rule import Rule
from ...support.kernels import kernel

_ONES = np.uint64(2**64 - 1)
_WITHIN = np.array([sum((x >> v & 1) << x for x in range(64)) for v in range(6)], np.uint64)


@kernel
def _search(
    adjacent: Array, need: Array, alike: int, colours: Array, schedules: Array, lengths: Array
) -> None:
    n = adjacent.shape[1]
    words = 1 << max(0, n - 6)
    ones = np.empty((n, words), np.uint64)  # where the node has colour 1
    for v in range(n):
        for w in range(words):
            ones[v, w] = _WITHIN[v] if v < 6 else _ONES * np.uint64(w >> (v - 6) & 1)
    ready = np.empty((n, words), np.uint64)  # where it is switchable
    least = np.empty((n + 2, words), np.uint64)  # where it has at least this many conflicts
    sets = np.empty((schedules.shape[1] + 2, words), np.uint64)
    least[0], sets[0], invert = _ONES, _ONES, _ONES * np.uint64(alike)
    for g in range(len(adjacent)):
        for v in range(n):
            least[1:], degree = 0, 0
            for u in range(n):
                if adjacent[g, v, u]:
                    degree += 1
                    for j in range(degree, 0, -1):
                        for w in range(words):
                            least[j, w] |= least[j - 1, w] & (ones[u, w] ^ ones[v, w] ^ invert)
            for w in range(words):
                ready[v, w] = least[need[degree], w]

        k = 0
        while True:
            sets[k + 1] = 0
            for v in range(min(n, 6)):
                shift, high = np.uint64(1 << v), _WITHIN[v]
                for w in range(words):
                    switched = (sets[k, w] & high) >> shift | (sets[k, w] << shift) & high
                    sets[k + 1, w] |= ready[v, w] & switched
            for v in range(6, n):
                for w in range(words):
                    sets[k + 1, w] |= ready[v, w] & sets[k, w ^ (1 << (v - 6))]
            found = np.uint64(0)
            for w in range(words):
                found |= sets[k + 1, w]
            if not found:
                break
            k += 1

        x, lengths[g] = 0, k
        while not sets[k, x >> 6] >> np.uint64(x & 63) & np.uint64(1):
            x += 1
        for v in range(n):
            colours[g, v] = x >> v & 1
        for step in range(k):
            for v in range(n):
                y = x ^ (1 << v)
                legal = ready[v, x >> 6] >> np.uint64(x & 63)
                if legal & sets[k - step - 1, y >> 6] >> np.uint64(y & 63) & np.uint64(1):
                    x, schedules[g, step] = y, v
                    break


def longest_runs(adjacent: Array, rule: Rule, process: str) -> tuple[Array, Array, Array]:
    """For a stack of adjacency matrices: first colours, padded schedules, and their lengths."""
    count, n = adjacent.shape[:2]
    need = np.array([rule.threshold(degree) for degree in range(n)], np.int64)
    colours, lengths = np.zeros((count, n), np.int8), np.zeros(count, np.int64)
    schedules = np.zeros((count, n * (n - 1) // 2), np.int8)  # each switch removes a conflict
    matrices = np.ascontiguousarray(adjacent, np.bool_)
    _search(matrices, need, int(process == "minority"), colours, schedules, lengths)
    return colours, schedules, lengths
