"""From a path to the graphs in it."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain
from typing import Unpack

from ..model.graph import Graph
from ..support.arguments import whole
from ..support.errors import InputError, quote
from ..support.files import StrPath
from ..support.keywords import checks_keywords
from .archives import Member, graphs_among, members_of, with_their_nodes
from .builtin import NAMES
from .data import read_json, read_literal
from .detect import data_format, detect_format
from .dimacs import read_dimacs
from .dot import read_dot
from .finish import simple_graph, with_node_options
from .gexf import read_gexf
from .gml import read_gml
from .graph6 import encode_graph6
from .graph6_file import is_code, read_graph6, stream_codes
from .graphml import read_graphml
from .matrix_market import read_matrix_market
from .metis import read_metis
from .names import CONTAINERS, LAYOUTS, MARKED
from .options import WAY_OUT, Column, EachGraphOptions, NetworkOptions, ReadOptions, Told
from .pajek import read_pajek
from .raw import Builder, RawGraph
from .source import Source, decoded
from .streams import chunks, name_of, real_path
from .tables.read import read_table
from .ucinet import read_ucinet

_IF_MISSING = f", and it is none of the built-in graphs: {', '.join(NAMES)}"
_MOST_LISTED = 10  # members of an archive, in a message
_ONE_GRAPH = {
    "dimacs": read_dimacs,
    "dl": read_ucinet,
    "gexf": read_gexf,
    "metis": read_metis,
    "mtx": read_matrix_market,
}
_SEVERAL_GRAPHS = {
    "dot": read_dot,
    "gml": read_gml,
    "graph6": read_graph6,
    "graphml": read_graphml,
    "pajek": read_pajek,
    "sparse6": read_graph6,
}
_DATA = {"json": read_json, "python": read_literal}


@checks_keywords
def read_graph(
    path: StrPath,
    *,
    format: str | None = None,
    index: int | None = None,
    columns: Sequence[Column] | None = None,
    header: bool | None = None,
    separator: str | None = None,
    nonzero: Column | None = None,
    skip: int | None = None,
    **network: Unpack[NetworkOptions],
) -> Graph:
    """The graph in a file. What reading changed is in its ``notes``.

    Parameters
    ----------
    path
        The file, or ``-`` for standard input.
    format, index, columns, header, separator, nonzero, skip, network
        How to read it, as for ``switchbound.graph``.

    Examples
    --------
    >>> from pathlib import Path
    >>> _ = Path("contacts.txt").write_text("20 ann bob\\n40 bob cy\\n")
    >>> sb.formats.read_graph("contacts.txt", columns=(2, 3)).labels
    ['ann', 'bob', 'cy']
    """
    wanted = 1 if index is None else whole("index", index, 1)
    options = ReadOptions(
        format=format,
        columns=columns,
        header=header,
        separator=separator,
        nonzero=nonzero,
        skip=skip,
        index=index,
        **network,
    )
    told = Told.of(options)
    name = name_of(path)
    members = with_their_nodes(members_of(name, chunks(path, if_missing=_IF_MISSING)))
    if index is None:
        members = graphs_among(members)
    if len(members) > 1:
        member = _chosen_member(name, members, None if index is None else wanted)
        source = member.open()
        raw = _chosen_graph(source, told, None, remedy="unpack it")
    else:
        source = members[0].open()
        raw = _chosen_graph(source, told, None if index is None else wanted)
    graph = _finished(raw, source, options)
    return replace(graph, path=real_path(path), name=os.path.basename(name))


def _chosen_member(name: str, members: list[Member], index: int | None) -> Member:
    if index is not None and index <= len(members):
        return members[index - 1]
    listed = enumerate(members[:_MOST_LISTED], 1)
    choices = ", or ".join(f"--index {i} for {quote(member.name)}" for i, member in listed)
    more = ", and so on" if len(members) > _MOST_LISTED else ""
    raise InputError(f"{name}: it holds {len(members)} files or sheets: give {choices}{more}")


def _chosen_graph(source: Source, told: Told, index: int | None, remedy: str = "") -> RawGraph:
    count = 0
    chosen = None
    for count, build in enumerate(builders(source, told), 1):
        if count == (index or 1):
            chosen = build
    if chosen is None:
        raise source.error(None, f"there is no graph {index} (--index): the file holds {count}")
    if index is None and count > 1:
        remedy = remedy or f"pick one with --index 1 to {count}"
        cause = f"the file holds {count} graphs: {remedy}, or take them all with `sweep graphs`"
        raise source.error(None, cause)
    return chosen()


@checks_keywords
def read_graphs(
    path: StrPath, *, format: str | None = None, **reading: Unpack[EachGraphOptions]
) -> Iterator[Graph]:
    """Every graph in a file, in order.

    Parameters
    ----------
    path
        The file, or ``-`` for standard input.
    format, reading
        How to read it, as for ``switchbound.graph``, but without ``index``.

    Examples
    --------
    >>> from pathlib import Path
    >>> _ = Path("two.g6").write_text("A_\\nBw\\n")
    >>> [graph.m for graph in sb.formats.read_graphs("two.g6")]
    [1, 3]
    """
    told = Told.of(ReadOptions(format=format, index=None, **reading))
    for source, raw in _all_graphs(name_of(path), chunks(path, if_missing=_IF_MISSING), told):
        yield replace(_finished(raw, source, reading), path=real_path(path))


@checks_keywords
def graph6_lines(
    path: StrPath, *, format: str | None = None, **reading: Unpack[EachGraphOptions]
) -> Iterator[bytes]:
    """Every graph in a file as a checked graph6 code, without header or line end.

    A graph6 or sparse6 file is streamed, so it may be of any length.

    Parameters
    ----------
    path
        The file, of any format, or ``-`` for standard input.
    format, reading
        How to read it, as for ``switchbound.graph``, but without ``index``.

    Examples
    --------
    >>> from pathlib import Path
    >>> _ = Path("triangle.txt").write_text("a b\\nb c\\nc a\\n")
    >>> list(sb.formats.graph6_lines("triangle.txt"))
    [b'Bw']
    """
    told = Told.of(ReadOptions(format=format, index=None, **reading))
    name = name_of(path)
    pieces = chunks(path)
    head = next(pieces, b"")
    plain = all(value is None for value in reading.values())
    if plain and told.format in (None, "graph6", "sparse6") and _starts_with_codes(name, head):
        yield from stream_codes(Source(name), chain([head], pieces))
        return
    for source, raw in _all_graphs(name, chain([head], pieces), told):
        graph = _finished(raw, source, reading)
        with source.at(None):
            code = encode_graph6(graph)
        yield code


def _all_graphs(name: str, data: Iterator[bytes], told: Told) -> Iterator[tuple[Source, RawGraph]]:
    for member in graphs_among(with_their_nodes(members_of(name, data))):
        source = member.open()
        for build in builders(source, told):
            yield source, build()


def _starts_with_codes(name: str, head: bytes) -> bool:
    lines = head[:100_000].splitlines()[:50]
    if not lines or not is_code(lines[0]):
        return False
    try:
        return detect_format(decoded(Source(name), [b"\n".join(lines)])) in ("graph6", "sparse6")
    except InputError:
        return False


def builders(source: Source, told: Told) -> Iterator[Builder]:
    """For each graph in the text a function that builds it, and at least one."""
    if told.weights is not None:
        source = replace(source, values=[])
    if told.skip:
        source = source.below(told.skip)
    if source.text.isspace():
        raise source.error(None, "it is empty")
    if told.format in CONTAINERS:
        if source.container != told.format:
            raise source.error(None, f"this is no {told.format} file")
        told = replace(told, format=None)
    format = _format_of(source, told)
    if format is None:
        yield partial(read_table, source, told)
    elif format in LAYOUTS or (format == "metis" and told.about_a_table and not told.format):
        chosen = format if format in LAYOUTS and not told.rows_are_edges else None
        yield partial(read_table, source, replace(told, format=chosen))
    else:
        yield from _marked_builders(source, told, format)


def _format_of(source: Source, told: Told) -> str | None:
    if told.format in MARKED:
        return told.format
    if told.laid_out and told.skip is not None:
        return None
    if told.format is None and not told.laid_out:
        return detect_format(source)
    return data_format(source)  # a layout is that of lists in JSON too


def _marked_builders(source: Source, told: Told, format: str) -> Iterator[Builder]:
    if format in _DATA and told.skip is None:
        return _DATA[format](source, replace(told, format=None) if told.format in _DATA else told)
    if told.about_a_table:
        options = replace(told, format=None).as_flags()
        cause = f"{options} goes with a table, and this is {MARKED[format]}"
        raise source.error(None, cause if told.format in MARKED else f"{cause}. {WAY_OUT}")
    if format in _ONE_GRAPH:
        return iter([partial(_ONE_GRAPH[format], source)])
    several = _SEVERAL_GRAPHS[format](source)
    first = next(several, None)
    if first is None:
        raise source.error(None, f"read as {format}, it holds no graph")
    return chain([first], several)


def _finished(raw: RawGraph, source: Source, options: NetworkOptions) -> Graph:
    """The graph, with a ``reading`` that says where in its file it was, and its last notes."""
    with source.at(None):
        graph = simple_graph(raw, options)
    graph = with_node_options(graph, options)
    reading = graph.reading or MARKED[graph.format]
    if source.container == "xlsx":
        return replace(graph, format="xlsx", reading=f"the sheet {quote(source.member)}: {reading}")
    if source.container:
        reading = f"the file {quote(source.member)} of the archive: {reading}"
    return replace(graph, reading=reading)
