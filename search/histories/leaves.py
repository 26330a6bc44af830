"""From any multipliers in floats to a proof in integers, for one case.

A label of a node pays each of its edges a share, and a bonus on top if the edge is good for it.
The shares are shifted until every switch pays at least 1 in all, and the middle switches until no
loop of an edge's history gains. The bound is then what the edges can collect, plus the tolls.
"""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ...model.graph import Array
from ...support.clock import Clock
from ...support.errors import CheckError
from ...support.kernels import kernel
from .automaton import END, START, SWITCH
from .pattern import Pattern
from .problem import Relaxation
from .relaxation import Multipliers
from .squares import Squares, bound_tolls
from .workspace import as_in_histories, row_units, sums_at_nodes

_UNITS_AN_EDGE = 400  # in the scale; rounding then costs about a fiftieth of a switch in all
_MOST_SCALE = 2**20  # times the greatest weight, as a bonus is a whole number for each unit of it
_MOST_SCALE_IN_ALL = 2**48  # the scale times the edges: no sum of tolls then overflows
_LARGEST_PAYMENT = 2**44  # units; nor does a sum of payments
_LARGEST_TOLL = 100  # switches; only a case without runs drives a toll this far
_LARGEST_HINT = 1e5  # switches
_ROUNDING = 6  # units: a loop has at most four shares, each rounded up
_FLOAT_ERROR = 0.1  # units; each label pays this much extra, as the sums must hold in integers
_LOCAL_REPAIRS = 30  # passes that mend loops node by node, before all nodes are treated alike
_UNREACHED = -(2**60)


class Leaf(NamedTuple):
    """A proof that no run of a case is longer than ``bound``. The arrays are over ``scale``."""

    bound: Fraction
    scale: int
    shares: Array  # shares[edge, side, label]
    bonuses: Array  # bonuses[v, row, label]
    tolls: Array  # tolls[moment, edge]
    node_tolls: Array
    squares: list[Squares]


def prove(
    relaxation: Relaxation, pattern: Pattern, hint: Multipliers, vectors: Array, clock: Clock
) -> Leaf | None:
    """The proof that these multipliers lead to, or None if time runs out or they are absurd."""
    if not all(np.abs(array).max() < _LARGEST_HINT for array in hint):  # NaN fails too
        return None
    m = len(relaxation.edges)
    heaviest = int(relaxation.demands.worths.max())
    scale = min(min(_UNITS_AN_EDGE * m, _MOST_SCALE) * heaviest, _MOST_SCALE_IN_ALL // max(m, 4096))
    moments = len(relaxation.spins)
    tolls = _rounded(hint.tolls.reshape(moments, -1)[:, :m] * pattern.tied, scale)
    node_tolls = _rounded(hint.node_tolls, scale)
    squares = []
    for moment in zip(relaxation.spins, tolls, node_tolls, np.split(vectors, moments), strict=True):
        if (found := bound_tolls(relaxation.edges, pattern, *moment, scale, clock)) is None:
            return None
        squares.append(found)
    payments = _payments(relaxation, hint, node_tolls, scale)
    if payments is None:
        return None
    shares, bonuses = payments
    plain, if_good, live = (
        np.ascontiguousarray(as_in_histories(relaxation, of_ends))
        for of_ends in (
            shares,
            shares + _on_good_edges(relaxation, bonuses),
            relaxation.live[relaxation.edges],
        )
    )
    collected = _collected(relaxation, plain, if_good, live, tolls)
    if not len(collected):
        raise CheckError("a loop of an edge's history gains; please report this graph")
    if collected.min() < _UNREACHED // 2:  # an edge has no history, so the case has no run
        bound = Fraction(0)
    else:
        owed = sum(Fraction(each.owed, 4 * each.fineness) for each in squares)
        bound = Fraction(sum(collected.tolist()) + owed) / scale
    return Leaf(bound, scale, shares, bonuses, tolls, node_tolls, squares)


def _rounded(tolls: Array, scale: int) -> Array:
    limit = _LARGEST_TOLL * scale
    integers: Array = np.rint(tolls * scale).clip(-limit, limit).astype(np.int64)
    return integers


def _on_good_edges(relaxation: Relaxation, bonuses: Array) -> Array:
    """What each label pays on top to each edge that is good for it."""
    worths = relaxation.demands.worths[..., relaxation.table.kinds]
    extra: Array = (worths * bonuses[relaxation.edges]).sum(axis=2)
    return extra


def _payments(
    relaxation: Relaxation, hint: Multipliers, node_tolls: Array, scale: int
) -> tuple[Array, Array] | None:
    """Whole shares and bonuses with which each label pays what it must, and no loop gains."""
    edges, table = relaxation.edges, relaxation.table
    by_edge = hint.shares.transpose(0, 2, 1).reshape(-1, 2, len(table.roles))[: len(edges)]
    shares = scale * as_in_histories(relaxation, by_edge).astype(np.float64, "C")
    bonuses = np.rint(hint.bonuses * (scale / row_units(relaxation)[..., table.kinds])).copy("C")
    least = relaxation.demands.least[..., table.kinds]
    tolled = np.array([table.kinds == 2 * role + 1 for role in (START, END)])[: len(node_tolls)]
    due = scale * (table.roles == SWITCH) - node_tolls.T @ tolled

    def lacking(shares: Array, bonuses: Array) -> Array:
        rest: Array = due - (least * bonuses).sum(axis=1) - sums_at_nodes(edges, shares)
        return rest

    shares += ((lacking(shares, bonuses) + _FLOAT_ERROR) / relaxation.degrees[:, None])[edges]
    _mend_loops(relaxation, shares, bonuses)
    largest = max(np.abs(shares).max(), _on_good_edges(relaxation, bonuses).max())
    if not largest < _LARGEST_PAYMENT:
        return None
    whole = np.ceil(shares).astype(np.int64), bonuses.astype(np.int64)
    return None if (lacking(*whole)[relaxation.live] > 0).any() else whole


def _mend_loops(relaxation: Relaxation, shares: Array, bonuses: Array) -> None:
    """Change the payments of middle switches until no loop gains.

    A *lift* t at a node with threshold T and degree d adds t to the first bonus, and takes t·T/d
    from each share, for each unit of weight. So the label pays as much as before. The node's two
    T/d have a mean above 1/2, and a loop has as many good switches as others, so loops lose.
    """
    edges = relaxation.edges
    middles = slice(relaxation.table.middle, relaxation.table.middle + 2)
    weights = relaxation.demands.worths[:, :, 0, 0].astype(np.float64)
    thresholds = relaxation.demands.least[:, 0, 2 * SWITCH : 2 * SWITCH + 2]
    drops = thresholds / sums_at_nodes(edges, weights)[:, None]
    extra = _on_good_edges(relaxation, bonuses)[..., middles] / weights[..., None]
    loops = _Loops(
        edges,
        live=relaxation.live[:, middles.start].copy(),
        drop=drops.mean(axis=1),
        own=(shares[..., middles].sum(axis=2) + _ROUNDING) / weights + 1,  # lifts are rounded up
        one_bonus=extra.max(axis=2),
        both_bonuses=extra.sum(axis=2),
    )
    lifts = np.zeros(len(drops))
    _lift(_Loops(*map(np.ascontiguousarray, loops)), lifts)
    lifts = np.ceil(lifts)[:, None]
    bonuses[:, 0, middles] += lifts
    shares[..., middles] -= (lifts * drops)[edges] * weights[..., None]


class _Loops(NamedTuple):
    """What the two middle switches of each end pay an edge, for each unit of its weight."""

    edges: Array
    live: Array  # whether a node has middle switches
    drop: Array  # its mean T/d
    own: Array  # own[edge, side]: the two shares
    one_bonus: Array  # the greater
    both_bonuses: Array


@kernel
def _lift(loops: _Loops, lifts: Array) -> None:
    edges, live, drop, own, one_bonus, both_bonuses = loops
    common = 0.0
    for repair in range(_LOCAL_REPAIRS + 1):
        mended = True
        for edge in range(len(edges)):
            for side in range(2):
                v = edges[edge, side]
                if not live[v]:
                    continue
                # v switches there and back; or else v ends, twice, a conflict that u makes.
                gain = own[edge, side] + one_bonus[edge, side]
                lifts[v] = max(lifts[v], gain / (2 * drop[v] - 1))
                u = edges[edge, 1 - side]
                if not live[u]:
                    continue
                gain = own[edge, side] + both_bonuses[edge, side] + own[edge, 1 - side]
                gain += 2 * lifts[v] * (1 - drop[v]) - 2 * lifts[u] * drop[u]
                if gain > 0 and repair < _LOCAL_REPAIRS:
                    lifts[u] += (gain + 1) / (2 * drop[u])
                elif gain > 0:
                    common = max(common, gain / (2 * (drop[u] + drop[v] - 1)))
                mended &= gain <= 0
        if mended and repair:
            break
    for v in range(len(lifts)):
        lifts[v] += common * live[v]


@kernel
def _collected(
    relaxation: Relaxation, shares: Array, if_good: Array, live: Array, tolls: Array
) -> Array:
    """The most that a history of each edge collects, if it has one. Empty if a loop gains."""
    table = relaxation.table
    labels = len(table.roles)
    payments = np.empty(4 * labels, np.int64)
    best = np.empty(len(table.made), np.int64)
    allowed = np.empty(len(best), np.bool_)
    collected = np.empty(len(live), np.int64)
    for edge in range(len(live)):
        for side in range(2):
            for label in range(labels):
                row = 2 * (side * labels + label)
                is_live = live[edge, side, label]
                payments[row] = shares[edge, side, label] if is_live else _UNREACHED
                payments[row + 1] = if_good[edge, side, label] if is_live else _UNREACHED
        for state in range(len(best)):
            best[state] = _UNREACHED
            allowed[state] = True
        for k in range(len(relaxation.barred)):
            if relaxation.barred[k, 0] == edge:
                allowed[relaxation.barred[k, 1]] = False
        for arc in range(len(table.start_arcs)):
            state, one, two, conflict = table.start_arcs[arc]
            toll = tolls[0, edge] if conflict != relaxation.negative[edge] else 0
            best[state] = max(_UNREACHED, payments[one] + payments[two] - toll)
        passes = 0
        changed = True
        while changed:
            changed = False
            passes += 1
            if passes > len(best):
                return collected[:0]
            for arc in range(len(table.switch_arcs)):
                head = table.switch_arcs[arc, 1]
                reached = best[table.switch_arcs[arc, 0]] + payments[table.switch_arcs[arc, 2]]
                if allowed[head] and reached > max(best[head], _UNREACHED // 2):
                    best[head] = reached
                    changed = True
        collected[edge] = _UNREACHED
        for arc in range(len(table.end_arcs)):
            state, one, two, conflict = table.end_arcs[arc]
            reached = best[state] + payments[one] + payments[two]
            if len(tolls) > 1 and conflict != relaxation.negative[edge]:
                reached -= tolls[1, edge]
            collected[edge] = max(collected[edge], reached)
    return collected
