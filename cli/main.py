"""The ``switchbound`` command: every way in which it can end, and the exit code of each."""

import errno
import json
import os
import sys
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NoReturn

from ..support.background import still_working
from ..support.errors import CheckError, InputError, SwitchboundWarning, UndecidedError
from ..support.machine import collect_rarely
from ..support.result import printable
from .interrupts import interrupts
from .output import BAD_INPUT, FAILED, INTERRUPTED, UNDECIDED, note, say
from .streams import guard_standard_streams

_NO_THREAD = ("can't start new thread", os.strerror(errno.EAGAIN))  # from Python, and from C++


def main() -> NoReturn:
    """Run the process's own command line, and exit."""
    interrupts.install()
    collect_rarely()
    stdout = guard_standard_streams()
    os.environ.pop("NUMBA_DISABLE_JIT", None)  # it is meant for debugging other programs
    try:
        code = run(sys.argv[1:])
    except KeyboardInterrupt:
        code = INTERRUPTED
    sys.stdout.flush()
    if interrupts.exit_code is not None:
        if still_working():
            interrupts.exit_at_once()  # an orderly exit would wait for the solver
        sys.exit(interrupts.exit_code)
    if stdout.failure is not None:
        note(f"error: cannot print the answer: {stdout.failure}")
        sys.exit(BAD_INPUT)
    sys.exit(code)


def run(arguments: Sequence[str]) -> int:
    """Run one command line, and return its exit code."""
    from .commands import app

    arguments = list(arguments) or ["--help"]
    try:
        with _warnings_as_notes():
            code = app(arguments, prog_name="switchbound", standalone_mode=False)
    except Exception as error:
        if interrupts.exit_code is not None:  # an interrupted import or solver may raise anything
            return interrupts.exit_code
        if os.environ.get("SWITCHBOUND_TRACEBACK"):
            raise
        code, message = _explained(error)
        note(f"error: {message}")
        if "--json" in arguments:
            say(json.dumps({"error": printable(message), "exit_code": code}))
    return int(code or 0)


@contextmanager
def _warnings_as_notes() -> Iterator[None]:
    """Print each warning once, as a plain line."""
    said: set[str] = set()

    def show(message: Warning | str, *details: object, **more: object) -> None:
        if str(message) not in said:
            said.add(str(message))
            note(f"note: {message}")

    with warnings.catch_warnings(action="always", category=SwitchboundWarning):
        warnings.showwarning = show
        yield


def _explained(error: Exception) -> tuple[int, str]:
    if isinstance(error, InputError):
        return BAD_INPUT, str(error)
    if isinstance(error, UndecidedError):
        return UNDECIDED, str(error)
    if isinstance(error, CheckError):
        return FAILED, str(error)
    if isinstance(error, MemoryError):
        return BAD_INPUT, "there is not enough memory for this request"
    if isinstance(error, OSError) and error.strerror:  # such as a full disk under a temporary file
        place = f" ({error.filename})" if error.filename else ""
        return UNDECIDED, f"the system stopped the work: {error.strerror}{place}"
    if isinstance(error, RuntimeError) and str(error) in _NO_THREAD:
        cause = "there is not enough memory for a thread, or there are too many threads"
        return UNDECIDED, f"the system stopped the work: {cause}"
    if hasattr(error, "format_message"):  # the parser's errors have no public class
        return BAD_INPUT, f"{error.format_message()} (see --help)"
    return UNDECIDED, f"a fault in switchbound: {error!r}; SWITCHBOUND_TRACEBACK=1 shows where"
