"""From a colouring as the user holds it to an array of 0 and 1."""

import os
from collections.abc import Hashable, Iterable, Mapping, Set
from decimal import Decimal
from numbers import Real
from typing import Any, TypeAlias

import numpy as np

from ..model.graph import Array, Graph, is_missing
from ..support.errors import InputError, quote
from ..support.files import StrPath
from .tables.column_names import COLOUR_COLUMNS, NODE_COLUMNS, plain_name

ColoursLike: TypeAlias = StrPath | Mapping[Any, object] | Iterable[object]
"""A file, a mapping or a series from labels to colours, or the colours in the order of nodes."""


def colouring(
    graph: Graph, colours: ColoursLike | None = None, attribute: str | None = None
) -> Array | None:
    """A colouring as an array of 0 and 1, or None if none is given.

    ``attribute`` names a node attribute with two values.
    """
    if attribute is not None:
        if colours is not None:
            raise InputError("give the colours or a colour attribute, not both")
        from .colours import attribute_colours

        return attribute_colours(graph, attribute)
    if colours is None:
        return None
    if isinstance(colours, str | os.PathLike):
        from .colours import read_colours

        return read_colours(colours, graph)
    return _zeros_and_ones(graph, _in_node_order(graph, colours))


def _in_node_order(graph: Graph, colours: Any) -> Array | list[Any]:
    if hasattr(colours, "columns") and hasattr(colours, "iloc"):
        colours = _series_of(colours)
    if isinstance(colours, Mapping):
        return _by_label(graph, colours.items())
    if hasattr(colours, "iloc"):
        return _by_index(graph, colours.index.tolist(), colours.tolist())
    if hasattr(colours, "__array__"):
        array = np.asarray(colours)
        if array.ndim == 2 and array.size == graph.n and 1 in array.shape:
            array = array.ravel()
        if array.ndim == 1 and array.dtype.kind in "biuf":
            return array
        colours = array.tolist()
    if not isinstance(colours, Iterable):
        raise InputError(f"colours={quote(colours)} is not allowed: give a colour for each node")
    values = list(colours)
    widths = {len(value) if isinstance(value, tuple | list) else 0 for value in values}
    if widths == {2}:  # as from G.nodes(data="club")
        return _by_label(graph, values)
    if isinstance(colours, Set):
        raise InputError("a set of colours has no order: give a list, or a dict by node")
    return [value[0] for value in values] if widths == {1} else values


def _series_of(frame: Any) -> Any:
    """A frame's only column, or its column of colours by its column of nodes."""
    words = [plain_name(str(name)) for name in frame.columns]
    if len(words) == 1:
        return frame.iloc[:, 0]
    colour = next((i for i, word in enumerate(words) if word in COLOUR_COLUMNS), None)
    node = next((words.index(word) for word in NODE_COLUMNS if word in words), None)
    if len(words) == 2 and (node is not None or (colour is None and frame.index.dtype.kind == "i")):
        node = node or 0
        colour = 1 - node
    if colour is None:
        raise InputError("which column has the colours? Give it alone, with the nodes as its index")
    if node is None:
        return frame.iloc[:, colour]
    return frame.set_index(frame.columns[node])[frame.columns[colour]]


def _by_index(graph: Graph, index: list[Hashable], values: list[Any]) -> list[Any]:
    """A series by its index. The index 0, 1, … that pandas gives by default may be no labels."""
    default = index == list(range(len(index)))
    if default and set(map(str, index)) != set(graph.names):
        return values
    return _by_label(graph, zip(index, values, strict=True))


def _by_label(graph: Graph, items: Iterable[tuple[Any, Any]]) -> list[Any]:
    """The colour of each node. A key that is no label may be one as text: 7 for ``"7"``."""
    index = {label: v for v, label in enumerate(graph.labels)}
    by_name = {name: v for v, name in enumerate(graph.names)}
    found: dict[int, Any] = {}
    strangers = []
    for key, colour in items:
        v = index.get(key) if isinstance(key, Hashable) and not is_missing(key) else None
        if v is None:
            v = by_name.get(str(key))
        if v is None:
            strangers.append(key)
        elif v in found and str(found[v]) != str(colour):
            raise InputError(f"node {quote(graph.labels[v])} has two colours")
        else:
            found[v] = colour
    for v, label in enumerate(graph.labels):
        if v not in found:
            raise InputError(f"node {quote(label)} has no colour")
    if strangers:
        raise InputError(f"node {quote(strangers[0])} has a colour but is not in the graph")
    return [found[v] for v in range(graph.n)]


def _zeros_and_ones(graph: Graph, values: Array | list[Any]) -> Array:
    if len(values) != graph.n:
        raise InputError(f"the graph has {graph.n} nodes, but there are {len(values)} colours")
    if isinstance(values, np.ndarray):
        if ((values == 0) | (values == 1)).all():
            return values.astype(np.int8)
        values = list(values.tolist())
    try:
        distinct = list(dict.fromkeys(values))
    except TypeError:
        distinct = values
    for value in distinct:
        if not is_missing(value) and not isinstance(value, str | Real | np.bool_ | Decimal):
            raise _wrong_colour(graph, values, value)
    known = [value for value in distinct if not is_missing(value)]
    if not any(isinstance(value, str) for value in known):
        others = [value for value in known if value not in (0, 1)]
        if not others and len(known) == len(distinct):
            return np.array(values).astype(np.int8)
        # 0 beside 2, or 2 alone, is more likely a part of three colours than a choice of two.
        if others and others != [-1] and (0 in known or len(known) == 1):
            raise _wrong_colour(graph, values, others[0])
    from .colours import two_colours

    texts = ["" if is_missing(value) else str(value).strip() for value in values]
    return two_colours(graph, texts, lambda _, cause: InputError(cause))


def _wrong_colour(graph: Graph, values: list[Any], colour: object) -> InputError:
    v = next(v for v, value in enumerate(values) if value is colour)
    allowed = "give 0 and 1, −1 and 1, 1 and 2, or two words"
    return InputError(f"node {quote(graph.labels[v])} has colour {quote(colour)}: {allowed}")
