"""Colourings, from a table of nodes and colours or from a node attribute."""

import re
from collections.abc import Callable, Sequence
from decimal import Decimal

import numpy as np

from ..model.graph import Array, Graph, is_missing
from ..support.errors import InputError, quote
from ..support.files import StrPath
from .archives import read_source
from .escapes import MARK, unescape
from .labels import appearance, index_for_reading
from .source import Source
from .tables.column_names import COLOUR_COLUMNS, NODE_COLUMNS, plain_name
from .tables.header import MAX_TITLE_ROWS
from .tables.rows import Row, is_counter, is_number
from .tables.separator import scanner_for

_MISSING = ("", "na", "n/a", "#n/a", "nan", "<na>", "null", "none", "?", "-")
_TRUTH = {"false": Decimal(0), "true": Decimal(1)}


def read_colours(path: StrPath, graph: Graph) -> Array:
    """The colours in a table with a row for each node, as an array of 0 and 1.

    0 and 1 are themselves. Of two other values, the lower number or else the first word in
    alphabetical order is 0.

    Parameters
    ----------
    path
        The file, or ``-`` for standard input.
    graph
        The graph whose nodes the file names.

    Examples
    --------
    >>> from pathlib import Path
    >>> _ = Path("teams.csv").write_text("node,colour\\n0,red\\n1,blue\\n2,red\\n")
    >>> sb.formats.read_colours("teams.csv", sb.graph("path:3")).tolist()
    [1, 0, 1]
    """
    source = read_source(path)
    index = index_for_reading(graph)
    rows = list(scanner_for(source).rows())
    if not rows and graph.n:
        raise source.error(None, "there are no colours here")
    header, rows = _split_header(rows, index)
    if any(field.endswith(MARK) for field in header):
        rows = [row._replace(fields=[unescape(field) for field in row.fields]) for row in rows]
    node_column, colour_column = _columns(source, header, rows, index)
    values = [""] * graph.n
    lines = [0] * graph.n
    for line, fields, *_ in rows:
        if len(fields) <= max(node_column, colour_column):
            raise source.error(line, f"expected a node and its colour, not {quote(fields)}")
        label = fields[node_column]
        value = fields[colour_column]
        if label not in index:
            raise source.error(line, f"node {quote(label)} is not in the graph")
        v = index[label]
        if lines[v] and _meaning(values[v]) != _meaning(value):
            cause = f"has colour {quote(value)}, but {quote(values[v])} in line {lines[v]}"
            raise source.error(line, f"node {quote(label)} {cause}")
        values[v] = value
        lines[v] = line
    return two_colours(graph, values, lambda v, cause: source.error(lines[v] or None, cause))


def attribute_colours(graph: Graph, name: str) -> Array:
    """The colours in a node attribute, mapped to 0 and 1 as by ``read_colours``.

    Parameters
    ----------
    graph
        A graph with node attributes.
    name
        The attribute, which must have at most two values.

    Examples
    --------
    >>> int(sb.formats.attribute_colours(sb.graph("karate"), "club").sum())
    17
    """
    alike = [key for key in graph.attributes if key.casefold() == str(name).casefold()]
    if name not in graph.attributes and len(alike) != 1:
        known = ", ".join(map(quote, graph.attributes))
        choice = f"choose from {known}" if known else "this graph has none"
        raise InputError(f"there is no node attribute {quote(name)}: {choice}")
    column = graph.attributes[name if name in graph.attributes else alike[0]]
    values = ["" if is_missing(value) else str(value).strip() for value in column]
    return two_colours(
        graph, values, lambda _, cause: InputError(f"attribute {quote(name)}: {cause}")
    )


def _split_header(rows: list[Row], index: dict[str, int]) -> tuple[list[str], list[Row]]:
    """The header, if there is one below any titles, and the rows of nodes."""
    if header := _header_of_a_tool(rows, index):
        return header, rows[1:]
    for i, row in enumerate(rows[: MAX_TITLE_ROWS + 1]):
        words = {plain_name(field) for field in row.fields}
        named = words.intersection(NODE_COLUMNS) and words.intersection(COLOUR_COLUMNS)
        if named and not any(_is_entry(above, rows[i + 1 :], index) for above in rows[:i]):
            return row.fields, rows[i + 1 :]
    most = min(MAX_TITLE_ROWS + 1, len(rows) - 1)
    i = 0
    while i < most and not _is_entry(rows[i], rows[i + 1 :], index):
        i += 1
    return (rows[i - 1].fields if i else []), rows[i:]


def _header_of_a_tool(rows: list[Row], index: dict[str, int]) -> list[str] | None:
    """A first row as pandas and R write it: the numbers of the columns, or no name for an index."""
    if len(rows) < 2:
        return None
    top = rows[0].fields
    below = rows[1:]
    if not top[0] and all(row.fields[0] for row in below):
        return top
    if top[0] not in index and len(rows) == len(set(index.values())) + 1:
        if all(len(row.fields) == len(top) + 1 for row in below):
            return ["", *top]
        if is_counter(top) and top[0] == "0":
            return top
    # Where 0 is a node, `0,1` is a header only if every node has its row without it.
    if top == ["0", "1"] and len({row.fields[0] for row in below}) == len(set(index.values())):
        return top
    return None


def _is_entry(row: Row, below: list[Row], index: dict[str, int]) -> bool:
    """Whether a row is shaped like the last and holds a node, a number or a colour from below."""
    fields = [field for field in row.fields if field]
    if len(fields) == 1:
        return fields[0] in index
    if below and len(fields) > sum(map(bool, below[-1].fields)):
        return fields[0] in index or " ".join(fields[:-1]) in index
    seen = {field for other in below[-100:] for field in other.fields}
    return any(field in index or field in seen or is_number(field) for field in fields)


def _columns(
    source: Source, header: list[str], rows: list[Row], index: dict[str, int]
) -> tuple[int, int]:
    """The column that names the most nodes, and the other one or the one named as colours."""
    used = sorted({i for row in rows for i, field in enumerate(row.fields) if field})
    words = [plain_name(field) for field in header]
    named = [i for i, word in enumerate(words) if word in COLOUR_COLUMNS]
    if len(used) < 2:
        return 0, 1
    if len(used) == 3 and words[:1] == [""] and is_counter([row.fields[0] for row in rows]):
        used = used[1:] if not named else used  # an index before the nodes and their colours
    if len(used) > 2 and len(named) != 1:
        row = max(rows, key=lambda row: sum(map(bool, row.fields)))
        cause = f"expected a node and its colour, not {quote(row.fields)}"
        fix = "quote labels with spaces, or name the columns node and colour in a header"
        raise source.error(row.line, f"{cause}: {fix}")

    def fit(i: int) -> tuple[int, bool, int]:
        """How many nodes a column names, whether it is more than an index, and its name's rank."""
        column = {row.fields[i] for row in rows if i < len(row.fields)}
        name = words[i] if i < len(words) else ""
        rank = -NODE_COLUMNS.index(name) if name in NODE_COLUMNS else -len(NODE_COLUMNS)
        return len(index.keys() & column), bool(name), rank

    if len(named) == 1:
        return max((i for i in used if i != named[0]), key=fit), named[0]
    node = max(used, key=fit)
    return node, next(i for i in used if i != node)


def _meaning(value: str) -> Decimal | str:
    """A number by its value, and a word in lower case."""
    if is_number(value) and not re.search(r"[eE][-+]?\d{5}", value):
        return Decimal(value.replace(",", ".").replace("−", "-"))
    word = appearance(value).casefold()
    return _TRUTH.get(word, word)


def two_colours(
    graph: Graph, values: Sequence[str], refusal: Callable[[int, str], InputError]
) -> Array:
    """Values as 0 and 1. ``refusal`` makes the error from a node's index and the cause."""
    meanings = {value: _meaning(value) for value in dict.fromkeys(values)}
    spellings: dict[Decimal | str, str] = {}
    for value, meaning in meanings.items():
        spellings.setdefault(meaning, value)
        if meaning in _MISSING or len(spellings) > 2:
            v = values.index(value)
            node = f"node {quote(graph.labels[v])}"
            if meaning in _MISSING:
                raise refusal(v, f"{node} has no colour")
            first, second, third = map(quote, spellings.values())
            raise refusal(v, f"{node} has a third colour, {third}, after {first} and {second}")
    one_word = len(spellings) == 1 and isinstance(next(iter(spellings)), str)
    if one_word and len(meanings) > 1:
        first, second, *_ = meanings
        cause = f"are {quote(first)} and {quote(second)} one colour or two? Use 0 and 1"
        raise refusal(values.index(second), cause)
    order = sorted(spellings, key=lambda meaning: (isinstance(meaning, str), meaning))
    if set(order) <= {0, 1}:
        order = [Decimal(0), Decimal(1)]
    colour = {value: order.index(meaning) for value, meaning in meanings.items()}
    return np.array([colour[value] for value in values], dtype=np.int8)
