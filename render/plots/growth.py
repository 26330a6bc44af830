"""How the switches of a construction grow, stage by stage and against its size."""

import math
from dataclasses import replace

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import LogLocator, MaxNLocator

from ...constructions.build import Construction
from ...constructions.plans.plan import Plan
from ...constructions.plans.words import WordPlan
from ...model.exponent import f_enclosure
from .canvas import Canvas, draw
from .style import GREEN, GREY, PURPLE

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def _stages(axes: Axes, plan: Plan, stage: str) -> None:
    switches = np.array(plan.switches(), float)
    factor = plan.family.factor
    steps = np.arange(len(switches))
    ideal = max(switches[0], 1) * float(factor) ** steps
    anchor = "first"
    if isinstance(plan, WordPlan):  # its first levels are held back by the top
        ideal *= switches[-1] / ideal[-1]
        anchor = "last"
    label = f"ideal: × {factor} each, scaled to the {anchor} {stage}"
    axes.semilogy(steps + 1, ideal, color=GREY, ls="--", label=label)
    axes.semilogy(steps + 1, switches, "o", color=PURPLE, label="replayed")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.yaxis.set_major_formatter("{x:g}")
    if ideal[-1] < 100 * ideal[0]:  # powers of ten alone would leave too few marks
        axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axes.yaxis.set_minor_formatter("{x:g}" if ideal[-1] < 3 * ideal[0] else "")
    axes.set(
        title=f"Switches per {stage}", xlabel=f"{stage}, from the top", ylabel="switches of a node"
    )
    axes.legend()


def _counted_switches(plan: Plan) -> int:
    """All switches of words. The other methods are judged by their lowest stage."""
    if isinstance(plan, WordPlan):
        return plan.total_switches()
    return int(plan.stage_nodes() * plan.switches()[-1])


def _growth(axes: Axes, plan: Plan, stage: str) -> None:
    """The sizes pass the range of floats, so the axes hold logarithms."""
    first = 1 if plan.family.method == "blocks" else 2
    members = [replace(plan, count=count) for count in range(first, plan.count + 1)]
    x = np.array([math.log10(member.nodes()) for member in members])
    y = np.array([math.log10(max(1, _counted_switches(member))) for member in members])
    f = float(f_enclosure(plan.family.lam))
    e = float(plan.family.exponent)
    span = np.array([x[0], max(x[-1], x[0] + 1)])
    for slope, colour, dashes, label in (
        (f, "black", "-", f"∝ n^(1+f), f = {f:.4f}"),
        (e, GREEN, "--", f"∝ n^(1+e), e = {e:.4f}"),
        (0, GREY, ":", "∝ n"),
    ):
        axes.plot(span, y[0] + (1 + slope) * (span - x[0]), color=colour, ls=dashes, label=label)
    axes.plot(x, y, "o", color=PURPLE, label="this graph and its shorter forms")
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
        axis.set_major_formatter(lambda power, _: "10" + f"{power:.0f}".translate(_SUPERSCRIPTS))
    counted = "switches" if isinstance(plan, WordPlan) else f"switches in the lowest {stage}"
    axes.set(title="Growth, on log-log axes", xlabel="nodes n", ylabel=counted)
    axes.legend(
        title="Lines are scaled to the first point:\nonly their slopes count", alignment="left"
    )


@draw.register
def draw_construction(answer: Construction, canvas: Canvas) -> None:
    """Switches per stage, and the family's growth beside n^(1+f)."""
    left, right = canvas.panels(2)
    family = answer.plan.family
    stage = "root" if answer.method == "blocks" else "level"
    canvas.title(f"The method {answer.method} for {family.pair} at λ = {family.lam}")
    _stages(left, answer.plan, stage)
    _growth(right, answer.plan, stage)
