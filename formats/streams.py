"""The bytes of a file or of standard input, decompressed."""

import bz2
import gzip
import io
import lzma
import os
import re
import sys
import zlib
from collections.abc import Generator, Iterator
from contextlib import ExitStack
from types import ModuleType
from typing import IO, Any

from ..support.errors import InputError
from ..support.files import StrPath
from ..support.inputs import note_input
from ..support.result import printable

_CHUNK = 1 << 18
_COMPRESSIONS: dict[bytes, ModuleType] = {
    rb"\x1f\x8b": gzip,
    rb"BZh[1-9](1AY&SY|\x17rE8P)": bz2,
    rb"\xfd7zXZ\x00": lzma,
}


def name_of(path: StrPath) -> str:
    """What to call the input in a message."""
    return "standard input" if path == "-" else printable(os.fspath(path))


def real_path(path: StrPath) -> str:
    """A name of the input that holds in any working folder: ``-``, or the path without links."""
    return "-" if path == "-" else os.path.realpath(path)


def chunks(path: StrPath, *, if_missing: str = "") -> Generator[bytes, None, None]:
    """The content in pieces. ``if_missing`` is added to the message for a missing file."""
    try:
        with ExitStack() as stack:
            stream = _stdin() if path == "-" else stack.enter_context(open(path, "rb"))
            note_input(real_path(path))
            yield from decompressed(stream)
    except FileNotFoundError:
        raise InputError(f"cannot read {name_of(path)}: no such file{if_missing}") from None
    except (OSError, ValueError, EOFError, zlib.error, lzma.LZMAError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"cannot read {name_of(path)}: {cause}") from None


def _stdin() -> IO[bytes]:
    if sys.stdin is None:
        raise OSError("it is closed")
    if hasattr(sys.stdin, "buffer"):
        return sys.stdin.buffer
    return io.BytesIO(sys.stdin.read().encode())


def decompressed(stream: IO[bytes]) -> Iterator[bytes]:
    """The content of a stream in pieces, past any gzip, bzip2 or xz."""
    magic = stream.read(10)
    stream = io.BufferedReader(_Rewound(magic, stream))
    for pattern, module in _COMPRESSIONS.items():
        if re.match(pattern, magic):
            try:
                with module.open(stream) as inner:
                    yield from iter(lambda: inner.read(_CHUNK), b"")
            except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
                raise OSError(f"its compressed data is damaged or cut short ({error})") from None
            return
    yield from iter(lambda: stream.read(_CHUNK), b"")


class _Rewound(io.RawIOBase):
    """A stream with its first bytes put back, since a pipe cannot seek."""

    def __init__(self, taken: bytes, stream: Any) -> None:
        self._taken = io.BytesIO(taken)
        self._stream = stream

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        return self._taken.readinto(buffer) or int(self._stream.readinto(buffer))
