"""A graph as the bound by histories sees it, and the cases of its runs."""

from collections import defaultdict
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from ...model.graph import Array, Graph
from ...model.network import OPEN
from ..question import Question
from .automaton import END, START, Automaton, automaton, fates
from .demands import Demands

Event: TypeAlias = tuple[int, int]
"""(v, j) is the switch after which v has made j, if middle switches are not counted."""


class Split(NamedTuple):
    """A question by which the runs of a case fall into smaller cases, in this order.

    ``first`` and ``last`` ask for a colour of a node: 0, 1. ``switches`` asks whether an event
    happens: no, yes. ``earliest`` asks which of the events has none of the others before it.
    """

    question: Literal["first", "last", "switches", "earliest"]
    events: tuple[Event, ...]  # for a colour, only the node of the one event counts


class Case(NamedTuple):
    """The runs that meet these conditions."""

    possible: Array  # possible[v, k]: whether v may have the kth row of ``fates``
    orders: tuple[tuple[Event, Event], ...] = ()  # the second happens only after the first

    def precedences(self) -> set[tuple[Event, Event]]:
        """``orders``, and what follows from them and from the order of a node's own switches."""
        after = defaultdict(list)
        for (v, count), later in self.orders:
            after[v].append((count, later))
        closed = set()
        for source in {earlier for earlier, _ in self.orders}:
            stack = [source]
            while stack:
                v, count = stack.pop()
                for needed, later in after[v]:
                    if needed >= count and (source, later) not in closed:
                        closed.add((source, later))
                        stack.append(later)
        return closed


class Relaxation(NamedTuple):
    """The relaxation of one case, as arrays for the kernels."""

    table: Automaton
    edges: Array
    negative: Array  # 1 at an edge whose histories have the second end's colours exchanged
    degrees: Array  # the number of edges at each node
    demands: Demands
    live: Array  # live[v, label]: whether the case allows the label
    barred: Array  # rows of an edge and a state of it that the case's orders exclude
    spins: Array  # spins[moment, v]: +1 for colour 0, −1, or 0 if it is open; then +1 for the pole


def moments_of(question: Question) -> int:
    """Whether only the first colouring owes tolls, or the last one too.

    It takes negative weights to keep the last colouring from having no conflict at all.
    """
    weights = question.graph.weights
    return 2 if weights is not None and (weights < 0).any() else 1


class Problem(NamedTuple):
    """The longest majority run of a graph. A minority run is one of these, read backwards."""

    graph: Graph
    degrees: Array  # with the weights
    negative: Array
    table: Automaton
    needs: Array  # needs[v, kind]: the weight of good edges that a label of this kind has
    demands: Demands
    anchor: int | None  # the node that starts with colour 0, if the two colours play one part
    whole: Case
    moments: int  # at which colours owe tolls: the start, and perhaps the end

    @classmethod
    def of(cls, question: Question, depth: int) -> "Problem":
        """The problem of a graph without isolated nodes."""
        given_at = END if question.network.alike else START
        network = question.network.reversed if question.network.alike else question.network
        graph, colours, thresholds = network.graph, question.colours, network.thresholds
        # A longest run extends neither backwards nor forwards, unless colours are given there.
        stable = network.degrees[:, None] - thresholds + 1
        needs = np.stack((stable[:, ::-1], thresholds, stable), axis=1)  # by role and colour

        word, first, last = fates(depth).rows.T
        leaves = thresholds <= network.degrees[:, None]
        possible = (leaves[:, first] | (word < 1)) & (leaves[:, 1 - first] | (word < 2))
        possible &= (network.fixed[:, None] == OPEN) | (network.fixed[:, None] == first)
        anchor = None
        if colours is not None:
            possible &= (first if given_at == START else last) == colours[:, None]
            needs[:, given_at] = 0
        elif network.is_symmetric:
            anchor = int(network.degrees.argmax())
            possible[anchor] &= first == 0
        needs = needs.reshape(graph.n, -1)
        negative = (network.couplings < 0).astype(np.uint8)
        demands = Demands.of(network, needs)
        table = automaton(depth)
        whole, moments = Case(possible), moments_of(question)
        return cls(graph, network.degrees, negative, table, needs, demands, anchor, whole, moments)

    def divide(self, case: Case, split: Split) -> list[Case]:
        """The cases into which a split divides this one."""
        if split.question == "earliest":
            orders = [
                tuple((winner, other) for other in split.events if other != winner)
                for winner in split.events
            ]
            return [Case(case.possible, case.orders + more) for more in orders]
        v, count = split.events[0]
        word, first, last = fates(self.table.depth).rows.T
        answers = {"first": first, "last": last, "switches": word >= count}[split.question]
        cases = [Case(case.possible.copy(), case.orders) for _ in range(2)]
        for answer, smaller in enumerate(cases):
            smaller.possible[v] &= answers == answer
        return cases

    def relaxation(self, case: Case) -> Relaxation:
        """The relaxation of a case."""
        rows, uses = fates(self.table.depth)
        colours = rows.T[1 : 1 + self.moments]
        may_be_zero = (colours == 0) @ case.possible.T
        may_be_one = (colours == 1) @ case.possible.T
        spins = may_be_zero.astype(np.int64) - may_be_one
        return Relaxation(
            table=self.table,
            edges=self.graph.edges.astype(np.int64),
            negative=self.negative,
            degrees=self.graph.degrees.astype(np.int64),
            demands=self.demands,
            live=case.possible @ uses,
            barred=self._barred(case),
            spins=np.column_stack((spins, np.ones(self.moments, np.int64))),
        )

    def _barred(self, case: Case) -> Array:
        barred = [np.zeros((0, 2), np.int64)]
        if not case.orders:
            return barred[0]
        number = {(u, v): edge for edge, (u, v) in enumerate(self.graph.edges.tolist())}
        for (u, earlier), (v, later) in case.precedences():
            edge = number.get((min(u, v), max(u, v)))
            if edge is not None:
                made_by_u, made_by_v = self.table.made.T if u < v else self.table.made.T[::-1]
                states = np.flatnonzero((made_by_v >= later) & (made_by_u < earlier))
                barred.append(np.column_stack((np.full(len(states), edge), states)))
        return np.concatenate(barred)
