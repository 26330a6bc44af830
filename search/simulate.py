"""Running the process on a user's graph."""

import os
from collections.abc import Hashable, Iterable
from dataclasses import replace
from typing import Unpack

import numpy as np

from ..formats.colouring import ColoursLike, colouring
from ..formats.load import GraphLike, ReadOptions
from ..formats.load import graph as load_graph
from ..model.graph import Array, Graph
from ..model.network import Network
from ..model.rule import Lambda, Rule, process_name
from ..model.run import Run, kernel_arguments, replay
from ..model.run_kernels import run_by_priority, run_random
from ..support.arguments import one_of, whole
from ..support.background import interruptible
from ..support.errors import InputError, quote
from ..support.files import StrPath, require_writable
from ..support.inputs import tracks_inputs

ORDERS = ("random", "lowest-degree", "least-waste", "most-waste", "schedule")


def switchable(
    graph: GraphLike,
    lam: Lambda,
    colours: ColoursLike,
    *,
    process: str = "majority",
    **reading: Unpack[ReadOptions],
) -> list[Hashable]:
    """The labels of the nodes that may switch under a colouring.

    Parameters
    ----------
    graph
        Anything that ``graph`` reads.
    lam
        λ, or ``"basic"`` for Rule I.
    colours
        The colouring: a mapping from labels, a sequence in the order of the nodes, or a file.
    process
        ``"majority"`` or ``"minority"``.
    **reading
        The options of ``graph``.

    Examples
    --------
    >>> sb.switchable([("a", "b"), ("b", "c"), ("c", "d")], "1/3", [0, 1, 0, 0])
    ['a', 'b']
    """
    loaded = load_graph(graph, **reading)
    first = colouring(loaded, colours)
    if first is None:
        raise InputError("colours=None is not allowed: give a colour for each node")
    surpluses = Network.of(loaded, lam, process).surpluses(first)
    return [loaded.labels[v] for v in np.flatnonzero(surpluses >= 0).tolist()]


@tracks_inputs
def simulate(
    graph: GraphLike,
    lam: Lambda,
    *,
    process: str = "majority",
    order: str | None = None,
    colours: ColoursLike | None = None,
    colour_attribute: str | None = None,
    schedule: Iterable[Hashable] | StrPath | None = None,
    seed: int = 0,
    out: StrPath | None = None,
    **reading: Unpack[ReadOptions],
) -> Run:
    """Switch one node at a time, until no node can switch or a given schedule ends.

    Parameters
    ----------
    graph
        Anything that ``graph`` reads.
    lam
        λ, or ``"basic"`` for Rule I.
    process
        ``"majority"``, where neighbours of different colours conflict, or ``"minority"``.
    order
        Which switchable node goes next: ``"random"`` (the default), ``"lowest-degree"``, or the
        one that lowers the number of conflicts least (``"least-waste"``) or most
        (``"most-waste"``).
    colours
        The first colouring: a mapping from labels, a sequence in the order of the nodes, or a
        file. By default it is random.
    colour_attribute
        A node attribute with two values, in place of ``colours``.
    schedule
        The labels of the nodes to switch, or a file of them. An illegal step is an error.
    seed
        Fixes the order, its ties, and the colouring if none is given.
    out
        A file that receives the run as a document.
    **reading
        The options of ``graph``.

    Examples
    --------
    >>> sb.simulate("star:5", "1/3", colours=[1, 0, 0, 0, 0], order="lowest-degree")
    Run(switches=4, stable=True, seed=0, lambda=1/3, process=majority)
    """
    rule = Rule.of(lam)
    process = process_name(process)
    seed = whole("seed", seed, 0)
    if not order:
        order = "random" if schedule is None else "schedule"
    order = one_of("order", order, ORDERS)
    if (order == "schedule") != (schedule is not None):
        raise InputError("order='schedule' and a given schedule go together: give both or neither")
    require_writable(out, inputs=[graph, colours, schedule])
    loaded = load_graph(graph, **reading)
    network = Network(loaded, rule, process)
    first = colouring(loaded, colours, colour_attribute)
    steps = None if schedule is None else _indices(loaded, schedule)
    run = simulated(network, first, order if steps is None else steps, seed)
    if out is not None:
        run.save(out)
    return run


def simulated(network: Network, colours: Array | None, order: str | list[int], seed: int) -> Run:
    """The run in a named order or by a schedule, from these colours or from random ones."""
    random = np.random.default_rng(seed)
    if colours is None:
        colours = random.integers(0, 2, network.graph.n, dtype=np.int8)
    if not isinstance(order, str):
        return replace(replay(network, colours, order), seed=seed)
    return Run.on(network, colours, _to_stability(network, colours, order, random), True, seed)


def _to_stability(
    network: Network, colours: Array, order: str, random: np.random.Generator
) -> Array:
    graph = network.graph
    stop = np.zeros(1, dtype=np.int8)
    schedule = np.empty(graph.m, np.int32)  # each switch removes a conflict

    def work() -> Array:
        arguments = kernel_arguments(network, colours)
        if order == "random":
            listed = np.zeros(graph.n + 1, np.uint32)
            steps = run_random(*arguments, int(random.integers(2**62)), listed, schedule, stop)
        else:
            top = int(graph.degrees.max(initial=0))
            ranking = {
                "lowest-degree": (graph.degrees, 0),
                "least-waste": (network.wastes, 2),
                "most-waste": (top - network.wastes, -2),
            }[order]
            rings = np.arange(graph.n + top + 1)
            ties = random.permutation(graph.n)
            steps = run_by_priority(*arguments, *ranking, ties, rings, rings.copy(), schedule, stop)
        return schedule[:steps].copy()

    return interruptible(work, lambda: stop.fill(1))


def _indices(graph: Graph, schedule: Iterable[Hashable] | StrPath) -> list[int]:
    if isinstance(schedule, str | os.PathLike):
        from ..formats import read_schedule

        return read_schedule(schedule, graph)
    if not isinstance(schedule, Iterable):
        raise InputError(f"schedule={quote(schedule)} is not allowed: give labels, or a file")
    index = {label: v for v, label in enumerate(graph.labels)}
    steps = []
    for label in schedule:
        try:
            steps.append(index[label])
        except (KeyError, TypeError):
            raise InputError(f"the schedule names {quote(label)}, which is no node") from None
    return steps
