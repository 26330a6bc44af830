"""GEXF, the format of Gephi.

networkx reads only part of what Gephi writes. It refuses directed and undirected edges in one
graph and times without an end, and it leaves out the defaults of attributes.
"""

from functools import partial
from typing import Any

from ..support.errors import quote
from .declared import Declarations, typed
from .markup import XmlReader
from .raw import DIRECTIONS, Carried, RawGraph
from .source import Source

_TIMES = {"start", "end", "startopen", "endopen", "timestamp", "timestamps", "intervals"}


def read_gexf(source: Source) -> RawGraph:
    """Read a graph with its node attributes. Labels name the nodes if each has its own."""
    reader = _Reader(source)
    reader.read()
    edges: list[Any] = reader.found.source.values or []
    if 0 < (without := sum("weight" not in edge for edge in edges)) < len(edges):
        # Gephi writes only the weights that are not 1.
        reader.found.note(f"{without} edge(s) without a weight have 1, the default of GEXF")
        for edge in edges:
            edge.setdefault("weight", 1)
    return reader.found.labelled_graph("gexf")


class _Reader(XmlReader):
    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.found = Declarations(source)
        self._attributes: dict[tuple[str, str], dict[str, str]] = {}  # by their class and id
        self._defaults: dict[str, dict[str, object]] = {"node": {}, "edge": {}}
        self._edge: dict[str, object] = {}

    def start(self, tag: str, fields: dict[str, str]) -> None:
        if not self.path and tag != "gexf":
            raise self.source.error(self.line, f"the root is {quote(tag)}: this is not GEXF")
        if tag == "node":
            label = {"label": fields["label"]} if fields.get("label") else {}
            self.found.add_node(self.line, fields.get("id"), {**self._defaults[tag], **label})
        elif tag == "edge":
            self._add_edge(fields)
        elif tag == "attvalue":
            self._add_value(fields.get("for", fields.get("id", "")), fields.get("value", ""))
        elif tag == "attribute":
            owner = self._around("attributes").get("class", "")
            self._attributes[owner, fields.get("id", "")] = fields
        elif tag == "default":
            owner = self._around("attributes").get("class", "")
            key = self._around("attribute").get("id", "")
            self.take_text(partial(self._set, owner, self._defaults.get(owner, {}), key))
        if tag == "spell" or not _TIMES.isdisjoint(fields):
            self.found.note("dropped the times")

    def _add_edge(self, fields: dict[str, str]) -> None:
        self._edge = self._defaults["edge"] | fields
        self.found.add_edge(self.line, fields.get("source"), fields.get("target"), self._edge)
        if fields.get("type", self._around("graph").get("defaultedgetype")) == "directed":
            self.found.note(DIRECTIONS)
        if "weight" in fields:
            self.found.note(Carried.DATA)

    def _add_value(self, key: str, text: str) -> None:
        if self._around("edge"):
            self.found.note(Carried.DATA)
            self._set("edge", self._edge, key, text)
        elif node := self._around("node"):
            self._set("node", self.found.nodes[node["id"]], key, text.strip())

    def _around(self, wanted: str) -> dict[str, str]:
        """The fields of the innermost open element of this tag, if there is one."""
        return next((fields for tag, fields in reversed(self.path) if tag == wanted), {})

    def _set(self, owner: str, data: dict[str, object], key: str, text: str) -> None:
        declared = self._attributes.get((owner, key), {})
        kind = declared.get("type", "").lower()
        data[declared.get("title", key)] = typed(text, kind) if owner == "node" else text
