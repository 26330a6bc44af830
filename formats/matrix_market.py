"""Matrix Market: a square matrix, whose entries other than zero are the edges.

SciPy reads it too, but switchbound does not depend on SciPy.
"""

import re
from itertools import islice

import numpy as np

from ..model.graph import Array, Graph
from ..support.errors import quote
from .numbered import block_pairs, counts, joined, nonzero, numbers_to, regular_pairs
from .source import Source
from .tables.rows import SPACE, Block, Scanner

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
    if len(top) == 2 or not top[2].isdecimal():
        return True
    outside = sum(int(row[0]) > int(top[0]) or int(row[1]) > int(top[1]) for row in below)
    return top[0] != top[1] and outside > 0


def read_matrix_market(source: Source) -> Graph:
    """Read the coordinate or the array form. Without a banner, the counts may be ``n m``."""
    banner = BANNER.match(source.text)
    words = banner[1].lower().split() if banner else []
    scanner = Scanner(source, SPACE)
    size = next(scanner.rows(), None)
    if size is None:
        raise source.error(None, "the line `ROWS COLUMNS ENTRIES` is missing")
    dense = "array" in words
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
    if dense:
        pairs = _array(scanner, size.line, n, words)
    elif (regular := regular_pairs(source.text[size.end :], n)) is not None:
        pairs = regular
        if len(pairs) != numbers[2]:
            raise source.miscount(size.line, "entries", numbers[2], len(pairs))
    else:
        pairs = _coordinates(scanner, size.line, n, numbers[2], "pattern" in words)
    if "general" in words:
        source.notes.append("dropped the directions")
    return source.graph("mtx", numbers_to(n), pairs)


def _coordinates(scanner: Scanner, line: int, n: int, entries: int, pattern: bool) -> Array:
    source = scanner.source
    parts = []
    found = 0
    for block in scanner.blocks():
        pairs = block_pairs(source, block, n)
        found += len(pairs)
        if block.width > 2:
            source.notes.append("dropped the weights")
        if block.width > 2 and not pattern:
            pairs = pairs[_any_nonzero(source, block, first=2)]
        parts.append(pairs)
    if found != entries:
        raise source.miscount(line, "entries", entries, found)
    pairs = joined(parts)
    if len(pairs) < found:
        source.notes.append(f"read {found - len(pairs)} entries of value 0 as no edge")
    return pairs


def _array(scanner: Scanner, line: int, n: int, words: list[str]) -> Array:
    source = scanner.source
    parts = [np.empty(0, dtype=bool)]
    for block in scanner.blocks():
        if block.width != (2 if "complex" in words else 1):
            raise source.error(block.line, "a matrix in array form has one entry a line")
        parts.append(_any_nonzero(source, block, first=0))
    present = np.concatenate(parts)
    stored = np.ones((n, n), dtype=bool)
    if {"symmetric", "hermitian", "skew-symmetric"}.intersection(words):
        stored = np.triu(stored, int("skew-symmetric" in words))  # the lower half, by columns
    if len(present) != stored.sum():
        raise source.miscount(line, "entries", int(stored.sum()), len(present))
    source.notes.append("dropped the weights")
    stored[stored.copy()] = present
    return np.argwhere(stored)


def _any_nonzero(source: Source, block: Block, first: int) -> Array:
    """Whether each row has a value other than 0. A complex entry has two."""
    columns = [block.column(i) for i in range(first, block.width)]
    present: Array = np.any([nonzero(source, part, block.line_of_row) for part in columns], axis=0)
    return present
