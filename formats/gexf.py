"""GEXF, the format of Gephi.

networkx reads only part of what Gephi writes. It refuses directed and undirected edges in one
graph and times without an end, and it leaves out the defaults of attributes.
"""

from ..model.graph import Graph
from ..support.errors import quote
from .declared import Declarations, typed
from .markup import XmlReader
from .source import Source

_TIMES = {"start", "end", "startopen", "endopen", "timestamp", "timestamps", "intervals"}


def read_gexf(source: Source) -> Graph:
    """Read a graph with its node attributes. Labels name the nodes if each has its own."""
    reader = _Reader(source)
    reader.read()
    return reader.found.labelled_graph("gexf")


class _Reader(XmlReader):
    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.found = Declarations(source)
        self._open_elements: list[tuple[str, dict[str, str]]] = []
        self._attributes: dict[str, dict[str, str]] = {}
        self._defaults: dict[str, object] = {}
        self._text: list[str] = []

    def start(self, tag: str, fields: dict[str, str]) -> None:
        if not self._open_elements and tag != "gexf":
            raise self.source.error(self.line, f"the root is {quote(tag)}: this is not GEXF")
        if tag == "node":
            label = {"label": fields["label"]} if fields.get("label") else {}
            self.found.add_node(self.line, fields.get("id"), {**self._defaults, **label})
        elif tag == "edge":
            self._add_edge(fields)
        elif tag == "attribute" and self._around("attributes").get("class") == "node":
            self._attributes[fields.get("id", "")] = fields
        elif tag == "default" and self._around("attributes").get("class") == "node":
            self.parser.CharacterDataHandler = self._text.append
        elif tag == "attvalue" and self._around("edge"):
            self.found.note("dropped the weights or other edge data")
        elif tag == "attvalue" and self._around("node"):
            key = fields.get("for", fields.get("id", ""))
            node = self.found.nodes[self._around("node")["id"]]
            node.update(self._value(key, fields.get("value", "")))
        if tag == "spell" or not _TIMES.isdisjoint(fields):
            self.found.note("dropped the times")
        self._open_elements.append((tag, fields))

    def end(self) -> None:
        self._open_elements.pop()
        if self.parser.CharacterDataHandler:
            self.parser.CharacterDataHandler = None
            key = self._around("attribute").get("id", "")
            self._defaults.update(self._value(key, "".join(self._text)))
            self._text.clear()

    def _add_edge(self, fields: dict[str, str]) -> None:
        self.found.add_edge(self.line, fields.get("source"), fields.get("target"))
        if fields.get("type", self._around("graph").get("defaultedgetype")) == "directed":
            self.found.note("dropped the directions")
        if "weight" in fields:
            self.found.note("dropped the weights or other edge data")

    def _around(self, wanted: str) -> dict[str, str]:
        """The fields of the innermost open element of this tag, if there is one."""
        return next((fields for tag, fields in reversed(self._open_elements) if tag == wanted), {})

    def _value(self, key: str, text: str) -> dict[str, object]:
        declared = self._attributes.get(key, {})
        kind = declared.get("type", "string").lower()
        return {declared.get("title", key): typed(text.strip(), kind)}
