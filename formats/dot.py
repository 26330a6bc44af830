"""DOT, the language of Graphviz.

networkx reads it through pydot, and then loses the edges of subgraphs and takes ports for nodes.
"""

import re
from collections.abc import Iterator
from functools import partial
from itertools import pairwise, repeat
from typing import NamedTuple, TypeAlias

from ..support.errors import quote
from .declared import Declarations
from .raw import DIRECTIONS, Builder, Carried
from .source import MAX_DEPTH, Source

_TOKEN = re.compile(
    r"(?:\s++|//[^\n]*+|#[^\n]*+|/\*.*?\*/)*+"
    r'(?:"(?P<quoted>(?:[^"\\]++|\\.)*+)"|(?P<mark>--|->|[{}\[\]=;,:+<])'
    r"|(?P<bare>-?[\w.\x80-\U0010ffff]++(?:(?<=\de)[-+]\d++)?)|(?P<stray>\S)|\Z)",
    re.DOTALL,
)
_ANGLE = re.compile("[<>]")
_KEYWORDS = ("strict", "graph", "digraph", "subgraph", "node", "edge")
_NAME = "a name"
_END = "the end of the file"

_Defaults: TypeAlias = dict[str, dict[str, object]]  # for "node", "edge" and "graph"


class _Token(NamedTuple):
    """``kind`` is the mark or the keyword itself, or else ``_NAME`` or ``_END``."""

    kind: str
    text: str
    line: int


class _Subgraph(NamedTuple):
    """The nodes of a graph or subgraph, and its own subgraphs: a name is local to its parent."""

    nodes: dict[str, None]
    named: dict[str, "_Subgraph"]


def read_dot(source: Source) -> Iterator[Builder]:
    """For each graph of the file, a function that builds it."""
    parser = _Parser(source)
    while parser.next.kind != _END:
        found = parser.graph()
        # igraph numbers the nodes, and keeps their names in an attribute.
        yield partial(found.labelled_graph, "dot", by="name")


def _tokens(source: Source) -> Iterator[_Token]:
    text = source.text
    line = 1
    offset = 0
    while (token := _TOKEN.match(text, offset)) and token.lastgroup:
        line += text.count("\n", offset, token.end())
        offset = token.end()
        word = token[token.lastgroup]
        if token.lastgroup == "quoted":
            yield _Token(_NAME, word.replace("\\\n", "").replace('\\"', '"'), line)
        elif token.lastgroup == "bare":
            yield _Token(word.lower() if word.lower() in _KEYWORDS else _NAME, word, line)
        elif word == "<":
            end = _end_of_html(source, offset, line)
            yield _Token(_NAME, text[offset:end], line)
            line += text.count("\n", offset, end)
            offset = end + 1
        else:
            yield _Token(word, word, line)
    while True:
        yield _Token(_END, "", line)


def _end_of_html(source: Source, offset: int, line: int) -> int:
    depth = 1
    for angle in _ANGLE.finditer(source.text, offset):
        depth += 1 if angle[0] == "<" else -1
        if depth == 0:
            return angle.start()
    raise source.error(line, "`<` is never closed: is the file cut short?")


class _Parser:
    """A method for each rule of the grammar. Those for parts with nodes return the nodes."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._tokens = _tokens(source)
        self.next = next(self._tokens)
        self._found = Declarations(source)
        self._open = _Subgraph({}, {})

    def graph(self) -> Declarations:
        self._found = Declarations(self._source)
        self._skip("strict")
        if self._take("graph", "digraph").kind == "digraph":
            self._found.note(DIRECTIONS)
        if self.next.kind == _NAME:
            self._name()
        self._block(_Subgraph({}, {}), {"node": {}, "edge": {}, "graph": {}}, depth=1)
        self._skip(";")
        return self._found

    def _take(self, *kinds: str) -> _Token:
        token = self.next
        if token.kind not in kinds:
            found = quote(token.text) if token.text else token.kind
            raise self._source.error(token.line, f"expected {' or '.join(kinds)}, not {found}")
        self.next = next(self._tokens)
        return token

    def _skip(self, *kinds: str) -> bool:
        present = self.next.kind in kinds
        if present:
            self._take(*kinds)
        return present

    def _name(self) -> str:
        parts = [self._take(_NAME).text]
        while self._skip("+"):
            parts.append(self._take(_NAME).text)
        return "".join(parts)

    def _attributes(self) -> dict[str, object]:
        found: dict[str, object] = {}
        while self._skip("["):
            while not self._skip("]"):
                key = self._name()
                found[key] = self._name() if self._skip("=") else "true"
                self._skip(",", ";")
        return found

    def _block(self, subgraph: _Subgraph, inherited: _Defaults, depth: int) -> list[str]:
        if depth > MAX_DEPTH:
            cause = f"subgraphs nest deeper than the limit of {MAX_DEPTH}"
            raise self._source.limit(self.next.line, cause)
        defaults = dict(inherited)
        parent = self._open
        self._open = subgraph
        self._take("{")
        while not self._skip("}"):
            if self.next.kind in defaults:
                kind = self._take(*defaults).kind
                defaults[kind] = defaults[kind] | self._attributes()
            elif not self._skip(";"):
                subgraph.nodes.update(dict.fromkeys(self._statement(defaults, depth)))
        self._open = parent
        return list(subgraph.nodes)

    def _statement(self, defaults: _Defaults, depth: int) -> list[str]:
        line = self.next.line
        starts_with_a_name = self.next.kind == _NAME
        groups = [self._group(defaults, depth)]
        while self._skip("--", "->"):
            groups.append(self._group(defaults, depth))
        attributes = self._attributes()
        if len(groups) == 1 and starts_with_a_name:
            for node in groups[0]:
                self._found.nodes[node].update(attributes)
        elif "weight" in attributes:
            self._found.note(Carried.WEIGHTS)
        for tails, heads in pairwise(groups):
            count = len(tails) * len(heads)
            self._source.require_size(line, edges=len(self._found.edges) + count)
            self._found.edges += ((line, tail, head) for tail in tails for head in heads)
            self._found.source.hand_on(repeat(defaults["edge"] | attributes, count))
        return [node for group in groups for node in group]

    def _group(self, defaults: _Defaults, depth: int) -> list[str]:
        """A subgraph, or some nodes between commas. A setting ``key = value`` has no nodes."""
        if self._skip("subgraph") and self.next.kind == _NAME:
            subgraph = self._open.named.setdefault(self._name(), _Subgraph({}, {}))
            return self._block(subgraph, defaults, depth + 1)
        if self.next.kind == "{":
            return self._block(_Subgraph({}, {}), defaults, depth + 1)
        nodes: list[str] = []
        while not nodes or self._skip(","):
            line = self.next.line
            name = self._name()
            if self._skip("="):
                self._name()
                return nodes
            while self._skip(":"):
                self._name()  # a port, which is a place on the node
            if name not in self._found.nodes:
                self._found.add_node(line, name, dict(defaults["node"]))
            nodes.append(name)
        return nodes
