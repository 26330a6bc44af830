"""Running a user's Python file, and saying where in it something went wrong."""

import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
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


def explained(error: BaseException, path: str) -> str:
    """The cause of an error in one line, with its line in the user's file if it has one."""
    if isinstance(error, SyntaxError) and error.filename == path:
        return f"line {error.lineno}: {error.msg}"
    cause = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
    frames = traceback.extract_tb(error.__traceback__)
    lines = [frame.lineno for frame in frames if frame.filename == path]
    return f"line {lines[-1]}: {cause}" if lines else cause
