"""Many questions at once: sweeps over pairs and graphs, in parallel and resumable, and series."""

from .conjectures import ConjectureSweep, sweep_conjecture
from .graphs import GraphSweep, sweep_graphs
from .pairs import PairSweep, sweep_pairs

__all__ = [
    "ConjectureSweep",
    "GraphSweep",
    "PairSweep",
    "sweep_conjecture",
    "sweep_graphs",
    "sweep_pairs",
]
