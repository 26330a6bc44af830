"""Lists of neighbours: a node a row, in the spellings of networkx, Gephi, nauty and Cytoscape."""

import re
from collections.abc import Iterable, Iterator
from itertools import islice, pairwise
from typing import NamedTuple

from ...support.errors import InputError, quote
from ..labels import Numbering, are_gapless, in_order
from ..names import LAYOUTS
from ..options import Reading, as_layout
from ..raw import Carried, RawGraph, as_pairs
from ..source import Source
from .column_names import NEIGHBOURS_NAME, NODE_NAME, named_ends, plain_name
from .header import MAX_TITLE_ROWS, count_titles
from .layout import find_layout
from .rows import SPACE, Row, Scanner, is_number
from .table import SAMPLE, Table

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


def graph_of(source: Source, format: str, listings: Iterable[Listing]) -> RawGraph:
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
    labels, pairs = in_order(list(number), as_pairs(ends))
    return source.graph(format, labels, pairs, reading=LAYOUTS[format])


def read_adjlist(table: Table) -> RawGraph:
    """Read rows of a node and its neighbours. A row of one label is a node."""
    titles, first = _top(table)
    table.note_titles(titles)
    if first > titles:
        table.source.note(f"read line {table.rows[titles].line} as a header")
    in_one_field = _has_lists_in_one_field(table.rows[first:])
    listings = (_listing(table, row, in_one_field) for row in table.all_rows(first))
    return graph_of(table.source, "adjlist", listings)


def _top(table: Table) -> tuple[int, int]:
    """The number of titles, and that of the rows above the first list."""
    rows = table.rows
    if table.told.header is False:
        return 0, 0
    titles = count_titles(rows) if _starts_with_a_phrase(rows) else 0
    while titles < len(rows) - 1 and _is_prose_over_numbers(rows[titles], rows[-1]):
        titles += 1
    if titles and _is_header(rows[titles - 1]):
        titles -= 1
    headed = table.told.header or (titles < len(rows) - 1 and _is_header(rows[titles]))
    return titles, (titles + 1 if headed else titles)


def _starts_with_a_phrase(rows: list[Row]) -> bool:
    """Whether the first row is one field with spaces, which the labels further down lack."""
    alone = " " in rows[0].fields[0] and len(rows[0].filled) == 1
    return alone and not any(" " in row.fields[0] for row in rows[3:])


def _is_prose_over_numbers(row: Row, last: Row) -> bool:
    numeric = all(map(is_number, last.filled)) and len(last.filled) > 1
    return numeric and len(" ".join(row.filled).split()) > 1 and not any(map(is_number, row.fields))


def _is_header(row: Row) -> bool:
    names = [plain_name(field) for field in row.fields]
    if len(names) < 2:
        return False
    if not names[0]:  # as pandas writes a padded table
        return all(map(str.isdecimal, names[1:]))
    names_a_node = NODE_NAME.fullmatch(names[0]) or names[0] in ("source", "from")
    return bool(names_a_node and NEIGHBOURS_NAME.fullmatch(names[1])) or bool(named_ends(names))


def _listing(table: Table, row: Row, in_one_field: bool) -> Listing:
    node, *others = row.fields
    if not node or (row.fields[-1].startswith("{") and not in_one_field):
        raise table.source.error(row.line, "expected a node, and then only its neighbours")
    neighbours = _items(" ".join(others)) if in_one_field else [name for name in others if name]
    return Listing(row.line, node, neighbours)


def _items(text: str) -> list[str]:
    """The labels of ``2 3``, ``2,3``, ``[2, 3]`` or ``['a', 'b']``."""
    return list(filter(None, map("".join, _ITEM.findall(text))))


def _has_lists_in_one_field(rows: list[Row]) -> bool:
    """Whether rows are as ``1,"2 3"``: a node, and one field that names several."""
    if any(len(row.filled) > 2 for row in rows):
        return False
    nodes = {row.fields[0] for row in rows}
    cells = [cell for row in rows for cell in row.filled[1:] if cell not in nodes]
    items = [item for cell in filter(_is_a_list, cells) for item in _items(cell)]
    bracketed = all(cell[0] + cell[-1] == "[]" for cell in cells)
    if not items or (any(map(_is_a_list, nodes)) and not bracketed):
        return False
    numbered = all(map(str.isdecimal, [*nodes, *items]))
    return numbered or 2 * _count_among(items, nodes) >= len(items)


def _is_a_list(field: str) -> bool:
    return _items(field) != [field]


def _count_among(items: list[str], nodes: set[str]) -> int:
    return sum(item in nodes for item in items)


def _has_colons(source: Source) -> bool:
    """Whether the first lines are as ``1: 2 3``, and their colons no part of labels or times."""
    found = [_COLON.fullmatch(text) for _, text in islice(source.content(), SAMPLE)]
    titles = next((i for i, match in enumerate(found[: MAX_TITLE_ROWS + 1]) if match), 0)
    if len(found) > 2 * titles + 1:
        del found[:titles]
    lists = [match.groups() for match in found if match and ":" not in match[2]]
    return bool(lists) and len(lists) == len(found) and _part_nodes_from_lists(lists)


def _part_nodes_from_lists(lines: list[tuple[str, ...]]) -> bool:
    """Whether a gap or a bracket follows each colon, or else mostly nodes that have a line."""
    if all(rest[:1] in " \t[{" for _, rest in lines):
        return True
    nodes = {node for node, _ in lines}
    items = [item for _, rest in lines for item in _items(rest)]
    return len(nodes) == len(lines) and 2 * _count_among(items, nodes) > len(items)


def colon_readings(source: Source) -> list[Reading]:
    """The reading of lines such as ``1: 2 3``, if the file has them."""
    if not _has_colons(source):
        return []
    listings = list(islice(_colon_listings(source.copy()), SAMPLE))
    nodes = {listing.node for listing in listings}
    items = {item for listing in listings for item in listing.neighbours}
    certain = not nodes.isdisjoint(items) or all(map(str.isdecimal, nodes | items))
    return [as_layout("adjlist", certain=certain)]


def read_colon_lists(source: Source) -> RawGraph:
    """Read lines such as ``1: 2 3``."""
    return graph_of(source, "adjlist", _colon_listings(source))


def _colon_listings(source: Source) -> Iterator[Listing]:
    first = None
    previous = 0
    for line, text in source.content():
        found = _COLON.fullmatch(text)
        if found is None and first is None:
            source.note(f"skipped the title in line {line}")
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
    header = table.rows[titles].fields if first > titles else []
    announced = len(header) > 1 and bool(NEIGHBOURS_NAME.fullmatch(plain_name(header[1])))
    if _has_lists_in_one_field(table.rows[first:]):
        return [as_layout("adjlist", certain=announced)]
    if named_ends(header) or not _start_as_lists(table, table.rows[first:]):
        return []
    lists = _lists_of_distinct_nodes(table, first)
    if not lists or not _are_lists(lists):
        return []
    if _list_each_other(lists):
        return [as_layout("adjlist", certain=announced or len(lists) >= _BEYOND_CHANCE)]
    if announced or (_Lists(lists).go_on_with_nodes() and not _is_a_headed_table(table, lists)):
        return [as_layout("adjlist")]
    return []


def _start_as_lists(table: Table, rows: list[Row]) -> bool:
    """Whether the first rows could be lists, and are not plainly edges."""
    if any(not row.fields[0] or row.fields[-1][:1] == "{" for row in rows):
        return False
    sample = [row.filled for row in rows[count_titles(rows) :]]
    if all(len(row) == 2 for row in sample):
        return False
    if len(sample) == 1 and not "".join(sample[0]).isalnum():
        return False  # such as `1-2, 2-3, 3-4`
    _refuse_other_lists(table, sample)
    return _are_lists(sample) and not _are_small_weights(table, sample)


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
    return not any(_is_fraction(x) and x not in nodes for row in lists for x in row[2:])


def _list_each_other(lists: list[list[str]]) -> bool:
    neighbours = {row[0]: set(row[1:]) for row in lists}
    mutual = all(row[0] in neighbours.get(other, ()) for row in lists for other in row[1:])
    mere_loops = all(row[0] in row[1:] for row in lists) and {len(row) for row in lists} == {3}
    return mutual and any(neighbours.values()) and not mere_loops


class _Lists:
    """The evidence on whether the fields after the second are more nodes, or data of an edge."""

    def __init__(self, lists: list[list[str]]) -> None:
        self.lists = lists
        self.widths = set(map(len, lists))
        self.nodes = {row[0] for row in lists}
        self.listed = [label for row in lists for label in row[1:]]
        self.later = {label for row in lists for label in row[2:]}
        self.has_loops = any(row[0] in row[1:] for row in lists)

    def go_on_with_nodes(self) -> bool:
        if 1 in self.widths or len(self.widths) > 2:
            return True
        if not self.later:
            return False
        if not all(map(is_number, self.later)):
            return self._later_text_is_nodes()
        gapless = are_gapless(self.nodes.union(self.listed))
        if len(self.widths) > 1:
            return gapless or self._later_are_ends_too()
        if gapless and self._are_wide():
            return True
        return not self.has_loops and self._are_children_or_nearest(gapless)

    def _are_wide(self) -> bool:
        return min(self.widths) > 3 and not self.has_loops

    def _later_are_ends_too(self) -> bool:
        return any(label in self.later for row in self.lists for label in row[:2])

    def _later_text_is_nodes(self) -> bool:
        if self._are_wide() and all(row[1:] == self.lists[0][1:] for row in self.lists):
            return not any(map(is_number, self.listed))  # a complete bipartite graph
        like_lists = len(self.widths) > 1 or self._are_wide()
        return self._later_are_ends_too() and (like_lists or not self.nodes.isdisjoint(self.listed))

    def _are_children_or_nearest(self, gapless: bool) -> bool:
        """Whether rows of one width list the children in a tree, or the nearest neighbours."""
        if gapless and len(set(self.listed)) == len(self.listed):
            return len(self.lists) > 2 and not self.nodes.isdisjoint(self.later)
        # Small weights are nodes too, but only a few of them.
        most_nodes = self.later <= self.nodes and 2 * len(self.later) > len(self.nodes)
        a_path = all(row[1] == below[0] for row, below in pairwise(self.lists))
        return most_nodes and not a_path and len(self.lists) >= 2 * _BEYOND_CHANCE


def read_sif(source: Source) -> RawGraph:
    """Read Cytoscape's SIF. Tabs separate the fields if there are any, and otherwise spaces do."""
    separator = "\t" if "\t" in source.text else SPACE
    listings = (_sif_listing(source, row) for row in Scanner(source, separator).rows())
    source.note(Carried.RELATIONS)
    return graph_of(source, "sif", listings)


def _sif_listing(source: Source, row: Row) -> Listing:
    fields = row.filled
    if len(fields) == 2:
        cause = f"expected a node, a relation and a neighbour, not {quote(fields)}"
        raise source.error(row.line, cause)
    source.hand_on(fields[1] for _ in fields[2:])
    return Listing(row.line, fields[0], fields[2:])


def sif_readings(table: Table) -> list[Reading]:
    """The reading as SIF, if the second field of each row is a relation and no node."""
    rows = [row.filled for row in table.rows]
    if table.separator not in (SPACE, "\t") or 2 in map(len, rows):
        return []
    relations = {relation for row in rows for relation in row[1:2]}
    tails = {row[0] for row in rows}
    heads = {label for row in rows for label in row[2:]}
    if not _are_relations(relations, tails, heads):
        return []
    if all(map(_RELATION.fullmatch, relations)):
        return [as_layout("sif", certain=not any(map(_is_fraction, heads)))]
    # Rows of one width, perhaps below a shorter header, are left to --columns.
    regular = len(set(map(len, rows[1:]))) <= 1 and len(rows[0]) <= len(rows[-1])
    return [] if regular or tails.isdisjoint(heads) else [as_layout("sif")]


def _are_relations(fields: set[str], tails: set[str], heads: set[str]) -> bool:
    """Whether fields are text that names no node, and what follows them is no weights."""
    weights = any(map(is_number, heads)) and not any(map(is_number, tails))
    is_text = bool(fields) and not any(map(is_number, fields))
    return is_text and fields.isdisjoint(tails | heads) and not weights


def _is_fraction(field: str) -> bool:
    return "." in field and is_number(field)
