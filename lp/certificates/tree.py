"""The proof of an upper bound: a tree of cases, with multipliers for each."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from .program import Dual


class Split(NamedTuple):
    """The two cases x[column] ≤ value and x[column] ≥ value + 1."""

    column: int
    value: int
    low: "Tree"
    high: "Tree"


@dataclass
class Tree:
    """A leaf, whose multipliers prove a bound or that it is ``empty``, unless it is split."""

    dual: Dual
    empty: bool = False
    split: Split | None = None

    def entries(self) -> Iterator[dict[str, object]]:
        """The tree in preorder, as a document lists it."""
        pending = [self]
        while pending:
            tree = pending.pop()
            if tree.split:
                yield {"branch": [tree.split.column, tree.split.value]}
                pending += [tree.split.high, tree.split.low]
            else:
                pairs = [[row, str(y)] for row, y in sorted(tree.dual.items())]
                yield {"infeasible" if tree.empty else "dual": pairs}
