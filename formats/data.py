"""Files that spell out lists and dicts: JSON, and Python literals."""

import ast
import json
import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache, partial
from typing import Any

from ..support.errors import InputError
from .advice import read_or_advise
from .labels import in_order, renamed
from .names import MARKED
from .node_link import is_document, is_node_link, read_document, read_node_link, separate_graphs
from .objects import object_graph
from .options import WAY_OUT, Told
from .raw import Builder, RawGraph
from .source import MAX_DEPTH, Source
from .tables.column_names import named_ends

MAX_LITERAL = 10_000_000  # characters: Python's parser needs some 200 bytes for each

_CONTENT = re.compile(r"\S")
_LITERAL_START = re.compile(r"\s*+(?:#.*+\s*+)*+(?:\w++\s*+=\s*+)?(?=\w*+\(?[\[{(])")
_VIEW = re.compile(
    r"(?:\w*View|array|matrix|tensor|dict_items)\((.*?)(?:,\s*dtype=[\w.']++)?\)\s*+", re.DOTALL
)
_NUMPY_SCALAR = re.compile(r"\bnp\.(?:u?int|float)\d++(?=\()")
_PRINTED_ARRAY = re.compile(r"\[\[[-+\d.e\s\[\]]*+")
_MATLAB = re.compile(r"\[([-+\d.e \t,]++(?:[;\n][-+\d.e \t,]*+)++)\];?\s*+")
_ROW = r"[ \t]*+(?:\([^()\n]*+\)|\[[^\[\]\n]*+\]),?[ \t]*+\n"
_A_TUPLE_A_LINE = re.compile(rf"(?:{_ROW}\n*+)++")


def read_json(source: Source, told: Told) -> Iterator[Builder]:
    """For each graph of the file, a function that builds it. Lines of edges are one graph."""
    values = list(_json_values(source, float if told.weights is None else _Written))
    are_records = len(values) > 1 and all(_is_a_record(value) for _, value in values)
    are_edges = len(values) > 1 and all(_is_an_edge(value) for _, value in values)
    if are_records and not told.columns:
        _require_ends(source, values, flat=are_edges)
    if are_records or are_edges:
        values = [(1, [value for _, value in values])]
    for line, value in values:
        for graph in separate_graphs(value):
            yield partial(_graph, source, told, "json", line, graph)


def _is_a_record(value: Any) -> bool:
    """Whether a value is a dict with a plain field, and so no graph of its own."""
    if not isinstance(value, dict) or "format" in value or is_node_link(value):
        return False
    plain = any(not isinstance(part, list | dict) for part in value.values())
    return plain and "graphs" not in value


def _require_ends(source: Source, records: list[tuple[int, Any]], *, flat: bool) -> None:
    """Refuse records that are no edges. A ``flat`` table may have names of its own for the ends."""
    names_ends = cache(named_ends)
    others = [line for line, record in records if not names_ends(tuple(record))]
    if others and not (flat and len(others) == len(records)):
        cause = "this record has no source and target"
        raise source.error(others[0], f"{cause}: JSON Lines must hold only edges, or only graphs")


class _Written(float):
    """A float that prints with the digits that a file gave it."""

    def __init__(self, text: str) -> None:
        self.text = text

    def __str__(self) -> str:
        return self.text


def _json_values(
    source: Source, parse_float: Callable[[str], float] = float
) -> Iterator[tuple[int, Any]]:
    decoder = json.JSONDecoder(parse_float=parse_float)
    line = 1
    start = 0
    end = 0
    while content := _CONTENT.search(source.text, end):
        line += source.text.count("\n", start, content.start())
        start = content.start()
        try:
            value, end = decoder.raw_decode(source.text, start)
        except json.JSONDecodeError as error:
            cause = f"the JSON is damaged or cut short: {error.msg}"
            raise source.error(error.lineno, cause) from None
        except (RecursionError, ValueError):
            raise source.limit(line, "the JSON nests too deeply, or a number is too long") from None
        yield line, value


def is_json(source: Source) -> bool:
    """Whether the text starts with a JSON value, and more than a word."""
    try:
        return isinstance(next(_json_values(source))[1], list | dict)
    except InputError:
        return False


def _is_an_edge(value: Any) -> bool:
    """Whether a value is a flat list or record, and not the first line of a sweep."""
    if isinstance(value, dict):
        return "format" not in value and _is_an_edge(list(value.values()))
    return isinstance(value, list) and not any(isinstance(part, list | dict) for part in value)


def read_literal(source: Source, told: Told) -> Iterator[Builder]:
    """A function that builds the graph of a list or a dict as Python prints it. No code is run."""
    if len(source.text) > MAX_LITERAL:
        raise source.limit(None, f"a Python literal has at most {MAX_LITERAL:,} characters")
    value = literal(source.text)
    if value is None:
        raise source.error(None, "this is no list or dict as Python prints them")
    yield partial(_graph, source, told, "python", None, value)


def literal(text: str) -> object:
    """The value of a Python literal, or of lines with a tuple each. None if it is neither."""
    start = _LITERAL_START.match(text)
    if start is None or len(text) > MAX_LITERAL:
        return None
    text = _NUMPY_SCALAR.sub("", text[start.end() :])
    if _PRINTED_ARRAY.fullmatch(text):
        text = re.sub(r"(?<=[\d.\]])\s++(?=[-\d.\[])", ",", text)
    elif matlab := _MATLAB.fullmatch(text):
        rows = (row.replace(",", " ").split() for row in re.split(r"[;\n]", matlab[1]))
        text = "[" + ",".join(f"[{','.join(row)}]" for row in rows if row) + "]"
    elif text.startswith("{{"):  # Mathematica's lists
        text = text.replace("{", "[").replace("}", "]")
    if view := _VIEW.fullmatch(text):
        text = view[1]
    elif _A_TUPLE_A_LINE.fullmatch(text) and not text.startswith("[("):
        text = "[" + ",".join(line.strip().rstrip(",") for line in text.split("\n") if line) + "]"
    try:
        return ast.literal_eval(text)
    except (SyntaxError, ValueError, TypeError, MemoryError, RecursionError):
        return None


def _graph(source: Source, told: Told, format: str, line: int | None, value: Any) -> RawGraph:
    if is_document(value):
        return read_document(source, line, value)
    _require_shallow(source, line, value)
    if is_node_link(value):
        return read_node_link(source, line, value)

    if told.header is not None or told.separator is not None:
        cause = f"--header and --separator go with a table, and this is {MARKED[format]}"
        raise source.error(line, f"{cause}. {WAY_OUT}")

    def read(options: Told) -> RawGraph:
        with source.at(line):
            return object_graph(value, options)

    raw = read_or_advise(read, told, Told.as_flags)
    # JSON's keys are text and its values numbers, so labels that print alike are one node.
    labels, pairs = renamed(list(map(str, raw.labels)), raw.pairs)
    if not raw.attributes:
        labels, pairs = in_order(labels, pairs)
    notes = [*source.notes, *(note for note in raw.notes if "print alike" not in str(note))]
    return replace(raw, format=format, labels=labels, pairs=pairs, notes=notes)


def _require_shallow(source: Source, line: int | None, value: object) -> None:
    level = [value]
    for _ in range(MAX_DEPTH):
        if any(part is Ellipsis for part in level):
            raise source.error(line, "`...` stands for entries that printing has left out")
        nested = [part for part in level if isinstance(part, dict | list | tuple | set)]
        if not nested:
            return
        level = [x for part in nested for x in (part.values() if isinstance(part, dict) else part)]
    raise source.limit(line, f"lists and dicts nest deeper than the limit of {MAX_DEPTH}")
