"""The answers of series."""

from collections.abc import Sequence

from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.ticker import LogLocator, MaxNLocator, NullLocator

from ...model.graph import Graph
from ...model.rule import NO_RULE, Rule
from ...support.result import printable
from ...sweeps.series import GrowthSeries, LambdaSeries, RunSeries
from .canvas import Canvas, draw
from .style import BLACK, GREEN, GREY, PALE, RED

_MOST_BARS = 40
_MOST_NODES = 10
_LONGEST_LABEL = 16
_LONGEST_NAME = 40


@draw.register
def draw_lambda_series(answer: LambdaSeries, canvas: Canvas) -> None:
    """The step function. A dot marks the end that belongs to a step."""
    (axes,) = canvas.panels(1)
    starts = [float(step.above) for step in answer.steps]
    ends = [float(step.up_to) for step in answer.steps]
    lowers = [float(step.lower) for step in answer.steps]
    uppers = [float(step.upper) for step in answer.steps]
    if not answer.exact:
        axes.stairs(uppers, [starts[0], *ends], baseline=lowers, fill=True, color=PALE)
        axes.hlines(lowers, starts, ends, GREEN, label="lower")
    axes.hlines(uppers, starts, ends, BLACK, label="upper")
    closed = [index for index, end in enumerate(ends) if end < 1]
    axes.plot([ends[i] for i in closed], [uppers[i] for i in closed], ".", color=BLACK)
    if not answer.exact:
        axes.legend()
    axes.yaxis.set_major_locator(MaxNLocator(integer=True))
    axes.set(xlabel="λ", ylabel=answer.quantity.title, xlim=(starts[0], ends[-1]))
    top = 1.05 * max(uppers) + 0.5
    axes.set_ylim(-0.02 * top, top)  # a step at 0 would hide in the axis
    axes.set_title(_named(answer.graph), wrap=True)


@draw.register
def draw_growth_series(answer: GrowthSeries, canvas: Canvas) -> None:
    """The values against the nodes. On logarithmic axes, a power is a straight line."""
    (axes,) = canvas.panels(1)
    members = sorted(answer.members, key=lambda member: member.nodes)
    nodes = [member.nodes for member in members]
    lowers = [float(member.lower) for member in members]
    uppers = [float(member.upper) for member in members]
    axes.plot(nodes, uppers, "o-", color=BLACK, label="upper")
    if not answer.exact:
        axes.plot(nodes, lowers, "o-", color=GREEN, label="lower")
        axes.fill_between(nodes, lowers, uppers, color=PALE)
        axes.legend()
    if min(lowers) > 0:
        axes.set(xscale="log", yscale="log")
        _mark_log_axis(axes.xaxis, nodes)
        _mark_log_axis(axes.yaxis, lowers + uppers)
    else:
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    title = _shortened(answer.family, _LONGEST_NAME) + _with(answer.extras) + _at(answer.rule)
    if answer.slope is not None:
        values = "" if answer.exact else " of the lower values"
        title += f"\nfitted slope{values} {answer.slope:.2f}: an estimate from these sizes only"
    axes.set(xlabel="nodes", ylabel=answer.quantity.title)
    axes.set_title(title)


def _mark_log_axis(axis: Axis, values: Sequence[float]) -> None:
    """A handful of plain numbers, whatever the range. The default has only powers of ten."""
    spread = max(values) / min(values)
    if spread < 5:
        axis.set_major_locator(MaxNLocator(10, integer=True, steps=[1, 2, 5, 10], min_n_ticks=1))
    else:
        multiples = (1, 2, 3, 5, 7) if spread < 30 else (1, 2, 5) if spread < 1000 else (1,)
        axis.set_major_locator(LogLocator(subs=multiples))
    axis.set_major_formatter("{x:,.10g}")
    axis.set_minor_locator(NullLocator())


@draw.register
def draw_run_series(answer: RunSeries, canvas: Canvas) -> None:
    """How long the runs were, how they ended, and who switched most."""
    lengths, ends, nodes = canvas.panels(3)
    network = answer.longest.network
    graph = network.graph
    _histogram(lengths, answer.lengths, answer.mean)
    lengths.set_xlabel(answer.unit)
    _histogram(ends, answer.final_ones, float(answer.final_shares[1] * graph.n))
    ends.set_xlabel(f"nodes of {graph.n:,} that end with colour 1")

    busiest = answer.switched_most[:_MOST_NODES]
    labels = [_shortened(label, _LONGEST_LABEL) for label, _ in busiest]
    means = [count / len(answer.seeds) for _, count in busiest]
    nodes.barh(range(len(busiest)), means, color=GREY)
    nodes.set_yticks(range(len(busiest)), labels)
    nodes.set(xlabel="mean switches in a run", ylabel="busiest nodes", xlim=(0, None))
    nodes.invert_yaxis()

    title = f"{len(answer.seeds):,} {network.process} runs on {_named(graph)}{_at(network.rule)}"
    start = "" if answer.ones is None else f", from a share {answer.ones} of ones"
    title += f"\n{answer.order} order{start}"
    if answer.rounds is None and False in answer.stable:
        title += f"; {answer.stable.count(False):,} were cut off"
    if canvas.given:
        lengths.set_title(title)
    canvas.title(title)


def _histogram(axes: Axes, values: Sequence[int], mean: float) -> None:
    """Each bar spans equally many whole numbers."""
    width = (max(values) - min(values)) // _MOST_BARS + 1
    edges = [edge - 0.5 for edge in range(min(values), max(values) + width + 1, width)]
    axes.hist(values, edges, color=GREY, rwidth=0.9)
    axes.axvline(mean, color=RED, label=f"mean {mean:,.6g}")
    axes.legend(loc="lower right", bbox_to_anchor=(1, 1), borderaxespad=0)
    axes.set_ylabel("runs")
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(MaxNLocator("auto", integer=True, min_n_ticks=1))


def _named(graph: Graph) -> str:
    name = _shortened(graph.name, _LONGEST_NAME) or "a graph"
    return f"{name} ({graph.n:,} nodes, {graph.m:,} edges){_with(graph.extras)}"


def _with(extras: Sequence[str]) -> str:
    return f" with {', '.join(extras)}" if extras else ""


def _at(rule: Rule) -> str:
    return "" if rule == NO_RULE else f" at λ = {rule}"


def _shortened(value: object, length: int) -> str:
    text = printable(value)
    return text if len(text) <= length else text[: length - 1] + "…"
