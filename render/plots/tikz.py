"""A sketch as LaTeX."""

import textwrap
from collections.abc import Iterator

from ..latex import compilable_text
from .sketch import DASH, Label, Line, Node, Point, Sketch
from .style import BLACK


def tikz(sketch: Sketch) -> str:
    """A file that compiles by itself, and whose ``tikzpicture`` can be copied into a paper."""
    used = {BLACK, *(shape.colour for shape in sketch.lines)}
    used |= {label.colour for label in sketch.labels}
    used |= {node.fill for node in sketch.nodes if node.fill}
    shapes = [
        *(rf"\definecolor{{{_name(c)}}}{{HTML}}{{{c[1:]}}}" for c in sorted(used)),
        rf"\useasboundingbox (0,0) rectangle {_coordinate((sketch.width, sketch.height))};",
        *(command for line in sketch.lines for command in _line(line)),
        *map(_node, sketch.nodes),
        *map(_label, sketch.labels),
    ]
    page = f"paperwidth={sketch.width + 12:.0f}pt, paperheight={sketch.height + 14:.0f}pt"
    caption = compilable_text(" ".join([f"{sketch.title}.", *sketch.caption]))
    lines = [
        r"\documentclass{article}",
        rf"\usepackage[{page}, margin=5pt]{{geometry}}",
        r"\usepackage{tikz}",
        r"\pagestyle{empty}",
        r"\begin{document}",
        r"\noindent",
        r"\begin{tikzpicture}[x=1pt, y=-1pt, inner sep=0pt]",
        *(f"  {shape}" for shape in shapes),
        r"\end{tikzpicture}",
        f"% The picture is {sketch.width:.0f}pt wide. For its caption:",
        *(f"% {line}" for line in textwrap.wrap(caption, 96, break_long_words=False)),
        r"\end{document}",
    ]
    return "\n".join(lines) + "\n"


def _name(colour: str) -> str:
    return f"sb{colour[1:]}"


def _coordinate(point: Point) -> str:
    return f"({point[0]:.1f},{point[1]:.1f})"


def _path(points: list[Point]) -> str:
    return " -- ".join(map(_coordinate, points))


def _line(line: Line) -> Iterator[str]:
    style = f"{_name(line.colour)}, line width={line.width:.2f}pt"
    if line.is_dashed:
        style += f", dash pattern=on {DASH}pt off {DASH / 2}pt"
    yield rf"\draw[{style}] {_path(line.points)};"
    if line.is_arrow:
        yield rf"\fill[{_name(line.colour)}] {_path(line.head())} -- cycle;"


def _node(node: Node) -> str:
    x, y = node.centre
    radius = node.radius
    shape = f"{_coordinate(node.centre)} circle ({radius:.1f}pt)"
    if node.is_square:
        corners = _coordinate((x - radius, y - radius)), _coordinate((x + radius, y + radius))
        shape = " rectangle ".join(corners)
    styles = [f"fill={_name(node.fill)}"] if node.fill else []
    if node.outline:
        styles.append(f"draw={_name(BLACK)}, line width={node.outline:.2f}pt")
    return rf"\path[{', '.join(styles)}] {shape};"


def _label(label: Label) -> str:
    anchor = "mid west" if label.align == "left" else "mid"
    font = rf"\fontsize{{{label.size:g}}}{{{label.size:g}}}\selectfont"
    if label.bold:
        font += r"\bfseries"
    style = f"anchor={anchor}, text={_name(label.colour)}, font={font}"
    if label.backed:
        style += ", fill=white, inner sep=0.6pt"
    return rf"\node[{style}] at {_coordinate(label.place)} {{{compilable_text(label.text)}}};"
