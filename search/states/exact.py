"""The exact worst case, one component at a time."""

from collections.abc import Hashable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...model.graph import Array, Graph
from ...model.network import OPEN, Network
from ...model.rule import Rule
from ...model.run import Run, replay
from ...support.background import interruptible
from ...support.errors import LimitError
from ...support.machine import cores
from ..parts import components, twin_classes
from ..question import Question
from .budget import MAX_PART, Budget
from .layout import Layout
from .levels import fits, longest
from .reachable import longest_from
from .small import switchable_sets, worst_runs
from .subsystem import Subsystem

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
    network, graph = question.network, question.graph
    network.require_64_bits("an exact search")
    if question.colours is None and graph.n <= SMALL:
        found = _by_bit_sets(question, [np.flatnonzero(network.fixed == OPEN)], False, Budget())
        assert found is not None
        return replay(network, *found)
    budget = Budget(threads=threads or cores())
    searched = interruptible(lambda: search(question, budget), budget.clock.halt)
    if len(searched.open):
        raise LimitError(
            f"a graph of {graph.n:,} nodes is too large for an exact search in "
            f"{budget.memory / 2**30:.1f} GiB: `worst` gives bounds for it"
        )
    return searched.run


def search(question: Question, budget: Budget, benevolent: bool = False) -> Searched:
    """Solve the components that the budget allows, smallest first."""
    graph = question.graph
    first = question.some_colours()
    schedules = [np.zeros(0, np.int64)]
    unsolved = graph.degrees > 0
    known: dict[Hashable, Longest | None] = {}  # equal components are searched once
    for nodes in components(graph, unsolved):
        if not budget.clock.left() and graph.n > SMALL:
            break
        nodes.sort()
        component = question.on(nodes)
        shape = (component.network.key(), first[nodes].tobytes())
        if shape not in known:
            try:
                known[shape] = _connected(component, benevolent, budget)
            except MemoryError:
                known[shape] = None
        found = known[shape]
        if found is not None:
            first[nodes] = found.colours
            unsolved[nodes] = False
            schedules.append(nodes[found.schedule])
    run = replay(question.network, first, np.concatenate(schedules))
    return Searched(run, np.flatnonzero(unsolved))


def _connected(question: Question, benevolent: bool, budget: Budget) -> Longest | None:
    """A worst run of a connected graph by the method that suits, if the budget allows."""
    network, colours = question
    groups = [np.sort(nodes) for nodes in components(network.graph, network.fixed == OPEN)]
    if colours is None:
        return _by_bit_sets(question, groups, benevolent, budget)
    memory = budget.memory
    layouts = [_layout(question, nodes, budget) for nodes in groups if len(nodes) > SMALL]
    falls_back = len(layouts) == len(groups) > 0 and all(layouts)
    if falls_back:
        memory = min(memory, _TABLE_BYTES_A_BLOCK * sum(each.blocks for each in layouts if each))
    schedule = longest_from(network, colours, benevolent, replace(budget, memory=memory))
    if schedule is not None:
        return Longest(colours, schedule)
    return _by_bit_sets(question, groups, benevolent, budget) if falls_back else None


def _layout(question: Question, nodes: Array, budget: Budget) -> Layout | None:
    """The layout of these nodes, if the budget might allow their search."""
    if len(nodes) > MAX_PART:
        return None
    network = question.network
    classes = twin_classes(network, nodes.tolist())
    places = [np.searchsorted(nodes, twins).tolist() for twins in classes]
    layout = Layout.of(Subsystem.of(network, nodes, network.fixed), places)
    return layout if fits(layout, network.longest_possible(), budget) else None


def _by_bit_sets(
    question: Question, groups: list[Array], benevolent: bool, budget: Budget
) -> Longest | None:
    """Search groups of nodes between which there are only nodes of fixed colours.

    If the colours are given, no group may be small.
    """
    network, given = question
    first = question.some_colours()
    schedules = [np.zeros(0, np.int64)]
    for nodes in reversed(groups):  # the largest is the likeliest not to fit
        found = None
        if not len(nodes):
            continue
        if len(nodes) <= SMALL:
            system = Subsystem.of(network, nodes, network.fixed)
            runs = worst_runs(switchable_sets(system), benevolent)
            found = runs.colours[0], runs.schedules[0]
        elif layout := _layout(question, nodes, budget):
            found = longest(layout, None if given is None else given[nodes], benevolent, budget)
        if found is None:
            return None
        first[nodes] = found[0]
        schedules.append(nodes[found[1]])
    return Longest(first, np.concatenate(schedules))
