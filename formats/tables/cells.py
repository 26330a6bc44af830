"""The entries of a matrix: numbers, truth values, and blanks for no edge."""

import re
from collections.abc import Callable, Sequence

import numpy as np

from ...model.graph import Array
from ...support.errors import quote
from ..source import Source
from .rows import is_number, value_of

_MISSING = ("na", "n/a", "nan", "null", "none", "<na>", "inf")
_NO = ("", "-", ".", "false", "no", *_MISSING)
_YES = ("true", "yes", "x")


def is_cell(field: str) -> bool:
    """Whether a field can be an entry of a matrix."""
    return is_number(field) or field.lower() in _NO or field.lower() in _YES


def are_mostly_cells(fields: Sequence[str]) -> bool:
    """Whether a column holds entries of a matrix, but for a slip that reading it will name."""
    return 10 * sum(not is_cell(field) for field in fields) <= len(fields)


def is_zero(cell: str) -> bool:
    """Whether an entry stands for no edge. Its digits decide, since 1e-999 is 0 as a float."""
    if is_number(cell):
        return not re.search(r"[^-+−.,0]", cell.lower().partition("e")[0])
    return cell.lower() in _NO


def cell_value(cell: str) -> float:
    """An entry as a number."""
    return float(value_of(cell)) if is_number(cell) else float(not is_zero(cell))


def nonzero_cells(
    source: Source, fields: Sequence[str], line_of: Callable[[int], int], *, numbers: bool = False
) -> Array:
    """Whether each entry stands for an edge. ``line_of`` gives a line by the field's position.

    Some formats allow only ``numbers``, and those as Fortran writes them too: ``1.0D+00``.
    """
    is_edge = {}
    for field in dict.fromkeys(fields):
        cell = field.lower().replace("d", "e") if numbers else field.lower()
        if not (is_number(cell) if numbers else is_cell(cell)):
            raise source.error(line_of(fields.index(field)), f"{quote(field)} is not a number")
        if cell in _MISSING:
            source.note("read missing values as no edge")
        is_edge[field] = not is_zero(cell)
    return np.array([is_edge[field] for field in fields], dtype=bool)
