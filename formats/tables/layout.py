"""Deciding where the edges of a table start, and which two columns hold their ends."""

import re
from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from ...support.errors import quote
from ..options import Column, as_layout
from .column_names import guessed_ends, named_ends, numbered_columns, plain_name, possible_ends
from .ends import in_columns, kind_of, sharing_pairs
from .header import MAX_TITLE_ROWS, Top, count_titles, may_be_counts, row_of_named_ends
from .rows import Row, is_counter, is_number, used_columns
from .table import Table

_MOST_OFFERED = 4  # columns, of which each pair is offered as the ends


class Layout(NamedTuple):
    """The rows from ``first`` on are edges, whose ends are in the columns ``ends``.

    The ends are ``settled`` if names or the user gave them, and otherwise just come first.
    """

    first: int
    ends: tuple[int, int]
    header: Row | None = None
    settled: bool = True

    def name_of(self, column: int) -> str:
        """A column's name in the header, if it has one."""
        names = self.header.fields if self.header else []
        return names[column] if column < len(names) else ""

    @property
    def end_names(self) -> tuple[str, str]:
        """The names of the two ends."""
        return self.name_of(self.ends[0]), self.name_of(self.ends[1])


def find_layout(table: Table) -> Layout:
    """The layout that the user's options, the comments and the first rows show."""
    told = table.told
    if told.columns:
        return _chosen_layout(table, told.columns)
    if table.preamble.says_edges and not told.header and not named_ends(table.rows[0].fields):
        return Layout(0, table.preamble.ends or (0, 1))
    if told.header is False:
        return Layout(0, _first_two(table.rows), settled=told.first_two_columns)
    named = row_of_named_ends(table.rows)
    return _guessed_layout(table) if named is None else _named_layout(table, named)


def _named_layout(table: Table, titles: int) -> Layout:
    """The layout below a header such as ``source,target``."""
    top = Top.at(table, titles)
    for row in table.rows[:titles]:
        if Top(table, row, top.below).looks_like_the_edges():
            raise table.source.error(row.line, "this looks like an edge, but a header follows it")
    header = _with_corner(top) if top.is_over_row_names() else top.row
    return Layout(titles + 1, named_ends(header.fields) or (0, 1), header)


def _guessed_layout(table: Table) -> Layout:
    titles = count_titles(table.rows)
    top = Top.at(table, titles)
    headed = table.told.header
    if titles and _is_below_the_header(table, titles, (0, 1)):
        return Layout(titles, (0, 1), settled=False)
    if headed and top.is_short_row_of_counts():
        return Layout(titles + 1, (0, 1))
    if top.is_over_row_names() and top.may_be_names():
        top.row = _with_corner(top)
        headed = True
    if (numbered := numbered_columns(top.row.fields)) and (headed or top.numbers_the_columns()):
        return Layout(titles + 1, (numbered[0], numbered[1]), top.row, settled=False)
    if headed or _names_the_weights(top) or top.is_header():
        return Layout(titles + 1, _ends_below(top, titles + 1), top.row)
    return Layout(titles, _first_two(table.rows[titles:]), settled=False)


def _names_the_weights(top: Top) -> bool:
    weights = top.table.told.weights
    return weights in top.row.fields[2:] and not is_number(str(weights))


def _with_corner(top: Top) -> Row:
    """The header with a place for the row names, unless the field that it lacks may be the last."""
    names = top.row.fields
    if top.leaves_out_the_corner():
        return top.row._replace(fields=["", *names])
    one, other = named_ends(names) or guessed_ends(names) or (0, 1)
    cause = "the rows have one field more than the header: does it come first or last?"
    readings = in_columns((one + 1, other + 1)), in_columns((one, other))
    raise top.table.source.doubt(top.row.line, cause, *readings)


def _ends_below(header: Top, first: int) -> tuple[int, int]:
    """The ends by their names, or else the only two columns of text that share labels."""
    table = header.table
    names = header.row.fields
    if ends := guessed_ends(["weight" if name == table.told.weights else name for name in names]):
        return ends
    if table.told.header and table.told.format:
        return _first_two(header.below or table.rows)
    if {"suid", "interaction"} <= set(map(plain_name, names)):
        cause = "Cytoscape's table of edges has no columns for the ends: export the network as SIF"
        raise table.source.error(header.row.line, cause)
    columns = list(zip(*table.long_sample(first), strict=False))
    possible = possible_ends(names[: len(columns)])
    sharing = sharing_pairs(columns, possible)
    if len(sharing) == 1 and kind_of(columns[sharing[0][0]]) == "text":
        return sharing[0]
    offered = dict.fromkeys([*sharing, *combinations(possible[:_MOST_OFFERED], 2)])
    readings = [in_columns(pair, names) for pair in offered or [(0, 1)]]
    if len(columns) > 3 and any("0" in column for column in columns[1:]):
        readings.insert(0, as_layout("two-mode"))
    cause = f"which columns of {quote(names)} are the ends of an edge?"
    raise table.source.doubt(header.row.line, cause, *readings)


def _first_two(rows: list[Row]) -> tuple[int, int]:
    used = used_columns(rows)
    return (used[0], used[1]) if len(used) > 1 else (0, 1)


def _chosen_layout(table: Table, columns: tuple[Column, Column]) -> Layout:
    """The layout in which the user's two columns are the ends."""
    by_name = [column for column in columns if _position(table, column) is None]
    if not by_name:
        layout = _layout_around(table, (int(columns[0]) - 1, int(columns[1]) - 1))
    elif "0" in map(str, by_name):  # no column has the number 0, so these are the names of pandas
        layout = _layout_by_names(table, columns, columns)
    else:
        layout = _layout_by_names(table, columns, by_name)
    if layout.ends[0] == layout.ends[1]:
        raise table.source.error(None, "--columns names one column twice: give two")
    return layout


def _layout_by_names(table: Table, columns: Sequence[Column], by_name: Sequence[Column]) -> Layout:
    first, header = _header_with(table, by_name)
    names = header.fields if header else table.preamble.names or _top_names(table.rows)
    found = [_index_of_name(names, column) if column in by_name else None for column in columns]
    one, other = (
        column_index(table, names, column, "columns") if index is None else index
        for column, index in zip(columns, found, strict=True)
    )
    if header is None and not table.preamble.names:
        raise table.source.error(None, "columns have names only in a header: give their numbers")
    return Layout(first, (one, other), header)


def _header_with(table: Table, names: Sequence[Column]) -> tuple[int, Row | None]:
    """The number of rows down to the header that has these names, and that header."""
    for i, row in enumerate(table.rows[: MAX_TITLE_ROWS + 1]):
        headed = _may_have_names(row, names) if table.told.header is None else table.told.header
        if headed and all(_index_of_name(row.fields, name) is not None for name in names):
            corner = [""] if Top.at(table, i).is_over_row_names() else []
            return i + 1, row._replace(fields=corner + row.fields)
    return 0, None


def _may_have_names(row: Row, names: Sequence[Column]) -> bool:
    """Whether a row that holds these names is a header. Of numbers, only that of pandas is."""
    if "0" not in map(str, names) or not all(map(is_number, row.fields)):
        return True
    unpadded_digits = row.end - row.start == 2 * len(row.fields)  # each with a separator after it
    return row.start == 0 and is_counter(row.fields) and unpadded_digits


def _top_names(rows: list[Row]) -> list[str]:
    fields = rows[count_titles(rows)].fields
    return [] if any(map(is_number, fields)) else fields


def column_index(table: Table, names: Sequence[str], column: Column, option: str) -> int:
    """The index from 0 of a column that the user gave by number or by name."""
    for index in (_position(table, column), _index_of_name(names, column)):
        if index is not None:
            return index
    known = f", or one of {quote(list(filter(None, names)))}" if any(names) else ""
    cause = f"there is no column {quote(column)} (--{option})"
    raise table.source.error(None, f"{cause}: give a number from 1 to {table.width}{known}")


def _position(table: Table, column: Column) -> int | None:
    if re.fullmatch(r"[0-9]{1,7}", str(column)) and 1 <= int(column) <= table.width:
        return int(column) - 1
    return None


def _index_of_name(names: Sequence[str], column: Column) -> int | None:
    """The one column of this name, or else the one that differs only in case and punctuation."""
    for spelling in (str, plain_name):
        found = [i for i, name in enumerate(names) if spelling(name) == spelling(str(column))]
        if len(found) == 1 and names[found[0]]:
            return found[0]
    return None


def _layout_around(table: Table, ends: tuple[int, int]) -> Layout:
    """The titles and the header of a table whose ends are known."""
    rows = table.rows
    headed = table.told.header
    if headed is not None and table.told.skip is not None:
        has_header = headed and not _is_below_the_header(table, 0, ends)
        return Layout(1, ends, rows[0]) if has_header else Layout(0, ends)
    short = _count_short_rows(rows, ends)
    if headed is False:
        if count_titles(rows) > short:
            note = f"read line {rows[short].line} as an edge: if it is a title, give --skip"
            table.source.note(note)
        return Layout(short, ends)
    named = row_of_named_ends(rows)
    titles = max(count_titles(rows), 0 if headed else short) if named is None else named
    header = _header_after(table, titles, ends, named=named is not None)
    return Layout(titles + 1 if header else titles, ends, header)


def _header_after(table: Table, titles: int, ends: tuple[int, int], *, named: bool) -> Row | None:
    """The row after the titles, if it is a header. It is if it has ``named`` some two ends."""
    if _is_below_the_header(table, titles, ends):
        return None
    top = Top.at(table, titles)
    names = top.row.fields
    if top.is_over_row_names() and (named or top.may_be_names()):
        return top.row._replace(fields=["", *names] if max(ends) >= len(names) else [*names, ""])
    if table.told.header or named or top.numbers_the_columns():
        return top.row
    row, *below = (_with_ends_first(row, ends) for row in table.rows[titles:])
    return top.row if Top(table, row, below).is_header() else None


def _with_ends_first(row: Row, ends: tuple[int, int]) -> Row:
    others = [field for i, field in enumerate(row.fields) if i not in ends]
    return row._replace(fields=[row.fields[i] for i in ends if i < len(row.fields)] + others)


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
