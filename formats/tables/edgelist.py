"""Tables with one edge a row: plain edge lists, SNAP, KONECT, CSV and TSV."""

from collections.abc import Iterator

import numpy as np

from ...model.graph import MAX_EDGES, MAX_NODES, Array, Graph
from ...support.errors import quote
from ..escapes import MARK, unescape
from ..labels import Numbering, in_order, two_sides
from ..options import SEPARATORS, Column
from . import lookalikes, zeros
from .cells import are_mostly_cells, is_zero, nonzero_cells
from .counts import Counts, ask_about_counts, fitting_counts
from .ends import kind_of
from .header import Layout, column_index, find_layout
from .regular import read_regular
from .rows import SPACE, Block
from .table import Table
from .words import named_ends

_MOST_VALUE_COLUMNS = 10  # that are searched for zeros


def read_edgelist(table: Table) -> Graph:
    """Read a table of edges, or raise ``AmbiguousError`` where that leaves a doubt."""
    source = table.source
    told = table.told
    if not told.columns and not told.first_two_columns:
        lookalikes.refuse_one_long_row(table)
    layout = find_layout(table)
    if not layout.settled:
        layout = lookalikes.settle_ends(table, layout)
    source.require_computed(layout.ends)
    _note_layout(table, layout)
    # With no header, comment or option to vouch for it, the table must look like an edge list.
    described = table.preamble.konect or table.preamble.ends
    unvouched = not (layout.header or described or told.first_two_columns or told.laid_out)

    scanner = table.scanner(layout.first)
    blocks = scanner.blocks()
    if table.separator == SPACE and unvouched:
        blocks = lookalikes.without_split_labels(table, blocks, layout)
    labels, pairs = _regular_ends(table, layout) or _read_ends(table, blocks, layout)
    if not labels:
        raise source.error(None, "there are no edges below the header")
    if not told.rows_are_edges and not described:
        lookalikes.refuse_bits(table, labels, pairs)
    if unvouched:
        lookalikes.refuse_debris(table, labels)
    counts = _counts(table, layout, labels, pairs, unvouched=unvouched)
    if counts and told.header is None:  # so far, the row has passed for an edge
        layout = layout._replace(first=layout.first + 1)
        used, ends = np.unique(pairs[1:], return_inverse=True)
        labels = [labels[v] for v in used.tolist()]
        pairs = ends.reshape(-1, 2)
    elif unvouched and told.header is None:
        lookalikes.check_column_numbers(table, layout, labels, pairs)
    if counts and len(counts.nodes) > len(labels):
        source.listed_nodes = counts.nodes
        source.note(f"line {counts.row.line} counts {len(counts.nodes)} nodes, some without edges")
    lookalikes.check_comments(table, table.comments + scanner.comments, layout)
    if layout.header and any(name.endswith(MARK) for name in layout.header.fields):
        numbering = Numbering()
        pairs = numbering.of([unescape(label) for label in labels])[pairs]
        labels = list(numbering.numbers)

    nonzero = told.nonzero
    if not told.plain_edges and told.format != "two-mode-edges" and not table.preamble.konect:
        if nonzero is None:
            nonzero = _column_of_zeros(table, layout, pairs, counted=counts is not None)
        _require_one_mode(table, layout, labels, pairs)
    present = None if nonzero is None else _nonzero_rows(table, layout, nonzero)
    return _graph(table, layout, labels, pairs, present)


def _counts(
    table: Table, layout: Layout, labels: list[str], pairs: Array, *, unvouched: bool
) -> Counts | None:
    """The first row, if it counts the nodes and the edges: by the user's word, or beyond doubt."""
    if table.told.header and layout.first and layout.ends == (0, 1):
        return fitting_counts(table, table.rows[layout.first - 1], labels, pairs)
    if not unvouched or table.told.header is not None:
        return None
    counts = fitting_counts(table, table.rows[layout.first], labels, pairs[1:])
    if counts is None:
        return None
    if not counts.certain or layout.ends != (0, 1):
        raise ask_about_counts(table, counts)
    table.source.note(f"read line {counts.row.line} as counts: if it is an edge, give --no-header")
    return counts


def _note_layout(table: Table, layout: Layout) -> None:
    notes = table.source.notes
    header = layout.header
    table.note_titles(layout.first - 1 if header else layout.first)
    if header and (len(header.fields) > 2 or not named_ends(header.fields)):
        names = " and ".join(quote(layout.name_of(i)) for i in layout.ends)
        notes.append(f"read line {header.line} as a header, with the ends in {names}")
    elif not header and layout.ends != (0, 1) and not table.told.columns:
        notes.append(f"read the ends from fields {layout.ends[0] + 1} and {layout.ends[1] + 1}")
    for row in table.rows[layout.first :]:
        if sum(field != "{}" for field in row.filled) > 2:
            notes.append("dropped the weights or other columns")
            break


def _regular_ends(table: Table, layout: Layout) -> tuple[list[str], Array] | None:
    """The edges by the fast path, unless the header calls for a look at each row."""
    text = table.source.text[table.offset(layout.first) :]
    found = read_regular(text, table.separator, layout.ends)
    if found is None:
        return None
    if layout.header:
        names = layout.header.fields
        if found.width != len(names):
            return None
        name = names[layout.ends[0]]
        if name in found.labels and not name.isdecimal():
            return None
    return found.labels, found.pairs


def _read_ends(table: Table, blocks: Iterator[Block], layout: Layout) -> tuple[list[str], Array]:
    source = table.source
    numbering = Numbering()
    parts = [np.empty((0, 2), dtype=np.int32)]
    names = tuple(layout.name_of(i) for i in layout.ends)
    records = 0
    for block in blocks:
        _require_ends(table, block, layout)
        tails, heads = (block.column(i) for i in layout.ends)
        if names[0] in tails and not names[0].isdecimal():  # tables joined end to end
            kept = [edge for edge in zip(tails, heads, strict=True) if edge != names]
            if len(kept) < len(tails):
                source.notes.append("skipped repeats of the header")
            tails = [tail for tail, _ in kept]
            heads = [head for _, head in kept]
        parts.append(np.array((numbering.of(tails), numbering.of(heads))).T)
        records += len(tails)
        if records > MAX_EDGES or len(numbering.numbers) > MAX_NODES:
            source.require_size(block.line, len(numbering.numbers), records)
    return list(numbering.numbers), np.concatenate(parts)


def _require_ends(table: Table, block: Block, layout: Layout) -> None:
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


def _column_of_zeros(table: Table, layout: Layout, pairs: Array, *, counted: bool) -> int | None:
    """The number of the column in which 0 is no edge, if the table is a melted matrix.

    There is nothing to ask if the first row has ``counted`` all rows as edges.
    """
    rows = table.rows[layout.first :]
    width = min(_MOST_VALUE_COLUMNS, *(len(row.fields) for row in rows))
    for i in range(width):
        values = [row.fields[i] for row in rows]
        if i in layout.ends or not are_mostly_cells(values) or not any(values):
            continue
        if not any(map(is_zero, values)):
            if not zeros.has_every_pair(pairs):
                continue
            values = [row[i] for row in table.long_sample(layout.first) if len(row) > i]
        readings = zeros.zero_readings(layout.name_of(i), i + 1, values, pairs)
        if len(readings) == 1:
            return i + 1
        if not readings:
            table.source.notes += zeros.zero_note(layout.name_of(i), i + 1, values)
        elif counted or table.told.laid_out:
            note = f"kept the rows where field {i + 1} is 0 as edges (--nonzero {i + 1} drops them)"
            table.source.notes.append(note)
        else:
            cause = f"is a row an edge if field {i + 1} is 0?"
            raise table.source.doubt(None, cause, *readings)
    return None


def _require_one_mode(table: Table, layout: Layout, labels: list[str], pairs: Array) -> None:
    if not layout.header:
        return
    if not table.told.columns:
        lookalikes.refuse_node_table(table, layout, pairs)
        lookalikes.refuse_lists_as_labels(table, layout, labels)
    if cause := lookalikes.two_mode_doubt([layout.name_of(i) for i in layout.ends], labels, pairs):
        readings = lookalikes.TWO_MODE, lookalikes.ONE_MODE
        note = "read both columns as one set of nodes (--format two-mode-edges keeps them apart)"
        table.source.suspect(table.source.doubt(layout.header.line, cause, *readings), note)


def _nonzero_rows(table: Table, layout: Layout, column: Column) -> Array:
    """Whether each row is an edge, by its value in ``column``."""
    source = table.source
    names = layout.header.fields if layout.header else table.preamble.names or []
    index = column_index(table, names, column, "nonzero")
    if index in layout.ends:
        raise source.error(None, f"column {quote(column)} holds nodes: give --nonzero another")
    source.require_computed([index])
    parts = []
    for block in table.scanner(layout.first).blocks():
        if block.width <= index:
            raise source.error(block.line, f"the row has no value in field {index + 1}")
        parts.append(nonzero_cells(source, block.column(index), block.line_of_row))
    present = np.concatenate(parts)
    source.notes.append(f"read {np.count_nonzero(~present)} row(s) of value 0 as no edge")
    return present


def _graph(
    table: Table, layout: Layout, labels: list[str], pairs: Array, present: Array | None
) -> Graph:
    """The graph, held against the counts and the kind that the comments declare."""
    source = table.source
    preamble = table.preamble
    if preamble.edges is not None and len(pairs) < preamble.edges:
        note = f"line {preamble.line} declares {preamble.edges} edges, but there are {len(pairs)}"
        source.suspect(source.miscount(preamble.line, "edges", preamble.edges, len(pairs)), note)
    attributes = {}
    if preamble.bipartite or table.told.format == "two-mode-edges":
        sizes = preamble.sides or (0, 0)
        left, tails = _side(labels, pairs[:, 0], sizes[0])
        right, heads = _side(labels, pairs[:, 1], sizes[1])
        labels, attributes["side"] = two_sides(left, right)
        pairs = np.column_stack((tails, heads + len(left)))
        source.notes.append("bipartite: named the two columns' nodes left:… and right:…")
    else:
        if source.listed_nodes:
            labels = list(dict.fromkeys([*labels, *source.listed_nodes]))
        labels, pairs = in_order(_completed(labels, max(preamble.sides or (0,))), pairs)
    if preamble.nodes not in (None, len(labels)):
        source.notes.append(
            f"line {preamble.line} declares {preamble.nodes} nodes, but edges name {len(labels)}"
        )
    if present is not None:
        if len(present) != len(pairs):
            raise source.error(None, "a row repeats the header: remove it")
        pairs = pairs[present]
    reading = _description(table, layout)
    return source.graph(table.format, labels, pairs, attributes=attributes, reading=reading)


def _description(table: Table, layout: Layout) -> str:
    one, other = layout.ends
    text = f"an edge in each row, between fields {one + 1} and {other + 1}"
    if layout.header:
        names = " and ".join(quote(layout.name_of(i)) for i in layout.ends)
        text += f" ({names}), below a header"
    else:
        text += ", with no header"
    if table.source.container == "xlsx":
        return text
    separator = next(name for name, mark in SEPARATORS.items() if mark == table.separator)
    return f"{text}; {separator}s separate the fields"


def _side(labels: list[str], ends: Array, size: int) -> tuple[list[str], Array]:
    used, ends = np.unique(ends, return_inverse=True)
    return in_order(_completed([labels[i] for i in used.tolist()], size), ends)


def _completed(labels: list[str], size: int) -> list[str]:
    """Add the isolated nodes, if the labels are some of 1 … ``size``."""
    if len(labels) >= size:
        return labels
    missing = set(map(str, range(1, size + 1))).difference(labels)
    return labels + list(missing) if len(labels) + len(missing) == size else labels
