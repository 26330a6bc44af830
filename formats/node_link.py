"""A dict with a list of nodes and a list of edges, in the dialects that JSON files have.

These are our own documents, and those of networkx, D3, Cytoscape, graphology, vis.js and the JSON
Graph Format. networkx reads its own only: of D3's, it makes nodes out of the places in the list.
"""

from collections.abc import Mapping
from dataclasses import replace
from numbers import Real
from typing import Any

from ..model.graph import is_missing
from ..support.errors import InputError, quote
from ..support.result import FIRST_FORMAT, NETWORK_FORMAT
from .declared import Declarations
from .options import NetworkOptions
from .raw import DIRECTIONS, Carried, RawGraph, as_pairs, values_in
from .source import Source
from .tables.column_names import named_ends

_NODE_LISTS = ("nodes", "vertices")
_EDGE_LISTS = ("edges", "links", "adjacency")
_IDS = ("id", "key", "name", "label")
_NO_DATA = {"id", "key", "directed", "undirected", "index"}
_SAVED_RUN = (
    "took the graph of the saved run, and ignored its colours, steps, lambda and process: "
    "`verify` replays the run"
)


def is_document(value: object) -> bool:
    """Whether a value calls itself one of our documents, of any version."""
    return isinstance(value, Mapping) and str(value.get("format")).startswith("switchbound/")


def is_node_link(value: object) -> bool:
    """Whether a value has lists of nodes and of edges."""
    return _parts(value) is not None


def _parts(value: object) -> tuple[Mapping[str, Any], str, str] | None:
    """The dict that holds the two lists, and their keys."""
    if not isinstance(value, Mapping):
        return None
    elements = value.get("elements")
    if isinstance(elements, list) and all(isinstance(item, dict) for item in elements):
        edges = [item for item in elements if _is_edge_element(item)]
        nodes = [item for item in elements if not _is_edge_element(item)]
        return {"nodes": nodes, "edges": edges}, "nodes", "edges"
    for holder in (value, elements, _inner_graph(value)):
        if isinstance(holder, Mapping):
            nodes_key = next((key for key in _NODE_LISTS if key in holder), None)
            edges_key = next((key for key in _EDGE_LISTS if key in holder), None)
            if nodes_key and edges_key:
                return holder, nodes_key, edges_key
    return None


def _is_edge_element(item: Mapping[str, Any]) -> bool:
    """Whether an element of Cytoscape is an edge. A node may have data named ``source`` too."""
    if item.get("group") in ("nodes", "edges"):
        return bool(item["group"] == "edges")
    return {"source", "target"} <= _flat(item).keys()


def _inner_graph(value: Mapping[str, Any]) -> object:
    """The one graph of the JSON Graph Format."""
    graphs = value.get("graphs")
    return graphs[0] if isinstance(graphs, list) and len(graphs) == 1 else value.get("graph")


def separate_graphs(value: object) -> list[object]:
    """A value for each graph in the list of the JSON Graph Format, or else the value itself."""
    graphs = value.get("graphs") if isinstance(value, dict) and not is_node_link(value) else None
    if isinstance(graphs, list) and graphs and all(map(is_node_link, graphs)):
        return [{"graph": graph} for graph in graphs]
    return [value]


def read_document(source: Source, line: int | None, document: Mapping[str, Any]) -> RawGraph:
    """The graph of one of our documents, whose edges name places in the list of nodes."""
    if document["format"] not in (FIRST_FORMAT, NETWORK_FORMAT):
        cause = f"this version of switchbound cannot read the format {quote(document['format'])}"
        raise source.error(line, cause)
    if document.get("kind") == "class-run":
        cause = "a class-run has classes, not nodes: write it with build --expand or --weighted"
        raise source.error(line, cause)
    nodes = document.get("nodes")
    edges = document.get("edges")
    if not isinstance(nodes, list) or not isinstance(edges, list):
        cause = "the JSON has no lists `nodes` and `edges`, as the document of a run has"
        raise source.error(line, cause)
    source.require_size(line, len(nodes), len(edges))
    found = Declarations(source)
    for node in nodes:
        found.add_node(line, _name(found, line, node), {})
    if "colours" in document:
        found.note(_SAVED_RUN)
    if document["format"] == FIRST_FORMAT:
        for key in filter(document.__contains__, ("weights", "thresholds", "stubborn")):
            found.note(f"ignored `{key}`, which needs the format {NETWORK_FORMAT}")
        return _graph_by_place(found, line, edges)
    raw = _graph_by_place(found, line, edges)
    with source.at(line):
        own = _options_of(document, list(found.nodes), len(edges))
    return replace(raw, values=values_in(lambda: document.get("weights", [])), own=own)


def _options_of(document: Mapping[str, Any], names: list[str], m: int) -> NetworkOptions:
    """The weights, thresholds and stubborn nodes of a document, as a user would give them."""
    for key, count in (("weights", m), ("thresholds", len(names)), ("stubborn", None)):
        value = document.get(key)
        if key in document and not (isinstance(value, list) and count in (None, len(value))):
            raise InputError(f"`{key}` must be a list" + (f" of {count} entries" if count else ""))
    stubborn = {}
    for entry in document.get("stubborn", ()):
        match entry:
            case [v, colour] if type(v) is int and 0 <= v < len(names) and names[v] not in stubborn:
                stubborn[names[v]] = colour
            case _:
                raise InputError(f"`stubborn` has {quote(entry)}: expected a new node and a colour")
    shares = zip(names, document.get("thresholds", ()), strict=False)
    return NetworkOptions(
        weights="weight" if "weights" in document else None,
        stubborn=stubborn,
        thresholds={name: pair for name, pair in shares if pair is not None},
    )


def _graph_by_place(found: Declarations, line: int | None, edges: list[Any]) -> RawGraph:
    n = len(found.nodes)
    for edge in edges:
        match edge:
            case [u, v] if type(u) is type(v) is int and 0 <= u < n and 0 <= v < n:
                continue
        cause = f"the edge {quote(edge)} is not two indices from 0 to {n - 1}"
        raise found.source.error(line, cause)
    reading = "JSON, with lists of nodes and of edges between their places"
    return replace(found.graph("json", as_pairs(edges)), reading=reading)


def read_node_link(source: Source, line: int | None, value: Mapping[str, Any]) -> RawGraph:
    """The graph of a dict for which ``is_node_link`` holds."""
    if is_document(value):
        return read_document(source, line, value)
    holder, nodes_key, edges_key = _parts(value) or (value, "nodes", "edges")
    nodes = holder[nodes_key]
    edges = holder[edges_key]
    if isinstance(nodes, Mapping) and all(isinstance(data, dict) for data in nodes.values()):
        nodes = [{**data, "id": name} for name, data in nodes.items()]
    if not isinstance(nodes, list) or not isinstance(edges, list):
        raise source.error(line, f"`{nodes_key}` and `{edges_key}` must be lists")
    source.require_size(line, len(nodes), len(edges))
    found = Declarations(source)
    if _is_directed(value, holder, edges):
        found.note(DIRECTIONS)
    has_ids = _declare_nodes(found, line, nodes)
    if edges_key == "adjacency":
        ends = _adjacency_ends(found, line, list(found.nodes), edges)
        edges = [neighbour for _, neighbour in ends]
    else:
        ends = [_ends(found, line, edge) for edge in edges]
    if _are_places(found, ends, has_ids):
        raw = _graph_by_place(found, line, list(map(list, ends)))
    else:
        for tail, head in ends:
            found.add_edge(line, _name(found, line, tail), _name(found, line, head), None)
        # Cytoscape numbers the nodes, and keeps their names in an attribute.
        raw = found.labelled_graph("json", "name") if "elements" in value else found.graph("json")
        raw = replace(raw, reading="JSON, with lists of nodes and of edges")
    return replace(raw, values=values_in(lambda: [_data(edge, edges_key) for edge in edges]))


def _is_directed(value: Mapping[str, Any], holder: Mapping[str, Any], edges: list[Any]) -> bool:
    by_default = holder is _inner_graph(value)  # as the JSON Graph Format has it
    directed = holder.get("directed", value.get("directed", by_default))
    return directed or any(isinstance(edge, dict) and edge.get("directed") for edge in edges)


def _data(edge: Any, edges_key: str) -> object:
    """What an edge carries. In lists of neighbours, a list is a node."""
    if isinstance(edge, dict):
        return _flat(edge)
    return edge[2] if edges_key != "adjacency" and len(edge) > 2 else None


def _flat(item: Mapping[str, Any]) -> dict[str, Any]:
    """A node or an edge, with the fields that some dialects keep one level down."""
    flat = {}
    for inner in ("data", "attributes", "metadata"):
        if isinstance(item.get(inner), dict):
            flat.update(item[inner])
    return flat | {key: value for key, value in item.items() if not isinstance(value, dict)}


def _name(found: Declarations, line: int | None, value: object) -> str:
    if isinstance(value, list | tuple):
        return str(tuple(value))  # JSON's spelling of a tuple of networkx
    if isinstance(value, dict):  # D3 puts the nodes themselves into the links
        value = next((value[key] for key in _IDS if key in value), None)
    if isinstance(value, str):
        return value
    if not isinstance(value, Real) or isinstance(value, bool) or is_missing(value):
        raise found.source.error(line, f"the node {quote(value)} is not a string or a number")
    return str(value)


def _declare_nodes(found: Declarations, line: int | None, nodes: list[Any]) -> bool:
    """Declare the nodes, and say whether a field ``id`` or ``key`` names them."""
    if not all(isinstance(node, dict) for node in nodes):
        for node in nodes:
            found.add_node(line, _name(found, line, node), {})
        return False
    records = list(map(_flat, nodes))
    key = next((key for key in _IDS if all(key in record for record in records)), None)
    if all("key" in node and node.keys().isdisjoint(("id", "data")) for node in nodes):
        key = "key"  # graphology, where `id` is an attribute like any other
    if key in ("name", "label") and len({str(record[key]) for record in records}) < len(records):
        key = None
    for place, record in enumerate(records):
        name = str(place) if key is None else _name(found, line, record.pop(key))
        found.add_node(line, name, record)
    return key in ("id", "key")


def _ends(found: Declarations, line: int | None, edge: Any) -> tuple[Any, Any]:
    if isinstance(edge, list | tuple) and len(edge) in (2, 3):
        if len(edge) > 2:
            found.note(Carried.DATA)
        return edge[0], edge[1]
    if isinstance(edge, dict):
        fields = edge if "source" in edge and "target" in edge else _flat(edge)
        keys = ["source", "target"]
        if "source" not in fields or "target" not in fields:
            names = list(map(str, fields))
            keys = [names[i] for i in named_ends(names) or ()]
        if keys:
            if fields.keys() - _NO_DATA - set(keys):
                found.note(Carried.DATA)
            return fields[keys[0]], fields[keys[1]]
    raise found.source.error(line, f"the edge {quote(edge)} has no source and target")


def _adjacency_ends(
    found: Declarations, line: int | None, names: list[str], lists: list[Any]
) -> list[tuple[Any, Any]]:
    if len(lists) != len(names) or not all(isinstance(listed, list) for listed in lists):
        raise found.source.error(line, "`adjacency` must have a list for each node")
    return [(name, other) for name, listed in zip(names, lists, strict=True) for other in listed]


def _are_places(found: Declarations, ends: list[tuple[Any, Any]], has_ids: bool) -> bool:
    """Whether the ends are places in the list of nodes, and not the nodes' own names."""
    if not all(type(tail) is type(head) is int for tail, head in ends):
        return False
    numbers = {end for pair in ends for end in pair}
    as_names = all(str(number) in found.nodes for number in numbers)
    as_places = all(0 <= number < len(found.nodes) for number in numbers)
    if has_ids:
        return as_places and not as_names and not any(map(str.isdecimal, found.nodes))
    if as_places and as_names and list(found.nodes) != list(map(str, range(len(found.nodes)))):
        found.note("read the ends of the edges as places in the list of nodes, from 0")
    return as_places or not as_names
