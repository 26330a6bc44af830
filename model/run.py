"""Sequential runs: one switchable node switches at each step."""

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..support.errors import InputError, quote
from ..support.files import StrPath, require_writable, write_document
from ..support.inputs import tracks_inputs
from ..support.result import Certified, with_lists
from .graph import Array, Graph
from .network import Network
from .rule import Rule
from .run_kernels import CONFLICT, Wiring, add_conflicts, follow


@dataclass(frozen=True, eq=False, repr=False)
class Run(Certified):
    """A legal run: a first colouring, and the nodes that then switch, one after the other.

    ``simulate``, ``worst``, ``hunt`` and ``load_run`` give runs.

    Parameters
    ----------
    graph, rule, process
        Where and by which rule the nodes switch.
    colours
        The first colour of each node, 0 or 1, in the order of ``graph.labels``. The array may have
        only 8 bits, so write ``colours.astype(int)`` before you compute with it.
    schedule
        The indices of the nodes in switching order. ``switched`` has their labels.
    stable
        Whether no node can switch at the end.
    seed
        The seed of the simulation, if one made the run.

    Examples
    --------
    >>> run = sb.simulate([("a", "b"), ("b", "c")], "1/3", colours=[0, 1, 0], schedule=["a", "c"])
    >>> run.switches, run.switched, run.stable
    (2, ['a', 'c'], True)
    >>> run.conflicts()
    [2, 1, 0]
    """

    graph: Graph
    rule: Rule
    process: str
    colours: Array
    schedule: Array
    stable: bool
    seed: int | None = None

    @classmethod
    def on(
        cls,
        network: Network,
        colours: Array,
        schedule: Array,
        stable: bool,
        seed: int | None = None,
    ) -> "Run":
        """A run that shares what this network has worked out."""
        run = cls(network.graph, network.rule, network.process, colours, schedule, stable, seed)
        vars(run)["network"] = network
        return run

    @cached_property
    def network(self) -> Network:
        """The graph, the rule and the process together."""
        return Network(self.graph, self.rule, self.process)

    @property
    def switches(self) -> int:
        """The length of the run."""
        return len(self.schedule)

    @property
    def switched(self) -> list[Hashable]:
        """The labels of the nodes in switching order."""
        return [self.graph.labels[v] for v in self.schedule.tolist()]

    @property
    def counts(self) -> Array:
        """How often each node switched."""
        return np.bincount(self.schedule, minlength=self.graph.n)

    @property
    def final_colours(self) -> Array:
        """The colouring after the last step."""
        colours: Array = self.colours ^ (self.counts & 1).astype(np.int8)
        return colours

    @property
    def final_shares(self) -> tuple[Fraction, Fraction]:
        """The share of the nodes that end with colour 0, and with colour 1."""
        return colour_shares(self.final_colours)

    def steps(self) -> Iterator[tuple[int, list[int], list[int]]]:
        """For each step: the node, and the neighbours on whose edges it (removes, creates)."""
        walk = Walk(self.network, self.colours.tolist())
        for v in self.schedule.tolist():
            removed, created = walk.switch(v)
            yield v, removed, created

    def conflicts(self) -> list[int]:
        """The number, or weight, of conflicting edges at the start and after each step."""
        walk = Walk(self.network, self.colours.tolist())
        totals = [sum(walk.conflicts) // 2]
        for v in self.schedule.tolist():
            before = walk.conflicts[v]
            walk.switch(v)
            totals.append(totals[-1] - before + walk.conflicts[v])
        return totals

    @tracks_inputs
    def reversed(self) -> "Run":
        """This run backwards: a run of the other process, with any own thresholds exchanged."""
        colours, schedule = self.final_colours, self.schedule[::-1].copy()
        stable = replay(self.network.reversed, colours, schedule).stable
        # Its arrays are as wide as ours, and not as narrow as those of a replay.
        return Run.on(self.network.reversed, colours, schedule, stable)

    def to_json(self) -> dict[str, Any]:
        return {
            "switches": self.switches,
            "stable": self.stable,
            "seed": self.seed,
            "lambda": str(self.rule),
            "process": self.process,
            "final_shares": list(map(str, self.final_shares)),
        }

    def rows(self) -> list[dict[str, Any]]:
        return node_rows(self.network, self.colours, self.final_colours, self.counts)

    def _fields(self) -> dict[str, Any]:
        heading = self.network.document("run", claim={"switches": str(self.switches)})
        return heading | {"colours": self.colours, "schedule": self.schedule}

    def document(self) -> dict[str, Any]:
        return with_lists(self._fields())

    def save(self, path: StrPath) -> None:
        require_writable(path, inputs=[self])
        write_document(path, self._fields())  # arrays are written without a copy as lists


def colour_shares(colours: Array) -> tuple[Fraction, Fraction]:
    """The share of the nodes that have colour 0, and colour 1."""
    ones = int(np.count_nonzero(colours))
    nodes = max(1, len(colours))
    return Fraction(len(colours) - ones, nodes), Fraction(ones, nodes)


def node_rows(network: Network, first: Array, last: Array, counts: Array) -> list[dict[str, Any]]:
    """A table of what became of each node."""
    names = ("node", "degree", "first colour", "last colour", "switches")
    columns = [column.tolist() for column in (network.degrees, first, last, counts)]
    cells = zip(network.graph.labels, *columns, strict=True)
    return [dict(zip(names, row, strict=True)) for row in cells]


class Walk:
    """A run that is made step by step, in plain Python. It suits small graphs."""

    def __init__(self, network: Network, colours: Iterable[int]) -> None:
        self.network = network
        self.colours = [int(colour) for colour in colours]
        self.schedule: list[int] = []
        self._first_colours = np.array(self.colours, dtype=np.int8)
        self._thresholds: list[list[int]] = network.thresholds.tolist()
        self._couplings: list[int] = network.arc_couplings.tolist()
        self._start: list[int] = network.graph.csr[0].tolist()
        self.conflicts: list[int] = network.conflicts(self._first_colours).tolist()

    def may_switch(self, v: int) -> bool:
        """Whether the node with this index may switch now."""
        return self.conflicts[v] >= self._thresholds[v][self.colours[v]]

    def switchable(self) -> list[int]:
        """The indices of the nodes that may switch now."""
        return [v for v in range(len(self.colours)) if self.may_switch(v)]

    def switch(self, v: int) -> tuple[list[int], list[int]]:
        """Switch a node, which the caller knows to be switchable.

        Returns the neighbours with which it was in conflict, and those with which it is now.
        """
        removed: list[int] = []
        created: list[int] = []
        self.conflicts[v] = 0
        for arc, u in enumerate(self.network.graph.neighbours[v], self._start[v]):
            coupling = self._couplings[arc]
            if (self.colours[u] == self.colours[v]) == (coupling < 0):
                removed.append(u)
                self.conflicts[u] -= abs(coupling)
            else:
                created.append(u)
                self.conflicts[u] += abs(coupling)
                self.conflicts[v] += abs(coupling)
        self.colours[v] = 1 - self.colours[v]
        self.schedule.append(v)
        return removed, created

    def run(self) -> Run:
        """The run so far."""
        schedule = np.array(self.schedule, dtype=np.int32)
        stable = not self.switchable()
        return Run.on(self.network, self._first_colours, schedule, stable)


def wired(network: Network, colours: Array) -> tuple[Wiring, Array]:
    """The network and the state of its nodes, for the loops, in the narrowest type that is safe."""
    kind = network.degrees.dtype
    if 4 * CONFLICT * int(network.degrees.max(initial=0)) < 2**31:
        kind = np.dtype(np.int32)
    if network.graph.weights is None:
        couplings, mask = (CONFLICT * network.couplings[:1]).astype(kind), 0
    else:
        couplings, mask = network.graph.arc_weights.astype(kind), -1
        couplings *= -CONFLICT if network.alike else CONFLICT
    wiring = Wiring(*network.graph.csr, couplings, mask, (CONFLICT * network.wastes).astype(kind))
    state = (colours - CONFLICT * network.needs(colours)).astype(kind)
    add_conflicts(wiring, state, colours.astype(np.int8))
    return wiring, state


def replay(network: Network, colours: ArrayLike, schedule: ArrayLike) -> Run:
    """The run with this schedule of node indices, or an error that names the illegal step."""
    graph = network.graph
    first = np.array(colours, dtype=np.int8)
    order = np.array(schedule, dtype=np.int32)
    if first.shape != (graph.n,) or ((order < 0) | (order >= graph.n)).any():
        raise InputError("the colours or the schedule do not fit the graph")
    for v in np.flatnonzero(first != network.with_fixed(first))[:1].tolist():
        raise InputError(f"the stubborn node {quote(graph.labels[v])} starts with the wrong colour")
    wiring, state = wired(network, first)
    done = follow(wiring, state, order)
    if done < len(order):
        v = order[done]
        surplus, colour = divmod(int(state[v]), CONFLICT)
        need, degree = network.thresholds[v, colour], network.degrees[v]
        reason = f"has {surplus + need} conflicts and needs {need} (degree {degree})"
        if 0 < degree < need:
            reason = f"never leaves colour {colour}"
        raise InputError(
            f"step {done + 1} of the schedule is illegal: node {quote(graph.labels[v])} {reason}"
        )
    return Run.on(network, first, order, bool((state < 0).all()))
