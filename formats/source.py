"""A file as text, with the means to say where in it something is wrong."""

import codecs
import re
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field

from numpy.typing import ArrayLike

from ..model.graph import Graph, require_size
from ..support.errors import InputError, LimitError
from ..support.files import StrPath
from .streams import chunks, name_of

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


@dataclass
class Source:
    """The name and text of a file. Every line of ``text``, the last too, ends in ``\\n``."""

    name: str
    text: str = ""
    notes: list[str] = field(default_factory=list)

    def error(self, line: int | None, cause: str) -> InputError:
        """The refusal of a line, or of the file as a whole."""
        return InputError(f"{self._place(line)}: {cause}")

    def limit(self, line: int | None, cause: str) -> LimitError:
        """The refusal of something beyond a limit."""
        return LimitError(f"{self._place(line)}: {cause}")

    def _place(self, line: int | None) -> str:
        return self.name if line is None else f"{self.name}, line {line}"

    @contextmanager
    def at(self, line: int | None) -> Iterator[None]:
        """Add the file and the line to refusals from code that knows neither."""
        try:
            yield
        except InputError as error:
            raise type(error)(f"{self._place(line)}: {error}") from None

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
        return self.text.count("\n", 0, offset) + 1

    def lines(self, offset: int = 0) -> Iterator[tuple[int, str, int]]:
        """Each line's number, its stripped text, and the offset of the next line."""
        number = self.line_at(offset)
        while end := self.text.find("\n", offset) + 1:
            yield number, self.text[offset:end].strip(), end
            number, offset = number + 1, end

    def graph(
        self,
        format: str,
        labels: Sequence[Hashable],
        pairs: ArrayLike,
        notes: Iterable[str] = (),
        attributes: Mapping[str, Sequence[object]] | None = None,
    ) -> Graph:
        """A graph of this file, with the file's notes and its own, each once."""
        notes = list(dict.fromkeys([*self.notes, *notes]))
        with self.at(None):
            return Graph.from_pairs(
                labels, pairs, format=format, notes=notes, attributes=attributes
            )


def read_source(path: StrPath, *, if_missing: str = "") -> Source:
    """Read a whole file, or standard input for ``-``."""
    return source_of(name_of(path), chunks(path, if_missing=if_missing))


def source_of(name: str, pieces: Iterable[bytes]) -> Source:
    """Decode a file's content, and give it one kind of line end."""
    source = Source(name)
    data = bytearray()
    for piece in pieces:
        if not data:
            _refuse_archive(source, piece)
        data += piece
        if len(data) > MAX_BYTES:
            raise source.limit(None, f"the content passes the limit of {MAX_BYTES:,} bytes")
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


def _refuse_archive(source: Source, head: bytes) -> None:
    if head.startswith(b"PK\x03\x04"):
        raise source.error(None, "this is a zip archive or a workbook: unpack it, or save as CSV")
    if head[257:263] in (b"ustar\0", b"ustar ") and b"\0" in head[:257]:
        raise source.error(None, "this is a tar archive: unpack it, and give the graph's file")
    if head.startswith(b"version https://git-lfs"):
        raise source.error(None, "this is a Git LFS pointer, not the data: run `git lfs pull`")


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
    source.notes.append("read the text as Windows-1252, since it is not UTF-8")
    try:
        return data.decode("cp1252")
    except UnicodeDecodeError:
        return data.decode("latin-1")


def _evident_encoding(head: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    for encoding, high, low in (("utf-16-le", 1, 0), ("utf-16-be", 0, 1)):
        if head[high::2].count(0) > len(head) // 8 + head[low::2].count(0):
            return encoding
    if declared := _DECLARED.match(head):
        name = declared[1].decode().lower()
        if re.fullmatch(r"iso-8859-([2-9]|1[03-6])|windows-125[0-8]|koi8-r|shift_jis|gbk", name):
            return name
    return None
