"""The compiled loops of a sequential run. Each switch costs O(deg).

A node's whole state is one integer, so a neighbour costs one memory access:
4·(conflicts − threshold) + 2·(is on the worklist) + colour. It is switchable when that is ≥ 0.
``alike`` is 1 for minority, where equal colours conflict, and 0 for majority.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from ..support.kernels import kernel
from .graph import Array

LOWEST_DEGREE, LEAST_WASTE, MOST_WASTE = range(3)


@kernel
def initial_state(start: Array, heads: Array, need: Array, colours: Array, alike: int) -> Array:
    state = np.empty(len(colours), np.int32)
    for v in range(len(colours)):
        ones = 0
        for u in heads[start[v] : start[v + 1]]:
            ones += colours[np.uint32(u)]
        conflicts = ones if colours[v] == alike else start[v + 1] - start[v] - ones
        state[v] = 4 * (conflicts - need[v]) + colours[v]
    return state


@kernel
def _turn(state: Array, v: int, degree: int, need: int) -> int:
    """Switch v itself, and return its new colour."""
    colour = (state[v] & 1) ^ 1
    conflicts = (state[v] >> 2) + need
    state[v] = 4 * (degree - conflicts - need) + colour
    return int(colour)


@kernel
def follow(start: Array, heads: Array, need: Array, state: Array, alike: int, order: Array) -> int:
    """Replay a schedule, and return the number of steps before the first illegal one."""
    for step in range(len(order)):
        v = order[step]
        if state[v] < 0:
            return step
        calm = _turn(state, v, start[v + 1] - start[v], need[v]) ^ alike
        for u in heads[start[v] : start[v + 1]]:
            state[u] += 8 * ((state[u] & 1) ^ calm) - 4
    return len(order)


def _fetch_early(typing: Any, array: Any, index: Any) -> Any:
    """Ask the processor to bring ``array[index]`` into its cache. Any index is harmless."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        data = context.make_array(array)(context, builder, arguments[0]).data
        byte, word = ir.IntType(8).as_pointer(), ir.IntType(32)
        kind = ir.FunctionType(ir.VoidType(), [byte, word, word, word])
        function = builder.module.declare_intrinsic("llvm.prefetch", [byte], kind)
        address = builder.bitcast(builder.gep(data, [arguments[1]]), byte)
        builder.call(function, [address, word(0), word(3), word(1)])  # read, keep, data

    return types.void(array, types.int64), generate


_prefetch = intrinsic(_fetch_early)


@kernel
def _slot(seed: int, draw: int, slots: int) -> Any:
    """Draw number ``draw`` of SplitMix64, scaled to below ``slots``."""
    z = np.uint64(seed) + np.uint64(draw) * np.uint64(0x9E3779B97F4A7C15)
    z = (z ^ (z >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return ((z >> np.uint64(32)) * np.uint64(slots)) >> np.uint64(32)


@kernel
def run_random(
    start: Array, heads: Array, need: Array, state: Array, alike: int, seed: int, stop: Array
) -> Array:
    """Switch a uniformly random switchable node until there is none.

    The worklist holds every switchable node and perhaps others, which are dropped when drawn.
    A draw picks one of ``slots`` ≥ ``size`` places, and is void beyond the list's end. As
    ``slots`` seldom changes, the next draws are known, and their memory is fetched ahead.
    """
    schedule = np.empty(len(heads) // 2, np.int32)  # each switch removes a conflict
    listed = np.zeros(len(state) + 1, np.uint32)  # unsigned indices spare a check for negative ones
    size = steps = slots = draw = 0
    for v in range(len(state)):
        fresh = state[v] >= 0
        state[v] |= 2 * fresh
        listed[size] = v
        size += fresh
    while size and not stop[0]:
        if not size <= slots <= size + size // 4:
            slots = min(size + size // 8, len(state))
        draw += 1
        _prefetch(listed, _slot(seed, draw + 12, slots))
        soon = listed[_slot(seed, draw + 8, slots)]
        _prefetch(start, soon)
        _prefetch(need, soon)
        _prefetch(state, soon)
        soon = listed[_slot(seed, draw + 4, slots)]
        for line in range(3):
            _prefetch(heads, start[soon] + 16 * line)
        slot = np.int64(_slot(seed, draw, slots))
        if slot >= size:
            continue
        v = listed[slot]
        size -= 1
        listed[slot] = listed[size]
        if state[v] < 0:
            state[v] &= ~2
            continue
        schedule[steps] = v
        steps += 1
        calm = _turn(state, v, start[v + 1] - start[v], need[v]) ^ alike
        for arc in range(start[v], start[v + 1]):
            u = np.uint32(heads[np.uint64(arc)])
            value = state[u] + 8 * ((state[u] & 1) ^ calm) - 4
            fresh = (value >= 0) & ((value & 2) == 0)
            listed[np.uint32(size)] = u
            size += fresh
            state[u] = value | (2 * fresh)
    return schedule[:steps].copy()


@kernel
def run_by_priority(
    start: Array,
    heads: Array,
    need: Array,
    state: Array,
    alike: int,
    policy: int,
    ties: Array,
    stop: Array,
) -> Array:
    """Switch a best switchable node until there is none.

    The worklist is one ring for each priority, whose anchors follow the nodes in ``after``.
    """
    n = len(state)
    degree = start[1:] - start[:-1]
    top = degree.max() if n else 0
    after = np.arange(n + top + 1)
    before = after.copy()

    def refile(v: int, best: int) -> int:
        after[before[v]], before[after[v]] = after[v], before[v]
        after[v] = before[v] = v
        if state[v] < 0:
            return best
        waste = 2 * ((state[v] >> 2) + need[v]) - degree[v]
        key = degree[v] if policy == LOWEST_DEGREE else waste
        anchor = n + (top - key if policy == MOST_WASTE else key)
        after[v], before[v] = after[anchor], anchor
        before[after[anchor]] = v
        after[anchor] = v
        return int(min(best, anchor))

    best = len(after)
    for v in ties:
        best = refile(v, best)
    schedule = np.empty(len(heads) // 2, np.int32)
    steps = 0
    while best < len(after) and not stop[0]:
        v = after[best]
        if v == best:
            best += 1
            continue
        schedule[steps] = v
        steps += 1
        calm = _turn(state, v, degree[v], need[v]) ^ alike
        best = refile(v, best)
        for u in heads[start[v] : start[v + 1]]:
            state[u] += 8 * ((state[u] & 1) ^ calm) - 4
            if state[u] >= -4:
                best = refile(u, best)
    return schedule[:steps].copy()
