"""The decorators for kernels. numba is imported only when one of them must run as machine code."""

from collections.abc import Callable, Iterator
from functools import wraps
from typing import Any, TypeVar, cast

import numpy as np

from ..clock import stopped_clocks
from .cache import source_digest

F = TypeVar("F", bound=Callable[..., Any])

PLAIN_ENTRIES = 300_000
"""The entries of arrays that a small kernel works on before it is worth loading numba."""

_FEW_ENTRIES = 100  # do not count: on such arrays, Python takes no longer than the call around it

definitions: list[tuple[Callable[..., Any], Callable[..., Any]]] = []
"""Each function that a kernel may call, with the function that is compiled in its place."""


def inner(function: F) -> F:
    """Let kernels call this function. It becomes part of their machine code."""
    definitions.append((function, function))
    return function


def kernel(function: F) -> F:
    """Run this function as machine code, without the GIL. Arguments go by position."""
    digest = source_digest(function.__module__)  # now, while the files are as they were imported
    versions: dict[object, Callable[..., Any]] = {}

    @wraps(function)
    def call(*arguments: Any) -> Any:
        types = _types(arguments)
        if types not in versions:
            with stopped_clocks():
                from .compiler import compiled

                versions[types] = compiled(function, arguments, digest)
        return versions[types](*arguments)

    definitions.append((call, function))
    return cast(F, call)


def small_kernel(function: F) -> F:
    """A kernel that runs as plain Python until it has had enough work to pay for numba.

    Its arrays then arrive as memory views, whose entries are Python's integers and so cannot
    overflow sooner than in machine code. It must index them, and make no array of its own.
    With an array of Python's integers it always runs so.
    """
    as_machine_code = kernel(function)
    entries = 0

    @wraps(function)
    def call(*arguments: Any) -> Any:
        nonlocal entries
        arrays = list(_arrays(arguments))
        entries += sum(array.size for array in arrays if array.size > _FEW_ENTRIES)
        if entries >= PLAIN_ENTRIES and not any(array.dtype.hasobject for array in arrays):
            return as_machine_code(*arguments)
        with np.errstate(over="ignore"):  # a generator of random numbers wraps around on purpose
            return function(*map(_viewed, arguments))

    return cast(F, call)


def _arrays(values: tuple[Any, ...]) -> Iterator[np.ndarray[Any, Any]]:
    for value in values:
        if isinstance(value, tuple):
            yield from _arrays(value)
        elif isinstance(value, np.ndarray):
            yield value


def _viewed(value: Any) -> Any:
    if isinstance(value, tuple):
        return type(value)(*map(_viewed, value))
    return value.data if isinstance(value, np.ndarray) and not value.dtype.hasobject else value


def prefetch(array: object, index: int) -> None:
    """Ask the processor to bring ``array[index]`` into its cache. Any index is harmless."""


def _types(value: object) -> object:
    """All that numba tells apart in an argument, found far more quickly than numba would."""
    if isinstance(value, np.ndarray):
        return value.dtype, value.ndim, value.flags.c_contiguous, value.flags.writeable
    if isinstance(value, tuple):
        return type(value), *map(_types, value)
    return type(value)
