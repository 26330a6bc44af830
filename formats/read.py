"""From a path to the graphs in it."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import chain

from ..model.graph import Graph
from ..support.arguments import whole
from ..support.errors import InputError
from ..support.files import StrPath
from .adjlist import read_adjlist
from .builtin import NAMES
from .detect import detect_format
from .dimacs import read_dimacs
from .document import read_documents
from .gml import read_gml
from .graph6 import encode_graph6
from .graph6_file import is_code, read_graph6, stream_codes
from .graphml import read_graphml
from .matrix_market import read_matrix_market
from .metis import read_metis
from .names import format_named, format_of_path
from .pajek import read_pajek
from .source import Source, read_source, source_of
from .streams import chunks, name_of, real_path
from .tables.edgelist import read_edgelist

_IF_MISSING = f", and it is none of the built-in graphs: {', '.join(NAMES)}"
_ONE_GRAPH = {
    "adjlist": read_adjlist,
    "dimacs": read_dimacs,
    "metis": read_metis,
    "mtx": read_matrix_market,
}
_SEVERAL_GRAPHS = {
    "gml": read_gml,
    "graph6": read_graph6,
    "graphml": read_graphml,
    "json": read_documents,
    "pajek": read_pajek,
    "sparse6": read_graph6,
}


def read_graph(path: StrPath, *, format: str | None = None, index: int | None = None) -> Graph:
    """The graph in a file, or on standard input for ``-``.

    ``format`` is one of ``FORMATS`` and overrides detection. ``index`` counts from 1, and is
    needed if the file holds several graphs.
    """
    wanted = 1 if index is None else whole("index", index, 1)
    format = None if format is None else format_named(format)
    source = read_source(path, if_missing=_IF_MISSING)
    count, chosen = 0, None
    for count, build in enumerate(_builders(source, format), 1):
        if count == wanted:
            chosen = build
    if chosen is None:
        raise source.error(None, f"there is no graph {wanted} (--index): the file holds {count}")
    if index is None and count > 1:
        raise source.error(
            None,
            f"the file holds {count} graphs: pick one with --index 1 to {count}, "
            "or take them all with `sweep graphs`",
        )
    return replace(chosen(), path=real_path(path))


def read_graphs(path: StrPath, *, format: str | None = None) -> Iterator[Graph]:
    """Every graph in a file, in order."""
    format = None if format is None else format_named(format)
    for build in _builders(read_source(path, if_missing=_IF_MISSING), format):
        yield replace(build(), path=real_path(path))


def graph6_lines(path: StrPath) -> Iterator[bytes]:
    """Every graph in a file as a checked graph6 code, without header or line end.

    A graph6 or sparse6 file is streamed, so it may be of any length.
    """
    name, pieces = name_of(path), chunks(path)
    head = next(pieces, b"")
    if _starts_with_codes(name, head):
        yield from stream_codes(Source(name), chain([head], pieces))
        return
    source = source_of(name, chain([head], pieces))
    for build in _builders(source, None):
        graph = build()
        with source.at(None):
            code = encode_graph6(graph)
        yield code


def _starts_with_codes(name: str, head: bytes) -> bool:
    lines = head[:100_000].splitlines()[:50]
    if not lines or not is_code(lines[0]) or format_of_path(name) in _ONE_GRAPH:
        return False
    try:
        return detect_format(source_of(name, [b"\n".join(lines)])) in ("graph6", "sparse6")
    except InputError:
        return False


def _builders(source: Source, format: str | None) -> Iterator[Callable[[], Graph]]:
    """For each graph in the file a function that builds it, and at least one."""
    if source.text.isspace():
        raise source.error(None, "it is empty")
    format = format or detect_format(source)
    if format not in _SEVERAL_GRAPHS:
        yield partial(_ONE_GRAPH.get(format) or partial(read_edgelist, format=format), source)
        return
    builders = _SEVERAL_GRAPHS[format](source)
    first = next(builders, None)
    if first is None:
        raise source.error(None, f"read as {format}, it holds no graph")
    yield first
    yield from builders
