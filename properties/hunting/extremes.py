"""The extreme runs of small graphs, by dynamic programming over all their colourings.

Many graphs of one size are solved at once in numpy, so nothing is compiled. A colouring is a
number whose bit v is the colour of node v. Arrays are indexed [node, colouring, graph].
The graphs may be networks, whose stubborn nodes must have open colours.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np

from ...model.graph import Array, Graph
from ...model.network import Network
from ...model.rule import Rule
from ...model.run import Run

MAX_NODES = 12

_CELLS_AT_ONCE = 2**16  # colourings times graphs: the tables then fit in the processor's cache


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


def _union(graphs: Sequence[Graph]) -> Graph:
    """Graphs of one size and one kind, side by side."""
    n = graphs[0].n
    weights = [graph.weights for graph in graphs if graph.weights is not None]
    return Graph(
        range(n * len(graphs)),
        np.concatenate([graph.edges + n * index for index, graph in enumerate(graphs)]),
        weights=np.concatenate(weights) if weights else None,
        shares=[pair for graph in graphs for pair in graph.shares or ()] or None,
        stubborn={n * index + v: None for index, g in enumerate(graphs) for v in g.stubborn},
    )


class _Colourings:
    """The conflicts and the legal steps in every colouring of some graphs of one size."""

    def __init__(self, graphs: Sequence[Graph], rule: Rule, process: str) -> None:
        self.rule = rule
        self.process = process
        self.graphs = graphs
        self.n = n = graphs[0].n
        self.colours = (np.arange(2**n)[:, None] >> np.arange(n) & 1).astype(np.int8)
        self.colours.flags.writeable = False
        union = Network(_union(graphs), rule, process)
        # ``first`` outweighs the length of a run: at most m on a plain graph, and always below 2^n.
        self.first = 128 if union.is_plain else 2**n
        self.kind = np.int32 if union.is_plain else np.int64
        self.illegal = np.iinfo(self.kind).min // 8  # below any score, and two of them still fit
        couplings = np.zeros((n, n, len(graphs)), self.kind)
        (index, u), v = np.divmod(union.graph.edges[:, 0], n), union.graph.edges[:, 1] % n
        couplings[u, v, index] = couplings[v, u, index] = union.couplings
        self.degrees = np.abs(couplings).sum(axis=1, keepdims=True, dtype=self.kind)
        among_zeros = np.maximum(-couplings, 0).sum(axis=1, keepdims=True, dtype=self.kind)
        at_colour_0 = among_zeros + self.colours @ couplings
        is_one = self.colours.T[:, :, None] == 1
        self.conflicts = np.where(is_one, self.degrees - at_colour_0, at_colour_0)
        zero, one = union.thresholds.reshape(-1, n, 2).T[:, :, None].astype(self.kind)
        self.legal: Array = self.conflicts >= np.where(is_one, one, zero)
        self.stable = np.asarray(~self.legal.any(axis=0))

    def aims(self) -> list[_Aim]:
        """What is extreme."""
        all_conflicts = self.conflicts.sum(axis=0, dtype=self.kind) // 2
        is_node = np.eye(self.n, dtype=self.kind)[:, :, None, None]
        created = self.degrees - self.conflicts
        return [
            _Aim(1),  # the longest
            *(_Aim(1 + self.first * is_node[v]) for v in range(self.n)),  # the most switches of v
            _Aim(self.degrees),  # the most edges changed
            _Aim(1 + self.first * created),  # the most conflicts created
            _Aim(1, end=self.first * all_conflicts),  # the most conflicts left
            _Aim(1, start=self.first * all_conflicts),  # the longest from the most conflicts
            _Aim(-1, start=self.first * all_conflicts),  # the shortest from the most conflicts
            _Aim(-1, worst_start=True),  # the shortest from the colouring that is slowest to settle
            _Aim(0),  # any colouring and order
        ]

    def best_runs(self, aim: _Aim, chance: np.random.Generator) -> list[tuple[int, bytes]]:
        """For each graph, the first colouring and the schedule (a byte a step) of a best run."""
        gains = np.where(self.legal, aim.switch, self.illegal).astype(self.kind)
        scores = self._best_scores(gains, aim.end)
        merit = aim.start + (-scores if aim.worst_start else scores)
        first = _random_true(merit == merit.max(axis=0), chance)
        graphs = np.arange(len(self.graphs))
        flips = 1 << np.arange(self.n)[:, None]
        now = first
        lengths = np.zeros(len(graphs), dtype=np.int64)
        steps = np.zeros((len(graphs), 2**self.n), dtype=np.uint8)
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
        scores = np.where(self.stable, end, self.illegal).astype(self.kind)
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
    graphs: Iterable[Graph], rule: Rule, process: str, chance: np.random.Generator
) -> Iterator[list[Run]]:
    """For graphs of one size: the extreme runs of each, the longest first, and two unfinished."""
    waiting = iter(graphs)
    for graph in waiting:
        batch = [graph, *islice(waiting, (_CELLS_AT_ONCE >> graph.n) - 1)]
        table = _Colourings(batch, rule, process)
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
    return next(extreme_runs([network.graph], network.rule, network.process, chance))


def every_run(graphs: Sequence[Graph], rule: Rule, process: str) -> Iterator[list[Run]]:
    """For graphs of one size: all the runs of each from all colourings, finished or not."""
    table = _Colourings(graphs, rule, process)
    for index in range(len(graphs)):
        ready = [np.flatnonzero(legal).tolist() for legal in table.legal[:, :, index].T]
        runs = []
        unexplored = [(colouring, b"", colouring) for colouring in range(len(ready))]
        while unexplored:
            first, schedule, now = unexplored.pop()
            runs.append(table.run(index, first, schedule, stable=not ready[now]))
            unexplored += [(first, schedule + bytes([v]), now ^ (1 << v)) for v in ready[now]]
        yield runs
