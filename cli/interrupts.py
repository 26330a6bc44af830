"""Ctrl-C and SIGTERM: both unwind the command, which then exits with 128 + the signal's number."""

import os
import signal
import sys
import threading
from collections.abc import Callable
from contextlib import suppress

_GRACE = 1.5  # seconds for cleaning up, after which the process ends at once
_RESEND_DELAY = 0.01  # seconds, in which the finaliser that swallowed an interrupt returns
_MESSAGES = {signal.SIGINT: b"interrupted\n", signal.SIGTERM: b"terminated\n"}
_SIGNALS_EXIT_FROM = 128


class Interrupts:
    """The process's signal handlers. ``exit_code`` is None until a signal has come."""

    def __init__(self) -> None:
        self.exit_code: int | None = None

    def install(self) -> None:
        """Handle both signals."""
        for number in _MESSAGES:
            signal.signal(number, self._on_signal)

    def _on_signal(self, number: int, frame: object) -> None:
        """Raise once, so that a second signal cannot cut the cleaning up short."""
        for each in _MESSAGES:
            signal.signal(each, signal.SIG_IGN)
        if self.exit_code is None:
            code = self.exit_code = _SIGNALS_EXIT_FROM + number
            sys.unraisablehook = self._on_swallowed
            with suppress(OSError):
                os.write(2, _MESSAGES[signal.Signals(number)])  # print is not safe in a handler
            _later(_GRACE, lambda: os._exit(code))
        raise KeyboardInterrupt

    def _on_swallowed(self, lost: "sys.UnraisableHookArgs") -> None:
        """An interrupt that lands in a finaliser or a callback is lost there, so send it again."""
        if lost.exc_type is KeyboardInterrupt:
            self.install()
            _later(_RESEND_DELAY, lambda: signal.raise_signal(signal.SIGINT))


def _later(seconds: float, action: Callable[[], object]) -> None:
    timer = threading.Timer(seconds, action)
    timer.daemon = True
    timer.start()


interrupts = Interrupts()
