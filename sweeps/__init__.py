"""Sweeps over all admissible pairs and over many graphs, in parallel and resumable."""

from .graphs import GraphSweep, sweep_graphs
from .pairs import PairSweep, sweep_pairs

__all__ = ["GraphSweep", "PairSweep", "sweep_graphs", "sweep_pairs"]
