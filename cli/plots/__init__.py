"""Figures of answers. They use no global state of matplotlib, and need no screen."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from pathlib import PurePath
from typing import IO, TYPE_CHECKING

from ...model.errors import InputError, quote
from ...model.files import StrPath, atomic_write, require_writable

if TYPE_CHECKING:
    from matplotlib.figure import Figure

__all__ = ["plot"]

_DRAWERS = {
    "Exponent": ("exponents", "draw_exponent"),
    "LowerBound": ("exponents", "draw_lower_bound"),
    "Gadget": ("pairs", "draw_gadget"),
    "PairSweep": ("pairs", "draw_pair_map"),
    "Run": ("graphs", "draw_run"),
    "Worst": ("graphs", "draw_worst"),
    "Bound": ("graphs", "draw_bound"),
    "CPS": ("graphs", "draw_cps"),
    "GraphSweep": ("graphs", "draw_graph_sweep"),
    "Construction": ("growth", "draw_construction"),
}
_UNDATED: dict[str, dict[str, str | None]] = {
    "svg": {"Date": None, "Creator": None},
    "pdf": {"CreationDate": None},
    "png": {},
}


def figure_format(path: StrPath) -> str:
    """The format that the name of the path asks for."""
    name = PurePath(path).suffix.lower()[1:]
    if name not in _UNDATED:
        raise InputError(f"cannot write the figure {path}: its name must end in .svg, .png or .pdf")
    return name


@contextmanager
def _style() -> Iterator[None]:
    from matplotlib import rc_context

    with rc_context(), warnings.catch_warnings():
        from .style import apply

        apply()
        warnings.filterwarnings("ignore", "Glyph .* missing")  # a label in another script
        yield


def save(figure: "Figure", stream: IO[bytes], format: str) -> None:
    """The same figure always gives the same bytes."""
    with _style():
        figure.savefig(stream, format=format, dpi=150, metadata=_UNDATED[format])


def plot(answer: object, path: StrPath | None = None) -> "Figure":
    """Draw the answer of a command, or a CPS. ``path`` takes it as SVG, PNG or PDF."""
    if type(answer).__name__ not in _DRAWERS:
        raise InputError(f"answer={quote(answer)} has no figure: give one of {', '.join(_DRAWERS)}")
    format = None if path is None else figure_format(path)
    require_writable(path)
    module, name = _DRAWERS[type(answer).__name__]
    with _style():
        figure: Figure = getattr(import_module(f".{module}", __name__), name)(answer)
    if path is not None and format:
        with atomic_write(path) as stream:
            save(figure, stream, format)
    return figure
