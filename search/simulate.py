"""Running the process on a user's graph."""

import os
from collections.abc import Hashable, Iterable
from typing import Any, Unpack

import numpy as np

from ..formats.load import GraphLike, ReadOptions, colouring
from ..formats.load import graph as load_graph
from ..model.graph import Array, Graph
from ..model.rule import Lambda, Rule, process_name
from ..model.run import Run, kernel_arguments, replay
from ..support.arguments import one_of, whole
from ..support.background import interruptible
from ..support.errors import InputError, quote
from ..support.files import StrPath, require_writable

ORDERS = ("random", "lowest-degree", "least-waste", "most-waste", "schedule")


def switchable(
    graph: GraphLike,
    lam: Lambda,
    colours: Any,
    *,
    process: str = "majority",
    **reading: Unpack[ReadOptions],
) -> list[Hashable]:
    """The nodes that may switch under this colouring."""
    loaded = load_graph(graph, **reading)
    first = colouring(loaded, colours)
    if first is None:
        raise InputError("colours=None is not allowed: give a colour for each node")
    _, _, _, state, _ = kernel_arguments(loaded, Rule.of(lam), process_name(process), first)
    return [loaded.labels[v] for v in np.flatnonzero(state >= 0).tolist()]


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
    **reading: Unpack[ReadOptions],
) -> Run:
    """Run the process until it is stable, or along ``schedule`` (labels, or a file of them).

    ``order`` is ``random`` (the default), ``lowest-degree``, ``least-waste`` or ``most-waste``.
    ``seed`` fixes the order, its ties, and the colouring if none is given.
    """
    rule, process, seed = Rule.of(lam), process_name(process), whole("seed", seed, 0)
    order = one_of("order", order or ("random" if schedule is None else "schedule"), ORDERS)
    if (order == "schedule") != (schedule is not None):
        raise InputError("order='schedule' and a given schedule go together: give both or neither")
    require_writable(out, inputs=[graph, colours, schedule])
    loaded = load_graph(graph, **reading)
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
    from ..model import run_kernels as kernels

    stop = np.zeros(1, dtype=np.int8)

    def work() -> Array:
        machine = kernel_arguments(graph, rule, process, colours)
        if order == "random":
            return kernels.run_random(*machine, int(random.integers(2**62)), stop)
        policy = {"lowest-degree": kernels.LOWEST_DEGREE, "least-waste": kernels.LEAST_WASTE}
        ties = random.permutation(graph.n)
        return kernels.run_by_priority(*machine, policy.get(order, kernels.MOST_WASTE), ties, stop)

    return interruptible(work, lambda: stop.fill(1))


def _indices(graph: Graph, schedule: Iterable[Hashable] | StrPath) -> list[int]:
    if isinstance(schedule, str | os.PathLike):
        from ..formats import read_schedule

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
