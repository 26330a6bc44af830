"""The one way to run work in the background, which keeps the caller open to Ctrl-C.

Python delivers Ctrl-C only to the main thread, and only between bytecodes. So a solver or a
compiled loop runs in another thread, while the caller waits in short steps.
"""

import atexit
import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from contextvars import copy_context
from typing import TypeVar

from .signals import unwinding_on_sigterm

T = TypeVar("T")

_STEP = 0.1  # seconds between two looks at Ctrl-C; on Windows a wait is not woken by it
_GRACE = 0.5  # seconds in which cancelled work may end before its caller moves on
_LAST_WAIT = 10  # seconds for which a Python that is shutting down waits for cancelled work

_unfinished: set[Future[object]] = set()


def in_background(work: Callable[[], T]) -> Future[T]:
    """Start ``work`` in a thread, and return its future.

    An executor would do the same, but Python waits for an executor's threads without limit when
    it exits, and some native code cannot be stopped.
    """
    future: Future[T] = Future()

    def run() -> None:
        try:
            future.set_result(work())
        except BaseException as error:
            future.set_exception(error)

    future.set_running_or_notify_cancel()
    _unfinished.add(future)  # type: ignore[arg-type]
    future.add_done_callback(_unfinished.discard)
    try:
        threading.Thread(target=copy_context().run, args=[run], daemon=True).start()
    except RuntimeError:  # the system has no room for a thread, so there is nothing to wait for
        _unfinished.discard(future)
        raise
    return future


def wait_for(
    future: Future[T], give_up: Callable[[], object] = lambda: False, step: float = _STEP
) -> bool:
    """Wait in steps until the work has ended, or ``give_up()`` is true. Say whether it ended."""
    while not wait([future], step).done:
        if give_up():
            return False
    return True


def interruptible(
    work: Callable[[], T],
    cancel: Callable[[], object] = lambda: None,
    meanwhile: Callable[[], object] = lambda: None,
) -> T:
    """Run ``work`` in the background, and wait for its answer.

    ``meanwhile`` is called in the caller's thread after each step of waiting. If it raises, or
    on Ctrl-C or SIGTERM, ``cancel`` (usually ``clock.halt``) is called and the wait ends at once.
    """

    def go_on() -> None:
        meanwhile()  # whose answer must not end the wait

    with unwinding_on_sigterm():
        future = None
        try:
            future = in_background(work)
            wait_for(future, go_on)
        except BaseException:
            cancel()
            if future is not None:
                wait([future], _GRACE)
            raise
    return future.result()


def still_working() -> bool:
    """Whether any work of ``in_background`` is going on."""
    return bool(_unfinished)


@atexit.register
def _let_cancelled_work_end() -> None:
    """HiGHS can be slow to notice a halt, and aborts the process if Python shuts down under it."""
    wait(_unfinished.copy(), _LAST_WAIT)
