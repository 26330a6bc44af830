"""The answers of sweeps."""

from matplotlib.collections import LineCollection
from matplotlib.ticker import MaxNLocator

from ...formats import decode_graph6
from ...sweeps import ConjectureSweep, GraphSweep, PairSweep
from .canvas import Canvas, draw
from .graphs import draw_run, node_layout
from .style import BLUE, GREEN, ORANGE, PALE, RED, dots


@draw.register
def draw_graph_sweep(answer: GraphSweep, canvas: Canvas) -> None:
    """How many graphs have each worst case, and the first that has the largest."""
    left, right = canvas.panels(2)
    colours = [RED if switches == answer.maximum else BLUE for switches in answer.counts]
    bars = left.bar(list(answer.counts), list(answer.counts.values()), color=colours, log=True)
    left.bar_label(bars, fmt="{:,.0f}", size=8)
    left.xaxis.set_major_locator(MaxNLocator(integer=True))
    left.yaxis.set_major_formatter("{x:,.0f}")
    left.minorticks_off()
    title = f"{answer.graphs:,} graphs at λ = {answer.rule}"
    left.set(title=title, xlabel="switches of the longest run", ylabel="graphs", ylim=(0.6, None))
    graph = decode_graph6(answer.extremal[0].encode()).to_networkx()
    at = node_layout(graph)
    right.add_collection(LineCollection([(at[u], at[v]) for u, v in graph.edges], colors="grey"))
    dots(right, list(at.values()), s=160, c=RED)
    right.set_title(f"The first of {len(answer.extremal):,} with {answer.maximum} switches")
    right.set_axis_off()


@draw.register
def draw_pair_map(answer: PairSweep, canvas: Canvas) -> None:
    """Every pair by q and p/q, coloured by the strongest thing that it has."""
    (axes,) = canvas.panels(1, 5)
    kinds = (
        ("no partition", RED),
        ("a partition, but no shift", ORANGE),
        ("contradictions, and a shift", GREEN),
        ("no contradiction", BLUE),
    )
    size = min(40, max(0.5, 6e4 / answer.max_q**2))
    # Each of the three properties implies the one before it, so their number tells the kind.
    for rank, (name, colour) in enumerate(kinds):
        points = [
            (entry.q, entry.p / entry.q)
            for entry in answer.entries
            if entry.partitionable + entry.shiftable + entry.contradiction_free == rank
        ]
        if points:
            label = f"{name} ({len(points):,})"
            many = len(answer.entries) > 5000
            dots(axes, points, s=size, c=colour, lw=0, label=label, rasterized=many)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    title = f"The {len(answer.entries):,} admissible pairs with q ≤ {answer.max_q}"
    axes.set(title=title, xlabel="q", ylabel="μ = p/q", ylim=(0, 1))
    axes.legend(
        ncols=2, markerscale=(40 / size) ** 0.5, loc="upper center", bbox_to_anchor=(0.5, -0.12)
    )


@draw.register
def draw_conjecture_sweep(answer: ConjectureSweep, canvas: Canvas) -> None:
    """The longest run on the first counterexample, or else how often the premise held."""
    if answer.counterexample is not None:
        draw_run(answer.counterexample, canvas)
        return
    (axes,) = canvas.panels(1, 2.5)
    counts = [answer.graphs - answer.premise_held, answer.premise_held]
    bars = axes.barh(["premise false", "conjecture true"], counts, color=[PALE, BLUE])
    axes.bar_label(bars, fmt=" {:,.0f}")
    axes.set(title=f"No counterexample among {answer.graphs:,} graphs", xlabel="graphs")
