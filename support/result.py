"""What every answer can do: turn into JSON, show in a notebook, and save its certificate."""

import html
import re
from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Mapping
from decimal import Context, Decimal
from typing import TYPE_CHECKING, Any, Self

from .files import StrPath, require_writable, write_document
from .guard import files_of
from .inputs import current_inputs

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

FIRST_FORMAT = "switchbound/1"
NETWORK_FORMAT = "switchbound/2"  # for what the checkers of the first would misread
_SHOWN_ROWS = 100  # in a notebook
_SHOWN_DIGITS = 6
_LONGEST_NUMBER = 15  # characters
_EXACT_NUMBER = re.compile(r"-?\d+(/[1-9]\d*)?")


def document(kind: str, **fields: Any) -> dict[str, Any]:
    """A document, of the first format unless ``fields`` names another."""
    return {"format": FIRST_FORMAT, "kind": kind, **fields}


def with_lists(fields: Mapping[str, Any]) -> dict[str, Any]:
    """A document with lists in place of its arrays."""
    return {k: value.tolist() if hasattr(value, "tolist") else value for k, value in fields.items()}


def printable(value: object) -> str:
    """Text with its control characters spelled out, so that it cannot steer a terminal."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in str(value))


def readable(value: object) -> str:
    """A value of an answer for the eye. A long number is rounded, and marked with ≈."""
    text = printable(value)
    is_long_exact = len(text) > _LONGEST_NUMBER and _EXACT_NUMBER.fullmatch(text)
    if isinstance(value, float):
        return f"{value:.{_SHOWN_DIGITS}g}"
    if not is_long_exact:
        return text
    numerator, _, denominator = text.partition("/")
    return f"≈{Context(_SHOWN_DIGITS).divide(Decimal(numerator), Decimal(denominator or 1)):g}"


def html_table(header: Iterable[object], rows: Iterable[Iterable[object]]) -> str:
    """A table whose cells are all plain text."""

    def line(cells: Iterable[object], tag: str) -> str:
        inner = "".join(f"<{tag}>{html.escape(printable(cell))}</{tag}>" for cell in cells)
        return f"<tr>{inner}</tr>\n"

    body = "".join(line(row, "td") for row in rows)
    return f"<table>\n<thead>{line(header, 'th')}</thead>\n<tbody>{body}</tbody></table>"


class Result(ABC):
    """An answer of one of the commands."""

    _inputs: Collection[str] = ()

    def __new__(cls, *_arguments: Any, **_keywords: Any) -> Self:
        answer = super().__new__(cls)
        if (inputs := current_inputs()) is not None:
            object.__setattr__(answer, "_inputs", inputs)  # most results are frozen
        return answer

    @abstractmethod
    def to_json(self) -> dict[str, Any]:
        """The object that the command prints with ``--json``."""

    def rows(self) -> list[dict[str, Any]]:
        """The answer as a table, for CSV, LaTeX and notebooks."""
        return [{"quantity": key, "value": value} for key, value in self.scalars().items()]

    def scalars(self) -> dict[str, Any]:
        """The keys of ``to_json`` that hold a single value. Time is named only if it ran out."""
        fields = self.to_json()
        if fields.get("timed_out") is False:
            fields = {k: v for k, v in fields.items() if k not in ("timed_out", "advice")}
        return {k: v for k, v in fields.items() if not isinstance(v, list | Mapping)}

    @property
    def input_files(self) -> tuple[str, ...]:
        """The files that this answer was computed from. Nothing of it is written over them."""
        of_parts = [file for part in vars(self).values() for file in files_of(part)]
        return tuple(dict.fromkeys([*of_parts, *self._inputs]))

    def plot(
        self,
        path: StrPath | None = None,
        *,
        ax: "Axes | Iterable[Axes] | None" = None,
        view: str = "auto",
        places: Mapping[Any, Any] | None = None,
    ) -> "Figure":
        """Draw the answer, on ``ax`` if it is given. See ``switchbound.plot``."""
        from ..render.plots import plot  # the one import against the order of the layers

        return plot(self, path, ax=ax, view=view, places=places)

    def __repr__(self) -> str:
        fields = ", ".join(f"{key}={readable(value)}" for key, value in self.scalars().items())
        return f"{type(self).__name__}({fields})"

    def _repr_html_(self) -> str:
        rows = self.rows()
        header = rows[0] if rows else ()
        shown = [
            [readable(cell) if isinstance(cell, float) else cell for cell in row.values()]
            for row in rows[:_SHOWN_ROWS]
        ]
        page = f"<p><code>{html.escape(repr(self))}</code></p>" + html_table(header, shown)
        if len(rows) > _SHOWN_ROWS:
            page += f"<p>The first {_SHOWN_ROWS} of {len(rows):,} rows: "
            page += "<code>rows()</code> has all.</p>"
        return page


class Certified(Result):
    """An answer that comes with a document for ``verify``."""

    @abstractmethod
    def document(self) -> dict[str, Any]:
        """The self-contained certificate of this answer, as plain JSON values."""

    def save(self, path: StrPath) -> None:
        """Write the certificate, atomically."""
        require_writable(path, inputs=[self])
        write_document(path, self.document())
