"""Sequential runs: one switchable node switches at each step."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..support.errors import InputError, quote
from ..support.files import StrPath, write_document
from ..support.result import Certified, document
from .graph import Array, Graph
from .rule import Rule


@dataclass(frozen=True, eq=False, repr=False)
class Run(Certified):
    """A legal run: the first ``colours``, and the indices of the nodes in switching order."""

    graph: Graph
    rule: Rule
    process: str
    colours: Array
    schedule: Array
    stable: bool
    seed: int | None = None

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
        colours, alike = self.colours.tolist(), self.process == "minority"
        for v in self.schedule.tolist():
            sides: tuple[list[int], list[int]] = ([], [])
            for u in self.graph.neighbours[v]:
                sides[(colours[u] == colours[v]) != alike].append(u)
            colours[v] ^= 1
            yield v, *sides

    def conflicts(self) -> list[int]:
        """The number of conflicting edges at the start and after each step."""
        totals = [int(conflicting(self.graph, self.colours, self.process).sum())]
        for _, removed, created in self.steps():
            totals.append(totals[-1] - len(removed) + len(created))
        return totals

    def reversed(self) -> "Run":
        """This run read backwards, which is a run of the other process."""
        other = "minority" if self.process == "majority" else "majority"
        return replay(self.graph, self.rule, other, self.final_colours, self.schedule[::-1])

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
            nodes=[str(label) for label in self.graph.labels],
            edges=self.graph.edges,
            colours=self.colours,
            schedule=self.schedule,
        )

    def document(self) -> dict[str, Any]:
        fields = self._fields().items()
        return {k: v.tolist() if isinstance(v, np.ndarray) else v for k, v in fields}

    def save(self, path: StrPath) -> None:
        write_document(path, self._fields())


def conflicting(graph: Graph, colours: Array, process: str) -> Array:
    """Whether each edge is in conflict."""
    same = colours[graph.edges[:, 0]] == colours[graph.edges[:, 1]]
    result: Array = same == (process == "minority")
    return result


def kernel_arguments(
    graph: Graph, rule: Rule, process: str, colours: Array
) -> tuple[Array, Array, Array, Array, int]:
    """The arguments that every kernel starts with."""
    from .run_kernels import initial_state

    need, alike = graph.thresholds(rule), int(process == "minority")
    return *graph.csr, need, initial_state(*graph.csr, need, colours, alike), alike


def replay(graph: Graph, rule: Rule, process: str, colours: Any, schedule: Any) -> Run:
    """The run with this schedule of node indices, or an error that names the illegal step."""
    from .run_kernels import follow

    first, order = np.array(colours, dtype=np.int8), np.array(schedule, dtype=np.int32)
    if first.shape != (graph.n,) or ((order < 0) | (order >= graph.n)).any():
        raise InputError("the colours or the schedule do not fit the graph")
    start, heads, need, state, alike = kernel_arguments(graph, rule, process, first)
    done = follow(start, heads, need, state, alike, order)
    if done < len(order):
        v = order[done]
        raise InputError(
            f"step {done + 1} of the schedule is illegal: node {quote(graph.labels[v])} has "
            f"{(state[v] >> 2) + need[v]} conflicts and needs {need[v]} (degree {graph.degrees[v]})"
        )
    return Run(graph, rule, process, first, order, bool((state < 0).all()))
