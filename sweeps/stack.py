"""Small graphs of one size, which are searched and replayed together as their disjoint union."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import compress
from typing import Any

import numpy as np

from ..formats.graph6 import adjacency_matrices
from ..model.graph import Array, Graph
from ..model.network import Network
from ..model.rule import Rule
from ..model.run import replay
from ..search.states.small import Runs
from ..support.errors import CheckError, InputError
from .sources import Item, code_of, labels_of, numbered


@dataclass(frozen=True)
class Stack:
    """The graphs. An array about them has a row for each."""

    items: list[Item]
    n: int
    pairs: Array  # all pairs u < v, in order
    has_edge: Array  # whether each pair is an edge
    union: Network

    @classmethod
    def of(cls, items: list[Item], rule: Rule, process: str) -> "Stack":
        """The stack of these graphs, which must have one size."""
        adjacent = adjacency_matrices([code_of(item) for item in items])
        count, n = adjacent.shape[:2]
        pairs = np.column_stack(np.triu_indices(n, 1))
        has_edge = adjacent[:, pairs[:, 0], pairs[:, 1]]
        first_nodes = n * np.arange(count, dtype=np.int32)[:, None]
        all_pairs = (first_nodes + pairs.astype(np.int32).ravel()).reshape(-1, 2)
        edges = all_pairs.compress(has_edge.ravel(), axis=0)
        union = Network(Graph(range(count * n), edges), rule, process)
        return cls(items, n, pairs, has_edge, union)

    def replayed(self, runs: Runs) -> Runs:
        """These runs, once they have proved legal and to end stable."""
        first_nodes = self.n * np.arange(len(self.items), dtype=np.int32)[:, None]
        is_step = np.arange(runs.schedules.shape[1]) < runs.lengths[:, None]
        try:
            run = replay(self.union, runs.colours.ravel(), (runs.schedules + first_nodes)[is_step])
        except InputError:
            run = None
        if run is None or run.switches != runs.lengths.sum() or not run.stable:
            raise CheckError("a run failed its replay; please report this sweep")
        return runs

    def periods(self, colours: Array, rounds: Array) -> Array:
        """The period of each graph, once a replay from these colours has shown these rounds."""
        colourings = [colours]
        for _ in range(rounds.max() + 2):
            may_switch = self.union.surpluses(colourings[-1].ravel()) >= 0
            colourings.append(colourings[-1] ^ may_switch.reshape(colours.shape))
        history = np.array(colourings)
        if ((history[:-2] != history[2:]).any(axis=2).sum(axis=0) != rounds).any():
            raise CheckError("some rounds failed their replay; please report this sweep")
        periods: Array = 1 + (history[-1] != history[-2]).any(axis=1)
        return periods

    def fields(self, colours: Array) -> Iterator[dict[str, Any]]:
        """What a document says of each graph and its colours, without the cost of a ``Graph``."""
        numbers = numbered(self.n)
        pairs = self.pairs.tolist()
        rows = zip(self.items, self.has_edge.tolist(), colours.tolist(), strict=True)
        for item, has_edge, first in rows:
            edges = list(compress(pairs, has_edge))
            yield {"nodes": labels_of(item) or numbers, "edges": edges, "colours": first}

    def run_fields(self, runs: Runs) -> Iterator[dict[str, Any]]:
        """``fields``, with the schedule of each run."""
        columns = (self.fields(runs.colours), runs.schedules.tolist(), runs.lengths.tolist())
        for fields, schedule, length in zip(*columns, strict=True):
            fields["schedule"] = schedule[:length]
            yield fields
