"""Figures of answers. They use no global state of matplotlib, and need no screen."""

import os
import pkgutil
import sys
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from importlib import import_module
from typing import TYPE_CHECKING

from ...support.arguments import one_of
from ...support.errors import InputError, quote
from ...support.files import StrPath, atomic_write, require_writable, write_text
from ...support.guard import suffix_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from ..films.film import Film, Places

__all__ = ["plot"]

_PICTURES = ("svg", "png", "pdf")
_VIEWS = ("auto", "run", "summary")


def import_matplotlib() -> None:
    """Import matplotlib even if it rejects ``MPLBACKEND``, as our figures need no backend.

    Jupyter passes its backend on to every program that it starts, which may not have it.
    """
    if "matplotlib" in sys.modules or not (backend := os.environ.pop("MPLBACKEND", "")):
        return
    try:
        import matplotlib
    finally:
        os.environ["MPLBACKEND"] = backend
    with suppress(ValueError):
        matplotlib.rcParams["backend"] = backend


def figure_format(path: StrPath, view: str | None = None) -> str:
    """The format that the name of the path asks for. Only runs and gadgets have a ``view``."""
    name = suffix_of(path, ".svg")[1:]
    if name in _PICTURES:
        return name
    if view is None or name not in ("tex", "html"):
        raise InputError(
            f"cannot write the figure {path}: its name must end in .svg, .png or .pdf "
            "(or, for a run or a gadget, in .tex or .html)"
        )
    if view_name(view) == "summary":
        raise InputError(f"cannot write {path}: the view summary is for .svg, .png or .pdf")
    return name


def view_name(view: str) -> str:
    """``auto``, ``run`` or ``summary``."""
    return one_of("view", view, _VIEWS)


def plot(
    answer: object,
    path: StrPath | None = None,
    *,
    ax: "Axes | Iterable[Axes] | None" = None,
    view: str = "auto",
    places: "Places | None" = None,
) -> "Figure":
    """Draw the answer of a command, or a CPS, and return the matplotlib figure.

    Parameters
    ----------
    answer
        What to draw. ``answer.plot()`` does the same.
    path
        A file that takes the figure: ``.svg``, ``.png`` or ``.pdf``. For a run or a gadget,
        ``.tex`` takes TikZ for a journal's column, and ``.html`` a page that plays it. In a
        notebook, the figure that is returned then plays too.
    ax
        Axes of your own to draw on. A figure may have several panels: one ``Axes`` takes the
        main panel, and a list takes one panel each.
    view
        ``run`` is a filmstrip, and ``summary`` has the curves, counts or wiring. ``auto`` takes the
        summary for a gadget, a series, a list of axes, or an answer without a run.
    places
        ``{node: (x, y)}``, for a filmstrip or a page.

    Examples
    --------
    >>> figure = sb.plot(sb.exponent("1/3"), "exponent.svg")
    >>> len(figure.axes)
    2
    >>> figure = sb.plot(sb.gadget(3, 5), "gadget.tex")
    >>> figure = sb.plot(sb.simulate("kite", "1/3"), "run.html")
    """
    import_matplotlib()
    from ..films.answers import film_of, is_about_a_run
    from ..player import page
    from .canvas import Canvas, draw, save
    from .filmstrip import filmstrip
    from .style import house_style

    view = view_name(view)
    format = None if path is None else figure_format(path, view)
    require_writable(path, inputs=[answer])
    canvas = Canvas(_given_axes(ax))
    is_run_by_default = view == "auto" and is_about_a_run(answer) and len(canvas.given) <= 1
    film = None
    if view == "run" or format == "html" or is_run_by_default:
        film = replace(film_of(answer), fixed_places=places)
    elif places is not None:
        raise InputError("places go with a filmstrip or a page, and this figure is neither")
    text = None
    if format == "tex":
        text = _tikz_of(answer, film)
    elif format == "html" and film is not None:
        text = canvas.own.player = page(film)
    for module in pkgutil.iter_modules(__path__):  # each registers its drawings
        import_module(f".{module.name}", __name__)
    with house_style():
        if film is None:
            draw(answer, canvas)
        else:
            canvas.show(filmstrip(film, canvas.blank(film.title)))
    if path is not None and text is not None:
        write_text(path, text)
    elif path is not None and format is not None:
        with atomic_write(path) as stream:
            save(canvas.figure, stream, format)
    return canvas.figure


def _tikz_of(answer: object, film: "Film | None") -> str:
    from .filmstrip import filmstrip
    from .pairs import sketch_of
    from .sketch import Sketch
    from .tikz import tikz

    if film is None:
        return tikz(sketch_of(answer, Sketch.in_a_column))
    return tikz(filmstrip(film, Sketch.in_a_column(film.title)))


def _given_axes(ax: "Axes | Iterable[Axes] | None") -> list["Axes"]:
    from matplotlib.axes import Axes

    if ax is None:
        return []
    given = list(ax) if isinstance(ax, Iterable) else [ax]
    if not all(isinstance(each, Axes) for each in given):
        raise InputError(f"ax={quote(ax)} is not allowed: give matplotlib axes, or a list of them")
    return given
