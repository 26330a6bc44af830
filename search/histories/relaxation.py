"""The relaxation, solved in floats. Its multipliers are hints, which ``leaves`` makes exact.

Each edge sends one unit of *flow* through its histories, and each node has a *weight* for each
label. Each node also has a unit vector for its first colour, as in the relaxation of max-cut by
Goemans and Williamson; the *pole*, an extra node, stands for colour 0. The aim is the greatest
weight of switches. The conditions, and their multipliers, are:

    potential   the flow into a state of an edge is the flow out of it
    share       each edge of a node uses a label as much as the node does
    bonus       the good edges of a label meet one of its demands
    toll        the first colours of an edge's ends differ as much as their vectors do
    node toll   a node starts with colour 1 as much as its vector differs from the pole's

With negative weights the last colours get vectors and tolls as well. The start and the end are the
two *moments*, and an array of vectors or tolls has all the rows of one before those of the other.

The method is the primal-dual one of Chambolle and Pock (2011), with their diagonal step sizes.
Edges are worked on in blocks of ``LANES``, so an array over edges has one table for each block.
"""

from typing import NamedTuple, TypeAlias

import numpy as np

from ...model.graph import Array
from ...support.clock import Clock
from ...support.kernels import inner, kernel
from ..aligned import aligned_copy
from .automaton import END, START, SWITCH
from .lanes import LANES, Row, filled, load, positive_part, store, total
from .problem import Relaxation
from .workspace import Steps, Workspace, block_count, step_sizes, zeros

Single: TypeAlias = np.float32
"""The kernels work in single precision, which doubles their speed."""

_OVERSHOOT = np.float32(1.8)  # each step is this much longer than the method's; below 2 is stable
_FLOWS_AT_ONCE = 30_000_000  # between two looks at the clock: about a twentieth of a second
_FEWEST_AT_ONCE = 4  # rounds, since a call of the kernel costs about as much as one
_DUST = 1e-12  # keeps vectors away from 0, and from the tiny floats that processors are slow on


class Multipliers(NamedTuple):
    """The multipliers that a proof is made from."""

    shares: Array  # shares[block, side·labels + label, lane], by the labels of the edge's history
    tolls: Array  # tolls[moment·blocks + block, lane]
    bonuses: Array  # bonuses[v, row, label], for the worths over their ``row_units``
    node_tolls: Array  # node_tolls[moment, v]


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
        blocks = block_count(relaxation)
        moments = len(relaxation.spins)
        vectors = np.random.default_rng(seed).standard_normal(
            (moments * (n + 1), LANES), np.float32
        )
        vectors /= np.linalg.norm(vectors, axis=1, keepdims=True)
        return cls(
            flows=zeros(blocks, 2 * len(table.start_arcs) + len(table.switch_arcs), LANES),
            weights=zeros(n, labels),
            vectors=aligned_copy(vectors),
            potentials=zeros(blocks, len(table.made) + 1, LANES),
            shares=zeros(blocks, 2 * labels, LANES),
            tolls=zeros(moments * blocks, LANES),
            bonuses=zeros(n, relaxation.demands.least.shape[1], labels),
            node_tolls=zeros(moments, n),
        )

    def colours(self) -> Array:
        """First colours: the sides of the vectors, along the direction in which they vary most."""
        n = len(self.weights)
        vectors, pole = self.vectors[:n], self.vectors[n]
        direction = np.linalg.eigh(vectors.T @ vectors).eigenvectors[:, -1]
        colours: Array = (vectors @ direction * (pole @ direction) < 0).astype(np.int8)
        return colours

    def copy(self) -> "Iterate":
        """The same point in new arrays."""
        return Iterate(*(aligned_copy(array) for array in self))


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
    mean = Multipliers(*(zeros(*array.shape) for array in latest))
    spins = relaxation.spins.ravel()
    point.vectors[spins != 0] = spins[spins != 0, None] / np.sqrt(LANES)
    steps = step_sizes(relaxation.table.depth)
    at_once = max(_FEWEST_AT_ONCE, _FLOWS_AT_ONCE // point.flows.size)
    workspace = Workspace.of(relaxation)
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
    relaxation: Relaxation, steps: Steps, point: Iterate, workspace: Workspace, pace: Single
) -> None:
    """One step for the weights and the vectors, and then for the node tolls."""
    n, labels = relaxation.live.shape
    moments = len(relaxation.spins)
    roles = relaxation.table.roles
    least = workspace.demands.least
    for v in range(n):
        degree = relaxation.degrees[v]
        first_toll = point.node_tolls[0, v]
        last_toll = point.node_tolls[-1, v] * np.float32(moments - 1)
        starts_with_one = ends_with_one = np.float32(0)
        for label in range(labels):
            starts_so = np.float32(label & 1 if roles[label] == START else 0)
            ends_so = np.float32(label & 1 if roles[label] == END else 0)
            gain = np.float32(roles[label] == SWITCH) - first_toll * starts_so - last_toll * ends_so
            gain -= workspace.share_sums[v, label]
            need = np.float32(0)
            for row in range(least.shape[1]):
                need += least[v, row, label]
                gain -= least[v, row, label] * point.bonuses[v, row, label]
                workspace.good_sums[v, row, label] = 0
            old = point.weights[v, label]
            new = max(np.float32(0), old + gain * pace / (np.float32(degree + 1) + need))
            new *= np.float32(relaxation.live[v, label])
            point.weights[v, label] = max(np.float32(0), old + (new - old) * _OVERSHOOT)
            workspace.ahead[v, label] = new + new - old
            starts_with_one += starts_so * workspace.ahead[v, label]
            ends_with_one += ends_so * workspace.ahead[v, label]
            workspace.share_sums[v, label] = 0
        for moment in range(moments):
            own = moment * (n + 1) + v
            pole = moment * (n + 1) + n
            if not relaxation.spins[moment, v]:
                toll = point.node_tolls[moment, v]
                before = _apart(point.vectors, own, pole)
                inertia = (degree + 1) / pace + (workspace.tension[own] + abs(toll)) / 2
                pull = load(workspace.pulls, own) + load(point.vectors, pole) * filled(toll)
                vector = load(point.vectors, own) * filled(inertia) - pull + filled(_DUST)
                store(point.vectors, own, vector * filled(1 / np.sqrt(total(vector * vector))))
                has_one = ends_with_one if moment else starts_with_one
                error = 2 * _apart(point.vectors, own, pole) - before - has_one
                point.node_tolls[moment, v] -= error * steps.node_toll / pace
            store(workspace.pulls, own, filled(0))
            workspace.tension[own] = 0


@inner
def _move_flows(
    relaxation: Relaxation,
    flows: Array,
    potentials: Array,
    first_tolls: Row,
    last_tolls: Row,
    workspace: Workspace,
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
        gain = (
            gain + load(entries, state) - load(potentials, source) - first_tolls * filled(conflict)
        )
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

    conflicts = zero
    for arc in range(len(ends)):
        state = ends[arc, 0]
        conflict = ends[arc, 3]
        gain = load(payments, ends[arc, 1]) + load(payments, ends[arc, 2]) - load(potentials, state)
        gain = gain - last_tolls * filled(conflict)
        step = filled(pace / (2 + len(relaxation.spins)) if conflict else pace / 5)
        flow = _push(flows, len(starts) + len(switches) + arc, gain * step)
        _add(excess, state, zero - flow)
        _add(used, ends[arc, 1], flow)
        _add(used, ends[arc, 2], flow)
        conflicts = conflicts + flow * filled(conflict)
    store(workspace.conflicts, 1, conflicts)


@inner
def _open_block(
    ends: Array,
    negative: Array,
    bonuses: Array,
    worths: Array,
    shares: Array,
    potentials: Array,
    bars: Array,
    workspace: Workspace,
) -> None:
    """Fill in what the flows of a block gain. ``bars`` has rows for the labels, then the states."""
    _, rows, labels = bonuses.shape
    for lane in range(len(ends)):
        for side in range(2):
            v = np.uint64(ends[lane, side])  # numba need not test an unsigned index for its sign
            exchange = side & negative[lane]
            for label in range(labels):
                place = np.uint64(side * labels + (label ^ exchange))
                workspace.end_weights[place, lane] = workspace.ahead[v, label]
            for row in range(rows):
                for label in range(labels):
                    place = np.uint64((2 * row + side) * labels + (label ^ exchange))
                    workspace.end_bonuses[place, lane] = bonuses[v, row, label]
    for k in range(2 * labels):
        payment = load(shares, k) + load(bars, k)
        store(workspace.payments, 2 * k, payment)
        for row in range(rows):
            term = 2 * labels * row + k
            payment = payment + load(workspace.end_bonuses, term) * load(worths, term)
        store(workspace.payments, 2 * k + 1, payment)
        store(workspace.used, 2 * k, filled(0))
        store(workspace.used, 2 * k + 1, filled(0))
    for state in range(len(workspace.entries)):
        store(workspace.entries, state, load(potentials, state) + load(bars, 2 * labels + state))
        store(workspace.excess, state, filled(0))


@inner
def _close_block(
    steps: Steps, shares: Array, potentials: Array, workspace: Workspace, pace: Single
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
    ends: Array, negative: Array, worths: Array, shares: Array, workspace: Workspace
) -> None:
    """Add what a block of edges has to the sums of their nodes."""
    _, rows, labels = workspace.good_sums.shape
    for row in range(rows):
        for k in range(2 * labels):
            term = 2 * labels * row + k
            store(workspace.end_goods, term, load(workspace.used, 2 * k + 1) * load(worths, term))
    for lane in range(len(ends)):
        for side in range(2):
            v = np.uint64(ends[lane, side])
            exchange = side & negative[lane]
            for label in range(labels):
                place = np.uint64(side * labels + (label ^ exchange))
                workspace.share_sums[v, label] += shares[place, lane]
            for row in range(rows):
                for label in range(labels):
                    place = np.uint64((2 * row + side) * labels + (label ^ exchange))
                    workspace.good_sums[v, row, label] += workspace.end_goods[place, lane]


@inner
def _move_bonuses(bonuses: Array, workspace: Workspace, pace: Single) -> None:
    _, least, steps = workspace.demands
    n, rows, labels = bonuses.shape
    stretch = _OVERSHOOT / pace
    for v in range(n):
        for row in range(rows):
            for label in range(labels):
                asked = least[v, row, label] * workspace.ahead[v, label]
                change = (asked - workspace.good_sums[v, row, label]) * steps[v, row, label]
                bonuses[v, row, label] = max(
                    np.float32(0), bonuses[v, row, label] + change * stretch
                )


@inner
def _accumulate(mean: Array, latest: Array) -> None:
    for k in range(len(mean)):
        mean[k] += latest[k]


@inner
def _move_tolls(
    relaxation: Relaxation,
    tied: Array,
    block: int,
    step: Single,
    point: Iterate,
    workspace: Workspace,
) -> None:
    """One step for the tolls of a block, which then pull on the vectors of their edges' ends."""
    first = block * LANES
    moments, rows = relaxation.spins.shape
    for moment in range(moments):
        row = moment * len(point.flows) + block
        for edge in range(first, min(first + LANES, len(tied))):
            if not tied[edge]:
                continue
            u = moment * rows + relaxation.edges[edge, 0]
            v = moment * rows + relaxation.edges[edge, 1]
            now = _apart(point.vectors, u, v)
            conflicts = workspace.conflicts[moment, edge - first]
            differ = 1 - conflicts if relaxation.negative[edge] else conflicts
            point.tolls[row, edge - first] -= (
                2 * now - workspace.apart[moment, edge] - differ
            ) * step
            workspace.apart[moment, edge] = now
            toll = point.tolls[row, edge - first]
            _add(workspace.pulls, u, load(point.vectors, v) * filled(toll))
            _add(workspace.pulls, v, load(point.vectors, u) * filled(toll))
            workspace.tension[u] += abs(toll)
            workspace.tension[v] += abs(toll)


@kernel
def _rounds(
    relaxation: Relaxation,
    tied: Array,
    steps: Steps,
    point: Iterate,
    workspace: Workspace,
    mean: Multipliers,
    rounds: int,
    pace: Single,
    is_first: bool,
) -> None:
    edges = relaxation.edges
    blocks = len(point.flows)
    moments = len(relaxation.spins)
    # Round −1 only gathers the sums at the nodes. Later calls find those that the last has left.
    for number in range(-1 if is_first else 0, rounds):
        if number >= 0:
            _move_nodes(relaxation, steps, point, workspace, pace)
        for block in range(blocks):
            ends = edges[block * LANES : (block + 1) * LANES]
            negative = relaxation.negative[block * LANES : (block + 1) * LANES]
            worths = workspace.demands.worths[min(block, len(workspace.demands.worths) - 1)]
            shares = point.shares[block]
            if number >= 0:
                potentials = point.potentials[block]
                bars = workspace.bars[block]
                _open_block(
                    ends, negative, point.bonuses, worths, shares, potentials, bars, workspace
                )
                signs = load(workspace.signs, block)
                first = load(point.tolls, block) * signs
                last = load(point.tolls, blocks + block) * signs if moments > 1 else filled(0)
                _move_flows(
                    relaxation, point.flows[block], potentials, first, last, workspace, pace
                )
                _close_block(steps, shares, potentials, workspace, pace)
                _accumulate(mean.shares[block].ravel(), shares.ravel())
            step = np.float32(steps.toll / pace if number >= 0 else 0)
            _move_tolls(relaxation, tied, block, step, point, workspace)
            _hand_over(ends, negative, worths, shares, workspace)
        if number < 0:
            continue
        _move_bonuses(point.bonuses, workspace, pace)
        _accumulate(mean.tolls.ravel(), point.tolls.ravel())
        _accumulate(mean.bonuses.ravel(), point.bonuses.ravel())
        _accumulate(mean.node_tolls.ravel(), point.node_tolls.ravel())
