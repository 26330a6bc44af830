"""The limits on XML: no entities, no inline DTD, and a bounded depth."""

import re
from contextlib import suppress
from xml.parsers import expat

from .source import MAX_DEPTH, Source

_PIECE = 1 << 22  # parsed at a time, so that Ctrl-C is prompt
_EXTERNAL_DOCTYPE = re.compile(r"<!DOCTYPE[^<>\[]{0,500}>")


class XmlReader:
    """Parses XML within the limits. A subclass says what to do at the tags."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.parser = expat.ParserCreate()
        self.parser.StartElementHandler = self._open
        self.parser.EndElementHandler = self._close
        self.parser.StartDoctypeDeclHandler = self._refuse_doctype
        self._blank_lines = source.line_at(len(source.text) - len(source.text.lstrip())) - 1
        self._depth = 0

    @property
    def line(self) -> int:
        """The line that is being parsed."""
        return self.parser.CurrentLineNumber + self._blank_lines

    def start(self, tag: str, fields: dict[str, str]) -> None:
        """An element starts. ``tag`` is in lower case, without its prefix."""

    def end(self) -> None:
        """The innermost element ends."""

    def parse(self, content: str | bytes) -> None:
        """Parse a whole document, or raise ``expat.ExpatError``."""
        for start in range(0, len(content), _PIECE):
            self.parser.Parse(content[start : start + _PIECE], False)
        self.parser.Parse(content[:0], True)

    def read(self) -> None:
        """Parse the text of the source."""
        try:
            self.parse(xml_text(self.source))
        except expat.ExpatError as error:
            cause = f"the XML is damaged or cut short: {expat.ErrorString(error.code)}"
            raise self.source.error(self.line, cause) from None

    def _open(self, tag: str, fields: dict[str, str]) -> None:
        if self._depth == MAX_DEPTH:
            raise self.source.limit(self.line, f"XML nests deeper than the limit of {MAX_DEPTH}")
        self._depth += 1
        self.start(tag.rpartition(":")[2].lower(), fields)

    def _close(self, _: str) -> None:
        self._depth -= 1
        self.end()

    def _refuse_doctype(self, *_: object) -> None:
        raise self.source.limit(self.line, "XML entities and DTDs are not read: remove <!DOCTYPE>")


def xml_text(source: Source) -> str:
    """The text without an external DTD, with which expat would drop unknown entities unsaid."""
    text = source.text.lstrip()
    return _EXTERNAL_DOCTYPE.sub(lambda found: "\n" * found[0].count("\n"), text, count=1)


def require_limits(source: Source, content: bytes) -> None:
    """Refuse XML beyond the limits. What is no XML, or is damaged, is left to its reader."""
    with suppress(expat.ExpatError):
        XmlReader(source).parse(content)
