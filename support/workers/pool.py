"""Answering batches in local processes, in the order of the batches.

Each worker has pipes of its own, and only the worker holds their far ends. So its death shows as
the end of a pipe, even in the middle of a message. The pools of the standard library and of loky
share one pipe among all workers, and wait for ever for the rest of such a message.
"""

import os
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import Future
from contextlib import suppress
from functools import partial
from itertools import chain, islice
from queue import SimpleQueue
from typing import TypeVar

from ..background import has_finished, in_background
from ..errors import UndecidedError
from . import process as worker
from .messages import AHEAD, WORKERS_LOST, pack_task, unpack_answer

Batch = TypeVar("Batch")
Answer = TypeVar("Answer")

_ATTEMPTS = 3  # at one batch, each in a fresh process
_STEP = 0.1  # seconds between two looks at Ctrl-C


class _Worker:
    """A process that answers tasks. It starts on first use, and again after it was lost."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._is_dismissed = False
        self._lock = threading.Lock()

    def ask(self, task: bytes) -> bytes:
        """The reply to a task. One thread asks at a time."""
        for _ in range(_ATTEMPTS):
            process = self._running()
            assert process.stdin is not None
            assert process.stdout is not None
            try:
                worker.send(process.stdin, task)
                return worker.receive(process.stdout)
            except (EOFError, OSError, ValueError):  # ValueError: `dismiss` closed the pipe
                self._end_process()
        raise UndecidedError(WORKERS_LOST)

    def dismiss(self) -> None:
        """End the process for good, whatever it is doing."""
        self._is_dismissed = True
        self._end_process()

    def _running(self) -> "subprocess.Popen[bytes]":
        with self._lock:
            if self._is_dismissed:
                raise UndecidedError("the sweep was stopped")
            if self._process is None:
                self._process = subprocess.Popen(
                    [sys.executable, "-P", worker.__file__],
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    env=os.environ | {"PYTHONPATH": os.pathsep.join(map(str, sys.path))},
                    start_new_session=True,  # a terminal's Ctrl-C is for the parent alone
                )
            return self._process

    def _end_process(self) -> None:
        with self._lock:
            if self._process is not None:
                self._process.kill()
                with suppress(OSError), self._process:  # leaving closes the pipes, and waits
                    pass
            self._process = None


def locally(
    work: Callable[[Batch], Answer], batches: Iterable[Batch], jobs: int
) -> Generator[Answer, None, None]:
    """Use up to ``jobs`` processes. A single batch, or a single job, needs none."""
    batches = iter(batches)
    first = list(islice(batches, jobs))
    batches = chain(first, batches)
    if len(first) <= 1:
        yield from map(work, batches)
        return

    workers = [_Worker() for _ in first]
    idle: SimpleQueue[_Worker] = SimpleQueue()
    for each in workers:
        idle.put(each)

    def reply_to(task: bytes) -> bytes:
        chosen = idle.get()
        try:
            return chosen.ask(task)
        finally:
            idle.put(chosen)

    under_way: deque[Future[bytes]] = deque()
    try:
        while True:
            for batch in islice(batches, AHEAD * len(workers) - len(under_way)):
                under_way.append(in_background(partial(reply_to, pack_task(work, batch))))
            if not under_way:
                return
            if has_finished(under_way[0], _STEP):
                yield unpack_answer(under_way.popleft().result())
    finally:
        for each in workers:
            each.dismiss()
