"""Letting SIGTERM clean up as Ctrl-C does, and saving results after either."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext

last_save: Callable[[str], AbstractContextManager[object]] = nullcontext
"""Surrounds a save that follows Ctrl-C, and is given the news so far.

The command line, which otherwise ends soon after a signal, puts its own here.
"""


class Terminated(BaseException):
    """Raised in the main thread by SIGTERM, so that every ``finally`` on the way out runs."""


def _raise_terminated(*_: object) -> None:
    signal.signal(signal.SIGTERM, signal.SIG_IGN)  # a second one must not cut the cleaning short
    raise Terminated


@contextmanager
def unwinding_on_sigterm() -> Iterator[None]:
    """If SIGTERM comes during the block, unwind the block, and only then die of the signal.

    By default Python dies at once, and would leave child processes and temporary files behind.
    A program that handles SIGTERM itself keeps its handler, and only the main thread can set one.
    """
    in_main_thread = threading.current_thread() is threading.main_thread()
    if not in_main_thread or signal.getsignal(signal.SIGTERM) != signal.SIG_DFL:
        yield
        return
    signal.signal(signal.SIGTERM, _raise_terminated)
    try:
        yield
    finally:
        was_terminated = signal.signal(signal.SIGTERM, signal.SIG_DFL) == signal.SIG_IGN
        if was_terminated:
            signal.raise_signal(signal.SIGTERM)
