"""A diagram as plain shapes, so that matplotlib and TikZ show the same thing.

Lengths are in points, and y grows downward from 0.
"""

import textwrap
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeAlias

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PatchCollection
from matplotlib.patches import Circle, Patch, Polygon, Rectangle

from .style import BLACK, GREY, WHITE

Point: TypeAlias = tuple[float, float]

PAGE = 720
"""The width of a figure for a screen."""

COLUMN = 240
"""The width of a journal's column."""

MARGIN = 6
DASH = 3  # the length of a dash; a gap is half of it
_LETTER_WIDTH = 0.57  # on average, as a share of the size


class Line(NamedTuple):
    points: list[Point]
    colour: str
    width: float = 0.9
    is_dashed: bool = False
    is_arrow: bool = False

    def head(self) -> list[Point]:
        """The three corners of an arrow's head."""
        before, tip = np.array(self.points[-2:])
        back = (before - tip) * 4.5 * self.width / np.hypot(*(before - tip))
        side = 0.4 * back[::-1] * (1, -1)
        tip -= back / 4  # or the end of the line would blunt it
        return [tuple(tip), tuple(tip + back + side), tuple(tip + back - side)]


class Node(NamedTuple):
    """A dot, or without ``fill`` a ring. ``outline`` is the width of its black border."""

    centre: Point
    fill: str | None = WHITE
    radius: float = 4
    outline: float = 0.8
    is_square: bool = False


class Label(NamedTuple):
    """Text, with the middle of its height at ``place``. If ``backed``, it hides the lines below."""

    place: Point
    text: str
    size: float = 9
    colour: str = BLACK
    align: Literal["left", "center"] = "center"
    bold: bool = False
    backed: bool = False


@dataclass
class Sketch:
    """Shapes, and the room that they take. New parts are added below ``height``.

    In a paper a figure has a caption, so there the title and the explanations are not drawn.
    """

    title: str
    width: float = PAGE
    for_paper: bool = False
    height: float = 0
    lines: list[Line] = field(default_factory=list)
    nodes: list[Node] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)
    caption: list[str] = field(default_factory=list)

    @classmethod
    def in_a_column(cls, title: str) -> "Sketch":
        """An empty sketch for a paper."""
        return cls(title, COLUMN, for_paper=True)

    def say(self, text: str, colour: str = GREY) -> None:
        """Add a paragraph that belongs in the picture itself."""
        size = 8 if self.width < PAGE else 9
        for line in textwrap.wrap(text, int((self.width - 2 * MARGIN) / (_LETTER_WIDTH * size))):
            self.labels.append(Label((MARGIN, self.height + size), line, size, colour, "left"))
            self.height += 1.4 * size
        self.height += 2

    def explain(self, text: str) -> None:
        """Add a paragraph that a paper would have in its caption."""
        if self.for_paper:
            self.caption.append(text)
        else:
            self.say(text)

    def draw(self, axes: Axes) -> None:
        """Draw on axes whose place is settled. Text and lines shrink with the shapes."""
        width, height = size_in_points(axes)
        scale = min(width / self.width, height / self.height)
        widths = [scale * line.width for line in self.lines]
        dashes = [  # matplotlib measures them in widths of the line
            (0, (DASH / line.width, DASH / 2 / line.width)) if line.is_dashed else "solid"
            for line in self.lines
        ]
        axes.add_collection(
            LineCollection(
                [line.points for line in self.lines],
                colors=[line.colour for line in self.lines],
                linewidths=widths or 1,
                linestyles=dashes or "solid",
            )
        )
        heads = [Polygon(line.head(), fc=line.colour, lw=0) for line in self.lines if line.is_arrow]
        if patches := [*(_patch(node, scale) for node in self.nodes), *heads]:
            axes.add_collection(PatchCollection(patches, match_original=True, zorder=2.5))
        for label in self.labels:
            axes.text(
                *label.place,
                label.text,
                size=scale * label.size,
                color=label.colour,
                weight="bold" if label.bold else "normal",
                ha=label.align,
                va="center_baseline",
                bbox={"fc": WHITE, "lw": 0, "pad": 0.6 * scale} if label.backed else None,
            )
        axes.set(title=self.title, xlim=(0, self.width), ylim=(self.height, 0), aspect="equal")
        axes.set_axis_off()


def size_in_points(axes: Axes) -> tuple[float, float]:
    """The width and the height of the room that these axes have."""
    box = axes.get_position(original=True).transformed(axes.figure.transSubfigure)
    points = 72 / axes.figure.dpi
    return points * box.width, points * box.height


def _patch(node: Node, scale: float) -> Patch:
    x, y = node.centre
    side = 2 * node.radius
    patch: Patch = Circle(node.centre, node.radius)
    if node.is_square:
        patch = Rectangle((x - node.radius, y - node.radius), side, side)
    patch.set(facecolor=node.fill or "none", edgecolor=BLACK, linewidth=scale * node.outline)
    return patch
