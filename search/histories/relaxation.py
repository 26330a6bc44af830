"""The relaxation, solved in floats. Its multipliers are hints, which ``leaves`` makes exact.

Each edge sends one unit of *flow* through its histories, and each node has a *weight* for each
label. Each node also has a unit vector for its first colour, as in the relaxation of max-cut by
Goemans and Williamson; the *pole*, an extra node, stands for colour 0. The aim is the greatest
weight of switches. The conditions, and their multipliers, are:

    potential   the flow into a state of an edge is the flow out of it
    share       each edge of a node uses a label as much as the node does
    bonus       a label has as many good edges as it needs
    toll        an edge starts in conflict as much as the vectors of its ends differ
    node toll   a node starts with colour 1 as much as its vector differs from the pole's

The method is the primal-dual one of Chambolle and Pock (2011), with their diagonal step sizes.
Edges are worked on in blocks of ``LANES``, so an array over edges has one table for each block.
"""

import math
from functools import cache
from typing import NamedTuple, TypeAlias

import numpy as np

from ...model.graph import Array
from ...support.clock import Clock
from ...support.kernels import inner, kernel
from ..aligned import aligned_copy, aligned_zeros
from .automaton import START, SWITCH, automaton
from .lanes import LANES, Row, filled, load, positive_part, store, total
from .problem import Relaxation

Single: TypeAlias = np.float32
"""The kernels work in single precision, which doubles their speed."""

_FORBIDDEN = np.float32(-1e9)  # the gain from a label or a state that the case excludes
_OVERSHOOT = np.float32(1.8)  # each step is this much longer than the method's; below 2 is stable
_FLOWS_AT_ONCE = 30_000_000  # between two looks at the clock: about a twentieth of a second
_FEWEST_AT_ONCE = 4  # rounds, since a call of the kernel costs about as much as one
_DUST = 1e-12  # keeps vectors away from 0, and from the tiny floats that processors are slow on


class Multipliers(NamedTuple):
    """The multipliers that a proof is made from."""

    shares: Array  # shares[block, side·labels + label, lane]
    tolls: Array  # tolls[block, lane]
    bonuses: Array  # bonuses[v, label]
    node_tolls: Array


class Iterate(NamedTuple):
    """A point on the way to the solution. ``improve`` changes it in place."""

    flows: Array  # on the start arcs, the switch arcs and the end arcs, in this order
    weights: Array
    vectors: Array
    potentials: Array  # the last is for the condition that one unit of flow starts
    shares: Array
    tolls: Array
    bonuses: Array
    node_tolls: Array

    @classmethod
    def first(cls, relaxation: Relaxation, seed: int) -> "Iterate":
        """Random vectors, and zero for all else."""
        table = relaxation.table
        n, labels = relaxation.live.shape
        blocks = _blocks(relaxation)
        vectors = np.random.default_rng(seed).standard_normal((n + 1, LANES), np.float32)
        vectors /= np.linalg.norm(vectors, axis=1, keepdims=True)
        return cls(
            flows=_zeros(blocks, 2 * len(table.start_arcs) + len(table.switch_arcs), LANES),
            weights=_zeros(n, labels),
            vectors=aligned_copy(vectors),
            potentials=_zeros(blocks, len(table.made) + 1, LANES),
            shares=_zeros(blocks, 2 * labels, LANES),
            tolls=_zeros(blocks, LANES),
            bonuses=_zeros(n, labels),
            node_tolls=_zeros(n),
        )

    def colours(self) -> Array:
        """First colours: the sides of the vectors, along the direction in which they vary most."""
        vectors = self.vectors[:-1]
        direction = np.linalg.eigh(vectors.T @ vectors).eigenvectors[:, -1]
        colours: Array = (vectors @ direction < 0).astype(np.int8)
        return colours

    def copy(self) -> "Iterate":
        """The same point in new arrays."""
        return Iterate(*(aligned_copy(array) for array in self))


class _Steps(NamedTuple):
    """The step sizes, each the inverse of the number of terms in a condition or of a variable."""

    states: Array
    shares: Array
    toll: float
    node_toll: float
    good_terms: Array  # the arcs of one edge on which it is good for a label


@cache
def _steps(depth: int) -> _Steps:
    table = automaton(depth)
    terminal = np.concatenate((table.start_arcs, table.end_arcs))
    states = np.bincount(np.append(terminal[:, 0], table.switch_arcs[:, :2]))
    payments = np.bincount(np.append(terminal[:, 1:3], table.switch_arcs[:, 2]))
    return _Steps(
        states=1 / np.append(states, len(table.start_arcs)).astype(np.float32),
        shares=1 / (payments[::2] + payments[1::2] + 1).astype(np.float32),
        toll=1 / (table.start_arcs[:, 3].sum() + 1),
        node_toll=1 / (depth + 3),
        good_terms=payments[1::2].astype(np.float32),
    )


class _Workspace(NamedTuple):
    """Working space. The first five are for nodes, and the next seven for one block of edges."""

    share_sums: Array
    good_sums: Array  # the flow on which an edge is good for a label
    pulls: Array  # the neighbours' vectors, weighted by the tolls
    tension: Array  # the sum of the tolls' absolute values
    ahead: Array  # what the weights would be after their last step again
    payments: Array
    used: Array  # the flow that collects each payment
    entries: Array  # the gain from entering each state
    excess: Array  # the flow that enters each state and does not leave it
    end_bonuses: Array  # the bonuses of the edges' ends,
    end_weights: Array  # and their weights
    conflicts: Array  # the flow that starts in conflict
    bars: Array  # for each block: ``_FORBIDDEN`` at the labels, then the states, that are excluded

    @classmethod
    def of(cls, relaxation: Relaxation) -> "_Workspace":
        n, labels = relaxation.live.shape
        states = len(relaxation.table.made)
        return cls(
            share_sums=_zeros(n, labels),
            good_sums=_zeros(n, labels),
            pulls=_zeros(n, LANES),
            tension=_zeros(n),
            ahead=_zeros(n, labels),
            payments=_zeros(4 * labels, LANES),
            used=_zeros(4 * labels, LANES),
            entries=_zeros(states, LANES),
            excess=_zeros(states + 1, LANES),
            end_bonuses=_zeros(2 * labels, LANES),
            end_weights=_zeros(2 * labels, LANES),
            conflicts=_zeros(1, LANES),
            bars=_bars(relaxation),
        )


def _blocks(relaxation: Relaxation) -> int:
    return math.ceil(len(relaxation.edges) / LANES)


def _zeros(*shape: int) -> Array:
    return aligned_zeros(shape, np.float32)


def value(relaxation: Relaxation, point: Iterate) -> float:
    """The weight of all switches, which tends to the value of the relaxation."""
    return float(point.weights.sum(axis=0) @ (relaxation.table.roles == SWITCH))


def improve(
    relaxation: Relaxation, tied: Array, point: Iterate, rounds: int, pace: float, clock: Clock
) -> Multipliers:
    """Move ``point`` on, and return the mean of its multipliers, which is steadier than the last.

    Only the edges that are ``tied`` have a toll. A greater ``pace`` means longer steps for the
    flows and weights, and shorter ones for the multipliers.
    """
    latest = Multipliers(point.shares, point.tolls, point.bonuses, point.node_tolls)
    mean = Multipliers(*(_zeros(*array.shape) for array in latest))
    settled = relaxation.spins != 0
    point.vectors[settled] = relaxation.spins[settled, None] / np.sqrt(LANES)
    steps = _steps(relaxation.table.depth)
    at_once = max(_FEWEST_AT_ONCE, _FLOWS_AT_ONCE // point.flows.size)
    workspace = _Workspace.of(relaxation)
    done = 0
    while done < rounds and (clock.left() or not done):
        now = min(at_once, rounds - done)
        _rounds(relaxation, tied, steps, point, workspace, mean, now, np.float32(pace), done == 0)
        done += now
    for array in mean:
        array /= done
    return mean


@inner
def _add(table: Array, index: int, row: Row) -> None:
    store(table, index, load(table, index) + row)


@inner
def _push(flows: Array, arc: int, change: Row) -> Row:
    """Change the flow on an arc, and return what it would be after the same change again."""
    old = load(flows, arc)
    new = positive_part(old + change)
    store(flows, arc, positive_part(old + (new - old) * filled(_OVERSHOOT)))
    return new + new - old


@inner
def _apart(vectors: Array, u: int, v: int) -> float:
    """How much two vectors differ: 0 if they are equal, and 1 if they are opposite."""
    return float(0.5 - 0.5 * total(load(vectors, u) * load(vectors, v)))


@inner
def _move_nodes(
    relaxation: Relaxation, steps: _Steps, point: Iterate, workspace: _Workspace, pace: Single
) -> None:
    """One step for the weights and the vectors, and then for the node tolls."""
    pole, labels = relaxation.live.shape
    roles = relaxation.table.roles
    for v in range(pole):
        degree = relaxation.degrees[v]
        toll = point.node_tolls[v]
        starts_with_one = np.float32(0)
        for label in range(labels):
            need = np.float32(relaxation.needs[v, label])
            tolled = np.float32(label & 1 if roles[label] == START else 0)
            gain = np.float32(roles[label] == SWITCH) - toll * tolled
            gain -= workspace.share_sums[v, label] + need * point.bonuses[v, label]
            old = point.weights[v, label]
            new = max(np.float32(0), old + gain * pace / (np.float32(degree + 1) + need))
            new *= np.float32(relaxation.live[v, label])
            point.weights[v, label] = max(np.float32(0), old + (new - old) * _OVERSHOOT)
            workspace.ahead[v, label] = new + new - old
            starts_with_one += tolled * workspace.ahead[v, label]
            workspace.share_sums[v, label] = 0
            workspace.good_sums[v, label] = 0
        if not relaxation.spins[v]:
            before = _apart(point.vectors, v, pole)
            inertia = (degree + 1) / pace + (workspace.tension[v] + abs(toll)) / 2
            pull = load(workspace.pulls, v) + load(point.vectors, pole) * filled(toll)
            vector = load(point.vectors, v) * filled(inertia) - pull + filled(_DUST)
            store(point.vectors, v, vector * filled(1 / np.sqrt(total(vector * vector))))
            error = 2 * _apart(point.vectors, v, pole) - before - starts_with_one
            point.node_tolls[v] -= error * steps.node_toll / pace
        store(workspace.pulls, v, filled(0))
        workspace.tension[v] = 0


@inner
def _move_flows(
    relaxation: Relaxation,
    flows: Array,
    potentials: Array,
    tolls: Row,
    workspace: _Workspace,
    pace: Single,
) -> None:
    """One step for the flows of a block.

    An arc occurs in three to seven conditions: a start, a toll and a good label each add to them.
    """
    starts = relaxation.table.start_arcs
    switches = relaxation.table.switch_arcs
    ends = relaxation.table.end_arcs
    payments = workspace.payments
    used = workspace.used
    entries = workspace.entries
    excess = workspace.excess
    source = len(entries)
    zero = filled(0)
    third = filled(pace / 3)
    fourth = filled(pace / 4)

    unstarted = filled(1)
    conflicts = zero
    for arc in range(len(starts)):
        state = starts[arc, 0]
        conflict = starts[arc, 3]
        gain = load(payments, starts[arc, 1]) + load(payments, starts[arc, 2])
        gain = gain + load(entries, state) - load(potentials, source) - tolls * filled(conflict)
        flow = _push(flows, arc, gain * filled(pace / 7 if conflict else pace / 4))
        _add(excess, state, flow)
        _add(used, starts[arc, 1], flow)
        _add(used, starts[arc, 2], flow)
        unstarted = unstarted - flow
        conflicts = conflicts + flow * filled(conflict)
    store(excess, source, unstarted)
    store(workspace.conflicts, 0, conflicts)

    for arc in range(len(switches)):
        tail = switches[arc, 0]
        head = switches[arc, 1]
        payment = switches[arc, 2]
        gain = load(payments, payment) + load(entries, head) - load(potentials, tail)
        flow = _push(flows, len(starts) + arc, gain * (fourth if payment & 1 else third))
        _add(excess, head, flow)
        _add(excess, tail, zero - flow)
        _add(used, payment, flow)

    for arc in range(len(ends)):
        state = ends[arc, 0]
        gain = load(payments, ends[arc, 1]) + load(payments, ends[arc, 2]) - load(potentials, state)
        step = filled(pace / 3 if ends[arc, 3] else pace / 5)
        flow = _push(flows, len(starts) + len(switches) + arc, gain * step)
        _add(excess, state, zero - flow)
        _add(used, ends[arc, 1], flow)
        _add(used, ends[arc, 2], flow)


@inner
def _open_block(
    ends: Array,
    bonuses: Array,
    shares: Array,
    potentials: Array,
    bars: Array,
    workspace: _Workspace,
) -> None:
    """Fill in what the flows of a block gain. ``bars`` has rows for the labels, then the states."""
    labels = bonuses.shape[1]
    for lane in range(len(ends)):
        for side in range(2):
            v = np.uint64(ends[lane, side])  # numba need not test an unsigned index for its sign
            for label in range(labels):
                row = np.uint64(side * labels + label)
                workspace.end_bonuses[row, lane] = bonuses[v, label]
                workspace.end_weights[row, lane] = workspace.ahead[v, label]
    for k in range(2 * labels):
        share = load(shares, k) + load(bars, k)
        store(workspace.payments, 2 * k, share)
        store(workspace.payments, 2 * k + 1, share + load(workspace.end_bonuses, k))
        store(workspace.used, 2 * k, filled(0))
        store(workspace.used, 2 * k + 1, filled(0))
    for state in range(len(workspace.entries)):
        store(workspace.entries, state, load(potentials, state) + load(bars, 2 * labels + state))
        store(workspace.excess, state, filled(0))


@inner
def _close_block(
    steps: _Steps, shares: Array, potentials: Array, workspace: _Workspace, pace: Single
) -> None:
    """One step for the potentials and the shares of a block."""
    backwards = filled(-_OVERSHOOT / pace)
    for state in range(len(potentials)):
        _add(
            potentials,
            state,
            load(workspace.excess, state) * filled(steps.states[state]) * backwards,
        )
    for row in range(len(shares)):
        flow = load(workspace.used, 2 * row) + load(workspace.used, 2 * row + 1)
        error = flow - load(workspace.end_weights, row)
        _add(shares, row, error * filled(steps.shares[row]) * backwards)


@inner
def _hand_over(
    ends: Array, shares: Array, tolls: Array, vectors: Array, workspace: _Workspace
) -> None:
    """Add what a block of edges has to the sums of their nodes."""
    labels = len(shares) // 2
    for lane in range(len(ends)):
        for side in range(2):
            v = np.uint64(ends[lane, side])
            for label in range(labels):
                row = np.uint64(side * labels + label)
                workspace.share_sums[v, label] += shares[row, lane]
                workspace.good_sums[v, label] += workspace.used[row + row + np.uint64(1), lane]
            _add(
                workspace.pulls,
                ends[lane, side],
                load(vectors, ends[lane, 1 - side]) * filled(tolls[lane]),
            )
            workspace.tension[v] += abs(tolls[lane])


@inner
def _move_bonuses(
    relaxation: Relaxation, steps: _Steps, bonuses: Array, workspace: _Workspace, pace: Single
) -> None:
    for v in range(len(bonuses)):
        for label in range(bonuses.shape[1]):
            need = np.float32(relaxation.needs[v, label])
            spare = workspace.good_sums[v, label] - need * workspace.ahead[v, label]
            terms = need + np.float32(relaxation.degrees[v]) * steps.good_terms[label]
            bonuses[v, label] = max(
                np.float32(0), bonuses[v, label] - _OVERSHOOT * spare / (pace * terms)
            )


def _bars(relaxation: Relaxation) -> Array:
    """``_Workspace.bars``."""
    labels = relaxation.live.shape[1]
    is_barred = np.zeros(
        (_blocks(relaxation) * LANES, 2 * labels + len(relaxation.table.made)), np.bool_
    )
    is_barred[: len(relaxation.edges), : 2 * labels] = ~relaxation.live[relaxation.edges].reshape(
        -1, 2 * labels
    )
    is_barred[relaxation.barred[:, 0], 2 * labels + relaxation.barred[:, 1]] = True
    return aligned_copy(
        _FORBIDDEN * is_barred.reshape(_blocks(relaxation), LANES, -1).swapaxes(1, 2)
    )


@inner
def _accumulate(mean: Array, latest: Array) -> None:
    for k in range(len(mean)):
        mean[k] += latest[k]


@kernel
def _rounds(
    relaxation: Relaxation,
    tied: Array,
    steps: _Steps,
    point: Iterate,
    workspace: _Workspace,
    mean: Multipliers,
    rounds: int,
    pace: Single,
    is_first: bool,
) -> None:
    edges = relaxation.edges
    blocks = len(point.flows)
    apart = np.zeros(len(edges), np.float32)  # how much the vectors of each edge's ends differ
    for edge in range(len(edges)):
        apart[edge] = _apart(point.vectors, edges[edge, 0], edges[edge, 1])
    if is_first:  # later calls find the sums that the last round has left
        for block in range(blocks):
            ends = edges[block * LANES : (block + 1) * LANES]
            _hand_over(ends, point.shares[block], point.tolls[block], point.vectors, workspace)

    for _ in range(rounds):
        _move_nodes(relaxation, steps, point, workspace, pace)
        for block in range(blocks):
            ends = edges[block * LANES : (block + 1) * LANES]
            shares = point.shares[block]
            potentials = point.potentials[block]
            _open_block(ends, point.bonuses, shares, potentials, workspace.bars[block], workspace)
            _move_flows(
                relaxation,
                point.flows[block],
                potentials,
                load(point.tolls, block),
                workspace,
                pace,
            )
            _close_block(steps, shares, potentials, workspace, pace)
            for lane in range(len(ends)):
                edge = block * LANES + lane
                if tied[edge]:
                    now = _apart(point.vectors, ends[lane, 0], ends[lane, 1])
                    error = 2 * now - apart[edge] - workspace.conflicts[0, lane]
                    point.tolls[block, lane] -= error * steps.toll / pace
                    apart[edge] = now
            _hand_over(ends, shares, point.tolls[block], point.vectors, workspace)
            _accumulate(mean.shares[block].ravel(), shares.ravel())
        _move_bonuses(relaxation, steps, point.bonuses, workspace, pace)
        _accumulate(mean.tolls.ravel(), point.tolls.ravel())
        _accumulate(mean.bonuses.ravel(), point.bonuses.ravel())
        _accumulate(mean.node_tolls, point.node_tolls)
