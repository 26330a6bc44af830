"""From whatever the user has (a name, a file, networkx, an array) to a graph."""

import os
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, Protocol, TypeAlias

from ..model.graph import Graph
from ..support.errors import InputError, quote, warn
from ..support.files import StrPath
from .builtin import builtin_graph, graph6_graph, is_builtin
from .colouring import ColoursLike, colouring
from .finish import require_weights_kept, simple_graph, with_node_options
from .options import Column, ReadOptions, StubbornLike, ThresholdsLike, Told
from .raw import RawGraph

__all__ = ["ColoursLike", "GraphLike", "ReadOptions", "colouring", "graph"]


class _NetworkxGraph(Protocol):
    def is_multigraph(self) -> bool: ...


class _IgraphGraph(Protocol):
    def get_edgelist(self) -> list[tuple[int, int]]: ...


class _SparseMatrix(Protocol):
    def tocoo(self) -> object: ...


class _ArrayOrFrame(Protocol):
    def __array__(self) -> Any: ...


GraphLike: TypeAlias = (
    Graph
    | StrPath
    | _NetworkxGraph
    | _IgraphGraph
    | _SparseMatrix
    | _ArrayOrFrame
    | Iterable[Iterable[Hashable]]
    | Mapping[Any, Iterable[Hashable]]
)
"""Whatever ``graph`` takes."""


def graph(
    source: GraphLike,
    *,
    format: str | None = None,
    index: int | None = None,
    columns: Sequence[Column] | None = None,
    header: bool | None = None,
    separator: str | None = None,
    nonzero: Column | None = None,
    skip: int | None = None,
    weights: Column | None = None,
    merge: str | None = None,
    stubborn: StubbornLike | None = None,
    thresholds: ThresholdsLike | None = None,
) -> Graph:
    """The simple undirected graph that a name, a file or an object stands for.

    What could mean several graphs is refused, with the options that read each. What reading
    changed is in ``notes``, and is also given as a ``SwitchboundWarning``. A ``Graph`` that is
    passed on does not warn again.

    Parameters
    ----------
    source
        A built-in name such as ``"karate"`` or ``"grid:3,4"``; a graph6 code; a path, or ``"-"``
        for standard input; a graph of networkx, igraph or graph-tool; edges as pairs, an array or
        a data frame; an adjacency matrix, dense or sparse; or a dict of neighbours. A file wins
        over a name or a code.
    format
        The format of the file or the layout of the table, one of ``formats.FORMATS``. By default
        the content tells.
    index
        Which of a file's several graphs, sheets or members to read, from 1.
    columns
        The two columns that hold the ends of an edge, by name or by number from 1.
    header
        Whether the first row of the file names the columns.
    separator
        What separates the fields of the file: ``"comma"``, ``"semicolon"``, ``"tab"``, ``"pipe"``
        or ``"space"``.
    nonzero
        A column, by name or number, in which 0 says that the row is no edge.
    skip
        How many lines of the file stand above the table or its header. With ``columns`` and
        ``header``, this says how the table is laid out, however it looks.
    weights
        The column or edge attribute that holds the weights, by name or number. In a matrix, and
        wherever an edge has one value, that is ``"weight"``. By default weights are dropped.
    merge
        ``"sum"`` adds the weights of repeated and reversed edges. By default they must be equal.
    stubborn
        The nodes that never switch: a list, or a dict with each one's colour or None. Or a file,
        a Boolean node attribute, or text such as ``"Medici=1,Strozzi"``.
    thresholds
        The share of its degree that a node needs in conflict, or the two shares to leave colour 0
        and colour 1, where None is never. Give them for all nodes, or in a dict by node, a file or
        a node attribute. Other nodes follow λ.

    Examples
    --------
    >>> sb.graph("karate").m
    78
    >>> sb.graph([("ann", "bob"), ("bob", "cy")]).labels
    ['ann', 'bob', 'cy']
    >>> sb.graph([[0, 1, 1], [1, 0, 0], [1, 0, 0]]).reading
    'an adjacency matrix; it is 3 by 3'
    >>> club = sb.graph("karate", weights="weight", stubborn={0: 0, 33: 1})
    >>> int(club.weights.sum()), club.stubborn
    (231, {0: 0, 33: 1})
    """
    options = ReadOptions(
        format=format,
        index=index,
        columns=columns,
        header=header,
        separator=separator,
        nonzero=nonzero,
        skip=skip,
        weights=weights,
        merge=merge,
        stubborn=stubborn,
        thresholds=thresholds,
    )
    loaded = _graph(source, options)
    if loaded.notes and not isinstance(source, Graph):
        warn("; ".join(loaded.notes))
    return loaded


def _graph(source: GraphLike, options: ReadOptions) -> Graph:
    """The readers are imported here, since a built-in graph should not wait for them."""
    if isinstance(source, os.PathLike) or (isinstance(source, str) and _is_a_path(source)):
        from .read import read_graph

        return read_graph(source, **options)
    if options.get("index") is not None:
        raise InputError("options such as index go with a file, and this graph is none")
    told = Told.of(options)
    if isinstance(source, Graph | str):
        told.require_none()
    if isinstance(source, Graph):
        require_weights_kept(source, options)
        return with_node_options(source, options)
    raw = _named_graph(source) if isinstance(source, str) else _object_graph(source, told)
    name = source if isinstance(source, str) else ""
    return with_node_options(replace(simple_graph(raw, options), name=name), options)


def _is_a_path(text: str) -> bool:
    """A file wins over a name, and even a folder wins over a graph6 code."""
    if is_builtin(text):
        return os.path.isfile(text)
    from .graph6_file import is_code

    return os.path.lexists(text) or not (text.isascii() and is_code(text.encode()))


def _named_graph(text: str) -> RawGraph:
    if is_builtin(text):
        return builtin_graph(text)
    raw = graph6_graph(text)
    # A word such as Graphs is a code by chance, and may have been meant as a file.
    note = f"read {quote(text)} as a {raw.format} code, since there is no such file"
    return replace(raw, notes=[note])


def _object_graph(source: object, told: Told) -> RawGraph:
    from .advice import read_or_advise
    from .objects import object_graph

    if isinstance(source, Iterator):
        source = list(source)  # a doubt has it read again
    return read_or_advise(partial(object_graph, source), told, Told.as_keywords)
