"""Telling the title and the header of an edge table from its edges, and finding the two ends."""

import re
from itertools import combinations
from typing import NamedTuple

from ...support.errors import quote
from ..source import Source
from .rows import Row, is_number

MAX_TITLE_ROWS = 10

_ENDS = (
    ("source", "target"),
    ("source", "destination"),
    ("source", "dest"),
    ("from", "to"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("src", "trg"),
    ("src", "target"),
    ("origin", "destination"),
    ("origin", "dest"),
    ("sender", "receiver"),
    ("sender", "recipient"),
    ("ego", "alter"),
)
_LIKELY_ENDS = (("start", "end"), ("head", "tail"), ("parent", "child"), ("u", "v"), ("i", "j"))
_FILLER = re.compile(r"(?:nodes?|vertex|id|name|label|escaped)+$|^(?:node|vertex|id)(?=..)")
_NODE_WORD = re.compile(
    r"(?:nodes?|vertex|id|name|user|person|friend|follower|followee|neighbou?r|actor|author"
    r"|gene|protein|item|member|character|partner)(?:id|name)?[12ab]?"
)
_EDGE_WORD = re.compile(
    r"|unnamed\d*|(?:edge)?(?:id|index|key|label|type|weights?)|w|value|count|score|rating|sign"
    r"|cost|length|distance|capacity|time|timestamp|date|year|colou?r|relation|interaction|notes?"
)


class Layout(NamedTuple):
    """The rows from ``first`` on are edges, whose ends are in the columns ``ends``."""

    first: int
    ends: tuple[int, int]
    header: Row | None = None


def plain_word(field: str) -> str:
    """A column's name in lower case, without spaces and punctuation."""
    return "".join(filter(str.isalnum, field.casefold()))


def named_ends(fields: list[str]) -> tuple[int, int] | None:
    """The columns with names that only a header has, such as source and target."""
    words = [plain_word(field) for field in fields]
    return _pair(words, _ENDS) or _pair([_FILLER.sub("", word[:40]) for word in words], _ENDS)


def _pair(words: list[str], pairs: tuple[tuple[str, str], ...]) -> tuple[int, int] | None:
    for one, other in pairs:
        if words.count(one) == words.count(other) == 1:
            return words.index(one), words.index(other)
    return None


def find_layout(source: Source, rows: list[Row], format: str, header: bool | None) -> Layout:
    """The layout that the first rows show. ``header`` is the user's word on the first row."""
    if header is False:
        return Layout(0, _first_two(rows))
    for i, row in enumerate(rows[: MAX_TITLE_ROWS + 1]):
        ends = named_ends(row.fields)
        if ends and max(ends) < max(len(other.fields) for other in rows[i + 1 :] or [row]):
            _require_titles(source, rows[:i], rows[i + 1 :])
            return Layout(i + 1, ends, row)
    i = 0
    while i < min(MAX_TITLE_ROWS, len(rows) - 1) and _is_title(rows[i], rows[i + 1 :]):
        i += 1
    top, below = rows[i], rows[i + 1 :]
    if header:
        return Layout(i + 1, _guessed_ends(top) or _first_two(below or rows), top)
    if not _is_header(source, top, below, format):
        return Layout(i, _first_two(rows[i:]))
    if ends := _guessed_ends(top):
        return Layout(i + 1, ends, top)
    raise source.error(
        top.line,
        f"which columns of {quote(top.fields)} are the ends of an edge? Name them source and "
        f"target, or give --format {format}-header to take the first two",
    )


def _filled(row: Row) -> list[str]:
    return [field for field in row.fields if field]


def _first_two(rows: list[Row]) -> tuple[int, int]:
    """The first two columns that are not empty throughout."""
    used = sorted({i for row in rows for i, field in enumerate(row.fields) if field})
    return (used[0], used[1]) if len(used) > 1 else (0, 1)


def _shape(field: str) -> str:
    """What ``n1`` shares with ``n27``, ``a`` with ``b``, and ``nodeA`` with ``nodeB``."""
    lettered = re.sub(r"(?<![^\W_])[^\W\d_]$|(?<=[a-z])[A-Z]$", "a", field)
    return re.sub(r"\d+", "0", lettered)


def _resembles(fields: list[str], rows: list[Row]) -> bool:
    shapes = {_shape(field) for row in rows for field in _filled(row)[:2]}
    return any(_shape(field) in shapes for field in fields)


def _require_titles(source: Source, above: list[Row], below: list[Row]) -> None:
    widths = {len(_filled(row)) for row in below}
    for row in above:
        fields = _filled(row)
        alike = all(_resembles([field], below) for field in fields[:2])
        if len(fields) in widths and alike:
            raise source.error(row.line, "this looks like an edge, but a header follows it")


def _is_title(row: Row, below: list[Row]) -> bool:
    """Whether a row is some words that fit neither as a header nor as an edge."""
    fields = _filled(row)
    words = " ".join(fields).split()
    if not any(map(str.isalpha, words[0])) or _resembles(words[:1], below):
        return False
    if len(fields) == 1:
        names = [plain_word(field) for field in below[0].fields[:2]]
        if len(names) == 2 and all(map(_NODE_WORD.fullmatch, names)):
            return not _resembles(below[0].fields, below[1:]) or len(words) > 1
        return len(words) > 1 or _is_text_over_numbers(below[0], below[1:])
    numeric = all(is_number(field) for field in _filled(below[-1])[:2])
    wider = all(len(fields) > len(other.fields) for other in below[-2:])
    return numeric and wider and not any(map(is_number, fields[:2]))


def _is_text_over_numbers(top: Row, below: list[Row]) -> bool:
    """Whether a row without numbers has words over the first two or a later numeric column."""
    if not below or any(map(is_number, top.fields)) or len(_filled(top)) < 2:
        return False
    numeric = [
        any(map(str.isalpha, name)) and all(is_number(row.fields[i]) for row in below)
        for i, name in enumerate(top.fields[: min(len(row.fields) for row in below)])
    ]
    return any(numeric)


def _is_header(source: Source, top: Row, below: list[Row], format: str) -> bool:
    fields = _filled(top)
    words = [plain_word(field) for field in fields]
    if not below or len(fields) < 2 or any(map(is_number, fields)) or fields[-1][0] == "{":
        return False
    measured = len(fields) > 2 and any(word and _EDGE_WORD.fullmatch(word) for word in words)
    resembles = _resembles(fields[:2], below)
    if _is_text_over_numbers(top, below) and (measured or not resembles):
        return True
    if resembles:
        return False
    if measured or _pair(words, _LIKELY_ENDS) or all(map(_NODE_WORD.fullmatch, words[:2])):
        return True
    if any(_occurs(field, source.text[top.end - 1 :], format) for field in fields[:2]):
        return False
    if format == "edgelist":
        source.notes.append(f"read line {top.line}, {quote(fields)}, as an edge, not a header")
        return False
    raise source.error(
        top.line,
        f"is {quote(fields)} a header or an edge? Its names occur nowhere else: "
        f"give --format {format}-header or --format {format}-no-header",
    )


def _occurs(field: str, text: str, format: str) -> bool:
    """Whether the text has this field as a whole."""
    edge = r'[\s"|]' if format == "edgelist" else r'[\n\t,;|"]'
    word = re.escape(field)
    before = rf"(?:(?<={edge}{word})|(?<={edge} {word}))"  # the word first, for a fast search
    return re.search(rf"{word}{before} *+{edge}", text) is not None


def _guessed_ends(header: Row) -> tuple[int, int] | None:
    """The two columns that are left, or are named as a pair, once weights and such are out."""
    words = [plain_word(field) for field in header.fields]
    if len(_filled(header)) == 2 and not {"weight", "value", "count"}.intersection(words):
        return _first_two([header])
    left = [i for i, word in enumerate(words) if not _EDGE_WORD.fullmatch(word)]
    if len(left) == 2:
        return left[0], left[1]
    twins = [
        (i, j)
        for i, j in combinations(left[:100], 2)
        if words[i][:-1] == words[j][:-1]
        and words[i][-1] + words[j][-1] in ("12", "21", "ab", "ba")
    ]
    return twins[0] if len(twins) == 1 else _pair(words, _LIKELY_ENDS)
