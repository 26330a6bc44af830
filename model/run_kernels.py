"""The compiled loops of a sequential run. Each switch costs O(deg).

A node's whole state is one integer, so a neighbour costs one memory access:
4·(conflicts − threshold) + 2·(is on the worklist) + colour. It is switchable when that is ≥ 0.
``alike`` is 1 for minority, where equal colours conflict, and 0 for majority.
"""

import numpy as np

from .graph import Array
from .native import kernel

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


@kernel
def run_random(
    start: Array, heads: Array, need: Array, state: Array, alike: int, seed: int, stop: Array
) -> Array:
    """Switch a uniformly random switchable node until there is none.

    The worklist holds every switchable node and perhaps others, which are dropped when drawn.
    """
    schedule = np.empty(len(heads) // 2, np.int32)  # each switch removes a conflict
    listed = np.empty(len(state) + 1, np.int32)
    size = steps = 0
    for v in range(len(state)):
        if state[v] >= 0:
            state[v] |= 2
            listed[size] = v
            size += 1
    random = np.uint64(seed)
    while size and not stop[0]:
        random = random * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
        slot = np.int64(((random >> np.uint64(32)) * np.uint64(size)) >> np.uint64(32))
        v = listed[slot]
        size -= 1
        listed[slot] = listed[size]
        if state[v] < 0:
            state[v] &= ~2
            continue
        schedule[steps] = v
        steps += 1
        calm = _turn(state, v, start[v + 1] - start[v], need[v]) ^ alike
        for head in heads[start[v] : start[v + 1]]:
            u = np.uint32(head)  # unsigned indices spare the check for negative ones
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
