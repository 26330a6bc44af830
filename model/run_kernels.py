"""The loops of a sequential run. Each switch costs O(deg).

A node's whole state is one integer, so a neighbour costs one memory access:
4·(conflicts − threshold) + 2·(is on the worklist) + colour. It is switchable when that is ≥ 0.

The neighbours of v are ``heads[start[v]:start[v + 1]]``, and ``need[v]`` is its threshold.
``alike`` is 1 for minority, where equal colours conflict, and 0 for majority. A loop ends early
once another thread sets ``stop[0]``.
"""

from typing import Any

import numpy as np

from ..support.kernels import inner, prefetch, small_kernel
from .graph import Array

_COLOUR = 1
_LISTED = 2
_CONFLICT = 4

# How many draws ahead each of three dependent loads is begun: the slot, its node, its neighbours.
_SLOT_AHEAD = 12
_NODE_AHEAD = 8
_NEIGHBOURS_AHEAD = 4
_CACHE_LINE = 16  # entries of ``heads``
_CACHED_ARCS = 100_000  # a smaller graph stays in the processor's cache


@small_kernel
def fill_state(
    start: Array, heads: Array, need: Array, state: Array, alike: int, colours: Array
) -> None:
    """Write the packed state of each node under this colouring."""
    for v in range(len(colours)):
        ones = 0
        for arc in range(start[v], start[v + 1]):
            ones += colours[np.uint32(heads[np.uint64(arc)])]
        conflicts = ones if colours[v] == alike else start[v + 1] - start[v] - ones
        state[v] = _CONFLICT * (conflicts - need[v]) + colours[v]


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


@small_kernel
def follow(start: Array, heads: Array, need: Array, state: Array, alike: int, order: Array) -> int:
    """Replay a schedule, and return the number of steps before the first illegal one."""
    for step in range(len(order)):
        v = order[step]
        if state[v] < 0:
            return step
        calm_colour = _turn(state, v, start[v + 1] - start[v], need[v]) ^ alike
        for arc in range(start[v], start[v + 1]):
            u = heads[arc]
            state[u] = _after_neighbour_turned(state[u], calm_colour)
    return len(order)


@inner
def _slot(seed: int, draw: int, slots: int) -> Any:
    """Draw number ``draw`` of SplitMix64, scaled to below ``slots``."""
    z = np.uint64(seed) + np.uint64(draw) * np.uint64(0x9E3779B97F4A7C15)
    z = (z ^ (z >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return ((z >> np.uint64(32)) * np.uint64(slots)) >> np.uint64(32)


@small_kernel
def run_random(
    start: Array,
    heads: Array,
    need: Array,
    state: Array,
    alike: int,
    seed: int,
    listed: Array,
    schedule: Array,
    stop: Array,
) -> int:
    """Switch a uniformly random switchable node until there is none, and count the steps.

    The worklist ``listed`` holds every switchable node and perhaps others, which are dropped when
    drawn. A draw picks one of ``slots`` ≥ ``size`` places, and is void beyond the list's end. As
    ``slots`` seldom changes, the next draws are known, and their memory is fetched ahead.
    """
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
        if len(heads) > _CACHED_ARCS:
            prefetch(listed, _slot(seed, draw + _SLOT_AHEAD, slots))
            soon = listed[_slot(seed, draw + _NODE_AHEAD, slots)]
            prefetch(start, soon)
            prefetch(need, soon)
            prefetch(state, soon)
            soon = listed[_slot(seed, draw + _NEIGHBOURS_AHEAD, slots)]
            for line in range(3):
                prefetch(heads, start[soon] + _CACHE_LINE * line)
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
            u = np.uint32(heads[np.uint64(arc)])  # unsigned indices spare a check for negative ones
            value = _after_neighbour_turned(state[u], calm_colour)
            fresh = (value >= 0) & ((value & _LISTED) == 0)
            listed[np.uint32(size)] = u  # always written, and kept only if fresh: no branch
            size += fresh
            state[u] = value | (_LISTED * fresh)
    return steps


@small_kernel
def run_by_priority(
    start: Array,
    heads: Array,
    need: Array,
    state: Array,
    alike: int,
    ranks: Array,
    slope: int,
    ties: Array,
    after: Array,
    before: Array,
    schedule: Array,
    stop: Array,
) -> int:
    """Switch a switchable node of least rank until there is none, and count the steps.

    The rank of v is ``ranks[v]`` plus ``slope`` times its conflicts beyond its threshold. The
    worklist is a doubly linked ring for each rank. In ``after`` and ``before``, the places below n
    are the nodes, and place n + k is the anchor of ring k.
    """
    n = len(state)
    best = len(after)
    for v in ties:
        if state[v] >= 0:
            best = min(best, _refile(after, before, v, n + ranks[v] + slope * (state[v] >> 2)))
    steps = 0
    while best < len(after) and not stop[0]:
        v = after[best]
        if v == best:  # this ring is empty
            best += 1
            continue
        schedule[steps] = v
        steps += 1
        calm_colour = _turn(state, v, start[v + 1] - start[v], need[v]) ^ alike
        _refile(after, before, v, v)
        for arc in range(start[v], start[v + 1]):
            u = np.int64(heads[arc])
            state[u] = _after_neighbour_turned(state[u], calm_colour)
            if state[u] >= 0:
                best = min(best, _refile(after, before, u, n + ranks[u] + slope * (state[u] >> 2)))
            elif state[u] >= -_CONFLICT:  # it was switchable a moment ago
                _refile(after, before, u, u)
    return steps


@inner
def _refile(after: Array, before: Array, v: Any, anchor: Any) -> Any:
    """Move v to the front of the ring of this anchor, or of no ring if that is v itself."""
    after[before[v]] = after[v]
    before[after[v]] = before[v]
    after[v] = before[v] = v
    after[v] = after[anchor]
    before[v] = anchor
    before[after[anchor]] = v
    after[anchor] = v
    return anchor
