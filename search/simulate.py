"""Running the process on a user's graph."""

import os
from collections.abc import Hashable, Iterable
from dataclasses import replace
from fractions import Fraction
from typing import Any, Literal, Unpack, overload

import numpy as np

from ..formats.colouring import ColoursLike
from ..formats.load import GraphLike, ReadOptions
from ..formats.load import graph as load_graph
from ..model.graph import Array, Graph
from ..model.network import OPEN, Network
from ..model.rounds import Rounds, rounds_from
from ..model.rule import Lambda, Number, optional_rule, process_name, unit_share
from ..model.run import Run, replay, wired
from ..model.run_kernels import NOBODY, run_by_rings, run_by_tournament, run_random
from ..support.arguments import one_of, whole
from ..support.background import interruptible
from ..support.errors import InputError, quote, warn
from ..support.files import StrPath, require_writable
from ..support.inputs import tracks_inputs
from ..support.keywords import checks_keywords
from .question import given_colours

ORDERS = ("random", "lowest-degree", "least-waste", "most-waste", "schedule", "synchronous")

MAX_SWITCHES = 10_000_000
"""With weights a run can be exponentially long. It stops here, or at the number of edges."""

_MOST_RINGS = 2**14  # a switch may have to look through all of them


@checks_keywords
def switchable(
    graph: GraphLike,
    lam: Lambda | None = None,
    colours: ColoursLike | None = None,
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
        λ, or ``"basic"`` for Rule I. It may be left out if all nodes have their own thresholds.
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
    network = Network.of(load_graph(graph, **reading), lam, process)
    first = given_colours(network, colours)
    if first is None:
        raise InputError("colours=None is not allowed: give a colour for each node")
    return [network.graph.labels[v] for v in np.flatnonzero(network.surpluses(first) >= 0).tolist()]


@overload
def simulate(
    graph: GraphLike, lam: Lambda | None = None, *, order: Literal["synchronous"], **options: Any
) -> Rounds: ...
@overload
def simulate(graph: GraphLike, lam: Lambda | None = None, **options: Any) -> Run: ...
@tracks_inputs  # type: ignore[misc]  # the overloads leave the options to this signature
@checks_keywords
def simulate(
    graph: GraphLike,
    lam: Lambda | None = None,
    *,
    process: str = "majority",
    order: str | None = None,
    colours: ColoursLike | None = None,
    colour_attribute: str | None = None,
    schedule: Iterable[Hashable] | StrPath | None = None,
    seed: int = 0,
    out: StrPath | None = None,
    ones: Number | None = None,
    max_switches: int | None = None,
    **reading: Unpack[ReadOptions],
) -> Run | Rounds:
    """Switch one node at a time, until no node can switch or a given schedule ends.

    Parameters
    ----------
    graph
        Anything that ``graph`` reads.
    lam
        λ, or ``"basic"`` for Rule I. It may be left out if all nodes have their own thresholds.
    process
        ``"majority"``, where neighbours of different colours conflict, or ``"minority"``.
    order
        Which switchable node goes next: ``"random"`` (the default), ``"lowest-degree"``, or the
        one that lowers the number of conflicts least (``"least-waste"``) or most
        (``"most-waste"``). With ``"synchronous"`` all go at once, and the answer is ``Rounds``.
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
    ones
        The share of the nodes, from 0 to 1, that have colour 1 in a random first colouring. It is
        rounded to whole nodes, and stubborn nodes count towards it.
    max_switches
        Where a run is cut off, with a warning. By default 10^7, or the number of edges if more.
    **reading
        The options of ``graph``.

    Examples
    --------
    >>> sb.simulate("star:5", "1/3", colours=[1, 0, 0, 0, 0], order="lowest-degree")
    Run(switches=4, stable=True, seed=0, lambda=1/3, process=majority)
    """
    rule = optional_rule(lam)
    process = process_name(process)
    seed = whole("seed", seed, 0)
    if not order:
        order = "random" if schedule is None else "schedule"
    order = one_of("order", order, ORDERS)
    if (order == "schedule") != (schedule is not None):
        raise InputError("order='schedule' and a given schedule go together: give both or neither")
    if ones is not None and (colours is not None or colour_attribute is not None):
        raise InputError("ones is for a random first colouring: give it or the colours, not both")
    if max_switches is not None and order in ("schedule", "synchronous"):
        raise InputError(f"max_switches does not go with order={order!r}")
    share = None if ones is None else unit_share("ones", ones)
    limit = None if max_switches is None else whole("max_switches", max_switches, 0, 10**9)
    require_writable(out, inputs=[graph, colours, schedule])
    loaded = load_graph(graph, **reading)
    network = Network(loaded, rule, process)
    random = np.random.default_rng(seed)
    first = given_colours(network, colours, colour_attribute)
    if first is None:
        first = random_colours(network, random, share)

    answer: Run | Rounds
    if order == "synchronous":
        answer = rounds_from(network, first, seed)
    elif schedule is not None:
        answer = replace(replay(network, first, _indices(loaded, schedule)), seed=seed)
    else:
        schedule_made, stable = _to_stability(network, first, order, random, limit)
        answer = Run.on(network, first, schedule_made, stable, seed)
        if not stable:
            warn(f"the run is cut off after {answer.switches:,} switches: raise max_switches")
    if out is not None:
        answer.save(out)
    return answer


def random_colours(
    network: Network, random: np.random.Generator, ones: Fraction | None = None
) -> Array:
    """A first colouring by coin tosses, or with this share of ones as nearly as can be."""
    n = network.graph.n
    if ones is None:
        return network.with_fixed(random.integers(0, 2, n, dtype=np.int8))
    colours = network.with_fixed(np.zeros(n, np.int8))
    lacking = round(ones * n) - np.count_nonzero(colours)
    colours[random.permutation(np.flatnonzero(network.fixed == OPEN))[: max(0, lacking)]] = 1
    return colours


def simulated(network: Network, colours: Array | None, order: str, seed: int) -> Run:
    """The run in a sequential order, from these colours or from random ones."""
    random = np.random.default_rng(seed)
    if colours is None:
        colours = random_colours(network, random)
    return Run.on(network, colours, *_to_stability(network, colours, order, random), seed)


def _to_stability(
    network: Network,
    colours: Array,
    order: str,
    random: np.random.Generator,
    limit: int | None = None,
) -> tuple[Array, bool]:
    """A schedule, and whether it reaches stability within the limit."""
    graph = network.graph
    stop = np.zeros(1, dtype=np.int8)
    if limit is None:
        limit = max(MAX_SWITCHES, graph.m)
    schedule = np.empty(min(limit, network.longest_possible()), np.int32)

    def work() -> tuple[Array, bool]:
        wiring, state = wired(network, colours)
        if order == "random":
            listed = np.zeros(graph.n + 1, np.uint32)
            steps = run_random(wiring, state, int(random.integers(2**62)), listed, schedule, stop)
            return schedule[:steps].copy(), bool((state < 0).all())
        top = 2 * int(network.degrees.max(initial=0)) + 1  # no switch lowers the potential by more
        ranks, slope = {
            "lowest-degree": (network.degrees, 0),
            "least-waste": (network.wastes, 2),
            "most-waste": (top - network.wastes, -2),
        }[order]
        ties = random.permutation(graph.n)
        if network.is_plain or top <= _MOST_RINGS:
            after = np.arange(graph.n + top + 1)
            before = after.copy()
            steps = run_by_rings(wiring, state, ranks, slope, ties, after, before, schedule, stop)
        else:
            winners = np.full(2 * graph.n + 2, NOBODY)
            steps = run_by_tournament(wiring, state, ranks, slope, ties, winners, schedule, stop)
        return schedule[:steps].copy(), bool((state < 0).all())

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
