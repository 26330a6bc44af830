"""UCINET's DL: settings such as ``n=6 format=edgelist1``, perhaps ``labels:``, and ``data:``.

networkx does not read it.
"""

import re
from dataclasses import dataclass
from itertools import compress

import numpy as np

from ..model.graph import Array
from ..support.errors import quote
from .matrices import is_symmetric
from .numbered import indices, numbers_to
from .raw import DIRECTIONS, Carried, RawGraph, as_pairs
from .source import Source
from .tables.cells import nonzero_cells

_DATA = re.compile(r"\bdata\s*+:", re.IGNORECASE)
_LABELS = re.compile(r"\b(?:(\w++)[ \t]++)?labels\s*+:", re.IGNORECASE)
_EMBEDDED = re.compile(r"\b(?:(?:row|col|column)\s++)?labels\s++embedded\s*+:?", re.IGNORECASE)
_SETTING = re.compile(r"\b(n|nm|nr|nc|format|diagonal)\b\s*+=?\s*+(\w{1,30})", re.IGNORECASE)
_FIELD = re.compile(r'"([^"\n]*+)"|([^\s,]++)')
_LAYOUTS = {
    **dict.fromkeys(("fullmatrix", "fm"), "fullmatrix"),
    **dict.fromkeys(("edgelist1", "el1"), "edgelist1"),
    **dict.fromkeys(("nodelist1", "nl1"), "nodelist1"),
}


@dataclass
class _Header:
    n: int
    layout: str
    labels: list[str]
    embedded: bool


class _Spellings:
    """UCINET's labels ignore case. Those that the file declares stay apart all the same."""

    def __init__(self, source: Source, declared: list[str]) -> None:
        self._source = source
        self._declared = set(declared)
        self._first = {label.casefold(): label for label in reversed(declared)}

    def first(self, label: str) -> str:
        """The label as it was first spelled."""
        if label in self._declared:
            return label
        first = self._first.setdefault(label.casefold(), label)
        if first != label:
            self._source.note("read labels that differ only in case as one node")
        return first


def read_ucinet(source: Source) -> RawGraph:
    """Read one network of one mode: a full matrix, a list of edges or lists of neighbours."""
    data = _DATA.search(source.text)
    if data is None:
        raise source.error(None, "the line `data:` is missing")
    header = _header(source, source.text[: data.start()])
    rows = [(line, _fields(text)) for line, text, _ in source.lines(data.end()) if text]
    is_matrix = header.layout == "fullmatrix"
    pairs = _matrix(source, header, rows) if is_matrix else _lists(source, header, rows)
    mirrored = is_matrix and is_symmetric(pairs, header.n)
    if is_matrix and not mirrored:
        source.note(DIRECTIONS)
    labels = header.labels + numbers_to(header.n)[len(header.labels) :]
    if (found := len(set(labels))) != header.n:
        raise source.error(None, f"expected {header.n} different labels, but there are {found}")
    reading = f"UCINET DL, {header.layout}"
    return source.graph("dl", labels, pairs, reading=reading, mirrored=mirrored)


def _fields(text: str) -> list[str]:
    return [quoted or bare for quoted, bare in _FIELD.findall(text)]


def _header(source: Source, text: str) -> _Header:
    text, embedded = _EMBEDDED.subn(" ", text)
    text = re.sub(r"(?i)(\w++)[ \t]++(?=labels\s*+:)", _part_from_labels, text)
    top, *sections = _LABELS.split(text)
    settings = {key.lower(): value.lower() for key, value in _SETTING.findall(top)}
    labels: list[str] = []
    for kind, listed in zip(sections[::2], sections[1::2], strict=True):
        if (kind or "row").lower() == "row":
            labels = _fields(listed)
    layout = _LAYOUTS.get(settings.get("format", "fullmatrix"))
    several = settings.get("nm", "1") != "1"
    if layout is None or several or "nr" in settings or settings.get("diagonal") == "absent":
        known = "one network of one mode, as fullmatrix with its diagonal, edgelist1 or nodelist1"
        raise source.error(None, f"this kind of UCINET DL is not read: give {known}")
    if not settings.get("n", "").isdecimal():
        raise source.error(None, "expected `dl n=NODES` before the data")
    n = int(settings["n"])
    source.require_size(None, n)
    if labels and len(labels) != n:
        raise source.miscount(1, "labels", n, len(labels))
    return _Header(n, layout, labels, bool(embedded))


def _part_from_labels(word: re.Match[str]) -> str:
    """Keep ``row labels:`` together, but put a setting's value on a line of its own."""
    is_kind = word[1].lower() in ("row", "col", "column", "level", "matrix")
    return word[0] if is_kind else word[1] + "\n"


def _matrix(source: Source, header: _Header, rows: list[tuple[int, list[str]]]) -> Array:
    n = header.n
    fields = [(line, text) for line, row in rows for text in row]
    expected = n * n + (2 * n if header.embedded else 0)
    if len(fields) != expected:
        raise source.miscount(1, "fields", expected, len(fields))
    if header.embedded:
        header.labels = [text for _, text in fields[:n]]
        fields = fields[n:]
        node_of = _Spellings(source, header.labels).first
        if [node_of(text) for _, text in fields[:: n + 1]] != header.labels:
            raise source.error(None, "the labels of the rows are not those of the columns")
        del fields[:: n + 1]
    entries = [text for _, text in fields]
    present = nonzero_cells(source, entries, lambda position: fields[position][0], numbers=True)
    source.hand_on(compress(entries, present))
    return np.argwhere(present.reshape(n, n))


def _lists(source: Source, header: _Header, rows: list[tuple[int, list[str]]]) -> Array:
    ends: list[str] = []
    lines: list[int] = []
    known = dict.fromkeys(header.labels)
    spellings = _Spellings(source, header.labels)
    for line, row in rows:
        nodes = row[:2] if header.layout == "edgelist1" else row
        if header.embedded:
            nodes = list(map(spellings.first, nodes))
        known.update(dict.fromkeys(nodes))
        if len(row) > len(nodes) and not _has_weight(source, line, row):
            continue
        for neighbour in nodes[1:]:
            ends += nodes[0], neighbour
            lines.append(line)
        if header.layout == "edgelist1" and len(row) > 1:
            source.hand_on(row[2:] or [None])
    if not header.embedded:
        return indices(source, ends, header.n, lambda i: lines[i // 2]).reshape(-1, 2)
    if len(known) > header.n:
        raise source.miscount(1, "nodes", header.n, len(known))
    header.labels = list(known)
    index = {label: v for v, label in enumerate(known)}
    return as_pairs([index[end] for end in ends])


def _has_weight(source: Source, line: int, row: list[str]) -> bool:
    """Whether the value after two nodes is other than 0."""
    if len(row) > 3:
        raise source.error(line, f"expected two nodes and a value, not {quote(row)}")
    source.note(Carried.WEIGHTS)
    return bool(nonzero_cells(source, row[2:], lambda _: line, numbers=True)[0])
