"""The extreme runs of small graphs, by dynamic programming over all their colourings.

Many graphs of one size are solved at once in numpy, so nothing is compiled. A colouring is a
number whose bit v is the colour of node v. Arrays are indexed [node, colouring, graph].
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...model.graph import Array, Graph
from ...model.network import Network
from ...model.rule import Rule
from ...model.run import Run
from ...search.small_graphs import graph_of

MAX_NODES = 12

_CELLS_AT_ONCE = 2**16  # colourings times graphs: the tables then fit in the processor's cache
_FIRST = 128  # outweighs the length of a run, which is at most the 66 edges of 12 nodes
_ILLEGAL = -(2**28)  # below any score, and two of them still fit in 32 bits


@dataclass(frozen=True)
class _Aim:
    """A score for finished runs: ``switch`` for each step, and ``end`` for the last colouring.

    The run takes the best order from the colouring at which ``start`` plus the best score is
    highest, or lowest if ``worst_start``. Ties are broken at random.
    """

    switch: Array | int
    end: Array | int = 0
    start: Array | int = 0
    worst_start: bool = False


class _Colourings:
    """The conflicts and the legal steps in every colouring of some graphs of one size."""

    def __init__(self, matrices: Array, rule: Rule, process: str) -> None:
        self.rule = rule
        self.process = process
        self.n = matrices.shape[1]
        self.graphs = [graph_of(matrix) for matrix in matrices]
        self.colours = (np.arange(2**self.n)[:, None] >> np.arange(self.n) & 1).astype(np.int8)
        self.colours.flags.writeable = False
        edges = [graph.edges + self.n * index for index, graph in enumerate(self.graphs)]
        union = Network(Graph(range(self.n * len(edges)), np.concatenate(edges)), rule, process)
        adjacency = np.ascontiguousarray(matrices.transpose(1, 2, 0), dtype=np.int32)
        self.degrees = adjacency.sum(axis=1, keepdims=True, dtype=np.int32)
        ones_around = self.colours @ adjacency
        ones_oppose = self.colours.T[:, :, None] == union.alike
        self.conflicts = np.where(ones_oppose, ones_around, self.degrees - ones_around)
        self.legal: Array = self.conflicts >= union.thresholds[:, 0].reshape(-1, self.n).T[:, None]
        self.stable = np.asarray(~self.legal.any(axis=0))

    def aims(self) -> list[_Aim]:
        """What is extreme. The list in docs/conjectures.md follows this one."""
        all_conflicts = self.conflicts.sum(axis=0, dtype=np.int32) // 2
        is_node = np.eye(self.n, dtype=np.int32)[:, :, None, None]
        created = self.degrees - self.conflicts
        return [
            _Aim(1),  # the longest
            *(_Aim(1 + _FIRST * is_node[v]) for v in range(self.n)),  # the most switches of v
            _Aim(self.degrees),  # the most edges changed
            _Aim(1 + _FIRST * created),  # the most conflicts created
            _Aim(1, end=_FIRST * all_conflicts),  # the most conflicts left
            _Aim(1, start=_FIRST * all_conflicts),  # the longest from the most conflicts
            _Aim(-1, start=_FIRST * all_conflicts),  # the shortest from the most conflicts
            _Aim(-1, worst_start=True),  # the shortest from the colouring that is slowest to settle
            _Aim(0),  # any colouring and order
        ]

    def best_runs(self, aim: _Aim, chance: np.random.Generator) -> list[tuple[int, bytes]]:
        """For each graph, the first colouring and the schedule (a byte a step) of a best run."""
        gains = np.where(self.legal, aim.switch, _ILLEGAL).astype(np.int32)
        scores = self._best_scores(gains, aim.end)
        merit = aim.start + (-scores if aim.worst_start else scores)
        first = _random_true(merit == merit.max(axis=0), chance)
        graphs = np.arange(len(self.graphs))
        flips = 1 << np.arange(self.n)[:, None]
        now = first
        lengths = np.zeros(len(graphs), dtype=np.int64)
        steps = np.zeros((len(graphs), self.n * self.n), dtype=np.uint8)
        while (going := ~self.stable[now, graphs]).any():
            keeps_score = gains[:, now, graphs] + scores[now ^ flips, graphs] == scores[now, graphs]
            nodes = _random_true(keeps_score, chance)
            steps[graphs, lengths] = nodes
            lengths += going
            now = np.where(going, now ^ (1 << nodes), now)
        schedules = (row[:length].tobytes() for row, length in zip(steps, lengths, strict=True))
        return list(zip(first.tolist(), schedules, strict=True))

    def _best_scores(self, gains: Array, end: Array | int) -> Array:
        """The best score of a finished run from each colouring. No run returns to a colouring."""
        scores = np.where(self.stable, end, _ILLEGAL).astype(np.int32)
        while True:
            before = scores.copy()
            for v in range(self.n):
                by_colour_of_v = scores.reshape(2 ** (self.n - v - 1), 2, -1)
                after_switch = by_colour_of_v[:, ::-1] + gains[v].reshape(by_colour_of_v.shape)
                np.maximum(by_colour_of_v, after_switch, out=by_colour_of_v)
            if np.array_equal(before, scores):
                return scores

    def run(self, index: int, first: int, schedule: bytes, stable: bool) -> Run:
        """A run on graph number ``index``."""
        steps = np.frombuffer(schedule, dtype=np.uint8).astype(np.int32)
        return Run(self.graphs[index], self.rule, self.process, self.colours[first], steps, stable)


def _random_true(options: Array, chance: np.random.Generator) -> Array:
    """For each column, a random row that is true."""
    return np.asarray(np.argmax(options * (1 + chance.random(options.shape)), axis=0))


def extreme_runs(
    matrices: Array, rule: Rule, process: str, chance: np.random.Generator
) -> Iterator[list[Run]]:
    """For each adjacency matrix, its extreme runs, the longest first, and two unfinished runs."""
    at_once = _CELLS_AT_ONCE >> matrices.shape[1]
    for start in range(0, len(matrices), at_once):
        table = _Colourings(matrices[start : start + at_once], rule, process)
        by_aim = [table.best_runs(aim, chance) for aim in table.aims()]
        for index, finished in enumerate(zip(*by_aim, strict=True)):
            is_stable = dict.fromkeys(finished, True)
            for first, schedule in (finished[0], finished[-1]):  # the longest and the random one
                if schedule:
                    is_stable[first, schedule[: int(chance.random() * len(schedule))]] = False
            yield [
                table.run(index, first, schedule, stable)
                for (first, schedule), stable in is_stable.items()
            ]


def extreme_runs_of(network: Network, chance: np.random.Generator) -> list[Run]:
    """The extreme runs of one graph of up to ``MAX_NODES`` nodes."""
    graph = network.graph
    matrix = np.zeros((graph.n, graph.n), dtype=np.uint8)
    matrix[graph.edges[:, 0], graph.edges[:, 1]] = 1
    return next(extreme_runs(np.array([matrix | matrix.T]), network.rule, network.process, chance))


def every_run(matrices: Array, rule: Rule, process: str) -> Iterator[list[Run]]:
    """For each adjacency matrix, all its runs from all colourings, finished or not."""
    table = _Colourings(matrices, rule, process)
    for index in range(len(matrices)):
        ready = [np.flatnonzero(legal).tolist() for legal in table.legal[:, :, index].T]
        runs = []
        unexplored = [(colouring, b"", colouring) for colouring in range(len(ready))]
        while unexplored:
            first, schedule, now = unexplored.pop()
            runs.append(table.run(index, first, schedule, stable=not ready[now]))
            unexplored += [(first, schedule + bytes([v]), now ^ (1 << v)) for v in ready[now]]
        yield runs
