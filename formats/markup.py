"""The limits on XML: no entities, no inline DTD, and a bounded depth."""

import re
from collections.abc import Callable
from contextlib import suppress
from xml.parsers import expat

from .source import MAX_DEPTH, Source

_PIECE = 1 << 22  # parsed at a time, so that Ctrl-C is prompt
_EXTERNAL_DOCTYPE = re.compile(r"<!DOCTYPE[^<>\[]{0,500}>")


class XmlReader:
    """Parses XML within the limits. A subclass says what to do where an element starts."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.parser = expat.ParserCreate()
        self.parser.StartElementHandler = self._open
        self.parser.EndElementHandler = self._close
        self.parser.StartDoctypeDeclHandler = self._refuse_doctype
        self._blank_lines = source.line_at(len(source.text) - len(source.text.lstrip())) - 1
        self.path: list[tuple[str, dict[str, str]]] = []  # the open elements, with their fields
        self._text: list[str] = []
        self._text_depth = 0
        self._use_text: Callable[[str], None] | None = None

    @property
    def line(self) -> int:
        """The line that is being parsed."""
        return self.parser.CurrentLineNumber + self._blank_lines

    def start(self, tag: str, fields: dict[str, str]) -> None:
        """An element starts. ``tag`` is in lower case, without its prefix."""

    def take_text(self, use: Callable[[str], None] | None) -> None:
        """Pass over all inside the element that starts, and ``use`` its text when it ends."""
        self._text_depth = len(self.path) + 1
        self._use_text = use
        if use:
            self.parser.CharacterDataHandler = self._text.append

    def parse(self, content: str | bytes) -> None:
        """Parse a whole document, or raise ``expat.ExpatError``."""
        for start in range(0, len(content), _PIECE):
            self.parser.Parse(content[start : start + _PIECE], False)
        self.parser.Parse(content[:0], True)

    def read(self) -> None:
        """Parse the text of the source."""
        text = self.source.text.lstrip()
        # With an external DTD, expat would drop unknown entities unsaid.
        text = _EXTERNAL_DOCTYPE.sub(lambda found: "\n" * found[0].count("\n"), text, count=1)
        try:
            self.parse(text)
        except expat.ExpatError as error:
            cause = f"the XML is damaged or cut short: {expat.ErrorString(error.code)}"
            raise self.source.error(self.line, cause) from None

    def _open(self, tag: str, fields: dict[str, str]) -> None:
        if len(self.path) == MAX_DEPTH:
            raise self.source.limit(self.line, f"XML nests deeper than the limit of {MAX_DEPTH}")
        tag = tag.rpartition(":")[2].lower()
        if not self._text_depth:
            self.start(tag, fields)
        self.path.append((tag, fields))

    def _close(self, _: str) -> None:
        if len(self.path) == self._text_depth:
            self._text_depth = 0
            if self._use_text:
                self.parser.CharacterDataHandler = None
                self._use_text("".join(self._text).strip())
                self._text.clear()
        self.path.pop()

    def _refuse_doctype(self, *_: object) -> None:
        raise self.source.limit(self.line, "XML entities and DTDs are not read: remove <!DOCTYPE>")


def require_limits(source: Source, content: bytes) -> None:
    """Refuse XML beyond the limits. What is no XML, or is damaged, is left to its reader."""
    with suppress(expat.ExpatError):
        XmlReader(source).parse(content)
