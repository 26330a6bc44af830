"""The ``switchbound`` command: every way in which it can end, and the exit code of each."""

import io
import json
import os
import signal
import sys
import threading
from collections.abc import Callable, Sequence
from typing import NoReturn

from ..support.background import still_working
from ..support.errors import CheckError, InputError, UndecidedError
from ..support.result import printable
from .output import BAD_INPUT, FAILED, INTERRUPTED, UNDECIDED, note, say

_GRACE = 1.5  # seconds for cleaning up after Ctrl-C
_interrupted = threading.Event()


def run(arguments: Sequence[str]) -> int:
    """Run one command line, and return its exit code."""
    from .commands import app

    try:
        code = app(list(arguments) or ["--help"], prog_name="switchbound", standalone_mode=False)
    except Exception as error:
        if _interrupted.is_set():  # an interrupted import or solver may raise anything
            return INTERRUPTED
        if os.environ.get("SWITCHBOUND_TRACEBACK"):
            raise
        code, message = _explained(error)
        note(f"error: {message}")
        if "--json" in arguments:
            say(json.dumps({"error": printable(message), "exit_code": code}))
    return int(code or 0)


def _explained(error: Exception) -> tuple[int, str]:
    if isinstance(error, InputError):
        return BAD_INPUT, str(error)
    if isinstance(error, UndecidedError):
        return UNDECIDED, str(error)
    if isinstance(error, CheckError):
        return FAILED, str(error)
    if isinstance(error, MemoryError):
        return BAD_INPUT, "there is not enough memory for this request"
    if hasattr(error, "format_message"):  # the parser's errors have no public class
        return BAD_INPUT, f"{error.format_message()} (see --help)"
    return UNDECIDED, f"a fault in switchbound: {error!r}; SWITCHBOUND_TRACEBACK=1 shows where"


def _later(seconds: float, action: Callable[[], object]) -> None:
    timer = threading.Timer(seconds, action)
    timer.daemon = True
    timer.start()


def _on_interrupt(*_: object) -> None:
    """Raise once, so that a second Ctrl-C cannot cut the cleaning up short."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if not _interrupted.is_set():
        _interrupted.set()
        sys.unraisablehook = _on_swallowed
        os.write(2, b"interrupted\n")
        _later(_GRACE, lambda: os._exit(INTERRUPTED))
    raise KeyboardInterrupt


def _on_swallowed(lost: "sys.UnraisableHookArgs") -> None:
    """An interrupt that lands in a finaliser or a callback is lost there, so send it again."""
    if lost.exc_type is KeyboardInterrupt:
        signal.signal(signal.SIGINT, _on_interrupt)
        _later(0.01, lambda: signal.raise_signal(signal.SIGINT))


def main() -> NoReturn:
    """Run the process's own command line, and exit."""
    signal.signal(signal.SIGINT, _on_interrupt)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        code = run(sys.argv[1:])
    except KeyboardInterrupt:
        code = INTERRUPTED
    if _interrupted.is_set() and still_working():
        os._exit(INTERRUPTED)  # an orderly exit would wait for the solver
    sys.exit(INTERRUPTED if _interrupted.is_set() else code)
