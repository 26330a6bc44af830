"""The longest run of each graph in a batch, and its document."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import compress, groupby
from typing import Any

import numpy as np

from ..formats.graph6 import adjacency_matrices, decode_graph6
from ..model.graph import Array, Graph
from ..model.network import Network
from ..model.rule import Rule
from ..model.run import replay
from ..search.states.exact import SMALL, worst_case
from ..search.states.small import longest_runs
from ..support.errors import CheckError, InputError, LimitError, quote
from ..support.files import json_line
from ..support.result import document
from .sources import Item, code_of, labels_of, size_class

_BATCH_BITS = 24  # a batch has about 2^24 colourings in all
_LEAST_BITS = 11  # a smaller graph costs as much in handling as one with 2^11 colourings
_WEIGHTS = [2.0 ** (max(n, _LEAST_BITS) - _BATCH_BITS) for n in range(64)]


@dataclass(frozen=True)
class LongestRuns:
    """The question of a sweep over graphs. A value is a graph's code and its worst case."""

    rule: Rule
    process: str

    @cached_property
    def _head(self) -> dict[str, Any]:
        return document("run", **{"lambda": str(self.rule)}, process=self.process)

    @cached_property
    def _head_of_key(self) -> bytes:
        return json_line(self._head).removesuffix("}").encode()

    def key(self, item: Item) -> bytes:
        """Released files hold digests of these bytes, so they must never change."""
        key = self._head_of_key + code_of(item)
        labels = labels_of(item)
        if labels is None or labels == _numbered(len(labels)):
            return key
        return key + json_line(labels).encode()

    def weight(self, item: Item) -> float:
        return _WEIGHTS[size_class(item)]

    def value(self, item: Item, line: bytes) -> tuple[bytes, int]:
        return code_of(item), int(json.loads(line)["claim"]["switches"])

    def solve(
        self, items: list[Item], documents: bool
    ) -> tuple[list[tuple[bytes, int]], list[bytes]]:
        lengths: list[int] = []
        texts: list[bytes] = []
        if documents:
            for fields in self.documents(items):
                lengths.append(len(fields["schedule"]))
                texts.append(json_line(fields).encode())
        else:
            for n, group in groupby(items, size_class):
                if n <= SMALL:
                    lengths += self._small_runs(list(group)).lengths.tolist()
                else:
                    lengths += [len(self._large_document(item)["schedule"]) for item in group]
        return list(zip(map(code_of, items), lengths, strict=True)), texts

    def documents(self, items: list[Item]) -> Iterator[dict[str, Any]]:
        """The document of a longest run on each graph."""
        for n, group in groupby(items, size_class):
            if n <= SMALL:
                yield from self._small_documents(list(group))
            else:
                yield from map(self._large_document, group)

    def _large_document(self, item: Item) -> dict[str, Any]:
        try:
            run = worst_case(decode_graph6(code_of(item)), self.rule, self.process, threads=1)
        except LimitError as error:
            raise LimitError(f"graph {quote(code_of(item).decode())}: {error}") from None
        fields = run.document()
        return fields | {"nodes": labels_of(item) or fields["nodes"]}

    def _small_runs(self, items: list[Item]) -> "_Stack":
        """Search graphs of one size together, and replay what was found."""
        return _Stack.of(
            adjacency_matrices([code_of(item) for item in items]), self.rule, self.process
        )

    def _small_documents(self, items: list[Item]) -> Iterator[dict[str, Any]]:
        """What ``Run.document`` gives, without the cost of a ``Run`` for each of many graphs."""
        stack = self._small_runs(items)
        numbers = _numbered(stack.colours.shape[1])
        pairs = stack.pairs.tolist()
        columns = (stack.has_edge, stack.colours, stack.schedules, stack.lengths)
        rows = zip(items, *(column.tolist() for column in columns), strict=True)
        for item, has_edge, colours, schedule, length in rows:
            yield self._head | {
                "claim": {"switches": str(length)},
                "nodes": labels_of(item) or numbers,
                "edges": list(compress(pairs, has_edge)),
                "colours": colours,
                "schedule": schedule[:length],
            }


@dataclass(frozen=True)
class _Stack:
    """Graphs of one size, each with a run: a row of each array for each graph."""

    pairs: Array  # all pairs u < v, in order
    has_edge: Array  # whether each pair is an edge
    colours: Array
    schedules: Array
    lengths: Array

    @classmethod
    def of(cls, adjacent: Array, rule: Rule, process: str) -> "_Stack":
        """Search the graphs, and replay all their runs as one run on their disjoint union."""
        count, n = adjacent.shape[:2]
        pairs = np.column_stack(np.triu_indices(n, 1))
        has_edge = adjacent[:, pairs[:, 0], pairs[:, 1]]
        first_nodes = n * np.arange(count, dtype=np.int32)[:, None]
        all_pairs = (first_nodes + pairs.astype(np.int32).ravel()).reshape(-1, 2)
        edges = all_pairs.compress(has_edge.ravel(), axis=0)
        union = Network(Graph(range(count * n), edges), rule, process)
        colours, schedules, lengths = longest_runs(union, count)
        is_step = np.arange(schedules.shape[1]) < lengths[:, None]
        try:
            run = replay(union, colours.ravel(), (schedules + first_nodes)[is_step])
        except InputError:
            run = None
        if run is None or run.switches != lengths.sum():
            raise CheckError("a run failed its replay; please report this sweep")
        return cls(pairs, has_edge, colours, schedules, lengths)


def _numbered(n: int) -> list[str]:
    """The labels that a graph6 code implies."""
    return [str(v) for v in range(n)]
