"""A user's own claims, from files, modules or the claims themselves."""

import os
from collections.abc import Iterable
from dataclasses import replace
from types import ModuleType
from typing import TypeAlias

from ...support.errors import InputError, quote
from ...support.files import StrPath
from ...support.user_code import executed
from .evidence import Z3_LOCK
from .registry import Claim, declarations

Source: TypeAlias = StrPath | ModuleType | Claim
Sources: TypeAlias = Source | Iterable[Source]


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
    with Z3_LOCK, declarations() as declared, executed(path) as module:
        return [replace(item, file=path) for item in _in_module(module, declared)]
