"""Telling which character separates the fields of a table."""

import re
from itertools import islice

from ...support.errors import quote
from ..source import Source
from .rows import NUMBER, SPACE, Scanner

_SAMPLE = 200
_DELIMITERS = "\t;,|"
_ANNOUNCED = re.compile(r'"?sep=([\t;,|])"?[\t;,|]*\n', re.IGNORECASE)  # as spreadsheets write
_GROUPS = re.compile(r'"[^"]*+"|(?<=\s)\{.*|\([^()]*+\)|\s#\s.*')
_NUMBERS = re.compile(r"[-+.\deE]++(?:\s++[-+.\deE]++)++")
_DECIMAL_COMMAS = re.compile(rf"[^\s,]++\s++[^\s,]++(?:\s++{NUMBER})++")


def scanner_for(source: Source, format: str | None = None) -> Scanner:
    """A scanner with the separator that most of the first rows have.

    ``format`` (``csv`` or ``tsv``) decides where two separators are equally likely.
    """
    if announced := _ANNOUNCED.match(source.text):
        return Scanner(source, announced[1], announced.end())
    content = ((n, line) for n, line, _ in source.lines() if line and line[0] not in "#%")
    sample = list(islice(content, _SAMPLE))
    lines = [_GROUPS.sub("x", line[:2000]) for _, line in sample]
    counts = {mark: sum(mark in line for line in lines) for mark in _DELIMITERS}
    tied = [mark for mark in _DELIMITERS if counts[mark] == max(counts.values())]
    rows = [line for line in lines if tied[0] in line]
    # A few title lines may outnumber the rows of a tiny table, but never follow them.
    if not rows or (2 * len(rows) < len(lines) and (len(rows) < 2 or lines[-len(rows) :] != rows)):
        return Scanner(source, SPACE)
    if tied[0] == "\t":
        mixed = any(SPACE in line and _NUMBERS.fullmatch(line) for line in lines)
        padded = all(not re.search(r"\S +\S", line) for line in lines)
        if mixed and not padded:
            return Scanner(source, SPACE)
        return Scanner(source, "\t")
    if tied == [","] and format != "csv" and all(map(_DECIMAL_COMMAS.fullmatch, rows)):
        return Scanner(source, SPACE)
    fitting = [mark for mark in tied if all(_splits_cleanly(row, mark, tied) for row in rows)]
    if len(fitting) == 1:
        return Scanner(source, fitting[0])
    if format == "csv" and "," in tied:
        return Scanner(source, ",")
    number, line = sample[lines.index(rows[0])]
    cause = f"either {tied[0]!r} or {tied[1]!r} could separate the fields of {quote(line)}"
    raise source.error(number, f"{cause}: quote the labels, or add a header row")


def _splits_cleanly(line: str, mark: str, rivals: list[str]) -> bool:
    """Whether no rival separator is left in the first two fields, except as in ``Lee, Ann``."""
    labels = "".join(line.split(mark)[:2]).replace(", ", "")
    return not any(rival in labels for rival in rivals)
