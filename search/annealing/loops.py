"""The annealer's compiled loops: cooling the whole graph, and polishing one region at a time.

Temperatures and prices are in switches. The constants were tuned on the benchmark's graphs.
"""

import math
from typing import NamedTuple

import numpy as np

from ...model.graph import Array
from ...support.kernels import inner, kernel
from .moves import LEAST_FINE, Candidate, Instance, Workspace, redraw, sort, surplus_now, uniform

_DEAREST = 15.0  # the highest price

# Large regions make larger changes, but seldom end as well as they began. Low prices let a region
# pass through illegal states, and high ones keep it near legal ones. Each region draws its own.
_SMALLEST_REGION = 10
_LARGEST_REGION = 100
_LOWEST_REGION_PRICE = 0.5
_HIGHEST_REGION_PRICE = 5.0
_REGION_HEATS = np.linspace(0.42, 0.15, 12)  # one for each sweep
_REGION_TOLERANCE = 0.05
_REGION_RISE = 0.4  # fast, since there are few sweeps


class Conditions(NamedTuple):
    """The conditions of one sweep."""

    heat: float
    least_price: float
    tolerance: float  # a price rises at a node with more illegal switches than this, and else sinks
    rise: float  # by this part of itself, for each switch of difference
    pull: float  # towards one colour for all, at the end of a majority run


@inner
def _reprice(candidate: Candidate, nodes: Array, conditions: Conditions, fines: Array) -> int:
    """Adjust the prices and fines of these nodes, and count their illegal switches."""
    all_illegal = 0
    for v in nodes:
        illegal = 0
        for i in range(candidate.counts[v]):
            illegal += candidate.surplus[v, i] < 0
        price = candidate.prices[v] * (1 + conditions.rise * (illegal - conditions.tolerance))
        candidate.prices[v] = min(_DEAREST, max(conditions.least_price, price))
        fines[v] = max(math.exp(-candidate.prices[v] / conditions.heat), LEAST_FINE)
        all_illegal += illegal
    return all_illegal


@kernel
def legal_switches(
    instance: Instance, candidate: Candidate, workspace: Workspace, schedule: Array
) -> int:
    """Write the candidate's switches that are legal into ``schedule``, and return their number.

    The times are also spread evenly again, or they would crowd together.
    """
    events = workspace.events
    now = candidate.colours.copy()
    size = 0
    for v in range(len(now)):
        for i in range(candidate.counts[v]):
            events.times[size] = candidate.times[v, i]
            events.nodes[size] = v
            events.numbers[size] = i
            size += 1
    sort(events.times, size, events.order, events.buckets)
    length = 0
    for k in range(size):
        v = events.nodes[events.order[k]]
        candidate.times[v, events.numbers[events.order[k]]] = (k + 0.5) / size
        if surplus_now(instance, now, v) >= 0:
            now[v] = 1 - now[v]
            schedule[length] = v
            length += 1
    return length


@kernel
def cool(
    instance: Instance,
    candidate: Candidate,
    workspace: Workspace,
    rows: Array,
    state: Array,
    first: Array,
    schedule: Array,
) -> int:
    """Redraw every node once for each row of ``rows``, and replay after each such sweep.

    The longest of these runs goes into ``first`` and ``schedule``, and its length is returned.
    """
    nodes = np.arange(len(first))
    legal = np.empty(len(schedule), np.int32)
    longest = -1
    for row in rows:
        conditions = Conditions(row[0], row[1], row[2], row[3], row[4])
        _reprice(candidate, nodes, conditions, workspace.fines)
        redraw(instance, candidate, nodes, conditions.heat, conditions.pull, workspace, state)
        length = legal_switches(instance, candidate, workspace, legal)
        if length > longest:
            longest = length
            for v in nodes:
                first[v] = candidate.colours[v]
            for k in range(length):
                schedule[k] = legal[k]
    return longest


@kernel
def follow(instance: Instance, candidate: Candidate, schedule: Array) -> None:
    """Give an idle candidate the switches of a schedule, as far as they are legal and fit."""
    now = candidate.colours.copy()
    for k in range(len(schedule)):
        v = schedule[k]
        made = candidate.counts[v]
        surplus = surplus_now(instance, now, v)
        if surplus >= 0 and made < candidate.times.shape[1]:
            candidate.times[v, made] = (k + 0.5) / len(schedule)
            candidate.surplus[v, made] = surplus
            candidate.counts[v] += 1
            now[v] = 1 - now[v]


@inner
def _copy(source: Candidate, target: Candidate, nodes: Array) -> None:
    for v in nodes:
        target.colours[v] = source.colours[v]
        target.counts[v] = source.counts[v]
        for i in range(source.counts[v]):
            target.times[v, i] = source.times[v, i]
            target.surplus[v, i] = source.surplus[v, i]


@inner
def _between(low: float, high: float, state: Array) -> float:
    """A random number, uniform on a logarithmic scale."""
    return low * math.exp(math.log(high / low) * uniform(state))


@inner
def _grow_region(
    instance: Instance, nodes: Array, is_listed: Array, state: Array
) -> tuple[int, int]:
    """List a random connected region, then its neighbours. Count the region, and all of them."""
    wanted = _between(_SMALLEST_REGION, _LARGEST_REGION, state)
    nodes[0] = int(uniform(state) * len(nodes))
    is_listed[nodes[0]] = True
    inner = 0
    listed = 1
    while inner < wanted and inner < listed:
        place = inner + int(uniform(state) ** 2 * (listed - inner))  # rather a near one
        v = nodes[place]
        nodes[place] = nodes[inner]
        nodes[inner] = v
        inner += 1
        for arc in range(instance.start[v], instance.start[v + 1]):
            u = instance.heads[arc]
            if not is_listed[u]:
                is_listed[u] = True
                nodes[listed] = u
                listed += 1
    for v in nodes[:listed]:
        is_listed[v] = False
    return inner, listed


@inner
def _switches(candidate: Candidate, nodes: Array) -> int:
    switches = 0
    for v in nodes:
        switches += candidate.counts[v]
    return switches


@kernel
def polish(
    instance: Instance,
    best: Candidate,
    trial: Candidate,
    workspace: Workspace,
    visits: int,
    state: Array,
) -> None:
    """Heat and cool small regions of a legal candidate, and keep each outcome that is no worse.

    A cooling of a large graph ends well in some places and badly in others. This gives each place
    many tries. It stops after about so many ``visits`` of a node or an edge.
    """
    n = len(best.colours)
    nodes = np.arange(n)
    is_listed = np.zeros(n, np.bool_)
    _copy(best, trial, nodes)
    while visits > 0:
        inner, listed = _grow_region(instance, nodes, is_listed, state)
        region = nodes[:inner]
        affected = nodes[:listed]
        least = _between(_LOWEST_REGION_PRICE, _HIGHEST_REGION_PRICE, state)
        fine = math.exp(-least / _REGION_HEATS[0])
        for v in affected:
            trial.prices[v] = least
            workspace.fines[v] = fine
        for heat in _REGION_HEATS:
            redraw(instance, trial, region, heat, 0.0, workspace, state)
            conditions = Conditions(heat, least, _REGION_TOLERANCE, _REGION_RISE, 0.0)
            is_legal = _reprice(trial, affected, conditions, workspace.fines) == 0
            if is_legal and _switches(trial, region) >= _switches(best, region):
                _copy(trial, best, affected)
        _copy(best, trial, affected)
        for v in region:
            visits -= len(_REGION_HEATS) * (2 + instance.start[v + 1] - instance.start[v]) // 2
