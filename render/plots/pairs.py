"""The brackets and contradictions of one pair, and the map of all pairs."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import ListedColormap
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from ...verify.gadgets.gadget import Gadget
from .canvas import Canvas, draw
from .style import GREY, ORANGE, PALE, RED, SKY, dots

_LEGIBLE = 25  # the largest q whose numbers fit into the cells


def _brackets(axes: Axes, answer: Gadget) -> None:
    pair, q, colours = answer.pair, answer.q, [PALE, SKY, RED]
    counts = np.ma.masked_array(pair.counts, ~pair.present)
    leads = counts - counts.min(axis=1, keepdims=True)
    box = (0.5, q + 0.5, q + 0.5, 0.5)
    axes.imshow(leads, ListedColormap(colours), vmin=0, vmax=2, extent=box, interpolation="none")
    for i, x in np.argwhere(pair.present) if q <= _LEGIBLE else ():
        size = min(11, 150 / q)
        axes.text(x + 1, i + 1, str(pair.counts[i, x]), ha="center", va="center", size=size)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(MaxNLocator(integer=True))
    axes.set(title=f"Occurrence numbers of {pair}", xlabel="input", ylabel="bracket")
    names = ("fewest", "one ahead", "two ahead: a clash")
    keys = [Patch(color=colour, label=name) for colour, name in zip(colours, names, strict=True)]
    axes.legend(handles=keys, loc="upper center", bbox_to_anchor=(0.5, -0.12), ncols=3)


def _contradictions(axes: Axes, answer: Gadget) -> None:
    q = answer.q
    angles = 2 * np.pi * np.arange(q) / q
    places = np.column_stack((np.sin(angles), np.cos(angles)))
    lines = [places[[x - 1, y - 1]] for x, y in answer.contradictions]
    faint = min(1, max(0.02, 150 / (1 + len(lines))))
    axes.add_collection(LineCollection(lines, colors=GREY, lw=0.8, alpha=faint, rasterized=q > 100))
    cycle = [places[[x - 1, y - 1]] for x, y, _ in answer.odd_cycle or ()]
    axes.add_collection(LineCollection(cycle, colors=RED, lw=2.5))
    second = answer.partition[1] if answer.partition else []
    colours = [
        ORANGE if x in second else SKY if answer.partition else PALE for x in range(1, q + 1)
    ]
    dots(axes, places, s=min(420, 2e5 / q**2), c=colours, lw=0)
    for x in range(0, q, -(-q // _LEGIBLE)):
        across, up = places[x] * (1 if q <= _LEGIBLE else 1.12)
        axes.text(across, up, str(x + 1), ha="center", va="center", size=9, zorder=4)
    verdict = (
        "a partition (the colours)" if answer.partition else "an odd cycle (red), so no partition"
    )
    shift = "a shift exists" if answer.shift is not None else "no shift"
    title = f"Contradictions: {verdict}; {shift}" if lines else "No contradictions"
    axes.set(title=title, xlim=(-1.2, 1.2), ylim=(-1.2, 1.2), aspect="equal")
    axes.set_axis_off()


@draw.register
def draw_gadget(answer: Gadget, canvas: Canvas) -> None:
    """One period of brackets, and the graph of contradictions."""
    (left, right) = canvas.panels(2, 5.2)
    _brackets(left, answer)
    _contradictions(right, answer)
