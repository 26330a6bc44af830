"""From whatever the user has (a name, a file, networkx, an array) to a graph and a colouring."""

import os
from collections.abc import Hashable, Mapping
from typing import Any, TypeAlias

import numpy as np

from .builtin import builtin_graph, is_builtin
from .errors import InputError, quote
from .graph import Array, Graph

GraphLike: TypeAlias = Any
"""A Graph, a built-in name, a path, ``-`` for stdin, a networkx graph, or pairs of labels."""


def graph(source: GraphLike, *, format: str | None = None, index: int | None = None) -> Graph:
    """Load a graph. ``format`` overrides detection; ``index`` picks one of several, from 1.

    A file of the same name wins over a built-in name.
    """
    if isinstance(source, Graph):
        return source
    if isinstance(source, str) and is_builtin(source) and not os.path.isfile(source):
        return builtin_graph(source)
    if isinstance(source, str | os.PathLike):
        from .formats import read_graph

        return read_graph(source, format=format, index=index)
    if hasattr(source, "is_multigraph"):
        return Graph.from_networkx(source)
    return _from_edges(source)


def _from_edges(source: Any) -> Graph:
    refusal = InputError(
        f"graph={quote(source)} is not a graph: give a name, a path, a networkx graph, "
        "or edges as m pairs"
    )
    if hasattr(source, "__array__"):
        source = np.asarray(source)
        if source.size and (source.ndim != 2 or source.shape[1] != 2):
            raise refusal
        if source.dtype.kind in "iu":
            labels, ends = np.unique(source, return_inverse=True)
            return Graph.from_pairs(labels.tolist(), ends)
        source = source.tolist()
    index: dict[Hashable, int] = {}
    try:
        pairs = [
            (index.setdefault(u, len(index)), index.setdefault(v, len(index))) for u, v in source
        ]
    except (TypeError, ValueError):
        raise refusal from None
    if all(isinstance(label, int) for label in index):  # as for an array: in increasing order
        names: list[Any] = list(index)
        labels = sorted(names)
        rank = {label: i for i, label in enumerate(labels)}
        return Graph.from_pairs(labels, [(rank[names[u]], rank[names[v]]) for u, v in pairs])
    return Graph.from_pairs(list(index), pairs)


def colouring(graph: Graph, colours: Any = None, attribute: str | None = None) -> Array | None:
    """A colouring as an array of 0 and 1, or None if none is given.

    ``colours`` is a two-column file, a mapping from labels, or a sequence in node order.
    ``attribute`` names a node attribute with two values.
    """
    if attribute is not None:
        from .formats import attribute_colours

        if colours is not None:
            raise InputError("give the colours or a colour attribute, not both")
        return attribute_colours(graph, attribute)
    if colours is None:
        return None
    if isinstance(colours, str | os.PathLike):
        from .formats import read_colours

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
