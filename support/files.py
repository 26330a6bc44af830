"""Safe writing: a file holds its old content or all of the new, and a stream is appended to."""

import json
import os
import shutil
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any

from .errors import InputError
from .guard import StrPath, is_stream, own_descriptor, require_writable
from .signals import unwinding_on_sigterm

__all__ = [
    "StrPath",
    "atomic_write",
    "json_line",
    "json_pieces",
    "open_stream",
    "require_writable",
    "write_document",
    "write_text",
]

_SLICE = 100_000  # entries of a list that are written at a time

_scratch_files: set[Path] = set()  # of the writes under way
_kept: dict[int, int] = {}  # descriptors, each with its copy from ``keep_descriptor``


@contextmanager
def atomic_write(path: StrPath) -> Iterator[IO[bytes]]:
    """Open a temporary file that takes the place of ``path`` if the block ends normally."""
    require_writable(path)
    try:
        with open_stream(path) if is_stream(path) else _replacing(path) as stream:
            yield stream
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror or error}") from None


def open_stream(path: StrPath) -> IO[bytes]:
    """Open a pipe, a device or an open file of this process, to add to what it has."""
    descriptor = own_descriptor(path)
    if descriptor is None:
        return open(path, "ab")
    for printed in (sys.stdout, sys.stderr):
        if printed is not None:
            printed.flush()
    # A copy shares its position with the original, so neither writes over the other.
    return open(os.dup(_kept.get(descriptor, descriptor)), "ab")


def keep_descriptor(descriptor: int) -> None:
    """Let an output that names this descriptor go where it points now, even if it is redirected."""
    _kept[descriptor] = os.dup(descriptor)


@contextmanager
def _replacing(path: StrPath) -> Iterator[IO[bytes]]:
    target = Path(os.path.realpath(path))
    scratch = target.with_name(f".{os.urandom(8).hex()}.tmp")
    with unwinding_on_sigterm():
        try:
            _scratch_files.add(scratch)
            with open(scratch, "xb") as stream:
                yield stream
                stream.flush()
                os.fsync(stream.fileno())
            if target.exists():
                shutil.copymode(target, scratch)
            os.replace(scratch, target)
        finally:
            scratch.unlink(missing_ok=True)
            _scratch_files.discard(scratch)


def abandon_writes() -> None:
    """Remove the temporary files, for a process that is about to end without unwinding."""
    for scratch in _scratch_files.copy():
        with suppress(OSError):
            scratch.unlink()


def write_text(path: StrPath, text: str) -> None:
    """Write UTF-8 text atomically."""
    with atomic_write(path) as stream:
        stream.write(text.encode(errors="backslashreplace"))


def json_line(value: object) -> str:
    """Compact JSON on one line."""
    return json.dumps(value, separators=(",", ":"))


def write_document(path: StrPath, fields: Mapping[str, object]) -> None:
    """Write a JSON object with one key a line. A value may be a numpy array."""
    with atomic_write(path) as stream:
        separator = "{"
        for key, value in fields.items():
            stream.write(f'{separator}\n"{key}": '.encode())
            separator = ","
            stream.writelines(json_pieces(value))
        stream.write(b"\n}\n")


def json_pieces(value: Any) -> Iterator[bytes]:
    """A list or an array comes in slices, which keeps memory flat and Ctrl-C prompt."""
    if not isinstance(value, list) and not hasattr(value, "tolist"):
        yield json_line(value).encode()
        return
    yield b"["
    for start in range(0, len(value), _SLICE):
        part = value[start : start + _SLICE]
        text = json_line(part if isinstance(part, list) else part.tolist())
        yield f"{',' if start else ''}{text[1:-1]}".encode()
    yield b"]"
