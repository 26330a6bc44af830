"""Doubts about a table that passes for an edge list, but may mean another graph."""

import re
from collections.abc import Iterator
from itertools import islice

import numpy as np

from ...model.graph import Array
from ...support.errors import quote
from ..options import EDGE_LIST, Reading, Told, as_layout
from .column_names import NEIGHBOURS_NAME, plain_name
from .ends import Columns, alike_pairs, first_two_differ, in_columns, kind_of, rival_ends
from .header import header_or_edge
from .layout import Layout
from .rows import SPACE, WIDEST_EDGE, Block, is_counter, is_number, used_columns
from .table import Table

_DEBRIS = re.compile(r"[-<>=–→]+|.*[,;:]")
_TWO_NUMBERS = re.compile(r"\d+[\s,;]+\d+|[(\[{]+\d+|\d+[)\]}]+|[(\[{]+'.*'|'.*'[)\]}]+")
_WITH_WEIGHT = re.compile(r"\S+ +-?\d+\.\d+")
_BIT = re.compile(r"[01](?:\.0)?")
_LIST = re.compile(r"\[.*,.*\]")
_CELL_ERROR = re.compile(r"#(?:N/A|NAME\?|(?:REF|VALUE|DIV/0|NUM|NULL)!)")
_VALUE = re.compile(r"[-+−.,\d].*|\{.*|nan?|inf|none|true|false", re.IGNORECASE)
_NODE_TABLE = re.compile(r"(?:id|node|nodeid|vertex|name) (?:label|name|colou?r|degree)")


def every_row(table: Table) -> Reading:
    """The reading that takes each row as an edge, however the table looks."""
    where = "" if table.told.columns else "the first two fields of "
    format = "two-mode-edges" if table.told.two_sets else table.format
    return Reading(f"an edge in {where}every row", Told(format, header=False))


def settle_ends(table: Table, layout: Layout) -> Layout:
    """The layout, if no columns but the first two fit as the ends, or only two others do."""
    used, columns = _filled_columns(table, layout)
    if len(columns) < 2:
        return layout
    rivals = rival_ends(columns)
    if not (rivals or _are_glued(columns) or _are_tagged(columns) or first_two_differ(columns)):
        return layout
    if rivals == [(1, 2)] and _is_text_after_a_count(columns):
        return layout._replace(ends=(used[1], used[2]))
    alike = alike_pairs(columns, range(len(columns))[: 3 if rivals else None])
    pairs = [pair for pair in dict.fromkeys(rivals + alike) if pair != (0, 1)]
    readings = [in_columns((used[i], used[j])) for i, j in pairs]
    readings.append(in_columns(layout.ends) if layout.header else every_row(table))
    if _are_glued(columns):
        readings.insert(0, Reading("fields between any white space", Told(separator=SPACE)))
    row = table.rows[layout.first]
    cause = f"which fields of {quote(row.fields)} are the ends of the edge?"
    raise table.source.doubt(row.line, cause, *readings)


def _filled_columns(table: Table, layout: Layout) -> tuple[list[int], list[list[str]]]:
    """The columns that all rows reach and some fill, and a sample of those that hold no dicts."""
    rows = table.rows[layout.first :]
    width = min((len(row.fields) for row in rows), default=0)
    used = [i for i in used_columns(rows) if layout.ends[0] <= i < width]
    sample = table.long_sample(layout.first) if len(used) > 2 else [row.fields for row in rows]
    sample = [row for row in sample if len(row) >= width and all(row[i] for i in used[:2])]
    plain = [i for i in used if not rows[0].fields[i].startswith("{")] if sample else []
    return used, [[row[i] for row in sample] for i in plain]


def _are_glued(columns: Columns) -> bool:
    """Whether the second of two columns is as ``b 0.5``: an end and its weight."""
    return len(columns) == 2 and all(map(_WITH_WEIGHT.fullmatch, columns[1]))


def _are_tagged(columns: Columns) -> bool:
    """Whether the rows are as the edges of DIMACS: ``e 1 2``."""
    if len(columns[0]) < 2 or set(columns[0]) != {"e"}:
        return False
    return [kind_of(column) for column in columns[1:3]] == ["whole", "whole"]


def _is_text_after_a_count(columns: Columns) -> bool:
    """Whether an index or a time comes before two columns of text that share labels."""
    if kind_of(columns[0]) == "text" or kind_of(columns[1]) != "text":
        return False
    return not set(columns[1]).isdisjoint(columns[2])


def require_ends(table: Table, block: Block, layout: Layout) -> None:
    """Refuse rows that lack an end, and object to those that seem to be split wrongly."""
    source = table.source
    row = block.fields[: block.width]
    if block.width <= max(layout.ends):
        found = f"only the field {quote(row[0])}" if block.width == 1 else f"only {quote(row)}"
        raise source.error(block.line, f"an edge needs two labels, but the line has {found}")
    for end in layout.ends:
        column = block.column(end)
        if "" in column:
            cause = f"an edge needs two labels, but field {end + 1} is empty"
            raise source.error(block.line + column.index(""), cause)
        if len(column) == 1 and "\n" in column[0]:
            cause = f"the label {quote(column[0])} spans lines: is a quotation mark astray?"
            source.suspect(source.error(block.line, cause), "a label in quotes spans lines")
    if layout.header and block.width > len(layout.header.fields):
        _check_unnamed_fields(table, block, layout, len(layout.header.fields))


def _check_unnamed_fields(table: Table, block: Block, layout: Layout, named: int) -> None:
    """Object to fields beyond the header, which a label that holds the separator would cause."""
    source = table.source
    unnamed = [
        (line, field)
        for extra in range(named, block.width)
        for line, field in enumerate(block.column(extra), block.line)
        if field
    ]
    if not unnamed:
        return
    if table.told.columns:
        source.note("some rows have more fields than the header: quote labels with a separator")
        return
    # Fractions after numbered nodes are weights: they are neither ends nor parts of them.
    sample = [field for row in table.rows[layout.first :] for field in row.fields[named:]]
    numbered = all(kind_of(block.column(end)) == "whole" for end in layout.ends)
    if not (numbered and kind_of(sample) == "fraction"):
        line, field = unnamed[0]
        cause = f"the field {quote(field)} has no column in the header"
        fix = "name every column, and quote labels that hold the separator"
        raise source.error(line, f"{cause}: {fix}")


def without_split_labels(table: Table, blocks: Iterator[Block], layout: Layout) -> Iterator[Block]:
    """Pass on rows split at white space, unless their third field seems to be part of a label."""
    source = table.source
    widths: set[int] = set()
    for block in blocks:
        widths.add(block.width)
        first = block.fields[: block.width]
        if len(widths - {1}) > 1 and max(widths) > 3 and not first[-1].startswith("{"):
            raise source.doubt(block.line, "the rows differ in length", every_row(table))
        elif block.width > 2 and layout.ends == (0, 1) and not table.told.columns:
            _require_weights(table, block)
        yield block


def _require_weights(table: Table, block: Block) -> None:
    if all(map(_VALUE.fullmatch, set(block.column(2)))):
        return
    for line, row in enumerate(block.rows(), block.line):
        if not _VALUE.fullmatch(row[2]) and not (is_number(row[0]) and is_number(row[1])):
            cause = f"the third field of {quote(row)} is not a weight: quote labels with spaces"
            others = in_columns((0, 2)), in_columns((1, 2))
            raise table.source.doubt(line, cause, every_row(table), *others)


def check_column_numbers(table: Table, layout: Layout, labels: list[str], pairs: Array) -> None:
    """Refuse or note a first row ``0,1``, which pandas writes above columns without names."""
    top, *below = table.rows[layout.first :]
    if table.separator == SPACE or top.fields[0] != "0" or not is_counter(top.fields) or not below:
        return
    zero, one = pairs[0].tolist()
    zero_occurs = bool((pairs[1:] == zero).any())
    fractions = len(top.fields) > 2 and all("." in row.fields[-1] for row in below)
    apart = not zero_occurs and not (pairs[1:] == one).any() and "2" not in labels
    if apart or fractions:
        cause = f"is {quote(top.fields)} an edge, or the numbers of the columns?"
        raise table.source.doubt(top.line, cause, *header_or_edge(table))
    branches = np.bincount(pairs.ravel()).max() > 2  # a path from 0 is no surprise
    if not zero_occurs and branches:
        note = f"read line {top.line} as an edge: if it numbers the columns, give --header"
        table.source.note(note)


def refuse_debris(table: Table, labels: list[str]) -> None:
    """Refuse labels that show a wrong separator, such as ``3,`` or ``->`` or ``1 2``."""
    if "".join(labels).isalnum():
        return
    source = table.source
    pattern = _DEBRIS if table.separator == SPACE else _TWO_NUMBERS
    for label in islice(filter(pattern.fullmatch, labels), 100):  # each costs a search of the text
        if f'"{label}"' not in source.text:
            line = source.line_at(max(source.text.find(label), 0))
            cause = f"{quote(label)} does not look like a label: use one separator throughout"
            raise source.doubt(line, cause, every_row(table))


def check_comments(table: Table, comments: list[tuple[int, str]], layout: Layout) -> None:
    """Refuse or note comments that could be rows whose first label starts with ``#`` or ``%``."""
    source = table.source
    top = layout.header or table.rows[layout.first]
    spaced = table.separator == SPACE
    doubts = []
    for line, comment in comments:
        if _CELL_ERROR.match(comment):
            cause = f"{quote(comment)} starts with a spreadsheet's error value"
            source.suspect(source.error(line, cause), "read an error value as a comment")
        width = len(comment.split(None if spaced else table.separator))
        row_like = width == len(top.fields) and re.match(r"[#%][^\s#%]", comment)
        if row_like and layout.header and line > top.line and not spaced:
            fix = f"Quote the label, or put a space after {comment[0]}"
            refusal = source.error(line, f"is {quote(comment)} a comment or a row? {fix}")
            source.suspect(refusal, f"a label that starts with {comment[0]} needs quotation marks")
        if row_like or line > top.line:
            doubts.append(line)
    if doubts:
        source.note(f"skipped {len(doubts)} comment line(s), from line {doubts[0]}")


def refuse_nodes(table: Table, line: int, layout: Layout, labels: list[str], pairs: Array) -> None:
    """Refuse a table such as ``Id,Label`` with a row for each node, and a column of lists."""
    one, other = map(plain_name, layout.end_names)
    if _NODE_TABLE.fullmatch(f"{one} {other}") and len(np.unique(pairs[:, 0])) == len(pairs):
        cause = "this looks like a table of nodes, not of edges"
        raise table.source.doubt(line, cause, Reading("edges", Told("edgelist")))
    if NEIGHBOURS_NAME.fullmatch(other) and any(map(_LIST.fullmatch, labels)):
        cause = f"the column {quote(layout.end_names[1])} holds lists"
        raise table.source.error(None, f"{cause}: keep only it and the column of nodes")


def refuse_bits(table: Table, labels: list[str], pairs: Array) -> None:
    """Refuse ends that are all 0 or 1, with loops and repeats, as the entries of a matrix are."""
    bits = len(labels) == 2 and all(map(_BIT.fullmatch, labels))
    if bits and len(pairs) > len(labels) ** 2 and (pairs[:, 0] == pairs[:, 1]).any():
        cause = "the ends of all edges would be 0 or 1: is this a matrix?"
        raise table.source.doubt(None, cause, as_layout("two-mode"), EDGE_LIST)


def refuse_one_long_row(table: Table) -> None:
    """Refuse a text whose only row is too long for an edge."""
    row, *others = table.rows
    if not others and len(row.filled) > WIDEST_EDGE:
        cause = f"the only row has {len(row.filled)} fields: put each edge on a line of its own"
        raise table.source.error(row.line, cause)
