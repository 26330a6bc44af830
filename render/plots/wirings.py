"""Sketches of a gadget: two levels with their links, and a schedule as the paper draws one."""

from collections.abc import Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from ...constructions.gadgets.wiring import Wiring, group_name
from ...model.sequences import Pair
from .sketch import Label, Line, Node, Sketch
from .style import BLACK, GREEN, GREY, PINK, PURPLE, RED, WHITE

MAX_Q = 30
"""A larger group does not fit across the page, so its gadget gets a diagram with gaps."""

_MARGIN = 8
_STEP = 22  # between two classes
_LEAST_STEP = 13  # at which names of two characters can still be told apart
_MAX_IN_ONE_ROW = 36  # classes
_MAX_ROWS = 8
_SWITCH_WIDTH = 17  # in a schedule
_LINKS = (GREY, GREEN, PINK, BLACK, "#8A9A2B")


class Mark(NamedTuple):
    """The numbers to mark in a bracket, as the place where a schedule stalls."""

    bracket: int
    numbers: Sequence[int]
    group: int = 0


def _spread(count: int, left: float, right: float) -> list[float]:
    """The middles of so many equal cells."""
    return [left + (right - left) * (place + 0.5) / count for place in range(count)]


def _add_class(sketch: Sketch, wiring: Wiring, index: int, x: float, y: float, side: int) -> None:
    """``side`` is −1 for a name above the class, and 1 for a name below it."""
    group, column = divmod(index, wiring.q)
    shift = wiring.shifts[group][column]
    sketch.nodes.append(Node((x, y), PURPLE if shift else WHITE))
    name = wiring.class_name(index)
    size = 8 if len(name) <= 3 and not sketch.for_paper else 7
    sketch.labels.append(Label((x, y + 12 * side), name, size))
    is_told_by_colour = sketch.for_paper and shift == 1
    if shift and side > 0 and not is_told_by_colour:
        sketch.labels.append(Label((x, y + 22), f"{shift:+}".replace("-", "−"), 7, GREY))


def _add_link(
    sketch: Sketch, uppers: list[float], lowers: list[float], ys: Sequence[float], colour: str
) -> None:
    """A thick line that stands for the edges from all upper classes to all lower ones."""
    top, fork, join, bottom = ys
    stem = min(9, (fork - top) / 2)
    middle = sum(lowers) / len(lowers)
    sketch.lines.extend(Line([(x, top), (x, top + stem), (middle, fork)], colour) for x in uppers)
    sketch.lines.append(Line([(middle, fork), (middle, join)], colour, 3))
    sketch.lines.extend(
        Line([(middle, join), (x, bottom - stem), (x, bottom)], colour) for x in lowers
    )


def _least_step(wiring: Wiring) -> float:
    """The room that a class needs for its name."""
    return _LEAST_STEP + 4 * (len(wiring.class_name(wiring.classes - 1)) - 2)


def _levels_in_one_row(sketch: Sketch, wiring: Wiring) -> None:
    """The paper's figure: both levels in one order, sorted by the group that a class follows."""
    order = [index for followers in wiring.followers for index in followers]
    half = min(sketch.width / 2 - _MARGIN, 18 * len(order))
    xs = _spread(len(order), sketch.width / 2 - half, sketch.width / 2 + half)
    places = dict(zip(order, xs, strict=True))
    ys = [sketch.height + y for y in (24, 92, 117, 150)]
    for group, followers in enumerate(wiring.followers):
        uppers = [places[group * wiring.q + column] for column in range(wiring.q)]
        lowers = [places[index] for index in followers]
        _add_link(sketch, uppers, lowers, ys, _LINKS[group % len(_LINKS)])
    for index, x in places.items():
        _add_class(sketch, wiring, index, x, ys[0], -1)
        _add_class(sketch, wiring, index, x, ys[-1], 1)
    sketch.height = ys[-1] + 32


def _levels_by_group(sketch: Sketch, wiring: Wiring) -> None:
    """Each upper group above its own followers, in as many rows as that takes."""
    room = sketch.width - 2 * _MARGIN
    step = _least_step(wiring) + 1 if sketch.for_paper else _STEP + 4 * (wiring.groups > 26)
    heights, gap_below = ((18, 31, 34, 47), 21) if sketch.for_paper else ((24, 48, 58, 82), 36)
    widths = [min(room, step * (max(wiring.q, len(lower)) + 0.7)) for lower in wiring.followers]
    rows: list[list[int]] = [[]]
    for group, width in enumerate(widths):
        if sum(widths[other] for other in rows[-1]) + width > room:
            rows.append([])
        rows[-1].append(group)
    for row in rows[:_MAX_ROWS]:
        ys = [sketch.height + y for y in heights]
        gap = (room - sum(widths[group] for group in row)) / len(row)
        left = float(_MARGIN)
        for group in row:
            _add_group(sketch, wiring, group, left + (widths[group] + gap) / 2, step, ys)
            left += widths[group] + gap
        sketch.height = ys[-1] + gap_below
    sketch.height += 4
    hidden = sum(len(row) for row in rows[_MAX_ROWS:])
    if hidden:
        sketch.say(f"{hidden} more groups are not shown. The certificate lists them all.")


def _add_group(
    sketch: Sketch, wiring: Wiring, group: int, middle: float, step: float, ys: Sequence[float]
) -> None:
    def places(count: int) -> list[float]:
        half = min(step * count, sketch.width - 2 * _MARGIN) / 2
        return _spread(count, middle - half, middle + half)

    followers = sorted(wiring.followers[group], key=lambda index: index % wiring.q)
    uppers = places(wiring.q)
    lowers = places(len(followers))
    _add_link(sketch, uppers, lowers, ys, _LINKS[group % len(_LINKS)])
    for column, x in enumerate(uppers):
        _add_class(sketch, wiring, group * wiring.q + column, x, ys[0], -1)
    for index, x in zip(followers, lowers, strict=True):
        _add_class(sketch, wiring, index, x, ys[-1], 1)


class _Use(NamedTuple):
    """A number's switch in a bracket, with the upper group and the count that it waits for."""

    bracket: int
    number: int
    upper: int
    upper_count: int


def _uses(wiring: Wiring, group: int, brackets: range) -> list[_Use]:
    uses = []
    for bracket in brackets:
        counts = wiring.counts_after(np.array([bracket]))[group * wiring.q :]
        for number in wiring.sequence.brackets[(bracket - 1) % wiring.sequence.period]:
            upper = wiring.follows[group][number - 1]
            uses.append(_Use(bracket, number, upper, int(counts[number - 1])))
    return uses


def _places_in_runs(
    sketch: Sketch, runs: list[int], gap: float, widest: float = _STEP
) -> list[float]:
    """A place for each item, with ``gap`` steps more wherever the run changes."""
    steps = np.cumsum([0, *(1 + gap * (a != b) for a, b in pairwise(runs))])
    step = min(widest, (sketch.width - 4 * _MARGIN) / max(1, steps[-1]))
    places: list[float] = (sketch.width / 2 + step * (steps - steps[-1] / 2)).tolist()
    return places


def _upper_row(
    sketch: Sketch, uses: list[_Use], y: float, in_rounds: bool
) -> dict[tuple[int, int], float]:
    """Write the upper groups in the order in which they run, and say where each count stands."""
    size = 9 if sketch.for_paper else 11
    in_order = sorted(uses, key=lambda use: (use.bracket, use.upper_count, use.upper))
    steps = list(dict.fromkeys((use.upper, use.upper_count) for use in in_order))
    if in_rounds:
        steps.sort(key=lambda step: step[1])
    rounds = [count if in_rounds else 0 for _, count in steps]
    xs = _places_in_runs(sketch, rounds, gap=1.2, widest=_STEP if in_rounds else 2.5 * _STEP)
    for place, (upper, count) in enumerate(steps):
        sketch.labels.append(Label((xs[place], y), group_name(upper), size))
        if not in_rounds:
            sketch.labels.append(Label((xs[place], y - 12), str(count).replace("-", "−"), 7, GREY))
        elif place and rounds[place] != rounds[place - 1]:
            sketch.labels.append(Label(((xs[place - 1] + xs[place]) / 2, y), "·", 14, bold=True))
    return dict(zip(steps, xs, strict=True))


def _schedule(sketch: Sketch, wiring: Wiring, mark: Mark | None) -> None:
    sequence = wiring.sequence
    group = mark.group if mark else 0
    shown = min(sequence.period, max(1, int(sketch.width / _SWITCH_WIDTH) // sequence.p))
    first = max(1, mark.bracket - shown + 1) if mark else 1
    uses = _uses(wiring, group, range(first, first + shown))
    in_rounds = set(wiring.follows) == {tuple(range(wiring.q))}
    span = f"brackets {first} to {first + shown - 1}"
    if in_rounds:
        sketch.explain(
            f"Schedule, {span}. Above: the upper groups in the order in which they run a bracket; "
            "a dot opens the next round. Below: the brackets that a lower group then runs.",
        )
    else:
        sketch.explain(
            f"Schedule of the lower group {group_name(group)}, {span}. Each number switches when "
            "the upper group that it follows has run exactly the brackets counted above it.",
        )
    top = sketch.height + (12 if in_rounds else 22)
    bottom = top + (44 if sketch.for_paper else 56)
    size = 9 if sketch.for_paper else 11
    upper_places = _upper_row(sketch, uses, top, in_rounds)
    uses.sort(key=lambda use: (use.bracket, upper_places[use.upper, use.upper_count]))
    xs = _places_in_runs(sketch, [use.bracket for use in uses], gap=1.2)
    for bracket, members in groupby(zip(uses, xs, strict=True), lambda pair: pair[0].bracket):
        placed = list(members)
        for use, x in placed:
            is_shifted = wiring.shifts[group][use.number - 1] != 0
            colour = PURPLE if is_shifted else GREY
            if mark and bracket == mark.bracket and use.number in mark.numbers:
                colour = RED
            ends = [(upper_places[use.upper, use.upper_count], top + 9), (x, bottom - 9)]
            sketch.lines.append(Line(ends, colour, 2.4 if colour == RED else 1.3))
            ink = BLACK if colour == GREY else colour
            sketch.labels.append(Label((x, bottom), str(use.number), size, ink, bold=ink != BLACK))
        inset = size * (0.64 if wiring.q < 10 else 0.82)
        sketch.labels.append(Label((placed[0][1] - inset, bottom), "(", size + 1))
        sketch.labels.append(Label((placed[-1][1] + inset, bottom), ")", size + 1))
    sketch.height = bottom + 14


def sketch_wiring(wiring: Wiring, sketch: Sketch, mark: Mark | None = None) -> Sketch:
    """Two levels of the gadget in one colour copy, and the schedule of a lower group."""
    if wiring.q > MAX_Q:
        return sketch_words(Pair(wiring.sequence.p, wiring.q), sketch, wiring.length)
    widest = min(MAX_Q, max(wiring.q, *map(len, wiring.followers)))
    sketch.width = max(sketch.width, widest * _least_step(wiring) + 2 * _MARGIN)
    legend = "Two levels. A thick line joins every class above it to every class below it."
    if np.any(wiring.shifts):
        legend += " Shifted classes are purple."
        if sketch.for_paper:
            legend += " Their shift is +1, unless another is written."
    sketch.explain(legend)
    if wiring.classes <= min(_MAX_IN_ONE_ROW, (sketch.width - 2 * _MARGIN) / _least_step(wiring)):
        _levels_in_one_row(sketch, wiring)
    else:
        _levels_by_group(sketch, wiring)
    _schedule(sketch, wiring, mark)
    if mark:
        sketch.say(f"The schedule stalls at bracket {mark.bracket}, on the red numbers.", RED)
    return sketch


def sketch_words(pair: Pair, sketch: Sketch, length: int) -> Sketch:
    """The rule of a gadget that is too large to draw: one group, and its first brackets."""
    sketch.explain(
        f"Classes are words of up to {length} letters from 1 to q = {pair.q}. A word's inputs "
        "drop its first letter and add a last one. Here w is the part that they share.",
    )
    letters = ["1", "2", "3", "…", "q"]
    xs = _spread(len(letters), sketch.width / 2 - 120, sketch.width / 2 + 120)
    ys = [sketch.height + y for y in (22, 62, 82, 112)]
    drawn = [x for x, letter in zip(xs, letters, strict=True) if letter != "…"]
    _add_link(sketch, drawn, drawn, ys, GREY)
    for x, letter in zip(xs, letters, strict=True):
        for y, side, name in ((ys[0], -1, f"w{letter}"), (ys[-1], 1, f"{letter}w")):
            if letter == "…":
                sketch.labels.append(Label((x, y), letter, 11))
            else:
                sketch.nodes.append(Node((x, y)))
                sketch.labels.append(Label((x, y + 13 * side), name, 10))
    sketch.height = ys[-1] + 28
    starts = [index * pair.b % pair.q for index in range(3)]
    brackets = " ".join(f"({start + 1} … {(start + pair.p - 1) % pair.q + 1})" for start in starts)
    sketch.say(f"The inputs switch by their last letters: {brackets}, and so on.")
    return sketch
