"""Splitting text into rows of fields, in bulk wherever the rows are plain."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import groupby, islice, repeat
from typing import NamedTuple

from ...support.errors import quote
from ..source import Source

SPACE = " "
"""The separator that stands for any run of white space."""

NUMBER = r"[-+−]?(?:\d++(?:[.,]\d*+)?|[.,]\d++)(?:[eE][-+]?\d++)?"
MAX_FIELDS = 1_000_000
WIDEST_EDGE = 4  # fields: two ends, a weight and a time

_BLOCK = 1 << 16  # characters that are split at a time
_BULK_WIDTH = 50  # the pattern for wider rows takes longer to compile than it saves
_NUMBER = re.compile(NUMBER)
_QUOTED = r'"((?:[^"]++|"")*+)"'
_GROUP = r"\{[^\n]*+|\([^()\n]{0,200}+\)(?=\s)"  # networkx writes dicts and tuples unquoted
_SPACED_FIELD = re.compile(rf"[^\S\n]*+(?:{_QUOTED}(?=\s)|({_GROUP}|[^\s#]\S*+))")
_SPACED_NUMBERS = re.compile(r" *+\d++(?: ++[-+.\deE]++)++ *+\n")
_COMMENT = re.compile(r"[^\S\n]*+((?:[#%]|//\s)[^\n]*+)\n")
_RULE = re.compile(r"[ \t|+:]*+-{3}[-\t |+:]*+\n")  # under the header, as in Markdown
_SPECIAL = re.compile(r'["#{(]')
_REMARK = re.compile(r"(?:^|\s)#(?:\s|$)")


class Row(NamedTuple):
    """The fields of the row that starts at ``line`` and lies at ``text[start:end]``."""

    line: int
    fields: list[str]
    start: int
    end: int

    @property
    def filled(self) -> list[str]:
        """The fields that are not empty."""
        return [field for field in self.fields if field]


class Block(NamedTuple):
    """Rows of one width on consecutive lines from ``line``, with their fields in one list."""

    line: int
    width: int
    fields: list[str]

    def column(self, index: int) -> list[str]:
        """The field at ``index`` of each row."""
        return self.fields[index :: self.width]

    def values(self, index: int) -> Iterator[str | None]:
        """The field at ``index`` of each row, or None if the rows are shorter."""
        if index >= self.width:
            return repeat(None, len(self.fields) // self.width)
        return islice(self.fields, index, None, self.width)

    def rows(self) -> Iterator[list[str]]:
        """The fields of each row."""
        for start in range(0, len(self.fields), self.width):
            yield self.fields[start : start + self.width]

    def line_of_row(self, row: int) -> int:
        """The line of a row of the block."""
        return self.line + row

    def line_of(self, position: int) -> int:
        """The line of the field at this position of ``fields``."""
        return self.line + position // self.width

    def runs(self, kind_of: Callable[[str], str]) -> Iterator[tuple[str, "Block"]]:
        """The block in parts, within which the first fields are of one kind."""
        row = 0
        for kind, run in groupby(self.column(0), kind_of):
            end = row + len(list(run))
            fields = self.fields[row * self.width : end * self.width]
            yield kind, Block(self.line + row, self.width, fields)
            row = end


def used_columns(rows: list[Row]) -> list[int]:
    """The columns that are not empty throughout."""
    return sorted({i for row in rows for i, field in enumerate(row.fields) if field})


def is_number(text: str) -> bool:
    """Whether a field is a number, with a decimal point or comma."""
    return _NUMBER.fullmatch(text) is not None


def value_of(number: str) -> float:
    """The value of a field that is a number. Whole numbers of up to 30 digits are exact."""
    if number.isdecimal() and len(number) <= 30:
        return int(number)
    return float(number.replace(",", ".").replace("−", "-"))


def is_counter(fields: Sequence[str]) -> bool:
    """Whether the fields count up from 0 or from 1, as an index does."""
    if not fields or fields[0] not in ("0", "1"):
        return False
    return all(field == str(i) for i, field in enumerate(fields, int(fields[0])))


class Scanner:
    """Reads rows from an offset on. It passes over empty rows, and collects ``comments``."""

    def __init__(self, source: Source, separator: str, start: int = 0) -> None:
        self.source = source
        self.separator = separator
        self.comments: list[tuple[int, str]] = []
        self._offset = start
        self._line = source.line_at(start)

    def rows(self) -> Iterator[Row]:
        """The remaining rows, one by one."""
        text = self.source.text
        split = self._split_spaced if self.separator == SPACE else self._split_delimited
        while self._offset < len(text):
            line = self._line
            start = self._offset
            if comment := _COMMENT.match(text, start):
                self.comments.append((line, comment[1]))
                fields: list[str] = []
                end = comment.end()
            else:
                fields, end = self._split_simple(text, start) or split(text, start)
            if start == 0 and (rule := _RULE.match(text, end)):
                end = rule.end()
            self._line += text.count("\n", start, end)
            self._offset = end
            if any(fields):
                yield Row(line, fields, start, end)

    def blocks(self, *, whole_dicts: bool = False) -> Iterator[Block]:
        """The remaining rows in blocks: each row, and then the plain ones as wide as it.

        A dict that ends a plain row is read as ``{}``, unless ``whole_dicts`` are wanted.
        """
        text = self.source.text
        for row in self.rows():
            width = len(row.fields)
            yield Block(row.line, width, row.fields)
            with_dict = self.separator == SPACE and width > 2 and row.fields[-1].startswith("{")
            if width > _BULK_WIDTH or (with_dict and whole_dicts):
                continue
            plain = _plain_rows(self.separator, width, with_dict)
            while run := plain.match(text, self._offset, self._offset + _BLOCK):
                fields = self._split_plain(run[0], with_dict)
                yield Block(self._line, width, fields)
                self._line += len(fields) // width
                self._offset = run.end()

    def _split_simple(self, text: str, offset: int) -> tuple[list[str], int] | None:
        """A line without quotes, groups or remarks, as the long rows of a matrix are."""
        end = text.index("\n", offset)
        line = text[offset:end]
        if len(line) >= MAX_FIELDS or _SPECIAL.search(line):
            return None
        if self.separator == SPACE:
            return line.split(), end + 1
        if self.separator not in line:
            return None
        return [field.strip() for field in line.split(self.separator)], end + 1

    def _split_plain(self, run: str, with_dict: bool) -> list[str]:
        if with_dict:
            run = re.sub(r"\{.*", "{}", run)
        run = run.replace('"', "")
        if self.separator == SPACE:
            return run.split()
        fields = run[:-1].replace("\n", self.separator).split(self.separator)
        return list(map(str.strip, fields)) if " " in run else fields

    def _split_spaced(self, text: str, offset: int) -> tuple[list[str], int]:
        fields: list[str] = []
        while field := _SPACED_FIELD.match(text, offset):
            self._check_quote(field[2], text, offset)
            self._append(fields, field[2] or _unquote(field[1]))
            offset = field.end()
        return fields, text.index("\n", offset) + 1  # past any remark

    def _split_delimited(self, text: str, offset: int) -> tuple[list[str], int]:
        if self.separator == "\t" and _SPACED_NUMBERS.match(text, offset):
            return self._split_spaced(text, offset)  # SNAP files have a few such rows
        fields: list[str] = []
        pattern = _delimited_field(self.separator)
        while field := pattern.match(text, offset):
            quoted, bare, after = field.groups()
            self._check_quote(bare, text, offset)
            remark = _REMARK.search(bare or "")
            if remark and (fields or after == "\n"):  # and so not `Flat # 2,Flat # 3`
                before = bare[: remark.start()].strip()
                if not before or is_number(before):
                    self._append(fields, before)
                    break
                cause = f"is the # in {quote(bare.strip())} a comment? Quote the field"
                note = "read a # after a word as a part of its field, not as a comment"
                self.source.suspect(self.source.error(self._line, cause), note)
            self._append(fields, bare.strip() if quoted is None else _unquote(quoted))
            offset = field.end()
            if after == "\n":
                return fields, offset
        return fields, text.index("\n", offset) + 1

    def _append(self, fields: list[str], field: str) -> None:
        if len(fields) == MAX_FIELDS:
            raise self.source.limit(self._line, f"the row passes {MAX_FIELDS:,} fields, the limit")
        fields.append(field)

    def _check_quote(self, bare: str | None, text: str, offset: int) -> None:
        """Object to a field that starts with a quotation mark, but is not enclosed in two."""
        if bare and bare[0] == '"':
            rest = text[offset : text.index("\n", offset)].strip()
            cause = f"the quotation mark in {quote(rest)} is not closed at the end of a field"
            note = "read quotation marks that enclose no field as text"
            self.source.suspect(self.source.error(self._line, cause), note)


def _unquote(inner: str) -> str:
    return inner.replace('""', '"').strip()


@cache
def _delimited_field(separator: str) -> re.Pattern[str]:
    gap = rf"[^\S\n{separator}]*+"
    return re.compile(rf"{gap}(?:{_QUOTED}{gap}|([^\n{separator}]*+))([\n{separator}])")


@cache
def _plain_rows(separator: str, width: int, with_dict: bool) -> re.Pattern[str]:
    """Rows that ``str.split`` reads as the careful splitters would."""
    if separator == SPACE:
        parts = [r'[^\s"#%{(]++'] * width
        if with_dict:
            parts[-1] = r"\{[^\n]*+"
        row = r"[ \t]++".join(parts)
        return re.compile(rf"(?:[ \t]*+(?!//){row}[ \t]*+\n)++")
    word = rf'[^\s"#%{separator}]++'
    words = rf"{word}(?: ++{word})*+"
    field = rf' *+(?:{words}|"{words}")? *+'
    row = f"[{separator}]".join([field] * width)
    return re.compile(rf"(?:(?! *+//|[ {separator}]*+\n){row}\n)++")
