"""What many formats share: nodes declared by id, with attributes, and edges between ids."""

from dataclasses import dataclass, field

from numpy.typing import ArrayLike

from ..model.graph import MAX_EDGES, MAX_NODES, Graph
from ..support.errors import quote
from .source import Source

MAX_ATTRIBUTES = 1000
TRUTH = {"true": True, "1": True, "false": False, "0": False}
_NUMBERS = (
    "byte",
    "short",
    "int",
    "integer",
    "long",
    "biginteger",
    "float",
    "double",
    "bigdecimal",
)


@dataclass
class Declarations:
    """The nodes and edges of one graph, in the order of the file."""

    source: Source
    nodes: dict[str, dict[str, object]] = field(default_factory=dict)
    edges: list[tuple[int | None, str, str]] = field(default_factory=list)
    notes: dict[str, None] = field(default_factory=dict)

    def note(self, change: str) -> None:
        """Say once what reading changed."""
        self.notes[change] = None

    def add_node(self, line: int | None, name: str | None, attributes: dict[str, object]) -> None:
        """Declare a node, once."""
        if name is None:
            raise self.source.error(line, "the node has no id")
        if name in self.nodes:
            raise self.source.error(line, f"node {quote(name)} is declared twice")
        self.nodes[name] = attributes
        if len(self.nodes) > MAX_NODES:
            self.source.require_size(line, nodes=len(self.nodes))

    def add_edge(self, line: int | None, tail: str | None, head: str | None) -> None:
        """Declare an edge, whose ends may be declared later."""
        if tail is None or head is None:
            raise self.source.error(line, "an edge needs a source and a target")
        self.edges.append((line, tail, head))
        if len(self.edges) > MAX_EDGES:
            self.source.require_size(line, edges=len(self.edges))

    def labelled_graph(
        self, format: str, *, by: str = "label", quietly: bool = False, reading: str = ""
    ) -> Graph:
        """The graph on the values of the attribute ``by`` if each node has its own, else on ids."""
        labels = [str(node[by]) for node in self.nodes.values() if by in node]
        if len(set(labels)) == len(self.nodes):
            for node in self.nodes.values():
                del node[by]
            return self.graph(format, labels, reading=reading)
        if labels and not quietly:
            self.note("named the nodes by id, since labels are missing or repeated")
        return self.graph(format, reading=reading)

    def graph(
        self,
        format: str,
        labels: list[str] | None = None,
        *,
        pairs: ArrayLike | None = None,
        reading: str = "",
    ) -> Graph:
        """The graph on ``labels`` or else on the ids, with ``pairs`` or else the declared edges."""
        names = dict.fromkeys(name for node in self.nodes.values() for name in node)
        if len(names) > MAX_ATTRIBUTES:
            cause = f"there are {len(names)} node attributes, and the limit is {MAX_ATTRIBUTES:,}"
            raise self.source.limit(None, cause)
        attributes = {name: [node.get(name) for node in self.nodes.values()] for name in names}
        if pairs is None:
            pairs = self._indices_of_ends()
        labels = labels or list(self.nodes)
        return self.source.graph(format, labels, pairs, self.notes, attributes, reading)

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
    return number_or_text(text) if kind in _NUMBERS else text
