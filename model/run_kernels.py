"""The loops of a sequential run. Each switch costs O(deg).

A node's whole state is one integer, so a neighbour costs one memory access:
4·(conflicts − threshold) + 2·(is on the worklist) + colour. It is switchable when that is ≥ 0.
A loop ends early once its schedule is full, or another thread sets ``stop[0]``.
"""

from typing import Any, NamedTuple

import numpy as np

from ..support.kernels import inner, prefetch, small_kernel
from .graph import Array

_COLOUR = 1
_LISTED = 2
CONFLICT = 4
NOBODY = -1
MAX_ROUND_SWITCHES = 2_000_000_000

# How many draws ahead each of three dependent loads is begun: the slot, its node, its neighbours.
_SLOT_AHEAD = 12
_NODE_AHEAD = 8
_NEIGHBOURS_AHEAD = 4
_CACHE_LINE = 16  # entries of ``heads``
_CACHED_ARCS = 100_000  # a smaller graph stays in the processor's cache


class Wiring(NamedTuple):
    """A network as the loops read it. The neighbours of v are ``heads[start[v]:start[v + 1]]``."""

    start: Array
    heads: Array
    couplings: Array  # that of an arc is couplings[arc & mask], times ``CONFLICT``
    mask: int  # all ones; or 0 if all arcs share one coupling, which saves memory and time
    wastes: Array  # times ``CONFLICT``


@small_kernel
def add_conflicts(wiring: Wiring, state: Array, colours: Array) -> None:
    """Add each node's conflicts to its state."""
    start, heads, couplings, mask, _ = wiring
    for v in range(len(colours)):
        conflicts = 0
        if mask:
            for arc in range(start[v], start[v + 1]):
                differs = colours[np.uint32(heads[np.uint64(arc)])] ^ colours[v]
                conflicts += max(0, couplings[np.uint64(arc)] * (2 * differs - 1))
        elif start[v] < start[v + 1]:  # with one coupling, it is quicker to count colours
            ones = 0
            for u in heads[start[v] : start[v + 1]]:
                ones += colours[np.uint32(u)]
            zeros = start[v + 1] - start[v] - ones
            opposed = zeros if colours[v] == (couplings[0] > 0) else ones
            conflicts = abs(couplings[0]) * opposed
        state[v] += conflicts


@inner
def _turned(state: int, waste: int) -> int:
    """The state of a node after its own switch, off the worklist.

    Its conflicts become its degree less themselves, so a surplus s becomes −waste − s.
    """
    return ((state & _COLOUR) ^ 1) - (state & -CONFLICT) - waste


@inner
def _after_neighbour_turned(state: int, new_colour: int, coupling: int) -> int:
    """This is arithmetic because the processor could not predict a branch on colours."""
    differs = (state & _COLOUR) ^ new_colour
    return state + (2 * differs - 1) * coupling


@small_kernel
def follow(wiring: Wiring, state: Array, order: Array) -> int:
    """Replay a schedule, and return the number of steps before the first illegal one."""
    start, heads, couplings, mask, wastes = wiring
    for step in range(len(order)):
        v = order[step]
        if state[v] < 0:
            return step
        state[v] = _turned(state[v], wastes[v])
        colour = state[v] & _COLOUR
        for arc in range(start[v], start[v + 1]):
            u = heads[arc]
            state[u] = _after_neighbour_turned(state[u], colour, couplings[arc & mask])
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
    wiring: Wiring, state: Array, seed: int, listed: Array, schedule: Array, stop: Array
) -> int:
    """Switch a uniformly random switchable node until there is none, and count the steps.

    The worklist ``listed`` holds every switchable node and perhaps others, which are dropped when
    drawn. A draw picks one of ``slots`` ≥ ``size`` places, and is void beyond the list's end. As
    ``slots`` seldom changes, the next draws are known, and their memory is fetched ahead.
    """
    start, heads, couplings, mask, wastes = wiring
    size = steps = slots = draw = 0
    for v in range(len(state)):
        fresh = state[v] >= 0
        state[v] |= _LISTED * fresh
        listed[size] = v
        size += fresh
    while size and steps < len(schedule) and not stop[0]:
        if not size <= slots <= size + size // 4:  # at most a fifth of the draws may be void
            slots = min(size + size // 8, len(state))
        draw += 1
        if len(heads) > _CACHED_ARCS:
            prefetch(listed, _slot(seed, draw + _SLOT_AHEAD, slots))
            soon = listed[_slot(seed, draw + _NODE_AHEAD, slots)]
            prefetch(start, soon)
            prefetch(wastes, soon)
            prefetch(state, soon)
            soon = listed[_slot(seed, draw + _NEIGHBOURS_AHEAD, slots)]
            for line in range(3):
                prefetch(heads, start[soon] + _CACHE_LINE * line)
                if mask:
                    prefetch(couplings, start[soon] + _CACHE_LINE * line)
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
        state[v] = _turned(state[v], wastes[v])
        colour = state[v] & _COLOUR
        agreeing = colour ^ (couplings[0] < 0)
        for arc in range(start[v], start[v + 1]):
            u = np.uint32(heads[np.uint64(arc)])  # unsigned indices spare a check for negative ones
            if mask:
                value = _after_neighbour_turned(state[u], colour, couplings[np.uint64(arc)])
            else:  # the compiler makes a quicker loop for a constant
                value = _after_neighbour_turned(state[u], agreeing, CONFLICT)
            fresh = (value >= 0) & ((value & _LISTED) == 0)
            listed[np.uint32(size)] = u  # always written, and kept only if fresh: no branch
            size += fresh
            state[u] = value | (_LISTED * fresh)
    return steps


@small_kernel
def run_by_rings(
    wiring: Wiring,
    state: Array,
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
    are the nodes, and place n + k is the anchor of ring k. So ranks must be small.
    """
    start, heads, couplings, mask, wastes = wiring
    n = len(state)
    best = len(after)
    for v in ties:
        if state[v] >= 0:
            best = min(best, _refile(after, before, v, n + ranks[v] + slope * (state[v] >> 2)))
    steps = 0
    while best < len(after) and steps < len(schedule) and not stop[0]:
        v = after[best]
        if v == best:  # this ring is empty
            best += 1
            continue
        schedule[steps] = v
        steps += 1
        state[v] = _turned(state[v], wastes[v])
        colour = state[v] & _COLOUR
        _refile(after, before, v, v)
        for arc in range(start[v], start[v + 1]):
            u = np.int64(heads[arc])
            was_switchable = state[u] >= 0
            state[u] = _after_neighbour_turned(state[u], colour, couplings[arc & mask])
            if state[u] >= 0:
                best = min(best, _refile(after, before, u, n + ranks[u] + slope * (state[u] >> 2)))
            elif was_switchable:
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


@small_kernel
def run_by_tournament(
    wiring: Wiring,
    state: Array,
    ranks: Array,
    slope: int,
    seats: Array,
    winners: Array,
    schedule: Array,
    stop: Array,
) -> int:
    """As ``run_by_rings``, for ranks of any size, but with O(log n) for each neighbour.

    ``winners`` is a binary tree, whose root is 1 and whose leaf for v is n + ``seats[v]``. Each
    place holds the switchable node of least rank below it, or ``NOBODY``.
    """
    start, heads, couplings, mask, wastes = wiring
    for v in range(len(state)):
        _enter(state, ranks, slope, seats, winners, v)
    steps = 0
    while winners[1] != NOBODY and steps < len(schedule) and not stop[0]:
        v = winners[1]
        schedule[steps] = v
        steps += 1
        state[v] = _turned(state[v], wastes[v])
        colour = state[v] & _COLOUR
        _enter(state, ranks, slope, seats, winners, v)
        for arc in range(start[v], start[v + 1]):
            u = np.int64(heads[arc])
            was_switchable = state[u] >= 0
            state[u] = _after_neighbour_turned(state[u], colour, couplings[arc & mask])
            if was_switchable or state[u] >= 0:
                _enter(state, ranks, slope, seats, winners, u)
    return steps


@inner
def _enter(state: Array, ranks: Array, slope: int, seats: Array, winners: Array, v: Any) -> None:
    """Play the matches above v again, as far as they concern it."""
    place = len(state) + seats[v]
    winners[place] = v if state[v] >= 0 else NOBODY
    while place > 1:
        place >>= 1
        left = winners[2 * place]
        right = winners[2 * place + 1]
        winner = max(left, right)
        if min(left, right) != NOBODY:
            lead = ranks[left] - ranks[right] + slope * ((state[left] >> 2) - (state[right] >> 2))
            winner = left if lead <= 0 else right
        if winner == winners[place] and winner != v:
            break
        winners[place] = winner


@small_kernel
def run_rounds(
    wiring: Wiring, state: Array, listed: Array, latest: Array, counts: Array, stop: Array
) -> tuple[int, int]:
    """Switch all switchable nodes at once, until a round undoes the one before or is idle.

    Returns the rounds before these last two, and how many nodes still switch in each round. The
    rounds are −1 if it was stopped, or has made ``MAX_ROUND_SWITCHES``. ``listed`` has room for two
    worklists, and ``latest`` gets the last round in which each node switched.
    """
    start, heads, couplings, mask, wastes = wiring
    n = len(state)
    rounds = size = before = switches = 0
    for v in range(n):
        listed[size] = v
        size += state[v] >= 0
    while size and switches < MAX_ROUND_SWITCHES and not stop[0]:
        rounds += 1
        switches += size
        again = 0
        for k in range(size):
            again += latest[listed[k]] == rounds - 1
        undoes = again == size == before
        touched = n  # the second worklist gets all nodes that may be switchable afterwards
        for k in range(size):
            v = listed[k]
            latest[v] = rounds
            counts[v] += -1 if undoes else 1
            listed[touched] = v  # its own switch may leave it switchable
            touched += (state[v] & _LISTED) == 0
            state[v] = _turned(state[v], wastes[v]) | _LISTED
            colour = state[v] & _COLOUR
            for arc in range(start[v], start[v + 1]):
                u = np.uint32(heads[np.uint64(arc)])
                value = _after_neighbour_turned(state[u], colour, couplings[np.uint64(arc & mask)])
                fresh = (value >= 0) & ((value & _LISTED) == 0)
                listed[touched] = u
                touched += fresh
                state[u] = value | (_LISTED * fresh)
        if undoes:
            return rounds - 2, size
        before = size
        size = 0
        for k in range(n, touched):
            v = listed[k]
            state[v] &= ~_LISTED
            listed[size] = v
            size += state[v] >= 0
    return -1 if size else rounds, 0
