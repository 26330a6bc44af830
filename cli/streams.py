"""Standard output and error that never raise, whoever writes to them.

The parser prints the help by itself, and Python flushes once more as it exits. So a full disk or
a closed pipe is dealt with here, below every writer.
"""

import io
import os
import sys
from contextlib import suppress
from typing import Any, TextIO

from ..support.files import keep_descriptor


class QuietFile(io.FileIO):
    """A file that remembers why a write failed, and drops what follows."""

    failure: str | None = None
    _is_broken = False

    def write(self, data: Any) -> int:
        if not self._is_broken:
            try:
                return super().write(data)
            except BrokenPipeError:  # as after `| head`: the exit code is still the answer's
                self._is_broken = True
            except OSError as error:
                self._is_broken = True
                self.failure = error.strerror or str(error)
        return len(data)


def guard_standard_streams() -> QuietFile:
    """Replace both streams, and return the file under standard output."""
    sys.stdout, stdout = _guarded(sys.stdout)
    sys.stderr, _ = _guarded(sys.stderr)
    with suppress(OSError):  # the caller closed it
        keep_descriptor(1)  # while a user's code runs, it points to standard error
    return stdout


def _guarded(stream: TextIO | None) -> tuple[TextIO, QuietFile]:
    if stream is None:  # the caller closed it
        file = QuietFile(os.devnull, "w")
        return io.TextIOWrapper(file, "utf-8", "backslashreplace"), file
    file = QuietFile(stream.fileno(), "w", closefd=False)
    if isinstance(stream, io.TextIOWrapper) and stream.isatty():
        # A terminal does not fill up, and on Windows only Python's own stream shows Unicode.
        stream.reconfigure(errors="backslashreplace")
        return stream, file
    buffered = io.BufferedWriter(file)
    text = io.TextIOWrapper(buffered, stream.encoding, "backslashreplace", line_buffering=True)
    return text, file
