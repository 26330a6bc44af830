"""Runs as a user's function gets them: with 64-bit arrays.

A run keeps its colours in 8 bits, and its nodes in 32, to save memory on large graphs. numpy
computes in the type of its operands and wraps around in silence, so ``colours @ colours`` would be
wrong from 128 nodes on.
"""

from dataclasses import replace

import numpy as np

from ..model.graph import Graph
from ..model.run import Run


def wide_graph(graph: Graph) -> Graph:
    """A copy with 64-bit edges. They and the weights cannot be changed."""
    edges = graph.edges.astype(np.int64)
    edges.setflags(write=False)
    if graph.weights is None:
        return replace(graph, edges=edges)
    weights = graph.weights.view()
    weights.setflags(write=False)
    return replace(graph, edges=edges, weights=weights)


def wide_run(run: Run, graph: Graph | None = None) -> Run:
    """A copy with 64-bit colours and schedule, on its own graph or on this copy of that."""
    return replace(
        run,
        graph=run.graph if graph is None else graph,
        colours=run.colours.astype(np.int64),
        schedule=run.schedule.astype(np.int64),
    )
