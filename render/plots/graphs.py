"""A CPS on its graph."""

import networkx as nx
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.patches import FancyArrowPatch
from matplotlib.ticker import MaxNLocator

from ...model.cps import CPS
from ...model.graph import Array
from ...support.result import printable
from ..films.layout import busy_nodes, spread_out
from .canvas import Canvas, draw
from .style import PALE, PURPLE, dots

_MOST_NODES = 150
_MOST_LABELS = 40
_MOST_ARROWS = 400
_LONGEST_LABEL = 14


def node_layout(graph: nx.Graph) -> dict[int, Array]:
    """A place for each node."""
    edges = np.array(nx.convert_node_labels_to_integers(graph).edges, int).reshape(-1, 2)
    return dict(zip(graph, spread_out(len(graph), edges), strict=True))


def draw_system(axes: Axes, cps: CPS, title: str, flow: str = "c") -> None:
    """The nodes shaded by s, and an arrow for each of the largest values of ``flow``."""
    nodes = busy_nodes(cps.graph, np.array([float(s) for s in cps.s]), _MOST_NODES)
    part = nx.Graph()
    part.add_nodes_from(nodes)
    part.add_edges_from((u, v) for u in nodes for v in cps.graph.neighbours[u] if v in part)
    places = node_layout(part)
    dot_area = min(330, 9000 / max(1, len(nodes)))
    lines = [(places[u], places[v]) for u, v in part.edges]
    axes.add_collection(LineCollection(lines, colors=PALE, lw=0.8))
    largest_flow = _draw_flows(axes, cps, places, dot_area)
    _draw_nodes(axes, cps, places, dot_area)
    notes = []
    if largest_flow is not None:
        notes.append(f"arrows: {flow}(u,v), up to {largest_flow:.4g}")
    if len(nodes) < cps.graph.n:
        notes.append(f"{len(nodes)} busy nodes of {cps.graph.n:,}")
    axes.set_title(f"{title}\n{'; '.join(notes)}".strip())
    axes.margins(0.08)
    axes.set_axis_off()


def _draw_flows(axes: Axes, cps: CPS, places: dict[int, Array], dot_area: float) -> float | None:
    """Returns the largest flow, if there is one."""
    flows = sorted((float(c), u, v) for (u, v), c in cps.c.items() if u in places and v in places)
    if not flows:
        return None
    largest = flows[-1][0]
    dot_radius = dot_area**0.5 / 2
    for amount, u, v in flows[-_MOST_ARROWS:]:
        arrow = FancyArrowPatch(
            tuple(places[u]),
            tuple(places[v]),
            arrowstyle="-|>",
            connectionstyle="arc3,rad=0.1",
            mutation_scale=4 + dot_area / 50,
            shrinkA=dot_radius,
            shrinkB=dot_radius,
            color=PURPLE,
            alpha=0.75,
            lw=0.4 + (0.6 + dot_area / 200) * amount / largest,
        )
        axes.add_patch(arrow)
    return largest


def _draw_nodes(axes: Axes, cps: CPS, places: dict[int, Array], dot_area: float) -> None:
    switches = [float(cps.s[v]) for v in places]
    most = max([1, *switches])
    # The scale goes on past the largest value, since its darkest shades would hide the labels.
    scale = {"cmap": "Greens", "vmin": 0, "vmax": 1.5 * most}
    shades = dots(axes, list(places.values()), s=dot_area, c=switches, ec="grey", lw=0.5, **scale)
    ticks = MaxNLocator(6, integer=True)
    bar = axes.figure.colorbar(shades, ax=axes, shrink=0.7, label="switches s", ticks=ticks)
    bar.ax.set_ylim(0, most)
    if len(places) > _MOST_LABELS:
        return
    for v, (x, y) in places.items():
        label = printable(cps.graph.labels[v])
        if len(label) > _LONGEST_LABEL:
            label = label[: _LONGEST_LABEL - 1] + "…"
        axes.text(x, y, label, ha="center", va="center", size=7, zorder=4)


@draw.register
def draw_cps(cps: CPS, canvas: Canvas) -> None:
    """Nodes shaded by their switches, with an arrow for each flow of conflicts."""
    (axes,) = canvas.panels(1, 6)
    draw_system(axes, cps, f"A CPS with {float(cps.total):.6g} switches")
