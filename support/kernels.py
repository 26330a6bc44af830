"""Compiling the hot loops with numba."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

F = TypeVar("F", bound=Callable[..., Any])


def kernel(function: F) -> F:
    """Compile ``function`` on first use, without the GIL.

    The machine code is cached beside the source, or else in the user's cache folder. Where
    neither can be written it is compiled anew in each process.
    """
    from numba import njit

    try:
        return cast(F, njit(cache=True, nogil=True)(function))
    except RuntimeError:
        return cast(F, njit(nogil=True)(function))
