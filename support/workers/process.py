"""The script that a local worker runs, and the framing of the messages on its pipes."""

import os
import pickle
import signal
import struct
import sys
import threading
from queue import SimpleQueue
from typing import IO

_LENGTH = struct.Struct("<Q")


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


def serve() -> None:
    """Answer tasks until the parent closes the pipe, as it does however it ends."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    tasks: SimpleQueue[bytes] = SimpleQueue()

    def listen() -> None:
        try:
            while True:
                tasks.put(receive(sys.stdin.buffer))
        finally:
            os._exit(0)

    with open(os.dup(1), "wb") as replies:
        os.dup2(2, 1)  # what a user's conjecture prints must not get between the replies
        sys.stdout = sys.stderr  # which has no buffer to lose when the worker is ended
        threading.Thread(target=listen, daemon=True).start()
        while True:
            reply = pickle.loads(tasks.get())()
            try:
                send(replies, reply)
            except OSError:  # the parent has gone
                os._exit(0)


if __name__ == "__main__":
    serve()
