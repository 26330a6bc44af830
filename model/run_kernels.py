"""The compiled loops of a sequential run. Each switch costs O(deg).

A node's whole state is one integer, so a neighbour costs one memory access:
4·(conflicts − threshold) + 2·(is on the worklist) + colour. It is switchable when that is ≥ 0.

The neighbours of v are ``heads[start[v]:start[v + 1]]``, and ``need[v]`` is its threshold.
``alike`` is 1 for minority, where equal colours conflict, and 0 for majority. A loop ends early
once another thread sets ``stop[0]``.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from ..support.kernels import inner, kernel
from .graph import Array

LOWEST_DEGREE, LEAST_WASTE, MOST_WASTE = range(3)

_COLOUR = 1
_LISTED = 2
_CONFLICT = 4

# How many draws ahead each of three dependent loads is begun: the slot, its node, its neighbours.
_SLOT_AHEAD = 12
_NODE_AHEAD = 8
_NEIGHBOURS_AHEAD = 4
_CACHE_LINE = 16  # entries of ``heads``


@kernel
def initial_state(start: Array, heads: Array, need: Array, colours: Array, alike: int) -> Array:
    """The packed state of each node under this colouring."""
    state = np.empty(len(colours), np.int32)
    for v in range(len(colours)):
        ones = 0
        for u in heads[start[v] : start[v + 1]]:
            ones += colours[np.uint32(u)]
        conflicts = ones if colours[v] == alike else start[v + 1] - start[v] - ones
        state[v] = _CONFLICT * (conflicts - need[v]) + colours[v]
    return state


@inner
def _turn(state: Array, v: int, degree: int, need: int) -> int:
    """Switch v itself, and return its new colour."""
    colour = (state[v] & _COLOUR) ^ 1
    conflicts = (state[v] >> 2) + need
    state[v] = _CONFLICT * (degree - conflicts - need) + colour
    return int(colour)


@inner
def _after_neighbour_turned(state: int, calm_colour: int) -> int:
    """A node's state with one conflict less if it has ``calm_colour``, and else with one more.

    It is arithmetic because the processor could not predict a branch on colours.
    """
    gains_conflict = (state & _COLOUR) ^ calm_colour
    return state + 2 * _CONFLICT * gains_conflict - _CONFLICT


@kernel
def follow(start: Array, heads: Array, need: Array, state: Array, alike: int, order: Array) -> int:
    """Replay a schedule, and return the number of steps before the first illegal one."""
    for step in range(len(order)):
        v = order[step]
        if state[v] < 0:
            return step
        calm_colour = _turn(state, v, start[v + 1] - start[v], need[v]) ^ alike
        for u in heads[start[v] : start[v + 1]]:
            state[u] = _after_neighbour_turned(state[u], calm_colour)
    return len(order)


def _fetch_early(typing: Any, array: Any, index: Any) -> Any:
    """Ask the processor to bring ``array[index]`` into its cache. Any index is harmless."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        data = context.make_array(array)(context, builder, arguments[0]).data
        byte = ir.IntType(8).as_pointer()
        word = ir.IntType(32)
        kind = ir.FunctionType(ir.VoidType(), [byte, word, word, word])
        function = builder.module.declare_intrinsic("llvm.prefetch", [byte], kind)
        address = builder.bitcast(builder.gep(data, [arguments[1]]), byte)
        builder.call(function, [address, word(0), word(3), word(1)])  # read, keep, data

    return types.void(array, types.int64), generate


_prefetch = intrinsic(_fetch_early)


@inner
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
        state[v] |= _LISTED * fresh
        listed[size] = v
        size += fresh
    while size and not stop[0]:
        if not size <= slots <= size + size // 4:  # at most a fifth of the draws may be void
            slots = min(size + size // 8, len(state))
        draw += 1
        _prefetch(listed, _slot(seed, draw + _SLOT_AHEAD, slots))
        soon = listed[_slot(seed, draw + _NODE_AHEAD, slots)]
        _prefetch(start, soon)
        _prefetch(need, soon)
        _prefetch(state, soon)
        soon = listed[_slot(seed, draw + _NEIGHBOURS_AHEAD, slots)]
        for line in range(3):
            _prefetch(heads, start[soon] + _CACHE_LINE * line)
        slot = np.int64(_slot(seed, draw, slots))
        if slot >= size:
            continue
        v = listed[slot]
        size -= 1
        listed[slot] = listed[size]
        if state[v] < 0:
            state[v] &= ~_LISTED
            continue
        schedule[steps] = v
        steps += 1
        calm_colour = _turn(state, v, start[v + 1] - start[v], need[v]) ^ alike
        for arc in range(start[v], start[v + 1]):
            u = np.uint32(heads[np.uint64(arc)])
            value = _after_neighbour_turned(state[u], calm_colour)
            fresh = (value >= 0) & ((value & _LISTED) == 0)
            listed[np.uint32(size)] = u  # always written, and kept only if fresh: no branch
            size += fresh
            state[u] = value | (_LISTED * fresh)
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

    The worklist is a doubly linked ring for each priority. In ``after`` and ``before``, the
    places below n are the nodes, and place n + k is the anchor of ring k, with 0 the best.
    """
    n = len(state)
    degree = start[1:] - start[:-1]
    top = degree.max() if n else 0
    after = np.arange(n + top + 1)
    before = after.copy()

    def refile(v: int, best: int) -> int:
        """Move v to the ring of its priority, and return the best ring that may hold a node."""
        after[before[v]] = after[v]
        before[after[v]] = before[v]
        after[v] = before[v] = v
        if state[v] < 0:
            return best
        waste = 2 * ((state[v] >> 2) + need[v]) - degree[v]
        key = degree[v] if policy == LOWEST_DEGREE else waste
        anchor = n + (top - key if policy == MOST_WASTE else key)
        after[v] = after[anchor]
        before[v] = anchor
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
        if v == best:  # this ring is empty
            best += 1
            continue
        schedule[steps] = v
        steps += 1
        calm_colour = _turn(state, v, degree[v], need[v]) ^ alike
        best = refile(v, best)
        for u in heads[start[v] : start[v + 1]]:
            state[u] = _after_neighbour_turned(state[u], calm_colour)
            if state[u] >= -_CONFLICT:  # it is switchable, or was a moment ago
                best = refile(u, best)
    return schedule[:steps].copy()
