"""Ctrl-C and SIGTERM: both unwind the command, which then exits with 128 + the signal's number."""

import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import NoReturn

from ..support import signals
from ..support.files import abandon_writes
from .output import INTERRUPTED, note

_GRACE = 1.5  # seconds for cleaning up, after which the process ends at once
_RESEND_DELAY = 0.01  # seconds, in which the finaliser that swallowed an interrupt returns
_MESSAGES = {signal.SIGINT: b"interrupted\n", signal.SIGTERM: b"terminated\n"}
_SIGNALS_EXIT_FROM = 128


class Interrupts:
    """The process's signal handlers. ``exit_code`` is None until a signal has come."""

    def __init__(self) -> None:
        self.exit_code: int | None = None
        self._deadline: threading.Timer | None = None

    def install(self) -> None:
        """Handle both signals."""
        signals.last_save = self._last_save
        _handle_with(self._on_signal)

    @contextmanager
    def _last_save(self, news: str) -> Iterator[None]:
        """Give the news at once, and the save all its time, unless a signal comes again."""
        try:
            if self._deadline is not None:
                self._deadline.cancel()
            self.install()
            note(f"{news}; saving, which a second Ctrl-C stops")
            yield
        finally:
            _handle_with(signal.SIG_IGN)
            self._start_deadline()

    def _start_deadline(self) -> None:
        if self._deadline is not None:
            self._deadline.cancel()
        self._deadline = _later(_GRACE, self.exit_at_once)

    def exit_at_once(self) -> NoReturn:
        """End the process without waiting for any work, and leave no temporary file or worker."""
        from ..support.workers.worker import abandon_workers  # most commands never load it

        abandon_writes()
        abandon_workers()
        os._exit(self.exit_code or INTERRUPTED)

    def _on_signal(self, number: int, frame: object) -> None:
        """Raise once, so that a second signal cannot cut the cleaning up short."""
        _handle_with(signal.SIG_IGN)
        if self.exit_code is None:
            self.exit_code = _SIGNALS_EXIT_FROM + number
            sys.unraisablehook = self._on_swallowed
            with suppress(OSError):
                os.write(2, _MESSAGES[signal.Signals(number)])  # print is not safe in a handler
        self._start_deadline()
        raise KeyboardInterrupt

    def _on_swallowed(self, lost: "sys.UnraisableHookArgs") -> None:
        """An interrupt that lands in a finaliser or a callback is lost there, so send it again."""
        if lost.exc_type is KeyboardInterrupt:
            self.install()
            _later(_RESEND_DELAY, lambda: signal.raise_signal(signal.SIGINT))


def _handle_with(handler: Callable[[int, object], None] | signal.Handlers) -> None:
    for number in _MESSAGES:
        signal.signal(number, handler)


def _later(seconds: float, action: Callable[[], object]) -> threading.Timer:
    timer = threading.Timer(seconds, action)
    timer.daemon = True
    with suppress(RuntimeError):  # with no room for a thread, the command still unwinds
        timer.start()
    return timer


interrupts = Interrupts()
