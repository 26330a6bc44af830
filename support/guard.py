"""The one guard for all writes: no input, other output or read-only file is written over."""

import os
import re
import stat
import sys
from collections.abc import Hashable, Iterable, Iterator
from pathlib import PurePath
from typing import Any, TypeAlias

from .errors import InputError, quote

StrPath: TypeAlias = str | os.PathLike[str]

_STDIN, _STDOUT, _STDERR = range(3)
_DESCRIPTOR_PATH = re.compile(r"(?:/dev|/proc/(\d+)(?:/task/\d+)?)/fd/(\d+)")
_MOST_LINKS = 40  # as many as Linux follows
_ANY_WRITE_BIT = stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH


def require_writable(*paths: StrPath | None, inputs: Iterable[object] = ()) -> None:
    """Refuse output paths before the work that would fill them is done.

    ``inputs`` are the arguments that the work reads. Those count that are a path, ``-`` for
    standard input, or an answer with ``input_files``.
    """
    read = {_identity(source) for source in _input_files(inputs)} - {None}
    written: dict[Hashable, bool] = {}  # for each file, whether it is written as a stream
    for path in paths:
        if path is None:
            continue
        _require_path(path)
        identity = _identity(_STDOUT if path == "-" else path) or os.path.normcase(
            os.path.realpath(path)
        )
        streamed = is_stream(path)
        if identity in read:
            raise _refusal(path, "it is also an input; give two different files")
        if identity in written and not (streamed and written[identity]):
            raise _refusal(path, "it is also another output; give two different files")
        written[identity] = streamed
        if not streamed:
            _require_replaceable(path)


def files_of(value: Any) -> tuple[str, ...]:
    """The ``input_files`` of an answer. Any other value has none."""
    # Asking the type keeps a data frame from looking the name up among its columns.
    return tuple(value.input_files) if hasattr(type(value), "input_files") else ()


def own_descriptor(path: StrPath) -> int | None:
    """The open file of this process that an output such as ``/dev/stdout`` or ``-`` stands for."""
    if path == "-":
        return _STDOUT
    current = os.path.abspath(path)
    for _ in range(_MOST_LINKS):
        folder = os.path.realpath(os.path.dirname(current))
        current = os.path.join(folder, os.path.basename(current))
        match = _DESCRIPTOR_PATH.fullmatch(current)
        if match and match[1] in (None, str(os.getpid())):
            return int(match[2])
        if not os.path.islink(current):
            break
        current = os.path.join(folder, os.readlink(current))
    return None


def is_stream(path: StrPath) -> bool:
    """Whether the path is a pipe, a device or an open file of this process."""
    if path != "-" and os.path.isdir(path):
        return False
    is_special = os.path.exists(path) and not os.path.isfile(path)
    return is_special or own_descriptor(path) is not None


def suffix_of(path: StrPath, of_stdout: str) -> str:
    """The suffix that names an output's format. ``-`` has none, and takes ``of_stdout``."""
    return of_stdout if path == "-" else PurePath(path).suffix.lower()


def _refusal(path: StrPath, cause: str) -> InputError:
    return InputError(f"cannot write {path}: {cause}")


def _require_path(path: object) -> None:
    name = os.fspath(path) if isinstance(path, str | os.PathLike) else None
    if not isinstance(name, str) or not name or "\0" in name:
        raise InputError(f"cannot write {quote(path)}: give the name of a file")


def _require_replaceable(path: StrPath) -> None:
    target = os.path.realpath(path)
    folder = os.path.dirname(target)
    if os.path.isdir(target) or os.fspath(path).endswith(("/", os.sep)):
        raise _refusal(path, "it is a folder")
    if not os.path.isdir(folder):
        raise _refusal(path, "its folder does not exist")
    if not os.access(folder, os.W_OK):
        raise _refusal(path, "its folder is read-only")
    if not os.path.exists(target):
        return
    # The administrator has access to everything, so the mode is asked too.
    if not os.access(target, os.W_OK) or not os.stat(target).st_mode & _ANY_WRITE_BIT:
        raise _refusal(path, "it is read-only")
    if _identity(target) in {_identity(_STDOUT), _identity(_STDERR)} - {None}:
        raise _refusal(path, "what this program prints goes there too; give two different files")


def _input_files(inputs: Iterable[object]) -> Iterator[StrPath | int]:
    for source in inputs:
        if not isinstance(source, str | os.PathLike):
            yield from _input_files(files_of(source))
        elif source != "-":
            yield source
        elif sys.stdin is not None:
            yield _STDIN


def _identity(file: StrPath | int) -> Hashable | None:
    """What all names of one regular file have in common. Anything else has None."""
    try:
        status = os.stat(file)
    except (OSError, ValueError):
        return None
    return (status.st_dev, status.st_ino) if stat.S_ISREG(status.st_mode) else None
