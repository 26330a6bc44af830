"""A user's own claims, from files, modules or the claims themselves."""

import os
import sys
import traceback
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from types import ModuleType
from typing import TypeAlias

from ...support.errors import InputError, quote
from ...support.files import StrPath
from .evidence import Z3_LOCK
from .registry import Claim, declarations

Source: TypeAlias = StrPath | ModuleType | Claim
Sources: TypeAlias = Source | Iterable[Source]

_MODULE_NAME = "switchbound_own_claims"


def own_claims(sources: Sources) -> list[Claim]:
    """The claims of these files, modules and claims, in their order."""
    listed: list[object] = [sources]
    if isinstance(sources, Iterable) and not isinstance(sources, str | bytes):
        listed = [*sources]
    claims = [item for source in listed for item in _claims_of(source)]
    if not claims:
        raise InputError("claims is empty: give a Python file, or claims made with @claim")
    return claims


def _claims_of(source: object) -> list[Claim]:
    if isinstance(source, Claim):
        return [source]
    if isinstance(source, ModuleType):
        found = _in_module(source)
    elif isinstance(source, str | os.PathLike):
        found = _in_file(os.fspath(source))
    else:
        raise InputError(
            f"claims={quote(source)} is not allowed: give a Python file, or claims made with @claim"
        )
    if not found:
        raise InputError(f"{source} has no claim: mark each check with @switchbound.claim(…)")
    return found


def _in_module(module: ModuleType, declared: Iterable[Claim] = ()) -> list[Claim]:
    """The claims that it declared, and those that it has imported, once each."""
    named = [value for value in vars(module).values() if isinstance(value, Claim)]
    return list({id(item): item for item in [*declared, *named]}.values())


def _in_file(path: str) -> list[Claim]:
    try:
        source = Path(path).read_bytes()
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    with Z3_LOCK, declarations() as declared, _module_for(path) as module:
        try:
            # optimize=0 keeps the file's assertions under `python -O`.
            exec(compile(source, path, "exec", dont_inherit=True, optimize=0), vars(module))
        except (Exception, SystemExit) as error:
            raise InputError(f"cannot load {path}: {_explained(error, path)}") from error
    return [replace(item, file=path) for item in _in_module(module, declared)]


@contextmanager
def _module_for(path: str) -> Iterator[ModuleType]:
    """A fresh module that can import the file's neighbours, as a script can."""
    module = ModuleType(_MODULE_NAME)
    module.__file__ = path
    folder = str(Path(path).resolve().parent)
    sys.modules[_MODULE_NAME] = module  # dataclasses look their module up by name
    sys.path.insert(0, folder)
    try:
        yield module
    finally:
        sys.path.remove(folder)
        sys.modules.pop(_MODULE_NAME, None)


def _explained(error: BaseException, path: str) -> str:
    if isinstance(error, SyntaxError) and error.filename == path:
        return f"line {error.lineno}: {error.msg}"
    cause = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
    frames = traceback.extract_tb(error.__traceback__)
    lines = [frame.lineno for frame in frames if frame.filename == path]
    return f"line {lines[-1]}: {cause}" if lines else cause
