"""The answers of sweeps."""

from ...sweeps import GraphSweep
from .layout import columns

_SHOWN = 10


def describe_graph_sweep(answer: GraphSweep) -> list[str]:
    """The maximum, and the first graphs that reach it."""
    more = len(answer.extremal) - _SHOWN
    codes = " ".join(answer.extremal[:_SHOWN]) + f" and {more} more (see --json)" * (more > 0)
    return columns([("graphs", answer.graphs), ("maximum", answer.maximum), ("extremal", codes)])
