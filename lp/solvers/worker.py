"""The program of a worker process, which runs one job for ``child.run_in_worker``.

It reads its job from standard input, and writes reports (a hint, and whether it is final) to
standard output. When its standard input closes, it removes its folder and ends, with whatever it
has started. That also happens when the parent dies, so even SIGKILL leaves nothing behind.
"""

import os
import pickle
import shutil
import signal
import sys
import tempfile
import threading
from contextlib import suppress
from dataclasses import replace

from .hint import Hint

_REMOVALS = 3  # a running solver can add a file while its folder is being emptied


def remove(folder: str | None) -> None:
    """Remove a worker's folder, if it has one."""
    if folder is not None:
        for _ in range(_REMOVALS):
            shutil.rmtree(folder, ignore_errors=True)


def clear_away(process: int, folder: str | None) -> None:
    """Remove a worker's folder, and end the worker and the processes that it has started."""
    remove(folder)
    with suppress(OSError):  # they have ended already
        if sys.platform == "win32":  # which has no process groups; CBC ends at its time limit
            os.kill(process, signal.SIGTERM)
        else:
            os.killpg(process, signal.SIGKILL)


def _serve() -> None:
    # The job is unpickled later, since that imports its solver, and the parent is not to wait.
    folder, pickled_job = pickle.load(sys.stdin.buffer)
    reports = open(os.dup(sys.stdout.fileno()), "wb")  # noqa: SIM115 (it lasts to the end)
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # what a solver prints is no report
    sending = threading.Lock()
    latest = Hint()

    def report(hint: Hint, final: bool = False) -> None:
        nonlocal latest
        with sending:
            latest = hint if hint.x is not None else replace(hint, x=latest.x)
            pickle.dump((latest, final), reports)
            reports.flush()

    def end(*_: object) -> None:
        clear_away(os.getpid(), folder)
        os._exit(0)

    def watch_parent() -> None:
        sys.stdin.buffer.read()
        end()

    signal.signal(signal.SIGTERM, end)
    try:
        if folder is not None:
            os.mkdir(folder, 0o700)
            os.chdir(folder)
            tempfile.tempdir = folder  # PuLP 4 keeps the solver's log in a temporary file
        threading.Thread(target=watch_parent, daemon=True).start()
        report(pickle.loads(pickled_job)(report), final=True)
    except OSError as error:
        report(Hint(failure=f"the solver cannot write its files: {error.strerror}"), final=True)
    except Exception as error:
        report(Hint(failure=f"the solver broke down: {error!r}"), final=True)
    finally:
        end()


if __name__ == "__main__":
    _serve()
