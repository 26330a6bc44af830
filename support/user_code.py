"""Running a user's Python file, and saying where in it something went wrong."""

import ctypes
import os
import sys
import traceback
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, redirect_stdout, suppress
from pathlib import Path
from types import ModuleType

from .errors import InputError

_MODULE_NAME = "switchbound_users_file"


@contextmanager
def executed(path: str) -> Iterator[ModuleType]:
    """The file as a fresh module. During the block it can import its neighbours."""
    try:
        source = Path(path).read_bytes()
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    module = ModuleType(_MODULE_NAME)
    module.__file__ = path
    folder = str(Path(path).resolve().parent)
    sys.path.insert(0, folder)
    try:
        _execute(source, path, module)
        yield module
    finally:
        sys.path.remove(folder)


def _execute(source: bytes, path: str, module: ModuleType) -> None:
    # Dataclasses look their module up by name. Afterwards the name goes, so that the module's
    # functions are sent to workers as code, and not under a name that the workers lack.
    sys.modules[_MODULE_NAME] = module
    try:
        # optimize=0 keeps the file's assertions under `python -O`.
        exec(compile(source, path, "exec", dont_inherit=True, optimize=0), vars(module))
    except (Exception, SystemExit) as error:
        raise InputError(f"cannot load {path}: {explained(error, path)}") from error
    finally:
        sys.modules.pop(_MODULE_NAME, None)


@contextmanager
def printing_to_stderr() -> Iterator[None]:
    """Keep what a user's code prints out of a command's answer, where it would spoil the JSON.

    The file descriptor is redirected too, for compiled libraries and child processes.
    """
    _flush_stdout()
    with ExitStack() as stack:
        with suppress(OSError):  # the caller has closed a stream
            answer = os.dup(1)
            stack.callback(os.close, answer)
            stack.callback(os.dup2, answer, 1)
            os.dup2(2, 1)
        stack.callback(_flush_stdout)
        stack.enter_context(redirect_stdout(sys.stderr))
        yield


def _flush_stdout() -> None:
    for stream in (sys.stdout, sys.__stdout__):
        if stream is not None:
            with suppress(OSError, ValueError):  # it is full or closed
                stream.flush()
    if os.name == "posix":
        ctypes.CDLL(None).fflush(None)  # C has a buffer of its own


def explained(error: BaseException, path: str) -> str:
    """The cause of an error in one line, with its line in the user's file if it has one."""
    if isinstance(error, SyntaxError) and error.filename == path:
        return f"line {error.lineno}: {error.msg}"
    cause = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
    frames = traceback.extract_tb(error.__traceback__)
    lines = [frame.lineno for frame in frames if frame.filename == path]
    return f"line {lines[-1]}: {cause}" if lines else cause
