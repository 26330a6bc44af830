"""Sequential runs: one switchable node switches at each step."""

import os
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from .errors import InputError, one_of, quote, whole
from .files import StrPath, require_writable, write_document
from .graph import Array, Graph
from .load import GraphLike, colouring
from .load import graph as load_graph
from .native import interruptible
from .result import Certified, document
from .rule import Lambda, Rule, process_name

ORDERS = ("random", "lowest-degree", "least-waste", "most-waste", "schedule")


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


def switchable(
    graph: GraphLike, lam: Lambda, colours: Any, *, process: str = "majority"
) -> list[Hashable]:
    """The nodes that may switch under this colouring."""
    loaded = load_graph(graph)
    first = colouring(loaded, colours)
    if first is None:
        raise InputError("colours=None is not allowed: give a colour for each node")
    _, _, _, state, _ = _machine(loaded, Rule.of(lam), process_name(process), first)
    return [loaded.labels[v] for v in np.flatnonzero(state >= 0).tolist()]


def _machine(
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
    start, heads, need, state, alike = _machine(graph, rule, process, first)
    done = follow(start, heads, need, state, alike, order)
    if done < len(order):
        v = order[done]
        raise InputError(
            f"step {done + 1} of the schedule is illegal: node {quote(graph.labels[v])} has "
            f"{(state[v] >> 2) + need[v]} conflicts and needs {need[v]} (degree {graph.degrees[v]})"
        )
    return Run(graph, rule, process, first, order, bool((state < 0).all()))


def simulate(
    graph: GraphLike,
    lam: Lambda,
    *,
    process: str = "majority",
    order: str | None = None,
    colours: Any = None,
    colour_attribute: str | None = None,
    schedule: Iterable[Hashable] | StrPath | None = None,
    seed: int = 0,
    out: StrPath | None = None,
) -> Run:
    """Run the process until it is stable, or along ``schedule`` (labels, or a file of them).

    ``order`` is ``random`` (the default), ``lowest-degree``, ``least-waste`` or ``most-waste``.
    ``seed`` fixes the order, its ties, and the colouring if none is given.
    """
    rule, process, seed = Rule.of(lam), process_name(process), whole("seed", seed, 0)
    order = one_of("order", order or ("random" if schedule is None else "schedule"), ORDERS)
    if (order == "schedule") != (schedule is not None):
        raise InputError("order='schedule' and a given schedule go together: give both or neither")
    require_writable(out)
    loaded = load_graph(graph)
    random = np.random.default_rng(seed)
    first = colouring(loaded, colours, colour_attribute)
    if first is None:
        first = random.integers(0, 2, loaded.n, dtype=np.int8)
    if schedule is None:
        steps, stable = _to_stability(loaded, rule, process, first, order, random), True
    else:
        given = replay(loaded, rule, process, first, _indices(loaded, schedule))
        steps, stable = given.schedule, given.stable
    run = Run(loaded, rule, process, first, steps, stable, seed)
    if out is not None:
        run.save(out)
    return run


def _to_stability(
    graph: Graph, rule: Rule, process: str, colours: Array, order: str, random: np.random.Generator
) -> Array:
    from . import run_kernels as kernels

    stop = np.zeros(1, dtype=np.int8)

    def work() -> Array:
        machine = _machine(graph, rule, process, colours)
        if order == "random":
            return kernels.run_random(*machine, int(random.integers(2**62)), stop)
        policy = {"lowest-degree": kernels.LOWEST_DEGREE, "least-waste": kernels.LEAST_WASTE}
        ties = random.permutation(graph.n)
        return kernels.run_by_priority(*machine, policy.get(order, kernels.MOST_WASTE), ties, stop)

    return interruptible(work, lambda: stop.fill(1))


def _indices(graph: Graph, schedule: Iterable[Hashable] | StrPath) -> list[int]:
    if isinstance(schedule, str | os.PathLike):
        from .formats import read_schedule

        return read_schedule(schedule, graph)
    if not isinstance(schedule, Iterable):
        raise InputError(f"schedule={quote(schedule)} is not allowed: give labels, or a file")
    index, steps = {label: v for v, label in enumerate(graph.labels)}, []
    for label in schedule:
        try:
            steps.append(index[label])
        except (KeyError, TypeError):
            raise InputError(f"the schedule names {quote(label)}, which is no node") from None
    return steps
