"""What every reader hands on, before repeats are merged and values are kept or dropped."""

import ast
from collections.abc import Callable, Hashable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from enum import Enum
from functools import cached_property
from itertools import chain
from typing import Any, TypeAlias

import numpy as np

from ..model.graph import Array, Graph, require_size
from ..support.errors import InputError, quote
from .options import Column, NetworkOptions


class Carried(Enum):
    """What a reader has seen on the edges besides their ends. It holds the place of a note."""

    WEIGHTS = "the weights"
    COLUMNS = "the weights or other columns"
    DATA = "the weights or other edge data"
    ENTRIES = "the directions and weights"
    LABELS = "the labels of the edges"
    RELATIONS = "the kinds of relation"


Note: TypeAlias = str | Carried
Labels: TypeAlias = Sequence[Hashable] | Array
Cells: TypeAlias = Array | list[Any]
Values: TypeAlias = Callable[[Column], Cells]
"""For a name or a column's number, the value of each pair as it was given, or else None."""

DIRECTIONS = "dropped the directions"


@dataclass(frozen=True)
class RawGraph:
    """A graph as its reader found it: ``pairs`` of indices, with all their repeats and loops.

    The pairs are ``mirrored`` if the format lists each edge from both ends, as a symmetric matrix
    does. Nothing is spent on the ``values`` until they are asked for. A file's
    ``own`` options hold unless the user gives others.
    """

    format: str
    labels: Labels
    pairs: Array
    notes: Sequence[Note] = ()
    values: Values | None = None
    attributes: Mapping[str, Sequence[object]] = field(default_factory=dict)
    reading: str = ""
    mirrored: bool = False
    own: NetworkOptions = field(default_factory=NetworkOptions)

    def __post_init__(self) -> None:
        require_size(len(self.labels), len(self.pairs) // (2 if self.mirrored else 1))

    @cached_property
    def merged(self) -> Graph:
        """The nodes and the edges alone, by which readings are counted and compared."""
        return self.graph(self.pairs[self.forward] if self.mirrored else self.pairs)

    @property
    def forward(self) -> Array:
        """Which of the pairs are not the mirror image of another."""
        return self.pairs[:, 0] <= self.pairs[:, 1]

    def graph(self, pairs: Array, **weighing: Any) -> Graph:
        """The graph of these pairs on the nodes."""
        labels = self.labels.tolist() if isinstance(self.labels, np.ndarray) else self.labels
        return Graph.from_pairs(
            labels, pairs, format=self.format, attributes=self.attributes, **weighing
        )


Builder: TypeAlias = Callable[[], RawGraph]


def as_pairs(ends: Sequence[object]) -> Array:
    """An array of pairs, from a list of them or of their ends in turn."""
    return np.array(ends, dtype=np.int64).reshape(-1, 2)


def values_in(data: Callable[[], Cells]) -> Values:
    """The values in the ``data`` of each pair: a dict, a printed dict, or just a ``weight``."""

    def values(name: Column) -> Cells:
        items = data()
        if name == "weight" and _are_bare(items):
            return items
        records = list(map(_by_name, items))
        if records and not any(name in record for record in records):
            raise no_weights(name, list(dict.fromkeys(chain.from_iterable(records))))
        return [record.get(name) for record in records]

    return values


def no_weights(name: Column, others: Sequence[object] = ()) -> InputError:
    """The refusal of weights that no edge has."""
    choice = f"choose from {quote(others)}" if others else "they carry no values"
    return InputError(f"the edges have no {quote(name)} (--weights): {choice}")


def _are_bare(items: Cells) -> bool:
    """Whether it is quickly seen that no item is a dict, or a printed one."""
    if isinstance(items, np.ndarray):
        return items.dtype.kind in "iuf"
    kinds = set(map(type, items))
    return kinds <= {int, float} or (kinds == {str} and "{" not in "".join(items))


def _by_name(item: object) -> Mapping[Any, object]:
    if item is None:
        return {}
    if isinstance(item, str) and item.startswith("{"):
        with suppress(SyntaxError, ValueError, MemoryError, RecursionError):
            if isinstance(printed := ast.parse(item, mode="eval").body, ast.Dict):
                texts = [ast.get_source_segment(item, value) for value in printed.values]
                names = [getattr(key, "value", None) for key in printed.keys]
                return dict(zip(names, texts, strict=True))
    return item if isinstance(item, Mapping) else {"weight": item}
