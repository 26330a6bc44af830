"""Tables with one edge a row: plain edge lists, SNAP, KONECT, CSV and TSV."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from itertools import compress, islice

import numpy as np

from ...model.graph import MAX_EDGES, MAX_NODES, Array
from ...support.errors import quote
from ..escapes import MARK, unescape
from ..labels import Numbering, in_order, in_use, renamed, two_sets
from ..options import SEPARATOR_NAMES, Column, is_position
from ..raw import Carried, RawGraph, Values, values_in
from . import doubts
from .cells import are_mostly_cells, is_zero, nonzero_cells
from .column_names import named_ends
from .counts import Counts, ask_about_counts, fitting_counts
from .layout import Layout, column_index, find_layout
from .pairs import (
    MOST_VALUE_COLUMNS,
    ValueColumn,
    column_of_zeros,
    has_every_pair,
    require_one_set,
    without_zeros,
)
from .regular import read_regular
from .rows import SPACE, Block
from .table import Table


def read_edgelist(table: Table) -> RawGraph:
    """Read a table of edges, or raise ``AmbiguousError`` where that leaves a doubt."""
    if not table.told.columns and not table.told.first_two_columns:
        doubts.refuse_one_long_row(table)
    layout = find_layout(table)
    weights_follow = table.width == 3 and table.told.weights in ("weight", 3, "3")
    if not layout.settled and not weights_follow:
        layout = doubts.settle_ends(table, layout)
    table.source.require_computed(layout.ends)
    return _EdgeList(table, layout).read()


class _EdgeList:
    """The rows of a table whose layout is known, and the ``labels`` and ``pairs`` of their ends."""

    labels: list[str]
    pairs: Array

    def __init__(self, table: Table, layout: Layout) -> None:
        self.table = table
        self.source = table.source
        self.told = told = table.told
        self.layout = layout
        self.scanner = table.scanner(layout.first)
        # With no header, comment or option to vouch for it, the table must look like an edge list.
        stated = told.first_two_columns or told.laid_out
        self.unvouched = not (layout.header or table.preamble.says_edges or stated)

    def read(self) -> RawGraph:
        table = self.table
        self._note_layout()
        self.labels, self.pairs = self._regular_ends() or self._ends_row_by_row()
        if not self.labels:
            raise self.source.error(None, "there are no edges below the header")
        if not self.told.rows_are_edges and not table.preamble.says_edges:
            doubts.refuse_bits(table, self.labels, self.pairs)
        if self.unvouched:
            doubts.refuse_debris(table, self.labels)
        counts = self._counts()
        if counts and len(counts.nodes) > len(self.labels):
            self.source.listed_nodes = counts.nodes
            note = f"line {counts.row.line} counts {len(counts.nodes)} nodes, some without edges"
            self.source.note(note)
        doubts.check_comments(table, table.comments + self.scanner.comments, self.layout)
        if self.layout.header and any(name.endswith(MARK) for name in self.layout.header.fields):
            self.labels, self.pairs = renamed(list(map(unescape, self.labels)), self.pairs)
        nonzero = self._column_of_zeros(counted=counts is not None)
        return self._graph() if nonzero is None else self._graph_without_zeros(nonzero)

    def _note_layout(self) -> None:
        first, ends, header, _ = self.layout
        self.table.note_titles(first - 1 if header else first)
        if header and (len(header.fields) > 2 or not named_ends(header.fields)):
            names = " and ".join(map(quote, self.layout.end_names))
            self.source.note(f"read line {header.line} as a header, with the ends in {names}")
        elif not header and ends != (0, 1) and not self.told.columns:
            self.source.note(f"read the ends from fields {ends[0] + 1} and {ends[1] + 1}")
        if any(len(row.filled) - row.filled.count("{}") > 2 for row in self.table.rows[first:]):
            self.source.note(Carried.COLUMNS)

    def _regular_ends(self) -> tuple[list[str], Array] | None:
        """The edges by the fast path, unless the header calls for a look at each row."""
        first, ends, header, _ = self.layout
        text = self.source.text[self.table.offset(first) :]
        found = read_regular(text, self.table.separator, ends)
        if found is None:
            return None
        if header and (found.width != len(header.fields) or self._may_repeat_header(found.labels)):
            return None
        return found.labels, found.pairs

    def _may_repeat_header(self, tails: list[str]) -> bool:
        name = self.layout.end_names[0]
        return name in tails and not name.isdecimal()

    def _without_headers(self, block: Block) -> Block:
        """The block without rows that repeat the header, as in tables joined end to end."""
        if not self.layout.header or not self._may_repeat_header(block.column(self.layout.ends[0])):
            return block
        ends = zip(*map(block.column, self.layout.ends), strict=True)
        names = self.layout.end_names
        rows = compress(block.rows(), (pair != names for pair in ends))
        fields = [field for row in rows for field in row]
        if len(fields) < len(block.fields):
            self.source.note("skipped repeats of the header")
        return block._replace(fields=fields)

    def _ends_row_by_row(self) -> tuple[list[str], Array]:
        blocks = self.scanner.blocks()
        if self.table.separator == SPACE and self.unvouched:
            blocks = doubts.without_split_labels(self.table, blocks, self.layout)
        numbering = Numbering()
        parts = [np.empty((0, 2), dtype=np.int32)]
        records = 0
        for block in blocks:
            doubts.require_ends(self.table, block, self.layout)
            edges = self._without_headers(block)
            parts.append(np.array([numbering.of(edges.column(i)) for i in self.layout.ends]).T)
            records += len(parts[-1])
            if records > MAX_EDGES or len(numbering.numbers) > MAX_NODES:
                self.source.require_size(block.line, len(numbering.numbers), records)
        return list(numbering.numbers), np.concatenate(parts)

    def _counts(self) -> Counts | None:
        """The first row, if it counts the nodes and the edges: as told, or beyond doubt."""
        table = self.table
        first, ends, *_ = self.layout
        if self.told.header and first and ends == (0, 1):
            return fitting_counts(table, table.rows[first - 1], self.labels, self.pairs)
        if not self.unvouched or self.told.header is not None:
            return None
        counts = fitting_counts(table, table.rows[first], self.labels, self.pairs[1:])
        if counts is None:
            doubts.check_column_numbers(table, self.layout, self.labels, self.pairs)
            return None
        if not counts.certain or ends != (0, 1):
            raise ask_about_counts(table, counts)
        line = counts.row.line
        self.source.note(f"read line {line} as counts: if it is an edge, give --no-header")
        self.layout = self.layout._replace(first=first + 1)  # so far, it has passed for an edge
        self.labels, self.pairs = in_use(self.labels, self.pairs[1:])
        return counts

    def _column_of_zeros(self, *, counted: bool) -> Column | None:
        """The column in which 0 is no edge, once the pairs are beyond doubt.

        There is nothing to ask if the first row has ``counted`` all rows as edges.
        """
        nonzero = self.told.nonzero
        if self.told.plain_edges or self.told.two_sets or self.table.preamble.konect:
            return nonzero
        if nonzero is None:
            ask = not (counted or self.told.laid_out)
            found = column_of_zeros(self.source, self._value_columns(), self.pairs, ask=ask)
            nonzero = None if found is None else found + 1
        if header := self.layout.header:
            if not self.told.columns:
                doubts.refuse_nodes(self.table, header.line, self.layout, self.labels, self.pairs)
            require_one_set(
                self.source, header.line, self.layout.end_names, self.labels, self.pairs
            )
        return nonzero

    def _value_columns(self) -> Iterator[ValueColumn]:
        """The columns that hold entries of a matrix, among which there may be a 0."""
        first, ends, *_ = self.layout
        columns = zip(*(row.fields for row in self.table.rows[first:]), strict=False)
        for i, sample in enumerate(map(list, islice(columns, MOST_VALUE_COLUMNS))):
            if (
                i in (*ends, self._index_of_weights)
                or not are_mostly_cells(sample)
                or not any(sample)
            ):
                continue
            if not any(map(is_zero, sample)):
                if not has_every_pair(self.pairs):
                    continue
                sample = [row[i] for row in self.table.long_sample(first) if len(row) > i]
            yield ValueColumn(i, self.layout.name_of(i), sample, f"field {i + 1}", i + 1)

    @property
    def _names(self) -> list[str]:
        return self.layout.header.fields if self.layout.header else self.table.preamble.names or []

    def _index_of_values(self, column: Column, option: str) -> int:
        index = column_index(self.table, self._names, column, option)
        if index in self.layout.ends:
            cause = f"column {quote(column)} holds nodes: give --{option} another"
            raise self.source.error(None, cause)
        self.source.require_computed([index])
        return index

    @cached_property
    def _weights_are_in_the_third(self) -> bool:
        """In rows such as ``u v 2.5`` or ``u v {…}`` without a header, a name means the third."""
        column = self.told.weights
        triples = self.table.width == 3 or self.table.preamble.konect
        named = self.layout.header or column in self._names
        return triples and not (column is None or named or is_position(column))

    @cached_property
    def _index_of_weights(self) -> int | None:
        column = 3 if self._weights_are_in_the_third else self.told.weights
        return None if column is None else self._index_of_values(column, "weights")

    def _weights(self) -> Values | None:
        """The field in the column of weights, if there is one, by another pass over the text."""
        if (index := self._index_of_weights) is None:
            return None
        blocks = self.table.scanner(self.layout.first).blocks(whole_dicts=True)
        cells = [value for block in blocks for value in self._without_headers(block).values(index)]
        return values_in(lambda: cells) if self._weights_are_in_the_third else lambda _: cells

    def _graph_without_zeros(self, column: Column) -> RawGraph:
        index = self._index_of_values(column, "nonzero")
        parts = []
        for block in self.table.scanner(self.layout.first).blocks():
            if block.width <= index:
                raise self.source.error(block.line, f"the row has no value in field {index + 1}")
            parts.append(nonzero_cells(self.source, block.column(index), block.line_of_row))
        present = np.concatenate(parts)
        raw = self._graph()
        if len(present) != len(raw.pairs):
            raise self.source.error(None, "a row repeats the header: remove it")
        return without_zeros(raw, present)

    def _graph(self) -> RawGraph:
        """The graph, held against the counts and the kind that the comments declare."""
        source = self.source
        preamble = self.table.preamble
        found = len(self.pairs)
        if preamble.edges is not None and found < preamble.edges:
            note = f"line {preamble.line} declares {preamble.edges} edges, but there are {found}"
            source.suspect(source.miscount(preamble.line, "edges", preamble.edges, found), note)
        sizes = preamble.sides or (0, 0)
        attributes: dict[str, list[str]] = {}
        if preamble.bipartite or self.told.two_sets:
            left, tails = _completed(*in_use(self.labels, self.pairs[:, 0]), sizes[0])
            right, heads = _completed(*in_use(self.labels, self.pairs[:, 1]), sizes[1])
            labels, pairs, attributes = two_sets(left, right, tails, heads)
            source.note("bipartite: named the two columns' nodes left:… and right:…")
        else:
            labels = self.labels
            if source.listed_nodes:
                labels = list(dict.fromkeys([*labels, *source.listed_nodes]))
            labels, pairs = _completed(labels, self.pairs, max(sizes))
        if preamble.nodes not in (None, len(labels)):
            declared = f"line {preamble.line} declares {preamble.nodes} nodes"
            source.note(f"{declared}, but edges name {len(labels)}")
        raw = source.graph(
            self.table.format, labels, pairs, attributes=attributes, values=self._weights()
        )
        return replace(raw, reading=self._description())

    def _description(self) -> str:
        one, other = self.layout.ends
        names = " and ".join(map(quote, self.layout.end_names))
        text = f"an edge in each row, between fields {one + 1} and {other + 1}"
        text += f" ({names}), below a header" if self.layout.header else ", with no header"
        if self.source.container == "xlsx":
            return text
        return f"{text}; {SEPARATOR_NAMES[self.table.separator]}s separate the fields"


def _completed(labels: list[str], ends: Array, size: int) -> tuple[list[str], Array]:
    """The nodes in order, with the isolated ones if the labels are some of 1 … ``size``."""
    if len(labels) < size:
        missing = set(map(str, range(1, size + 1))).difference(labels)
        labels = labels + list(missing) if len(labels) + len(missing) == size else labels
    return in_order(labels, ends)
