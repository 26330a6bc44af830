"""Compiling ahead, in several processes, since numba compiles one thing at a time in each.

A *rehearsal* is a function that calls some kernels on a made-up question, and so fills the cache.
"""

import logging
import operator
import sys
import threading
from collections.abc import Callable, Sequence
from contextlib import closing, suppress
from functools import cache
from pathlib import Path
from typing import TypeAlias

from ..clock import stopped_clocks
from ..errors import UndecidedError
from ..machine import cores
from .cache import cache_folder, short_digest, source_digest

Rehearsal: TypeAlias = Callable[[], object]

_rehearsing = threading.Lock()
_log = logging.getLogger("switchbound")


def rehearse(rehearsals: Sequence[Rehearsal]) -> None:
    """Do those that the cache has not seen. List the longest first."""
    folder = cache_folder()
    if folder is None:  # what other processes compile could not get here
        return
    with stopped_clocks(), _rehearsing:
        due = [each for each in rehearsals if not _mark(folder, each).exists()]
        if not due:
            return
        from ..workers.pool import locally

        _log.warning("note: compiling the fast loops; later calls reuse them")
        # If the workers are lost, each kernel is still compiled when it is first called.
        with suppress(UndecidedError), closing(locally(operator.call, due, cores())) as endings:
            for done, (rehearsal, _) in enumerate(zip(due, endings, strict=True), 1):
                _log.warning(f"note: compiled {done} of {len(due)}")
                with suppress(OSError):
                    _mark(folder, rehearsal).touch()


@cache
def _mark(folder: Path, rehearsal: Rehearsal) -> Path:
    """The empty file that says that a rehearsal was done."""
    import numba

    version = (source_digest(rehearsal.__module__), numba.__version__, sys.version_info[:2])
    return folder / f"{rehearsal.__name__}-{short_digest(version)}.done"
