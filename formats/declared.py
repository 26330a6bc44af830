"""What many formats share: nodes declared by id, with attributes, and edges between ids."""

import re
from dataclasses import replace

from ..model.graph import MAX_EDGES, MAX_NODES, Array
from ..support.errors import quote
from .raw import RawGraph, as_pairs
from .source import Source

MAX_ATTRIBUTES = 1000
TRUTH = {"true": True, "1": True, "false": False, "0": False}
_NUMBER_TYPE = re.compile("byte|short|int|long|float|double|(?:big)?integer|bigdecimal")


class Declarations:
    """The nodes and edges of one graph in the order of the file, with notes of their own."""

    def __init__(self, source: Source) -> None:
        self.source = source.copy()
        self.note = self.source.note
        self.nodes: dict[str, dict[str, object]] = {}
        self.edges: list[tuple[int | None, str, str]] = []

    def add_node(self, line: int | None, name: str | None, attributes: dict[str, object]) -> None:
        """Declare a node, once."""
        if name is None:
            raise self.source.error(line, "the node has no id")
        if name in self.nodes:
            raise self.source.error(line, f"node {quote(name)} is declared twice")
        self.nodes[name] = attributes
        if len(self.nodes) > MAX_NODES:
            self.source.require_size(line, nodes=len(self.nodes))

    def add_edge(self, line: int | None, tail: str | None, head: str | None, data: object) -> None:
        """Declare an edge that carries ``data``, and whose ends may be declared later."""
        if tail is None or head is None:
            raise self.source.error(line, "an edge needs a source and a target")
        self.edges.append((line, tail, head))
        if self.source.values is not None:
            self.source.values.append(data)
        if len(self.edges) > MAX_EDGES:
            self.source.require_size(line, edges=len(self.edges))

    def labelled_graph(self, format: str, by: str = "label") -> RawGraph:
        """The graph on the values of the attribute ``by`` if each node has its own, else on ids."""
        labels = [str(node[by]) for node in self.nodes.values() if by in node]
        if len(set(labels)) == len(self.nodes):
            for node in self.nodes.values():
                del node[by]
            return replace(self.graph(format), labels=labels)
        if labels and by == "label":
            self.note("named the nodes by id, since labels are missing or repeated")
        return self.graph(format)

    def graph(self, format: str, pairs: Array | None = None) -> RawGraph:
        """The graph on the ids, with ``pairs`` or else the declared edges."""
        names = dict.fromkeys(name for node in self.nodes.values() for name in node)
        if len(names) > MAX_ATTRIBUTES:
            cause = f"there are {len(names)} node attributes, and the limit is {MAX_ATTRIBUTES:,}"
            raise self.source.limit(None, cause)
        attributes = {name: [node.get(name) for node in self.nodes.values()] for name in names}
        if pairs is None:
            pairs = as_pairs(self._indices_of_ends())
        return self.source.graph(format, list(self.nodes), pairs, attributes=attributes)

    def _indices_of_ends(self) -> list[int]:
        index = {name: i for i, name in enumerate(self.nodes)}
        ends: list[int] = []
        for line, tail, head in self.edges:
            try:
                ends += index[tail], index[head]
            except KeyError as error:
                cause = f"the edge names node {quote(error.args[0])}, which is not declared"
                raise self.source.error(line, cause) from None
        return ends


def number_or_text(text: str) -> object:
    """An attribute's value as an int or a float, if it is written as one."""
    for convert in (int, float):
        try:
            return convert(text)
        except ValueError:
            continue
    return text


def typed(text: str, kind: str) -> object:
    """An attribute's value in XML, as the type that the file declares for it."""
    if not text:
        return None
    if kind == "boolean":
        return TRUTH.get(text.lower(), text)
    return number_or_text(text) if _NUMBER_TYPE.fullmatch(kind) else text
