"""An answer's table as CSV or LaTeX. Every cell stays text."""

import csv
import io
from collections.abc import Sequence

from ..formats.escapes import is_formula
from ..support.errors import InputError, quote
from ..support.files import StrPath, require_writable, write_text
from ..support.guard import suffix_of
from ..support.result import Result, printable
from .latex import latex_text

_WIDEST_UNWRAPPED = 60  # characters in a column of LaTeX


def _cell(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    return "" if value is None else printable(value)


def _inert(text: str) -> str:
    """An apostrophe goes before text that a spreadsheet would run, or that starts with one."""
    return "'" + text if is_formula(text.lstrip(' "')) or text.startswith("'") else text


def _csv(rows: Sequence[Sequence[str]]) -> str:
    """In many countries a spreadsheet splits at semicolons.

    Quotes then protect only the cell that opens the line. In a later cell, each part that follows
    a semicolon may become a cell of its own.
    """
    text = io.StringIO()
    plain = csv.writer(text, lineterminator="\n")
    quoting = csv.writer(text, lineterminator="\n", quoting=csv.QUOTE_ALL)
    for first, *others in rows:
        cells = [_inert(first), *(";".join(map(_inert, cell.split(";"))) for cell in others)]
        writer = quoting if ";" in first else plain
        writer.writerow(cells)
    return text.getvalue()


def _latex(rows: Sequence[Sequence[str]]) -> str:
    header, *body = (" & ".join(map(latex_text, row)) + r" \\" for row in rows)
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    layout = "".join(r"p{0.3\linewidth}" if width > _WIDEST_UNWRAPPED else "l" for width in widths)
    lines = [rf"\begin{{tabular}}{{{layout}}}", r"\hline", header, r"\hline", *body, r"\hline"]
    return "\n".join([*lines, r"\end{tabular}", ""])


_WRITERS = {".csv": _csv, ".tex": _latex}


def table_format(path: StrPath) -> str:
    """The suffix of the path, if it names a format for tables."""
    suffix = suffix_of(path, ".csv")
    if suffix not in _WRITERS:
        raise InputError(f"cannot write the table {path}: its name must end in .csv or .tex")
    return suffix


def write_table(answer: Result, path: StrPath) -> None:
    """Write the table of an answer, which is ``answer.rows()``. Every cell stays text.

    Parameters
    ----------
    answer
        The answer of a command.
    path
        A name that ends in ``.csv``, or in ``.tex`` for a LaTeX ``tabular``.

    Examples
    --------
    >>> from pathlib import Path
    >>> sb.write_table(sb.simulate("path:2", "1/3", colours=[0, 1], schedule=[0]), "nodes.csv")
    >>> print(Path("nodes.csv").read_text(), end="")
    node,degree,first colour,last colour,switches
    0,1,0,1,1
    1,1,1,1,0
    """
    writer = _WRITERS[table_format(path)]
    if not isinstance(answer, Result):
        raise InputError(f"answer={quote(answer)} has no table: give the answer of a command")
    require_writable(path, inputs=[answer])
    rows = answer.rows()
    cells = [[_cell(value) for value in row.values()] for row in rows]
    write_text(path, writer([list(rows[0]) if rows else ["empty"], *cells]))
