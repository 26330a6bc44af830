"""Telling which character separates the fields of a table."""

import re
from itertools import islice

from ...support.errors import quote
from ..options import Reading, Told
from ..source import Source
from .rows import NUMBER, SPACE, Scanner

_SAMPLE = 200  # lines
_SAMPLE_WIDTH = 2000  # characters
_DELIMITERS = "\t;,|"
_ANNOUNCED = re.compile(r'"?sep=([\t;,|])"?[\t;,|]*\n', re.IGNORECASE)  # as spreadsheets write
_GROUPS = re.compile(r'"[^"]*+"|(?<=\s)\{.*|\([^()]*+\)|\s#\s.*')
_NUMBERS = re.compile(r"[-+.\deE]++(?:\s++[-+.\deE]++)++")
_DECIMAL_COMMAS = re.compile(rf"[^\s,]++\s++[^\s,]++(?:\s++{NUMBER})++")
_SEMICOLONS_AND_DECIMAL_COMMAS = re.compile(rf"[^;]*+(?:;{NUMBER}){{2,}}+;?")


def scanner_for(source: Source, format: str | None = None, separator: str | None = None) -> Scanner:
    """A scanner with the given separator, or else the one that most of the first rows have.

    The format ``csv`` decides for the comma where another separator is as likely.
    """
    if source.container == "xlsx":
        return Scanner(source, ",")
    if announced := _ANNOUNCED.match(source.text):
        return Scanner(source, separator or announced[1], announced.end())
    return Scanner(source, separator or _likely_separator(source, format))


def _likely_separator(source: Source, format: str | None) -> str:
    sample = list(islice(source.content(), _SAMPLE))
    lines = [_GROUPS.sub("x", line[:_SAMPLE_WIDTH]) for _, line in sample]
    counts = {mark: sum(mark in line for line in lines) for mark in _DELIMITERS}
    tied = [mark for mark in _DELIMITERS if counts[mark] == max(counts.values())]
    rows = [line for line in lines if tied[0] in line]
    if not _are_the_table(rows, lines, tied[0]):
        return SPACE
    if tied[0] == "\t":
        return SPACE if _mix_tabs_and_spaces(lines) else "\t"
    if mark := _fitting_mark(rows, tied, csv=format == "csv"):
        return mark
    number, line = sample[lines.index(rows[0])]
    cause = f"either {tied[0]!r} or {tied[1]!r} could separate the fields of {quote(line)}"
    readings = [Reading(f"fields between {mark!r}", Told(separator=mark)) for mark in tied]
    raise source.doubt(number, cause, *readings)


def _mix_tabs_and_spaces(lines: list[str]) -> bool:
    between_numbers = any(SPACE in line and _NUMBERS.fullmatch(line) for line in lines)
    return between_numbers and any(re.search(r"\S +\S", line) for line in lines)


def _fitting_mark(rows: list[str], tied: list[str], *, csv: bool) -> str | None:
    """Which of the most frequent marks is the separator. A comma may be a decimal one."""
    if tied == [","] and not csv and all(map(_DECIMAL_COMMAS.fullmatch, rows)):
        return SPACE
    fitting = [mark for mark in tied if all(_splits_cleanly(row, mark, tied) for row in rows)]
    if len(fitting) == 1:
        return fitting[0]
    if set(tied) == {";", ","} and all(map(_SEMICOLONS_AND_DECIMAL_COMMAS.fullmatch, rows)):
        return ";"
    return "," if csv and "," in tied else None


def _are_the_table(rows: list[str], lines: list[str], mark: str) -> bool:
    """Whether the lines that have a separator are most lines, or all below some titles.

    A line of one label, as lists of neighbours have them, speaks for no separator.
    """
    fields = {field.strip() for row in rows for field in row.split(mark)}
    spaced = [line for line in lines if mark not in line and SPACE in line and line not in fields]
    if len(rows) >= len(spaced):
        return bool(rows)
    return len(rows) >= 2 and lines[-len(rows) :] == rows


def _splits_cleanly(line: str, mark: str, rivals: list[str]) -> bool:
    """Whether no rival separator is left in the first two fields, except as in ``Lee, Ann``."""
    labels = "".join(line.split(mark)[:2]).replace(", ", "")
    return not any(rival in labels for rival in rivals)
