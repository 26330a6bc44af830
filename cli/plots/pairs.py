"""The brackets and contradictions of one pair, and the map of all pairs."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from ...verify.gadget import Gadget
from ...verify.sweeps.pairs import PairSweep
from .style import BLUE, GREEN, GREY, ORANGE, PALE, RED, SKY, dots, panels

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


def draw_gadget(answer: Gadget) -> Figure:
    """One period of brackets, and the graph of contradictions."""
    figure, (left, right) = panels(2, 5.2)
    _brackets(left, answer)
    _contradictions(right, answer)
    return figure


def draw_pair_map(answer: PairSweep) -> Figure:
    """Every pair by q and p/q, coloured by the strongest thing that it has."""
    figure, (axes,) = panels(1, 5)
    kinds = (
        ("no partition", RED),
        ("a partition, but no shift", ORANGE),
        ("contradictions, and a shift", GREEN),
        ("no contradiction", BLUE),
    )
    size = min(40, max(0.5, 6e4 / answer.max_q**2))
    for rank, (name, colour) in enumerate(kinds):
        points = [
            (entry.q, entry.p / entry.q)
            for entry in answer.entries
            if entry.partitionable + entry.shiftable + entry.contradiction_free == rank
        ]
        if points:
            label, many = f"{name} ({len(points):,})", len(answer.entries) > 5000
            dots(axes, points, s=size, c=colour, lw=0, label=label, rasterized=many)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    title = f"The {len(answer.entries):,} admissible pairs with q ≤ {answer.max_q}"
    axes.set(title=title, xlabel="q", ylabel="μ = p/q", ylim=(0, 1))
    figure.legend(loc="outside lower center", ncols=2, markerscale=(40 / size) ** 0.5)
    return figure
