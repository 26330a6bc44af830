"""Finding the entries of a matrix in a table, below any titles and beside any names."""

from typing import NamedTuple

from ..matrices import loose_name
from .cells import cell_value, is_cell, is_zero
from .column_names import INDEX_NAME, NODE_NAME, plain_name
from .header import MAX_TITLE_ROWS
from .rows import Row, is_number
from .table import SAMPLE, Table


class Frame(NamedTuple):
    """Where a matrix lies: in the ``columns`` of the rows from ``first`` on.

    ``top`` has the names of the columns, and the column ``side`` those of the rows. ``corner``
    stands above the latter.
    """

    first: int
    columns: range
    top: list[str] | None
    side: int | None
    corner: str = ""


def find_frame(table: Table) -> Frame | None:
    """The frame, if the rows below any titles and names are entries after their first field."""
    rows = table.rows
    width = len(rows[-1].fields)
    wide = [row for row in rows if len(row.fields) == width]
    used = [i for i in range(width) if any(row.fields[i] for row in wide)]
    if len(used) < 2:
        return None
    span = range(used[0], used[-1] + 1)

    first = len(rows)
    while first and _holds_entries(table, rows[first - 1], span):
        first -= 1
    if first == len(rows) or first > MAX_TITLE_ROWS + 1:
        return None
    names = None
    if table.told.header is not False:
        names = _names_in(rows[first - 1], span) if first else None
        if names is None and _looks_like_names(table, first, span):
            names = _names_in(rows[first], span)
            first += 1
    titles = rows[: first - 1] if names else rows[:first]
    if first == len(rows) or any(all(map(is_number, row.filled)) for row in titles):
        return None
    if _has_side(table, first, span, names):
        corner, *top = names or [""]
        return Frame(first, span[1:], top or None, span[0], corner)
    return Frame(first, span, names, None)


def has_rows(table: Table, first: int, count: int) -> bool:
    """Whether exactly ``count`` rows follow the ``first`` ones."""
    if len(table.rows) < SAMPLE or first + count < SAMPLE:
        return len(table.rows) - first == count
    return sum(1 for _ in table.all_rows(first)) == count


def _holds_entries(table: Table, row: Row, span: range) -> bool:
    if len(row.fields) != len(table.rows[-1].fields):
        return False
    name, *entries = row.fields[span.start : span.stop]
    is_title = row is table.rows[0] and not any(entries) and not is_cell(name)
    strays = [field for field in set(entries) if not is_cell(field)]
    if len(strays) == 1 and len(entries) > 2 and row is not table.rows[0]:
        # One slip in a column of numbers, which reading will name, does not end the matrix.
        column = row.fields.index(strays[0], span.start + 1)
        others = [other for other in table.rows[1:] if other is not row]
        fields = [field for other in others for field in other.fields[column : column + 1]]
        return len(fields) > 1 and all(map(is_cell, fields))
    return not is_title and not strays


def _names_in(row: Row, span: range) -> list[str] | None:
    """A name for each column, if the row has as many. R leaves out the corner."""
    names = row.fields[span.start : span.stop]
    if min(len(names), len(row.filled)) < len(span) - 1:
        return None
    return names if len(names) == len(span) else ["", *names]


def _are_binary(rows: list[Row], columns: range) -> bool:
    fields = {row.fields[i] for row in rows for i in columns}
    return all(is_cell(field) and cell_value(field) in (0, 1) for field in fields)


def _are_hollow_square(table: Table, first: int, columns: range) -> bool:
    """Whether these columns of the rows from ``first`` on are a square with a zero diagonal."""
    diagonal = (row.fields[i] for row, i in zip(table.rows[first:], columns, strict=False))
    return all(map(is_zero, diagonal)) and has_rows(table, first, len(columns))


def _looks_like_names(table: Table, first: int, span: range) -> bool:
    """Whether the row ``first``, which could be entries, is the names of numbered nodes."""
    if table.told.header:
        return True
    corner, *names = table.rows[first].fields[span.start : span.stop]
    below = table.rows[first + 1 :]
    if not below or not all(names) or len(set(names)) < len(names):
        return False
    side = [row.fields[span[0]] for row in below]
    if not corner:
        return all(side)
    if not is_cell(corner) and all(map(is_number, side)):
        return True
    if len(names) > 2 and names[: len(side)] == side and _are_binary(below, span[1:]):
        return True

    # What is left is a matrix without names for its rows, so the corner names a column too.
    if len(names) < 2 or corner in names or not all(map(str.isdecimal, [corner, *names])):
        return False
    if _are_binary(below, span):
        return True
    if len(names) > 2:
        return has_rows(table, first + 1, len(span))
    return _are_hollow_square(table, first + 1, span)


def _has_side(table: Table, first: int, span: range, names: list[str] | None) -> bool:
    """Whether the first column has the names of the rows."""
    rows = table.rows[first:]
    side = [row.fields[span[0]] for row in rows]
    if not all(map(is_cell, side)):
        return True
    if names and INDEX_NAME.fullmatch(plain_name(names[0])):
        return True
    if len(set(side)) < len(side) or len(side) < 3:
        return False
    if names:
        corner, *top = names
        if set(map(loose_name, side)) <= set(map(loose_name, top)):
            return True
        if NODE_NAME.fullmatch(plain_name(corner)) and (len(top) > 2 or is_number(top[0])):
            return True
    entries = span[1:]
    if len(entries) < 3:  # as the ends of an edge and its weight are
        return False
    return _are_binary(rows, entries) or _are_hollow_square(table, first, entries)
