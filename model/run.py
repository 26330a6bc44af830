"""Sequential runs: one switchable node switches at each step."""

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..support.errors import InputError, quote
from ..support.files import StrPath, require_writable, write_document
from ..support.inputs import tracks_inputs
from ..support.result import Certified, document
from .graph import Array, Graph
from .network import Network
from .rule import Rule
from .run_kernels import fill_state, follow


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

    def steps(self) -> Iterator[tuple[int, list[int], list[int]]]:
        """For each step: the node, and the neighbours on whose edges it (removes, creates)."""
        walk = Walk(self.network, self.colours.tolist())
        for v in self.schedule.tolist():
            removed, created = walk.switch(v)
            yield v, removed, created

    def conflicts(self) -> list[int]:
        """The number of conflicting edges at the start and after each step."""
        totals = [int(self.network.conflicting(self.colours).sum())]
        for _, removed, created in self.steps():
            totals.append(totals[-1] - len(removed) + len(created))
        return totals

    @tracks_inputs
    def reversed(self) -> "Run":
        """This run read backwards, which is a run of the other process."""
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
        }

    def rows(self) -> list[dict[str, Any]]:
        columns = (self.graph.degrees, self.colours, self.final_colours, self.counts)
        names = ("node", "degree", "first colour", "last colour", "switches")
        cells = zip(self.graph.labels, *(column.tolist() for column in columns), strict=True)
        return [dict(zip(names, row, strict=True)) for row in cells]

    def _fields(self) -> dict[str, Any]:
        return document(
            "run",
            **{"lambda": str(self.rule)},
            process=self.process,
            claim={"switches": str(self.switches)},
            nodes=list(self.graph.names),
            edges=self.graph.edges,
            colours=self.colours,
            schedule=self.schedule,
        )

    def document(self) -> dict[str, Any]:
        return {
            key: value.tolist() if isinstance(value, np.ndarray) else value
            for key, value in self._fields().items()
        }

    def save(self, path: StrPath) -> None:
        require_writable(path, inputs=[self])
        write_document(path, self._fields())  # arrays are written without a copy as lists


class Walk:
    """A run that is made step by step, in plain Python. It suits small graphs."""

    def __init__(self, network: Network, colours: Iterable[int]) -> None:
        self.network = network
        self.colours = [int(colour) for colour in colours]
        self.schedule: list[int] = []
        self._first_colours = np.array(self.colours, dtype=np.int8)
        self._thresholds: list[int] = network.thresholds.tolist()
        self.conflicts: list[int] = network.conflicts(self._first_colours).tolist()

    def may_switch(self, v: int) -> bool:
        """Whether the node with this index may switch now."""
        return self.conflicts[v] >= self._thresholds[v]

    def switchable(self) -> list[int]:
        """The indices of the nodes that may switch now."""
        return [v for v, count in enumerate(self.conflicts) if count >= self._thresholds[v]]

    def switch(self, v: int) -> tuple[list[int], list[int]]:
        """Switch a node, which the caller knows to be switchable.

        Returns the neighbours with which it was in conflict, and those with which it is now.
        """
        equal_colours_conflict = self.network.alike
        removed: list[int] = []
        created: list[int] = []
        for u in self.network.graph.neighbours[v]:
            if (self.colours[u] == self.colours[v]) == equal_colours_conflict:
                removed.append(u)
                self.conflicts[u] -= 1
            else:
                created.append(u)
                self.conflicts[u] += 1
        self.conflicts[v] = len(created)
        self.colours[v] = 1 - self.colours[v]
        self.schedule.append(v)
        return removed, created

    def run(self) -> Run:
        """The run so far."""
        schedule = np.array(self.schedule, dtype=np.int32)
        stable = not self.switchable()
        return Run.on(self.network, self._first_colours, schedule, stable)


def kernel_arguments(network: Network, colours: Array) -> tuple[Array, Array, Array, Array, int]:
    """The arguments that every kernel starts with."""
    state = np.empty(network.graph.n, np.int32)
    arguments = (*network.graph.csr, network.thresholds, state, network.alike)
    fill_state(*arguments, colours.astype(np.int8))
    return arguments


def replay(network: Network, colours: ArrayLike, schedule: ArrayLike) -> Run:
    """The run with this schedule of node indices, or an error that names the illegal step."""
    graph = network.graph
    first = np.array(colours, dtype=np.int8)
    order = np.array(schedule, dtype=np.int32)
    if first.shape != (graph.n,) or ((order < 0) | (order >= graph.n)).any():
        raise InputError("the colours or the schedule do not fit the graph")
    start, heads, need, state, alike = kernel_arguments(network, first)
    done = follow(start, heads, need, state, alike, order)
    if done < len(order):
        v = order[done]
        conflicts = (state[v] >> 2) + need[v]  # see run_kernels for how a state is packed
        raise InputError(
            f"step {done + 1} of the schedule is illegal: node {quote(graph.labels[v])} has "
            f"{conflicts} conflicts and needs {need[v]} (degree {graph.degrees[v]})"
        )
    return Run.on(network, first, order, bool((state < 0).all()))
