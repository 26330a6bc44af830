"""The longest run of each graph in a batch, and its document."""

import re
from dataclasses import dataclass
from functools import cached_property
from itertools import compress, groupby

import numpy as np

from ..formats import decode_graph6
from ..model.graph import Array
from ..model.rule import Rule
from ..search.states.exact import SMALL, worst_case
from ..support.errors import CheckError, LimitError, quote
from ..support.files import json_line
from ..support.result import document
from .sources import Item

_CLAIM = re.compile(rb'"claim":\{"switches":"(\d+)"')
_NUMBERS = [str(v) for v in range(SMALL)]


def _code(item: Item) -> bytes:
    return item if isinstance(item, bytes) else item[0]


@dataclass(frozen=True)
class LongestRuns:
    """The question of a sweep over graphs. A value is a graph's code and its worst case."""

    rule: Rule
    process: str

    @cached_property
    def _head(self) -> str:
        return json_line(document("run", **{"lambda": str(self.rule)}, process=self.process))[:-1]

    def key(self, item: Item) -> bytes:
        graph = item if isinstance(item, bytes) else item[0] + self._labels(item[1])
        return self._head.encode() + graph

    @staticmethod
    def _labels(labels: list[str]) -> bytes:
        """Nothing for the labels that a graph6 code implies."""
        return b"" if labels == [*map(str, range(len(labels)))] else json_line(labels).encode()

    def weight(self, item: Item) -> float:
        n = _code(item)[0] - 63
        return 2.0 ** (max(n, 11) - 24)

    def value(self, item: Item, line: bytes) -> tuple[bytes, int]:
        return _code(item), int(_CLAIM.findall(line)[0])

    def solve(
        self, items: list[Item], documents: bool
    ) -> tuple[list[tuple[bytes, int]], list[bytes]]:
        lengths: list[int] = []
        bodies: list[bytes] = []
        for n, alike in groupby(items, lambda item: _code(item)[0] - 63):
            group = list(alike)
            small = [self._small(n, group, documents)] if n <= SMALL else None
            for more, texts in small or map(self._large, group):
                lengths += more
                bodies += texts if documents else ()
        return list(zip(map(_code, items), lengths, strict=True)), bodies

    def _large(self, item: Item) -> tuple[list[int], list[bytes]]:
        try:
            run = worst_case(decode_graph6(_code(item)), self.rule, self.process, threads=1)
        except LimitError as error:
            raise LimitError(f"graph {quote(_code(item).decode())}: {error}") from None
        fields = run.document() | ({} if isinstance(item, bytes) else {"nodes": item[1]})
        return [run.switches], [json_line(fields)[:-1].encode()]

    def _small(self, n: int, items: list[Item], documents: bool) -> tuple[list[int], list[bytes]]:
        from ..search.states.small import longest_runs

        data = np.frombuffer(b"".join(map(_code, items)), np.uint8).reshape(len(items), -1)
        u, v = np.triu_indices(n, 1)
        byte, bit = np.divmod(v * (v - 1) // 2 + u, 6)
        present = ((data[:, 1 + byte] - 63) >> (5 - bit).astype(np.uint8) & 1).astype(np.bool_)
        adjacent = np.zeros((len(items), n, n), np.bool_)
        adjacent[:, u, v] = adjacent[:, v, u] = present
        colours, schedules, lengths = longest_runs(adjacent, self.rule, self.process)
        self._replay(adjacent, colours, schedules, lengths)
        if not documents:
            return lengths.tolist(), []
        pairs = [f"[{a},{b}]" for a, b in zip(u.tolist(), v.tolist(), strict=True)]
        numbered, name = json_line(_NUMBERS[:n]), _NUMBERS.__getitem__
        columns = (present, colours, schedules[:, : lengths.max()], lengths)
        return lengths.tolist(), [
            (
                f'{self._head},"claim":{{"switches":"{length}"}},'
                f'"nodes":{numbered if isinstance(item, bytes) else json_line(item[1])},'
                f'"edges":[{",".join(compress(pairs, edges))}],'
                f'"colours":[{",".join(map(name, first))}],'
                f'"schedule":[{",".join(map(name, schedule[:length]))}]'
            ).encode()
            for item, edges, first, schedule, length in zip(
                items, *(column.tolist() for column in columns), strict=True
            )
        ]

    def _replay(self, adjacent: Array, colours: Array, schedules: Array, lengths: Array) -> None:
        """Check all the runs of a batch at once, step by step."""
        need = np.array([self.rule.threshold(degree) for degree in range(colours.shape[1])])
        now = colours.copy()
        for step in range(lengths.max()):
            g = np.flatnonzero(lengths > step)
            v = schedules[g, step]
            around, same = adjacent[g, v], now[g] == now[g, v][:, None]
            conflicts = (around & (same == (self.process == "minority"))).sum(axis=1)
            if (conflicts < need[around.sum(axis=1)]).any():
                raise CheckError("a run failed its replay; please report this sweep")
            now[g, v] ^= 1
