"""GraphML. Unlike networkx, we take mixed directions, and refuse nodes that are not declared."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from ..model.graph import Graph
from ..support.errors import quote
from .declared import TRUTH, Declarations, typed
from .markup import XmlReader
from .source import Source

_PARENTS = {"graph": "graphml", "node": "graph", "edge": "graph"}


class _Key(NamedTuple):
    name: str
    type: str
    domain: str


def read_graphml(source: Source) -> Iterator[Callable[[], Graph]]:
    """For each ``<graph>`` of the file, a function that builds it. Labels are the nodes' ids."""
    reader = _Reader(source)
    reader.read()
    for found in reader.graphs:
        yield partial(found.graph, "graphml")


class _Reader(XmlReader):
    """The handlers of the parser, and what they have collected."""

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.graphs: list[Declarations] = []
        self._path: list[str] = []
        self._keys: dict[str, _Key] = {}
        self._defaults: dict[str, object] = {}
        self._node: dict[str, object] = {}
        self._key = _Key("", "", "")
        self._text: list[str] = []

    def start(self, tag: str, fields: dict[str, str]) -> None:
        parent = self._path[-1] if self._path else None
        if parent is None and tag != "graphml":
            raise self.source.error(self.line, f"the root is {quote(tag)}: this is not GraphML")
        if parent in ("data", "default", "foreign"):
            self._path.append("foreign")
            return
        self._path.append(tag)
        if tag in ("hyperedge", "locator") or _PARENTS.get(tag, parent) != parent:
            cause = f"<{tag}> inside {quote(parent)} is not read: give a flat graph of plain edges"
            raise self.source.error(self.line, cause)
        if tag == "edge":
            self.graphs[-1].add_edge(self.line, fields.get("source"), fields.get("target"))
            if TRUTH.get(fields.get("directed", "").lower()):
                self.graphs[-1].note("dropped the directions")
        elif tag == "node":
            self._node = dict(self._defaults)
            self.graphs[-1].add_node(self.line, fields.get("id"), self._node)
        elif tag == "graph":
            self.graphs.append(Declarations(self.source))
            if fields.get("edgedefault", "").lower() == "directed":
                self.graphs[-1].note("dropped the directions")
        elif tag == "key":
            name = fields.get("id", "")
            kind = fields.get("attr.type", "string").lower()
            self._key = _Key(fields.get("attr.name", name), kind, fields.get("for", "all").lower())
            self._keys[name] = self._key
        elif (parent, tag) == ("edge", "data"):
            self.graphs[-1].note("dropped the weights or other edge data")
        elif (parent, tag) in (("node", "data"), ("key", "default")):
            if tag == "data":
                name = fields.get("key", "")
                self._key = self._keys.get(name) or _Key(name, "string", "node")
            self._text = []
            self.parser.CharacterDataHandler = self._text.append

    def end(self) -> None:
        tag = self._path.pop()
        if tag in ("data", "default") and self.parser.CharacterDataHandler:
            self.parser.CharacterDataHandler = None
            value = typed("".join(self._text).strip(), self._key.type)
            if tag == "data":
                self._node[self._key.name] = value
            elif self._key.domain in ("node", "all"):
                self._defaults[self._key.name] = value
