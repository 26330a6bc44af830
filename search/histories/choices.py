"""Which split to make in a case. This only steers the search: every split is valid.

A split should cut off the relaxation's solution, at a place that matters. There are three sorts:
a node's fate is in doubt; the order of two neighbours' switches is in doubt; or some switches are
*deadlocked*, in that each needs a conflict that only another of them creates.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from ...model.graph import Array
from ...support.kernels import inner, kernel
from .automaton import END, START, SWITCH, automaton, fates
from .problem import Case, Problem, Split
from .relaxation import Iterate

# What raises the stake of a node, beside the tolls of its edges; tuned on the benchmark's graphs.
_STAKE_OF_AN_EDGE = 0.05
_STAKE_OF_BONUSES = 0.3
_LEAST_STAKE = 0.005  # of a switch, so that an order in doubt can be split even without bonuses
# The worth of each sort of split, if that of a first colour is 1.
_LAST_COLOUR = 0.5
_SWITCHES = 0.7
_ORDER = 0.1

_LEAST_DOUBT = 0.04  # below this, the solution is taken to have made up its mind
_LIKELY = 0.5  # the weight from which a switch can be part of a deadlock
_UNLIKELY = 0.1  # the part of a switch's weight below which an edge is not good for it
_SMALL_DEADLOCK = (
    4  # switches; each is a case, so a larger one is split only if no fate is in doubt
)
_LARGEST_DEADLOCK = 20
_MOST_ORDERS = 380  # in a case; with the largest deadlock, that is the checker's limit
_OPTIMISM = 1.5  # an untried split is expected to do this much better than the mean


class Choice(NamedTuple):
    """A split, and how much it promised before its record was taken into account."""

    split: Split
    promise: float


class Records:
    """How much each split has gained so far, for each unit of its promise."""

    def __init__(self) -> None:
        self._sums: dict[Split, tuple[float, int]] = {}
        self._total = 1.0
        self._count = 1

    def add(self, choice: Choice, gain: float) -> None:
        """Note what a split achieved."""
        total, count = self._sums.get(choice.split, (0.0, 0))
        self._sums[choice.split] = (total + gain / choice.promise, count + 1)
        self._total += gain / choice.promise
        self._count += 1

    def expected(self, choice: Choice) -> float:
        """The gain that a choice is likely to bring."""
        total, count = self._sums.get(choice.split, (0.0, 0))
        return choice.promise * (total + _OPTIMISM * self._total / self._count) / (count + 1)


class _Readers(NamedTuple):
    """Matrices that turn the weights of labels, or the flows on switch arcs, into chances."""

    answers: Array  # labels by questions: first colour 1, last colour 1, at least 1, 2, … switches
    fates: Array  # fates by questions
    events: Array  # labels by events
    goes_first: Array  # arcs by (side, event of the first end, event of the second end)
    helps: Array  # arcs by (side, event, the other end's next event): good, and before that


@cache
def _readers(depth: int) -> _Readers:
    table = automaton(depth)
    events = depth + 1
    words, _, colours = table.states.T
    starts = table.roles == START
    answers = [starts & (colours == 1), (table.roles == END) & (colours == 1)]
    answers += [starts & (words > count) for count in range(events)]
    word, first, last = fates(depth).rows.T
    of_fates = [first == 1, last == 1] + [word > count for count in range(events)]

    of_labels = np.zeros((len(words), events), np.float32)
    goes_first = np.zeros((len(table.switch_arcs), 2, events, events), np.float32)
    helps = np.zeros((len(table.switch_arcs), 2, events, events + 1), np.float32)
    for arc, (tail, head, payment) in enumerate(table.switch_arcs.tolist()):
        side, label = divmod(payment // 2, len(words))
        made = table.made[tail, side]
        others = table.made[tail, 1 - side]
        if table.made[head, side] == made:
            continue  # a middle switch is no event
        of_labels[label, made] = 1
        view = goes_first[arc, side] if side == 0 else goes_first[arc, side].T
        view[made, others:] = 1
        helps[arc, side, made, others:] = payment % 2
    return _Readers(
        np.array(answers, np.float32).T, np.array(of_fates).T, of_labels, goes_first, helps
    )


def choices(problem: Problem, case: Case, point: Iterate, most: int) -> list[Choice]:
    """Up to ``most`` promising splits of each sort, and perhaps a deadlock."""
    readers = _readers(problem.table.depth)
    started = point.weights @ (problem.table.roles == START) + 1e-9
    chances = point.weights @ readers.answers / started[:, None]
    terminal = len(problem.table.start_arcs)
    flows = point.flows[:, terminal:-terminal].transpose(0, 2, 1)
    flows = flows.reshape(-1, flows.shape[2])[: problem.graph.m]

    found = _doubtful_fates(problem, case, point, chances, most)
    if len(case.orders) > _MOST_ORDERS:
        return found
    deadlock = _deadlock(problem, flows, chances[:, 2:])
    if 2 <= len(deadlock.events) <= (_SMALL_DEADLOCK if found else _LARGEST_DEADLOCK):
        found.append(Choice(deadlock, 1.0))
    return found + _doubtful_orders(problem, point, flows, chances[:, 2:], most)


def _greatest(promises: Array, most: int) -> list[list[int]]:
    """The indices of the greatest entries that are above 0."""
    ranked = np.argsort(-promises, axis=None)[:most]
    ranked = ranked[promises.ravel()[ranked] > 0]
    indices: list[list[int]] = np.column_stack(np.unravel_index(ranked, promises.shape)).tolist()
    return indices


def _bonus_flows(point: Iterate) -> Array:
    """About what each label's bonuses bring a good edge."""
    flows: Array = point.bonuses.mean(axis=1) * point.weights
    return flows


def _doubtful_fates(
    problem: Problem, case: Case, point: Iterate, chances: Array, most: int
) -> list[Choice]:
    graph = problem.graph
    of_fates = _readers(problem.table.depth).fates
    doubts = 2 * np.minimum(chances, 1 - chances)
    doubts *= (case.possible @ of_fates) & (case.possible @ ~of_fates) & (doubts > _LEAST_DOUBT)
    tolls = np.abs(point.tolls.reshape(problem.moments, -1)[:, : graph.m]).sum(axis=0)
    stakes = np.bincount(graph.edges.ravel(), np.repeat(tolls + _STAKE_OF_AN_EDGE, 2))
    least = problem.needs[:, problem.table.kinds]
    needed_edges = least * (graph.degrees / problem.degrees)[:, None]
    stakes += _STAKE_OF_BONUSES * (_bonus_flows(point) * needed_edges).sum(axis=1)
    worth = [1, _LAST_COLOUR] + [_SWITCHES] * (problem.table.depth + 1)
    promises = doubts * stakes[:, None] * worth
    found = []
    for v, column in _greatest(promises, most):
        if column < 2:
            split = Split("last" if column else "first", ((v, 0),))
        else:
            split = Split("switches", ((v, column - 1),))
        found.append(Choice(split, promises[v, column]))
    return found


def _doubtful_orders(
    problem: Problem, point: Iterate, flows: Array, happens: Array, most: int
) -> list[Choice]:
    readers = _readers(problem.table.depth)
    one, two = problem.graph.edges.T
    goes_first = np.tensordot(flows, readers.goes_first, 1)
    # An event also goes first if the other never happens. Count only the runs that have both.
    both_one_first = happens[two][:, None, :] - goes_first[:, 1]
    both_two_first = happens[one][:, :, None] - goes_first[:, 0]
    doubts = 2 * np.minimum(both_one_first, both_two_first)
    stakes = _bonus_flows(point) @ readers.events + _LEAST_STAKE
    promises = _ORDER * doubts * (stakes[one][:, :, None] + stakes[two][:, None, :])
    promises *= doubts > 2 * _LEAST_DOUBT
    return [
        Choice(Split("earliest", ((int(one[e]), i + 1), (int(two[e]), j + 1))), promises[e, i, j])
        for e, i, j in _greatest(promises, most)
    ]


def _deadlock(problem: Problem, flows: Array, happens: Array) -> Split:
    """A minimal set of likely switches none of which can be the first. It may be empty."""
    graph = problem.graph
    helps = np.tensordot(flows, _readers(problem.table.depth).helps, 1)
    is_good = helps > _UNLIKELY * happens[graph.edges][..., None]
    by_node = np.argsort(graph.edges.ravel(), kind="stable")
    others = graph.edges[:, ::-1].ravel()[by_node].astype(np.int64)
    is_good = is_good.reshape(2 * graph.m, *is_good.shape[2:])[by_node]
    starts = np.append(0, np.cumsum(graph.degrees))
    likely = happens > _LIKELY
    weights = problem.demands.worths[by_node // 2, 0, 0, 0]
    good = np.ascontiguousarray(is_good * weights[:, None, None])
    thresholds = problem.needs[:, 2 * SWITCH : 2 * SWITCH + 2].min(axis=1)
    stuck = _least_stuck(starts, others, good, likely, thresholds, np.argsort(-graph.degrees))
    nodes = np.flatnonzero(stuck < happens.shape[1])
    return Split("earliest", tuple((int(v), int(stuck[v]) + 1) for v in nodes))


@kernel
def _least_stuck(
    starts: Array,
    others: Array,
    good_weights: Array,
    likely: Array,
    thresholds: Array,
    nodes: Array,
) -> Array:
    """The events that each node gets through, when as few nodes as possible are left stuck."""
    events = likely.shape[1]
    made = np.zeros(len(nodes), np.int64)
    _advance(starts, others, good_weights, likely, thresholds, made)
    for v in nodes:
        if made[v] < events:  # is there still a deadlock without v?
            trial = made.copy()
            trial[v] = events
            if _advance(starts, others, good_weights, likely, thresholds, trial):
                made = trial
    return made


@inner
def _advance(
    starts: Array, others: Array, good_weights: Array, likely: Array, thresholds: Array, made: Array
) -> bool:
    """Let every event happen that can come before the next events of its neighbours.

    The answer is whether some node is left stuck.
    """
    events = likely.shape[1]
    moved = True
    stuck = False
    while moved:
        moved = False
        stuck = False
        for v in range(len(made)):
            if made[v] == events:
                continue
            good = 0
            for k in range(starts[v], starts[v + 1]):
                good += good_weights[k, made[v], made[others[k]]]
            if good >= thresholds[v] or not likely[v, made[v]]:
                made[v] += 1
                moved = True
            else:
                stuck = True
    return stuck
