"""Figures on a user's graph: a CPS, the conflicts over a run, and the worst cases of a sweep."""

from typing import Any

import networkx as nx
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.patches import FancyArrowPatch
from matplotlib.ticker import MaxNLocator

from ...model.cps import CPS, cps_of_run
from ...model.graph import Array
from ...model.run import Run
from ...support.errors import LimitError
from ...support.result import printable
from .canvas import Canvas, draw
from .style import BLUE, PALE, dots

MAX_EDGES = 2_000_000
_NODES, _LABELS, _ARROWS = 150, 40, 400  # the most that one panel shows


def _shown(cps: CPS) -> list[int]:
    """All nodes, or else the busiest one and those that a busiest-first search finds from it."""
    ranked = sorted(range(cps.graph.n), key=lambda v: (-cps.s[v], -cps.graph.degrees[v]))
    if len(ranked) <= _NODES:
        return ranked
    rank = {v: i for i, v in enumerate(ranked)}
    chosen: list[int] = []
    frontier: set[int] = set()
    while len(chosen) < _NODES:
        v = (
            min(frontier, key=rank.__getitem__)
            if frontier
            else next(u for u in ranked if u not in chosen)
        )
        chosen.append(v)
        frontier = frontier.union(cps.graph.neighbours[v]).difference(chosen)
    return chosen


def node_layout(graph: Any) -> dict[int, Array]:
    """Springs, and then a push apart for nodes that would cover each other."""
    found = nx.spring_layout(graph, seed=1, iterations=200)
    places = np.array([found[v] for v in graph]).reshape(-1, 2)
    room = min(0.2, 1.2 / max(1, len(places)) ** 0.5)
    for _ in range(80):
        offsets = places[:, None] - places[None, :]
        distances = np.linalg.norm(offsets, axis=2, keepdims=True) + 1e-9
        places += (offsets / distances * np.maximum(0, room - distances)).sum(axis=1) / 4
    return dict(zip(graph, places, strict=True))


def draw_system(axes: Axes, cps: CPS, title: str, flow: str = "c") -> None:
    nodes = _shown(cps)
    part = nx.Graph()
    part.add_nodes_from(nodes)
    part.add_edges_from((u, v) for u in nodes for v in cps.graph.neighbours[u] if v in part)
    at, size = node_layout(part), min(330, 9000 / max(1, len(nodes)))
    axes.add_collection(
        LineCollection([(at[u], at[v]) for u, v in part.edges], colors=PALE, lw=0.8)
    )
    arcs = sorted((float(c), u, v) for (u, v), c in cps.c.items() if u in at and v in at)[-_ARROWS:]
    for amount, u, v in arcs:
        arrow = FancyArrowPatch(
            tuple(at[u]),
            tuple(at[v]),
            arrowstyle="-|>",
            connectionstyle="arc3,rad=0.1",
            mutation_scale=4 + size / 50,
            shrinkA=size**0.5 / 2,
            shrinkB=size**0.5 / 2,
            color=BLUE,
            alpha=0.75,
            lw=0.4 + (0.6 + size / 200) * amount / arcs[-1][0],
        )
        axes.add_patch(arrow)
    s = [float(cps.s[v]) for v in nodes]
    places, top = [at[v] for v in nodes], max([1, *s])
    shades = dots(
        axes, places, s=size, c=s, cmap="YlOrBr", vmin=0, vmax=1.5 * top, ec="grey", lw=0.5
    )
    ticks = MaxNLocator(6, integer=True)
    bar = axes.figure.colorbar(shades, ax=axes, shrink=0.7, label="switches s", ticks=ticks)
    bar.ax.set_ylim(0, top)  # the darkest shades would hide the labels
    for v in nodes if len(nodes) <= _LABELS else ():
        label = printable(cps.graph.labels[v])
        label = label if len(label) <= 14 else label[:13] + "…"
        axes.text(at[v][0], at[v][1], label, ha="center", va="center", size=7, zorder=4)
    notes = [f"arrows: {flow}(u,v), up to {arcs[-1][0]:.4g}"] if arcs else []
    notes += [f"{len(nodes)} busy nodes of {cps.graph.n:,}"] * (len(nodes) < cps.graph.n)
    axes.set_title(f"{title}\n{'; '.join(notes)}".strip())
    axes.margins(0.08)
    axes.set_axis_off()


@draw.register
def draw_cps(cps: CPS, canvas: Canvas) -> None:
    """Nodes shaded by their switches, with an arrow for each flow of conflicts."""
    (axes,) = canvas.panels(1, 6)
    draw_system(axes, cps, f"A CPS with {float(cps.total):.6g} switches")


@draw.register
def draw_run(run: Run, canvas: Canvas) -> None:
    """The conflicts step by step, and the CPS of the run."""
    if run.graph.m > MAX_EDGES:
        raise LimitError(
            f"the graph has {run.graph.m:,} edges; the limit for a figure is {MAX_EDGES:,}"
        )
    (left, right) = canvas.panels(2, 5)
    conflicts = run.conflicts()
    left.step(
        range(len(conflicts)), conflicts, where="post", color=BLUE, marker="." * (run.switches < 60)
    )
    for axis in (left.xaxis, left.yaxis):
        axis.set_major_locator(MaxNLocator(integer=True))
    title = f"A {run.process} run at λ = {run.rule}: {run.switches:,} switches"
    left.set(
        title=title, xlabel="step", ylabel="edges in conflict", ylim=(0, 1.05 * conflicts[0] + 1)
    )
    draw_system(right, cps_of_run(run), "Its CPS")
