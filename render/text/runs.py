"""Runs and rounds as text."""

from collections.abc import Sequence

import numpy as np

from ...model.graph import Array, Graph
from ...model.rounds import Rounds
from ...model.run import Run
from ...support.result import printable
from .layout import columns

_MOST_NAMED = 5
_MOST_LISTED = 12


def describe_run(run: Run | Rounds) -> list[str]:
    """The keys that hold one value, how it ends, and who switched most."""
    rows = [(key.replace("_", " "), value) for key, value in run.scalars().items()]
    zeros, ones = (f"{float(share):.1%}" for share in run.final_shares)
    rows.append(("final colours", f"{zeros} have 0, and {ones} have 1"))
    return columns([*rows, ("switched most", busiest(run.graph, run.counts))])


def busiest(graph: Graph, counts: Array) -> str:
    """The few nodes with the most switches, each with its number."""
    ranked = np.argsort(-counts, kind="stable")[:_MOST_NAMED].tolist()
    named = [f"{printable(graph.labels[v])} ({counts[v]})" for v in ranked if counts[v]]
    return _some(named, int(np.count_nonzero(counts))) or "nobody"


def with_colour_one(graph: Graph, colours: Array) -> str:
    """A colouring, by the nodes that have colour 1."""
    ones = np.flatnonzero(colours)
    named = [printable(graph.labels[v]) for v in ones[:_MOST_LISTED].tolist()]
    return f"colour 1 at {_some(named, len(ones)) or 'no node'}"


def _some(named: Sequence[str], count: int) -> str:
    return ", ".join(named) + (f" and {count - len(named):,} more" if count > len(named) else "")
