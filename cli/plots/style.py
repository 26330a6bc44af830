"""The look that all figures share. The colours are Okabe and Ito's, safe for the colour-blind."""

import io
from typing import Any

import numpy as np
from matplotlib import rcParams
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from matplotlib.figure import Figure

from . import save

BLUE, ORANGE, GREEN = "#0072B2", "#E69F00", "#009E73"
RED, PINK, SKY = "#D55E00", "#CC79A7", "#56B4E9"
GREY, PALE = "#666666", "#DDDDDD"


class Picture(Figure):
    """A figure that shows in a notebook without pyplot."""

    def _repr_png_(self) -> bytes:
        stream = io.BytesIO()
        save(self, stream, "png")
        return stream.getvalue()


def apply() -> None:
    """Set matplotlib's parameters. Call it inside an ``rc_context``."""
    rcParams["text.parse_math"] = rcParams["text.usetex"] = False  # labels are plain text
    rcParams["axes.spines.top"] = rcParams["axes.spines.right"] = False
    rcParams["legend.frameon"] = False
    rcParams["font.size"], rcParams["axes.titlesize"], rcParams["legend.fontsize"] = 10, 11, 9
    rcParams["svg.hashsalt"] = "switchbound"


def panels(count: int, height: float = 4.4) -> tuple[Figure, list[Axes]]:
    """A figure of one or two panels side by side."""
    figure = Picture((11 if count > 1 else 7.5, height), layout="constrained")
    return figure, [figure.add_subplot(1, count, i + 1) for i in range(count)]


def dots(axes: Axes, places: Any, **looks: Any) -> PathCollection:
    """A dot at each place (x, y), above any lines."""
    across, up = np.reshape(places, (-1, 2)).T
    return axes.scatter(across, up, zorder=3, **looks)
