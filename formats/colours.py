"""Colourings, from a table of nodes and colours or from a node attribute."""

import re
from collections.abc import Callable, Sequence
from decimal import Decimal

import numpy as np

from ..model.graph import Array, Graph
from ..support.errors import InputError, quote
from ..support.files import StrPath
from .escapes import MARK, unescape
from .labels import appearance, index_for_reading
from .source import Source, read_source
from .tables.header import MAX_TITLE_ROWS, plain_word
from .tables.rows import Row, is_number
from .tables.separator import scanner_for

_NODE_COLUMNS = ("node", "nodeescaped", "nodeid", "vertex", "name", "id", "label")
_COLOUR_COLUMNS = ("colour", "color", "colours", "colors", "state", "opinion")
_MISSING = ("", "na", "n/a", "#n/a", "nan", "null", "none", "?", "-")
_TRUTH = {"false": Decimal(0), "true": Decimal(1)}


def read_colours(path: StrPath, graph: Graph) -> Array:
    """The colours in a table with a row for each node, as an array of 0 and 1.

    0 and 1 are themselves. Of two other values, the lower number or else the first word in
    alphabetical order is 0.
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
    values, lines = [""] * graph.n, [0] * graph.n
    for line, fields, *_ in rows:
        if len(fields) <= max(node_column, colour_column):
            raise source.error(line, f"expected a node and its colour, not {quote(fields)}")
        label, value = fields[node_column], fields[colour_column]
        if label not in index:
            raise source.error(line, f"node {quote(label)} is not in the graph")
        v = index[label]
        if lines[v] and _meaning(values[v]) != _meaning(value):
            cause = f"has colour {quote(value)}, but {quote(values[v])} in line {lines[v]}"
            raise source.error(line, f"node {quote(label)} {cause}")
        values[v], lines[v] = value, line
    return _two_colours(graph, values, lambda v, cause: source.error(lines[v] or None, cause))


def attribute_colours(graph: Graph, name: str) -> Array:
    """The colours in a node attribute, mapped to 0 and 1 as by ``read_colours``."""
    alike = [key for key in graph.attributes if key.casefold() == str(name).casefold()]
    if name not in graph.attributes and len(alike) != 1:
        known = ", ".join(map(quote, graph.attributes))
        choice = f"choose from {known}" if known else "this graph has none"
        raise InputError(f"there is no node attribute {quote(name)}: {choice}")
    column = graph.attributes[name if name in graph.attributes else alike[0]]
    values = ["" if value is None else str(value).strip() for value in column]
    return _two_colours(
        graph, values, lambda _, cause: InputError(f"attribute {quote(name)}: {cause}")
    )


def _split_header(rows: list[Row], index: dict[str, int]) -> tuple[list[str], list[Row]]:
    """The header, if there is one below any titles, and the rows of nodes."""
    for i, row in enumerate(rows[: MAX_TITLE_ROWS + 1]):
        words = {plain_word(field) for field in row.fields}
        named = words.intersection(_NODE_COLUMNS) and words.intersection(_COLOUR_COLUMNS)
        if named and not any(_is_entry(above, rows[i + 1 :], index) for above in rows[:i]):
            return row.fields, rows[i + 1 :]
    i = 0
    while i < min(MAX_TITLE_ROWS + 1, len(rows) - 1) and not _is_entry(
        rows[i], rows[i + 1 :], index
    ):
        i += 1
    return (rows[i - 1].fields if i else []), rows[i:]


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
    words = [plain_word(field) for field in header]
    named = [i for i, word in enumerate(words) if word in _COLOUR_COLUMNS]
    if len(used) < 2:
        return 0, 1
    if len(used) > 2 and len(named) != 1:
        row = max(rows, key=lambda row: sum(map(bool, row.fields)))
        cause = f"expected a node and its colour, not {quote(row.fields)}"
        fix = "quote labels with spaces, or name the columns node and colour in a header"
        raise source.error(row.line, f"{cause}: {fix}")

    def fit(i: int) -> tuple[int, int]:
        column = {row.fields[i] for row in rows if i < len(row.fields)}
        name = words[i] if i < len(words) else ""
        rank = _NODE_COLUMNS[::-1].index(name) if name in _NODE_COLUMNS else -1
        return len(index.keys() & column), rank

    candidates = [i for i in used if [i] != named and (words[i : i + 1] != [""] or len(used) == 2)]
    node = max(candidates or used, key=fit)
    return node, named[0] if len(named) == 1 else next(i for i in used if i != node)


def _meaning(value: str) -> Decimal | str:
    """A number by its value, and a word in lower case."""
    if is_number(value) and not re.search(r"[eE][-+]?\d{5}", value):
        return Decimal(value.replace(",", ".").replace("−", "-"))
    word = appearance(value).casefold()
    return _TRUTH.get(word, word)


def _two_colours(
    graph: Graph, values: Sequence[str], refusal: Callable[[int, str], InputError]
) -> Array:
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
    if len(spellings) == 1 < len(meanings) and isinstance(next(iter(spellings)), str):
        first, second, *_ = meanings
        cause = f"are {quote(first)} and {quote(second)} one colour or two? Use 0 and 1"
        raise refusal(values.index(second), cause)
    order = sorted(spellings, key=lambda meaning: (isinstance(meaning, str), meaning))
    if set(order) <= {0, 1}:
        order = [Decimal(0), Decimal(1)]
    colour = {value: order.index(meaning) for value, meaning in meanings.items()}
    return np.fromiter(map(colour.__getitem__, values), np.int8, len(values))
