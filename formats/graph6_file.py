"""Files with one graph6 or sparse6 code a line."""

from collections.abc import Iterable, Iterator
from functools import partial
from itertools import chain

from ..support.errors import InputError
from .graph6 import ALPHABET, OFFSET, check_code, encode_graph6, raw_graph6, without_header
from .raw import Builder, RawGraph
from .source import Source

MAX_LINE = 1 << 26

_BOM = b"\xef\xbb\xbf"


def read_graph6(source: Source) -> Iterator[Builder]:
    """For each line a function that decodes it, so that picking one of many is cheap."""
    for number, text, _ in source.lines():
        if code := _code(text.encode()):
            with source.at(number):
                check_code(code)
            yield partial(_decode, source, number, code)


def _decode(source: Source, number: int, code: bytes) -> RawGraph:
    with source.at(number):
        return raw_graph6(code)


def _code(line: bytes) -> bytes:
    code = without_header(line.removeprefix(_BOM))
    return b"" if code.startswith(b"#") else code


def is_code(line: bytes) -> bool:
    """Whether a line is valid graph6 or sparse6."""
    try:
        check_code(_code(line))
    except InputError:
        return False
    return True


def stream_codes(source: Source, pieces: Iterable[bytes]) -> Iterator[bytes]:
    """The graphs of a stream as checked graph6 codes, in constant memory."""
    rest = b""
    number = 1
    for piece in chain(pieces, [b"\n"]):
        data = rest + piece
        # A final CR waits, since its LF may be in the next piece.
        end = max(data.rfind(b"\n"), data.rfind(b"\r", 0, -1)) + 1
        rest = data[end:]
        data = data[:end]
        lines = data.splitlines()
        if lines and _are_alike(data, lines):
            yield from lines
        else:
            yield from _checked(source, number, lines)
        number += len(lines)
        if len(rest) > MAX_LINE:
            raise source.limit(number, f"the line passes the limit of {MAX_LINE:,} bytes")


def _are_alike(data: bytes, lines: list[bytes]) -> bool:
    """Whether all lines are valid graph6 for one number of nodes below 63, as from geng."""
    first = lines[0]
    if not first or first.startswith(b"~") or data.translate(None, ALPHABET + b"\r\n"):
        return False
    if not is_code(first) or set(map(len, lines)) != {len(first)}:
        return False
    n = first[0] - OFFSET
    spare_bits = -(n * (n - 1) // 2) % 6
    allowed_last = ALPHABET[:: 1 << spare_bits] if n > 1 else ALPHABET
    joined = b"".join(lines)
    sizes = set(joined[:: len(first)])
    lasts = set(joined[len(first) - 1 :: len(first)])
    return sizes == {first[0]} and lasts <= set(allowed_last)


def _checked(source: Source, first: int, lines: list[bytes]) -> Iterator[bytes]:
    for number, code in enumerate(map(_code, lines), first):
        if code:
            with source.at(number):
                check_code(code)
                dense = encode_graph6(raw_graph6(code).merged) if code.startswith(b":") else code
            yield dense
