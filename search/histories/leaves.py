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
from .automaton import START, SWITCH
from .pattern import Pattern
from .problem import Relaxation
from .relaxation import Multipliers
from .squares import Squares, bound_tolls

_UNITS_AN_EDGE = 400  # in the scale; rounding then costs about a fiftieth of a switch in all
_MOST_SCALE = 2**20
_LARGEST_TOLL = 100  # switches; only a case without runs drives a toll this far
_LARGEST_HINT = 1e5  # switches; up to here, floats are exact to far below one unit
_ROUNDING = 8  # units: a loop has at most four shares and two bonuses, each rounded up
_FLOAT_ERROR = 0.01  # units; each label pays this much extra, as the sums must hold in integers
_LOCAL_REPAIRS = 30  # passes that mend loops node by node, before all nodes are treated alike
_UNREACHED = -(2**60)


class Leaf(NamedTuple):
    """A proof that no run of a case is longer than ``bound``. The arrays are over ``scale``."""

    bound: Fraction
    scale: int
    shares: Array  # shares[edge, side, label]
    bonuses: Array
    tolls: Array
    node_tolls: Array
    squares: Squares


def prove(
    relaxation: Relaxation, pattern: Pattern, hint: Multipliers, vectors: Array, clock: Clock
) -> Leaf | None:
    """The proof that these multipliers lead to, or None if time runs out or they are absurd."""
    if not all(np.abs(array).max() < _LARGEST_HINT for array in hint):  # NaN fails too
        return None
    m = len(relaxation.edges)
    scale = min(_UNITS_AN_EDGE * m, _MOST_SCALE)
    tolls = _rounded(hint.tolls.ravel()[:m] * pattern.tied, scale)
    node_tolls = _rounded(hint.node_tolls, scale)
    squares = bound_tolls(
        relaxation.edges, pattern, relaxation.spins, tolls, node_tolls, vectors, scale, clock
    )
    if squares is None:
        return None
    shares, bonuses = _paying_enough(relaxation, hint, node_tolls, scale)
    _mend_loops(relaxation, shares, bonuses)
    shares = np.ceil(shares).astype(np.int64)
    bonuses = np.ceil(bonuses).astype(np.int64)
    collected = _collected(relaxation, shares, bonuses, tolls)
    if not len(collected):
        raise CheckError("a loop of an edge's history gains; please report this graph")
    if collected.min() < _UNREACHED // 2:  # an edge has no history, so the case has no run
        bound = Fraction(0)
    else:
        bound = (int(collected.sum()) + Fraction(squares.owed, 4 * squares.fineness)) / scale
    return Leaf(bound, scale, shares, bonuses, tolls, node_tolls, squares)


def _rounded(tolls: Array, scale: int) -> Array:
    limit = _LARGEST_TOLL * scale
    integers: Array = np.rint(tolls * scale).clip(-limit, limit).astype(np.int64)
    return integers


def _paying_enough(
    relaxation: Relaxation, hint: Multipliers, node_tolls: Array, scale: int
) -> tuple[Array, Array]:
    """Shares and bonuses over the scale, with which each label pays just what it must."""
    edges = relaxation.edges
    roles = relaxation.table.roles
    by_edge = hint.shares.transpose(0, 2, 1).reshape(-1, 2, len(roles))[: len(edges)]
    shares = scale * by_edge.astype(np.float64)
    bonuses = scale * hint.bonuses.astype(np.float64)
    starts_with_one = (roles == START) & (np.arange(len(roles)) % 2 == 1)
    due = _FLOAT_ERROR + scale * (roles == SWITCH) - node_tolls[:, None] * starts_with_one
    cells = edges[:, :, None] * len(roles) + np.arange(len(roles))
    paid = np.bincount(cells.ravel(), shares.ravel()).reshape(bonuses.shape)
    lacking = due - relaxation.needs * bonuses - paid
    shares += (lacking / relaxation.degrees[:, None])[edges]
    return shares, bonuses


@kernel
def _mend_loops(relaxation: Relaxation, shares: Array, bonuses: Array) -> None:
    """Change the payments of middle switches until no loop gains.

    A *lift* t at a node with threshold T and degree d adds t to the bonus and takes t·T/d from each
    share, so the label pays as much as before. A switch then pays a good edge t·(1 − T/d) more and
    any other t·T/d less. As T/d > 1/2, and a loop has as many switches of each sort, loops lose.
    """
    edges = relaxation.edges
    live = relaxation.live
    middle = relaxation.table.middle
    drop = relaxation.needs[:, middle] / relaxation.degrees  # T/d
    lifts = np.zeros(len(drop))
    common = 0.0
    for repair in range(_LOCAL_REPAIRS + 1):
        mended = True
        for edge in range(len(edges)):
            for side in range(2):
                v = edges[edge, side]
                if not live[v, middle]:
                    continue
                # v switches there and back; or else v ends, twice, a conflict that u makes.
                own = shares[edge, side, middle] + shares[edge, side, middle + 1] + _ROUNDING
                gain = own + max(bonuses[v, middle], bonuses[v, middle + 1])
                lifts[v] = max(lifts[v], gain / (2 * drop[v] - 1))
                u = edges[edge, 1 - side]
                if not live[u, middle]:
                    continue
                gain = own + bonuses[v, middle] + bonuses[v, middle + 1]
                gain += shares[edge, 1 - side, middle] + shares[edge, 1 - side, middle + 1]
                gain += 2 * lifts[v] * (1 - drop[v]) - 2 * lifts[u] * drop[u]
                if gain > 0 and repair < _LOCAL_REPAIRS:
                    lifts[u] += (gain + 1) / (2 * drop[u])
                elif gain > 0:
                    common = max(common, gain / (2 * (drop[u] + drop[v] - 1)))
                mended &= gain <= 0
        if mended and repair:
            break
    for v in range(len(lifts)):
        lifts[v] += common
        bonuses[v, middle] += lifts[v]
        bonuses[v, middle + 1] += lifts[v]
    for edge in range(len(edges)):
        for side in range(2):
            v = edges[edge, side]
            shares[edge, side, middle] -= lifts[v] * drop[v]
            shares[edge, side, middle + 1] -= lifts[v] * drop[v]


@kernel
def _collected(relaxation: Relaxation, shares: Array, bonuses: Array, tolls: Array) -> Array:
    """The most that a history of each edge collects, if it has one. Empty if a loop gains."""
    table = relaxation.table
    labels = len(table.roles)
    payments = np.empty(4 * labels, np.int64)
    best = np.empty(len(table.made), np.int64)
    allowed = np.empty(len(best), np.bool_)
    collected = np.empty(len(tolls), np.int64)
    for edge in range(len(tolls)):
        for side in range(2):
            v = relaxation.edges[edge, side]
            for label in range(labels):
                row = 2 * (side * labels + label)
                payments[row] = (
                    shares[edge, side, label] if relaxation.live[v, label] else _UNREACHED
                )
                payments[row + 1] = payments[row] + bonuses[v, label]
        for state in range(len(best)):
            best[state] = _UNREACHED
            allowed[state] = True
        for k in range(len(relaxation.barred)):
            if relaxation.barred[k, 0] == edge:
                allowed[relaxation.barred[k, 1]] = False
        for arc in range(len(table.start_arcs)):
            state, one, two, conflict = table.start_arcs[arc]
            best[state] = max(_UNREACHED, payments[one] + payments[two] - conflict * tolls[edge])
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
            state, one, two, _ = table.end_arcs[arc]
            collected[edge] = max(collected[edge], best[state] + payments[one] + payments[two])
    return collected
