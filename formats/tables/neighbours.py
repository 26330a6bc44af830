"""Lists of neighbours: a node a row, in the spellings of networkx, Gephi, nauty and Cytoscape."""

import re
from collections.abc import Iterable, Iterator
from itertools import islice, pairwise
from typing import NamedTuple

import numpy as np

from ...model.graph import Graph
from ...support.errors import InputError, quote
from ..labels import Numbering, in_order
from ..names import LAYOUTS
from ..options import Reading, as_layout
from ..source import Source
from .header import MAX_TITLE_ROWS, count_titles, find_layout
from .rows import SPACE, Row, Scanner, is_number
from .table import SAMPLE, Table
from .words import NEIGHBOURS_WORD, NODE_WORD, named_ends, plain_word

_COLON = re.compile(r'("[^"]*+"|[^\s:,;"]++)\s*+(?::|->|→)(.*)')
_ITEM = re.compile(r""""([^"]*+)"|'([^']*+)'|([^\s,;|\[\]{}()]++)""")
_RELATION = re.compile(r"pp|pd|pr|rc|cr|gl|pm|mp|interacts([-_ ]with)?|-[->]|<->|→", re.IGNORECASE)
_FEW_WEIGHTS = 10  # values in a column of the sample
_BEYOND_CHANCE = 4  # rows, from which weights do not list each edge at both ends by chance


class Listing(NamedTuple):
    """A node and its neighbours, as ``line`` has them."""

    line: int
    node: str
    neighbours: list[str]


def graph_of(source: Source, format: str, listings: Iterable[Listing]) -> Graph:
    """The graph of some lists."""
    numbering = Numbering()
    number = numbering.numbers
    ends: list[int] = []
    for line, node, neighbours in listings:
        tail = number[node]
        for neighbour in neighbours:
            ends += tail, number[neighbour]
        source.require_size(line, len(number), len(ends) // 2)
    if not number:
        raise source.error(None, "there are no nodes here, only comments and empty rows")
    labels, pairs = in_order(list(number), np.array(ends, np.int64))
    return source.graph(format, labels, pairs, reading=LAYOUTS[format])


def read_adjlist(table: Table) -> Graph:
    """Read rows of a node and its neighbours. A row of one label is a node."""
    if _has_colons(table.source):
        return read_colon_lists(table.source)
    titles, first = _top(table)
    table.note_titles(titles)
    if first > titles:
        table.source.notes.append(f"read line {table.rows[titles].line} as a header")
    in_one_field = _has_lists_in_one_field(table.rows[first:])
    listings = (_listing(table, row, in_one_field) for row in table.all_rows(first))
    return graph_of(table.source, "adjlist", listings)


def _top(table: Table) -> tuple[int, int]:
    """The number of titles, and that of the rows above the first list."""
    rows = table.rows
    if table.told.header is False:
        return 0, 0
    titles = 0
    if " " in rows[0].fields[0] and len(rows[0].filled) == 1:
        titles = count_titles(rows) if not any(" " in row.fields[0] for row in rows[3:]) else 0
    while titles < len(rows) - 1 and _is_prose_over_numbers(rows[titles], rows[-1]):
        titles += 1
    if titles and _is_header(rows[titles - 1]):
        titles -= 1
    headed = table.told.header or (titles < len(rows) - 1 and _is_header(rows[titles]))
    return titles, (titles + 1 if headed else titles)


def _is_prose_over_numbers(row: Row, last: Row) -> bool:
    numeric = all(map(is_number, last.filled)) and len(last.filled) > 1
    return numeric and len(" ".join(row.filled).split()) > 1 and not any(map(is_number, row.fields))


def _is_header(row: Row) -> bool:
    words = [plain_word(field) for field in row.fields]
    if len(words) < 2:
        return False
    if not words[0]:  # as pandas writes a padded table
        return all(map(str.isdecimal, words[1:]))
    names_a_node = NODE_WORD.fullmatch(words[0]) or words[0] in ("source", "from")
    return bool(names_a_node and NEIGHBOURS_WORD.fullmatch(words[1])) or bool(named_ends(words))


def _listing(table: Table, row: Row, in_one_field: bool) -> Listing:
    node, *others = row.fields
    if not node or (row.fields[-1].startswith("{") and not in_one_field):
        raise table.source.error(row.line, "expected a node, and then only its neighbours")
    neighbours = _items(" ".join(others)) if in_one_field else [name for name in others if name]
    return Listing(row.line, node, neighbours)


def _items(text: str) -> list[str]:
    """The labels of ``2 3``, ``2,3``, ``[2, 3]`` or ``['a', 'b']``."""
    return [
        item[1] or item[2] or item[3]
        for item in _ITEM.finditer(text)
        if item[0] not in ('""', "''")
    ]


def _has_lists_in_one_field(rows: list[Row]) -> bool:
    """Whether rows are as ``1,"2 3"``: a node, and one field that names several."""
    if not rows or any(len(row.filled) > 2 for row in rows):
        return False
    nodes = {row.fields[0] for row in rows}
    cells = [row.filled[1] for row in rows if len(row.filled) == 2 and row.filled[1] not in nodes]
    items = [item for cell in cells if _items(cell) != [cell] for item in _items(cell)]
    bracketed = all(cell[0] + cell[-1] == "[]" for cell in cells)
    if not items or not (bracketed or all(_items(node) == [node] for node in nodes)):
        return False
    numbered = all(map(str.isdecimal, nodes)) and all(map(str.isdecimal, items))
    return numbered or 2 * sum(item in nodes for item in items) >= len(items)


def _content(source: Source) -> Iterator[tuple[int, str]]:
    return ((line, text) for line, text, _ in source.lines() if text and text[0] not in "#%")


def _has_colons(source: Source) -> bool:
    """Whether the first lines are as ``1: 2 3``, and their colons no part of labels or times."""
    found = [_COLON.fullmatch(text) for _, text in islice(_content(source), SAMPLE)]
    titles = next((i for i, match in enumerate(found[: MAX_TITLE_ROWS + 1]) if match), 0)
    if len(found) > 2 * titles + 1:
        del found[:titles]
    rests = [match[2] for match in found if match]
    if not rests or len(rests) < len(found) or any(":" in rest for rest in rests):
        return False
    if all(not rest or rest[0] in " \t[{" for rest in rests):
        return True
    nodes = {match[1] for match in found if match}
    items = [item for rest in rests for item in _items(rest)]
    return len(nodes) == len(rests) and 2 * sum(item in nodes for item in items) > len(items)


def colon_readings(source: Source) -> list[Reading]:
    """The reading of lines such as ``1: 2 3``, if the file has them."""
    if not _has_colons(source):
        return []
    listings = list(islice(_colon_listings(source.copy()), SAMPLE))
    nodes = {listing.node for listing in listings}
    items = {item for listing in listings for item in listing.neighbours}
    certain = not nodes.isdisjoint(items) or all(map(str.isdecimal, nodes | items))
    return [as_layout("adjlist", certain=certain)]


def read_colon_lists(source: Source) -> Graph:
    """Read lines such as ``1: 2 3``."""
    return graph_of(source, "adjlist", _colon_listings(source))


def _colon_listings(source: Source) -> Iterator[Listing]:
    first = None
    previous = 0
    for line, text in _content(source):
        found = _COLON.fullmatch(text)
        if found is None and first is None:
            source.notes.append(f"skipped the title in line {line}")
            continue
        if found is None:
            raise source.error(line, f"expected `node: neighbours`, not {quote(text)}")
        node = found[1].strip('"')
        if node == first and line > previous + 1:
            raise source.error(line, "a second graph starts here: put each in a file of its own")
        first = first or node
        previous = line
        yield Listing(line, node, _items(found[2]))


def adjlist_readings(table: Table) -> list[Reading]:
    """The reading as lists of neighbours, if the rows have one node each and list nodes."""
    titles, first = _top(table)
    rows = table.rows[first:]
    header = table.rows[titles].fields if first > titles else []
    announced = len(header) > 1 and bool(NEIGHBOURS_WORD.fullmatch(plain_word(header[1])))
    if _has_lists_in_one_field(rows):
        return [as_layout("adjlist", certain=announced)]
    if named_ends(header) or any(not row.fields[0] or row.fields[-1][:1] == "{" for row in rows):
        return []
    sample = [row.filled for row in rows[count_titles(rows) :]]
    if all(len(row) == 2 for row in sample):
        return []
    if len(sample) == 1 and not "".join(sample[0]).isalnum():
        return []  # such as `1-2, 2-3, 3-4`
    _refuse_other_lists(table, sample)
    if not _are_lists(sample) or _are_small_weights(table, sample):
        return []
    lists = _lists_of_distinct_nodes(table, first)
    if not lists or not _are_lists(lists):
        return []
    if _list_each_other(lists):
        return [as_layout("adjlist", certain=announced or len(lists) >= _BEYOND_CHANCE)]
    if announced or (_lists_nodes(lists) and not _is_a_headed_table(table, lists)):
        return [as_layout("adjlist")]
    return []


def _lists_of_distinct_nodes(table: Table, first: int) -> list[list[str]]:
    """All rows, or none as soon as a node has a second one. A long list of edges soon does."""
    lists: dict[str, list[str]] = {}
    for block in table.scanner(first).blocks():
        for row in block.rows():
            if row[0] in lists:
                return []
            lists[row[0]] = [field for field in row if field]
    return list(lists.values())


def _are_small_weights(table: Table, sample: list[list[str]]) -> bool:
    """Whether a long table has a third and last column of a few values. Each node has others."""
    if len(table.rows) < SAMPLE or any(len(row) != 3 for row in sample):
        return False
    return len({row[2] for row in sample}) <= _FEW_WEIGHTS


def _refuse_other_lists(table: Table, lists: list[list[str]]) -> None:
    """Refuse lists that leave out their node, or that put its degree before its neighbours."""
    if len(lists) < _BEYOND_CHANCE or table.told.format == "edgelist":
        return
    remedy = "write a node and then only its neighbours in each row"
    with_degrees = all(row[1:2] == [str(len(row) - 2)] for row in lists)
    if with_degrees and _list_each_other([[row[0], *row[2:]] for row in lists]):
        raise table.source.error(None, f"the second field seems to be a degree: {remedy}")
    for start in (0, 1):
        by_place = [[str(v), *row] for v, row in enumerate(lists, start)]
        loops = any(row[0] in row[1:] for row in by_place)
        if not loops and _are_lists(by_place) and _list_each_other(by_place):
            cause = f"the rows seem to list the neighbours of the nodes {start}, {start + 1}, …"
            raise table.source.error(None, f"{cause}: {remedy}")


def _is_a_headed_table(table: Table, lists: list[list[str]]) -> bool:
    """Whether the rows are of one length, below names for their columns."""
    if len({len(row) for row in lists[1:]}) > 1:
        return False
    try:
        return find_layout(Table(table.source.copy(), table.told)).header is not None
    except InputError:
        return False


def _are_lists(lists: list[list[str]]) -> bool:
    """Whether no node has two rows, none lists a node twice, and no field is a fraction."""
    if len({row[0] for row in lists}) < len(lists):
        return False
    if any(len(set(row[1:])) < len(row) - 1 for row in lists):
        return False
    nodes = {label for row in lists for label in row[:2]}
    return not any(
        "." in label and label not in nodes and is_number(label)
        for row in lists
        for label in row[2:]
    )


def _list_each_other(lists: list[list[str]]) -> bool:
    neighbours = {row[0]: set(row[1:]) for row in lists}
    mutual = all(row[0] in neighbours.get(other, ()) for row in lists for other in row[1:])
    mere_loops = all(row[0] in row[1:] for row in lists) and {len(row) for row in lists} == {3}
    return mutual and any(neighbours.values()) and not mere_loops


def _lists_nodes(lists: list[list[str]]) -> bool:
    """Whether the fields after the second look like more nodes, and not like data of an edge."""
    nodes = {row[0] for row in lists}
    ends = {label for row in lists for label in row[:2]}
    later = [label for row in lists for label in row[2:]]
    listed = [label for row in lists for label in row[1:]]
    widths = {len(row) for row in lists}
    if 1 in widths or len(widths) > 2:
        return True
    if not later:
        return False
    ragged = len(widths) > 1
    wide = min(widths) > 3 and all(row[0] not in row[1:] for row in lists)
    if not all(map(is_number, later)):
        if wide and all(row[1:] == lists[0][1:] for row in lists):
            return not any(map(is_number, listed))
        return not ends.isdisjoint(later) and (ragged or wide or not nodes.isdisjoint(listed))
    gapless = _are_gapless(ends.union(later))
    if ragged:
        return gapless or not ends.isdisjoint(later)
    if wide and gapless:
        return True
    if any(row[0] in row[1:] for row in lists) or len(lists) < 3:
        return False
    if gapless and len(set(listed)) == len(listed):  # the children in a tree
        return not nodes.isdisjoint(later)
    # As in lists of nearest neighbours. Small weights are nodes too, but only a few of them.
    most_nodes = nodes.issuperset(later) and 2 * len(set(later)) > len(nodes)
    a_path = all(row[1] == below[0] for row, below in pairwise(lists))
    return most_nodes and not a_path and len(lists) >= 2 * _BEYOND_CHANCE


def _are_gapless(labels: set[str]) -> bool:
    start = 0 if "0" in labels else 1
    return labels == set(map(str, range(start, start + len(labels))))


def read_multiline(table: Table) -> Graph:
    """Read networkx's multiline lists: a node and its degree, and then a neighbour a line."""
    if any(row.fields[-1] != "{}" and row.fields[-1][:1] == "{" for row in table.rows):
        table.source.notes.append("dropped the weights or other edge data")
    return graph_of(table.source, "multiline-adjlist", _multiline_listings(table))


def _multiline_listings(table: Table) -> Iterator[Listing]:
    rows = table.all_rows()
    for row in rows:
        if len(row.fields) != 2 or not re.fullmatch(r"[0-9]{1,9}", row.fields[1]):
            cause = f"expected a node and its degree, not {quote(row.fields)}"
            raise table.source.error(row.line, cause)
        degree = int(row.fields[1])
        neighbours = [below.fields[0] for below in islice(rows, degree)]
        if len(neighbours) < degree:
            raise table.source.miscount(row.line, "neighbours", degree, len(neighbours))
        yield Listing(row.line, row.fields[0], neighbours)


def multiline_readings(table: Table) -> list[Reading]:
    """The reading as multiline lists, if a row has a dict or nothing in place of a second end."""
    with_dicts = any(len(row.fields) > 1 and row.fields[1][:1] == "{" for row in table.rows)
    if with_dicts and table.rows[0].fields[-1].isdecimal():
        return [as_layout("multiline-adjlist", certain=True)]
    if all(len(row.fields) > 1 for row in table.rows):
        return []
    try:
        for _ in _multiline_listings(table):
            pass
    except InputError:
        return []
    return [as_layout("multiline-adjlist")]


def read_sif(source: Source) -> Graph:
    """Read Cytoscape's SIF. Tabs separate the fields if there are any, and otherwise spaces do."""
    separator = "\t" if "\t" in source.text else SPACE
    listings = (_sif_listing(source, row) for row in Scanner(source, separator).rows())
    source.notes.append("dropped the kinds of relation")
    return graph_of(source, "sif", listings)


def _sif_listing(source: Source, row: Row) -> Listing:
    fields = row.filled
    if len(fields) == 2:
        cause = f"expected a node, a relation and a neighbour, not {quote(fields)}"
        raise source.error(row.line, cause)
    return Listing(row.line, fields[0], fields[2:])


def sif_readings(table: Table) -> list[Reading]:
    """The reading as SIF, if the second field of each row is a relation and no node."""
    rows = [row.filled for row in table.rows]
    if table.separator not in (SPACE, "\t") or any(len(row) == 2 for row in rows):
        return []
    relations = {row[1] for row in rows if len(row) > 1}
    tails = {row[0] for row in rows}
    heads = {label for row in rows for label in row[2:]}
    if not relations or any(map(is_number, relations)) or relations & (tails | heads):
        return []
    if any(map(is_number, heads)) and not any(map(is_number, tails)):
        return []  # weights
    if all(map(_RELATION.fullmatch, relations)):
        weighted = any("." in head and is_number(head) for head in heads)
        return [as_layout("sif", certain=not weighted)]
    # Rows of one width, perhaps below a shorter header, are left to --columns.
    regular = len({len(row) for row in rows[1:]}) <= 1 and len(rows[0]) <= len(rows[-1])
    return [] if regular or tails.isdisjoint(heads) else [as_layout("sif")]
