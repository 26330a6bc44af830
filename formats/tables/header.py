"""The evidence on whether a row at the top of a table is a title, a header or an edge."""

import re
from dataclasses import dataclass

from ...support.errors import quote
from ..options import AmbiguousError, Reading, Told
from .column_names import (
    EDGE_NAME,
    are_node_names,
    guessed_ends,
    lettered_ends,
    likely_ends,
    named_ends,
    numbered_columns,
    plain_name,
)
from .rows import Row, is_counter, is_number
from .table import Table

MAX_TITLE_ROWS = 10
_ID_NAME = re.compile(r"[a-z]+(?:_id|_name|Id|ID|Name)")
_LETTER = re.compile("[a-z]")


@dataclass
class Top:
    """A row of a table, to be held against the rows ``below`` it."""

    table: Table
    row: Row
    below: list[Row]

    @classmethod
    def at(cls, table: Table, index: int) -> "Top":
        """The row after ``index`` others."""
        return cls(table, table.rows[index], table.rows[index + 1 :])

    @property
    def ends(self) -> list[str]:
        """The fields that would be the ends, if the row were an edge."""
        return self.row.filled[:2]

    def is_header(self) -> bool:
        """Whether the row names the columns. The first test that holds decides."""
        if self._cannot_be_names():
            return False
        if any(map(is_number, self.row.filled)):
            return self._names_its_values_0()
        if self._is_corner_above_an_index() or self._is_unlike_its_columns():
            return True
        if self._has_odd_letters() and not self._recur(self.ends):
            raise self._doubt()
        if _resemble(self.ends, self.below):
            return False
        if self._has_familiar_names():
            return True
        if self._recur(self.ends):
            return False
        if all(map(_ID_NAME.fullmatch, self.ends)):
            return True
        if self.table.format != "edgelist":
            raise self._doubt()
        fields = quote(self.row.filled)
        self.table.source.note(f"read line {self.row.line}, {fields}, as an edge, not a header")
        return False

    def _cannot_be_names(self) -> bool:
        return not self.below or len(self.ends) < 2 or self.row.filled[-1][0] == "{"

    def _names_its_values_0(self) -> bool:
        """Whether the row is as ``from,to,0``, as pandas writes it above numbered nodes."""
        named = not any(map(is_number, self.ends)) and self.row.filled[2:] == ["0"]
        return named and len(self.below) > 2 and all(map(is_number, _ends_of(self.below)))

    def _is_corner_above_an_index(self) -> bool:
        return not self.row.fields[0] and all(row.fields[0].isdecimal() for row in self.below)

    def _names_edge_data(self) -> bool:
        names = list(map(plain_name, self.row.filled))
        return len(names) > 2 and any(name and EDGE_NAME.fullmatch(name) for name in names)

    def _has_familiar_names(self) -> bool:
        names_ends = bool(likely_ends(self.row.filled)) or are_node_names(self.ends)
        return names_ends or self._names_edge_data()

    def _is_unlike_its_columns(self) -> bool:
        """Whether text stands over numbers, or ``x y weight`` over ends that are no letters."""
        if self._names_edge_data():
            return _is_text_over_numbers(self.row, self.below) or self._has_the_only_letters()
        unlike = bool(lettered_ends(self.row.filled)) or not _resemble(self.ends, self.below)
        return unlike and _is_text_over_numbers(self.row, self.below)

    def _has_odd_letters(self) -> bool:
        """Whether the row is as ``u v`` above other letters, or as ``x y`` above no letters."""
        if lettered_ends(self.row.filled):
            return _resemble(self.ends, self.below)
        return len(self.below) > 2 and self._has_the_only_letters()

    def _has_the_only_letters(self) -> bool:
        letters = all(map(_LETTER.fullmatch, self.ends)) and not lettered_ends(self.row.filled)
        return letters and not any(map(_LETTER.fullmatch, _ends_of(self.below)))

    def _recur(self, fields: list[str]) -> bool:
        """Whether the rest of the text has one of these fields as a whole."""
        rest = self.table.source.text[self.row.end - 1 :]
        gap = r'[\s"|]' if self.table.format == "edgelist" else r'[\n\t,;|"]'
        # The field comes first in the pattern, for a fast search.
        patterns = (rf"{x}(?:(?<={gap}{x})|(?<={gap} {x})) *{gap}" for x in map(re.escape, fields))
        return any(re.search(pattern, rest) for pattern in patterns)

    def _doubt(self) -> AmbiguousError:
        cause = f"is {quote(self.row.filled)}, whose names occur nowhere else, a header or an edge?"
        readings = header_or_edge(self.table)
        if len(self.row.filled) > 2 and not guessed_ends(self.row.fields):
            readings.insert(0, Reading("a header", Told(header=True)))  # which then seeks the ends
        return self.table.source.doubt(self.row.line, cause, *readings)

    def numbers_the_columns(self) -> bool:
        """Whether the row is as ``0,1`` or ``V1,V2`` because a tool wrote it, and is no edge."""
        fields = self.row.fields
        columns = numbered_columns(fields)
        if not columns or {len(row.fields) for row in self.below} != {len(fields)}:
            return False
        if columns[0] > 0 and any(row.fields[0] for row in self.below):
            return True  # the corner above an index
        names = [fields[i] for i in columns[:2]]
        if not is_number(names[0]):
            return not _resemble(names, self.below)
        over_text = any(map(self._is_over_text, columns[:2]))
        return over_text and (len(columns) > 2 or not self._recur(names))

    def _is_over_text(self, column: int) -> bool:
        return not any(is_number(row.fields[column]) for row in self.below)

    def is_over_row_names(self) -> bool:
        """Whether each row below has a number of its own before the fields that this one names."""
        if {len(row.fields) for row in self.below} != {len(self.row.fields) + 1}:
            return False
        names = {row.fields[0] for row in self.below}
        filled = all(row.fields[-1] and row.fields[-1][0] != "{" for row in self.below)
        return filled and len(names) == len(self.below) and all(map(str.isdecimal, names))

    def may_be_names(self) -> bool:
        """Whether the row has no numbers, or numbers its columns as pandas does, above an index."""
        if not any(map(is_number, self.row.fields)):
            return True
        index = [row.fields[0] for row in self.below]
        return bool(numbered_columns(self.row.fields)) and index[0] == "0" and is_counter(index)

    def leaves_out_the_corner(self) -> bool:
        """Whether the row names come first beyond doubt, as R's ``write.table`` has them."""
        quoted = all(self.table.source.text[row.start] == '"' for row in (self.row, *self.below))
        return quoted or not any(is_number(x) for row in self.below for x in row.fields[1:3])

    def is_short_row_of_counts(self) -> bool:
        """Whether the row is as ``n m`` above edges with weights, and so names no columns."""
        fields = self.row.fields
        short = bool(self.below) and len(fields) < len(self.below[0].fields)
        return short and all(map(str.isdecimal, fields)) and not numbered_columns(fields)

    def looks_like_the_edges(self) -> bool:
        """Whether the row is as wide as one below, and both its ends have the shape of theirs."""
        as_wide = any(len(row.filled) == len(self.row.filled) for row in self.below)
        return as_wide and all(_resemble([end], self.below) for end in self.ends)


def header_or_edge(table: Table) -> list[Reading]:
    """The two readings of a first row."""
    format = table.told.format or table.format
    return [
        Reading("a header", Told(format, header=True)),
        Reading("an edge", Told(format, header=False)),
    ]


def row_of_named_ends(rows: list[Row]) -> int | None:
    """Which row is a header such as ``source,target``, if one is."""
    for i, row in enumerate(rows[: MAX_TITLE_ROWS + 1]):
        ends = named_ends(row.fields)
        if ends and max(ends) < max(len(other.fields) for other in rows[i + 1 :] or [row]):
            return i
    return None


def may_be_counts(table: Table, index: int) -> bool:
    """Whether a row is two or three whole numbers, of which the last counts the rows below."""
    fields = table.rows[index].fields
    numbers = len(fields) <= 3 and all(map(str.isdecimal, fields))
    return numbers and fields[-1] == str(table.count_rows(index + 1))


def count_titles(rows: list[Row]) -> int:
    """How many rows at the top are some words that fit neither as a header nor as an edge."""
    count = 0
    while count < min(MAX_TITLE_ROWS, len(rows) - 1) and _is_title(rows[count], rows[count + 1 :]):
        count += 1
    return count


def _is_title(row: Row, below: list[Row]) -> bool:
    fields = row.filled
    words = " ".join(fields).split()
    if not any(map(str.isalpha, words[0])) or _resemble(words[:1], below):
        return False
    if len(fields) == 1:
        return len(words) > 1 or _may_be_a_header(below[0], below[1:])
    wider = all(len(fields) > len(other.fields) for other in below[-2:])
    numbers_below = all(map(is_number, below[-1].filled[:2]))
    return wider and numbers_below and not any(map(is_number, fields[:2]))


def _may_be_a_header(row: Row, below: list[Row]) -> bool:
    if are_node_names(row.fields[:2]):
        return not _resemble(row.fields, below)
    return _is_text_over_numbers(row, below)


def _is_text_over_numbers(top: Row, below: list[Row]) -> bool:
    """Whether a row without numbers has a word over a column of numbers."""
    if not below or any(map(is_number, top.fields)) or len(top.filled) < 2:
        return False
    columns = zip(top.fields, *(row.fields for row in below), strict=False)
    return any(any(map(str.isalpha, name)) and all(map(is_number, rest)) for name, *rest in columns)


def _ends_of(rows: list[Row]) -> list[str]:
    return [field for row in rows for field in row.filled[:2]]


def _resemble(fields: list[str], rows: list[Row]) -> bool:
    """Whether one of the fields has the shape of an end in these rows."""
    return not set(map(_shape, fields)).isdisjoint(map(_shape, _ends_of(rows)))


def _shape(field: str) -> str:
    """What ``n1`` shares with ``n27``, ``a`` with ``b``, and ``nodeA`` with ``nodeB``."""
    lettered = re.sub(r"(?<![^\W_])[^\W\d_]$|(?<=[a-z])[A-Z]$", "a", field)
    return re.sub(r"\d+", "0", lettered)
