"""The gadget of one pair: its wiring and schedule, its brackets, and its contradictions."""

import math
from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import ListedColormap
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from ...constructions.gadgets.gadget import Gadget
from ...constructions.gadgets.lossless import LosslessGadget
from ...constructions.gadgets.obstructions import first_clash
from ...constructions.gadgets.ranges import spelled
from ...constructions.gadgets.wiring import Wiring
from ...constructions.trials.answer import Trial
from ...support.errors import InputError, quote
from .canvas import Canvas, draw
from .sketch import Sketch
from .style import GREY, MINT, PALE, PINK, RED, dots
from .wirings import MAX_Q, Mark, sketch_wiring, sketch_words

_LEGIBLE = 25  # the largest q whose numbers fit into the cells

Blank: TypeAlias = Callable[[str], Sketch]
"""Gives the empty sketch with a title."""


def _lossless_sketch(gadget: LosslessGadget, blank: Blank) -> Sketch:
    title = f"A lossless gadget for {gadget.pair}"
    if gadget.wiring is None:
        return sketch_words(gadget.pair, blank(f"{title}, by contraction"), gadget.length)
    title += f": {gadget.classes} classes a level and colour"
    return sketch_wiring(gadget.wiring, blank(title))


def _papers_sketch(answer: Gadget, blank: Blank) -> Sketch:
    title = f"The paper's gadget for {answer.pair}"
    if answer.shift is None:
        title = f"The paper's wiring for {answer.pair}, which no shift mends"
    if answer.q > MAX_Q:
        return sketch_words(answer.pair, blank(title), 2)
    sequence = answer.pair.sequence
    wiring = Wiring.of_shift(sequence, answer.shift or ())
    if answer.shift:
        title += f", with {spelled(answer.shift)} shifted"
    clash = first_clash(sequence, np.array(wiring.shifts[0]))
    if clash is None:
        return sketch_wiring(wiring, blank(title))
    return sketch_wiring(wiring, blank(title), Mark(clash.bracket, [clash.ahead, clash.behind]))


def _trial_sketch(trial: Trial, blank: Blank) -> Sketch:
    verdict = "works" if trial.works else "does not work"
    title = f"This {trial.tried} for ({trial.p},{trial.q}) {verdict}"
    if trial.wiring is None:
        sketch = blank(title)
        sketch.say(f"It is no control sequence: {trial.reason}.")
        return sketch
    if trial.bracket is None:
        return sketch_wiring(trial.wiring, blank(title))
    group = 0 if trial.stall is None else trial.stall.group
    return sketch_wiring(trial.wiring, blank(title), Mark(trial.bracket, trial.numbers, group))


def sketch_of(answer: object, blank: Blank = Sketch) -> Sketch:
    """Two levels of a gadget and its schedule, for any answer that holds a gadget."""
    if isinstance(answer, Gadget):
        if answer.lossless is None:
            return _papers_sketch(answer, blank)
        return _lossless_sketch(answer.lossless, blank)
    if isinstance(answer, LosslessGadget):
        return _lossless_sketch(answer, blank)
    if isinstance(answer, Trial):
        return _trial_sketch(answer, blank)
    if isinstance(answer, Wiring):
        return sketch_wiring(answer, blank(f"A wiring for ({answer.sequence.p},{answer.q})"))
    raise InputError(
        f"answer={quote(answer)} has no TikZ figure, which is for runs and gadgets: "
        "give .svg, .png or .pdf"
    )


def _brackets(axes: Axes, answer: Gadget) -> None:
    pair = answer.pair
    colours = {"fewest": PALE, "one ahead": MINT, "two ahead: a contradiction": PINK}
    counts = np.ma.masked_array(pair.counts, ~pair.present)
    leads = counts - counts.min(axis=1, keepdims=True)
    box = (0.5, pair.q + 0.5, pair.q + 0.5, 0.5)
    palette = ListedColormap(list(colours.values()))
    axes.imshow(leads, palette, vmin=0, vmax=2, extent=box, interpolation="none")
    if pair.q <= _LEGIBLE:
        size = min(11, 150 / pair.q)
        for i, x in np.argwhere(pair.present):
            axes.text(x + 1, i + 1, str(pair.counts[i, x]), ha="center", va="center", size=size)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(MaxNLocator(integer=True))
    axes.set(title=f"Occurrence numbers of {pair}", xlabel="input", ylabel="bracket")
    keys = [Patch(color=colour, label=name) for name, colour in colours.items()]
    axes.legend(handles=keys, loc="upper center", bbox_to_anchor=(0.5, -0.13), ncols=3)


def _contradictions(axes: Axes, answer: Gadget) -> None:
    q = answer.q
    angles = 2 * np.pi * np.arange(q) / q
    places = np.column_stack((np.sin(angles), np.cos(angles)))
    lines = [places[[x - 1, y - 1]] for x, y in answer.contradictions]
    faint = min(1, max(0.02, 150 / (1 + len(lines))))  # so that many lines show their density
    axes.add_collection(LineCollection(lines, colors=GREY, lw=0.8, alpha=faint, rasterized=q > 100))
    cycle = [places[[x - 1, y - 1]] for x, y, _ in answer.odd_cycle or ()]
    axes.add_collection(LineCollection(cycle, colors=RED, lw=2.5))
    colours = [PALE] * q
    verdict = "an odd cycle (red), so no partition"
    if answer.partition:
        colours = [PINK if x in answer.partition[1] else MINT for x in range(1, q + 1)]
        verdict = "a partition (the colours)"
    dots(axes, places, s=min(420, 2e5 / q**2), c=colours, lw=0)
    for x in range(0, q, math.ceil(q / _LEGIBLE)):
        across, up = places[x] * (1 if q <= _LEGIBLE else 1.12)
        axes.text(across, up, str(x + 1), ha="center", va="center", size=9, zorder=4)
    shift = "no shift" if answer.shift is None else "a shift exists"
    title = f"Contradictions: {verdict}; {shift}" if lines else "No contradictions"
    axes.set(title=title, xlim=(-1.2, 1.2), ylim=(-1.2, 1.2), aspect="equal")
    axes.set_axis_off()


@draw.register
def draw_gadget(answer: Gadget, canvas: Canvas) -> None:
    """The wiring and its schedule. A search also shows its brackets and contradictions."""
    if answer.lossless is not None or not answer.searched:
        canvas.show(sketch_of(answer))
        return
    if answer.q <= MAX_Q:
        left, right = canvas.show(sketch_of(answer), 2)
    else:
        left, right = canvas.panels(2, 5.2)
    _brackets(left, answer)
    _contradictions(right, answer)


@draw.register
def draw_wiring(answer: LosslessGadget | Trial | Wiring, canvas: Canvas) -> None:
    """The wiring and its schedule, with any stall marked."""
    canvas.show(sketch_of(answer))
