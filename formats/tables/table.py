"""A text that is split into rows, before anything is known about their meaning."""

from collections.abc import Iterator
from functools import cached_property
from itertools import islice

from ..names import EDGE_TABLES
from ..options import Told
from ..source import Source
from .preamble import Preamble, read_preamble
from .rows import Row, Scanner
from .separator import scanner_for

SAMPLE = 100
"""The rows that every guess starts from. A guess that they bear out is held against all rows."""

_LONG_SAMPLE = 2000  # rows, where a guess rests on labels that occur twice


class Table:
    """A file's separator, its first ``rows``, the ``comments`` above them, and the user's word."""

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
        self.comments = [found for found in scanner.comments if found[0] < self.rows[0].line]

    @cached_property
    def preamble(self) -> Preamble:
        """What the comments above the first row declare."""
        return read_preamble(self.source, self.comments, len(self.rows[0].fields))

    def offset(self, first: int) -> int:
        """Where the text goes on after ``first`` rows."""
        return self.rows[first - 1].end if first else self.rows[0].start

    def scanner(self, first: int = 0) -> Scanner:
        """A scanner that starts after ``first`` rows."""
        return Scanner(self.source, self.separator, self.offset(first))

    def all_rows(self, first: int = 0) -> Iterator[Row]:
        """Every row after the ``first`` ones."""
        return self.scanner(first).rows()

    def long_sample(self, first: int) -> list[list[str]]:
        """The fields of more rows than ``rows`` has, after the ``first`` ones."""
        rows = (row for block in self.scanner(first).blocks() for row in block.rows())
        return list(islice(rows, _LONG_SAMPLE))

    def note_titles(self, count: int) -> None:
        """Say that the first rows were skipped."""
        for row in self.rows[:count]:
            self.source.notes.append(f"skipped the title in line {row.line}")
