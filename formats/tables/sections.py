"""Layouts in sections: TGF and LGL, whose ``#`` starts no comment, and multiline lists."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from ...support.errors import InputError, quote
from ..declared import Declarations
from ..names import LAYOUTS
from ..options import Reading, as_layout
from ..raw import Carried, RawGraph
from ..source import Source
from .neighbours import Listing, graph_of
from .rows import is_number
from .table import Table

_DIVIDER = re.compile(r"\n[ \t]*+#[ \t]*+\n")
_LGL_NODE = re.compile(r"#[ \t]++(\S++)")
_LGL_START = re.compile(r"\s*+#[ \t]++\S++[ \t]*+\n[^\s#]++(?:[ \t]++[-+.\deE]++)?[ \t]*+\n")


def read_tgf(source: Source) -> RawGraph:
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
            found.add_edge(line, fields[0], fields[1], fields[2] if len(fields) > 2 else None)
            if len(fields) > 2:
                found.note(Carried.LABELS)
        elif fields:
            found.add_node(line, fields[0], {"label": fields[1]} if len(fields) > 1 else {})
    if not among_edges:
        raise source.error(None, "the line `#` between the nodes and the edges is missing")
    return replace(found.labelled_graph("tgf"), reading=LAYOUTS["tgf"])


def tgf_readings(table: Table) -> list[Reading]:
    """The reading as TGF, if the lines above a lone ``#`` declare all ends of those below it."""
    text = table.source.text
    divider = _DIVIDER.search(text, table.rows[0].start) if "#" in text else None
    if divider is None:
        return []
    nodes, edges = _first_two(text[: divider.start()]), _first_two(text[divider.end() :])
    ids = {fields[0] for fields in nodes}
    if len(ids) < len(nodes) or not edges or not all(map(ids.issuperset, edges)):
        return []
    could_be_edges = any(len(ids.intersection(fields)) == 2 for fields in nodes[:100])
    return [as_layout("tgf", certain=not could_be_edges)]


def _first_two(text: str) -> list[list[str]]:
    return [line.split()[:2] for line in text.split("\n") if line.strip()]


def read_lgl(source: Source) -> RawGraph:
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
                source.note(Carried.WEIGHTS)
            source.hand_on(fields[1:] or [None])
            yield Listing(line, node, fields[:1])


def lgl_readings(table: Table) -> list[Reading]:
    """The reading as LGL, if the comments are single words that name nodes of the lines below."""
    source = table.source
    start = _LGL_START.match(source.text)
    if not start or (len(start[0].split()) > 3 and source.text.count("#") < 2):
        return []
    trial = replace(source, notes=[], values=None)
    try:
        listings = list(_lgl_listings(trial))
    except InputError:
        return []
    nodes = [listing.node for listing in listings if not listing.neighbours]
    if Carried.WEIGHTS not in trial.notes:
        return [as_layout("lgl", certain=len(nodes) > 1)]
    listed = {label for listing in listings for label in listing.neighbours}
    return [as_layout("lgl")] if _are_of_one_kind(nodes, listed) else []


def _are_of_one_kind(nodes: list[str], listed: set[str]) -> bool:
    """Whether the headings could be nodes like those below, and not remarks above numbers."""
    numbered = all(map(str.isdecimal, nodes))
    return numbered or not any(map(is_number, listed)) or not listed.isdisjoint(nodes)


def read_multiline(table: Table) -> RawGraph:
    """Read networkx's multiline lists: a node and its degree, and then a neighbour a line."""
    if any(row.fields[-1] != "{}" and row.fields[-1][:1] == "{" for row in table.rows):
        table.source.note(Carried.DATA)
    return graph_of(table.source, "multiline-adjlist", _multiline_listings(table, table.source))


def _multiline_listings(table: Table, source: Source) -> Iterator[Listing]:
    rows = table.all_rows()
    for row in rows:
        if len(row.fields) != 2 or not re.fullmatch(r"[0-9]{1,9}", row.fields[1]):
            cause = f"expected a node and its degree, not {quote(row.fields)}"
            raise source.error(row.line, cause)
        degree = int(row.fields[1])
        below = [neighbour.fields for neighbour in islice(rows, degree)]
        if len(below) < degree:
            raise source.miscount(row.line, "neighbours", degree, len(below))
        source.hand_on(fields[1] if len(fields) > 1 else None for fields in below)
        yield Listing(row.line, row.fields[0], [fields[0] for fields in below])


def multiline_readings(table: Table) -> list[Reading]:
    """The reading as multiline lists, if a row has a dict or nothing in place of a second end."""
    with_dicts = any(len(row.fields) > 1 and row.fields[1][:1] == "{" for row in table.rows)
    if with_dicts and table.rows[0].fields[-1].isdecimal():
        return [as_layout("multiline-adjlist", certain=True)]
    if all(len(row.fields) > 1 for row in table.rows):
        return []
    try:
        for _ in _multiline_listings(table, table.source.copy()):
            pass
    except InputError:
        return []
    return [as_layout("multiline-adjlist")]
