"""The greatest benevolent, random or synchronous time of each graph in a batch."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import groupby
from typing import Any, TypeAlias

import numpy as np

from ..formats.graph6 import decode_graph6
from ..model.graph import Array
from ..model.network import Network
from ..search.orders.expectation import expected_times
from ..search.orders.synchronous import most_rounds_of_stack
from ..search.orders.times import Time, exact_time
from ..search.question import Question
from ..search.states.exact import SMALL
from ..search.states.small import Runs, longest_runs, moves_of, stacks
from ..support.files import json_line
from ..support.result import NETWORK_FORMAT, document
from .engine import SweepQuestion
from .journal import remark_in
from .runs import LongestRuns, naming_the_graph
from .sources import Item, code_of, labels_of, size_class
from .stack import Stack

_Found: TypeAlias = tuple[list[Time], Iterator[dict[str, Any]]]
"""The time of each graph, and the documents, which are only made if they are read."""


@dataclass(frozen=True)
class WorstTimes(SweepQuestion[Item, tuple[bytes, Time]]):
    """The question of ``runs``, for another order. A value is a graph's code and its time."""

    runs: LongestRuns
    order: str

    def key(self, item: Item) -> bytes:
        return self.order.encode() + self.runs.key(item)

    def weight(self, item: Item) -> float:
        return self.runs.weight(item)

    def remark(self, value: tuple[bytes, Time]) -> str:
        """A document claims only what its replay shows, which is not the worst time."""
        return f"{self.order} {value[1]}"

    def value(self, item: Item, line: bytes) -> tuple[bytes, Time]:
        _, time = remark_in(line).split()
        return code_of(item), Fraction(time) if self.order == "random" else int(time)

    def solve(
        self, items: list[Item], documents: bool
    ) -> tuple[list[tuple[bytes, Time]], list[bytes]]:
        all_times: list[Time] = []
        texts: list[bytes] = []
        for times, made in self._found(items):
            all_times += times
            if documents:
                texts += [json_line(fields).encode() for fields in made]
        return list(zip(map(code_of, items), all_times, strict=True)), texts

    def _found(self, items: list[Item]) -> Iterator[_Found]:
        small = {
            "benevolent": self._shortest,
            "random": self._expected,
            "synchronous": self._rounds,
        }
        for n, group in groupby(items, size_class):
            if 0 < n <= SMALL:
                yield small[self.order](Stack.of(list(group), self.runs.rule, self.runs.process))
            else:
                yield from map(self._alone, group)

    def _alone(self, item: Item) -> _Found:
        network = Network(decode_graph6(code_of(item)), self.runs.rule, self.runs.process)
        with naming_the_graph(item):
            answer = exact_time(Question(network), self.order)
        fields = answer.document()
        return [answer.lower], iter([fields | {"nodes": labels_of(item) or fields["nodes"]}])

    def _shortest(self, stack: Stack) -> _Found:
        runs = stack.replayed(longest_runs(stack.union, len(stack.items), benevolent=True))
        return runs.lengths.tolist(), self._run_documents(stack, runs)

    def _expected(self, stack: Stack) -> _Found:
        times: list[Time] = []
        runs = Runs.empty(len(stack.items), stack.n)
        for some, switchable in stacks(stack.union, len(stack.items)):
            expectations, colourings = expected_times(switchable)
            times += expectations
            runs.colours[some] = _colours(colourings, stack.n)
            for step, nodes in enumerate(_first_switchable(moves_of(switchable), colourings)):
                runs.schedules[some, step] = nodes
                runs.lengths[some] += nodes >= 0
        return times, self._run_documents(stack, stack.replayed(runs))

    def _rounds(self, stack: Stack) -> _Found:
        parts = stacks(stack.union, len(stack.items))
        found = [most_rounds_of_stack(switchable) for _, switchable in parts]
        rounds, colourings = np.concatenate(found, axis=1)
        colours = _colours(colourings, stack.n)
        periods = stack.periods(colours, rounds)
        rows = zip(rounds.tolist(), periods.tolist(), stack.fields(colours), strict=True)
        head = self._head("rounds")
        return rounds.tolist(), (
            head | {"claim": {"rounds": str(time), "period": str(period)}} | fields
            for time, period, fields in rows
        )

    def _run_documents(self, stack: Stack, runs: Runs) -> Iterator[dict[str, Any]]:
        head = self._head("run")
        for fields in stack.run_fields(runs):
            claim = {"switches": str(len(fields["schedule"])), "stable": True}
            yield head | {"claim": claim} | fields

    def _head(self, kind: str) -> dict[str, Any]:
        setting = {"lambda": str(self.runs.rule), "process": self.runs.process}
        return document(kind, format=NETWORK_FORMAT, **setting)


def _colours(colourings: Array, n: int) -> Array:
    """A row of colours for each set of bits."""
    return (colourings[:, None] >> np.arange(n) & 1).astype(np.int8)


def _first_switchable(moves: Array, colourings: Array) -> Iterator[Array]:
    """Step by step, the first node of each graph that may switch, or −1 if it is stable."""
    graphs = np.arange(len(moves))
    while (switchable := moves[graphs, colourings]).any():
        lowest_bit = switchable & -switchable
        yield np.where(switchable, np.bitwise_count(lowest_bit - 1).astype(np.int8), -1)
        colourings = colourings ^ lowest_bit
