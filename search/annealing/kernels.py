"""The compiled loops of the annealer. They are plain loops, which compile quickly."""

import math
from typing import NamedTuple

import numpy as np

from ...model.graph import Array
from ...support.kernels import kernel

_HOT, _COLD = 0.5, 0.15  # a switch is worth 1
_LAX, _STRICT = 0.3, 0.02  # the illegal switches that a node may have on average, hot and cold
_RISE = 0.02  # how fast a price follows their number
_CHEAPEST, _DEAREST = 0.1, 15.0


class Candidate(NamedTuple):
    """A first colour for each node, and the times of its switches."""

    colours: Array
    counts: Array
    times: Array  # times[v, i]: when v switches for the (i+1)th time, between 0 and 1
    surplus: Array  # its conflicts at that time, less its threshold
    prices: Array  # of a conflict that a switch of v lacks


class Scratch(NamedTuple):
    """Room for the events around one node, or for all events."""

    when: Array
    fine: Array
    penalty: Array
    weight: Array
    leap: Array
    who: Array
    which: Array
    rank: Array
    ones: Array
    path: Array

    @classmethod
    def of(cls, events: int, degree: int) -> "Scratch":
        """Room for so many events, at nodes of at most this degree."""
        when, fine = np.empty((2, events + 2))
        weight, leap = np.empty((2, events + 2, 2))
        who, which, rank, ones, path = np.empty((5, events + 2), np.int64)
        return cls(when, fine, np.empty(degree + 2), weight, leap, who, which, rank, ones, path)


@kernel
def _uniform(state: Array) -> float:
    state[0] = state[0] * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return float(np.int64(state[0] >> np.uint64(11))) / 2**53


@kernel
def _sort(when: Array, size: int, rank: Array, ends: Array) -> None:
    """Rank times between 0 and 1: roughly by buckets, and then by insertion."""
    for k in range(size + 2):
        ends[k] = 0
    for k in range(size):
        ends[int(when[k] * size) + 1] += 1
    for k in range(size):
        ends[k + 1] += ends[k]
    for k in range(size):
        bucket = int(when[k] * size)
        rank[ends[bucket]] = k
        ends[bucket] += 1
    for k in range(1, size):
        slot, event = k, rank[k]
        while slot and when[rank[slot - 1]] > when[event]:
            rank[slot] = rank[slot - 1]
            slot -= 1
        rank[slot] = event


@kernel
def _sweep(
    start: Array,
    heads: Array,
    need: Array,
    alike: int,
    free: bool,
    candidate: Candidate,
    scratch: Scratch,
    heat: float,
    tolerance: float,
    state: Array,
) -> None:
    """Redraw the history of each node in turn."""
    colours, counts, times, surplus, prices = candidate
    cap = times.shape[1]
    when, fine, penalty, weight, leap, who, which, rank, ones, path = scratch
    for v in range(len(colours)):
        lacking = 0
        for i in range(counts[v]):
            lacking += surplus[v, i] < 0
        price = prices[v] * (1 + _RISE * (lacking - tolerance))
        prices[v] = min(_DEAREST, max(_CHEAPEST, price))
        fine[v] = math.exp(-min(prices[v] / heat, 30.0))
    reward = math.exp(1 / heat)
    for v in range(len(colours)):
        degree, events = start[v + 1] - start[v], 0
        ones[0], penalty[0] = 0, reward
        for lack in range(need[v]):
            penalty[lack + 1] = max(penalty[lack] * fine[v], 1e-30)
        for arc in range(start[v], start[v + 1]):
            u = heads[arc]
            ones[0] += colours[u]
            for i in range(counts[u]):
                when[events], who[events], which[events] = times[u, i], u, i
                events += 1
        _sort(when, events, rank, path)

        # Forward: weight[k, c] is that of having colour c just after the kth event around v.
        weight[0, 0] = 1.0 if free or colours[v] == 0 else 0.0
        weight[0, 1] = 1.0 if free or colours[v] == 1 else 0.0
        own = 0
        for k in range(events + 1):
            for c in range(2):
                conflicts = ones[k] if c == alike else degree - ones[k]
                leap[k, c] = weight[k, c] * penalty[max(0, need[v] - conflicts)]
            if k == events:
                break
            u, i = who[rank[k]], which[rank[k]]
            while own < counts[v] and times[v, own] < times[u, i]:
                own += 1
            old = colours[u] ^ (i & 1)
            surplus[u, i] -= colours[v] ^ (own & 1) ^ old ^ alike  # take v's part out
            ones[k + 1] = ones[k] + 1 - 2 * old
            for c in range(2):
                weight[k + 1, c] = weight[k, c] + leap[k, 1 - c]
            weight[k + 1, old ^ alike] *= fine[u] if surplus[u, i] < 0 else 1.0
            scale = 1 / (weight[k + 1, 0] + weight[k + 1, 1])
            weight[k + 1, 0] *= scale
            weight[k + 1, 1] *= scale

        # Backward: path[k] is v's colour at the end of the kth gap between events.
        zero, one = weight[events, 0] + leap[events, 1], weight[events, 1] + leap[events, 0]
        colour = int(_uniform(state) * (zero + one) >= zero)
        left = min(cap, counts[v] + 2)  # histories grow slowly enough for prices to keep up
        for k in range(events, -1, -1):
            path[k] = colour
            stay, move = weight[k, colour], leap[k, 1 - colour]
            if left and _uniform(state) * (stay + move) < move:
                colour, left = 1 - colour, left - 1
        if free:
            colours[v] = colour
        colour, counts[v], earlier = colours[v], 0, 0.0
        for k in range(events + 1):
            later = when[rank[k]] if k < events else 1.0
            if path[k] != colour and counts[v] < cap:
                times[v, counts[v]] = earlier + (later - earlier) * _uniform(state)
                surplus[v, counts[v]] = (ones[k] if colour == alike else degree - ones[k]) - need[v]
                counts[v] += 1
                colour = 1 - colour
            if k < events:
                u, i = who[rank[k]], which[rank[k]]
                surplus[u, i] += colour ^ colours[u] ^ (i & 1) ^ alike
            earlier = later


@kernel
def cool(
    start: Array,
    heads: Array,
    need: Array,
    alike: int,
    free: bool,
    candidate: Candidate,
    scratch: Scratch,
    stages: Array,
    state: Array,
    first: Array,
    schedule: Array,
) -> int:
    """Sweep once at each stage from 0 (hot) to 1, and replay the switches that are legal.

    The longest of these runs goes into ``first`` and ``schedule``, and its length is returned.
    """
    colours, counts, times, _, _ = candidate
    when, _, _, _, _, who, which, rank, now, path = scratch
    longest = 0
    for stage in stages:
        heat, tolerance = _HOT * (_COLD / _HOT) ** stage, _LAX * (_STRICT / _LAX) ** stage
        _sweep(start, heads, need, alike, free, candidate, scratch, heat, tolerance, state)
        events = steps = 0
        for v in range(len(colours)):
            now[v] = colours[v]
            for i in range(counts[v]):
                when[events], who[events], which[events] = times[v, i], v, i
                events += 1
        _sort(when, events, rank, path)
        for k in range(events):
            v, conflicts = who[rank[k]], 0
            times[v, which[rank[k]]] = (k + 0.5) / events  # keep the times evenly spread
            for arc in range(start[v], start[v + 1]):
                conflicts += now[heads[arc]] ^ now[v] ^ alike
            if conflicts >= need[v]:
                now[v], path[steps] = 1 - now[v], v
                steps += 1
        if steps > longest:
            longest = steps
            for v in range(len(colours)):
                first[v] = colours[v]
            for k in range(steps):
                schedule[k] = path[k]
    return longest
