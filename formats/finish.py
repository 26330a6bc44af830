"""From what a reader hands on to a graph. Only here are the values of edges kept or dropped."""

from dataclasses import replace

from ..model.graph import Graph
from ..support.errors import InputError, quote
from .labels import lookalike_notes
from .options import NetworkOptions
from .raw import DIRECTIONS, Carried, RawGraph
from .weights import weighted_graph

_WEIGHT_LIKE = (Carried.WEIGHTS, Carried.COLUMNS, Carried.DATA, Carried.ENTRIES)
_KEEP_WEIGHTS = "to keep weights, give --weights NAME (weights=NAME), such as weight or a column"
_OF_NODES = ("stubborn", "thresholds")


def simple_graph(raw: RawGraph, options: NetworkOptions) -> Graph:
    """The graph of what was read, with its weights if they are asked for."""
    weights = raw.own.get("weights") if options.get("weights") is None else options["weights"]
    if weights is None:
        graph = raw.merged
        notes = [f"dropped {x.value}" if isinstance(x, Carried) else x for x in raw.notes]
    else:
        graph = weighted_graph(raw, weights, add=options.get("merge") is not None)
        notes = [note for note in raw.notes if isinstance(note, str)]
        notes += [DIRECTIONS] if Carried.ENTRIES in raw.notes else []
    notes += [*graph.notes, *lookalike_notes(raw.labels)]
    if weights is None and any(note in _WEIGHT_LIKE for note in raw.notes):
        notes.append(_KEEP_WEIGHTS)
    for name in _OF_NODES:
        if name in raw.attributes and options.get(name) is None:
            notes.append(f"left the node attribute {name!r} unused (--{name} {name} uses it)")
    return with_node_options(replace(graph, notes=tuple(notes), reading=raw.reading), raw.own)


def with_node_options(graph: Graph, options: NetworkOptions) -> Graph:
    """The graph with these stubborn nodes and thresholds, in place of any that it had."""
    if (stubborn := options.get("stubborn")) is not None:
        from .node_options import stubborn_nodes

        graph = replace(graph, stubborn=stubborn_nodes(graph, stubborn))
    if (thresholds := options.get("thresholds")) is not None:
        from .node_options import own_shares

        graph = replace(graph, shares=own_shares(graph, thresholds))
    return graph


def require_weights_kept(graph: Graph, options: NetworkOptions) -> None:
    """Refuse to take weights from a graph that was read without them."""
    if (name := options.get("weights")) is not None and (name != "weight" or graph.weights is None):
        cause = f"this Graph has no weights named {quote(name)}"
        raise InputError(f"{cause}: give weights to the call of graph() that makes it")
