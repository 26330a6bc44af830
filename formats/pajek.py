"""Pajek networks and projects: sections that each start with a ``*`` line.

networkx reads neither lists of neighbours nor partitions, and merges nodes of the same name.
"""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import compress
from typing import NamedTuple

import numpy as np

from ..model.graph import Array
from ..support.errors import quote
from .declared import number_or_text
from .numbered import counts, indices, joined, numbers_to, weighted_pairs
from .raw import DIRECTIONS, Builder, Carried, RawGraph
from .source import Source
from .tables.cells import nonzero_cells
from .tables.rows import SPACE, Block, Scanner

_HEADING = re.compile(r"^[^\S\n]*+\*[^\S\n]*+(\w*)(.*)\n", re.MULTILINE)
_VERTEX = re.compile(r'(\S+)(?:\s+(?:"(.*?)"(?!\S)|([^"\s]\S*))(?:\s.*)?)?')
_LISTED_VALUES = ("partition", "vector", "permutation")  # each followed by its own *Vertices
_VALUES = (*_LISTED_VALUES, "cluster", "hierarchy")


class _Section(NamedTuple):
    """``body`` is the text below the heading, whose line number is ``line``."""

    line: int
    kind: str
    title: str
    body: str

    def lines(self) -> Iterator[tuple[int, str]]:
        for number, text in enumerate(map(str.strip, self.body.split("\n")), self.line + 1):
            if text and text[0] not in "%#":
                yield number, text

    def blocks(self, source: Source) -> Iterator[Block]:
        in_place = replace(source, text="\n" * self.line + self.body)  # keeps the lines' numbers
        return Scanner(in_place, SPACE, self.line).blocks()


def read_pajek(source: Source) -> Iterator[Builder]:
    """For each network of the file, a function that builds it."""
    network: list[_Section] = []
    values: list[_Section] = []
    sections = _sections(source)
    for section in sections:
        if section.kind in _VALUES:
            listing = next(sections, None) if section.kind in _LISTED_VALUES else None
            if listing and listing.kind != "vertices":
                raise source.error(listing.line, f"expected *Vertices after *{section.kind}")
            if listing:
                values.append(listing._replace(title=section.title.strip('"') or section.kind))
        elif section.kind == "network":
            _require_empty(source, section)
        elif section.kind == "vertices":
            if network:
                yield partial(_graph, source.copy(), network, values)
            network = [section]
            values = []
        elif network:
            network.append(section)
        else:
            raise source.error(section.line, "expected `*Vertices N` before this section")
    if network:
        yield partial(_graph, source.copy(), network, values)


def _sections(source: Source) -> Iterator[_Section]:
    above, *parts = _HEADING.split(source.text)
    titles = list(_Section(0, "", "", above).lines())
    if len(titles) == 1 and parts:
        source.note(f"skipped the title in line {titles[0][0]}")
    else:
        _require_empty(source, _Section(0, "", "", above))
    line = above.count("\n") + 1
    for kind, title, body in zip(parts[::3], parts[1::3], parts[2::3], strict=True):
        yield _Section(line, kind.lower(), title.strip(), body)
        line += body.count("\n") + 1


def _require_empty(source: Source, section: _Section) -> None:
    if first := next(section.lines(), None):
        number, text = first
        raise source.error(number, f"expected `*Vertices N`, but found {quote(text)}")


def _graph(source: Source, network: list[_Section], values: list[_Section]) -> RawGraph:
    vertices, *links = network
    n, *modes = counts(source, vertices.line, vertices.title.split(), "*Vertices N")
    source.require_size(vertices.line, n)
    names = _names(source, vertices, n)
    if not links and 0 < len(names) < n:
        raise source.miscount(vertices.line, "nodes", n, len(names))
    parts = [part for section in links for part in _edges(source, section, n, modes)]
    attributes: dict[str, list[object]] = {}
    for section in values:
        column = [number_or_text(text) for _, text in section.lines()]
        if len(column) == n:
            attributes[section.title] = column
    labels = [names.get(i) or number for i, number in enumerate(numbers_to(n))]
    if len(set(labels)) < n:
        source.note("named the nodes by number, since labels are repeated")
        attributes["label"] = list(labels)
        labels = numbers_to(n)
    return source.graph("pajek", labels, joined(parts), attributes=attributes)


def _names(source: Source, vertices: _Section, n: int) -> dict[int, str]:
    lines = []
    numbers = []
    labels = []
    for line, text in vertices.lines():
        if not (vertex := _VERTEX.fullmatch(text)):
            raise source.error(line, f"the quotation mark in {quote(text)} is not closed")
        lines.append(line)
        numbers.append(vertex[1])
        labels.append(vertex[2] or vertex[3] or "")
    names: dict[int, str] = {}
    nodes = indices(source, numbers, n, lambda position: lines[position]).tolist()
    for line, node, label in zip(lines, nodes, labels, strict=True):
        if node in names:
            raise source.error(line, f"node {node + 1} is declared twice")
        names[node] = label
    return names


def _edges(source: Source, section: _Section, n: int, modes: list[int]) -> Iterator[Array]:
    if section.kind not in ("arcs", "edges", "arcslist", "edgeslist", "matrix"):
        raise source.error(section.line, f"the section {quote('*' + section.kind)} is unknown")
    if section.kind == "matrix":
        source.note(Carried.ENTRIES)
        yield _matrix(source, section, n, modes[0] if modes else 0)
        return
    found = 0
    for block in section.blocks(source):
        if section.kind.startswith("arcs"):
            source.note(DIRECTIONS)
        if section.kind.endswith("list"):
            # Pajek marks an edge of negative weight by a minus before the node.
            fields = [field.removeprefix("-") for field in block.fields]
            rows = indices(source, fields, n, block.line_of).reshape(-1, block.width)
            signs = ("-1" if end[:1] == "-" else "1" for row in block.rows() for end in row[1:])
            source.hand_on(signs)
            yield np.column_stack((np.repeat(rows[:, 0], block.width - 1), rows[:, 1:].ravel()))
            continue
        found += len(block.fields) // block.width
        yield weighted_pairs(source, block, n)
    if re.fullmatch(r"[0-9]{1,30}", section.title) and 0 < found < int(section.title):
        raise source.miscount(section.line, "edges", int(section.title), found)


def _matrix(source: Source, section: _Section, n: int, first_mode: int) -> Array:
    """The rows of a two-mode matrix are the first nodes, and its columns are the others."""
    rows = first_mode or n
    columns = n - first_mode
    parts = [np.empty(0, dtype=bool)]
    for block in section.blocks(source):
        parts.append(nonzero_cells(source, block.fields, block.line_of, numbers=True))
        source.hand_on(compress(block.fields, parts[-1]))
    if (found := sum(map(len, parts))) != rows * columns:
        raise source.miscount(section.line, "entries", rows * columns, found)
    present = np.flatnonzero(np.concatenate(parts))
    return np.column_stack((present // columns, present % columns + first_mode))
