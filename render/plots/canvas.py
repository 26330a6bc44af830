"""Where a figure is drawn, and the choice of a drawing by the type of the answer."""

import html
import io
from collections.abc import Sequence
from functools import singledispatch
from typing import IO

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...support.errors import InputError, quote
from .sketch import COLUMN, PAGE, Sketch, size_in_points
from .style import house_style

_INCHES = 11
_TITLE_INCHES = 0.45
_PANEL_INCHES = 4.6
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
    """A figure that shows in a notebook without pyplot. With a ``player``, it plays there."""

    player: str | None = None

    def _repr_html_(self) -> str | None:
        if self.player is None:
            return None
        frame = 'title="A run" sandbox="allow-scripts" style="width:100%; height:640px; border:0"'
        return f'<iframe {frame} srcdoc="{html.escape(self.player)}"></iframe>'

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
        self.own.set_size_inches(_INCHES if count > 1 else 7.5, height)
        rows, columns = (count, 1) if stacked else (1, count)
        ours = [self.own.add_subplot(rows, columns, place + 1) for place in range(count)]
        return (self.given + ours[len(self.given) :])[:count]

    def blank(self, title: str) -> Sketch:
        """An empty sketch, whose text keeps about its size on the main panel."""
        width = size_in_points(self.given[0])[0] if self.given else PAGE
        return Sketch(title, min(PAGE, max(COLUMN, width)))

    def show(self, sketch: Sketch, others: int = 0) -> list[Axes]:
        """Draw a sketch as the main panel, and return so many panels in a row below it.

        They are placed by hand, since the size of a sketch's text depends on that of its axes.
        """
        sketch_inches = _INCHES * sketch.height / sketch.width
        below = _PANEL_INCHES if others else 0
        height = _TITLE_INCHES + sketch_inches + below
        main, *rest = self.panels(1 + others)
        self.own.set_layout_engine("none")
        self.own.set_size_inches(_INCHES, height)
        own_main, *own_rest = self.own.axes
        own_main.set_position((0, below / height, 1, sketch_inches / height))
        for place, axes in enumerate(own_rest):
            axes.set_position(((place + 0.1) / others, 0.9 / height, 0.8 / others, 3.2 / height))
        sketch.draw(main)
        return rest

    def title(self, text: str) -> None:
        """A title above all panels. A user's figure keeps its own."""
        self.own.suptitle(text)


@singledispatch
def draw(answer: object, canvas: Canvas) -> None:
    """Draw an answer. The other modules of this folder register a drawing for each type."""
    kinds = ", ".join(sorted(kind.__name__ for kind in draw.registry if kind is not object))
    raise InputError(f"answer={quote(answer)} has no figure: give one of {kinds}")
