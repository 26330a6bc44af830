"""The answers of sweeps."""

from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.ticker import MaxNLocator

from ...support.result import readable
from ...sweeps import ConjectureSweep, GraphSweep, PairSweep
from ...sweeps.series.quantity import time_in_words
from .canvas import Canvas, draw
from .graphs import node_layout
from .style import BLACK, GREEN, GREY, NODE_COLOURS, PALE, PINK, RED, dots
from .summaries import draw_run

_MOST_BARS = 40


@draw.register
def draw_graph_sweep(answer: GraphSweep, canvas: Canvas) -> None:
    """How many graphs have each worst case, and a worst colouring of the first extremal graph."""
    left, right = canvas.panels(2)
    _draw_counts(left, answer)
    run = answer.extremal_run()
    graph = run.graph.to_networkx()
    at = node_layout(graph)
    right.add_collection(LineCollection([(at[u], at[v]) for u, v in graph.edges], colors=GREY))
    dots(right, list(at.values()), s=160, c=[NODE_COLOURS[colour] for colour in run.colours])
    which = "the only graph"
    if len(answer.extremal) > 1:
        which = f"the first of {len(answer.extremal):,} graphs"
    right.set_title(f"A worst colouring of {which}\nwith the maximum {readable(answer.maximum)}")
    right.set_axis_off()


def _draw_counts(axes: Axes, answer: GraphSweep) -> None:
    times = [float(time) for time in answer.counts]
    counts = list(answer.counts.values())
    if answer.order == "random":  # hardly two graphs have the same expectation
        axes.hist(times, bins=_MOST_BARS, weights=counts, color=GREY, log=True)
        axes.axvline(float(answer.maximum), color=RED)
    else:
        colours = [RED if time == answer.maximum else GREY for time in answer.counts]
        axes.bar_label(axes.bar(times, counts, color=colours, log=True), fmt="{:,.0f}", size=8)
        axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    axes.yaxis.set_major_formatter("{x:,.0f}")
    axes.minorticks_off()
    axes.set(
        title=f"{answer.graphs:,} graphs at λ = {answer.rule}",
        xlabel=time_in_words(answer.order, answer.process),
        ylabel="graphs",
        ylim=(0.6, None),
    )


@draw.register
def draw_pair_map(answer: PairSweep, canvas: Canvas) -> None:
    """Every pair by q and p/q, coloured by the strongest thing that it has."""
    (axes,) = canvas.panels(1, 5)
    kinds = (
        ("no partition", RED, "X"),
        ("a partition, but no shift", PINK, "^"),
        ("contradictions, and a shift", GREEN, "s"),
        ("no contradiction", BLACK, "o"),
    )
    size = min(40, max(0.5, 6e4 / answer.max_q**2))
    # Each of the three properties implies the one before it, so their number tells the kind.
    for rank, (name, colour, marker) in enumerate(kinds):
        points = [
            (entry.q, entry.p / entry.q)
            for entry in answer.entries
            if entry.partitionable + entry.shiftable + entry.contradiction_free == rank
        ]
        if points:
            label = f"{name} ({len(points):,})"
            many = len(answer.entries) > 5000
            dots(axes, points, s=size, c=colour, marker=marker, lw=0, label=label, rasterized=many)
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
    bars = axes.barh(["premise false", "conjecture true"], counts, color=[PALE, GREEN])
    axes.bar_label(bars, fmt=" {:,.0f}")
    axes.set(title=f"No counterexample among {answer.graphs:,} graphs", xlabel="graphs")
