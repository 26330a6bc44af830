"""The films of runs, of rounds and of constructions."""

from dataclasses import replace
from graphlib import TopologicalSorter

import numpy as np

from ...constructions.build import Construction
from ...constructions.plans.classes import ClassRun
from ...model.edges import MAX_WEIGHT_DIGITS
from ...model.graph import Array, Graph
from ...model.network import Network
from ...model.rounds import Rounds
from ...model.rule import NO_RULE
from ...model.run import Run
from ...support.errors import LimitError
from ...support.result import readable
from .film import Film, Level

MAX_EDGES = 2_000_000
_MOST_LINKS = 200_000
_MOST_ROUNDS = 100_000
_MOST_VISITS = 200_000_000  # of nodes and edges, in replaying the rounds


def require_drawable(graph: Graph) -> None:
    """Refuse a graph whose figure would take too long."""
    if graph.m > MAX_EDGES:
        raise LimitError(
            f"the graph has {graph.m:,} edges; the limit for a figure is {MAX_EDGES:,}"
        )


def _counted(count: int, one: str, many: str) -> str:
    return f"{count:,} {one if count == 1 else many}"


def _at_lambda(network: Network) -> str:
    if network.rule == NO_RULE:
        return ""
    return " under Rule I" if network.rule.lam is None else f" at λ = {readable(network.rule)}"


def film_of_run(run: Run | Rounds, *notes: str) -> Film:
    """The film of a run or of rounds, with these sentences below it."""
    require_drawable(run.graph)
    film = _of_rounds(run) if isinstance(run, Rounds) else _of_switches(run)
    return replace(film, notes=[*notes, *film.notes])


def _of_switches(run: Run) -> Film:
    length = _counted(run.switches, "switch", "switches")
    title = f"A {run.process} run{_at_lambda(run.network)}: {length}"
    ending = "nobody can switch" if run.stable else "the run stops here"
    return Film(title, run.network, run.colours, run.schedule, ending, goal="more")


def _of_rounds(answer: Rounds) -> Film:
    """A period of 2 is shown once in full, so that the last colouring is an earlier one."""
    network = answer.network
    wanted = answer.rounds + (0 if answer.stable else 2)
    affordable = min(_MOST_ROUNDS, _MOST_VISITS // (1 + answer.graph.n + answer.graph.m))
    colours = answer.colours.copy()
    rounds = [np.zeros(0, np.int32)]
    for _ in range(min(wanted, affordable)):
        rounds.append(np.flatnonzero(network.surpluses(colours) >= 0).astype(np.int32))
        colours[rounds[-1]] ^= 1
    title = (
        f"Synchronous {network.process} rounds{_at_lambda(network)}: "
        f"{_counted(answer.rounds, 'round', 'rounds')}, then period {answer.period}"
    )
    ending = "nobody can switch"
    notes = []
    if wanted > affordable:
        ending = "the rounds go on"
        notes.append(f"Only the first {affordable:,} rounds are shown.")
    elif not answer.stable:
        ending = "as two rounds ago"
        notes.append("The last two rounds repeat for ever.")
    ends = np.cumsum([len(switching) for switching in rounds])
    return Film(title, network, answer.colours, np.concatenate(rounds), ending, ends, notes)


def is_showable(built: Construction) -> bool:
    """Whether a construction is within the limits for showing its run."""
    return len(built.classes.links) <= _MOST_LINKS and built.plan.edges() < 10**MAX_WEIGHT_DIGITS


def film_of_construction(built: Construction) -> Film:
    """The run with one node for each class, and the classes in their layers."""
    if not is_showable(built):
        raise LimitError(
            f"the construction is too large to show its run: the limits are {_MOST_LINKS:,} links "
            f"and 10^{MAX_WEIGHT_DIGITS} edges"
        )
    classes = built.classes
    run = classes.weighted()
    stage = "root" if built.method == "blocks" else "level"
    return Film(
        f"The method {built.method} for {built.plan.family.pair}{_at_lambda(run.network)}: "
        f"{readable(built.switches)} switches on {readable(built.nodes)} nodes",
        run.network,
        run.colours,
        run.schedule,
        "the run ends",
        notes=["Each dot is a class of like nodes, which switch together in one step."],
        goal="more",
        rows=_rows(classes),
        levels=[Level(f"{stage} {k}", nodes) for k, nodes in enumerate(classes.stages, 1)],
    )


def _rows(classes: ClassRun) -> Array:
    """Each class stands one row above the highest of the classes that it feeds."""
    fed: dict[int, list[int]] = {v: [] for v in range(len(classes.sizes))}
    for lower, upper, _, _ in classes.links:
        fed[upper].append(lower)
    heights = [0] * len(fed)
    for v in TopologicalSorter(fed).static_order():
        heights[v] = max((heights[lower] + 1 for lower in fed[v]), default=0)
    return np.subtract(max(heights), heights)
