"""Answering batches on a Dask cluster, in the order of the batches."""

import logging
import pickle
import time
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from itertools import islice
from typing import TYPE_CHECKING, TypeVar

from .. import __version__
from ..support.clock import Clock
from ..support.errors import InputError, UndecidedError, quote
from ..support.workers.messages import AHEAD, WORKERS_LOST, pack_task, unpack_answer

if TYPE_CHECKING:
    from distributed import Client, Future

Batch = TypeVar("Batch")
Answer = TypeVar("Answer")

CONNECT_SECONDS = 10
IDLE_SECONDS = 120  # that a cluster may go without any worker
_ROLL_CALL_SECONDS = 1  # between two counts of the workers
_POLL_SECONDS = 0.005


@contextmanager
def connected(address: str) -> Iterator["Client"]:
    """A client of the Dask scheduler at this address."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            "a scheduler needs Dask, which is the extra `cluster`: pip install 'dask[distributed]'"
        ) from None
    if not isinstance(address, str) or not address.strip():  # Dask would start a cluster itself
        raise InputError(f"scheduler={quote(address)} is not allowed: give tcp://HOST:PORT")
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError, OverflowError) as error:
        raise InputError(
            f"cannot reach a Dask scheduler at {quote(address)} ({error}): "
            "start one with `dask scheduler`, and give its address as tcp://HOST:PORT"
        ) from None
    try:
        yield client
    finally:
        log = logging.getLogger("distributed.client")  # it prints tracebacks while it reconnects
        was_disabled = log.disabled
        log.disabled = True
        try:
            client.close(timeout=1)
        finally:
            log.disabled = was_disabled


def _task_runner(version: str) -> Callable[[bytes], bytes]:
    """The function that a worker runs.

    It is nested so that Dask sends its code and not its name. The scheduler then needs no
    switchbound, and a worker with none, or with another version, can say so.
    """

    def run_task(task: bytes) -> bytes:
        from importlib import import_module

        found = import_module("switchbound").__version__
        if found != version:
            raise ImportError(f"one has version {found}")
        reply: bytes = pickle.loads(task)()
        return reply

    return run_task


class _ThreadCount:
    """Counts the cluster's threads now and then, and gives up on a cluster that stays empty."""

    def __init__(self, client: "Client") -> None:
        self._client = client
        self._threads = 0
        self._next_count = Clock.after(0)
        self._patience = Clock.after(IDLE_SECONDS)

    def threads(self) -> int:
        if not self._next_count.left():
            self._threads = sum(self._client.nthreads().values())
            self._next_count = Clock.after(_ROLL_CALL_SECONDS)
            if self._threads:
                self._patience = Clock.after(IDLE_SECONDS)
            elif not self._patience.left():
                raise UndecidedError(
                    f"the Dask cluster has had no worker for {IDLE_SECONDS} s: "
                    "start some with `dask worker ADDRESS`, and rerun"
                )
        return self._threads


def remotely(
    work: Callable[[Batch], Answer], batches: Iterable[Batch], client: "Client", jobs: int | None
) -> Generator[Answer, None, None]:
    """Use a cluster, which reruns what a lost worker held. ``jobs`` caps the batches under way."""
    from distributed import KilledWorker

    tasks = (pack_task(work, batch) for batch in batches)
    replies = _replies(tasks, client, jobs)
    while True:
        try:
            reply = next(replies, None)
        except KilledWorker:
            raise UndecidedError(WORKERS_LOST) from None
        except (CancelledError, OSError):
            raise UndecidedError("the Dask scheduler was lost: a rerun resumes the sweep") from None
        except ImportError as error:
            raise InputError(f"the Dask workers need switchbound {__version__}: {error}") from None
        if reply is None:
            return
        yield unpack_answer(reply)  # outside the try: these errors are the work's own


def _replies(tasks: Iterator[bytes], client: "Client", jobs: int | None) -> Iterator[bytes]:
    run_task = _task_runner(__version__)
    count = _ThreadCount(client)
    under_way: deque[Future] = deque()
    transfer_seconds = 1
    while True:
        threads = max(count.threads(), 1)
        room = (jobs or AHEAD * threads) - len(under_way)
        for task in islice(tasks, max(room, 0)):
            under_way.append(client.submit(run_task, task, pure=False))
        if not under_way:
            return
        if not under_way[0].done():
            time.sleep(_POLL_SECONDS)
            continue
        try:
            reply = under_way[0].result(timeout=transfer_seconds)
        except TimeoutError:  # its worker has just been lost, or the network is slow
            transfer_seconds = min(2 * transfer_seconds, IDLE_SECONDS)
            continue
        under_way.popleft()
        yield reply
