"""Figures of answers. They use no global state of matplotlib, and need no screen."""

import os
import pkgutil
import sys
from collections.abc import Iterable
from contextlib import suppress
from importlib import import_module
from pathlib import PurePath
from typing import TYPE_CHECKING

from ...support.errors import InputError, quote
from ...support.files import StrPath, atomic_write, require_writable, write_text
from ...support.guard import suffix_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

__all__ = ["plot"]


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


def is_tikz(path: StrPath) -> bool:
    """Whether the name of the path asks for TikZ."""
    return PurePath(path).suffix.lower() == ".tex"


def figure_format(path: StrPath) -> str:
    """The format that the name of the path asks for, among those that every figure has."""
    name = suffix_of(path, ".svg")[1:]
    if name not in ("svg", "png", "pdf"):
        raise InputError(
            f"cannot write the figure {path}: its name must end in .svg, .png or .pdf "
            "(.tex is for gadgets only)"
        )
    return name


def plot(
    answer: object, path: StrPath | None = None, *, ax: "Axes | Iterable[Axes] | None" = None
) -> "Figure":
    """Draw the answer of a command, or a CPS, and return the matplotlib figure.

    Parameters
    ----------
    answer
        What to draw. ``answer.plot()`` does the same.
    path
        A file that takes the figure: ``.svg``, ``.png`` or ``.pdf``. For a gadget, ``.tex`` takes
        its wiring and schedule as TikZ, in a LaTeX file that compiles by itself.
    ax
        Axes of your own to draw on. A figure may have several panels: one ``Axes`` takes the
        main panel, and a list takes one panel each.

    Examples
    --------
    >>> figure = sb.plot(sb.exponent("1/3"), "exponent.svg")
    >>> len(figure.axes)
    2
    >>> figure = sb.plot(sb.gadget(3, 5), "gadget.tex")
    """
    import_matplotlib()
    from .canvas import Canvas, draw, save
    from .pairs import sketch_of
    from .style import house_style

    tikz = sketch_of(answer).tikz() if path is not None and is_tikz(path) else None
    format = figure_format(path) if path is not None and tikz is None else None
    require_writable(path, inputs=[answer])
    canvas = Canvas(_given_axes(ax))
    for module in pkgutil.iter_modules(__path__):  # each registers its drawings
        import_module(f".{module.name}", __name__)
    with house_style():
        draw(answer, canvas)
    if path is not None and tikz is not None:
        write_text(path, tikz)
    if path is not None and format is not None:
        with atomic_write(path) as stream:
            save(canvas.figure, stream, format)
    return canvas.figure


def _given_axes(ax: "Axes | Iterable[Axes] | None") -> list["Axes"]:
    from matplotlib.axes import Axes

    if ax is None:
        return []
    given = list(ax) if isinstance(ax, Iterable) else [ax]
    if not all(isinstance(each, Axes) for each in given):
        raise InputError(f"ax={quote(ax)} is not allowed: give matplotlib axes, or a list of them")
    return given
