"""The graph inside one of our own JSON documents, or inside each of a sweep's."""

import json
import re
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from ..model.graph import Graph
from ..support.errors import quote
from .source import Source

_CONTENT = re.compile(r"\S")


def read_documents(source: Source) -> Iterator[Callable[[], Graph]]:
    """For each JSON object of the file, a function that builds its graph."""
    decoder = json.JSONDecoder()
    line, counted, end = 1, 0, 0
    while content := _CONTENT.search(source.text, end):
        line += source.text.count("\n", counted, content.start())
        counted = content.start()
        try:
            document, end = decoder.raw_decode(source.text, counted)
        except json.JSONDecodeError as error:
            cause = f"the JSON is damaged or cut short: {error.msg}"
            raise source.error(error.lineno, cause) from None
        except (RecursionError, ValueError):
            raise source.limit(line, "the JSON nests too deeply, or a number is too long") from None
        yield partial(_graph, source, line, document)


def _graph(source: Source, line: int, document: Any) -> Graph:
    fields = document if isinstance(document, dict) else {}
    if fields.get("kind") == "class-run":
        raise source.error(line, "a class-run has classes, not nodes: write it with build --expand")
    nodes, edges = fields.get("nodes"), fields.get("edges")
    if not isinstance(nodes, list) or not isinstance(edges, list):
        cause = "the JSON has no lists `nodes` and `edges`, as the document of a run has"
        raise source.error(line, cause)
    source.require_size(line, len(nodes), len(edges))
    labels: dict[str, None] = {}
    for node in nodes:
        if type(node) not in (str, int):
            raise source.error(line, f"the node {quote(node)} is not a string or a whole number")
        if str(node) in labels:
            raise source.error(line, f"node {quote(node)} is listed twice")
        labels[str(node)] = None
    n = len(labels)
    for edge in edges:
        match edge:
            case [u, v] if type(u) is type(v) is int and 0 <= u < n and 0 <= v < n:
                continue
        raise source.error(line, f"the edge {quote(edge)} is not two indices from 0 to {n - 1}")
    return source.graph("json", list(labels), edges)
