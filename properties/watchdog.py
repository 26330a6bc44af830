"""Ending a call of the user's code that does not return.

Python has no function that interrupts a thread, so this calls ``PyThreadState_SetAsyncExc``, which
is part of its documented C interface. Each other way loses something that users need. An alarm
signal works only in the main thread, not on Windows, and not beside pytest-timeout. A trace
function displaces debuggers and coverage. An abandoned thread spins until the program ends. A
child process cannot be sent a function from a notebook, and hides the traceback.
"""

import ctypes
import threading
from collections.abc import Callable
from typing import TypeVar

from ..support.background import in_background

T = TypeVar("T")

_AGAIN = 0.5  # seconds until the next try, if a bare `except:` swallowed the interruption


class Overdue(BaseException):
    """The time is up. It is no ``Exception``, so that the code being stopped does not catch it."""


def limited(
    work: Callable[[], T], seconds: float, may_interrupt: Callable[[], bool] = lambda: True
) -> T:
    """Call ``work`` here, and raise ``Overdue`` inside it if it runs Python code for too long.

    The interruption waits for a moment at which ``may_interrupt()`` is true.
    """
    caller = ctypes.c_ulong(threading.get_ident())
    interrupting = threading.Lock()
    ended = threading.Event()
    running = True

    def watch() -> None:
        wait = seconds
        while not ended.wait(wait):
            with interrupting:
                if running and may_interrupt():
                    ctypes.pythonapi.PyThreadState_SetAsyncExc(caller, ctypes.py_object(Overdue))
            wait = _AGAIN

    try:
        in_background(watch)
        return work()
    finally:
        running = False  # first, and with no call: an interruption may arrive at any call
        with interrupting:
            ended.set()
