"""The exact worst case, one component at a time."""

from collections.abc import Hashable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...model.graph import Array, Graph
from ...model.network import Network
from ...model.rule import Rule
from ...model.run import Run, replay
from ...support.background import interruptible
from ...support.errors import LimitError
from ...support.machine import cores
from ..parts import components
from ..question import Question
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
    return longest_run(Question(Network.of(graph, rule, process), colours), threads)


def longest_run(question: Question, threads: int | None = None) -> Run:
    """``worst_case``, for a question."""
    graph = question.graph
    if question.colours is None and graph.n <= SMALL:
        return replay(question.network, *_small(question.network))
    budget = Budget(threads=threads or cores())
    found = interruptible(lambda: search(question, budget), budget.clock.halt)
    if len(found.open):
        raise LimitError(
            f"a graph of {graph.n:,} nodes is too large for an exact search in "
            f"{budget.memory / 2**30:.1f} GiB: `worst` gives bounds for it"
        )
    return found.run


def search(question: Question, budget: Budget) -> Searched:
    """Solve the components that the budget allows, smallest first."""
    graph, colours = question.graph, question.colours
    first = np.zeros(graph.n, np.int8) if colours is None else np.array(colours, np.int8)
    schedules = [np.zeros(0, np.int64)]
    unsolved = graph.degrees > 0
    known: dict[Hashable, Longest | None] = {}  # equal components are searched once
    for nodes in components(graph, unsolved):
        if not budget.clock.left():
            break
        nodes.sort()
        component = question.on(nodes)
        shape = (component.network.key(), first[nodes].tobytes())
        if shape not in known:
            try:
                known[shape] = _connected(component, budget)
            except MemoryError:
                known[shape] = None
        found = known[shape]
        if found is not None:
            first[nodes] = found.colours
            unsolved[nodes] = False
            schedules.append(nodes[found.schedule])
    run = replay(question.network, first, np.concatenate(schedules))
    return Searched(run, np.flatnonzero(unsolved))


def _small(network: Network) -> Longest:
    colours, schedules, lengths = longest_runs(network, 1)
    return Longest(colours[0], schedules[0, : lengths[0]])


def _connected(question: Question, budget: Budget) -> Longest | None:
    """A longest run of a connected graph by the method that suits, if the budget allows."""
    network, colours = question
    if colours is None and network.graph.n <= SMALL:
        return _small(network)
    layout = Layout.of(network) if SMALL < network.graph.n <= MAX_PART else None
    if layout is not None and not fits(layout, budget):
        layout = None
    if colours is not None:
        memory = budget.memory
        if layout is not None:
            memory = min(memory, _TABLE_BYTES_A_BLOCK * layout.blocks)
        schedule = longest_from(network, colours, replace(budget, memory=memory))
        if schedule is not None:
            return Longest(colours, schedule)
    found = None if layout is None else longest(layout, colours, budget)
    return None if found is None else Longest(*found)
