"""From whatever the user has (a name, a file, networkx, an array) to a graph and a colouring."""

import os
from collections.abc import Mapping
from numbers import Integral
from typing import Any, TypeAlias, TypedDict

import numpy as np

from ..model.graph import Array, Graph
from ..support.errors import InputError, quote
from .builtin import builtin_graph, is_builtin

GraphLike: TypeAlias = Any
"""A Graph, a built-in name, a path, ``-`` for stdin, a networkx graph, or pairs of labels."""


class ReadOptions(TypedDict, total=False):
    """The options of ``graph``, which every function that takes a graph passes on to it."""

    format: str | None
    index: int | None


def graph(source: GraphLike, *, format: str | None = None, index: int | None = None) -> Graph:
    """Load a graph. ``format`` overrides detection; ``index`` picks one of several, from 1.

    A file of the same name wins over a built-in name.
    """
    named = isinstance(source, str) and is_builtin(source) and not os.path.isfile(source)
    if isinstance(source, str | os.PathLike) and not named:
        from . import read_graph

        return read_graph(source, format=format, index=index)
    if format is not None or index is not None:
        raise InputError("format and index go with a file, and this graph is none")
    if named:
        return builtin_graph(source)
    if isinstance(source, Graph):
        return source
    if hasattr(source, "is_multigraph"):
        return Graph.from_networkx(source)
    return _from_edges(source)


def _from_edges(source: Any) -> Graph:
    def refusal() -> InputError:
        return InputError(
            f"graph={quote(source)} is not a graph: give a name, a path, a networkx graph, "
            "or edges as m pairs"
        )

    rows = source
    if isinstance(source, Mapping):  # its keys alone would be read
        raise refusal()
    if hasattr(source, "__array__"):
        table = np.asarray(source)
        if table.size and (table.ndim != 2 or table.shape[1] != 2):
            raise refusal()
        if table.dtype.kind == "f" and ((abs(table) < 2**53) & (table == table.round())).all():
            table = table.astype(np.int64)  # as from numpy.loadtxt
        if table.dtype.kind in "iu":
            numbers, ends = np.unique(table, return_inverse=True)
            return Graph.from_pairs([*numbers.tolist()], ends)
        rows = table.tolist()
    index: dict[Any, int] = {}
    pairs = []
    try:
        for row in rows:
            if isinstance(row, str | bytes):  # "ab" is no pair
                raise refusal()
            u, v = row
            pairs.append((index.setdefault(u, len(index)), index.setdefault(v, len(index))))
    except (TypeError, ValueError):
        raise refusal() from None
    for label in index:
        if label is None or (isinstance(label, float | np.floating) and label != label):
            raise InputError(f"an edge ends in {label}: every edge needs two nodes")
    if all(isinstance(label, Integral) for label in index):  # as for an array: in increasing order
        labels = sorted(map(int, index))
        rank = np.empty(len(labels), dtype=np.int64)
        rank[[index[label] for label in labels]] = range(len(labels))
        return Graph.from_pairs(labels, rank[np.array(pairs, dtype=np.int64)])
    return Graph.from_pairs(list(index), pairs)


def colouring(graph: Graph, colours: Any = None, attribute: str | None = None) -> Array | None:
    """A colouring as an array of 0 and 1, or None if none is given.

    ``colours`` is a two-column file, a mapping from labels, or a sequence in node order.
    ``attribute`` names a node attribute with two values.
    """
    if attribute is not None:
        from . import attribute_colours

        if colours is not None:
            raise InputError("give the colours or a colour attribute, not both")
        return attribute_colours(graph, attribute)
    if colours is None:
        return None
    if isinstance(colours, str | os.PathLike):
        from . import read_colours

        return read_colours(colours, graph)
    if isinstance(colours, Mapping):
        for label in graph.labels:
            if label not in colours:
                raise InputError(f"node {quote(label)} has no colour")
        if len(colours) > graph.n:
            known = set(graph.labels)
            stranger = next(label for label in colours if label not in known)
            raise InputError(f"node {quote(stranger)} has a colour but is not in the graph")
        colours = [colours[label] for label in graph.labels]
    values = np.asarray(colours, dtype=None if hasattr(colours, "dtype") else object)
    if values.shape != (graph.n,):
        raise InputError(f"the graph has {graph.n} nodes, but there are {values.size} colours")
    for v in np.flatnonzero((values != 0) & (values != 1))[:1]:
        raise InputError(
            f"node {quote(graph.labels[v])} has colour {quote(values.tolist()[v])}: give 0 or 1"
        )
    return values.astype(np.int8)
