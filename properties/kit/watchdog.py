"""Ending a call of the user's code that does not return."""

import ctypes
import threading
from collections.abc import Callable
from typing import TypeVar

T = TypeVar("T")


class Overdue(BaseException):
    """The time is up. It is no ``Exception``, so that the code being stopped does not catch it."""


def limited(work: Callable[[], T], seconds: float) -> T:
    """Call ``work`` here, and raise ``Overdue`` inside it if it runs Python code for too long.

    Unlike an alarm signal, this works on every platform and thread, and beside pytest-timeout.
    """
    caller, lock, running = threading.get_ident(), threading.Lock(), True

    def interrupt() -> None:
        with lock:
            if running:
                raise_in = ctypes.pythonapi.PyThreadState_SetAsyncExc
                raise_in(ctypes.c_ulong(caller), ctypes.py_object(Overdue))

    timer = threading.Timer(seconds, interrupt)
    timer.daemon = True
    try:
        timer.start()
        return work()
    finally:
        with lock:
            running = False
        timer.cancel()
