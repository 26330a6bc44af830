"""Writing graphs and colourings, in forms that read back the same."""

import bz2
import gzip
import io
import lzma
import os
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack
from fractions import Fraction
from itertools import chain
from typing import IO, Any, TypeAlias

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
_LARGEST_EXACT_FLOAT = 2**53
_SEPARATORS = {"csv": ",", "tsv": "\t"}
_BARE = re.compile(r"-?\w[\w.:+-]*")
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_XML_ESCAPES = str.maketrans(
    {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;"} | {c: f"&#{ord(c)};" for c in "\t\n\r"}
)

_Attributes: TypeAlias = dict[tuple[str, str], list[Any]]
"""The value at each node, or None, by the attribute's name and its type in GraphML."""


def write_graph(
    path: StrPath,
    graph: Graph,
    *,
    colours: ArrayLike | None = None,
    attributes: Mapping[str, Sequence[object]] | None = None,
) -> None:
    """Write GraphML, CSV, TSV or else an edge list, as the name says.

    Weights are the column or attribute ``weight``. Only GraphML holds the node attributes
    ``colour``, ``stubborn`` and ``thresholds``, and a table is refused if it would lose one of the
    last two. In a table an isolated node is a loop, which reading drops.

    Parameters
    ----------
    path
        The file. A last suffix ``.gz``, ``.bz2`` or ``.xz`` compresses it.
    graph
        The graph. The file that it was read from is never written over.
    colours
        0 or 1 for each node.
    attributes
        For GraphML, further node attributes: a whole number or a text for each node.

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
        own = _node_attributes(graph, values)
        taken = {name for name, _ in own}
        further = {name: each for name, each in (attributes or {}).items() if name not in taken}
        _write(path, _graphml(graph, labels, own | _typed(graph, further)))
    elif format in EDGE_TABLES:
        if graph.stubborn or graph.shares is not None:
            cause = "a table of edges cannot hold stubborn nodes or own thresholds"
            raise InputError(f"cannot write {path}: {cause}; name the file .graphml")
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
    ends: Array | str = "\n"
    if graph.weights is not None:
        header += f"{separator}weight"
        texts, which = _weight_texts(graph)
        ends = np.array([f"{separator}{text}\n" for text in texts], dtype=object)[which]
    first = [labels[v] for v in (graph.edges if graph.m else loops)[0]]
    if separator == " " and cells == labels and not mark and not named_ends(first):
        header = f"# {header}"  # other tools then read the file as it is
    yield header + "\n"
    yield from _lines(graph.edges, cells, "", separator, ends)
    yield from _lines(
        loops, cells, "", separator, "\n" if isinstance(ends, str) else f"{separator}1\n"
    )


def _weight_texts(graph: Graph) -> tuple[list[str], Array]:
    """The different weights as exact text, and which of them each edge has."""
    values, which = np.unique(np.asarray(graph.weights), return_inverse=True)
    return [_exact_text(value * graph.weight_unit) for value in values.tolist()], which


def _exact_text(number: Fraction) -> str:
    """A decimal, which other tools read too, if a float prints so. Otherwise a fraction."""
    if number.denominator == 1 or abs(number) > _LARGEST_EXACT_FLOAT:
        return str(number)
    return repr(float(number)) if Fraction(repr(float(number))) == number else str(number)


def _lines(
    pairs: Array, cells: list[str], start: str, middle: str, end: Array | str
) -> Iterator[str]:
    """A line ``start tail middle head end`` for each pair. One join is faster than many formats."""
    names = np.array(cells, dtype=object)
    for first in range(0, len(pairs), _STEP):
        part = pairs[first : first + _STEP]
        pieces = np.empty((len(part), 4), dtype=object)
        pieces[:, 0] = names[part[:, 0]]
        pieces[:, 1] = middle
        pieces[:, 2] = names[part[:, 1]]
        pieces[:, 3] = (end if isinstance(end, str) else end[first : first + _STEP]) + start
        yield start + "".join(pieces.ravel().tolist()).removesuffix(start)


def _typed(graph: Graph, attributes: Mapping[str, Sequence[object]]) -> _Attributes:
    """The caller's attributes, as whole numbers where they all are, and else as text."""
    found: _Attributes = {}
    for name, values in attributes.items():
        if len(values) != graph.n:
            raise InputError(f"{quote(name)} needs a value for each of the {graph.n} nodes")
        if all(type(value) is int for value in values):
            found[_as_xml(name), "long"] = list(values)
        else:
            texts = [None if value is None else _as_xml(str(value)) for value in values]
            found[_as_xml(name), "string"] = texts
    return found


def _as_xml(text: str) -> str:
    if _NOT_XML.search(text):
        raise InputError(f"XML cannot hold the label {quote(text)}: write CSV instead")
    return text.translate(_XML_ESCAPES)


def _node_attributes(graph: Graph, colours: list[int] | None) -> _Attributes:
    found: _Attributes = {}
    if colours is not None:
        found["colour", "int"] = colours
    if graph.stubborn:
        found["stubborn", "boolean"] = [str(v in graph.stubborn).lower() for v in range(graph.n)]
        found["stubborn_colour", "int"] = list(map(graph.stubborn.get, range(graph.n)))
    if graph.shares is not None:
        found["thresholds", "string"] = [
            pair and " ".join("never" if share is None else str(share) for share in pair)
            for pair in graph.shares
        ]
    return found


def _graphml(graph: Graph, labels: list[str], attributes: _Attributes) -> Iterator[str]:
    names = list(map(_as_xml, labels))
    yield '<?xml version="1.0" encoding="UTF-8"?>\n'
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    for key, kind in attributes:
        yield f'<key id="{key}" for="node" attr.name="{key}" attr.type="{kind}"/>\n'
    ends: Array | str = '"/>\n'
    if graph.weights is not None:
        texts, which = _weight_texts(graph)
        yield f'<key id="weight" for="edge" attr.name="weight" attr.type="{_type_of(texts)}"/>\n'
        closings = [f'"><data key="weight">{text}</data></edge>\n' for text in texts]
        ends = np.array(closings, dtype=object)[which]
    yield '<graph edgedefault="undirected">\n'
    for v, name in enumerate(names):
        values = ((key, column[v]) for (key, _), column in attributes.items())
        data = "".join(f'<data key="{key}">{x}</data>' for key, x in values if x is not None)
        yield f'<node id="{name}">{data}</node>\n'
    yield from _lines(graph.edges, names, '<edge source="', '" target="', ends)
    yield "</graph>\n</graphml>\n"


def _type_of(numbers: list[str]) -> str:
    if any("/" in text for text in numbers):
        return "string"
    return "long" if all(text.lstrip("-").isdecimal() for text in numbers) else "double"
