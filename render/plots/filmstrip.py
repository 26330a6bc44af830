"""A film as a row of frames, each of which shows a colouring and who switches next."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from fractions import Fraction

import numpy as np

from ...model.graph import Array
from ...support.result import readable
from ..films.film import Film
from ..films.layout import usual_gap
from .sketch import PAGE, Label, Line, Node, Point, Sketch
from .style import BLACK, GREY, NODE_COLOURS, RED, WHITE

_LARGEST_RADIUS = 8.5
_RADIUS_FOR_NAMES = 5.4  # in which two letters of 7 points fit
_MOST_EDGES_WITH_WEIGHTS = 16
_HEADING = 26  # above a frame
_LEVEL_MARGIN = 26  # beside a frame, for the switches of each level
_MOST_NAMED = 4  # switches in the heading of a frame
_BOW = 34
_TALLEST = 480  # all frames together, unless a little more shows every step
_MOST_ROWS = 4
_QUIET_EDGE = "#BBBBBB"


def amount(number: Fraction) -> str:
    """A weight as the user would write it: as a decimal if it has a short one."""
    if number.denominator > 1 and 10**12 % number.denominator == 0 and abs(number) < 10**12:
        return f"{Decimal(number.numerator) / number.denominator:f}"
    return readable(number)


def _has_numbers(film: Film) -> bool:
    """Whether each edge has its weight written beside it."""
    graph = film.network.graph
    return graph.weights is not None and film.rows is None and graph.m <= _MOST_EDGES_WITH_WEIGHTS


def _frames_in_a_row(film: Film, width: float) -> int:
    """As many as leave each node room for its name, or else room to be seen."""
    n = len(film.shown)
    if film.waiting:
        return 1
    if film.rows is not None:
        wanted = 14 * np.bincount(film.rows[film.shown]).max() + 70
    else:
        wanted = 110 if n <= 8 else 170 if n <= 16 else 235 if n <= 100 else 350
    if _has_numbers(film) and width >= 480:
        wanted = max(wanted, 170)
    if n > 8 and width < 2 * wanted:  # in a column, two small frames show more than one large
        return 1 if 16 < n <= 40 or film.rows is not None else 2
    return max(1 if width < 480 else 2, min(5, int(width // wanted)))


class _Strip:
    """The measures that all frames share, and the sketch that takes them."""

    def __init__(self, film: Film, sketch: Sketch) -> None:
        self.film = film
        self.sketch = sketch
        self.across = _frames_in_a_row(film, sketch.width)
        self.frame_width = sketch.width / self.across
        self.margin = 13 if sketch.width < PAGE else 18
        scale = self.frame_width - 2 * self.margin - (_LEVEL_MARGIN if film.levels else 0)
        self.places = film.places * scale
        if film.rows is not None:  # rows need the same room, however narrow the frame is
            depth = self.places[:, 1].max()
            rows = len(np.unique(film.rows[film.shown])) - 1
            tallest = rows * (80 if film.waiting else 45)
            self.places[:, 1] *= np.clip(depth, min(30 * rows, 200), tallest) / (depth or 1)
        bows = _BOW / 2 if film.waiting else 0
        self.places[:, 1] += bows
        self.frame_height = _HEADING + self.places[:, 1].max(initial=0) + 2 * self.margin + bows
        gap = usual_gap(self.places)
        least = min(0.42 * gap, 6)  # names need room, even if the edges get short
        self.radius = float(np.clip(max(0.28 * gap, least), 1, _LARGEST_RADIUS))
        self.marks = film.marks if self.radius >= _RADIUS_FOR_NAMES else []

    def moments(self) -> list[int]:
        """The steps after which a frame is drawn: all, or as many as fit, evenly spaced."""
        if self.film.waiting:
            return [self.film.steps]
        rows = int(np.clip(_TALLEST // self.frame_height, 2 if self.across > 1 else 3, _MOST_ROWS))
        if self.film.steps < min(_MOST_ROWS, 1.4 * _TALLEST // self.frame_height) * self.across:
            rows = _MOST_ROWS
        elif self.film.rows is not None and self.across >= 4:
            rows = 1  # enough to see the levels draw apart
        frames = min(self.film.steps + 1, rows * self.across)
        return [k * self.film.steps // max(1, frames - 1) for k in range(frames)]

    def add_frames(self, moments: Sequence[int]) -> None:
        used = min(self.across, len(moments)) * self.frame_width
        for index, (step, following) in enumerate(zip(moments, [*moments[1:], None], strict=True)):
            row, column = divmod(index, self.across)
            left = (self.sketch.width - used) / 2 + column * self.frame_width
            self._add_frame(step, following, (left, row * self.frame_height))
            self.sketch.height = (row + 1) * self.frame_height

    def _add_frame(self, step: int, following: int | None, corner: Point) -> None:
        film = self.film
        colours = film.colours_after(step)
        points = self.places + corner + (self.margin, self.margin + _HEADING)
        upcoming = film.schedule[film.switches_after(step) : film.switches_after(following or step)]
        middle = corner[0] + self.frame_width / 2
        self.sketch.labels.append(Label((middle, corner[1] + 9), self._event(step, following)))
        if film.rows is None:
            conflicts = int(film.network.conflict_weights(colours).sum())
            text = f"conflicts: {amount(conflicts * film.network.graph.weight_unit)}"
            self.sketch.labels.append(Label((middle, corner[1] + 20), text, 8, GREY))
        self._add_edges(points, film.network.conflicting(colours))
        is_ringed = np.isin(film.shown, upcoming)
        if film.rows is not None and len(upcoming) > max(_MOST_NAMED, len(film.shown) / 4):
            is_ringed[:] = False  # nearly all would be
        self._add_nodes(points, colours, is_ringed)
        self._add_levels(points, film.counts_after(step), corner[0] + self.frame_width)
        self._add_waiting(points)

    def _event(self, step: int, following: int | None) -> str:
        film = self.film
        if following is None:
            return film.ending
        room = int(self.frame_width / 5.6) - len(" switches")
        if film.round_ends is None and step + 1 < following <= step + _MOST_NAMED:
            names = ", ".join(map(film.name, film.schedule[step:following]))
            if names[:1].isdigit():
                names = f"nodes {names}"
            if len(names) <= room:
                return f"{names} switch"
        if following > step + 1:
            unit = "steps" if film.round_ends is None else "rounds"
            return f"next: {unit} {step + 1:,} to {following:,}"
        if film.round_ends is not None:
            return f"next: round {following:,}"
        name = film.name(film.schedule[step])
        if name.isdigit():  # "2 switches" would read as a count
            name = f"node {name}"
        return f"{name if len(name) <= room else name[: room - 1] + '…'} switches"

    def _add_edges(self, points: Array, is_conflict: Array) -> None:
        film = self.film
        graph = film.network.graph
        edges = film.drawn_edges
        crowding = max(1, len(edges) / max(1, len(points)) / 2) ** 0.5
        boldest = max(0.25, 0.3 * self.radius / crowding ** (1 if self.marks else 2))
        if film.rows is not None:  # long edges cross there
            boldest = min(boldest, 30 / (1 + len(edges)) ** 0.75 + 0.25, 1.6)
        ends = film.ends_of(edges)
        for index in np.argsort(is_conflict[edges], kind="stable").tolist():  # conflicts on top
            edge = edges[index]
            if film.waiting and graph.edges[edge, 1] not in film.waiting:
                continue  # a stall shows only the inputs of those that wait
            start, end = points[ends[index]]
            weight = 1 if graph.weights is None else int(graph.weights[edge])
            width = boldest * film.strengths[index] * (1 if is_conflict[edge] else 0.6)
            colour = _QUIET_EDGE if not is_conflict[edge] else BLACK if self.marks else GREY
            self.sketch.lines.append(Line([tuple(start), tuple(end)], colour, width, weight < 0))
            if self.marks and _has_numbers(film):
                text = amount(weight * graph.weight_unit).replace("-", "−")
                aside = (end - start)[::-1] * (1, -1) / (np.hypot(*(end - start)) + 1e-9)
                aside *= np.sign(-aside[1] or 1) * np.array([3 + 2 * len(text), 6.5])
                place = tuple(0.55 * start + 0.45 * end + aside)  # diagonals cross in the middle
                self.sketch.labels.append(Label(place, text, 7))

    def _add_nodes(self, points: Array, colours: Array, is_ringed: Array) -> None:
        stubborn = self.film.network.graph.stubborn
        for index, v in enumerate(self.film.shown.tolist()):
            centre = tuple(points[index])
            colour = colours[v]
            self.sketch.nodes.append(
                Node(centre, NODE_COLOURS[colour], self.radius, 0, is_square=v in stubborn)
            )
            if is_ringed[index]:
                ring = self.radius + min(2.4, 0.35 * self.radius)
                self.sketch.nodes.append(Node(centre, None, ring, min(0.9, self.radius / 5)))
            if self.marks:
                size = 8 if self.radius > 7 else 7
                ink = (WHITE, BLACK)[colour]
                self.sketch.labels.append(Label(centre, self.marks[index], size, ink))

    def _add_levels(self, points: Array, counts: Array, right: float) -> None:
        """Beside each level its mean switches, if there is room for them."""
        last = -np.inf
        for level in self.film.levels:
            heights = points[np.isin(self.film.shown, level.nodes), 1]
            if len(heights) and heights.mean() - last >= 8:
                last = heights.mean()
                mean = counts[level.nodes].mean()
                text = f"{mean:.0f}" if mean >= 100 else f"{round(mean, 1):g}"
                place = (right - _LEVEL_MARGIN - 4, last)
                self.sketch.labels.append(Label(place, text, 8, align="left", bold=True))

    def _add_waiting(self, points: Array) -> None:
        """An arrow from each node to the one that it waits for. Within a row it makes a bow."""
        waiting = np.searchsorted(self.film.shown, self.film.waiting).tolist()
        for v, awaited in zip(waiting, [*waiting[1:], *waiting[:1]], strict=True):
            start, end = points[v], points[awaited]
            is_top = start[1] == points[0, 1]
            bend = (start + end) / 2 + (0, (start[1] == end[1]) * (-_BOW if is_top else _BOW))
            shares = np.linspace(0, 1, 200)[:, None]
            curve = (1 - shares) ** 2 * start + 2 * shares * (1 - shares) * bend + shares**2 * end
            clearance = np.minimum(np.hypot(*(curve - start).T), np.hypot(*(curve - end).T))
            path = curve[clearance > self.radius + 1]
            corners = [tuple(point) for point in (*path[:-1:10], path[-1])]
            self.sketch.lines.append(Line(corners, RED, 1.6, is_arrow=True))
            if not self.marks:
                place = (start[0], start[1] + (-16 if is_top else 16))
                self.sketch.labels.append(Label(place, self.film.marks[v], 8, RED, backed=True))

    def key(self) -> Iterator[str]:
        """The names that were cut short."""
        if self.marks and not self.film.driven:
            pairs = zip(self.marks, map(self.film.name, self.film.shown.tolist()), strict=True)
            if entries := [f"{mark}: {name}" for mark, name in pairs if mark != name]:
                yield "; ".join(entries)


def filmstrip(film: Film, sketch: Sketch, moments: Sequence[int] = ()) -> Sketch:
    """Fill an empty sketch with the frames that fit, or with those after these steps."""
    if film.waiting:
        film = film.around_the_stall()
    strip = _Strip(film, sketch)
    strip.add_frames(moments or strip.moments())
    legend = ["Dark edges are in conflict."]
    if any(node.fill is None for node in sketch.nodes):
        legend.append("Ringed nodes switch before the next frame.")
    if film.levels:
        legend.append(f"Beside each {film.levels[0].name.split()[0]}: its mean switches so far.")
    sketch.explain(" ".join([*legend, *film.legend()]))
    for note in film.notes:
        sketch.explain(note)
    for sentence in (*strip.key(), *film.left_out()):
        sketch.say(sentence)
    sketch.height += 4
    return sketch
