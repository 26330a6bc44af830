"""Where a figure is drawn, and the choice of a drawing by the type of the answer."""

import io
from collections.abc import Sequence
from functools import singledispatch
from typing import IO

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...support.errors import InputError, quote
from .style import house_style

_UNDATED: dict[str, dict[str, str | None]] = {
    "svg": {"Date": None, "Creator": None},
    "pdf": {"CreationDate": None},
    "png": {},
}


def save(figure: Figure, stream: IO[bytes], format: str) -> None:
    """The same figure always gives the same bytes."""
    with house_style():
        figure.savefig(stream, format=format, dpi=150, metadata=_UNDATED[format])


class Picture(Figure):
    """A figure that shows in a notebook without pyplot."""

    def _repr_png_(self) -> bytes:
        stream = io.BytesIO()
        save(self, stream, "png")
        return stream.getvalue()


class Canvas:
    """A figure of our own, or the axes that the user gave."""

    def __init__(self, given: Sequence[Axes] = ()) -> None:
        self.given = list(given)
        self.own = Picture(layout="constrained")

    @property
    def figure(self) -> Figure:
        """The figure that the user gets."""
        if not self.given:
            return self.own
        return self.given[0].figure.figure  # the axes may lie in a subfigure

    def panels(self, count: int, height: float = 4.4, *, stacked: bool = False) -> list[Axes]:
        """Axes side by side, or stacked, with the main one first.

        The user's axes take the first panels. The others are then drawn where nobody sees them.
        """
        self.own.set_size_inches(11 if count > 1 else 7.5, height)
        rows, columns = (count, 1) if stacked else (1, count)
        ours = [self.own.add_subplot(rows, columns, place + 1) for place in range(count)]
        return (self.given + ours[len(self.given) :])[:count]

    def title(self, text: str) -> None:
        """A title above all panels. A user's figure keeps its own."""
        self.own.suptitle(text)


@singledispatch
def draw(answer: object, canvas: Canvas) -> None:
    """Draw an answer. The other modules of this folder register a drawing for each type."""
    kinds = ", ".join(sorted(kind.__name__ for kind in draw.registry if kind is not object))
    raise InputError(f"answer={quote(answer)} has no figure: give one of {kinds}")
