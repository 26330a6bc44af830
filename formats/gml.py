"""GML: nested lists of keys and values. Unlike networkx, we take repeated edges and any labels."""

import html
import re
import sys
from collections.abc import Iterator
from functools import partial

from ..support.errors import quote
from .declared import Declarations, number_or_text
from .raw import DIRECTIONS, Builder, Carried
from .source import MAX_DEPTH, Source

_GAP = r"(?:\s++|#[^\n]*+)*+"
_ITEM = re.compile(
    rf'{_GAP}(?:(?P<close>\])|(?P<key>[^\W\d][\w.-]*+){_GAP}(?P<value>\[|"[^"]*+"|[^\s\[\]"]++)'
    r"|(?P<stray>\S{1,40})|\Z)"
)
_INTEGER = re.compile(r"[-+]?[0-9]{1,100}")
_ENTITY = re.compile(r"&(?:#(\d{1,7})|#[xX]([0-9a-fA-F]{1,6})|\w{1,30});")


def read_gml(source: Source) -> Iterator[Builder]:
    """For each ``graph [ … ]`` of the file, a function that builds it."""
    found = Declarations(source)
    record: dict[str, str] = {}
    for line, path, key, value in _items(source):
        if path == ("graph",):
            if key is None:
                yield partial(found.labelled_graph, "gml")
                found = Declarations(source)
            elif key.lower() == "directed" and value.strip('"') != "0":
                found.note(DIRECTIONS)
        elif path in (("graph", "node"), ("graph", "edge")):
            if key is None:
                _declare(found, line, path[1], record)
                record = {}
            elif key.lower() in ("id", "label", "source", "target"):
                if key.lower() in record:
                    raise source.error(line, f"the {path[1]} has more than one {key}")
                record[key.lower()] = value
            else:  # networkx writes a tuple by repeating its key
                record[key] = f'"{_text(record[key])} {_text(value)}"' if key in record else value
        elif len(path) > 1 and path[-1] in ("graph", "node", "edge") and key is None:
            raise source.error(line, f"a {path[-1]} cannot be inside {quote(path[-2])}")
        elif path in (("node",), ("edge",)):
            raise source.error(line, f"the {path[0]} is outside `graph [ … ]`")


def _items(source: Source) -> Iterator[tuple[int, tuple[str, ...], str | None, str]]:
    """Each key and value with its line and the lists around it. A list ends with the key None."""
    path: tuple[str, ...] = ()
    opened: list[int] = []
    line = 1
    counted = 0
    for item in _ITEM.finditer(source.text):
        close, key, value, stray = item.groups()
        line += source.text.count("\n", counted, item.end())
        counted = item.end()
        if value == "[":
            if len(path) == MAX_DEPTH:
                raise source.limit(line, f"lists nest deeper than the limit of {MAX_DEPTH}")
            path += (key.lower(),)
            opened.append(line)
        elif key:
            yield line, path, key, value
        elif close and path:
            yield opened.pop(), path, None, ""
            path = path[:-1]
        elif close or stray:
            raise source.error(line, f"expected a key and a value, not {quote(close or stray)}")
    if path:
        raise source.error(opened[-1], f"`{path[-1]} [` is never closed: is the file cut short?")


def _declare(found: Declarations, line: int, kind: str, record: dict[str, str]) -> None:
    if kind == "edge":
        tail, head = _id(record.pop("source", None)), _id(record.pop("target", None))
        wanted = found.source.values is not None
        found.add_edge(line, tail, head, wanted and {k: _text(v) for k, v in record.items()})
        if record.keys() - {"id", "key"}:
            found.note(Carried.DATA)
        return
    name = _id(record.pop("id", None))
    if name is None:  # no edge can name such a node, so any free name will do
        name = f"node in line {line}"
        if name in found.nodes:
            name += f" ({len(found.nodes) + 1})"
    attributes = {
        key: _text(value) if key == "label" or value[0] == '"' else number_or_text(value)
        for key, value in record.items()
    }
    found.add_node(line, name, attributes)


def _id(value: str | None) -> str | None:
    """An id in one spelling: without quotation marks, ``+1`` and ``01`` are the number 1."""
    if value is None:
        return None
    return str(int(value)) if _INTEGER.fullmatch(value) else _text(value)


def _text(value: str) -> str:
    return _ENTITY.sub(_character, value.strip('"')) if "&" in value else value.strip('"')


def _character(entity: re.Match[str]) -> str:
    if entity[1] or entity[2]:
        code = int(entity[1]) if entity[1] else int(entity[2], 16)
        return chr(code) if code <= sys.maxunicode else entity[0]
    return html.unescape(entity[0])
