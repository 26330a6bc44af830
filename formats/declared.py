"""What GML and GraphML share: nodes declared by id, with attributes, and edges between ids."""

from dataclasses import dataclass, field

from ..model.graph import MAX_EDGES, MAX_NODES, Graph
from ..support.errors import quote
from .source import Source

MAX_ATTRIBUTES = 1000


@dataclass
class Declarations:
    """The nodes and edges of one graph, in the order of the file."""

    source: Source
    nodes: dict[str, dict[str, object]] = field(default_factory=dict)
    edges: list[tuple[int, str, str]] = field(default_factory=list)
    notes: dict[str, None] = field(default_factory=dict)

    def add_node(self, line: int, name: str | None, attributes: dict[str, object]) -> None:
        """Declare a node, once."""
        if name is None:
            raise self.source.error(line, "the node has no id")
        if name in self.nodes:
            raise self.source.error(line, f"node {quote(name)} is declared twice")
        self.nodes[name] = attributes
        if len(self.nodes) > MAX_NODES:
            self.source.require_size(line, nodes=len(self.nodes))

    def add_edge(self, line: int, tail: str | None, head: str | None) -> None:
        """Declare an edge, whose ends may be declared later."""
        if tail is None or head is None:
            raise self.source.error(line, "an edge needs a source and a target")
        self.edges.append((line, tail, head))
        if len(self.edges) > MAX_EDGES:
            self.source.require_size(line, edges=len(self.edges))

    def graph(self, format: str, labels: list[str] | None = None) -> Graph:
        """The graph, on ``labels`` or else on the ids."""
        index = {name: i for i, name in enumerate(self.nodes)}
        try:
            pairs = [index[end] for edge in self.edges for end in edge[1:]]
        except KeyError as error:
            line = next(edge[0] for edge in self.edges if error.args[0] in edge[1:])
            cause = f"the edge names node {quote(error.args[0])}, which is not declared"
            raise self.source.error(line, cause) from None
        names = dict.fromkeys(name for node in self.nodes.values() for name in node)
        if len(names) > MAX_ATTRIBUTES:
            cause = f"there are {len(names)} node attributes, and the limit is {MAX_ATTRIBUTES:,}"
            raise self.source.limit(None, cause)
        attributes = {name: [node.get(name) for node in self.nodes.values()] for name in names}
        return self.source.graph(format, labels or list(index), pairs, self.notes, attributes)


def number_or_text(text: str) -> object:
    """An attribute's value as an int or a float, if it is written as one."""
    for convert in (int, float):
        try:
            return convert(text)
        except ValueError:
            continue
    return text
