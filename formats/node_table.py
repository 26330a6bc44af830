"""Files with a row for each stubborn node, or for each node with thresholds of its own."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import takewhile
from typing import NamedTuple, TypeAlias

from ..support.errors import quote
from .escapes import MARK, unescape
from .node_options import is_true
from .source import Source
from .tables.column_names import COLOUR_COLUMNS, NODE_COLUMNS, plain_name
from .tables.header import MAX_TITLE_ROWS
from .tables.rows import Row, is_counter, used_columns
from .tables.separator import scanner_for

Entries: TypeAlias = Iterator[tuple[int, str, object]]
"""For each row its line, its node and its value."""

_FAMILIAR = (*NODE_COLUMNS, *COLOUR_COLUMNS, "stubborn")
_SHARE_NAME = re.compile(r"(?:share|threshold|theta)s?[01]?")


def stubborn_rows(source: Source, index: dict[str, int]) -> Entries:
    """A node and perhaps its colour. A column ``stubborn`` says which rows count."""
    names, node, others, rows = _table(source, index)
    flags = [i for i in others if names.get(i) == "stubborn"]
    colours = [i for i in others if names.get(i) in COLOUR_COLUMNS]
    if not colours and not flags:
        if any(names.get(i, "").strip("0123456789") for i in others):
            cause = "which column has the colours, or says who is stubborn?"
            raise source.error(None, f"{cause} Name it colour or stubborn, or keep only the nodes")
        colours = others
    for row in rows:
        values = [_field(row, i) for i in colours]
        if len(values) > 1 and any(values[1:]):
            raise source.error(row.line, f"expected a node and its colour, not {quote(row.fields)}")
        with source.at(row.line):
            counts = all(is_true(_field(row, i)) for i in flags)
        if counts:
            yield row.line, _field(row, node), values[0] if values else None


def threshold_rows(source: Source, index: dict[str, int]) -> Entries:
    """A node and one share or two. A blank is refused, since it may stand for never."""
    names, node, others, rows = _table(source, index)
    shares = [i for i in others if _SHARE_NAME.fullmatch(names.get(i, ""))]
    unfamiliar = all(names.get(i) not in _FAMILIAR for i in others)
    if len(others) <= 2 and unfamiliar:
        shares = others
    if [names.get(i, "")[-1:] for i in shares] == ["1", "0"]:
        shares.reverse()
    for row in rows:
        values = [row.fields[i] for i in shares or others if i < len(row.fields)]
        if not values or not all(values):
            cause = f"node {quote(_field(row, node))} lacks a share: give a number, or never"
            raise source.error(row.line, cause)
        yield row.line, _field(row, node), values if len(values) > 1 else values[0]


class _Table(NamedTuple):
    names: dict[int, str]
    node: int
    others: list[int]  # the columns beside that of the nodes
    rows: list[Row]


def _rows(source: Source, index: dict[str, int]) -> list[Row]:
    """A line that is a label is not split, whatever separators it holds."""
    alone = [Row(number, [text], 0, 0) for number, text, _ in source.lines() if text in index]
    rest = "\n".join("" if line.strip() in index else line for line in source.text.split("\n"))
    return sorted([*alone, *scanner_for(replace(source, text=rest)).rows()])


def _table(source: Source, index: dict[str, int]) -> _Table:
    rows = _rows(source, index)
    top = takewhile(lambda row: row.fields[0] not in index, rows[: MAX_TITLE_ROWS + 1])
    first = next((i for i, row in enumerate(top, 1) if _is_header(row)), 0)
    header, rows = rows[first - 1].fields if first else [], rows[first:]
    if not rows:
        raise source.error(None, "there are no nodes here")
    if any(name.endswith(MARK) for name in header):
        rows = [row._replace(fields=list(map(unescape, row.fields))) for row in rows]
    names = dict(enumerate(map(plain_name, header)))
    used = sorted({*used_columns(rows), *(i for i in names if names[i])})
    node = next((i for name in NODE_COLUMNS for i in used if names.get(i) == name), used[0])
    others = [i for i in used if i != node and (names.get(i) != "" or i > node)]  # but an index
    return _Table(names, node, others, rows)


def _is_header(row: Row) -> bool:
    """Whether a row has a familiar name or pandas' empty corner. A misspelt node has neither."""
    names = list(map(plain_name, row.fields))
    familiar = any(name in _FAMILIAR or _SHARE_NAME.fullmatch(name) for name in names)
    corner = row.start == 0 and not row.fields[0] and is_counter(row.fields[1:])
    return familiar or corner


def _field(row: Row, column: int) -> str:
    return row.fields[column] if column < len(row.fields) else ""
