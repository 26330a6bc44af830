"""Atomic writing: a file holds its old content or all of the new, never a part."""

import json
import os
import shutil
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any, TypeAlias

from .errors import InputError

StrPath: TypeAlias = str | os.PathLike[str]


def require_writable(*paths: StrPath | None, inputs: Iterable[object] = ()) -> None:
    """Refuse an output path before the work that would fill it is done."""
    taken = {
        os.path.realpath(p): "an input"
        for p in inputs
        if isinstance(p, str | os.PathLike) and os.path.isfile(p)
    }
    for path in paths:
        if path is None:
            continue
        target = Path(os.path.realpath(path))
        if str(target) in taken:
            raise InputError(
                f"cannot write {path}: it is also {taken[str(target)]}; give two different files"
            )
        taken[str(target)] = "another output"
        if os.path.isdir(target):
            raise InputError(f"cannot write {path}: it is a folder")
        if _is_stream(path):
            continue
        if not os.path.isdir(target.parent):
            raise InputError(f"cannot write {path}: its folder does not exist")
        if not os.access(target.parent, os.W_OK):
            raise InputError(f"cannot write {path}: its folder is read-only")


def _is_stream(path: StrPath) -> bool:
    return os.path.exists(path) and not os.path.isfile(path)


@contextmanager
def atomic_write(path: StrPath) -> Iterator[IO[bytes]]:
    """Open a temporary file that takes the place of ``path`` if the block ends normally."""
    require_writable(path)
    target = Path(os.path.realpath(path))
    scratch = target.with_name(f".{os.urandom(8).hex()}.tmp")
    try:
        if _is_stream(path):  # a pipe or a device must not be replaced
            with open(path, "wb") as stream:
                yield stream
            return
        try:
            with open(scratch, "xb") as stream:
                yield stream
                stream.flush()
                os.fsync(stream.fileno())
            if target.exists():
                shutil.copymode(target, scratch)
            os.replace(scratch, target)
        finally:
            scratch.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror or error}") from None


def write_text(path: StrPath, text: str) -> None:
    """Write UTF-8 text atomically."""
    with atomic_write(path) as stream:
        stream.write(text.encode(errors="backslashreplace"))


def json_line(value: Any) -> str:
    """Compact JSON on one line."""
    return json.dumps(value, separators=(",", ":"))


def write_document(path: StrPath, fields: Mapping[str, Any]) -> None:
    """Write a JSON object with one key a line.

    Lists and arrays go out in slices, which keeps memory flat and Ctrl-C prompt.
    """
    step = 100_000
    with atomic_write(path) as stream:
        for index, (key, value) in enumerate(fields.items()):
            stream.write(f'{"," if index else "{"}\n"{key}": '.encode())
            if not isinstance(value, list) and not hasattr(value, "tolist"):
                stream.write(json_line(value).encode())
                continue
            stream.write(b"[")
            for start in range(0, len(value), step):
                part = value[start : start + step]
                text = json_line(part if isinstance(part, list) else part.tolist())[1:-1]
                stream.write(f"{',' if start else ''}{text}".encode())
            stream.write(b"]")
        stream.write(b"\n}\n")
