"""Native code: compiling kernels, and staying interruptible while it runs."""

import atexit
import threading
import time
from collections.abc import Callable
from typing import Any, TypeVar, cast

F = TypeVar("F", bound=Callable[..., Any])
T = TypeVar("T")


def kernel(function: F) -> F:
    """Compile ``function`` on first use, without the GIL.

    The machine code is cached beside the source, or else in the user's cache folder. Where
    neither can be written it is compiled anew in each process.
    """
    from numba import njit

    try:
        return cast(F, njit(cache=True, nogil=True)(function))
    except RuntimeError:
        return cast(F, njit(nogil=True)(function))


def in_background(work: Callable[[], T]) -> Callable[[float | None], list[T]]:
    """Start ``work`` in a thread that does not keep the program alive.

    Returns ``wait(seconds)``, which gives ``[answer]``, or ``[]`` while the work is going on.
    """
    answers: list[T] = []
    errors: list[BaseException] = []
    done = threading.Event()

    def run() -> None:
        try:
            answers.append(work())
        except BaseException as error:
            errors.append(error)
        finally:
            done.set()

    def wait(timeout: float | None) -> list[T]:
        done.wait(timeout)
        if errors:
            raise errors[0]
        return answers

    threading.Thread(target=run, daemon=True, name=__name__).start()
    return wait


def still_working() -> bool:
    """Whether any work of ``in_background`` is going on."""
    return any(thread.name == __name__ for thread in threading.enumerate())


@atexit.register
def _let_cancelled_work_end() -> None:
    """HiGHS can be slow to notice a halt, and aborts the process if Python shuts down under it."""
    deadline = time.monotonic() + 10
    while still_working() and time.monotonic() < deadline:
        time.sleep(0.01)


def interruptible(work: Callable[[], T], cancel: Callable[[], object] = lambda: None) -> T:
    """Run native code that would ignore Ctrl-C; on Ctrl-C call ``cancel`` and raise at once."""
    wait = in_background(work)
    try:
        while not (answer := wait(0.2)):
            pass
    except KeyboardInterrupt:
        cancel()
        wait(0.5)
        raise
    return answer[0]
