"""What every reader hands on, and the one place that makes a simple graph of it."""

import ast
from collections.abc import Callable, Hashable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from enum import Enum
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np

from ..model.graph import Array, Graph, require_size
from .labels import lookalike_notes
from .options import Column


class Carried(Enum):
    """What a reader has seen on the edges besides their ends. It holds the place of a note."""

    WEIGHTS = "the weights"
    COLUMNS = "the weights or other columns"
    DATA = "the weights or other edge data"
    ENTRIES = "the directions and weights"
    LABELS = "the labels of the edges"
    RELATIONS = "the kinds of relation"


Note: TypeAlias = str | Carried
Cells: TypeAlias = Array | list[Any]
Values: TypeAlias = Callable[[Column], Cells]
"""For a name or a column's number, the value of each pair as it was given, or else None."""

DIRECTIONS = "dropped the directions"


@dataclass(frozen=True)
class RawGraph:
    """A graph as its reader found it: ``pairs`` of indices, with all their repeats and loops.

    The pairs are ``mirrored`` if the format lists each edge from both ends, as a symmetric matrix
    does. Nothing is spent on the ``values`` until they are asked for.
    """

    format: str
    labels: Sequence[Hashable]
    pairs: Array
    notes: Sequence[Note] = ()
    values: Values | None = None
    attributes: Mapping[str, Sequence[object]] = field(default_factory=dict)
    reading: str = ""
    mirrored: bool = False

    def __post_init__(self) -> None:
        require_size(len(self.labels), len(self.pairs) // (2 if self.mirrored else 1))

    @cached_property
    def merged(self) -> Graph:
        """The nodes and the edges alone, by which readings are counted and compared."""
        pairs = self.pairs[self.pairs[:, 0] <= self.pairs[:, 1]] if self.mirrored else self.pairs
        labels = list(self.labels) if isinstance(self.labels, range) else self.labels
        return Graph.from_pairs(labels, pairs, format=self.format, attributes=self.attributes)


Builder: TypeAlias = Callable[[], RawGraph]


def simple_graph(raw: RawGraph) -> Graph:
    """The graph of what was read. The values of the edges are dropped here, and nowhere else."""
    notes = [f"dropped {note.value}" if isinstance(note, Carried) else note for note in raw.notes]
    notes += [*raw.merged.notes, *lookalike_notes(raw.labels)]
    return replace(raw.merged, notes=tuple(notes), reading=raw.reading)


def as_pairs(ends: Sequence[object]) -> Array:
    """An array of pairs, from a list of them or of their ends in turn."""
    return np.array(ends, dtype=np.int64).reshape(-1, 2)


def values_in(data: Callable[[], Cells]) -> Values:
    """The values in the ``data`` of each pair: a dict, a printed dict, or just a ``weight``."""

    def values(name: Column) -> Cells:
        items = data()
        if name == "weight" and isinstance(items, np.ndarray) and items.dtype.kind in "biuf":
            return items
        return [_by_name(item).get(name) for item in items]

    return values


def _by_name(item: object) -> Mapping[Any, object]:
    if isinstance(item, str) and item.startswith("{"):
        with suppress(SyntaxError, ValueError, MemoryError, RecursionError):
            if isinstance(printed := ast.parse(item, mode="eval").body, ast.Dict):
                texts = [ast.get_source_segment(item, value) for value in printed.values]
                names = [getattr(key, "value", None) for key in printed.keys]
                return dict(zip(names, texts, strict=True))
    return item if isinstance(item, Mapping) else {"weight": item}
