"""An answer's table as CSV or LaTeX. Every cell stays text."""

import csv
import io
from collections.abc import Sequence
from pathlib import PurePath

from ..formats.escapes import is_formula
from ..support.errors import InputError, quote
from ..support.files import StrPath, write_text
from ..support.result import Result, printable

_GREEK = (
    "αalpha γgamma δdelta εvarepsilon θtheta κkappa λlambda μmu ρrho σsigma φvarphi "
    "ΔDelta ΘTheta ΣSigma ΩOmega"
)
_SIGNS = "≤le ≥ge ≠ne ≈approx ·cdot ×times ∈in ∪cup ∩cap →to ∞infty √surd ±pm"
_BRACKETS = "⌈lceil ⌉rceil ⌊lfloor ⌋rfloor"
_LATEX = {
    **{word[0]: f"$\\{word[1:]}$" for word in f"{_GREEK} {_SIGNS} {_BRACKETS}".split()},
    **{c: f"\\{c}" for c in "&%$#_{}"},
    **{c: f"${c}$" for c in "<>|"},
    **{c: f"{{{c}}}" for c in "[*"},  # either would be read as part of the \\ before it
    **{c: f"$^{n}$" for c, n in zip("¹²³", "123", strict=True)},
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "−": "$-$",
    "§": r"\S{}",
    "…": r"\ldots{}",
    "′": "$'$",
    "″": "$''$",
}


def _cell(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    return "" if value is None else printable(value)


def _csv(rows: Sequence[Sequence[str]]) -> str:
    """An apostrophe goes before a cell that a spreadsheet would run, or that starts with one."""
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(
        ["'" + cell if is_formula(cell.lstrip()) or cell.startswith("'") else cell for cell in row]
        for row in rows
    )
    return text.getvalue()


def _latex(rows: Sequence[Sequence[str]]) -> str:
    def escaped(cell: str) -> str:
        return "".join(_LATEX.get(c, c) for c in cell).replace("f\u0302", r"$\hat f$")

    header, *body = (" & ".join(map(escaped, row)) + r" \\" for row in rows)
    long = [max(map(len, column)) > 60 for column in zip(*rows, strict=True)]
    layout = "".join(r"p{0.3\linewidth}" if wraps else "l" for wraps in long)
    lines = [rf"\begin{{tabular}}{{{layout}}}", r"\hline", header, r"\hline", *body, r"\hline"]
    return "\n".join([*lines, r"\end{tabular}", ""])


_WRITERS = {".csv": _csv, ".tex": _latex}


def table_format(path: StrPath) -> str:
    """The suffix of the path, if it names a format for tables."""
    suffix = PurePath(path).suffix.lower()
    if suffix not in _WRITERS:
        raise InputError(f"cannot write the table {path}: its name must end in .csv or .tex")
    return suffix


def write_table(answer: Result, path: StrPath) -> None:
    """Write ``answer.rows()`` as CSV or as a LaTeX ``tabular``, by the suffix of ``path``."""
    writer = _WRITERS[table_format(path)]
    if not isinstance(answer, Result):
        raise InputError(f"answer={quote(answer)} has no table: give the answer of a command")
    rows = answer.rows()
    cells = [[_cell(value) for value in row.values()] for row in rows]
    write_text(path, writer([list(rows[0]) if rows else ["empty"], *cells]))
