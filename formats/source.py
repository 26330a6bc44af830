"""A file as text, with the means to say where in it something is wrong."""

import codecs
import re
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any

from ..model.graph import Array, require_size
from ..support.errors import InputError, LimitError
from ..support.result import printable
from .names import format_of_path
from .options import AmbiguousError, Reading
from .raw import Note, RawGraph, values_in

MAX_BYTES = 1 << 30
MAX_DEPTH = 100

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_DECLARED = re.compile(rb"""\s*<\?xml[^>]{0,80}?encoding\s*=\s*["']([\w-]{1,20})""")
_CONTROLS = bytes([*range(9), *range(14, 32)])
_BINARY_DIMACS = re.compile(rb"\d++\n(?:c.*+\n|\n)*+p [a-z]++ ++\d++ ++\d++\s*+\0")
_PICKLE = "a pickle, which could run code: load it in Python, and give the object"
_NOT_TEXT = {
    b"version https://git-lfs": "a Git LFS pointer, not the data: run `git lfs pull`",
    b"PK\x03\x04": "a zip archive inside an archive: unpack it",
    b"\xd0\xcf\x11\xe0": "an .xls workbook, or one with a password: save it as .xlsx or CSV",
    b"\x93NUMPY": "a numpy array: load it with numpy.load, and give the array",
    b"MATLAB 5.0 MAT": "a Matlab .mat file: save the graph with writematrix or writetable",
    b"MATLAB 7.3 MAT": "a Matlab .mat file: save the graph with writematrix or writetable",
    b"PAR1\x15": "a Parquet file: load it with pandas, and give the frame",
    b"X\n\0\0\0": "R data: save the graph with write.csv or igraph's write_graph",
    b"RDX3\n": "R data: save the graph with write.csv or igraph's write_graph",
    b"7z\xbc\xaf": "a 7z archive: unpack it",
    b"Rar!\x1a": "a RAR archive: unpack it",
    b"\x28\xb5\x2f\xfd": "compressed with zstd: unpack it",
    **{bytes([0x80, protocol]): _PICKLE for protocol in range(2, 6)},
}


@dataclass
class Source:
    """The name and text of a file. Every line of ``text``, the last too, ends in ``\\n``.

    ``member`` is the name of a file inside an archive, or of a sheet inside a workbook, and
    ``container`` is then ``zip``, ``tar`` or ``xlsx``. ``skipped`` lines stood above ``text``.
    ``laid_out`` is that of the user's options. ``listed_nodes`` are declared apart from the
    edges. ``uncomputed`` has, by column from 0, a cell whose formula lacks a value.
    Readers add to ``values`` what each edge carries, if it is a list, and by default store nothing.
    """

    name: str
    text: str = ""
    notes: list[Note] = field(default_factory=list)
    values: list[object] | None = None
    member: str = ""
    container: str | None = None
    skipped: int = 0
    laid_out: bool = False
    listed_nodes: Sequence[str] = ()
    uncomputed: Mapping[int, str] = field(default_factory=dict)

    def copy(self) -> "Source":
        """The same text with notes and values of its own, for one graph or one reading."""
        return replace(self, notes=list(self.notes), values=None if self.values is None else [])

    def below(self, lines: int) -> "Source":
        """The text without its first lines. The others keep their numbers."""
        if lines >= (total := self.text.count("\n")):
            raise self.error(None, f"--skip {lines} leaves nothing of its {total} line(s)")
        return replace(self.copy(), text=self.text.split("\n", lines)[-1], skipped=lines)

    def suggested_format(self) -> str | None:
        """The format that the name suggests."""
        if self.container == "xlsx":
            return "csv"
        return format_of_path(self.member or self.name)

    def error(self, line: int | None, cause: str) -> InputError:
        """The refusal of a line, or of the file as a whole."""
        return InputError(self._place(line) + cause)

    def limit(self, line: int | None, cause: str) -> LimitError:
        """The refusal of something beyond a limit."""
        return LimitError(self._place(line) + cause)

    def doubt(self, line: int | None, cause: str, *readings: Reading) -> AmbiguousError:
        """The refusal of a table until the user picks one of the readings."""
        return AmbiguousError(self._place(line) + cause, readings)

    def suspect(self, refusal: InputError, note: str) -> None:
        """Refuse what only looks wrong, or just note it if the user has laid the table out."""
        if not self.laid_out:
            raise refusal
        self.note(note)

    def note(self, change: Note) -> None:
        """Say once what reading changed."""
        if change not in self.notes:
            self.notes.append(change)

    def hand_on(self, values: Iterable[object]) -> None:
        """Store what the next edges carry, as ``values_in`` takes it, if values are wanted."""
        if self.values is not None:
            self.values += values

    def require_computed(self, columns: Iterable[int] | None = None) -> None:
        """Refuse a formula without a value in these columns, or else in any."""
        for column in self.uncomputed if columns is None else columns:
            if column in self.uncomputed:
                raise self.uncomputed_error(self.uncomputed[column])

    def uncomputed_error(self, cell: str) -> InputError:
        """The refusal of a formula that a program wrote, and no spreadsheet has computed."""
        cause = f"the formula in cell {cell} has no value yet"
        return self.error(None, f"{cause}: open the workbook in a spreadsheet, and save it")

    def _place(self, line: int | None) -> str:
        name = f"{self.name} ({printable(self.member)})" if self.member else self.name
        return name and (f"{name}: " if line is None else f"{name}, line {line}: ")

    @contextmanager
    def at(self, line: int | None) -> Iterator[None]:
        """Add the file and the line to refusals from code that knows neither."""
        try:
            yield
        except InputError as error:
            error.args = (f"{self._place(line)}{error}",)
            raise

    def require_size(self, line: int | None, nodes: int = 0, edges: int = 0) -> None:
        """Refuse a graph beyond the limits."""
        with self.at(line):
            require_size(nodes, edges)

    def miscount(self, line: int, things: str, declared: int, found: int) -> InputError:
        """The refusal of a file that differs from the count in its header."""
        cause = f"the header declares {declared} {things}, but the file has {found}"
        return self.error(line, cause + (": is it cut short?" if found < declared else ""))

    def line_at(self, offset: int) -> int:
        """The number of the line that holds this offset of the text."""
        return self.text.count("\n", 0, offset) + self.skipped + 1

    def lines(self, offset: int = 0) -> Iterator[tuple[int, str, int]]:
        """Each line's number, its stripped text, and the offset of the next line."""
        number = self.line_at(offset)
        while end := self.text.find("\n", offset) + 1:
            yield number, self.text[offset:end].strip(), end
            number += 1
            offset = end

    def content(self) -> Iterator[tuple[int, str]]:
        """The number and the text of each line that is neither empty nor a comment."""
        return ((n, text) for n, text, _ in self.lines() if text and text[0] not in "#%")

    def graph(self, format: str, labels: Sequence[Hashable], pairs: Array, **more: Any) -> RawGraph:
        """A graph with the notes and the values of this file, and ``more`` fields."""
        stored = self.values
        more.setdefault("values", values_in(lambda: stored) if stored else None)
        with self.at(None):
            return RawGraph(format, labels, pairs, tuple(self.notes), **more)


def gathered(source: Source, pieces: Iterable[bytes]) -> bytearray:
    """All the pieces of a file, if they stay within the limit."""
    data = bytearray()
    for piece in pieces:
        data += piece
        require_bytes(source, len(data))
    return data


def require_bytes(source: Source, size: int) -> None:
    """Refuse content beyond the limit."""
    if size > MAX_BYTES:
        raise source.limit(None, f"the content passes the limit of {MAX_BYTES:,} bytes")


def decoded(source: Source, pieces: Iterable[bytes]) -> Source:
    """Give ``source`` its text, with one kind of line end."""
    data = gathered(source, pieces)
    for start, cause in _NOT_TEXT.items():
        if data.startswith(start):
            raise source.error(None, f"this is {cause}")
    if _BINARY_DIMACS.match(data):
        cause = "this is the binary form of DIMACS, which is not read: convert it with bin2asc"
        raise source.error(None, cause)
    text = _decode(source, data).rstrip("\x1a")  # the end-of-file mark of DOS
    del data
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    text = text.lstrip("\ufeff").replace("\n\ufeff", "\n")
    source.text = text if text.endswith("\n") else text + "\n"
    for control in _CONTROLS.decode():
        if (offset := text.find(control)) >= 0:
            cause = f"this is not text: it holds the control character {control!r}"
            raise source.error(source.line_at(offset), cause)
    return source


def _decode(source: Source, data: bytearray) -> str:
    encoding = _evident_encoding(bytes(data[:200]))
    try:
        return data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        # Where a part is UTF-8, another encoding would spell one label in two ways.
        if encoding or not data.decode("utf-8", "ignore").isascii():
            line = data.count(b"\n", 0, error.start) + 1
            cause = f"this is not valid {encoding or 'utf-8'} text: save it as UTF-8"
            raise source.error(line, cause) from None
    source.note("read the text as Windows-1252, since it is not UTF-8")
    try:
        return data.decode("cp1252")
    except UnicodeDecodeError:
        return data.decode("latin-1")


def _evident_encoding(head: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows by the zero high bytes of its ASCII characters.
    for encoding, high, low in (("utf-16-le", 1, 0), ("utf-16-be", 0, 1)):
        if head[high::2].count(0) > len(head) // 8 + head[low::2].count(0):
            return encoding
    if declared := _DECLARED.match(head):
        name = declared[1].decode().lower()
        if re.fullmatch(r"iso-8859-([2-9]|1[03-6])|windows-125[0-8]|koi8-r|shift_jis|gbk", name):
            return name
    return None
