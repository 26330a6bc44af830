"""What the formats share whose nodes are the numbers 1 … n."""

import re
from collections.abc import Callable

import numpy as np

from ..model.graph import Array
from ..support.errors import InputError, quote
from .raw import Carried
from .source import Source
from .tables.regular import read_regular
from .tables.rows import SPACE, Block


def numbers_to(n: int) -> list[str]:
    """The labels 1 … n."""
    return list(map(str, range(1, n + 1)))


def counts(source: Source, line: int, fields: list[str], form: str) -> list[int]:
    """The whole numbers of a header line, whose ``form`` a refusal shows."""
    if not fields or not all(re.fullmatch(r"[0-9]{1,100}", field) for field in fields):
        raise source.error(line, f"expected `{form}`, but found {quote(' '.join(fields))}")
    return [int(field) for field in fields]


def indices(source: Source, fields: list[str], n: int, line_of: Callable[[int], int]) -> Array:
    """Node numbers as indices from 0. ``line_of`` gives the line of a field by its position."""
    digits = "".join(fields)
    if not fields:
        return np.empty(0, dtype=np.int64)
    if digits.isascii() and digits.isdigit() and all(fields):
        # Floats, since they hold every node number exactly and cannot wrap around.
        values = np.array(fields, dtype=np.float64)
        if values.min() >= 1 and values.max() <= n:
            return values.astype(np.int64) - 1
    position, field = next(
        (i, field)
        for i, field in enumerate(fields)
        if not (field.isascii() and field.isdigit() and 1 <= float(field) <= n)
    )
    raise source.error(line_of(position), f"{quote(field)} is not a node number from 1 to {n}")


def block_pairs(source: Source, block: Block, n: int, first: int = 0) -> Array:
    """The edges of a block, whose ends are in column ``first`` and the next."""
    if block.width < first + 2:
        found = quote(" ".join(block.fields[: block.width]))
        raise source.error(block.line, f"an edge needs two nodes, but the line has only {found}")
    ends = [indices(source, block.column(i), n, block.line_of_row) for i in (first, first + 1)]
    return np.array(ends).T


def regular_pairs(text: str, n: int, prefix: str = "") -> Array | None:
    """The edges by the fast path, if each line is the prefix and two valid node numbers."""
    if prefix:
        text = "\n" + text.strip("\n")
        if text.count("\n" + prefix) != text.count("\n"):
            return None
        text = text.replace("\n" + prefix, "\n")
    found = read_regular(text, SPACE, (0, 1))
    if found is None or found.width != 2:
        return None
    try:
        nodes: Array = indices(Source(""), found.labels, n, lambda _: 0)[found.pairs]
    except InputError:
        return None  # the row-by-row reader will say where
    return nodes


def weighted_pairs(source: Source, block: Block, n: int, first: int = 0) -> Array:
    """The edges of a block, in which the field after the ends is a weight."""
    if block.width > first + 2:
        source.note(Carried.WEIGHTS)
    source.hand_on(block.values(first + 2))
    return block_pairs(source, block, n, first)


def joined(parts: list[Array]) -> Array:
    """Several arrays of pairs as one."""
    return np.concatenate(parts) if parts else np.empty((0, 2), dtype=np.int64)
