"""The look that all figures share."""

import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from numpy.typing import ArrayLike

BLUE = "#0072B2"
ORANGE = "#E69F00"
NODE_COLOURS = (BLUE, ORANGE)
"""Colour 0 and colour 1. Nothing else in a figure may be blue or orange."""

BLACK = "#000000"
WHITE = "#FFFFFF"
GREEN = "#009E73"
MINT = "#A6DBC6"
PURPLE = "#762A83"
PINK = "#CC79A7"
RED = "#C00030"
GREY = "#666666"
PALE = "#DDDDDD"


_PARAMETERS: dict[Any, Any] = {
    "text.parse_math": False,  # users' labels are plain text
    "text.usetex": False,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.frameon": False,
    "font.size": 10,
    "axes.titlesize": 11,
    "legend.fontsize": 9,
    "svg.hashsalt": "switchbound",  # the same figure always gives the same bytes
}
_parameters_in_use = threading.RLock()


@contextmanager
def house_style() -> Iterator[None]:
    """Draw with our parameters. matplotlib keeps them globally, so one thread draws at a time."""
    with _parameters_in_use, rc_context(_PARAMETERS), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # a label in another script
        yield


def dots(axes: Axes, places: ArrayLike, **looks: Any) -> PathCollection:
    """A dot at each place (x, y), above any lines."""
    across, up = np.reshape(places, (-1, 2)).T
    return axes.scatter(across, up, zorder=3, **looks)
