"""TGF and LGL, whose lines with ``#`` are no comments but part the file."""

import re
from collections.abc import Iterator

from ...model.graph import Graph
from ...support.errors import quote
from ..declared import Declarations
from ..names import LAYOUTS
from ..options import Reading, as_layout
from ..source import Source
from .neighbours import Listing, graph_of
from .rows import is_number

_DIVIDER = re.compile(r"\n[ \t]*+#[ \t]*+\n")
_LGL_NODE = re.compile(r"#[ \t]++(\S++)")
_LGL_START = re.compile(r"\s*+#[ \t]++\S++[ \t]*+\n[^\s#]++(?:[ \t]++[-+.\deE]++)?[ \t]*+\n")


def read_tgf(source: Source) -> Graph:
    """Read the Trivial Graph Format: ``id label`` lines, ``#``, and ``id id label`` lines."""
    found = Declarations(source)
    among_edges = False
    for line, text, _ in source.lines():
        fields = text.split(None, 2 if among_edges else 1)
        if text == "#":
            among_edges = True
        elif among_edges and len(fields) == 1:
            raise source.error(line, f"an edge needs two nodes, but the line has {quote(text)}")
        elif among_edges and fields:
            found.add_edge(line, fields[0], fields[1])
            if len(fields) > 2:
                found.note("dropped the labels of the edges")
        elif fields:
            found.add_node(line, fields[0], {"label": fields[1]} if len(fields) > 1 else {})
    if not among_edges:
        raise source.error(None, "the line `#` between the nodes and the edges is missing")
    return found.labelled_graph("tgf", reading=LAYOUTS["tgf"])


def tgf_readings(source: Source, first_row: int) -> list[Reading]:
    """The reading as TGF, if the lines above a lone ``#`` declare all ends of those below it."""
    divider = _DIVIDER.search(source.text, first_row) if "#" in source.text else None
    if divider is None:
        return []
    nodes = [line.split() for line in source.text[: divider.start()].split("\n") if line.strip()]
    ids = {fields[0] for fields in nodes}
    edges = [line.split()[:2] for line in source.text[divider.end() :].split("\n") if line.strip()]
    if len(ids) < len(nodes) or not edges or not all(map(ids.issuperset, edges)):
        return []
    could_be_edges = any(
        len(fields) > 1 and fields[1] in ids - {fields[0]} for fields in nodes[:100]
    )
    return [as_layout("tgf", certain=not could_be_edges)]


def read_lgl(source: Source) -> Graph:
    """Read LGL: ``# node``, and then a neighbour a line, perhaps with a weight."""
    return graph_of(source, "lgl", _lgl_listings(source))


def _lgl_listings(source: Source) -> Iterator[Listing]:
    node = None
    for line, text, _ in source.lines():
        fields = text.split()
        if heading := _LGL_NODE.fullmatch(text):
            node = heading[1]
            yield Listing(line, node, [])
        elif fields and (node is None or len(fields) > 2 or text[0] == "#"):
            raise source.error(line, f"expected `# node` or a neighbour, not {quote(text)}")
        elif fields and node is not None:
            if len(fields) > 1:
                source.notes[:] = dict.fromkeys([*source.notes, "dropped the weights"])
            yield Listing(line, node, fields[:1])


def lgl_readings(source: Source) -> list[Reading]:
    """The reading as LGL, if the comments are single words that name nodes of the lines below."""
    start = _LGL_START.match(source.text)
    if not start or (len(start[0].split()) > 3 and source.text.count("#") < 2):
        return []
    lines = [text for _, text, _ in source.lines() if text]
    headings = [_LGL_NODE.fullmatch(text) for text in lines if text[0] == "#"]
    rows = [text.split() for text in lines if text[0] != "#"]
    if not all(headings) or any(len(row) > 2 for row in rows):
        return []
    if all(len(row) == 1 for row in rows):
        return [as_layout("lgl", certain=len(headings) > 1)]
    nodes = {heading[1] for heading in headings if heading}
    neighbours = {row[0] for row in rows}
    numbered = all(map(str.isdecimal, nodes))
    worded = not any(map(is_number, neighbours))
    return [as_layout("lgl")] if numbered or worded or nodes & neighbours else []
