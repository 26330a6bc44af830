"""The annealer's one move, which redraws the whole history of a node v.

The switches of v's neighbours cut time into *gaps*. In each gap v may switch once, which earns a
reward, less a fine for each conflict that it lacks. At each neighbour's switch, v is fined if its
colour makes that switch lack a conflict. So v's colours form a chain, which is sampled exactly:
weights are summed forwards, and colours are drawn backwards.
"""

import math
from typing import NamedTuple

import numpy as np

from ...model.graph import Array
from ...model.network import OPEN
from ...support.kernels import inner
from ..question import Question

LEAST_FINE = 1e-60
"""The smallest factor by which one lacking conflict may lower a weight."""

_LEAST_WEIGHT = LEAST_FINE**2  # keeps every history possible, and floats away from 0
_GROWTH = 2  # the switches that a node may gain in one move, so that prices can keep up


class Instance(NamedTuple):
    """The network and the question.

    A node's *lean* is the conflicts that it would have with colour 0. With colour 1 it has the rest
    of its degree.
    """

    start: Array  # the neighbours of v are heads[start[v]:start[v + 1]]
    heads: Array
    couplings: Array  # of the arcs
    degrees: Array
    thresholds: Array
    fine_rates: Array  # the fines for each unit of weight that a switch of v lacks
    free: Array  # whether the first colour of v may change
    backwards: bool  # whether the pull is on the first colours, and not on the last

    @classmethod
    def of(cls, question: Question) -> "Instance":
        """A lacking edge of a node's mean weight costs one fine."""
        network, colours = question
        graph = network.graph
        return cls(
            *graph.csr,
            network.arc_couplings,
            network.degrees,
            network.thresholds,
            fine_rates=graph.degrees / np.maximum(network.degrees, 1),
            free=(network.fixed == OPEN) & (colours is None),
            backwards=bool(network.alike),
        )


class Candidate(NamedTuple):
    """A first colour for each node, and the times of its switches, which need not be legal."""

    colours: Array
    counts: Array
    times: Array  # times[v, i]: when v switches for the (i+1)th time, between 0 and 1
    surplus: Array  # its conflicts at that time, less its threshold
    prices: Array  # of a conflict that a switch of v lacks

    @classmethod
    def idle(cls, colours: Array, most_switches: int) -> "Candidate":
        """These colours and no switches, with room for so many at each node."""
        n = len(colours)
        return cls(
            colours=colours.copy(),
            counts=np.zeros(n, np.int64),
            times=np.zeros((n, most_switches)),
            surplus=np.zeros((n, most_switches), np.int64),
            prices=np.zeros(n),
        )


class Events(NamedTuple):
    """Room for some switches: those around one node, or all of them."""

    times: Array
    nodes: Array
    numbers: Array  # the i of ``Candidate.times``
    couplings: Array  # of the edges to the one node
    order: Array  # their indices, earliest first
    buckets: Array  # for sorting

    @classmethod
    def of(cls, most: int) -> "Events":
        """Room for so many switches."""
        return cls(np.empty(most), *np.empty((5, most + 2), np.int64))


class Chain(NamedTuple):
    """Room for the gaps around one node. Gap k ends at the kth event."""

    leans: Array  # of the node, in each gap
    arriving: Array  # arriving[k, c]: the weight of entering gap k with colour c
    switching: Array  # switching[k, c]: that of doing so, and switching in it
    drawn: Array  # the colour at the end of each gap
    rewards: Array  # the weight of a switch that has so many fines

    @classmethod
    def of(cls, events: int, degree: int) -> "Chain":
        """Room for so many events, at nodes of at most this degree."""
        gaps = events + 1
        return cls(
            leans=np.empty(gaps, np.int64),
            arriving=np.empty((gaps, 2)),
            switching=np.empty((gaps, 2)),
            drawn=np.empty(gaps, np.int64),
            rewards=np.empty(degree + 3),
        )


class Workspace(NamedTuple):
    """The working space of the kernels."""

    events: Events
    chain: Chain
    fines: Array  # the factor in a weight for each conflict that a switch of v lacks

    @classmethod
    def of(cls, candidate: Candidate, degree: int) -> "Workspace":
        """Room for a candidate on a graph of this greatest degree."""
        most = candidate.times.size
        return cls(Events.of(most), Chain.of(most, degree), np.empty(len(candidate.colours)))


@inner
def uniform(state: Array) -> float:
    """A random number from 0 to 1, by Knuth's linear congruential generator for MMIX."""
    state[0] = state[0] * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return float(np.int64(state[0] >> np.uint64(11))) / 2**53


@inner
def sort(times: Array, size: int, order: Array, buckets: Array) -> None:
    """Order times between 0 and 1: roughly by buckets, and then by insertion."""
    for k in range(size + 2):
        buckets[k] = 0
    for k in range(size):
        buckets[int(times[k] * size) + 1] += 1
    for k in range(size):
        buckets[k + 1] += buckets[k]
    for k in range(size):
        bucket = int(times[k] * size)
        order[buckets[bucket]] = k
        buckets[bucket] += 1
    for k in range(1, size):
        event = order[k]
        slot = k
        while slot and times[order[slot - 1]] > times[event]:
            order[slot] = order[slot - 1]
            slot -= 1
        order[slot] = event


@inner
def _conflict(coupling: int, differs: int) -> int:
    """The weight of an edge if it is in conflict, and else 0."""
    return max(0, coupling * (2 * differs - 1))


@inner
def surplus_now(instance: Instance, colours: Array, v: int) -> int:
    """The conflicts of v under these colours, less its threshold."""
    conflicts = 0
    for arc in range(instance.start[v], instance.start[v + 1]):
        conflicts += _conflict(instance.couplings[arc], colours[instance.heads[arc]] ^ colours[v])
    return int(conflicts - instance.thresholds[v, colours[v]])


@inner
def _fines(surplus: int, rate: float) -> int:
    """How often a switch with this surplus is fined. Any lack at all is fined once."""
    return (1 + int((-surplus - 1) * rate)) * (surplus < 0)


@inner
def _gather(instance: Instance, candidate: Candidate, v: int, events: Events, chain: Chain) -> int:
    """List the switches of v's neighbours, and return their number."""
    size = 0
    lean = 0
    for arc in range(instance.start[v], instance.start[v + 1]):
        u = instance.heads[arc]
        lean += _conflict(instance.couplings[arc], candidate.colours[u])
        for i in range(candidate.counts[u]):
            events.times[size] = candidate.times[u, i]
            events.nodes[size] = u
            events.numbers[size] = i
            events.couplings[size] = instance.couplings[arc]
            size += 1
    chain.leans[0] = lean
    return size


@inner
def _weigh(
    instance: Instance,
    candidate: Candidate,
    v: int,
    events: Events,
    size: int,
    fines: Array,
    chain: Chain,
) -> None:
    """Sum the weights of v's histories forwards, and take v out of its neighbours' surpluses."""
    rate = instance.fine_rates[v]
    short_at_zero = instance.thresholds[v, 0]
    spare_at_one = instance.degrees[v] - instance.thresholds[v, 1]
    leaves_zero = short_at_zero <= instance.degrees[v]
    leaves_one = spare_at_one >= 0
    made = 0  # the switches of v's old history so far
    for gap in range(size + 1):
        from_zero = chain.rewards[_fines(chain.leans[gap] - short_at_zero, rate)] * leaves_zero
        from_one = chain.rewards[_fines(spare_at_one - chain.leans[gap], rate)] * leaves_one
        chain.switching[gap, 0] = chain.arriving[gap, 0] * from_zero
        chain.switching[gap, 1] = chain.arriving[gap, 1] * from_one
        if gap == size:
            break
        event = events.order[gap]
        u = events.nodes[event]
        i = events.numbers[event]
        while made < candidate.counts[v] and candidate.times[v, made] < events.times[event]:
            made += 1
        theirs = candidate.colours[u] ^ (i & 1)
        ours = candidate.colours[v] ^ (made & 1)
        coupling = events.couplings[event]
        candidate.surplus[u, i] -= _conflict(coupling, ours ^ theirs)
        chain.leans[gap + 1] = chain.leans[gap] + (1 - 2 * theirs) * coupling

        zero = chain.arriving[gap, 0] + chain.switching[gap, 1]
        one = chain.arriving[gap, 1] + chain.switching[gap, 0]
        fine = 1.0
        unaided = candidate.surplus[u, i]
        if unaided < 0:
            aided = _fines(unaided + abs(coupling), instance.fine_rates[u])
            for _ in range(_fines(unaided, instance.fine_rates[u]) - aided):
                fine = max(fine * fines[u], LEAST_FINE)
        unhelpful = theirs ^ (coupling < 0)  # the colour of v that is no conflict for u
        zero *= 1.0 if unhelpful else fine
        one *= fine if unhelpful else 1.0
        scale = 1 / (zero + one + _LEAST_WEIGHT)
        chain.arriving[gap + 1, 0] = zero * scale
        chain.arriving[gap + 1, 1] = one * scale


@inner
def _draw(chain: Chain, size: int, allowed: int, favour: float, state: Array) -> int:
    """Draw the colours backwards, with at most ``allowed`` switches, and return the first.

    ``favour`` is a factor in the weight of ending with colour 0.
    """
    zero = favour * (chain.arriving[size, 0] + chain.switching[size, 1])
    one = chain.arriving[size, 1] + chain.switching[size, 0]
    colour = int(uniform(state) * (zero + one) >= zero)
    for gap in range(size, -1, -1):
        chain.drawn[gap] = colour
        stay = chain.arriving[gap, colour]
        switch = chain.switching[gap, 1 - colour]
        if allowed and uniform(state) * (stay + switch) < switch:
            colour = 1 - colour
            allowed -= 1
    return colour


@inner
def _adopt(
    instance: Instance,
    candidate: Candidate,
    v: int,
    events: Events,
    size: int,
    chain: Chain,
    state: Array,
) -> None:
    """Make the drawn colours v's history, and put v back into its neighbours' surpluses."""
    colour = candidate.colours[v]
    made = 0
    opens = 0.0
    for gap in range(size + 1):
        closes = events.times[events.order[gap]] if gap < size else 1.0
        if chain.drawn[gap] != colour and made < candidate.times.shape[1]:
            conflicts = instance.degrees[v] - chain.leans[gap] if colour else chain.leans[gap]
            candidate.times[v, made] = opens + (closes - opens) * uniform(state)
            candidate.surplus[v, made] = conflicts - instance.thresholds[v, colour]
            made += 1
            colour = 1 - colour
        if gap < size:
            event = events.order[gap]
            u = events.nodes[event]
            i = events.numbers[event]
            differs = colour ^ candidate.colours[u] ^ (i & 1)
            candidate.surplus[u, i] += _conflict(events.couplings[event], differs)
        opens = closes
    candidate.counts[v] = made


@inner
def redraw(
    instance: Instance,
    candidate: Candidate,
    nodes: Array,
    heat: float,
    pull: float,
    workspace: Workspace,
    state: Array,
) -> None:
    """Redraw each of these nodes in turn, at this temperature.

    ``pull`` is a reward for ending a majority run with colour 0, or for starting a minority run so.
    """
    favour = math.exp(pull / heat)
    events = workspace.events
    chain = workspace.chain
    chain.rewards[0] = math.exp(1 / heat)
    for v in nodes:
        most_lacking = max(instance.thresholds[v, 0], instance.thresholds[v, 1])
        for lack in range(_fines(-most_lacking, instance.fine_rates[v])):
            chain.rewards[lack + 1] = max(chain.rewards[lack] * workspace.fines[v], _LEAST_WEIGHT)
        size = _gather(instance, candidate, v, events, chain)
        sort(events.times, size, events.order, events.buckets)
        for colour in range(2):
            chain.arriving[0, colour] = instance.free[v] or colour == candidate.colours[v]
        if instance.backwards:
            chain.arriving[0, 0] *= favour
        _weigh(instance, candidate, v, events, size, workspace.fines, chain)
        allowed = min(candidate.times.shape[1], candidate.counts[v] + _GROWTH)
        colour = _draw(chain, size, allowed, 1.0 if instance.backwards else favour, state)
        if instance.free[v]:
            candidate.colours[v] = colour
        _adopt(instance, candidate, v, events, size, chain, state)
