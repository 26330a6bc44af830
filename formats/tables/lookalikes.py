"""Doubts about a table that passes for an edge list, but may mean another graph."""

import re
from collections.abc import Hashable, Iterator, Sequence
from itertools import islice

import numpy as np

from ...model.graph import Array
from ...support.errors import quote
from ..options import EDGE_LIST, Reading, Told, as_layout
from .ends import alike_pairs, first_two_differ, in_columns, kind_of, rival_ends
from .header import Layout, header_or_edge
from .rows import SPACE, Block, is_counter, is_number
from .table import Table
from .words import (
    NEIGHBOURS_WORD,
    are_two_kinds,
    may_be_two_kinds,
    plain_word,
)

_DEBRIS = re.compile(r"[-<>=–→]+|.*[,;:]")
_TWO_NUMBERS = re.compile(r"\d+[\s,;]+\d+|[(\[{]+\d+|\d+[)\]}]+|[(\[{]+'.*'|'.*'[)\]}]+")
_WITH_WEIGHT = re.compile(r"\S+ +-?\d+\.\d+")
_BIT = re.compile(r"[01](?:\.0)?")
_LIST = re.compile(r"\[.*,.*\]")
_CELL_ERROR = re.compile(r"#(?:N/A|NAME\?|(?:REF|VALUE|DIV/0|NUM|NULL)!)")
_VALUE = re.compile(r"[-+−.,\d].*|\{.*|nan?|inf|none|true|false", re.IGNORECASE)
_NODE_TABLE = re.compile(r"(?:id|node|nodeid|vertex|name) (?:label|name|colou?r|degree)")
_WIDEST_EDGE = 4  # fields: two ends, a weight and a time

TWO_MODE = Reading("two separate sets of nodes", Told("two-mode-edges"))
ONE_MODE = Reading("one set of nodes", Told("edgelist"))


def every_row(table: Table) -> Reading:
    """The reading that takes each row as an edge, however the table looks."""
    where = "" if table.told.columns else "the first two fields of "
    format = "two-mode-edges" if table.told.format == "two-mode-edges" else table.format
    return Reading(f"an edge in {where}every row", Told(format, header=False))


def settle_ends(table: Table, layout: Layout) -> Layout:
    """The layout, if no columns but the first two fit as the ends, or only two others do."""
    rows = table.rows[layout.first :]
    if not rows:
        return layout
    width = min(len(row.fields) for row in rows)
    used = [i for i in range(layout.ends[0], width) if any(row.fields[i] for row in rows)]
    sample = table.long_sample(layout.first) if len(used) > 2 else [row.fields for row in rows]
    sample = [row for row in sample if len(row) >= width and all(row[i] for i in used[:2])]
    if len(used) < 2 or not sample:
        return layout
    columns = [[row[i] for row in sample] for i in used if not rows[0].fields[i].startswith("{")]
    if len(columns) < 2:
        return layout
    rivals = rival_ends(columns)
    glued = len(columns) == 2 and all(map(_WITH_WEIGHT.fullmatch, columns[1]))
    if not (rivals or glued or _are_tagged(columns) or first_two_differ(columns)):
        return layout
    if rivals == [(1, 2)] and _words_after_a_count(columns):
        return layout._replace(ends=(used[1], used[2]), settled=True)
    alike = alike_pairs(columns, range(min(len(columns), 3)) if rivals else range(len(columns)))
    pairs = [pair for pair in dict.fromkeys(rivals + alike) if pair != (0, 1)]
    readings = [in_columns((used[i], used[j])) for i, j in pairs]
    readings.append(in_columns(layout.ends) if layout.header else every_row(table))
    if glued:
        readings.insert(0, Reading("fields between any white space", Told(separator=SPACE)))
    cause = f"which fields of {quote(rows[0].fields)} are the ends of the edge?"
    raise table.source.doubt(rows[0].line, cause, *readings)


def _are_tagged(columns: Sequence[Sequence[str]]) -> bool:
    """Whether the rows are as the edges of DIMACS: ``e 1 2``."""
    if len(columns[0]) < 2 or set(columns[0]) != {"e"}:
        return False
    return [kind_of(column) for column in columns[1:3]] == ["whole", "whole"]


def _words_after_a_count(columns: Sequence[Sequence[str]]) -> bool:
    """Whether an index or a time comes before two columns of words that share labels."""
    if kind_of(columns[0]) == "text" or kind_of(columns[1]) != "text":
        return False
    return not set(columns[1]).isdisjoint(columns[2])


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
        table.source.notes.append(
            f"read line {top.line} as an edge: if it numbers the columns, give --header"
        )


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
        source.notes.append(f"skipped {len(doubts)} comment line(s), from line {doubts[0]}")


def two_mode_doubt(names: Sequence[str], labels: Sequence[Hashable], pairs: Array) -> str | None:
    """The question to ask, if columns of these names may use one label for two nodes."""
    if not may_be_two_kinds(*names):
        return None
    tails, heads = pairs.T
    if not np.isin(tails, heads).any():
        return None
    loops = int(np.count_nonzero(tails == heads))
    if are_two_kinds(*names, with_loops=loops > 0) or _are_numbered_apart(labels, pairs, loops):
        return f"is a label the same node under {quote(names[0])} as under {quote(names[1])}?"
    return None


def _are_numbered_apart(labels: Sequence[Hashable], pairs: Array, loops: int) -> bool:
    """Whether each column has all numbers from 0 or from 1 on, up to an end of its own."""
    names = list(map(str, labels))
    start = 0 if "0" in names else 1
    sizes = []
    for side in pairs.T:
        used = {names[v] for v in np.unique(side).tolist()}
        if used != set(map(str, range(start, start + len(used)))):
            return False
        sizes.append(len(used))
    return loops > 1 or (min(sizes) > 1 and abs(sizes[0] - sizes[1]) > 1)


def refuse_lists_as_labels(table: Table, layout: Layout, labels: list[str]) -> None:
    """Refuse a column of neighbours whose fields are lists, beside other columns."""
    name = layout.name_of(layout.ends[1])
    if NEIGHBOURS_WORD.fullmatch(plain_word(name)) and any(map(_LIST.fullmatch, labels)):
        cause = f"the column {quote(name)} holds lists: keep only it and the column of nodes"
        raise table.source.error(None, cause)


def refuse_bits(table: Table, labels: list[str], pairs: Array) -> None:
    """Refuse ends that are all 0 or 1, with loops and repeats, as the entries of a matrix are."""
    bits = len(labels) == 2 and all(map(_BIT.fullmatch, labels))
    if bits and len(pairs) > len(labels) ** 2 and (pairs[:, 0] == pairs[:, 1]).any():
        cause = "the ends of all edges would be 0 or 1: is this a matrix?"
        raise table.source.doubt(None, cause, as_layout("two-mode"), EDGE_LIST)


def refuse_one_long_row(table: Table) -> None:
    """Refuse a text whose only row is too long for an edge."""
    row, *others = table.rows
    if not others and len(row.filled) > _WIDEST_EDGE:
        cause = f"the only row has {len(row.filled)} fields: put each edge on a line of its own"
        raise table.source.error(row.line, cause)


def refuse_node_table(table: Table, layout: Layout, pairs: Array) -> None:
    """Refuse a table such as ``Id,Label``, which has a row for each node."""
    words = " ".join(plain_word(layout.name_of(i)) for i in layout.ends)
    if layout.header and _NODE_TABLE.fullmatch(words) and len(np.unique(pairs[:, 0])) == len(pairs):
        cause = "this looks like a table of nodes, not of edges"
        raise table.source.doubt(layout.header.line, cause, Reading("edges", Told("edgelist")))
