"""The exact worst case, one component at a time."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...model.graph import Array, Graph
from ...model.rule import Rule
from ...model.run import Run, replay
from ...support.background import interruptible
from ...support.errors import LimitError
from ...support.machine import cores
from ..parts import components, subgraph
from .budget import MAX_PART, Budget
from .layout import Layout
from .levels import fits, longest
from .reachable import longest_from
from .small import longest_runs

SMALL = 18
"""The most nodes of a graph that is searched whole, without any symmetry."""


# A search from one colouring gives way to the bit sets when its table has this many bytes for
# each of their blocks. By then they would have been quicker.
_TABLE_BYTES_A_BLOCK = 64


class Longest(NamedTuple):
    """The first colours and the schedule of a longest run."""

    colours: Array
    schedule: Array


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

    Parameters
    ----------
    graph
        A ``Graph``, as ``switchbound.graph`` gives it.
    rule
        A ``Rule``.
    process
        ``"majority"`` or ``"minority"``.
    colours
        An array with the first colour of each node. By default every colouring counts.
    threads
        How many may work at once. By default there is one for each core.

    Examples
    --------
    >>> from switchbound.search import worst_case
    >>> worst_case(sb.graph("petersen"), sb.Rule.of("1/3")).switches
    10
    """
    if colours is None and graph.n <= SMALL:
        return replay(graph, rule, process, *_small(graph, rule, process))
    budget = Budget(threads=threads or cores())
    found = interruptible(lambda: search(graph, rule, process, colours, budget), budget.clock.halt)
    if len(found.open):
        raise LimitError(
            f"a graph of {graph.n:,} nodes is too large for an exact search in "
            f"{budget.memory / 2**30:.1f} GiB: `worst` gives bounds for it"
        )
    return found.run


def search(
    graph: Graph, rule: Rule, process: str, colours: Array | None, budget: Budget
) -> Searched:
    """Solve the components that the budget allows, smallest first."""
    first = np.zeros(graph.n, np.int8) if colours is None else np.array(colours, np.int8)
    schedules = [np.zeros(0, np.int64)]
    unsolved = graph.degrees > 0
    known: dict[tuple[bytes, bytes], Longest | None] = {}  # equal components are searched once
    for nodes in components(graph, unsolved):
        if not budget.clock.left():
            break
        nodes.sort()
        component = graph if len(nodes) == graph.n else subgraph(graph, nodes)
        shape = (component.edges.tobytes(), first[nodes].tobytes())
        if shape not in known:
            given = None if colours is None else first[nodes]
            try:
                known[shape] = _connected(component, rule, process, given, budget)
            except MemoryError:
                known[shape] = None
        found = known[shape]
        if found is not None:
            first[nodes] = found.colours
            unsolved[nodes] = False
            schedules.append(nodes[found.schedule])
    run = replay(graph, rule, process, first, np.concatenate(schedules))
    return Searched(run, np.flatnonzero(unsolved))


def _small(graph: Graph, rule: Rule, process: str) -> Longest:
    adjacent = np.zeros((1, graph.n, graph.n), np.bool_)
    u, v = graph.edges.T
    adjacent[0, u, v] = True
    adjacent[0, v, u] = True
    colours, schedules, lengths = longest_runs(adjacent, rule, process)
    return Longest(colours[0], schedules[0, : lengths[0]])


def _connected(
    graph: Graph, rule: Rule, process: str, colours: Array | None, budget: Budget
) -> Longest | None:
    """A longest run of a connected graph by the method that suits, if the budget allows."""
    if colours is None and graph.n <= SMALL:
        return _small(graph, rule, process)
    layout = Layout.of(graph) if SMALL < graph.n <= MAX_PART else None
    if layout is not None and not fits(layout, rule, budget):
        layout = None
    if colours is not None:
        memory = budget.memory
        if layout is not None:
            memory = min(memory, _TABLE_BYTES_A_BLOCK * layout.blocks)
        schedule = longest_from(graph, rule, process, colours, replace(budget, memory=memory))
        if schedule is not None:
            return Longest(colours, schedule)
    found = None if layout is None else longest(layout, rule, process, colours, budget)
    return None if found is None else Longest(*found)
