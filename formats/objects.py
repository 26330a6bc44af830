"""Graphs as Python holds them: networkx, igraph, graph-tool, pandas, numpy, SciPy, lists, dicts.

Objects are known by their methods, so none of those libraries is imported.
"""

from collections.abc import Hashable, Iterable, Mapping, Set
from dataclasses import replace
from itertools import repeat
from numbers import Integral, Number, Real
from typing import Any

import numpy as np

from ..model.graph import check_labels
from ..support.errors import InputError, quote
from .arrays import Grid, grid_graph, paired, sparse_graph
from .node_link import is_node_link, read_node_link
from .options import EDGE_LIST, AmbiguousError, Reading, Told
from .raw import DIRECTIONS, Carried, Note, RawGraph, as_pairs, values_in
from .source import Source
from .tables.column_names import named_ends


def object_graph(value: Any, told: Told) -> RawGraph:
    """The graph of an object, or ``AmbiguousError`` if it could mean several."""
    if told.header is not None or told.separator is not None or told.skip is not None:
        raise InputError("skip, header and separator go with a file, and this graph is none")
    for mark, read in _LIBRARIES.items():
        if hasattr(value, mark):
            told.require_none()
            return read(value)
    if hasattr(value, "tocoo"):
        return sparse_graph(value, told)
    if hasattr(value, "iloc") and not hasattr(value, "columns"):
        return _series_graph(value, told)
    if hasattr(value, "columns") and hasattr(value, "to_numpy"):
        return grid_graph(_frame(value), told)
    if isinstance(value, Mapping) and not isinstance(value, Set):
        return _mapping_graph(value, told)
    if type(value).__module__ == "networkx.classes.reportviews":
        if "Edge" not in type(value).__name__:
            raise _no_graph(value)  # G.degree and G.nodes(data=…) are pairs too
        return _edge_view_graph(value, told)
    if hasattr(value, "__array__"):
        if told.weights is not None and hasattr(value, "filled") and np.ma.is_masked(value):
            raise InputError("the array has masked entries: fill them, with 0 for no edge")
        array = np.asarray(value)
        if array.ndim == 1 and (names := list(array.dtype.names or ())):
            return grid_graph(Grid([array[name] for name in names], names), told)
        if array.ndim == 2 and array.size:
            return grid_graph(Grid(array.T, dense=True), told)
        if array.ndim != 1 and array.size:
            raise _no_graph(value)
        value = array.tolist()
    if isinstance(value, str | bytes) or not isinstance(value, Iterable):
        raise _no_graph(value)
    return _rows_graph(_listed(value), told)


def _listed(items: Iterable[Any]) -> list[Any]:
    """The items, in an order that is the same in every process.

    The order of the nodes decides a seeded run, and that of a set depends on ``PYTHONHASHSEED``
    unless the set holds only numbers.
    """
    if isinstance(items, set | frozenset) and not _holds_only_numbers(items):
        return sorted(items, key=_sort_key)
    return list(items)


def _holds_only_numbers(value: object) -> bool:
    if isinstance(value, tuple | set | frozenset):
        return all(map(_holds_only_numbers, value))
    return isinstance(value, Number)


def _sort_key(value: object) -> tuple[str, Any]:
    """A key by which values of any types compare."""
    if isinstance(value, str):
        return "text", value
    if isinstance(value, tuple):
        return "tuple", list(map(_sort_key, value))
    if isinstance(value, frozenset):
        return "set", sorted(map(_sort_key, value))
    if isinstance(value, Real):
        return "number", value
    return "other", repr(value)


def _no_graph(value: object) -> InputError:
    return InputError(
        f"graph={quote(value)} is not a graph: give a name, a path, a networkx or igraph graph, "
        "edges as m pairs, or an adjacency matrix"
    )


def _networkx(graph: Any) -> RawGraph:
    labels = list(graph)
    data = [data for *_, data in graph.edges(data=True)]
    notes = [*check_labels(labels), *_edge_notes(directed=graph.is_directed(), data=any(data))]
    index = {label: i for i, label in enumerate(labels)}
    pairs = as_pairs([(index[u], index[v]) for u, v in graph.edges()])
    names = dict.fromkeys(name for _, node in graph.nodes(data=True) for name in node)
    attributes = {str(name): [graph.nodes[v].get(name) for v in labels] for name in names}
    return RawGraph("networkx", labels, pairs, notes, values_in(lambda: data), attributes)


def _edge_notes(*, directed: bool, data: bool) -> list[Note]:
    return [*([DIRECTIONS] if directed else []), *([Carried.DATA] if data else [])]


def _igraph(graph: Any) -> RawGraph:
    attributes = {str(name): graph.vs[name] for name in graph.vs.attributes()}
    notes = _edge_notes(directed=graph.is_directed(), data=graph.es.attributes() and graph.ecount())
    values = values_in(lambda: [edge.attributes() for edge in graph.es])
    pairs = as_pairs(graph.get_edgelist())
    labels = list(range(graph.vcount()))
    return _by_name(RawGraph("igraph", labels, pairs, notes, values, attributes, "an igraph graph"))


def _graph_tool(graph: Any) -> RawGraph:
    nodes = graph.get_vertices()  # a filter may have left gaps
    attributes = {name: [of[v] for v in nodes] for name, of in graph.vertex_properties.items()}
    maps = dict(graph.edge_properties)
    notes = _edge_notes(directed=graph.is_directed(), data=bool(maps) and graph.num_edges())
    values = values_in(lambda: [{name: of[e] for name, of in maps.items()} for e in graph.edges()])
    pairs = np.searchsorted(nodes, graph.get_edges())
    reading = "a graph-tool graph"
    return _by_name(RawGraph("graph-tool", nodes, pairs, notes, values, attributes, reading))


def _by_name(raw: RawGraph) -> RawGraph:
    """The graph on the values of the attribute ``name``, if each node has its own."""
    attributes = dict(raw.attributes)
    names: Any = attributes.pop("name", None)
    if names and None not in names and len(set(names)) == len(names):
        return replace(raw, labels=names, attributes=attributes)
    note = "named the nodes by number, since names are missing or repeated"
    return replace(raw, notes=[note, *raw.notes]) if names else raw


_LIBRARIES = {"is_multigraph": _networkx, "get_edgelist": _igraph, "get_vertices": _graph_tool}


def _edge_view_graph(view: Any, told: Told) -> RawGraph:
    """``G.edges`` and ``G.edges(data=…)``, whose rows are edges whatever follows the ends."""
    told.require_none()
    rows = list(view(data=True) if callable(view) else view)
    data = [row[-1] if len(row) > 2 else None for row in rows]
    directed = type(view).__name__.startswith(("Out", "In"))
    notes = _edge_notes(directed=directed, data=any(each not in ({}, None) for each in data))
    return paired([[row[i] for row in rows] for i in (0, 1)], notes, values_in(lambda: data))


def _series_graph(series: Any, told: Told) -> RawGraph:
    """A series of edges, of each node's neighbours, or of values by pairs of nodes."""
    values = series.tolist()
    if not all(map(_is_listing, values)):
        if series.index.nlevels != 2:
            raise _no_graph(values)
        return grid_graph(_frame(series.reset_index()), told)
    if all(len(value) == 2 for value in values) or not series.index.is_unique:
        return _rows_graph(values, told)
    if series.index.tolist() == list(range(len(values))):
        return _rows_graph(values, told)
    return _neighbours_graph(series.to_dict())


def _frame(frame: Any) -> Grid:
    names = list(frame.columns)
    if not hasattr(frame, "iloc"):
        return Grid([frame[name].to_numpy() for name in names], names)
    levels = [name for name in frame.index.names if name is not None and name not in names]
    if named_ends(list(map(str, levels + names))) and not named_ends(list(map(str, names))):
        return _frame(frame.reset_index(levels))  # an end of the edges is in the index
    columns = []
    for i in range(len(names)):
        column = frame.iloc[:, i]
        # pandas' own types would turn into floats where a value is missing.
        native = isinstance(column.dtype, np.dtype) and column.dtype.kind in "biuf"
        if str(column.dtype) == "Float32":  # as Python's floats, these would gain digits
            column, native = column.astype(np.float32), True
        columns.append(column.to_numpy() if native else column.tolist())
    return Grid(columns, names, frame.index.tolist())


def _rows_graph(rows: list[Any], told: Told) -> RawGraph:
    kinds = set(map(type, rows))
    if rows and all(issubclass(kind, Mapping) for kind in kinds):
        names = list(dict.fromkeys(name for row in rows for name in row))
        return grid_graph(Grid([[row.get(name) for row in rows] for name in names], names), told)
    for kind in kinds:
        if not issubclass(kind, Iterable) or issubclass(kind, str | bytes | Mapping):
            raise _no_graph(rows)
    table = rows if kinds <= {tuple, list} else list(map(_listed, rows))
    if told.format == "adjlist":
        return _neighbours_graph(dict(enumerate(table)))
    widths = set(map(len, table))
    if widths != {2} and not told.given() and _list_each_other(table):
        by_place = Reading("the neighbours of node i in row i", Told("adjlist"))
        raise AmbiguousError("are these rows lists of neighbours?", [by_place, EDGE_LIST])
    if len(widths) > 1:
        if not all(len(row) == 2 or (len(row) == 3 and isinstance(row[2], dict)) for row in table):
            cause = "the rows differ in length: give edges, or a dict of each node's neighbours"
            raise InputError(cause)
        table = [(*row, {})[:3] for row in table]
    if not table:
        return paired([[], []])
    columns = [[row[i] for row in table] for i in range(len(table[0]))]
    if len(columns) > 2 and len(kinds) == 1 and hasattr(rows[0], "_fields"):  # named tuples
        return grid_graph(Grid(columns, list(rows[0]._fields)), told)
    # Two edges as pairs are common, and so only lists that look like a matrix get its note.
    dense = len(table) == 2 and kinds == {list} and _are_bits([*table[0], *table[1]])
    return grid_graph(Grid(columns, dense=dense), told)


def _are_bits(values: list[Any]) -> bool:
    return all(isinstance(value, int | float) and value in (0, 1) for value in values)


def _is_listing(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes)


def _list_each_other(rows: list[Any]) -> bool:
    """Whether row i names j exactly if row j names i, and neither twice."""
    nodes = range(len(rows))
    if not all(isinstance(end, Integral) and end in nodes for row in rows for end in row):
        return False
    arcs = {(v, int(end)) for v, row in enumerate(rows) for end in row}
    distinct = len(arcs) == sum(map(len, rows))
    return bool(arcs) and distinct and all((head, tail) in arcs for tail, head in arcs)


def _mapping_graph(mapping: Mapping[Any, Any], told: Told) -> RawGraph:
    if is_node_link(mapping):
        told.require_none()
        return _node_link_graph(mapping)
    if len(mapping) == 1 and (edges := mapping.get("edges", mapping.get("links"))) is not None:
        return object_graph(edges, told)
    if {"columns", "data"} <= mapping.keys() <= {"columns", "data", "index"}:  # pandas' "split"
        columns = [list(column) for column in zip(*mapping["data"], strict=False)]
        return grid_graph(Grid(columns, mapping["columns"], mapping.get("index")), told)
    if mapping.keys() == {"schema", "data"}:  # pandas' "table"
        return object_graph(mapping["data"], told)
    if told.weights is not None and mapping and all(map(_is_value_of_a_pair, mapping.items())):
        return _rows_graph(
            [(*ends, value) for ends, value in mapping.items()], told.updated(Told(columns=(1, 2)))
        )
    if not all(map(_is_listing, mapping.values())):
        raise _no_graph(mapping)
    if told.format == "adjlist":
        return _neighbours_graph(mapping)
    if mapping and all(map(_is_record_of_an_edge, mapping.values())):  # pandas' "index"
        return _rows_graph(list(mapping.values()), told)
    return _columns_or_neighbours(mapping, told)


def _is_value_of_a_pair(item: tuple[object, object]) -> bool:
    """Whether an item is as those of ``networkx.get_edge_attributes``, or of a count of pairs."""
    key, value = item
    return isinstance(key, tuple) and len(key) == 2 and not _is_listing(value)


def _is_record_of_an_edge(value: object) -> bool:
    return isinstance(value, Mapping) and named_ends(list(map(str, value))) is not None


def _columns_or_neighbours(mapping: Mapping[Any, Any], told: Told) -> RawGraph:
    """A dict of lists or of dicts, whose keys name the columns of a table, or else nodes."""
    names = list(mapping)
    columns = [list(v.values() if isinstance(v, Mapping) else v) for v in mapping.values()]
    is_table = len(columns) > 1 and len(set(map(len, columns))) == 1 and bool(columns[0])
    if any(isinstance(v, set | frozenset) for v in mapping.values()):
        is_table = False  # a column has an order
    if is_table and (told.given() or named_ends(list(map(str, names)))):
        keys = [list(v) for v in mapping.values() if isinstance(v, Mapping)]
        if all(other == keys[0] for other in keys):
            return grid_graph(Grid(columns, names, keys[0] if keys else None), told)
    listed = {str(end) for ends in mapping.values() for end in ends}
    valued_by_words = any(
        isinstance(v, Mapping) and any(isinstance(x, str) for x in v.values())
        for v in mapping.values()
    )
    if is_table and len(names) <= 4 and (valued_by_words or _may_be_columns(mapping, listed)):
        by_key = Reading("each key's neighbours", Told("adjlist"))
        by_column = Reading("columns of edges", Told(columns=(names[0], names[1])))
        raise AmbiguousError("are the keys nodes, or the names of columns?", [by_key, by_column])
    return _neighbours_graph(mapping)


def _node_link_graph(mapping: Mapping[str, Any]) -> RawGraph:
    """As from a file, but the nodes that networkx wrote keep their types."""
    graph = read_node_link(Source("the dict"), None, mapping)
    ids = [node.get("id") if isinstance(node, dict) else node for node in mapping.get("nodes", ())]
    return replace(graph, labels=ids) if list(map(str, ids)) == graph.labels else graph


def _may_be_columns(mapping: Mapping[Any, Any], listed: set[str]) -> bool:
    """Whether no key is listed as a neighbour, or all have the same keys, as a frame's rows."""
    if listed.isdisjoint(map(str, mapping)):
        return True
    inner = [list(v) for v in mapping.values() if isinstance(v, Mapping)]
    return bool(inner) and len(inner[0]) > len(mapping) and inner.count(inner[0]) == len(mapping)


def _neighbours_graph(lists: Mapping[Hashable, Any]) -> RawGraph:
    """A dict of lists or of dicts. Where a neighbour has a number, 0 is no edge."""
    tails, heads, data = [], [], []
    for node, neighbours in lists.items():
        given = neighbours.items() if isinstance(neighbours, Mapping) else None
        for neighbour, value in given or zip(_listed(neighbours), repeat(None)):
            if isinstance(value, Number) and not value:
                continue
            if isinstance(neighbour, list | tuple) and not _is_key(neighbour, lists):
                raise InputError(f"{quote(neighbour)}, listed for {quote(node)}, is no node")
            tails.append(node)
            heads.append(neighbour)
            data.append(value)
    notes = [Carried.DATA] if any(value not in ({}, None, 1) for value in data) else []
    graph = paired([tails, heads], notes, values_in(lambda: data), nodes=list(lists))
    return replace(graph, reading="the neighbours of each node")


def _is_key(value: object, mapping: Mapping[Hashable, Any]) -> bool:
    try:
        return value in mapping
    except TypeError:
        return False
