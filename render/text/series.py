"""The answers of series."""

from collections.abc import Iterator
from decimal import ROUND_CEILING
from fractions import Fraction

import numpy as np

from ...support.result import readable
from ...sweeps.series import GrowthSeries, LambdaSeries, RunSeries
from .layout import columns, paragraph, short_number
from .runs import busiest


def _interval(lower: int | Fraction, upper: int | Fraction) -> str:
    if lower == upper:
        return short_number(lower)
    return f"{short_number(lower)} to {short_number(upper, ROUND_CEILING)}"


def describe_lambda_series(answer: LambdaSeries) -> list[str]:
    """A line for each step."""
    rows = [("lambda in", answer.quantity.title)]
    for step in answer.steps:
        closing = ")" if step.up_to == 1 else "]"
        rows.append((f"({step.above}, {step.up_to}{closing}", _interval(step.lower, step.upper)))
    return columns(rows)


def describe_growth_series(answer: GrowthSeries) -> Iterator[str]:
    """A line for each member, and the fitted slope."""
    rows: list[tuple[object, ...]] = [("N", "nodes", "edges", answer.quantity.title)]
    for member in answer.members:
        value = _interval(member.lower, member.upper)
        rows.append((member.size, member.nodes, member.edges, value))
    yield from columns(rows)
    if answer.slope is not None:
        values = "these values" if answer.exact else "the lower values"
        yield f"A fit to {values} has the slope {answer.slope:.2f} on log-log axes."
        yield "It is an estimate only: at small sizes, even linear growth can show a slope above 1."


def describe_run_series(answer: RunSeries) -> list[str]:
    """The statistics of the lengths, how the runs end, and who switched most."""
    values = answer.to_json()
    rows = [
        (name, readable(values[name]), answer.unit if name == "mean" else "")
        for name in ("mean", "deviation", "minimum", "median")
        if values[name] is not None
    ]
    rows.append(("maximum", str(values["maximum"]), f"with seed {answer.longest.seed}"))
    rows.append(("runs", str(values["runs"]), f"seeds {answer.seeds[0]} to {answer.seeds[-1]}"))
    if answer.rounds is not None:
        rows.append(("period 2", str(values["unstable"]), "of the runs"))
    elif values["unstable"]:
        rows.append(("cut off", str(values["unstable"]), "of the runs, so the lengths are too low"))
    zeros, ones = (f"{float(share):.1%}" for share in answer.final_shares)
    return [
        *columns(rows),
        f"Final colours, on average: {zeros} have 0, and {ones} have 1.",
        *paragraph(f"Switched most: {busiest(answer.longest.graph, np.array(answer.counts))}."),
    ]
