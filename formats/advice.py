"""Turning a doubt into advice that is known to work."""

from collections.abc import Callable, Iterator
from typing import TypeAlias

from ..model.graph import Graph
from ..support.errors import InputError
from .options import AmbiguousError, Reading, Told

Reader: TypeAlias = Callable[[Told], Graph]

_MOST_READINGS = 8  # that a refusal offers


def read_or_advise(read: Reader, told: Told, spell: Callable[[Told], str]) -> Graph:
    """The graph that ``read`` gives, or a refusal that names the options for each reading.

    Each reading is tried with the very options that are then advised, as ``spell`` writes them.
    So the advice gives the graph that it promises, and a reading that fails is not offered.
    """
    try:
        return read(told)
    except AmbiguousError as error:
        doubt = error
    offers: dict[object, tuple[Reading, str]] = {}
    for reading, graph in tried(read, told, doubt.readings):
        advice = f"{spell(reading.options)} for {reading.meaning}"
        offers.setdefault(
            identity(graph), (reading, f"{advice} ({graph.n} nodes, {graph.m} edges)")
        )
        if len(offers) == _MOST_READINGS:
            break
    if not offers:
        raise InputError(str(doubt))
    lead = " Give" if str(doubt).endswith("?") else "; give"
    choices = ", or ".join(advice for _, advice in offers.values())
    raise AmbiguousError(f"{doubt}{lead} {choices}", [reading for reading, _ in offers.values()])


def tried(read: Reader, told: Told, readings: list[Reading]) -> Iterator[tuple[Reading, Graph]]:
    """Those readings that give a graph, each with all the options that it takes."""
    for reading in readings:
        options = told.updated(reading.options)
        try:
            graph = read(options)
        except AmbiguousError as doubt:
            if len(options.given()) > len(told.given()):  # so the questions come to an end
                for further, answer in tried(read, options, doubt.readings):
                    yield (
                        further._replace(meaning=f"{reading.meaning} and {further.meaning}"),
                        answer,
                    )
        except InputError:
            continue
        else:
            yield Reading(reading.meaning, options), graph


def identity(graph: Graph) -> object:
    """What two graphs share exactly if they have the same nodes and edges, in the same order."""
    return tuple(graph.names), graph.edges.tobytes()
