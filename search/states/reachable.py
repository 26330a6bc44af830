"""The longest run from one colouring, by depth-first search with a table of the colourings seen.

Switches of nodes that are not adjacent commute, so not every order is tried. Call a set of nodes
*closed* if it holds a switchable node, every neighbour of its switchable members, and so many
neighbours of each other member that those outside cannot make it switchable. A run that ends
stable switches some member. The first to do so was switchable from the start and has seen no
neighbour switch, so it could have gone first. Hence only the switchable members are tried.
"""

from typing import NamedTuple

import numpy as np

from ...model.graph import Array, Graph
from ...model.rule import Rule
from ...model.run import conflicting
from ...support.background import has_finished, in_background
from ...support.kernels import kernel
from ..parts import components, movable, subgraph, twin_classes
from .budget import MAX_PART, Budget

_FIRST_SLOTS = 1 << 10
_MAX_MOVES = 1 << 22  # on the stack


class _Piece(NamedTuple):
    """The nodes that may switch. All others keep their colour, and show only in the counts."""

    start: Array
    heads: Array
    swing: Array  # degree − 2·threshold: a switch turns a surplus s into swing − s
    twin: Array  # twin[v, c]: the twin that switches in place of v if both have colour c
    alike: int


@kernel
def _switch(piece: _Piece, colours: Array, surplus: Array, key: Array, v: int) -> None:
    colours[v] ^= 1
    key[v >> 6] ^= np.uint64(1) << np.uint64(v & 63)
    surplus[v] = piece.swing[v] - surplus[v]
    for i in range(piece.start[v], piece.start[v + 1]):
        u = piece.heads[i]
        surplus[u] += 2 * (colours[u] ^ colours[v] ^ piece.alike) - 1


@kernel
def _slot(keys: Array, depths: Array, key: Array) -> int:
    """Where the table has this colouring, or the free slot (depth 0) where it belongs."""
    mixed = np.uint64(0)
    for word in key:
        mixed = (mixed ^ word) * np.uint64(0x9E3779B97F4A7C15)
        mixed = (mixed ^ mixed >> np.uint64(32)) * np.uint64(0xD6E8FEB86659FD93)
    slot = int(np.int64(mixed >> np.uint64(32))) & (len(depths) - 1)
    while depths[slot]:
        same = True
        for w in range(len(key)):
            same &= keys[slot, w] == key[w]
        if same:
            break
        slot = (slot + 1) & (len(depths) - 1)
    return slot


@kernel
def _moves(piece: _Piece, colours: Array, surplus: Array, scratch: Array, moves: Array) -> int:
    """Write the switchable members of a small closed set into ``moves``, and count them."""
    start, heads, _, twin, alike = piece
    n = len(colours)
    member, queue, tried = scratch[0], scratch[1], scratch[2]
    member[:], tried[:], best = -1, 0, n + 1
    for seed in range(n):
        if surplus[seed] < 0 or best == 1:
            continue
        member[seed], queue[0], done, size, ready = seed, seed, 0, 1, 1
        while done < size and ready < best:
            v = queue[done]
            done += 1
            excess = n
            if surplus[v] < 0:
                excess = surplus[v] + 1
                for i in range(start[v], start[v + 1]):
                    u = heads[i]
                    excess += member[u] != seed and colours[u] ^ colours[v] == alike
            for eager in (False, True):  # members that cannot switch cost nothing
                for i in range(start[v], start[v + 1]):
                    if excess <= 0:
                        break
                    u = heads[i]
                    if member[u] == seed or (surplus[u] >= 0) != eager:
                        continue
                    if surplus[v] >= 0 or colours[u] ^ colours[v] == alike:
                        member[u], queue[size] = seed, u
                        size, excess, ready = size + 1, excess - 1, ready + eager
                        if eager and u < seed:  # its own set was no better
                            ready = best
        if ready < best:
            best = 0
            for v in queue[:size]:
                if surplus[v] >= 0:
                    moves[best] = v
                    best += 1
    count = 0
    for i in range(best if best <= n else 0):
        v = moves[i]
        while twin[v, colours[v]] >= 0 and colours[twin[v, colours[v]]] == colours[v]:
            v = twin[v, colours[v]]
        if not tried[v]:
            tried[v], moves[count] = 1, v
            count += 1
    return count


@kernel
def _search(
    piece: _Piece, colours: Array, surplus: Array, slots: int, schedule: Array, stop: Array
) -> int:
    """Write a longest run into ``schedule`` and return its length; −1 if there is no room."""
    n, most = len(colours), len(schedule)
    key = np.zeros((n + 63) // 64, np.uint64)  # the nodes whose colour has changed
    keys, depths = np.empty((slots, len(key)), np.uint64), np.zeros(slots, np.int32)
    moves = np.empty(min(_MAX_MOVES, (most + 1) * n) + n, np.int32)
    scratch, frames = np.empty((3, n), np.int32), np.zeros((most + 1, 3), np.int64)
    level, room = 0, slots * 3 // 4
    frames[0, 1] = _moves(piece, colours, surplus, scratch, moves)
    while True:
        following, end, longest = frames[level, 0], frames[level, 1], frames[level, 2]
        if stop[0] or not room or end + n > len(moves):
            return -1
        if following < end:
            _switch(piece, colours, surplus, key, moves[following])
            depth = depths[_slot(keys, depths, key)]  # one more than the switches that remain
            if not depth:
                level += 1
                count = _moves(piece, colours, surplus, scratch, moves[end:])
                frames[level, 0], frames[level, 1], frames[level, 2] = end, end + count, 0
                continue
        else:
            slot, depth, room = _slot(keys, depths, key), longest + 1, room - 1
            depths[slot] = depth
            for w in range(len(key)):
                keys[slot, w] = key[w]
            if not level:
                break
            level -= 1
        _switch(piece, colours, surplus, key, moves[frames[level, 0]])
        frames[level, 0] += 1
        frames[level, 2] = max(frames[level, 2], depth)
    for step in range(longest):
        for v in moves[: _moves(piece, colours, surplus, scratch, moves)]:
            _switch(piece, colours, surplus, key, v)
            if depths[_slot(keys, depths, key)] == longest - step:
                schedule[step] = v
                break
            _switch(piece, colours, surplus, key, v)
    return int(longest)


def longest_from(
    graph: Graph, rule: Rule, process: str, colours: Array, budget: Budget
) -> Array | None:
    """A longest schedule from these colours, if the budget allows.

    Nodes that never switch cut the graph into pieces that do not affect each other.
    """
    need, alike = graph.thresholds(rule), int(process == "minority")
    ends = graph.edges[conflicting(graph, colours, process)].ravel()
    surplus = np.bincount(ends, minlength=graph.n) - need
    pieces = components(graph, movable(*graph.csr, need, colours, alike))
    schedules = [np.zeros(0, np.int64)]
    for nodes in reversed(pieces):
        if len(nodes) == 1:
            schedules.append(nodes)
            continue
        if len(nodes) > MAX_PART or not budget.clock.left():
            return None
        nodes.sort()
        inner, degrees = subgraph(graph, nodes), graph.degrees[nodes]
        piece = _Piece(*inner.csr, degrees - 2 * need[nodes], _twins(graph, nodes, colours), alike)
        found = _solve(piece, colours[nodes], surplus[nodes], degrees.sum() - inner.m, budget)
        if found is None:
            return None
        schedules.append(nodes[found])
    return np.concatenate(schedules)


def _twins(graph: Graph, nodes: Array, colours: Array) -> Array:
    """Within a class the ones stay before the zeros, so each count has one colouring."""
    twin = np.full((len(nodes), 2), -1, np.int64)
    for twins in twin_classes(graph, nodes.tolist()):
        if len(twins) > 1:
            ranked = np.searchsorted(nodes, sorted(twins, key=lambda v: -colours[v]))
            twin[ranked[1:], 0], twin[ranked[:-1], 1] = ranked[:-1], ranked[1:]
    return twin


def _solve(
    piece: _Piece, colours: Array, surplus: Array, most: int, budget: Budget
) -> Array | None:
    """Search with ever larger tables. ``most`` bounds the length of a run."""
    schedule, stop = np.empty(most, np.int32), np.zeros(1, np.int8)
    slots, slot_bytes = _FIRST_SLOTS, 4 + 8 * -(-len(colours) // 64)

    def attempt() -> int:
        return _search(piece, colours.copy(), surplus.copy(), slots, schedule, stop)

    length = attempt()
    while length < 0:
        larger = min(16 * slots, 1 << (budget.memory // slot_bytes).bit_length() >> 1)
        if larger <= slots:
            return None
        slots = larger
        future = in_background(attempt)
        while not has_finished(future, 0.02):
            if not budget.clock.left():
                stop.fill(1)
                return None
        length = future.result()
    return schedule[:length]
