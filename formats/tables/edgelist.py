"""Tables with one edge a row: plain edge lists, SNAP, KONECT, CSV and TSV."""

import re
from collections.abc import Iterator
from itertools import islice

import numpy as np

from ...model.graph import MAX_EDGES, MAX_NODES, Array, Graph
from ...support.errors import quote
from ..escapes import MARK, unescape
from ..labels import Numbering, in_order, look_alike
from ..source import Source
from . import lookalikes
from .header import Layout, find_layout, named_ends
from .preamble import Preamble, read_preamble
from .regular import read_regular
from .rows import SPACE, Block, Row, Scanner, is_number
from .separator import scanner_for

_SAMPLE = 100
_VALUE = re.compile(r"[-+−.,\d].*|\{.*|nan?|inf|none|true|false", re.IGNORECASE)


def read_edgelist(source: Source, format: str = "edgelist") -> Graph:
    """Read a table. ``format`` may end in ``-header`` or ``-no-header``."""
    format, _, suffix = format.partition("-")
    header = {"header": True, "no-header": False}.get(suffix)
    scanner = scanner_for(source, format)
    if format == "edgelist" and scanner.separator in ",;":
        format = "csv"
    rows = list(islice(scanner.rows(), _SAMPLE))
    if not rows:
        raise source.error(None, "there are no edges here, only comments and empty rows")
    above = [comment for comment in scanner.comments if comment[0] < rows[0].line]
    preamble = read_preamble(source, above, len(rows[0].fields))
    described = (preamble.konect or preamble.ends) and not named_ends(rows[0].fields)
    remedy = f"if every row is an edge, give --format {format}-no-header"
    if described and not header:
        layout = Layout(0, preamble.ends or (0, 1))
    else:
        if header is None:
            lookalikes.refuse_matrix(source, rows, remedy)
        layout = find_layout(source, rows, format, header)
    doubtful = header is None and not described and not layout.header
    if doubtful:
        lookalikes.refuse_other_columns(source, rows[layout.first :], remedy)
    _note_layout(source, rows, layout)

    start = rows[layout.first - 1].end if layout.first else rows[0].start
    scanner = Scanner(source, scanner.separator, start)
    blocks = scanner.blocks()
    if scanner.separator == SPACE and (doubtful or layout.header):
        blocks = _without_split_labels(source, blocks, layout, remedy)
    labels, pairs = _regular_ends(scanner, start, layout) or _read_ends(scanner, blocks, layout)
    if any(sum(f not in ("", "{}") for f in row.fields) > 2 for row in rows[layout.first :]):
        source.notes.append("dropped the weights or other columns")
    if not labels:
        raise source.error(None, "there are no edges below the header")
    if twins := look_alike(labels):
        source.notes.append(f"{twins[0]!a} and {twins[1]!a} look alike, but are two nodes")
    if doubtful:
        lookalikes.refuse_neighbour_lists(source, rows[layout.first :], remedy)
        lookalikes.refuse_counts(source, rows[layout.first], labels, pairs, remedy)
        lookalikes.refuse_debris(scanner, labels, remedy)
    top = layout.header or rows[layout.first]
    lookalikes.check_comments(scanner, above + scanner.comments, top, layout.header is not None)
    if layout.header and any(name.endswith(MARK) for name in layout.header.fields):
        labels, numbers = _renumbered([unescape(label) for label in labels])
        pairs = numbers[pairs]
    return _as_declared(source, format, preamble, labels, pairs)


def _note_layout(source: Source, rows: list[Row], layout: Layout) -> None:
    for row in rows[: layout.first]:
        if row is not layout.header:
            source.notes.append(f"skipped the title in line {row.line}")
        elif len(row.fields) > 2 or not named_ends(row.fields):
            names = " and ".join(quote(row.fields[i]) for i in layout.ends if i < len(row.fields))
            source.notes.append(f"read line {row.line} as a header, with the ends in {names}")


def _without_split_labels(
    source: Source, blocks: Iterator[Block], layout: Layout, remedy: str
) -> Iterator[Block]:
    """Pass on rows split at white space, unless their third field seems to be part of a label."""
    widths = set()
    for block in blocks:
        widths.add(block.width)
        first = block.fields[: block.width]
        if layout.header:
            if block.width > len(layout.header.fields):
                cause = f"{quote(first)} has more fields than the header: quote labels with spaces"
                raise source.error(block.line, cause)
        elif len(widths - {1}) > 1 and max(widths) > 3 and not first[-1].startswith("{"):
            raise source.error(block.line, f"{lookalikes.RAGGED}; {remedy}")
        elif block.width > 2 and not all(map(_VALUE.fullmatch, set(block.column(2)))):
            for i in range(len(block.fields) // block.width):
                row = block.fields[i * block.width : (i + 1) * block.width]
                if not _VALUE.fullmatch(row[2]) and not (is_number(row[0]) and is_number(row[1])):
                    cause = f"the third field of {quote(row)} is not a weight"
                    fix = f"quote labels with spaces; {remedy}"
                    raise source.error(block.line + i, f"{cause}: {fix}")
        yield block


def _regular_ends(scanner: Scanner, start: int, layout: Layout) -> tuple[list[str], Array] | None:
    """The edges by the fast path, unless the header calls for a look at each row."""
    found = read_regular(scanner.source.text[start:], scanner.separator, layout.ends)
    if found is None:
        return None
    if layout.header:
        names = layout.header.fields
        if found.width != len(names) or names[layout.ends[0]] in found.labels:
            return None
    return found.labels, found.pairs


def _read_ends(
    scanner: Scanner, blocks: Iterator[Block], layout: Layout
) -> tuple[list[str], Array]:
    source, numbering = scanner.source, Numbering()
    parts = [np.empty((0, 2), dtype=np.int32)]
    names = [layout.header.fields[i : i + 1] for i in layout.ends] if layout.header else None
    records = 0
    for block in blocks:
        _require_ends(scanner, block, layout)
        tails, heads = (block.column(i) for i in layout.ends)
        if names and names[0] and names[0][0] in tails:  # tables joined end to end
            kept = [(u, v) for u, v in zip(tails, heads, strict=True) if [[u], [v]] != names]
            if len(kept) < len(tails):
                source.notes.append("skipped repeats of the header")
            tails, heads = [u for u, _ in kept], [v for _, v in kept]
        parts.append(np.array((numbering.of(tails), numbering.of(heads))).T)
        records += len(tails)
        if records > MAX_EDGES or len(numbering.numbers) > MAX_NODES:
            source.require_size(block.line, len(numbering.numbers), records)
    return list(numbering.numbers), np.concatenate(parts)


def _require_ends(scanner: Scanner, block: Block, layout: Layout) -> None:
    source, row = scanner.source, block.fields[: block.width]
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
            raise source.error(block.line, cause)
    if layout.header:
        for extra in range(len(layout.header.fields), block.width):
            for i, field in enumerate(block.column(extra)):
                if field:
                    cause = f"the field {quote(field)} has no column in the header"
                    fix = "name every column, and quote labels that hold the separator"
                    raise source.error(block.line + i, f"{cause}: {fix}")


def _renumbered(labels: list[str]) -> tuple[list[str], Array]:
    numbering = Numbering()
    numbers = numbering.of(labels)
    return list(numbering.numbers), numbers


def _as_declared(
    source: Source, format: str, preamble: Preamble, labels: list[str], pairs: Array
) -> Graph:
    """The graph, held against the counts and the kind that the comments declare."""
    if preamble.edges is not None and len(pairs) < preamble.edges:
        raise source.miscount(preamble.line, "edges", preamble.edges, len(pairs))
    attributes = {}
    if preamble.bipartite:
        sizes = preamble.sides or (0, 0)
        left, tails = _side(labels, pairs[:, 0], sizes[0])
        right, heads = _side(labels, pairs[:, 1], sizes[1])
        labels = [f"left:{label}" for label in left] + [f"right:{label}" for label in right]
        pairs = np.column_stack((tails, heads + len(left)))
        attributes["side"] = ["left"] * len(left) + ["right"] * len(right)
        source.notes.append("bipartite: named the two columns' nodes left:… and right:…")
    else:
        labels, pairs = in_order(_completed(labels, max(preamble.sides or (0,))), pairs)
    if preamble.nodes not in (None, len(labels)):
        source.notes.append(
            f"line {preamble.line} declares {preamble.nodes} nodes, but edges name {len(labels)}"
        )
    return source.graph(format, labels, pairs, attributes=attributes)


def _side(labels: list[str], ends: Array, size: int) -> tuple[list[str], Array]:
    used, ends = np.unique(ends, return_inverse=True)
    return in_order(_completed([labels[i] for i in used.tolist()], size), ends)


def _completed(labels: list[str], size: int) -> list[str]:
    """Add the isolated nodes, if the labels are some of 1 … ``size``."""
    if len(labels) >= size:
        return labels
    missing = set(map(str, range(1, size + 1))).difference(labels)
    return labels + list(missing) if len(labels) + len(missing) == size else labels
