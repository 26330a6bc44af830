"""Telling the title and the header of an edge table from its edges, and finding the two ends."""

import re
from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from ...support.errors import quote
from ..names import LAYOUTS
from ..options import AmbiguousError, Column, Reading, Told
from .ends import in_columns, kind_of, sharing_pairs
from .rows import Row, is_counter, is_number
from .table import Table
from .words import (
    EDGE_WORD,
    NODE_WORD,
    guessed_ends,
    lettered_ends,
    likely_ends,
    named_ends,
    numbered_columns,
    plain_word,
    possible_ends,
)

MAX_TITLE_ROWS = 10
_ID_NAME = re.compile(r"[a-z]+(?:_id|_name|Id|ID|Name)")
_LETTER = re.compile("[a-z]")
_MOST_OFFERED = 4  # columns, of which each pair is offered as the ends


class Layout(NamedTuple):
    """The rows from ``first`` on are edges, whose ends are in the columns ``ends``.

    The ends are ``settled`` if names or the user gave them, and otherwise just come first.
    """

    first: int
    ends: tuple[int, int]
    header: Row | None = None
    settled: bool = False

    def name_of(self, column: int) -> str:
        """A column's name in the header, if it has one."""
        names = self.header.fields if self.header else []
        return names[column] if column < len(names) else ""


def find_layout(table: Table) -> Layout:
    """The layout that the user's word, the comments and the first rows show."""
    told = table.told
    if told.columns:
        return _chosen_layout(table, told.columns)
    preamble = table.preamble
    described = preamble.konect or preamble.ends
    if described and not told.header and not named_ends(table.rows[0].fields):
        return Layout(0, preamble.ends or (0, 1), settled=True)
    if told.header is False:
        return Layout(0, _first_two(table.rows), settled=told.first_two_columns)
    return _named_layout(table) or _guessed_layout(table)


def count_titles(rows: list[Row]) -> int:
    """How many rows at the top are some words that fit neither as a header nor as an edge."""
    count = 0
    while count < min(MAX_TITLE_ROWS, len(rows) - 1) and _is_title(rows[count], rows[count + 1 :]):
        count += 1
    return count


def column_index(table: Table, names: Sequence[str], column: Column, option: str) -> int:
    """The index from 0 of a column that the user gave by number or by name."""
    width = max(len(row.fields) for row in table.rows)
    if (index := _position(column, width)) is not None:
        return index
    if (index := _index_of_name(names, column)) is not None:
        return index
    known = f", or one of {quote(list(filter(None, names)))}" if any(names) else ""
    cause = f"there is no column {quote(column)} (--{option})"
    raise table.source.error(None, f"{cause}: give a number from 1 to {width}{known}")


def _position(column: Column, width: int) -> int | None:
    if re.fullmatch(r"[0-9]{1,7}", str(column)) and 1 <= int(column) <= width:
        return int(column) - 1
    return None


def _index_of_name(names: Sequence[str], column: Column) -> int | None:
    """The one column of this name, or else the one that differs only in case and punctuation."""
    for spelling in (str, plain_word):
        found = [i for i, name in enumerate(names) if spelling(name) == spelling(str(column))]
        if len(found) == 1 and names[found[0]]:
            return found[0]
    return None


def _chosen_layout(table: Table, columns: tuple[Column, Column]) -> Layout:
    """The layout in which the user's two columns are the ends."""
    rows = table.rows
    width = max(len(row.fields) for row in rows)
    by_name = [column for column in columns if _position(column, width) is None]
    if not by_name:
        ends = int(columns[0]) - 1, int(columns[1]) - 1
        return _require_two(table, _layout_around(table, ends))
    if "0" in map(str, by_name):  # no column has the number 0, so these are the names of pandas
        by_name = list(columns)
    first = 0
    header = None
    for i, row in enumerate(rows[: MAX_TITLE_ROWS + 1]):
        fits = all(_index_of_name(row.fields, column) is not None for column in by_name)
        headed = _may_have_names(row, by_name) if table.told.header is None else table.told.header
        if fits and headed:
            first = i + 1
            header = _with_row_names(row) if _has_row_names(row, rows[first:]) else row
            break
    names = header.fields if header else table.preamble.names or _top_names(rows)
    found = [_index_of_name(names, column) if column in by_name else None for column in columns]
    one, other = (
        column_index(table, names, column, "columns") if index is None else index
        for column, index in zip(columns, found, strict=True)
    )
    if header is None and not table.preamble.names:
        raise table.source.error(None, "columns have names only in a header: give their numbers")
    return _require_two(table, Layout(first, (one, other), header, settled=True))


def _may_have_names(row: Row, names: list[Column]) -> bool:
    """Whether a row that holds these names is a header. ``0 1`` between spaces is an edge."""
    if "0" not in map(str, names) or not all(map(is_number, row.fields)):
        return True
    return row.start == 0 and is_counter(row.fields) and row.end - row.start == len(row.fields) * 2


def _top_names(rows: list[Row]) -> list[str]:
    fields = rows[count_titles(rows)].fields
    return [] if any(map(is_number, fields)) else fields


def _require_two(table: Table, layout: Layout) -> Layout:
    if layout.ends[0] == layout.ends[1]:
        raise table.source.error(None, "--columns names one column twice: give two")
    return layout


def _layout_around(table: Table, ends: tuple[int, int]) -> Layout:
    """The titles and the header of a table whose ends are known."""
    rows = table.rows
    headed = table.told.header
    if headed is not None and table.told.skip is not None:
        if headed and not _is_below_the_header(table, 0, ends):
            return Layout(1, ends, rows[0], settled=True)
        return Layout(0, ends, settled=True)
    if headed is False:
        first = _count_short_rows(rows, ends)
        if count_titles(rows) > first:
            note = f"read line {rows[first].line} as an edge: if it is a title, give --skip"
            table.source.notes.append(note)
        return Layout(first, ends, settled=True)
    named = _row_of_named_ends(rows)
    titles = count_titles(rows) if named is None else named
    if named is None and not headed:
        titles = max(titles, _count_short_rows(rows, ends))
    if _is_below_the_header(table, titles, ends):
        return Layout(titles, ends, settled=True)
    top = rows[titles]
    below = rows[titles + 1 :]
    if _has_row_names(top, below):
        header = _with_row_names(top) if max(ends) >= len(top.fields) else _with_unnamed_last(top)
        if named is not None or _may_be_names(top, below):
            return Layout(titles + 1, ends, header, settled=True)

    def ends_first(row: Row) -> Row:
        others = [field for i, field in enumerate(row.fields) if i not in ends]
        return row._replace(fields=[row.fields[i] for i in ends if i < len(row.fields)] + others)

    if (
        headed
        or named is not None
        or _is_numbering(table, top, below)
        or _is_header(table, ends_first(top), list(map(ends_first, below)))
    ):
        return Layout(titles + 1, ends, top, settled=True)
    return Layout(titles, ends, settled=True)


def _count_short_rows(rows: list[Row], ends: tuple[int, int]) -> int:
    """How many rows at the top start with a word, and end before the columns of the edges."""
    for count, row in enumerate(rows[: MAX_TITLE_ROWS + 1]):
        if len(row.fields) > max(ends):
            return count
        if is_number(row.filled[0]):
            break
    return 0


def _is_below_the_header(table: Table, titles: int, ends: tuple[int, int]) -> bool:
    """Whether the header that the user announced has passed for a title or a comment.

    The row after the ``titles`` is then an edge, which must not be lost.
    """
    top = table.rows[titles].fields
    if not table.told.header or max(ends) >= len(top) or named_ends(top):
        return False
    if titles:
        numbered = all(is_number(top[i]) for i in ends)
        passed = numbered and len(table.rows[titles - 1].filled) >= len(top)
    else:
        passed = table.preamble.ends is not None and top != table.preamble.names
    return passed and (table.told.skip is not None or not may_be_counts(table, titles))


def may_be_counts(table: Table, index: int) -> bool:
    """Whether a row is two or three whole numbers, of which the last counts the rows below."""
    fields = table.rows[index].fields
    if len(fields) > 3 or not all(map(str.isdecimal, fields)):
        return False
    return fields[-1] == str(sum(1 for _ in table.all_rows(index + 1)))


def _row_of_named_ends(rows: list[Row]) -> int | None:
    for i, row in enumerate(rows[: MAX_TITLE_ROWS + 1]):
        ends = named_ends(row.fields)
        if ends and max(ends) < max(len(other.fields) for other in rows[i + 1 :] or [row]):
            return i
    return None


def _named_layout(table: Table) -> Layout | None:
    """The layout below a header such as ``source,target``, if there is one."""
    titles = _row_of_named_ends(table.rows)
    if titles is None:
        return None
    below = table.rows[titles + 1 :]
    widths = {len(row.filled) for row in below}
    for row in table.rows[:titles]:
        alike = all(_resembles([field], below) for field in row.filled[:2])
        if len(row.filled) in widths and alike:
            raise table.source.error(row.line, "this looks like an edge, but a header follows it")
    header = _aligned(table, table.rows[titles], below)
    return Layout(titles + 1, named_ends(header.fields) or (0, 1), header, settled=True)


def _guessed_layout(table: Table) -> Layout:
    titles = count_titles(table.rows)
    top = table.rows[titles]
    below = table.rows[titles + 1 :]
    headed = table.told.header
    if titles and _is_below_the_header(table, titles, (0, 1)):
        return Layout(titles, (0, 1))
    if headed and _is_short_row_of_counts(top, below):
        return Layout(titles + 1, (0, 1), settled=True)
    if _has_row_names(top, below) and _may_be_names(top, below):
        top = _aligned(table, top, below)
        headed = True
    numbered = numbered_columns(top.fields)
    if numbered and (headed or _is_numbering(table, top, below)):
        return Layout(titles + 1, (numbered[0], numbered[1]), top)
    if not headed and not _is_header(table, top, below):
        return Layout(titles, _first_two(table.rows[titles:]))
    ends = guessed_ends(top.fields)
    if ends is None and table.told.header and table.told.format:
        ends = _first_two(below or table.rows)
    if ends is None:
        ends = _ends_by_content(table, top, titles + 1)
    return Layout(titles + 1, ends, top, settled=True)


def _ends_by_content(table: Table, header: Row, first: int) -> tuple[int, int]:
    """The only two columns of words that share labels, under names that do not tell."""
    if {"suid", "interaction"} <= set(map(plain_word, header.fields)):
        cause = "Cytoscape's table of edges has no columns for the ends: export the network as SIF"
        raise table.source.error(header.line, cause)
    columns = list(zip(*table.long_sample(first), strict=False))
    possible = [i for i in possible_ends(header.fields) if i < len(columns)]
    sharing = sharing_pairs(columns, possible)
    if len(sharing) == 1 and kind_of(columns[sharing[0][0]]) == "text":
        return sharing[0]
    offered = dict.fromkeys([*sharing, *combinations(possible[:_MOST_OFFERED], 2)])
    readings = [in_columns(pair, header.fields) for pair in offered or [(0, 1)]]
    if len(columns) > 3 and any("0" in column for column in columns[1:]):
        readings.insert(0, Reading(LAYOUTS["two-mode"], Told("two-mode")))
    cause = f"which columns of {quote(header.fields)} are the ends of an edge?"
    raise table.source.doubt(header.line, cause, *readings)


def _has_row_names(top: Row, below: list[Row]) -> bool:
    """Whether each row has a number of its own before the fields that the header names."""
    if not below or any(len(row.fields) != len(top.fields) + 1 for row in below):
        return False
    names = {row.fields[0] for row in below}
    filled = all(row.fields[-1] and row.fields[-1][0] != "{" for row in below)
    return filled and len(names) == len(below) and all(map(str.isdecimal, names))


def _may_be_names(top: Row, below: list[Row]) -> bool:
    """Whether a row has no numbers, or numbers its columns as pandas does, above an index."""
    if not any(map(is_number, top.fields)):
        return True
    index = [row.fields[0] for row in below]
    return bool(numbered_columns(top.fields)) and index[0] == "0" and is_counter(index)


def _is_short_row_of_counts(top: Row, below: list[Row]) -> bool:
    """Whether a row is as ``n m`` above edges with weights, and so names no columns."""
    if not below or len(top.fields) >= len(below[0].fields):
        return False
    return all(map(str.isdecimal, top.fields)) and not numbered_columns(top.fields)


def _with_row_names(header: Row) -> Row:
    return header._replace(fields=["", *header.fields])


def _with_unnamed_last(header: Row) -> Row:
    return header._replace(fields=[*header.fields, ""])


def _aligned(table: Table, header: Row, below: list[Row]) -> Row:
    """The header with a place for the row names that R's ``write.table`` leaves out of it."""
    if not _has_row_names(header, below):
        return header
    text = table.source.text
    quoted = text[header.start] == '"' and all(text[row.start] == '"' for row in below)
    words_follow = not any(is_number(field) for row in below for field in row.fields[1:3])
    if quoted or words_follow:
        return _with_row_names(header)
    one, other = named_ends(header.fields) or guessed_ends(header.fields) or (0, 1)
    cause = "the rows have one field more than the header: does it come first or last?"
    readings = in_columns((one + 1, other + 1)), in_columns((one, other))
    raise table.source.doubt(header.line, cause, *readings)


def _is_numbering(table: Table, top: Row, below: list[Row]) -> bool:
    """Whether a row is the numbers that a tool gave to the columns, and not an edge."""
    columns = numbered_columns(top.fields)
    if not columns or not below or any(len(row.fields) != len(top.fields) for row in below):
        return False
    if columns[0] > 0 and any(row.fields[0] for row in below):
        return True  # the corner above an index
    names = [top.fields[i] for i in columns[:2]]
    if not is_number(names[0]):
        return not _resembles(names, below)
    for i in columns[:2]:
        if not any(is_number(row.fields[i]) for row in below):
            rest = table.source.text[top.end - 1 :]
            return not any(_occurs(name, rest, table.format) for name in names) or len(columns) > 2
    return False


def _first_two(rows: list[Row]) -> tuple[int, int]:
    """The first two columns that are not empty throughout."""
    used = sorted({i for row in rows for i, field in enumerate(row.fields) if field})
    return (used[0], used[1]) if len(used) > 1 else (0, 1)


def _shape(field: str) -> str:
    """What ``n1`` shares with ``n27``, ``a`` with ``b``, and ``nodeA`` with ``nodeB``."""
    lettered = re.sub(r"(?<![^\W_])[^\W\d_]$|(?<=[a-z])[A-Z]$", "a", field)
    return re.sub(r"\d+", "0", lettered)


def _resembles(fields: list[str], rows: list[Row]) -> bool:
    shapes = {_shape(field) for row in rows for field in row.filled[:2]}
    return any(_shape(field) in shapes for field in fields)


def _is_title(row: Row, below: list[Row]) -> bool:
    fields = row.filled
    words = " ".join(fields).split()
    if not any(map(str.isalpha, words[0])) or _resembles(words[:1], below):
        return False
    if len(fields) == 1:
        names = [plain_word(field) for field in below[0].fields[:2]]
        if len(names) == 2 and all(map(NODE_WORD.fullmatch, names)):
            return not _resembles(below[0].fields, below[1:]) or len(words) > 1
        return len(words) > 1 or _is_text_over_numbers(below[0], below[1:])
    numeric = all(is_number(field) for field in below[-1].filled[:2])
    wider = all(len(fields) > len(other.fields) for other in below[-2:])
    return numeric and wider and not any(map(is_number, fields[:2]))


def _is_text_over_numbers(top: Row, below: list[Row]) -> bool:
    """Whether a row without numbers has a word over a column of numbers."""
    if not below or any(map(is_number, top.fields)) or len(top.filled) < 2:
        return False
    width = min(len(row.fields) for row in below)
    return any(
        any(map(str.isalpha, name)) and all(is_number(row.fields[i]) for row in below)
        for i, name in enumerate(top.fields[:width])
    )


def _is_header(table: Table, top: Row, below: list[Row]) -> bool:
    fields = top.filled
    words = [plain_word(field) for field in fields]
    if not below or len(fields) < 2 or fields[-1][0] == "{":
        return False
    if any(map(is_number, fields)):
        # pandas calls a column of values 0.
        numbers_below = all(is_number(field) for row in below for field in row.filled[:2])
        named = not any(map(is_number, fields[:2])) and fields[2:] == ["0"]
        return named and numbers_below and len(below) > 2
    if not top.fields[0] and all(row.fields[0].isdecimal() for row in below):
        return True  # the corner above an index
    names_edge_data = len(fields) > 2 and any(word and EDGE_WORD.fullmatch(word) for word in words)
    resembles = _resembles(fields[:2], below)
    lettered = lettered_ends(fields) is not None
    if _is_text_over_numbers(top, below) and (names_edge_data or lettered or not resembles):
        return True
    rest = table.source.text[top.end - 1 :]
    only_letters = not lettered and _are_the_only_small_letters(fields[:2], below)
    if only_letters and names_edge_data:
        return True
    odd_letters = (lettered and resembles) or (only_letters and len(below) > 2)
    if odd_letters and not any(_occurs(field, rest, table.format) for field in fields[:2]):
        raise _header_or_edge_doubt(table, top)
    if resembles:
        return False
    if names_edge_data or likely_ends(fields) or all(map(NODE_WORD.fullmatch, words[:2])):
        return True
    if any(_occurs(field, rest, table.format) for field in fields[:2]):
        return False
    if all(map(_ID_NAME.fullmatch, fields[:2])):
        return True
    if table.format == "edgelist":
        table.source.notes.append(
            f"read line {top.line}, {quote(fields)}, as an edge, not a header"
        )
        return False
    raise _header_or_edge_doubt(table, top)


def _are_the_only_small_letters(fields: list[str], below: list[Row]) -> bool:
    """Whether the fields are as ``x`` and ``y``, above ends that are not."""
    ends = [field for row in below for field in row.filled[:2]]
    return all(map(_LETTER.fullmatch, fields)) and not any(map(_LETTER.fullmatch, ends))


def _header_or_edge_doubt(table: Table, top: Row) -> AmbiguousError:
    cause = f"is {quote(top.filled)}, whose names occur nowhere else, a header or an edge?"
    readings = header_or_edge(table)
    if len(top.filled) > 2 and not guessed_ends(top.fields):
        readings.insert(0, Reading("a header", Told(header=True)))  # which then seeks the ends
    return table.source.doubt(top.line, cause, *readings)


def header_or_edge(table: Table) -> list[Reading]:
    """The two readings of a first row."""
    format = table.told.format or table.format
    return [
        Reading("a header", Told(format, header=True)),
        Reading("an edge", Told(format, header=False)),
    ]


def _occurs(field: str, text: str, format: str) -> bool:
    """Whether the text has this field as a whole."""
    edge = r'[\s"|]' if format == "edgelist" else r'[\n\t,;|"]'
    word = re.escape(field)
    before = rf"(?:(?<={edge}{word})|(?<={edge} {word}))"  # the word first, for a fast search
    return re.search(rf"{word}{before} *{edge}", text) is not None
