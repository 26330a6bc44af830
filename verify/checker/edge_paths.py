"""The most that one edge can collect: a longest path through the states of its two ends."""

from itertools import product
from typing import NamedTuple

from .cases import Fate, State, labels_of
from .fields import Rejected, Work


class Arcs(NamedTuple):
    """The steps of an edge's history. States and payments are given by their places."""

    states: list[tuple[State, State]]
    starts: list[
        tuple[int, int, int, bool]
    ]  # a state, two payments, and whether the colours differ
    ends: list[tuple[int, int, int, bool]]
    switches: list[tuple[int, int, int]]  # a state, the next one, and a payment


def edge_arcs(one: frozenset[Fate], two: frozenset[Fate], negative: bool, depth: int) -> Arcs:
    sides = (labels_of(one, depth), labels_of(two, depth))
    node_states = [
        sorted({s for before, _, after in side for s in (before, after)}) for side in sides
    ]
    arcs = Arcs(list(product(node_states[0], node_states[1])), [], [], [])
    place = {state: k for k, state in enumerate(arcs.states)}

    def payment(side: int, label: int, good: bool) -> int:
        return side * 2 * len(sides[0]) + good * len(sides[side]) + label

    for (i, a), (j, b) in product(enumerate(sides[0]), enumerate(sides[1])):
        if a.role == b.role != "switch":
            differ = a.before[2] != b.before[2]
            good = (differ != negative) == (a.role == "start")
            arc = (place[a.before, b.before], payment(0, i, good), payment(1, j, good), differ)
            (arcs.starts if a.role == "start" else arcs.ends).append(arc)
    for side in (0, 1):
        for (k, (before, role, after)), other in product(
            enumerate(sides[side]), node_states[1 - side]
        ):
            if role == "switch":
                tail, head = [place[(other, s) if side else (s, other)] for s in (before, after)]
                good = (before[2] != other[2]) != negative
                arcs.switches.append((tail, head, payment(side, k, good)))
    arcs.switches.sort()
    return arcs


def allowed(
    arcs: Arcs, ahead: list[tuple[int, int]], behind: list[tuple[int, int]], work: Work
) -> Arcs:
    """The arcs without the switches into a state that breaks an order between the two ends."""
    if not ahead and not behind:
        return arcs
    work.spend(len(arcs.states) * (len(ahead) + len(behind)))
    barred = {
        k
        for k, ((_, one, _), (_, two, _)) in enumerate(arcs.states)
        if any(one < i and two >= j for i, j in ahead)
        or any(two < i and one >= j for i, j in behind)
    }
    return arcs._replace(switches=[arc for arc in arcs.switches if arc[1] not in barred])


def best_history(arcs: Arcs, pay: tuple[int, ...], tolls: list[int], work: Work) -> int | None:
    """The longest path from a start to an end, if there is any path."""
    first_toll, last_toll = tolls
    best: list[int | None] = [None] * len(arcs.states)
    for state, one, two, differ in arcs.starts:
        best[state] = pay[one] + pay[two] - differ * first_toll
    length = 1 + max(map(abs, pay), default=0).bit_length() // 1024
    for _ in range(len(best) + 1):
        work.spend(len(arcs.switches) * length)
        improved = False
        for tail, head, payment in arcs.switches:
            if (reached := best[tail]) is not None:
                reached += pay[payment]
                if (known := best[head]) is None or reached > known:
                    best[head] = reached
                    improved = True
        if not improved:  # no arc improves on these numbers, so no path does
            ends = [
                (best[state], pay[one] + pay[two] - differ * last_toll)
                for state, one, two, differ in arcs.ends
            ]
            return max((path + last for path, last in ends if path is not None), default=None)
    raise Rejected("a loop in the history of an edge gains")
