"""Matrix Market: a square matrix, whose entries other than zero are the edges.

SciPy reads it too, but switchbound does not depend on SciPy.
"""

import re
from itertools import compress, islice

import numpy as np

from ..model.graph import Array
from ..support.errors import quote
from .numbered import block_pairs, counts, joined, numbers_to, regular_pairs, weighted_pairs
from .raw import DIRECTIONS, Carried, RawGraph
from .source import Source
from .tables.cells import nonzero_cells
from .tables.rows import SPACE, Block, Row, Scanner

BANNER = re.compile(r"\s*+%++\s*+MatrixMarket\b(.*)", re.IGNORECASE)

_SAMPLE = 100  # rows


def lacks_size_line(source: Source) -> bool:
    """Whether the first row below a banner is an edge, and cannot be the size of the matrix.

    A file that is only cut short, or has one wrong entry, still starts with its largest number.
    """
    banner = BANNER.match(source.text)
    rows = [row.fields for row in islice(Scanner(source, SPACE).rows(), _SAMPLE)]
    if not banner or "array" in banner[1].lower() or not rows:
        return False
    top, *below = rows
    if len(top) == 1:
        return "," in top[0]
    if any(len(row) != len(top) for row in below):
        return False
    if not all(field.isdecimal() and len(field) < 19 for row in rows for field in row[:2]):
        return bool(below) and not all(map(str.isdecimal, top[:2]))
    return len(top) == 2 or not top[2].isdecimal() or _is_exceeded(top, below)


def _is_exceeded(size: list[str], entries: list[list[str]]) -> bool:
    """Whether the size is not square, and some entry lies outside it."""
    outside = any(int(row[0]) > int(size[0]) or int(row[1]) > int(size[1]) for row in entries)
    return size[0] != size[1] and outside


def read_matrix_market(source: Source) -> RawGraph:
    """Read the coordinate or the array form. Without a banner, the counts may be ``n m``."""
    banner = BANNER.match(source.text)
    kinds = banner[1].lower().split() if banner else []
    scanner = Scanner(source, SPACE)
    size = next(scanner.rows(), None)
    if size is None:
        raise source.error(None, "the line `ROWS COLUMNS ENTRIES` is missing")
    dense = "array" in kinds
    form = "ROWS COLUMNS" if dense else "ROWS COLUMNS ENTRIES"
    numbers = counts(source, size.line, size.fields, form)
    if not banner and len(numbers) == 2:
        numbers.insert(0, numbers[0])
    if len(numbers) != len(form.split()):
        raise source.error(size.line, f"expected `{form}`, but found {quote(size.fields)}")
    n = numbers[0]
    source.require_size(size.line, max(numbers[:2]), n * n if dense else numbers[2])
    if n != numbers[1]:
        cause = f"the matrix is {n} by {numbers[1]}, but that of a graph is square"
        raise source.error(size.line, cause)
    if "skew-symmetric" in kinds and source.values is not None:
        raise source.error(None, "a skew-symmetric matrix gives each edge two different weights")
    if dense:
        pairs = _array(scanner, size.line, n, kinds)
    else:
        pairs = _coordinates(scanner, size, n, numbers[2], "pattern" in kinds)
    if "general" in kinds:
        source.note(DIRECTIONS)
    return source.graph("mtx", numbers_to(n), pairs)


def _coordinates(scanner: Scanner, size: Row, n: int, entries: int, pattern: bool) -> Array:
    source = scanner.source
    regular = regular_pairs(source.text[size.end :], n)
    if regular is not None and len(regular) == entries:
        return regular
    parts = []
    found = 0
    for block in scanner.blocks():
        if pattern or block.width <= 2:
            parts.append(weighted_pairs(source, block, n))
        else:
            parts.append(block_pairs(source, block, n)[_any_nonzero(source, block, first=2)])
        found += len(block.fields) // block.width
    if found != entries:
        raise source.miscount(size.line, "entries", entries, found)
    pairs = joined(parts)
    if len(pairs) < found:
        source.note(f"read {found - len(pairs)} entries of value 0 as no edge")
    return pairs


def _array(scanner: Scanner, line: int, n: int, kinds: list[str]) -> Array:
    source = scanner.source
    parts = [np.empty(0, dtype=bool)]
    for block in scanner.blocks():
        if block.width != (2 if "complex" in kinds else 1):
            raise source.error(block.line, "a matrix in array form has one entry a line")
        parts.append(_any_nonzero(source, block, first=0))
    present = np.concatenate(parts)
    stored = np.ones((n, n), dtype=bool)
    if {"symmetric", "hermitian", "skew-symmetric"}.intersection(kinds):
        stored = np.triu(stored, int("skew-symmetric" in kinds))  # the lower half, by columns
    if len(present) != stored.sum():
        raise source.miscount(line, "entries", int(stored.sum()), len(present))
    source.note(Carried.WEIGHTS)
    stored[stored.copy()] = present
    return np.argwhere(stored)


def _any_nonzero(source: Source, block: Block, first: int) -> Array:
    """Whether each row has a value other than 0, and so is handed on. A complex entry has two."""
    columns = [block.column(i) for i in range(first, block.width)]
    parts = [nonzero_cells(source, part, block.line_of_row, numbers=True) for part in columns]
    present: Array = np.any(parts, axis=0)
    source.note(Carried.WEIGHTS)
    source.hand_on(compress(map(" ".join, zip(*columns, strict=True)), present))
    return present
