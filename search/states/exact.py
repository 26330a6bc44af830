"""The exact worst case, one component at a time."""

from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...model.graph import Array, Graph
from ...model.rule import Rule
from ...model.run import Run, replay
from ...support.background import interruptible
from ...support.errors import LimitError
from ...support.machine import cores
from .budget import MAX_PART, Budget

SMALL = 18
"""The most nodes of a graph that is searched whole, without any symmetry."""


class Searched(NamedTuple):
    """A run that is longest on all components but the ``open`` ones, where nothing switches."""

    run: Run
    open: Array


def worst_case(
    graph: Graph,
    rule: Rule,
    process: str = "majority",
    colours: Array | None = None,
    *,
    threads: int | None = None,
) -> Run:
    """A longest run, from ``colours`` or from any colouring, by exhaustive search.

    Each process is searched by its own rule: the reversal law is not assumed. There is no time
    limit, and a graph that does not fit in memory raises ``LimitError``.
    """
    if colours is None and graph.n <= SMALL:
        return replay(graph, rule, process, *_small(graph, rule, process))
    budget = Budget(threads=threads or cores())
    found = interruptible(lambda: search(graph, rule, process, colours, budget), budget.clock.halt)
    if len(found.open):
        raise LimitError(
            f"a graph of {graph.n:,} nodes is too large for an exact search in "
            f"{budget.memory / 2**30:.1f} GiB: `worst` gives a bracket for it"
        )
    return found.run


def search(
    graph: Graph, rule: Rule, process: str, colours: Array | None, budget: Budget
) -> Searched:
    """Solve the components that the budget allows, smallest first."""
    from ..parts import components, subgraph

    first = np.zeros(graph.n, np.int8) if colours is None else np.array(colours, np.int8)
    schedules, unsolved = [np.zeros(0, np.int64)], graph.degrees > 0
    known: dict[tuple[bytes, bytes], tuple[Array, Array] | None] = {}
    for nodes in components(graph, unsolved):
        if not budget.clock.left():
            break
        nodes.sort()
        part = graph if len(nodes) == graph.n else subgraph(graph, nodes)
        if (shape := (part.edges.tobytes(), first[nodes].tobytes())) not in known:
            known[shape], given = None, None if colours is None else first[nodes]
            with suppress(MemoryError):
                known[shape] = _connected(part, rule, process, given, budget)
        if found := known[shape]:
            first[nodes], unsolved[nodes] = found[0], False
            schedules.append(nodes[found[1]])
    run = replay(graph, rule, process, first, np.concatenate(schedules))
    return Searched(run, np.flatnonzero(unsolved))


def _small(graph: Graph, rule: Rule, process: str) -> tuple[Array, Array]:
    from .small import longest_runs

    adjacent = np.zeros((1, graph.n, graph.n), np.bool_)
    u, v = graph.edges.T
    adjacent[0, u, v] = adjacent[0, v, u] = True
    colours, schedules, lengths = longest_runs(adjacent, rule, process)
    return colours[0], schedules[0, : lengths[0]]


def _connected(
    graph: Graph, rule: Rule, process: str, colours: Array | None, budget: Budget
) -> tuple[Array, Array] | None:
    """The first colours and the schedule of a longest run, by the method that suits."""
    from .layout import Layout
    from .levels import fits, longest
    from .reachable import longest_from

    if colours is None and graph.n <= SMALL:
        return _small(graph, rule, process)
    layout = Layout.of(graph) if SMALL < graph.n <= MAX_PART else None
    if layout and not fits(layout, rule, budget):
        layout = None
    if colours is not None:  # give up once the bit sets would have been quicker
        memory = min(budget.memory, 64 * layout.blocks) if layout else budget.memory
        schedule = longest_from(graph, rule, process, colours, replace(budget, memory=memory))
        if schedule is not None:
            return colours, schedule
    return longest(layout, rule, process, colours, budget) if layout else None
