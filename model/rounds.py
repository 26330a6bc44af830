"""Synchronous rounds: in each, all the nodes that may switch do so at once."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from ..support.background import interruptible
from ..support.errors import LimitError
from ..support.files import StrPath, require_writable, write_document
from ..support.result import NETWORK_FORMAT, Certified, with_lists
from .graph import Array, Graph
from .network import Network
from .run import colour_shares, node_rows, wired
from .run_kernels import MAX_ROUND_SWITCHES, run_rounds

_FEW_EDGES = 1000  # the rounds are then over sooner than a thread would start


@dataclass(frozen=True, eq=False, repr=False)
class Rounds(Certified):
    """The synchronous rounds from one colouring, which end in a period of 1 or 2.

    Parameters
    ----------
    network
        The graph, the rule and the process.
    colours
        The first colour of each node, in the order of ``graph.labels``.
    rounds
        The least t for which the colouring after t + 2 rounds is that after t.
    period
        1 if the colouring is then stable, and 2 if some nodes switch for ever.
    counts
        How often each node switched in these t rounds.
    seed
        The seed of the simulation, if one made the rounds.

    Examples
    --------
    >>> answer = sb.simulate("path:4", "1/3", colours=[0, 1, 0, 0], order="synchronous")
    >>> answer.rounds, answer.period, answer.final_colours.tolist()
    (2, 1, [0, 0, 0, 0])
    """

    network: Network
    colours: Array
    rounds: int
    period: int
    counts: Array
    seed: int | None = None

    @property
    def graph(self) -> Graph:
        """The network's graph."""
        return self.network.graph

    @property
    def switches(self) -> int:
        """The switches of all nodes, in the first ``rounds`` rounds."""
        return int(self.counts.sum())

    @property
    def stable(self) -> bool:
        """Whether no node can switch at the end."""
        return self.period == 1

    @property
    def final_colours(self) -> Array:
        """The colouring after ``rounds`` rounds."""
        colours: Array = self.colours ^ (self.counts & 1).astype(np.int8)
        return colours

    @property
    def final_shares(self) -> tuple[Fraction, Fraction]:
        """The share of the nodes that end with colour 0, and with colour 1."""
        return colour_shares(self.final_colours)

    @property
    def input_files(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys([*self.graph.input_files, *super().input_files]))

    def colourings(self) -> Iterator[Array]:
        """The first colouring and that after each round, until one would repeat."""
        colours = self.colours
        for _ in range(self.rounds + self.period):
            yield colours
            colours = colours ^ (self.network.surpluses(colours) >= 0)

    def to_json(self) -> dict[str, Any]:
        return {
            "rounds": self.rounds,
            "period": self.period,
            "switches": self.switches,
            "stable": self.stable,
            "seed": self.seed,
            "lambda": str(self.network.rule),
            "process": self.network.process,
            "final_shares": list(map(str, self.final_shares)),
            "final_colours": self.final_colours.tolist(),
        }

    def rows(self) -> list[dict[str, Any]]:
        return node_rows(self.network, self.colours, self.final_colours, self.counts)

    def _fields(self) -> dict[str, Any]:
        claim = {"rounds": str(self.rounds), "period": str(self.period)}
        heading = self.network.document("rounds", claim=claim)
        return heading | {"format": NETWORK_FORMAT, "colours": self.colours}

    def document(self) -> dict[str, Any]:
        return with_lists(self._fields())

    def save(self, path: StrPath) -> None:
        require_writable(path, inputs=[self])
        write_document(path, self._fields())


def rounds_from(network: Network, colours: Array, seed: int | None = None) -> Rounds:
    """Run the rounds until they repeat."""
    n = network.graph.n
    stop = np.zeros(1, np.int8)
    counts = np.zeros(n, np.int64)

    def work() -> tuple[int, int]:
        listed = np.zeros(2 * n + 1, np.uint32)
        return run_rounds(*wired(network, colours), listed, np.zeros(n, np.int64), counts, stop)

    is_brief = network.graph.m <= _FEW_EDGES and network.graph.weights is None
    rounds, restless = work() if is_brief else interruptible(work, lambda: stop.fill(1))
    if rounds < 0:
        raise LimitError(f"the rounds have not ended after {MAX_ROUND_SWITCHES:,} switches")
    return Rounds(network, colours, int(rounds), 2 if restless else 1, counts, seed)
