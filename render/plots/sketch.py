"""A diagram as plain shapes, so that matplotlib and TikZ show the same thing.

Lengths are in points, and y grows downward from 0.
"""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeAlias

from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.patches import Circle

from .style import BLACK, WHITE

Point: TypeAlias = tuple[float, float]

_RADIUS = 4.0
_OUTLINE = 0.8
_LATEX = str.maketrans(
    {
        "…": r"\dots{}",
        "−": "$-$",
        "·": r"$\cdot$",
        "σ": r"$\sigma$",
        "≥": r"$\geq$",
        "{": r"\{",
        "}": r"\}",
        "^": r"\^{}",
    }
)


class Line(NamedTuple):
    points: list[Point]
    colour: str
    width: float = 0.9


class Node(NamedTuple):
    centre: Point
    fill: str = WHITE


class Label(NamedTuple):
    """Text, with the middle of its height at ``place``."""

    place: Point
    text: str
    size: float = 9
    colour: str = BLACK
    align: Literal["left", "center"] = "center"
    bold: bool = False


@dataclass
class Sketch:
    """Shapes, and the room that they take. New parts are added below ``height``."""

    title: str
    width: float = 0
    height: float = 0
    lines: list[Line] = field(default_factory=list)
    nodes: list[Node] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)

    def draw(self, axes: Axes) -> None:
        """Draw on axes whose place is settled. Text and lines shrink with the shapes."""
        box = axes.get_position(original=True).transformed(axes.figure.transSubfigure)
        points = 72 / axes.figure.dpi
        scale = points * min(box.width / self.width, box.height / self.height)
        paths = [line.points for line in self.lines]
        colours = [line.colour for line in self.lines]
        widths = [scale * line.width for line in self.lines]
        axes.add_collection(LineCollection(paths, colors=colours, linewidths=widths))
        for centre, fill in self.nodes:
            axes.add_patch(
                Circle(centre, _RADIUS, fc=fill, ec=BLACK, lw=scale * _OUTLINE, zorder=3)
            )
        for label in self.labels:
            axes.text(
                *label.place,
                label.text,
                size=scale * label.size,
                color=label.colour,
                weight="bold" if label.bold else "normal",
                ha=label.align,
                va="center_baseline",
            )
        axes.set(title=self.title, xlim=(0, self.width), ylim=(self.height, 0), aspect="equal")
        axes.set_axis_off()

    def tikz(self) -> str:
        """A LaTeX file that compiles by itself, and whose ``tikzpicture`` can be copied out."""
        used = {BLACK, *(shape.colour for shape in self.lines)}
        used |= {node.fill for node in self.nodes} | {label.colour for label in self.labels}
        shapes = [rf"\definecolor{{{_name(c)}}}{{HTML}}{{{c[1:]}}}" for c in sorted(used)]
        for points, colour, width in self.lines:
            path = " -- ".join(map(_coordinate, points))
            shapes.append(rf"\draw[{_name(colour)}, line width={width:g}pt] {path};")
        for centre, fill in self.nodes:
            style = f"fill={_name(fill)}, line width={_OUTLINE:g}pt"
            shapes.append(rf"\draw[{style}] {_coordinate(centre)} circle ({_RADIUS:g}pt);")
        title = Label((self.width / 2, -10), self.title, 12)
        shapes += [_tikz_label(label) for label in (title, *self.labels)]
        page = f"paperwidth={self.width + 40:.0f}pt, paperheight={self.height + 70:.0f}pt"
        lines = [
            r"\documentclass{article}",
            rf"\usepackage[{page}, margin=15pt]{{geometry}}",
            r"\usepackage{tikz}",
            r"\pagestyle{empty}",
            r"\begin{document}",
            r"\noindent",
            r"\begin{tikzpicture}[x=1pt, y=-1pt, inner sep=0pt]",
            *(f"  {shape}" for shape in shapes),
            r"\end{tikzpicture}",
            r"\end{document}",
        ]
        return "\n".join(lines) + "\n"


def _name(colour: str) -> str:
    return f"sb{colour[1:]}"


def _coordinate(point: Point) -> str:
    return f"({point[0]:.1f},{point[1]:.1f})"


def _tikz_label(label: Label) -> str:
    """The text holds only our own words, numbers and names of groups, and none of the user's."""
    anchor = "mid west" if label.align == "left" else "mid"
    font = rf"\fontsize{{{label.size:g}}}{{{label.size:g}}}\selectfont"
    if label.bold:
        font += r"\bfseries"
    style = f"anchor={anchor}, text={_name(label.colour)}, font={font}"
    return rf"\node[{style}] at {_coordinate(label.place)} {{{label.text.translate(_LATEX)}}};"
