"""A text that is split into rows, before anything is known about their meaning."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from ..names import EDGE_TABLES
from ..options import Told
from ..raw import DIRECTIONS
from ..source import Source
from .column_names import lettered_ends, named_ends
from .rows import Row, Scanner
from .separator import scanner_for

SAMPLE = 100
"""The rows that every guess starts from. A guess that they bear out is held against all rows."""

LONG_SAMPLE = 2000  # rows, where a guess rests on labels that occur twice
_KONECT_KIND = re.compile(r"%\s*(sym|asym|bip|bipartite|(?:un)?directed)(?:[\s,;]+[\w-]+)?[\s,;]*")
_KONECT_COUNTS = re.compile(r"%\s*(\d{1,30})(?:[\s,;]+(\d{1,30})[\s,;]+(\d{1,30}))?[\s,;]*")
_SNAP_COUNTS = re.compile(r"#\s*nodes:\s*(\d{1,30})[\s,;]+edges:\s*(\d{1,30})\b")


@dataclass
class Preamble:
    """What the comments above an edge list of SNAP or KONECT declare.

    ``nodes`` and ``edges`` stand in ``line``. KONECT numbers each side from 1. The last comment
    gives ``names``, if it has one for each column.
    """

    konect: bool = False
    bipartite: bool = False
    line: int = 0
    edges: int | None = None
    nodes: int | None = None
    sides: tuple[int, int] | None = None
    names: list[str] | None = None
    ends: tuple[int, int] | None = None

    @property
    def says_edges(self) -> bool:
        """Whether the comments say that the rows are edges."""
        return self.konect or self.ends is not None

    def read(self, source: Source, line: int, comment: str) -> None:
        """Take in what a comment in lower case declares."""
        if kind := _KONECT_KIND.fullmatch(comment):
            self.konect = True
            self.bipartite = kind[1].startswith("bip")
            if kind[1] in ("asym", "directed"):
                source.note(DIRECTIONS)
        elif self.konect and not self.line and (counts := _KONECT_COUNTS.fullmatch(comment)):
            self.line, self.edges = line, int(counts[1])
            if counts[2]:
                self.sides = int(counts[2]), int(counts[3])
                self.nodes = sum(self.sides) if self.bipartite else max(self.sides)
        elif counts := _SNAP_COUNTS.match(comment):
            self.line, self.nodes, self.edges = line, int(counts[1]), int(counts[2])
        elif comment.startswith("# directed graph"):
            source.note(DIRECTIONS)


class Table:
    """A file's separator, its first ``rows``, the ``comments`` above them, and the options."""

    def __init__(self, source: Source, told: Told) -> None:
        self.source = source
        self.told = told
        named = told.format if told.format in EDGE_TABLES else source.suggested_format()
        scanner = scanner_for(source, named, told.separator)
        self.separator = scanner.separator
        self.format = named if named in EDGE_TABLES else "edgelist"
        if self.format == "edgelist" and self.separator in ",;":
            self.format = "csv"
        self.rows = list(islice(scanner.rows(), SAMPLE))
        if not self.rows:
            raise source.error(None, "there are no edges here, only comments and empty rows")
        self.width = max(len(row.fields) for row in self.rows)
        self.comments = [found for found in scanner.comments if found[0] < self.rows[0].line]

    @cached_property
    def preamble(self) -> Preamble:
        """What the comments above the first row declare."""
        found = Preamble()
        for line, comment in self.comments:
            found.read(self.source, line, comment.lower())
        names = re.findall(r"[^\s,;|]+", self.comments[-1][1].lstrip("#%")) if self.comments else []
        if len(names) == len(self.rows[0].fields):
            found.names = names
            found.ends = named_ends(names) or lettered_ends(names)
        self.source.require_size(found.line, found.nodes or 0, found.edges or 0)
        return found

    def offset(self, first: int) -> int:
        """Where the text goes on after ``first`` rows."""
        return self.rows[first - 1].end if first else self.rows[0].start

    def scanner(self, first: int = 0) -> Scanner:
        """A scanner that starts after ``first`` rows."""
        return Scanner(self.source, self.separator, self.offset(first))

    def all_rows(self, first: int = 0) -> Iterator[Row]:
        """Every row after the ``first`` ones."""
        return self.scanner(first).rows()

    def count_rows(self, first: int) -> int:
        """The number of rows after the ``first`` ones."""
        return sum(1 for _ in self.all_rows(first))

    def long_sample(self, first: int) -> list[list[str]]:
        """The fields of more rows than ``rows`` has, after the ``first`` ones."""
        rows = (row for block in self.scanner(first).blocks() for row in block.rows())
        return list(islice(rows, LONG_SAMPLE))

    def note_titles(self, count: int) -> None:
        """Say that the first rows were skipped."""
        for row in self.rows[:count]:
            self.source.note(f"skipped the title in line {row.line}")
