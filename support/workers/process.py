"""The script that a local worker runs, and the framing of the messages on its pipes.

A *job* is a pickled function. It is called with ``report``, which pickles a value to the parent.
When its standard input closes, as it does however the parent ends, the worker removes its folder
and ends, with whatever it has started.
"""

import os
import pickle
import shutil
import signal
import struct
import sys
import threading
import traceback
from contextlib import suppress
from queue import SimpleQueue
from typing import IO, NoReturn

_LENGTH = struct.Struct("<Q")
_REMOVALS = 3  # a running solver can add a file while its folder is being emptied


def send(pipe: IO[bytes], message: bytes) -> None:
    """Write a message, with its length first."""
    pipe.write(_LENGTH.pack(len(message)))
    pipe.write(message)
    pipe.flush()


def receive(pipe: IO[bytes]) -> bytes:
    """Read a message. Raises ``EOFError`` if the other side ends before it is whole."""
    (length,) = _LENGTH.unpack(_read_exactly(pipe, _LENGTH.size))
    return _read_exactly(pipe, length)


def _read_exactly(pipe: IO[bytes], length: int) -> bytes:
    data = pipe.read(length)
    if len(data) < length:
        raise EOFError
    return data


def clear_away(process: int, folder: str | None) -> None:
    """Remove a worker's folder, and end the worker and the processes that it has started."""
    remove(folder)
    with suppress(OSError):  # they have ended already
        if sys.platform == "win32":  # which has no process groups; CBC ends at its time limit
            os.kill(process, signal.SIGTERM)
        else:
            os.killpg(process, signal.SIGKILL)


def remove(folder: str | None) -> None:
    """Remove a worker's folder, if it has one."""
    if folder is not None:
        for _ in range(_REMOVALS):
            shutil.rmtree(folder, ignore_errors=True)


def serve(folder: str | None = None) -> None:
    """Do one job after another."""
    jobs: SimpleQueue[bytes] = SimpleQueue()
    reports = open(os.dup(1), "wb")  # noqa: SIM115 (it lasts to the end)
    os.dup2(2, 1)  # what a solver or a user's conjecture prints is no report
    sys.stdout = sys.stderr  # which has no buffer to lose when the worker is ended
    sending = threading.Lock()

    def end(*_: object) -> NoReturn:
        clear_away(os.getpid(), folder)
        os._exit(0)

    def listen() -> None:
        try:
            while True:
                jobs.put(receive(sys.stdin.buffer))
        finally:
            end()

    def report(value: object) -> None:
        try:
            with sending:
                send(reports, pickle.dumps(value))
        except OSError:  # the parent has gone
            end()

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if folder is not None:
        signal.signal(signal.SIGTERM, end)
    threading.Thread(target=listen, daemon=True).start()
    try:
        while True:
            pickle.loads(jobs.get())(report)
    except BaseException:  # an orderly exit would wait for the listener's hold on stdin
        traceback.print_exc()
        end()


if __name__ == "__main__":
    serve(*sys.argv[1:])
