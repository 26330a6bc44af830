"""The longest run from one colouring, by depth-first search with a table of the colourings seen.

Switches of nodes that are not adjacent commute, so not every order is tried. Call a set of nodes
*closed* if it holds a switchable node, every neighbour of its switchable members, and so many
neighbours of each other member that those outside cannot make it switchable. A run that ends
stable switches some member. The first to do so was switchable from the start and has seen no
neighbour switch, so it could have gone first. Hence only the switchable members are tried.
That keeps the length of the run, so it serves the benevolent order too.
"""

import math
from typing import NamedTuple

import numpy as np

from ...model.graph import Array
from ...model.network import Network
from ...support.background import in_background, wait_for
from ...support.kernels import inner, kernel
from ..parts import components, movable, twin_classes
from .budget import MAX_PART, Budget

_FIRST_SLOTS = 1 << 10  # of the table; a search this small ends at once, and needs no thread
_GROWTH = 16  # of the table, after which the search starts again
_MOST_MOVES = 1 << 22  # on the stack
_MOST_LEVELS = 1 << 20
_GLIMPSE = 0.02  # seconds between two looks at the clock
_NO_ROOM = -1  # in place of a length
_NOBODY = -1  # in place of a node


class _Piece(NamedTuple):
    """The nodes that may switch. All others keep their colour, and show only in the surpluses.

    A node's *surplus* is its conflicts less its threshold, so it is switchable from 0 upwards.
    """

    start: Array
    heads: Array
    couplings: Array
    wastes: Array  # a switch turns a surplus s into −waste − s
    twin: Array  # twin[v, c]: the twin that switches in place of v if both have colour c
    benevolent: bool


@inner
def _switch(piece: _Piece, colours: Array, surplus: Array, key: Array, v: int) -> None:
    """Switch v, or undo that. ``key`` has a bit for each node whose colour has changed."""
    colours[v] ^= 1
    key[v >> 6] ^= np.uint64(1) << np.uint64(v & 63)
    surplus[v] = -piece.wastes[v] - surplus[v]
    for arc in range(piece.start[v], piece.start[v + 1]):
        u = piece.heads[arc]
        surplus[u] += (2 * (colours[u] ^ colours[v]) - 1) * piece.couplings[arc]


@inner
def _slot(keys: Array, depths: Array, key: Array) -> int:
    """Where the table has this colouring, or the free slot (depth 0) where it belongs."""
    mixed = np.uint64(0)
    for word in key:  # two odd multipliers spread the bits
        mixed = (mixed ^ word) * np.uint64(0x9E3779B97F4A7C15)
        mixed = (mixed ^ (mixed >> np.uint64(32))) * np.uint64(0xD6E8FEB86659FD93)
    last = len(depths) - 1  # one less than a power of 2
    slot = int(np.int64(mixed >> np.uint64(32))) & last
    while depths[slot]:
        same = True
        for w in range(len(key)):
            same &= keys[slot, w] == key[w]
        if same:
            break
        slot = (slot + 1) & last
    return slot


@inner
def _closed_set(
    piece: _Piece, colours: Array, surplus: Array, seed: int, limit: int, owner: Array, queue: Array
) -> int:
    """Grow a closed set in ``queue`` from a switchable seed, and return its size.

    The answer is 0 if the set gets ``limit`` switchable members, or one that was a seed before,
    whose own set was no larger. ``owner[v]`` becomes the seed for each member.
    """
    start, heads, couplings = piece.start, piece.heads, piece.couplings
    owner[seed] = seed
    queue[0] = seed
    size = 1
    done = 0
    switchable = 1
    while done < size:
        v = queue[done]
        done += 1
        wanted = 1  # the weight of neighbours that must join; all must, if v is switchable
        if surplus[v] < 0:
            wanted = surplus[v] + 1
            for arc in range(start[v], start[v + 1]):
                u = heads[arc]
                gain = (1 - 2 * (colours[u] ^ colours[v])) * couplings[arc]  # if u switches
                wanted += max(0, gain) * (owner[u] != seed)
        for takes_switchable in (False, True):  # members that cannot switch cost nothing
            for arc in range(start[v], start[v + 1]):
                if wanted <= 0:
                    break
                u = heads[arc]
                if owner[u] == seed or (surplus[u] >= 0) != takes_switchable:
                    continue
                gain = (1 - 2 * (colours[u] ^ colours[v])) * couplings[arc]
                if surplus[v] >= 0 or gain > 0:
                    switchable += takes_switchable
                    if switchable >= limit or (takes_switchable and u < seed):
                        return 0
                    owner[u] = seed
                    queue[size] = u
                    size += 1
                    wanted -= gain * (surplus[v] < 0)
    return size


@inner
def _moves(piece: _Piece, colours: Array, surplus: Array, scratch: Array, moves: Array) -> int:
    """Write the switchable members of a small closed set into ``moves``, and count them."""
    n = len(colours)
    owner = scratch[0]
    queue = scratch[1]
    owner[:] = _NOBODY
    fewest = 0
    for seed in range(n):
        if surplus[seed] < 0 or fewest == 1:
            continue
        size = _closed_set(piece, colours, surplus, seed, fewest or n + 1, owner, queue)
        if size:
            fewest = 0
            for k in range(size):
                if surplus[queue[k]] >= 0:
                    moves[fewest] = queue[k]
                    fewest += 1

    is_listed = scratch[2]
    is_listed[:] = False
    twin = piece.twin
    count = 0
    for k in range(fewest):
        v = moves[k]
        colour = colours[v]
        while twin[v, colour] != _NOBODY and colours[twin[v, colour]] == colour:
            v = twin[v, colour]
        if not is_listed[v]:
            is_listed[v] = True
            moves[count] = v
            count += 1
    return count


@kernel
def _search(
    piece: _Piece, colours: Array, surplus: Array, slots: int, schedule: Array, stop: Array
) -> int:
    """Write a longest run into ``schedule`` and return its length, or else ``_NO_ROOM``.

    The *depth* of a colouring in the table is one more than the switches that can follow it. Each
    level of the stack has its own stretch of ``moves``.
    """
    n = len(colours)
    levels = len(schedule) + 2
    key = np.zeros((n + 63) // 64, np.uint64)
    keys = np.empty((slots, len(key)), np.uint64)
    depths = np.zeros(slots, np.int32)
    room = slots * 3 // 4  # a fuller table is slow
    scratch = np.empty((3, n), np.int32)
    moves = np.empty(min(_MOST_MOVES, levels * n) + n, np.int32)
    trying = np.empty(levels, np.int64)  # the place in ``moves`` that a level has come to
    ends = np.empty(levels, np.int64)  # the end of its stretch
    longest = np.empty(levels, np.int64)  # the longest run from it so far, or the shortest

    level = trying[0] = longest[0] = 0
    ends[0] = _moves(piece, colours, surplus, scratch, moves)
    while True:
        end = ends[level]
        if stop[0] or not room or end + n > len(moves) or level + 1 == levels:
            return _NO_ROOM
        if trying[level] < end:
            _switch(piece, colours, surplus, key, moves[trying[level]])
            depth = depths[_slot(keys, depths, key)]
            if not depth:  # a new colouring: go down
                level += 1
                trying[level] = end
                ends[level] = end + _moves(piece, colours, surplus, scratch, moves[end:])
                longest[level] = 0
                continue
        else:  # all moves are tried: enter the colouring in the table, and go up
            depth = longest[level] + 1
            slot = _slot(keys, depths, key)
            depths[slot] = depth
            for w in range(len(key)):
                keys[slot, w] = key[w]
            room -= 1
            if not level:
                break
            level -= 1
        _switch(piece, colours, surplus, key, moves[trying[level]])
        trying[level] += 1
        if not longest[level] or (depth < longest[level]) == piece.benevolent:
            longest[level] = depth

    for step in range(longest[0]):
        for v in moves[: _moves(piece, colours, surplus, scratch, moves)]:
            _switch(piece, colours, surplus, key, v)
            if depths[_slot(keys, depths, key)] == longest[0] - step:
                schedule[step] = v
                break
            _switch(piece, colours, surplus, key, v)
    return int(longest[0])


def longest_from(
    network: Network, colours: Array, benevolent: bool, budget: Budget
) -> Array | None:
    """A longest schedule from these colours, or a shortest to stability, if the budget allows.

    Nodes that never switch cut the graph into pieces that do not affect each other.
    """
    graph = network.graph
    colours = np.array(colours, np.int8)  # one type, so the kernels compile once
    surplus = network.surpluses(colours)
    pieces = components(graph, movable(network, colours))
    most = min(network.longest_possible(colours), _MOST_LEVELS)
    schedules = [np.zeros(0, np.int64)]
    for nodes in reversed(pieces):  # the largest is the likeliest not to fit
        if len(nodes) == 1:  # it switches once, as none of its neighbours does
            schedules.append(nodes)
            continue
        if len(nodes) > MAX_PART or not budget.clock.left():
            return None
        nodes.sort()
        among = graph.subgraph(nodes)
        couplings = network.couplings_of(among)[among.arc_edges]
        twins = _twins(network, nodes, colours)
        piece = _Piece(*among.csr, couplings, network.wastes[nodes], twins, benevolent)
        found = _solve(piece, colours[nodes], surplus[nodes], most, budget)
        if found is None:
            return None
        schedules.append(nodes[found])
    return np.concatenate(schedules)


def _twins(network: Network, nodes: Array, colours: Array) -> Array:
    """Within a class the ones stay before the zeros, so each count has one colouring."""
    twin = np.full((len(nodes), 2), _NOBODY, np.int64)
    for twins in twin_classes(network, nodes.tolist()):
        if len(twins) > 1:
            ranked = np.searchsorted(nodes, sorted(twins, key=lambda v: -colours[v]))
            twin[ranked[1:], 0] = ranked[:-1]
            twin[ranked[:-1], 1] = ranked[1:]
    return twin


def _solve(
    piece: _Piece, colours: Array, surplus: Array, most: int, budget: Budget
) -> Array | None:
    """Search with ever larger tables. A run of over ``most`` switches has no room."""
    schedule = np.empty(most, np.int32)
    stop = np.zeros(1, np.int8)
    slot_bytes = 4 + 8 * math.ceil(len(colours) / 64)  # a depth and a key
    slots = _FIRST_SLOTS

    def attempt() -> int:
        return _search(piece, colours.copy(), surplus.copy(), slots, schedule, stop)

    length = attempt()
    while length == _NO_ROOM:
        larger = _GROWTH * slots
        while larger * slot_bytes > budget.memory:
            larger //= 2
        if larger <= slots:
            return None
        slots = larger
        future = in_background(attempt)
        if not wait_for(future, lambda: not budget.clock.left(), _GLIMPSE):
            stop.fill(1)
            return None
        length = future.result()
    return schedule[:length]
