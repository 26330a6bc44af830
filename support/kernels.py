"""Compiling the hot loops with numba. A cache that fails costs time, and never an answer."""

import logging
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import cache, wraps
from typing import Any, NoReturn, TypeVar, cast

from .errors import InputError

F = TypeVar("F", bound=Callable[..., Any])

_log = logging.getLogger("switchbound")


def kernel(function: F) -> F:
    """Compile ``function`` on first use, without the GIL.

    The machine code is cached beside the source, or else in the user's cache folder. Where
    neither can be written it is compiled anew in each process.
    """
    import numba

    if numba.config.DISABLE_JIT:
        return cast(F, _refusing(function))
    _announce_compiling()
    compiled = numba.njit(nogil=True)(function)
    with suppress(RuntimeError):  # there is no folder for a cache
        # This is what cache=True does. numba has no public way to choose the class of the cache.
        compiled._cache = _forgiving_cache()(function)
    return cast(F, compiled)


def _refusing(function: Callable[..., object]) -> Callable[..., NoReturn]:
    """Run as plain Python, a kernel's small integers could overflow into a wrong answer."""

    @wraps(function)
    def refuse(*arguments: object) -> NoReturn:
        raise InputError("this needs numba's compiler, which is off: unset NUMBA_DISABLE_JIT")

    return refuse


@cache
def _forgiving_cache() -> Callable[[Callable[..., object]], object]:
    from numba.core.caching import FunctionCache

    class ForgivingCache(FunctionCache):  # type: ignore[misc]
        """numba's own cache raises whatever a full disk or a damaged file makes it meet."""

        def load_overload(self, signature: object, context: object) -> object:
            try:
                return super().load_overload(signature, context)
            except Exception:
                with suppress(OSError):
                    self.flush()  # an empty index, so that the next save mends the cache
                return None

        def save_overload(self, signature: object, compiled: object) -> None:
            with suppress(Exception):
                super().save_overload(signature, compiled)

    return ForgivingCache


@cache
def _announce_compiling() -> None:
    """Say once why the first call is slow. The logger prints to stderr unless it is set up."""
    from numba.core import event

    unsaid = threading.Lock()

    class Announcer(event.Listener):  # type: ignore[misc]
        def on_start(self, started: Any) -> None:
            module = started.data["dispatcher"].py_func.__module__ or ""
            if module.startswith("switchbound.") and unsaid.acquire(blocking=False):
                _log.warning("note: compiling the fast loops; later calls reuse them")

        def on_end(self, ended: object) -> None:
            pass

    event.register("numba:compile", Announcer())
