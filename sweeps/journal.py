"""The file of a sweep: one document a line, in the order of the items, and only ever extended.

Each line ends in a key ``sweep``, a digest of its item and of the rest of the line. So a rerun
knows, without solving anything again, that a line is whole and answers the right question.
"""

import json
import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from hashlib import blake2b
from typing import IO

from ..support.errors import InputError
from ..support.files import StrPath
from ..support.result import printable

MAX_LINE = 1 << 30

_STAMP = len(b',"sweep":"0123456789abcdef"}\n')


def stamped(key: bytes, body: bytes) -> bytes:
    """The line for the item ``key``. ``body`` is a JSON object without its closing brace."""
    digest = blake2b(key + b"\n" + body, digest_size=8).hexdigest()
    return b'%b,"sweep":"%b"}\n' % (body, digest.encode())


class Journal:
    """First ``recall`` the items that are done, then ``append`` the others, then ``finish``."""

    def __init__(self, path: StrPath, stream: IO[bytes], resumable: bool) -> None:
        self._path, self._stream, self._reading = path, stream, resumable
        self._lines, self._tail = 0, b""

    def recall(self, key: bytes) -> bytes | None:
        """The next line, which must be that of this item, or None if there is no whole one."""
        line = self._next_line()
        if line is not None and line != stamped(key, line[:-_STAMP]):
            raise self._foreign()
        self._lines += line is not None
        return line

    def append(self, text: bytes) -> None:
        """Write whole lines, in place of a line that was cut short."""
        with _reporting(self._path):
            self._drop_tail(text)
            view = memoryview(text)
            while view:
                view = view[os.write(self._stream.fileno(), view) :]

    def finish(self) -> None:
        """Check that the file ends where the sweep does."""
        if self._next_line() is not None:
            raise self._foreign()
        self.append(b"")

    def _next_line(self) -> bytes | None:
        if not self._reading:
            return None
        with _reporting(self._path):
            line = self._stream.readline(MAX_LINE)
        if line.endswith(b"\n"):
            return line
        self._reading, self._tail = False, line
        if line.strip(b"\0")[:1] not in (b"", b"{") or len(line) == MAX_LINE:
            raise self._foreign()
        return None

    def _drop_tail(self, text: bytes) -> None:
        """A crash leaves the start of the next line, or zeros where the disk was not written."""
        if not self._tail:
            return
        if not text.startswith(self._tail) and (not self._lines or _is_json(self._tail)):
            raise self._foreign()
        os.ftruncate(self._stream.fileno(), self._stream.tell() - len(self._tail))
        self._tail = b""

    def _foreign(self) -> InputError:
        line = self._lines + 1
        remedy = f", or remove line {line} and all after it" if self._lines else ", or remove it"
        return InputError(
            f"{printable(self._path)} exists, and its line {line} is damaged or is not from this "
            f"sweep. The file was left as it is: choose another{remedy}"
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
    resumable = os.path.isfile(path) or not os.path.exists(path)
    with ExitStack() as stack:
        with _reporting(path):
            stream = stack.enter_context(open(path, "a+b" if resumable else "ab"))
            if resumable:
                stream.seek(0)
                _lock(stream)
        yield Journal(path, stream, resumable)
        if resumable:
            with _reporting(path):
                os.fsync(stream.fileno())


def _lock(stream: IO[bytes]) -> None:
    if sys.platform != "win32":
        import fcntl

        try:
            fcntl.flock(stream, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise
        except OSError:  # some network file systems have no locks
            return
