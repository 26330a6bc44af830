"""The longest run of each graph in a batch, and its document."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import Any

from ..formats.graph6 import decode_graph6
from ..model.rule import Rule
from ..search.states.exact import SMALL, worst_case
from ..search.states.small import Runs, longest_runs
from ..support.errors import LimitError, quote
from ..support.files import json_line
from ..support.result import document
from .engine import SweepQuestion
from .sources import Item, code_of, labels_of, numbered, size_class
from .stack import Stack

_BATCH_BITS = 24  # a batch has about 2^24 colourings in all
_LEAST_BITS = 11  # a smaller graph costs as much in handling as one with 2^11 colourings
_WEIGHTS = [2.0 ** (max(n, _LEAST_BITS) - _BATCH_BITS) for n in range(64)]


@dataclass(frozen=True)
class LongestRuns(SweepQuestion[Item, tuple[bytes, int]]):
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
        if labels is None or labels == numbered(len(labels)):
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
                    stack = Stack.of(list(group), self.rule, self.process)
                    lengths += _longest(stack).lengths.tolist()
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
        with naming_the_graph(item):
            run = worst_case(decode_graph6(code_of(item)), self.rule, self.process, threads=1)
        fields = run.document()
        return fields | {"nodes": labels_of(item) or fields["nodes"]}

    def _small_documents(self, items: list[Item]) -> Iterator[dict[str, Any]]:
        """What ``Run.document`` gives, without the cost of a ``Run`` for each of many graphs."""
        stack = Stack.of(items, self.rule, self.process)
        for fields in stack.run_fields(_longest(stack)):
            yield {**self._head, "claim": {"switches": str(len(fields["schedule"]))}, **fields}


def _longest(stack: Stack) -> Runs:
    return stack.replayed(longest_runs(stack.union, len(stack.items)))


@contextmanager
def naming_the_graph(item: Item) -> Iterator[None]:
    """Say which graph of a sweep was too large."""
    try:
        yield
    except LimitError as error:
        raise LimitError(f"graph {quote(code_of(item).decode())}: {error}") from None
