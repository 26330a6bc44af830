"""The answers of series."""

from collections import Counter

from matplotlib.ticker import LogFormatter, MaxNLocator

from ...sweeps.series import GrowthSeries, LambdaSeries, RunSeries
from .canvas import Canvas, draw
from .style import BLUE, ORANGE, PALE, RED

_MOST_BARS = 60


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
        axes.hlines(lowers, starts, ends, ORANGE, label="lower")
    axes.hlines(uppers, starts, ends, BLUE, label="upper")
    closed = [index for index, end in enumerate(ends) if end < 1]
    axes.plot([ends[i] for i in closed], [uppers[i] for i in closed], ".", color=BLUE)
    if not answer.exact:
        axes.legend()
    axes.yaxis.set_major_locator(MaxNLocator(integer=True))
    axes.set(xlabel="λ", ylabel=answer.quantity.title, xlim=(starts[0], ends[-1]))
    axes.set_ylim(0, 1.05 * max(uppers) + 0.5)
    axes.set_title(f"A graph with {answer.graph.n:,} nodes and {answer.graph.m:,} edges")


@draw.register
def draw_growth_series(answer: GrowthSeries, canvas: Canvas) -> None:
    """The values against the nodes. On logarithmic axes, a power is a straight line."""
    (axes,) = canvas.panels(1)
    members = sorted(answer.members, key=lambda member: member.nodes)
    nodes = [member.nodes for member in members]
    lowers = [float(member.lower) for member in members]
    uppers = [float(member.upper) for member in members]
    axes.plot(nodes, uppers, "o-", color=BLUE, label="upper")
    if not answer.exact:
        axes.plot(nodes, lowers, "o-", color=ORANGE, label="lower")
        axes.fill_between(nodes, lowers, uppers, color=PALE)
        axes.legend()
    if min(lowers) > 0:
        axes.set(xscale="log", yscale="log")
        for axis in (axes.xaxis, axes.yaxis):  # the default labels are mathtext, which is off
            axis.set_major_formatter("{x:,.0f}")
            axis.set_minor_formatter(LogFormatter(minor_thresholds=(2, 0.5)))
    title = f"{answer.family} at λ = {answer.rule}"
    if answer.slope is not None:
        values = "" if answer.exact else " of the lower values"
        title += f"\nfitted slope{values} {answer.slope:.2f}: an estimate from these sizes only"
    axes.set(xlabel="nodes", ylabel=answer.quantity.title)
    axes.set_title(title)


@draw.register
def draw_run_series(answer: RunSeries, canvas: Canvas) -> None:
    """A histogram of the lengths, with their mean."""
    (axes,) = canvas.panels(1)
    if max(answer.switches) - min(answer.switches) < _MOST_BARS:
        counts = Counter(answer.switches)
        axes.bar(list(counts), list(counts.values()), color=BLUE)
    else:
        axes.hist(answer.switches, bins=_MOST_BARS // 2, color=BLUE)
    axes.axvline(answer.mean, color=RED, label=f"mean {answer.mean:.6g}")
    axes.legend()
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(MaxNLocator(integer=True))
    run = answer.longest
    axes.set(xlabel="switches", ylabel="runs")
    axes.set_title(f"{len(answer.switches):,} {run.process} runs at λ = {run.rule}")
