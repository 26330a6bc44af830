"""Turning a doubt into advice that is known to work."""

from collections.abc import Callable, Iterator
from typing import TypeAlias

from ..support.errors import InputError
from .options import AmbiguousError, Reading, Told
from .raw import RawGraph

Reader: TypeAlias = Callable[[Told], RawGraph]

_MOST_READINGS = 8  # that a refusal offers


def read_or_advise(read: Reader, told: Told, spell: Callable[[Told], str]) -> RawGraph:
    """The graph that ``read`` gives, or a refusal that names the options for each reading.

    Each reading is tried with the very options that are then advised, as ``spell`` writes them.
    So the advice gives the graph that it promises, and a reading that fails is not offered.
    """
    try:
        return read(told)
    except AmbiguousError as error:
        doubt = error
    offers: dict[object, tuple[Reading, str]] = {}
    graphs = []
    for reading, graph in tried(read, told, doubt.readings):
        if graph.merged.m:  # and not every line is taken for a lone node
            advice = f"{spell(reading.options)} for {reading.meaning}"
            advice += f" ({graph.merged.n} nodes, {graph.merged.m} edges)"
            rows = told.weights and len(graph.pairs)  # a repeat may change a weight
            offers.setdefault((identity(graph), rows), (reading, advice))
            graphs.append(graph)
        if len(offers) == _MOST_READINGS:
            break
    alike = len(offers) == len({graph.format for graph in graphs}) == 1
    if alike and len(graphs) == len(doubt.readings) == 2:
        return graphs[-1]  # a question of yes or no, whose answer makes no difference
    if not offers:
        raise InputError(str(doubt))
    lead = " Give" if str(doubt).endswith("?") else "; give"
    choices = ", or ".join(advice for _, advice in offers.values())
    raise AmbiguousError(f"{doubt}{lead} {choices}", [reading for reading, _ in offers.values()])


def tried(read: Reader, told: Told, readings: list[Reading]) -> Iterator[tuple[Reading, RawGraph]]:
    """Those readings that give a graph, each with all the options that it takes."""
    for reading in readings:
        options = told.updated(reading.options)
        try:
            graph = read(options)
        except AmbiguousError as doubt:
            if len(options.given()) > len(told.given()):  # so the questions come to an end
                for further, answer in tried(read, options, doubt.readings):
                    meaning = f"{reading.meaning} and {further.meaning}"
                    yield Reading(meaning, further.options), answer
        except InputError:
            continue
        else:
            yield Reading(reading.meaning, options), graph


def identity(graph: RawGraph) -> object:
    """What two graphs share exactly if they have the same nodes and edges, in the same order."""
    return tuple(graph.merged.names), graph.merged.edges.tobytes()
