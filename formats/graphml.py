"""GraphML. Unlike networkx, we take mixed directions, and refuse nodes that are not declared."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from ..support.errors import quote
from .declared import TRUTH, Declarations, typed
from .markup import XmlReader
from .raw import DIRECTIONS, Builder, Carried
from .source import Source

_PARENTS = {"graph": "graphml", "node": "graph", "edge": "graph"}


class _Key(NamedTuple):
    name: str
    type: str = "string"
    domain: str = "all"

    @classmethod
    def of(cls, fields: dict[str, str]) -> "_Key":
        name = fields.get("attr.name", fields.get("id", ""))
        return cls(name, fields.get("attr.type", "").lower(), fields.get("for", "all").lower())

    def set(self, owner: str, data: dict[str, object], text: str) -> None:
        data[self.name] = typed(text, self.type) if owner == "node" else text


def read_graphml(source: Source) -> Iterator[Builder]:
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
        self._keys: dict[str, _Key] = {}
        self._defaults: dict[str, dict[str, object]] = {"node": {}, "edge": {}}
        self._data: dict[str, object] = {}  # of the last node or edge

    def start(self, tag: str, fields: dict[str, str]) -> None:
        parent = self.path[-1][0] if self.path else None
        if parent is None and tag != "graphml":
            raise self.source.error(self.line, f"the root is {quote(tag)}: this is not GraphML")
        if tag in ("hyperedge", "locator") or _PARENTS.get(tag, parent) != parent:
            cause = f"<{tag}> inside {quote(parent)} is not read: give a flat graph of plain edges"
            raise self.source.error(self.line, cause)
        if tag == "edge":
            self._data = self._defaults[tag].copy()
            found = self.graphs[-1]
            found.add_edge(self.line, fields.get("source"), fields.get("target"), self._data)
            if TRUTH.get(fields.get("directed", "").lower()):
                found.note(DIRECTIONS)
        elif tag == "node":
            self._data = self._defaults[tag].copy()
            self.graphs[-1].add_node(self.line, fields.get("id"), self._data)
        elif tag == "graph":
            self.graphs.append(Declarations(self.source))
            if fields.get("edgedefault", "").lower() == "directed":
                self.graphs[-1].note(DIRECTIONS)
        elif tag == "key":
            self._keys[fields.get("id", "")] = _Key.of(fields)
        elif tag in ("data", "default"):
            self.take_text(self._use_of_text(parent, tag, fields.get("key", "")))

    def _use_of_text(self, parent: str | None, tag: str, key: str) -> Callable[[str], None] | None:
        if (parent, tag) == ("key", "default"):
            return partial(self._set_default, _Key.of(self.path[-1][1]))
        if tag != "data" or parent not in ("node", "edge"):
            return None
        if parent == "edge":
            self.graphs[-1].note(Carried.DATA)
            if self.source.values is None:
                return None
        return partial((self._keys.get(key) or _Key(key)).set, parent, self._data)

    def _set_default(self, key: _Key, text: str) -> None:
        for owner, defaults in self._defaults.items():
            if key.domain in (owner, "all"):
                key.set(owner, defaults, text)
