"""The file of a sweep: one document a line, in the order of the items, and only ever extended.

Each line ends in a key ``sweep``, a digest of its item and of the rest of the line. So a rerun
knows, without solving anything again, that a line is whole and answers the right question. A remark
may stand before the digest.
"""

import json
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from hashlib import blake2b
from typing import IO

from ..support.errors import InputError
from ..support.files import StrPath, open_stream
from ..support.guard import is_stream
from ..support.result import printable

MAX_LINE = 1 << 30

_STAMP_KEY = b',"sweep":"'
_CHUNK = 1 << 20


def stamped(key: bytes, text: bytes, remark: str = "") -> bytes:
    """The line for the item ``key``, whose document is the JSON object ``text``."""
    body = text.removesuffix(b"}")
    before = f"{remark} ".encode() if remark else b""
    digest = blake2b(key + b"\n" + body + before, digest_size=8).hexdigest()
    return b'%b%b%b%b"}\n' % (body, _STAMP_KEY, before, digest.encode())


def remark_in(line: bytes) -> str:
    """The remark that a line was stamped with."""
    return line.rpartition(_STAMP_KEY)[2].rpartition(b" ")[0].decode(errors="replace")


class Journal:
    """A sweep that is written to a stream, where nothing can be read back.

    First ``recall`` the items that are done, then ``append`` the others, then ``finish``.
    """

    def __init__(self, path: StrPath, stream: IO[bytes]) -> None:
        self._path = path
        self._stream = stream

    def recall(self, key: bytes) -> bytes | None:
        """The next line, which must be that of this item, or None if there is no whole one."""
        return None

    def append(self, text: bytes) -> None:
        """Write whole lines."""
        with _reporting(self._path):
            self._stream.write(text)
            self._stream.flush()

    def finish(self) -> None:
        """Make sure that all is written."""


class FileJournal(Journal):
    """A sweep in a file, which may hold the work of an earlier run.

    A crash leaves a line that is cut short, and zeros wherever the disk was not yet written. The
    lines from there on are made again. They may only fill in zeros and add to the end, so the
    content of a file that is not this sweep's is never lost.
    """

    def __init__(self, path: StrPath, stream: IO[bytes]) -> None:
        super().__init__(path, stream)
        self._lines = 0
        self._is_reading = True
        self._has_written = False

    def recall(self, key: bytes) -> bytes | None:
        line = self._next_whole_line()
        if line is None:
            return None
        if line != stamped(key, line.rpartition(_STAMP_KEY)[0] + b"}", remark_in(line)):
            raise self._foreign()
        self._lines += 1
        return line

    def append(self, text: bytes) -> None:
        with _reporting(self._path):
            start = self._stream.tell()
            present = self._stream.read(len(text))
            self._stream.seek(start)
        if any(old not in (0, new) for old, new in zip(present, text, strict=False)):
            raise self._foreign()
        super().append(text)
        self._lines += text.count(b"\n")
        self._has_written = True

    def finish(self) -> None:
        """Check that the file ends where the sweep does, but for zeros."""
        if self._next_whole_line() is not None:
            raise self._foreign()
        with _reporting(self._path):
            end = self._stream.tell()
            while rest := self._stream.read(_CHUNK):
                if rest.strip(b"\0"):
                    raise self._foreign()
            self._stream.truncate(end)
            os.fsync(self._stream.fileno())

    def _next_whole_line(self) -> bytes | None:
        if not self._is_reading:
            return None
        with _reporting(self._path):
            start = self._stream.tell()
            line = self._stream.readline(MAX_LINE)
            if line.endswith(b"\n") and b"\0" not in line:
                return line
            self._is_reading = False
            self._stream.seek(start)
            if self._is_cut_short(line):
                self._stream.truncate(start)  # another version may word the line differently
        return None

    def _is_cut_short(self, line: bytes) -> bool:
        """Whether this is the start of a last document, after lines that were this sweep's."""
        is_last = not line.endswith(b"\n") and len(line) < MAX_LINE
        return self._lines > 0 and is_last and line.startswith(b"{") and not _is_json(line)

    def _foreign(self) -> InputError:
        line = self._lines + 1
        fate = "Only zeros in it were filled in" if self._has_written else "It was left as it is"
        remedy = f"remove line {line} and all after it" if self._lines else "remove it"
        return InputError(
            f"{printable(self._path)} exists, and its line {line} is damaged or is not from this "
            f"sweep. {fate}: choose another file, or {remedy}"
        )


def _is_json(text: bytes) -> bool:
    try:
        json.loads(text)
    except (ValueError, RecursionError):
        return False
    return True


@contextmanager
def _reporting(path: StrPath) -> Iterator[None]:
    try:
        yield
    except BlockingIOError:
        raise InputError(f"cannot write {printable(path)}: another sweep is writing it") from None
    except OSError as error:
        raise InputError(f"cannot write {printable(path)}: {error.strerror or error}") from None


@contextmanager
def opened(path: StrPath) -> Iterator[Journal]:
    """The journal in this file, locked. A pipe or a device is only written."""
    with _reporting(path):
        streamed = is_stream(path)
        stream = open_stream(path) if streamed else _open_or_create(path)
    try:
        if streamed:
            yield Journal(path, stream)
        else:
            with _reporting(path):
                _lock(stream)
            yield FileJournal(path, stream)
    finally:
        with suppress(OSError):  # only a write that has been reported can fail again here
            stream.close()


def _open_or_create(path: StrPath) -> IO[bytes]:
    """Open for reading and writing from the start. No mode of ``open`` does so for both cases."""
    return open(path, "r+b", opener=lambda name, flags: os.open(name, flags | os.O_CREAT, 0o666))


def _lock(stream: IO[bytes]) -> None:
    if sys.platform != "win32":
        import fcntl

        try:
            fcntl.flock(stream, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise
        except OSError:  # some network file systems have no locks
            return
