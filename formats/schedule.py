"""Schedules: the nodes in the order in which they switch."""

from ..model.graph import Graph
from ..support.errors import quote
from ..support.files import StrPath
from .archives import read_source
from .labels import index_for_reading
from .source import Source
from .tables.column_names import plain_name
from .tables.separator import scanner_for

_HEADERS = ("node", "nodes", "vertex", "label", "name", "id", "schedule")


def read_schedule(path: StrPath, graph: Graph) -> list[int]:
    """The node indices of a file with one label a line, or with one line of separated labels.

    Parameters
    ----------
    path
        The file, or ``-`` for standard input.
    graph
        The graph whose nodes the file names.

    Examples
    --------
    >>> from pathlib import Path
    >>> _ = Path("order.txt").write_text("cy\\nann\\n")
    >>> sb.formats.read_schedule("order.txt", sb.graph([("ann", "bob"), ("bob", "cy")]))
    [2, 0]
    """
    source = read_source(path)
    index = index_for_reading(graph)
    lines = [
        (number, text)
        for number, text, _ in source.lines()
        if text and (text in index or (text.strip(",;") and text[0] not in "#%"))
    ]
    if lines and _unquoted(lines[0][1], index) not in index and plain_name(lines[0][1]) in _HEADERS:
        del lines[0]
    if len(lines) == 1:
        lines = _split_line(source, *lines[0], index)
    schedule = []
    for number, text in lines:
        label = _unquoted(text, index)
        if label not in index:
            raise source.error(number, f"node {quote(label)} is not in the graph")
        schedule.append(index[label])
    return schedule


def _unquoted(text: str, index: dict[str, int]) -> str:
    if text not in index and len(text) > 1 and text[0] == text[-1] == '"':
        return text[1:-1].replace('""', '"')
    return text


def _split_line(
    source: Source, number: int, text: str, index: dict[str, int]
) -> list[tuple[int, str]]:
    """The labels of a schedule's only line."""
    if _unquoted(text, index) in index:
        for separator in (None, ",", ";"):
            parts = [part.strip() for part in text.split(separator)]
            if len(parts) > 1 and all(part in index for part in parts):
                cause = f"is {quote(text)} one node or {len(parts)}?"
                raise source.error(number, f"{cause} Quote it, or put one label on each line")
        return [(number, text)]
    alone = Source(source.name, "\n" * (number - 1) + text + "\n")
    return [(number, field) for row in scanner_for(alone).rows() for field in row.fields if field]
