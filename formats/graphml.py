"""GraphML, read as a stream of XML events with no entities and bounded depth."""

import re
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple
from xml.parsers import expat

from ..model.graph import Graph
from ..support.errors import quote
from .declared import Declarations, number_or_text
from .source import MAX_DEPTH, Source

_PIECE = 1 << 22
_EXTERNAL_DOCTYPE = re.compile(r"<!DOCTYPE[^<>\[]{0,500}>")
_PARENTS = {"graph": "graphml", "node": "graph", "edge": "graph"}
_TRUTH = {"true": True, "1": True, "false": False, "0": False}


class _Key(NamedTuple):
    name: str
    type: str
    domain: str


def read_graphml(source: Source) -> Iterator[Callable[[], Graph]]:
    """For each ``<graph>`` of the file, a function that builds it. Labels are the nodes' ids."""
    reader = _Reader(source)
    # With an external DTD in place, expat would drop unknown entities in silence.
    text = _EXTERNAL_DOCTYPE.sub(lambda m: "\n" * m[0].count("\n"), source.text.lstrip(), count=1)
    try:
        for start in range(0, len(text), _PIECE):
            reader.parser.Parse(text[start : start + _PIECE], False)
        reader.parser.Parse("", True)
    except expat.ExpatError as error:
        cause = f"the XML is damaged or cut short: {expat.ErrorString(error.code)}"
        raise source.error(reader.line, cause) from None
    for found in reader.graphs:
        yield partial(found.graph, "graphml")


class _Reader:
    """The handlers of the parser, and what they have collected."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.graphs: list[Declarations] = []
        self.parser = expat.ParserCreate()
        self.parser.StartElementHandler = self._start
        self.parser.EndElementHandler = self._end
        self.parser.StartDoctypeDeclHandler = self._doctype
        self._blank_lines = source.line_at(len(source.text) - len(source.text.lstrip())) - 1
        self._path: list[str] = []
        self._keys: dict[str, _Key] = {}
        self._defaults: dict[str, object] = {}
        self._node: dict[str, object] = {}
        self._key = _Key("", "", "")
        self._text: list[str] = []

    @property
    def line(self) -> int:
        return self.parser.CurrentLineNumber + self._blank_lines

    def _doctype(self, *_: object) -> None:
        raise self.source.limit(self.line, "XML entities and DTDs are not read: remove <!DOCTYPE>")

    def _start(self, tag: str, fields: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2].lower()
        parent = self._path[-1] if self._path else None
        if len(self._path) == MAX_DEPTH:
            raise self.source.limit(self.line, f"XML nests deeper than the limit of {MAX_DEPTH}")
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
            if fields.get("directed") == "true":
                self.graphs[-1].notes["dropped the directions"] = None
        elif tag == "node":
            self._node = dict(self._defaults)
            self.graphs[-1].add_node(self.line, fields.get("id"), self._node)
        elif tag == "graph":
            self.graphs.append(Declarations(self.source))
            if fields.get("edgedefault", "").lower() == "directed":
                self.graphs[-1].notes["dropped the directions"] = None
        elif tag == "key":
            name, kind = fields.get("id", ""), fields.get("attr.type", "string").lower()
            self._key = _Key(fields.get("attr.name", name), kind, fields.get("for", "all").lower())
            self._keys[name] = self._key
        elif (parent, tag) == ("edge", "data"):
            self.graphs[-1].notes["dropped the weights or other edge data"] = None
        elif (parent, tag) in (("node", "data"), ("key", "default")):
            if tag == "data":
                name = fields.get("key", "")
                self._key = self._keys.get(name) or _Key(name, "string", "node")
            self._text = []
            self.parser.CharacterDataHandler = self._text.append

    def _end(self, _: str) -> None:
        tag = self._path.pop()
        if tag in ("data", "default") and self.parser.CharacterDataHandler:
            self.parser.CharacterDataHandler = None
            value = _typed("".join(self._text).strip(), self._key.type)
            if tag == "data":
                self._node[self._key.name] = value
            elif self._key.domain in ("node", "all"):
                self._defaults[self._key.name] = value


def _typed(text: str, kind: str) -> object:
    if not text:
        return None
    if kind == "boolean":
        return _TRUTH.get(text.lower(), text)
    return number_or_text(text) if kind in ("int", "integer", "long", "float", "double") else text
