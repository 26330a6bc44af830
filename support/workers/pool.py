"""Answering batches in local processes, in the order of the batches."""

import pickle
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import Future
from functools import partial
from itertools import chain, islice
from queue import SimpleQueue
from typing import TypeVar

from ..background import in_background, wait_for
from ..errors import UndecidedError
from .messages import AHEAD, WORKERS_LOST, pack_task, unpack_answer
from .worker import Report, Worker

Batch = TypeVar("Batch")
Answer = TypeVar("Answer")

_ATTEMPTS = 3  # at one batch, each in a fresh process


def _reply(task: bytes, report: Report) -> None:
    report(pickle.loads(task)())


class _Slot:
    """A place for one worker, which starts on first use, and again after it was lost."""

    def __init__(self) -> None:
        self._worker: Worker | None = None
        self._is_closed = False
        self._lock = threading.Lock()

    def ask(self, task: bytes) -> bytes:
        """The reply to a task. One thread asks at a time."""
        for _ in range(_ATTEMPTS):
            reply: bytes | None = next(self._running().reports(partial(_reply, task)), None)
            if reply is not None:
                return reply
            self._end_worker()
        raise UndecidedError(WORKERS_LOST)

    def close(self) -> None:
        """End the worker for good."""
        self._is_closed = True
        self._end_worker()

    def _running(self) -> Worker:
        with self._lock:
            if self._is_closed:
                raise UndecidedError("the sweep was stopped")
            self._worker = self._worker or Worker()
            return self._worker

    def _end_worker(self) -> None:
        with self._lock:
            if self._worker is not None:
                self._worker.end()
            self._worker = None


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

    slots = [_Slot() for _ in first]
    idle: SimpleQueue[_Slot] = SimpleQueue()
    for each in slots:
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
            for batch in islice(batches, AHEAD * len(slots) - len(under_way)):
                under_way.append(in_background(partial(reply_to, pack_task(work, batch))))
            if not under_way:
                return
            wait_for(under_way[0])
            yield unpack_answer(under_way.popleft().result())
    finally:
        for each in slots:
            each.close()
