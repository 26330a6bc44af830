"""Long runs by simulated annealing over colourings and schedules together.

A candidate gives each node a first colour and the times of its switches. Switches that lack
conflicts are allowed, at a price for each one missing. A move redraws the whole history of one
node, given its neighbours' histories: that is a chain of two-state choices, which is sampled
exactly. After each sweep the candidate is replayed without its illegal switches, which always
gives a true run.
"""

import math
import time
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..graph import Array, Graph
from ..native import kernel
from ..rule import Rule
from ..run import Run, replay, simulate

MOST_SWITCHES = 40  # of one node in a candidate; the replay may add more
MAX_SIZE = 2_000_000  # nodes plus edges; beyond it only whole greedy runs are tried


class _Candidate(NamedTuple):
    colours: Array
    counts: Array
    times: Array  # times[v, i]: when v switches for the (i+1)th time, between 0 and 1
    surplus: Array  # its conflicts at that time, less its threshold


@kernel
def _sweep(
    start: Array,
    heads: Array,
    need: Array,
    alike: int,
    free: bool,
    candidate: _Candidate,
    heat: float,
    price: float,
    random: np.random.Generator,
) -> None:
    colours, counts, times, surplus = candidate
    cap = times.shape[1]
    most = 0
    for v in range(len(colours)):
        most = max(most, start[v + 1] - start[v])
    room = most * cap + 2
    when, who, which = np.empty(room), np.empty(room, np.int64), np.empty(room, np.int64)
    rank, ones, path = np.empty(room, np.int64), np.empty(room, np.int64), np.empty(room, np.int64)
    weight, leap = np.empty((room, 2)), np.empty((room, 2))
    penalty = np.exp(-np.minimum(price / heat * np.arange(most + 2), 60.0))
    reward = math.exp(1 / heat)
    for v in range(len(colours)):
        degree, events = start[v + 1] - start[v], 0
        ones[0] = 0
        for u in heads[start[v] : start[v + 1]]:
            ones[0] += colours[u]
            for i in range(counts[u]):
                when[events], who[events], which[events] = times[u, i], u, i
                events += 1
        if events > 48:
            rank[:events] = np.argsort(when[:events])
        else:
            for k in range(events):
                slot = k
                while slot and when[rank[slot - 1]] > when[k]:
                    rank[slot] = rank[slot - 1]
                    slot -= 1
                rank[slot] = k

        # Forward: weight[k, c] is that of having colour c just after the kth event around v.
        weight[0, 0] = 1.0 if free or colours[v] == 0 else 0.0
        weight[0, 1] = 1.0 if free or colours[v] == 1 else 0.0
        own = 0
        for k in range(events + 1):
            for c in range(2):
                conflicts = ones[k] if c == alike else degree - ones[k]
                leap[k, c] = weight[k, c] * reward * penalty[max(0, need[v] - conflicts)]
            if k == events:
                break
            u, i = who[rank[k]], which[rank[k]]
            while own < counts[v] and times[v, own] < times[u, i]:
                own += 1
            old = colours[u] ^ (i & 1)
            surplus[u, i] -= colours[v] ^ (own & 1) ^ old ^ alike  # take v's part out
            ones[k + 1] = ones[k] + 1 - 2 * old
            for c in range(2):
                lack = max(0, -surplus[u, i] - (c ^ old ^ alike)) - max(0, -surplus[u, i] - 1)
                weight[k + 1, c] = (weight[k, c] + leap[k, 1 - c]) * penalty[lack]
            weight[k + 1] /= weight[k + 1, 0] + weight[k + 1, 1]

        # Backward: path[k] is v's colour at the end of the kth gap between events.
        zero, one = weight[events, 0] + leap[events, 1], weight[events, 1] + leap[events, 0]
        colour, left = int(random.random() * (zero + one) >= zero), cap
        for k in range(events, -1, -1):
            path[k] = colour
            stay, move = weight[k, colour], leap[k, 1 - colour]
            if left and random.random() * (stay + move) < move:
                colour, left = 1 - colour, left - 1
        if free:
            colours[v] = colour
        colour, counts[v], earlier = colours[v], 0, 0.0
        for k in range(events + 1):
            later = when[rank[k]] if k < events else 1.0
            if path[k] != colour and counts[v] < cap:
                times[v, counts[v]] = earlier + (later - earlier) * random.random()
                surplus[v, counts[v]] = (ones[k] if colour == alike else degree - ones[k]) - need[v]
                counts[v] += 1
                colour = 1 - colour
            if k < events:
                u, i = who[rank[k]], which[rank[k]]
                surplus[u, i] += colour ^ colours[u] ^ (i & 1) ^ alike
            earlier = later


@kernel
def _legal_part(start: Array, heads: Array, need: Array, alike: int, candidate: _Candidate) -> Array:
    """The candidate's switches that are legal when their turn comes. It also respaces the times."""
    colours, counts, times, _ = candidate
    nodes = np.repeat(np.arange(len(colours)), counts)
    turns = np.arange(len(nodes)) - np.repeat(np.cumsum(counts) - counts, counts)
    when = np.array([times[nodes[k], turns[k]] for k in range(len(nodes))])
    now, schedule, steps = colours.copy(), np.empty(len(nodes), np.int32), 0
    for position, k in enumerate(np.argsort(when)):
        v = nodes[k]
        times[v, turns[k]] = (position + 0.5) / len(nodes)
        conflicts = 0
        for u in heads[start[v] : start[v + 1]]:
            conflicts += now[u] ^ now[v] ^ alike
        if conflicts >= need[v]:
            now[v] ^= 1
            schedule[steps] = v
            steps += 1
    return schedule[:steps]


def _completed(run: Run, free: bool) -> Run:
    """The run continued to stability and, if its start is free, also continued backwards."""
    for _ in range(2 if free else 1):
        graph, rule, process = run.graph, run.rule, run.process
        rest = simulate(graph, rule, process=process, order="least-waste", colours=run.final_colours)
        run = replay(graph, rule, process, run.colours, np.append(run.schedule, rest.schedule))
        run = run.reversed() if free else run
    return run


def anneal(
    graph: Graph,
    rule: Rule,
    process: str,
    colours: Array | None,
    seed: int,
    left: Callable[[], float],
    report: Callable[[Run], None],
) -> None:
    """Report ever longer runs, at least one, while ``left()`` seconds remain."""
    free, alike, random = colours is None, int(process == "minority"), np.random.default_rng(seed)
    arrays, best = (*graph.csr, graph.thresholds(rule)), -1

    def offer(run: Run) -> None:
        nonlocal best
        run = _completed(run, free)
        if run.switches > best:
            best = run.switches
            report(run)

    def greedy() -> Run:
        draw = int(random.integers(2**62))
        return simulate(graph, rule, process=process, order="least-waste", colours=colours, seed=draw)

    offer(greedy())
    span = 0.05
    while left():
        first = greedy()
        offer(first)
        if graph.n + graph.m > MAX_SIZE:
            continue
        shape = (graph.n, MOST_SWITCHES)
        counts = np.zeros(graph.n, np.int64)
        candidate = _Candidate(first.colours.copy(), counts, np.zeros(shape), np.zeros(shape, int))
        span = min(2 * span, 0.95 * left())  # each cooling is slower than the last
        began, top = time.monotonic(), first
        while left() and (progress := (time.monotonic() - began) / max(span, 1e-3)) < 1:
            heat, price = _HOT * (_COLD / _HOT) ** progress, _CHEAP + (_DEAR - _CHEAP) * progress
            _sweep(*arrays, alike, free, candidate, heat, price, random)
            schedule = _legal_part(*arrays, alike, candidate)
            if len(schedule) > top.switches:
                top = Run(graph, rule, process, candidate.colours.copy(), schedule, False)
        offer(top)


_HOT, _COLD = 0.3, 0.08
_CHEAP, _DEAR = 0.6, 1.3
