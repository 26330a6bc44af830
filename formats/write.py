"""Writing graphs and colourings, in forms that read back the same."""

import bz2
import gzip
import io
import lzma
import os
import re
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from itertools import chain
from typing import IO

import numpy as np
from numpy.typing import ArrayLike

from ..model.graph import Array, Graph
from ..support.errors import InputError, quote
from ..support.files import StrPath, atomic_write, require_writable
from .escapes import MARK, escape, needs_escape
from .names import EDGE_TABLES, format_of_path
from .tables.column_names import named_ends

_STEP = 100_000  # edges that are written at a time
_GZIP_LEVEL = 3  # higher levels take far longer on lists of edges, and save little
_SEPARATORS = {"csv": ",", "tsv": "\t"}
_BARE = re.compile(r"-?\w[\w.:+-]*")
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_XML_ESCAPES = str.maketrans(
    {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;"} | {c: f"&#{ord(c)};" for c in "\t\n\r"}
)


def write_graph(path: StrPath, graph: Graph, *, colours: ArrayLike | None = None) -> None:
    """Write GraphML, CSV, TSV or else an edge list, as the name says.

    Only GraphML holds the colours, as the node attribute ``colour``. In the other formats an
    isolated node is a loop, which reading drops.

    Parameters
    ----------
    path
        The file. A last suffix ``.gz``, ``.bz2`` or ``.xz`` compresses it.
    graph
        The graph. The file that it was read from is never written over.
    colours
        0 or 1 for each node.

    Examples
    --------
    >>> sb.formats.write_graph("path.csv", sb.graph("path:3"))
    >>> sb.graph("path.csv").m
    2
    """
    require_writable(path, inputs=[graph])
    format = format_of_path(os.fspath(path)) or "edgelist"
    labels = graph.names
    values = None if colours is None else _checked(graph, colours)
    if format == "graphml":
        _write(path, _graphml(graph, labels, values))
    elif format in EDGE_TABLES:
        if not labels:
            raise InputError(f"cannot write {path}: a table cannot hold a graph without nodes")
        _write(path, _edge_table(graph, labels, _SEPARATORS.get(format, " ")))
    else:
        raise InputError(
            f"cannot write {path}: {format} is only read; name the file .graphml, .csv or .edges"
        )


def write_colours(path: StrPath, graph: Graph, colours: ArrayLike) -> None:
    """Write a table of nodes and colours: with tabs for ``.tsv``, and otherwise with commas.

    Parameters
    ----------
    path
        The file. A last suffix ``.gz``, ``.bz2`` or ``.xz`` compresses it.
    graph
        The graph. The file that it was read from is never written over.
    colours
        0 or 1 for each node.

    Examples
    --------
    >>> from pathlib import Path
    >>> sb.formats.write_colours("colours.csv", sb.graph("path:2"), [1, 0])
    >>> Path("colours.csv").read_text().split()
    ['node,colour', '0,1', '1,0']
    """
    require_writable(path, inputs=[graph])
    separator = "\t" if format_of_path(os.fspath(path)) == "tsv" else ","
    cells, mark = _cells(graph.names)
    pairs = zip(cells, _checked(graph, colours), strict=True)
    rows = (f"{cell}{separator}{colour}\n" for cell, colour in pairs)
    _write(path, chain([f"node{mark}{separator}colour\n"], rows))


def _checked(graph: Graph, colours: ArrayLike) -> list[int]:
    values = np.asarray(colours)
    if values.shape != (graph.n,) or not np.isin(values, (0, 1)).all():
        raise InputError(f"colours must be 0 or 1 for each of the {graph.n} nodes")
    return list(values.astype(np.int8).tolist())


def _write(path: StrPath, parts: Iterable[str]) -> None:
    with atomic_write(path) as file, ExitStack() as stack:
        stream: IO[bytes] | io.BufferedIOBase = file
        match os.path.splitext(path)[1].lower():
            case ".gz":
                stream = stack.enter_context(gzip.GzipFile("", "wb", _GZIP_LEVEL, file, mtime=0))
            case ".bz2":
                stream = stack.enter_context(bz2.BZ2File(file, "wb"))
            case ".xz":
                stream = stack.enter_context(lzma.LZMAFile(file, "wb", preset=1))
        for part in parts:
            stream.write(part.encode())


def _cells(labels: list[str], *, escaped: bool = False) -> tuple[list[str], str]:
    """The labels as fields of a table, and what its header must add if they are escaped."""
    if not escaped and all(map(str.isalnum, labels)):
        return labels, ""
    escaped = escaped or any(map(needs_escape, labels))
    if escaped:
        return [_cell(escape(label)) for label in labels], MARK
    return [_cell(label) for label in labels], ""


def _cell(text: str) -> str:
    return text if _BARE.fullmatch(text) else '"' + text.replace('"', '""') + '"'


def _edge_table(graph: Graph, labels: list[str], separator: str) -> Iterator[str]:
    # A row that repeats the header is skipped in reading, so no edge may look like it.
    cells, mark = _cells(labels, escaped="source" in labels)
    lone = np.flatnonzero(graph.degrees == 0)
    loops = np.column_stack((lone, lone))
    header = separator.join(_cell(name + mark) for name in ("source", "target"))
    first = [labels[v] for v in (graph.edges if graph.m else loops)[0]]
    if separator == " " and cells == labels and not mark and not named_ends(first):
        header = f"# {header}"  # other tools then read the file as it is
    yield header + "\n"
    for pairs in (graph.edges, loops):
        yield from _lines(pairs, cells, "", separator, "\n")


def _lines(pairs: Array, cells: list[str], start: str, middle: str, end: str) -> Iterator[str]:
    """A line ``start tail middle head end`` for each pair. One join is faster than many formats."""
    names = np.array(cells, dtype=object)
    for first in range(0, len(pairs), _STEP):
        part = pairs[first : first + _STEP]
        pieces = np.empty((len(part), 4), dtype=object)
        pieces[:, 0] = names[part[:, 0]]
        pieces[:, 1] = middle
        pieces[:, 2] = names[part[:, 1]]
        pieces[:, 3] = end + start
        yield start + "".join(pieces.ravel().tolist()[:-1]) + end


def _graphml(graph: Graph, labels: list[str], colours: list[int] | None) -> Iterator[str]:
    for label in labels:
        if _NOT_XML.search(label):
            raise InputError(f"XML cannot hold the label {quote(label)}: write CSV instead")
    names = [label.translate(_XML_ESCAPES) for label in labels]
    yield '<?xml version="1.0" encoding="UTF-8"?>\n'
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    if colours is not None:
        yield '<key id="colour" for="node" attr.name="colour" attr.type="int"/>\n'
    yield '<graph edgedefault="undirected">\n'
    for v, name in enumerate(names):
        data = "" if colours is None else f'<data key="colour">{colours[v]}</data>'
        yield f'<node id="{name}">{data}</node>\n'
    yield from _lines(graph.edges, names, '<edge source="', '" target="', '"/>\n')
    yield "</graph>\n</graphml>\n"
